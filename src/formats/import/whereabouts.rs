//! Gives coordinates to the rows that only have an address, and asks about those that cannot be found.

use std::collections::HashMap;

use super::address::Address;
use super::gazetteer::folded;
use super::geocoder::{Finding, Geocoder};
use super::number::is_blank;
use super::places::{Dot, Misplaced, Placement};
use super::report::{Reading, listed, quoted};
use super::sites::Entry;
use super::{Fix, Meaning, gazetteer_files, strays, zip_codes};

/// Looking for near misses is slow, and a table with more than this many has another fault.
const MOST_SUGGESTED: usize = 200;

/// Words for a postcode that a US table would not use.
const FOREIGN_POSTCODES: [&str; 13] = [
    "plz",
    "postleitzahl",
    "code postal",
    "codigo postal",
    "cp",
    "cap",
    "cep",
    "npa",
    "postnummer",
    "postnr",
    "postinumero",
    "kod pocztowy",
    "psc",
];

/// Drops the rows that are not found, and those that the user leaves out.
pub fn locate(entries: &mut Vec<Entry>, reading: &mut Reading) {
    let (mut groups, mut index) = (Vec::<(Address, Vec<usize>)>::new(), HashMap::new());
    let tables = entries.chunk_by(|one, other| std::ptr::eq(one.table, other.table));
    let with_prefixes: Vec<_> = tables.filter(|rows| are_zip_prefixes(rows)).map(|rows| rows[0].table).collect();
    for (row, entry) in entries.iter().enumerate().filter(|(_, entry)| strays::position(&entry.site).is_none()) {
        let address = address_of(entry, with_prefixes.iter().any(|&table| std::ptr::eq(table, entry.table)));
        // Rows that say nothing are not one place.
        let key = (address, address.label().is_empty().then_some(row));
        let group = *index.entry(key).or_insert(groups.len());
        groups.extend((group == groups.len()).then(|| (address, Vec::new())));
        groups[group].1.push(row);
    }
    if !groups.is_empty() {
        place(entries, &groups, reading);
    }
    entries.retain(|entry| strays::position(&entry.site).is_some());
    strays::check(entries, reading);
    let dot = |Entry { site, .. }: &Entry| {
        Some(Dot { at: strays::position(site)?, demand: site.demand, may_open: site.may_open() })
    };
    reading.places.dots = entries.iter().filter_map(dot).collect();
    reading.places.is_planar = entries.iter().any(|entry| entry.site.x.is_some());
}

/// Whether one table gives only the first three digits of its ZIP codes. Puerto Rico's have three too, once a
/// spreadsheet has dropped their zeros, but none of those is below 600.
fn are_zip_prefixes(entries: &[Entry]) -> bool {
    let table = entries[0].table;
    let heading = table.column(Meaning::Zip).map(|column| folded(table.headings[column])).unwrap_or_default();
    let cells = entries.iter().map(|entry| entry.cell(Meaning::Zip)).filter(|cell| !is_blank(cell));
    let is_told = heading.contains('3') || heading.contains("prefix");
    let prefixes: Option<Vec<u32>> = cells.map(zip_codes::prefix).collect();
    heading.contains("zip") && prefixes.is_some_and(|prefixes| is_told || prefixes.iter().any(|&prefix| prefix < 600))
}

fn address_of<'a>(entry: &Entry<'a>, is_zip_prefix: bool) -> Address<'a> {
    // "NA" is Namibia.
    let cell = |meaning| Some(entry.cell(meaning)).filter(|cell| !is_blank(cell) || *cell == "NA").unwrap_or("");
    let [name, city, state, postcode, country] =
        [Meaning::Name, Meaning::City, Meaning::State, Meaning::Zip, Meaning::Country].map(cell);
    let heading = entry.table.column(Meaning::Zip).map(|column| format!(" {} ", folded(entry.table.headings[column])));
    let is_foreign = |heading: String| {
        !heading.contains("zip") && FOREIGN_POSTCODES.iter().any(|word| heading.contains(&format!(" {word} ")))
    };
    let is_name = city.is_empty() && !name.is_empty();
    let address = Address {
        city: if is_name { name } else { city },
        state,
        postcode,
        country,
        is_name,
        is_foreign_postcode: heading.is_some_and(is_foreign),
        is_zip_prefix,
        is_beside_coordinates: entry.table.has_coordinates(),
    };
    address.with_zip_apart()
}

fn place(entries: &mut [Entry], groups: &[(Address, Vec<usize>)], reading: &mut Reading) {
    let geocoder = Geocoder::new(&groups.iter().map(|(address, _)| *address).collect::<Vec<_>>());
    let fixes = [Fix::TakeSuggestions, Fix::SkipUnlocated];
    let (mut by_zip, mut by_name, mut guessed, mut open) = (0, 0, Vec::new(), Vec::new());
    for (address, rows) in groups {
        let at = match geocoder.find(address) {
            Finding::ByZip(at) => {
                by_zip += rows.len();
                Some(at)
            }
            Finding::ByName(at) => {
                by_name += rows.len();
                Some(at)
            }
            Finding::Guessed(city) => {
                by_name += rows.len();
                guessed.push(city.label());
                Some(city.at)
            }
            Finding::Unsure(why, suggestions) => {
                settle(Misplaced { why, suggestions, ..misplaced(entries, address, rows) }, &mut open, reading)
            }
            Finding::NotFound(why) => {
                let is_few = reading.places.misplaced.len() < MOST_SUGGESTED;
                let suggestions = if is_few { geocoder.suggest(address) } else { Vec::new() };
                settle(Misplaced { why, suggestions, ..misplaced(entries, address, rows) }, &mut open, reading)
            }
        };
        for &row in rows {
            (entries[row].site.lon, entries[row].site.lat) = (at.map(|at| at[0]), at.map(|at| at[1]));
        }
    }
    if by_zip > 0 {
        reading.note(format!("Located by ZIP code, from the US Census Bureau's areas: {by_zip} of the rows."));
    }
    if by_name > 0 {
        reading.note(format!("Located by name, from GeoNames (CC BY 4.0): {by_name} of the rows."));
    }
    if !guessed.is_empty() {
        reading.note(format!("With no state or country given, these were taken: {}.", listed(&guessed, 50)));
    }
    if gazetteer_files::has_failed() {
        reading.places.lacks_gazetteer = true;
        reading.note("A list of places could not be downloaded, so only the larger US cities are sure.".to_owned());
    }
    if !open.is_empty() {
        let texts: Vec<String> = open.iter().map(described).collect();
        let has_suggestions = open.iter().any(|place| !place.suggestions.is_empty());
        let text = format!("These rows could not be placed: {}.", listed(&texts, 200));
        // Rows that have no suggestion are left out either way, and the answer says so.
        let is_answered = reading.chosen(&fixes) == Some(Fix::TakeSuggestions);
        reading.ask(text, if has_suggestions || is_answered { &fixes } else { &fixes[1..] });
    }
}

fn misplaced(entries: &[Entry], address: &Address, rows: &[usize]) -> Misplaced {
    let (first, said) = (&entries[rows[0]], address.label());
    let name = &first.site.name;
    let named = match said.as_str() {
        said if name.contains(said) => name.clone(),
        said if said.contains(name.as_str()) || rows.len() > 1 => said.to_owned(),
        said => format!("{name}, {said}"),
    };
    let label = format!("{} ({})", quoted(&named), first.table.sheet.place(first.row));
    let demand = rows.iter().map(|&row| entries[row].site.demand).sum();
    let (lines, (why, suggestions)) = (rows.iter().map(|&row| entries[row].lines).sum(), Default::default());
    Misplaced { key: label.clone(), label, why, rows: lines, demand, stray_at: None, suggestions }
}

/// Where the user puts rows that were not found. Until they say, the rows join the `open` ones.
fn settle(place: Misplaced, open: &mut Vec<Misplaced>, reading: &mut Reading) -> Option<[f64; 2]> {
    reading.places.misplaced.push(place.clone());
    match reading.choices.places.placement(&place.key) {
        Some(Placement::At(at)) => Some(at),
        Some(Placement::LeftOut) => None,
        None => {
            let is_taken = reading.chosen(&[Fix::TakeSuggestions, Fix::SkipUnlocated]) == Some(Fix::TakeSuggestions);
            let suggestion = place.suggestions.first().filter(|_| is_taken).cloned();
            if let Some(suggestion) = &suggestion {
                reading.note(format!("{} was placed at {}.", place.label, suggestion.label));
            }
            open.push(place);
            suggestion.map(|suggestion| suggestion.at)
        }
    }
}

fn described(Misplaced { label, why, suggestions, .. }: &Misplaced) -> String {
    let names: Vec<&str> = suggestions.iter().take(2).map(|suggestion| suggestion.label.as_str()).collect();
    if names.is_empty() {
        format!("{label}: {why}")
    } else {
        format!("{label}: {why} (perhaps {})", names.join(" or "))
    }
}
