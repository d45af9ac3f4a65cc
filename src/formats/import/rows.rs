//! Tells a table's data from its totals, notes, repeated headers and hidden rows.

use super::layout::Table;
use super::number::{Mark, Numeral, is_blank};
use super::report::{Reading, listed, quoted};
use super::sheet::Row;
use super::vocabulary::{self as lists, has, is, words};
use super::{Fix, Meaning};
use crate::problem::Invalid;

pub fn data<'a>(table: &Table<'a>, reading: &mut Reading) -> Result<Vec<&'a Row>, Invalid> {
    let used = table.meanings.iter().filter(|meaning| meaning.is_numeric() || meaning.is_coordinate()).count();
    let is_wide = used > 1 || table.headings.len() > 2;
    let last_full = table.rows.iter().rposition(|row| row.filled().count() > 1).unwrap_or(usize::MAX);
    let those = |is_kept: fn(Meaning) -> bool| -> Vec<usize> {
        (0..table.meanings.len()).filter(|&column| is_kept(table.meanings[column])).collect()
    };
    let (coordinates, places) = (those(Meaning::is_coordinate), those(Meaning::is_place));
    let (mut data, mut skipped) = (Vec::new(), Vec::new());
    for (index, row) in table.rows.iter().enumerate() {
        let first = row.filled().next().unwrap_or("");
        let is_placed = coordinates.iter().any(|&column| !is_blank(row.get(column)));
        let is_note = !is_placed
            && !table.sheet.has_features
            && ((first.starts_with('#') && first != "#N/A" && !first[1..].starts_with(char::is_numeric))
                || (is_wide && index > last_full && row.filled().count() == 1));
        // "West total" is a subtotal, but "Total Wine" in Reno is a customer.
        let is_nowhere = !places.is_empty() && places.iter().all(|&column| is_blank(row.get(column)));
        let is_total = (!is_placed || index == last_full)
            && (is_total(first) || (is_nowhere && has(&words(first), "total,subtotal,totals")));
        if is_of_probabilities(table, row) {
            continue;
        }
        if is_note || is_total || row.cells().eq(table.headings.iter().copied()) {
            skipped.push(format!("row {}, {}", row.number, quoted(first)));
        } else if let Some(column) = stray_cell(table, row) {
            let complaint = format!(
                "is {}, but that column has no heading. Does a name or number hold the delimiter, without quotes?",
                quoted(row.get(column))
            );
            return Err(table.invalid(row, column, complaint));
        } else {
            data.push(row);
        }
    }
    if !skipped.is_empty() {
        reading.note(format!("{}: left out as totals, notes or headers: {}.", table.sheet.name, listed(&skipped, 10)));
    }
    Ok(shown(table, data, reading))
}

/// Without the hidden rows, if the user wants that.
pub fn shown<'a>(table: &Table, mut rows: Vec<&'a Row>, reading: &mut Reading) -> Vec<&'a Row> {
    let hidden: Vec<&Row> = rows.iter().copied().filter(|row| row.is_hidden).collect();
    if hidden.is_empty() {
        return rows;
    }
    let numbers: Vec<String> = hidden.iter().map(|row| format!("row {}", row.number)).collect();
    let text = format!("{} has rows that are hidden or filtered out: {}.", table.sheet.name, listed(&numbers, 10));
    if reading.ask(text, &[Fix::ReadHidden, Fix::SkipHidden]) == Some(Fix::SkipHidden) {
        let demand = |row: &&Row| {
            table
                .columns(Meaning::Demand)
                .filter_map(|column| Numeral::read(row.get(column)).under(Mark::Point))
                .sum::<f64>()
        };
        reading.totals.rows_left_out += hidden.len();
        reading.totals.demand_left_out += hidden.iter().map(demand).sum::<f64>();
        rows.retain(|row| !row.is_hidden);
    }
    rows
}

/// Whether the row gives the probability of each column's scenario.
pub fn is_of_probabilities(table: &Table, row: &Row) -> bool {
    let is_named = |first: &str| first.len() < 30 && is(&words(first), lists::PROBABILITY);
    table.has(Meaning::ScenarioDemand) && row.filled().next().is_some_and(is_named)
}

pub fn is_total(name: &str) -> bool {
    name.len() < 20 && !name.contains(char::is_numeric) && is(&words(name), lists::TOTAL)
}

/// A cell just past the last heading means that the row has shifted. One further out is a remark in the margin.
fn stray_cell(table: &Table, row: &Row) -> Option<usize> {
    Some(table.headings.len()).filter(|&column| !row.get(column).is_empty())
}
