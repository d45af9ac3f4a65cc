//! Finds US cities and states by name, in the bundled tables.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::examples::{CITIES, STATES, number, rows};

const TOWNS: &str = include_str!("../../../data/towns.csv");

/// A state's code, and `[lon, lat]`.
pub type Place = (&'static str, [f64; 2]);

/// For each name, the places that have it, the largest first.
static PLACES: LazyLock<HashMap<String, Vec<Place>>> = LazyLock::new(|| {
    let mut places = HashMap::<String, Vec<Place>>::new();
    let cities = rows(CITIES).chain(rows(TOWNS)).map(|row| [row[0], row[1], row[2], row[3]]);
    for [name, state, lat, lon] in cities.chain(rows(STATES).map(|row| [row[7], row[1], row[8], row[9]])) {
        places.entry(spelled_out(name)).or_default().push((state, [number(lon), number(lat)]));
    }
    places
});

/// Each state, by its name and by its code.
static STATE_CENTRES: LazyLock<HashMap<String, Place>> = LazyLock::new(|| {
    let both =
        |row: Vec<&'static str>| [row[0], row[1]].map(|key| (folded(key), (row[1], [number(row[3]), number(row[2])])));
    rows(STATES).flat_map(both).collect()
});

/// In lower case, without accents or punctuation, for comparing names.
pub fn folded(text: &str) -> String {
    let letters = text.nfkd().filter(|&letter| !is_combining_mark(letter) && !"'’.".contains(letter));
    let text: String = letters.flat_map(char::to_lowercase).collect();
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn spelled_out(city: &str) -> String {
    let long = |word| match word {
        "st" => "saint",
        "ft" => "fort",
        "mt" => "mount",
        _ => word,
    };
    folded(city).split(' ').map(long).collect::<Vec<_>>().join(" ")
}

pub fn state(name: &str) -> Option<Place> {
    STATE_CENTRES.get(&folded(name)).copied()
}

/// A city in a state. Where `state_name` is empty, the state may follow the city, as in `Reno, NV` or `Reno NV`.
pub fn locate(city: &str, state_name: &str) -> Option<Place> {
    let within = |city: &str, state_name: &str| {
        let code = state(state_name)?.0;
        largest(city, |place| place.0 == code)
    };
    let words = folded(city);
    let words =
        [" usa", " us", " united states"].iter().find_map(|country| words.strip_suffix(country)).unwrap_or(&words);
    let split = || words.match_indices(' ').take(8).find_map(|(at, _)| within(&words[..at], &words[at..]));
    within(city, state_name).or_else(split)
}

/// The largest city of a name, in any state.
pub fn guess(city: &str) -> Option<Place> {
    largest(city, |_| true)
}

fn largest(city: &str, fits: impl Fn(&Place) -> bool) -> Option<Place> {
    let name = spelled_out(city);
    // "New York" is listed as New York City, and "Boise City" as Boise.
    let names = [name.clone(), format!("{name} city"), name.trim_end_matches(" city").to_owned()];
    names.iter().find_map(|name| PLACES.get(name)?.iter().copied().find(&fits))
}
