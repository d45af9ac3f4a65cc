//! Bytes to text, however the file was saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};

/// The detector is slow, and is sure long before this many bytes.
const MOST_EVIDENCE: usize = 200_000;

pub struct Decoded {
    pub text: String,
    pub guess: Option<Guess>,
}

/// What had to be assumed about bytes that were not Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    CodePage(&'static Encoding),
    /// The text is UTF-8 but for a few bytes, which were read as Windows-1252. The first is on this line.
    StrayBytes {
        line: usize,
    },
}

/// By byte-order mark, else UTF-16 if every other byte is zero, else UTF-8, else `fallback` or the likeliest code page.
pub fn decode(bytes: &[u8], fallback: Option<&'static Encoding>) -> Decoded {
    let start = &bytes[..bytes.len().min(400)];
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let is_utf8 = std::str::from_utf8(bytes).is_ok();
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(match [zeros(0), zeros(1)] {
        // Padding has zeros in both places.
        [even, odd] if 4 * odd > start.len() && odd > 2 * even => Some(UTF_16LE),
        [even, odd] if 4 * even > start.len() && even > 2 * odd => Some(UTF_16BE),
        _ => is_utf8.then_some(UTF_8),
    });
    let read = |encoding: &'static Encoding| encoding.decode_with_bom_removal(bytes).0.into_owned();
    let (text, guess) = match marked.or(fallback) {
        Some(encoding) if encoding != UTF_8 || is_utf8 => (read(encoding), None),
        None if !is_mostly_utf8(bytes) => {
            let encoding = detect(bytes);
            (read(encoding), Some(Guess::CodePage(encoding)))
        }
        _ => with_stray_bytes(bytes),
    };
    // Some programs add a second mark, and DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']).to_owned();
    Decoded { text, guess }
}

/// The likeliest code page, going by the lines that are not ASCII.
pub fn detect(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let evidence: Vec<u8> = lines.flatten().copied().take(MOST_EVIDENCE).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, evidence.len() < MOST_EVIDENCE);
    match detector.guess(None, Utf8Detection::Deny) {
        guess if guess == WINDOWS_1252 && looks_central_european(&evidence) => WINDOWS_1250,
        guess => guess,
    }
}

/// The detector knows prose, and takes a short list of Polish, Czech or Hungarian names for Western ones.
/// Read so, they have spellings that Western languages lack, as in Gdañsk, Wroc³aw, Dìèín, Havíøov and Gyõr.
fn looks_central_european(bytes: &[u8]) -> bool {
    let letters: Vec<char> = WINDOWS_1252.decode_without_bom_handling(bytes).0.chars().chain([' ']).collect();
    let is_vowel = |letter: char| "aeiouyáéíóúãõ".contains(letter);
    // Estonian has õ anywhere, but no acute accents.
    let has_acutes = letters.iter().any(|letter| "áéí".contains(*letter));
    let is_odd = |three: &&[char]| match **three {
        [before, 'ñ', after] => before.is_lowercase() && !is_vowel(after),
        [before, '³' | '¹' | 'ì', after] => before.is_alphabetic() && after.is_lowercase(),
        ['í' | 'á', 'ø', _] | [_, 'ø', 'í' | 'á'] => true,
        [_, 'õ', after] => has_acutes && after != 'e',
        _ => false,
    };
    // One Gaelic name or typing error in a long Western list must not turn it.
    20 * letters.windows(3).filter(is_odd).count() > letters.iter().filter(|letter| !letter.is_ascii()).count()
}

/// Text in a code page seldom forms a UTF-8 sequence by chance, though double-byte ones do now and then.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut letters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        letters += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    letters >= if strays <= 2 { strays } else { 2 * strays }
}

fn with_stray_bytes(bytes: &[u8]) -> (String, Option<Guess>) {
    let (mut text, mut guess) = (String::new(), None);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        guess.get_or_insert_with(|| Guess::StrayBytes { line: text.matches('\n').count() + 1 });
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    (text, guess)
}
