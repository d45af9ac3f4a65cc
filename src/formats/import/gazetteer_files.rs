//! The packed lists of cities and ZIP codes. The command line holds them; the page fetches each when it is needed.

use std::borrow::Cow;
use std::sync::OnceLock;

macro_rules! files {
    ($($name:literal),*) => {
        const NAMES: &[&str] = &[$($name),*];
        #[cfg(not(target_arch = "wasm32"))]
        const PACKED: &[&[u8]] = &[$(include_bytes!(concat!("../../../data/places/", $name, "-1.bin"))),*];
    };
}

files!("zip-codes", "us", "major", "europe", "americas", "asia", "africa", "oceania");

static TEXTS: [OnceLock<Option<String>>; NAMES.len()] = [const { OnceLock::new() }; NAMES.len()];

#[cfg(target_arch = "wasm32")]
type Fetch = fn(&str) -> Option<Vec<u8>>;
#[cfg(target_arch = "wasm32")]
static FETCH: OnceLock<Fetch> = OnceLock::new();

/// Says how to get a file from beside the page.
#[cfg(target_arch = "wasm32")]
pub fn fetch_gazetteers_with(fetch: Fetch) {
    FETCH.get_or_init(|| fetch);
}

#[cfg(target_arch = "wasm32")]
fn packed(file: usize) -> Option<Cow<'static, [u8]>> {
    FETCH.get()?(&format!("places/{}-1.bin", NAMES[file])).map(Cow::Owned)
}

#[cfg(not(target_arch = "wasm32"))]
fn packed(file: usize) -> Option<Cow<'static, [u8]>> {
    PACKED.get(file).copied().map(Cow::Borrowed)
}

/// Empty if it could not be fetched.
pub fn text(name: &str) -> &'static str {
    let unpacked = |file| String::from_utf8(miniz_oxide::inflate::decompress_to_vec(&packed(file)?).ok()?).ok();
    let file = NAMES.iter().position(|other| *other == name);
    file.and_then(|file| TEXTS[file].get_or_init(|| unpacked(file)).as_deref()).unwrap_or("")
}

pub fn has_failed() -> bool {
    TEXTS.iter().any(|text| text.get().is_some_and(Option::is_none))
}
