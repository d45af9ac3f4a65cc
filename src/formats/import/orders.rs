//! Gathers the rows that are about one customer, such as the lines of its orders.

use std::collections::{HashMap, HashSet};

use super::layout::Table;
use super::report::Reading;
use super::sheet::Row;
use super::vocabulary::{self as lists, has, words};
use super::{Fix, Meaning, TableRole};
use crate::problem::MAX_TABLED_SITES;

/// The rows of each site, in the order of their first.
pub fn gather<'a>(table: &Table, rows: &[&'a Row], role: TableRole, reading: &mut Reading) -> Vec<Vec<&'a Row>> {
    let apart = || rows.iter().map(|&row| vec![row]).collect();
    let is_marked = table.columns(Meaning::Ignore).any(|column| has(&words(&table.titles[column]), lists::ORDER));
    let is_of_lines = is_marked || table.has(Meaning::Scenario) || role == TableRole::Details;
    let is_known = table.has(Meaning::Zip) || (table.has_place() && table.has_names()) || rows.len() > MAX_TABLED_SITES;
    let has_facilities = role.is_of_facilities() || (table.has(Meaning::FixedCost) && !table.has(Meaning::Scenario));
    if has_facilities || !(is_of_lines || (is_known && table.offers_demand())) {
        return apart();
    }
    // An id that differs on every line is the line's own.
    let repeats = |column: usize| rows.iter().map(|row| row.get(column)).collect::<HashSet<_>>().len() < rows.len();
    let is_key = |&column: &usize| match table.meanings[column] {
        Meaning::Id => {
            !(is_marked || rows.len() > MAX_TABLED_SITES)
                || repeats(column)
                || !(table.has_place() || table.has(Meaning::Name))
        }
        meaning => meaning.is_place() || matches!(meaning, Meaning::Name | Meaning::Role),
    };
    let mut keys: Vec<usize> = (0..table.meanings.len()).filter(is_key).collect();
    if keys.is_empty() {
        return apart();
    }
    let (mut sites, mut by) =
        (grouped(table, rows, &keys, reading), if table.has_names() { "customer" } else { "place" });
    if sites.len() > MAX_TABLED_SITES && table.has(Meaning::Zip) {
        keys.retain(|&column| matches!(table.meanings[column], Meaning::Zip | Meaning::Country | Meaning::Role));
        (sites, by) = (grouped(table, rows, &keys, reading), "ZIP code");
    }
    if sites.len() == rows.len() || table.has(Meaning::Scenario) {
        return sites;
    }
    let name = &table.sheet.name;
    if let Some(column) = table.column(Meaning::Demand).filter(|&column| is_repeated(&sites, column)) {
        let text = format!(
            "{name}: each {by} has the same {} on all of its rows. Is that its whole demand, or a part on each row?",
            table.title(column)
        );
        if reading.ask(text, &[Fix::CountOnce, Fix::AddRows]) != Some(Fix::AddRows) {
            sites.iter_mut().for_each(|lines| lines.truncate(1));
            return sites;
        }
    }
    reading.note(format!("{name}: {} rows were added up by {by}, into {} sites.", rows.len(), sites.len()));
    sites
}

fn grouped<'a>(table: &Table, rows: &[&'a Row], keys: &[usize], reading: &Reading) -> Vec<Vec<&'a Row>> {
    let (mut known, mut sites, mut key) = (HashMap::<String, usize>::new(), Vec::<Vec<&Row>>::new(), String::new());
    for (index, &row) in rows.iter().enumerate() {
        reading.progress(index, rows.len());
        key.clear();
        for &column in keys {
            let cell = if table.meanings[column] == Meaning::Zip { zip_key(row.get(column)) } else { row.get(column) };
            key.push_str(&cell.to_lowercase());
            key.push('\n');
        }
        match known.get(&key) {
            Some(&site) => sites[site].push(row),
            None => {
                known.insert(key.clone(), sites.len());
                sites.push(vec![row]);
            }
        }
    }
    sites
}

/// `02108`, `2108` and `02108-1234` are one place.
fn zip_key(zip: &str) -> &str {
    let is_digits = |text: &str| text.bytes().all(|digit| digit.is_ascii_digit());
    let short = match zip.split_once('-') {
        Some((five, four)) if four.len() == 4 && five.len() > 3 && is_digits(five) => five,
        None if (8..=9).contains(&zip.len()) && is_digits(zip) => &zip[..zip.len() - 4],
        _ => zip,
    };
    short.trim_start_matches('0')
}

/// Whether the column differs between sites, but never within one.
fn is_repeated(sites: &[Vec<&Row>], column: usize) -> bool {
    sites.iter().all(|lines| lines.iter().all(|line| line.get(column) == lines[0].get(column)))
        && sites.iter().any(|lines| lines[0].get(column) != sites[0][0].get(column))
}
