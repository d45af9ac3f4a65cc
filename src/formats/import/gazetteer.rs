//! Finds countries, states and the larger US cities by name, in the tables that need no download.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::examples::{CITIES, STATES, number, rows};

const TOWNS: &str = include_str!("../../../data/towns.csv");
/// A country's code, the file that holds its cities, and its names.
const COUNTRIES: &str = include_str!("../../../data/countries.tsv");

/// The two that the built-in data set leaves out.
const REMOTE_STATES: [(&str, Place); 2] = [("Alaska", ("AK", [-152.3, 64.1])), ("Hawaii", ("HI", [-157.5, 21.1]))];

/// For Canada and Australia: the country, GeoNames' code, and the abbreviation and names.
const PROVINCES: [(&str, &str, &str); 21] = [
    ("CA", "01", "AB,Alberta"),
    ("CA", "02", "BC,British Columbia,Colombie-Britannique"),
    ("CA", "03", "MB,Manitoba"),
    ("CA", "04", "NB,New Brunswick,Nouveau-Brunswick"),
    ("CA", "05", "NL,Newfoundland and Labrador,Newfoundland"),
    ("CA", "07", "NS,Nova Scotia,Nouvelle-Écosse"),
    ("CA", "08", "ON,Ontario,Ont"),
    ("CA", "09", "PE,Prince Edward Island,PEI"),
    ("CA", "10", "QC,Quebec,PQ"),
    ("CA", "11", "SK,Saskatchewan"),
    ("CA", "12", "YT,Yukon"),
    ("CA", "13", "NT,Northwest Territories"),
    ("CA", "14", "NU,Nunavut"),
    ("AU", "01", "ACT,Australian Capital Territory"),
    ("AU", "02", "NSW,New South Wales"),
    ("AU", "03", "NT,Northern Territory"),
    ("AU", "04", "QLD,Queensland"),
    ("AU", "05", "SA,South Australia"),
    ("AU", "06", "TAS,Tasmania"),
    ("AU", "07", "VIC,Victoria"),
    ("AU", "08", "WA,Western Australia"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Country {
    pub code: &'static str,
    pub file: &'static str,
    pub name: &'static str,
}

pub const US: Country = Country { code: "US", file: "us", name: "United States" };

impl Country {
    pub fn has_zip_codes(self) -> bool {
        ["US", "PR", "VI", "GU", "AS", "MP"].contains(&self.code)
    }
}

static COUNTRY_NAMES: LazyLock<HashMap<String, Country>> = LazyLock::new(|| {
    let mut countries = HashMap::new();
    for row in COUNTRIES.lines().map(|line| line.split('\t').collect::<Vec<_>>()) {
        let country = Country { code: row[0], file: row[1], name: row[2] };
        for name in &row[2..] {
            countries.entry(folded(name)).or_insert(country);
        }
        countries.insert(folded(country.code), country);
    }
    countries
});

static PROVINCE_NAMES: LazyLock<Vec<(String, Country, &str)>> = LazyLock::new(|| {
    let named = |&(code, region, names): &(&str, &'static str, &'static str)| {
        let country = country(code).expect("both countries are listed");
        names.split(',').map(move |name| (folded(name), country, region))
    };
    PROVINCES.iter().flat_map(named).collect()
});

/// A state's code, and `[lon, lat]`.
pub type Place = (&'static str, [f64; 2]);

/// For each name, the places that have it, the largest first.
static PLACES: LazyLock<HashMap<String, Vec<(&str, Place)>>> = LazyLock::new(|| {
    let mut places = HashMap::<String, Vec<_>>::new();
    let cities = rows(CITIES).chain(rows(TOWNS)).map(|row| [row[0], row[1], row[2], row[3]]);
    for [name, state, lat, lon] in cities.chain(rows(STATES).map(|row| [row[7], row[1], row[8], row[9]])) {
        places.entry(spelled_out(name)).or_default().push((name, (state, [number(lon), number(lat)])));
    }
    places
});

/// Each state, by its name and by its code.
static STATE_CENTRES: LazyLock<HashMap<String, Place>> = LazyLock::new(|| {
    let both =
        |row: Vec<&'static str>| [row[0], row[1]].map(|key| (folded(key), (row[1], [number(row[3]), number(row[2])])));
    let remote = REMOTE_STATES.into_iter().flat_map(|(name, place)| [name, place.0].map(|key| (folded(key), place)));
    rows(STATES).flat_map(both).chain(remote).collect()
});

/// In lower case, without accents or punctuation, for comparing names.
pub fn folded(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return text.to_ascii_lowercase();
    }
    let text: String = if text.is_ascii() {
        text.to_ascii_lowercase().replace(['\'', '.'], "")
    } else {
        let letters = text.nfkd().filter(|&letter| !is_combining_mark(letter) && !"'’.".contains(letter));
        letters.flat_map(char::to_lowercase).collect()
    };
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Folded, without abbreviations, and without the letters that an English keyboard lacks.
pub fn spelled_out(city: &str) -> String {
    let long = |word| match word {
        "st" | "sankt" => "saint",
        "ste" => "sainte",
        "ft" => "fort",
        "mt" => "mount",
        _ => word,
    };
    let name = folded(city).split(' ').map(long).collect::<Vec<_>>().join(" ");
    if name.is_ascii() {
        return name;
    }
    let plain = [('ß', "ss"), ('ł', "l"), ('ø', "o"), ('æ', "ae"), ('œ', "oe"), ('đ', "d"), ('ð', "d"), ('ı', "i")];
    plain.iter().fold(name, |name, &(letter, plain)| name.replace(letter, plain))
}

/// By its ISO code, or its name in one of the commoner languages.
pub fn country(name: &str) -> Option<Country> {
    let name = folded(name);
    COUNTRY_NAMES.get(&name).or_else(|| COUNTRY_NAMES.get(name.strip_prefix("the ")?)).copied()
}

pub fn is_country(name: &str) -> bool {
    country(name).is_some()
}

pub fn country_codes() -> impl Iterator<Item = &'static str> {
    COUNTRIES.lines().map(|line| &line[..2])
}

/// The Canadian provinces and Australian states of a name, each with GeoNames' code.
pub fn provinces(name: &str) -> Vec<(Country, &'static str)> {
    let name = folded(name);
    PROVINCE_NAMES.iter().filter(|(other, ..)| *other == name).map(|&(_, country, region)| (country, region)).collect()
}

pub fn province_abbreviation(country: Country, region: &str) -> Option<&'static str> {
    PROVINCES.iter().find(|province| (province.0, province.1) == (country.code, region))?.2.split(',').next()
}

/// The first five digits of a ZIP code or ZIP+4, which a spreadsheet may have taken for a number.
pub fn zip_code(cell: &str) -> Option<u32> {
    let cell = cell.trim().trim_start_matches(['\'', '=']).trim_matches('"');
    let cell = [".0", ".00", ",0", ",00"].iter().find_map(|decimals| cell.strip_suffix(decimals)).unwrap_or(cell);
    let is_digits =
        |text: &str, lengths: &[usize]| lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
    let parts: Vec<&str> = cell.split(['-', '–', '+', ' ', ',']).filter(|part| !part.is_empty()).collect();
    match parts[..] {
        [zip] if is_digits(zip, &[3, 4, 5]) => zip.parse().ok(),
        [both] if is_digits(both, &[7, 8, 9]) => both[..both.len() - 4].parse().ok(),
        // Three digits and four are a Japanese postcode, or a telephone number.
        [zip, more] if is_digits(zip, &[4, 5]) && is_digits(more, &[4]) => zip.parse().ok(),
        [thousands, rest] if cell.contains(',') && is_digits(thousands, &[1, 2]) && is_digits(rest, &[3]) => {
            format!("{thousands}{rest}").parse().ok()
        }
        _ => None,
    }
}

pub fn state(name: &str) -> Option<Place> {
    STATE_CENTRES.get(&folded(name)).copied()
}

/// A city in a state. Where `state_name` is empty, the state may follow the city, as in `Reno, NV` or `Reno NV`.
pub fn locate(city: &str, state_name: &str) -> Option<Place> {
    let within = |city: &str, state_name: &str| Some(in_state(city, state(state_name)?.0)?.1);
    let words = folded(city);
    let words =
        [" usa", " us", " united states"].iter().find_map(|country| words.strip_suffix(country)).unwrap_or(&words);
    let split = || words.match_indices(' ').take(8).find_map(|(at, _)| within(&words[..at], &words[at..]));
    within(city, state_name).or_else(split)
}

/// The largest city of a name, in any state.
pub fn guess(city: &str) -> Option<Place> {
    largest(city, |_| true).map(|(_, place)| place)
}

/// With the name that it is listed under.
pub fn in_state(city: &str, code: &str) -> Option<(&'static str, Place)> {
    largest(city, |place| place.0 == code)
}

fn largest(city: &str, fits: impl Fn(&Place) -> bool) -> Option<(&'static str, Place)> {
    let name = spelled_out(city);
    // "New York" is listed as New York City, and "Boise City" as Boise.
    let names = [name.clone(), format!("{name} city"), name.trim_end_matches(" city").to_owned()];
    names.iter().find_map(|name| PLACES.get(name)?.iter().copied().find(|(_, place)| fits(place)))
}
