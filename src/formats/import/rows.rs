//! Tells a table's data from its totals, notes and repeated headers.

use super::gazetteer::folded;
use super::layout::Table;
use super::number::is_blank;
use super::report::{Reading, listed, quoted};
use super::sheet::Row;
use crate::problem::Invalid;

pub fn data<'a>(table: &Table<'a>, reading: &mut Reading) -> Result<Vec<&'a Row>, Invalid> {
    let used = table.meanings.iter().filter(|meaning| meaning.is_numeric() || meaning.is_coordinate()).count();
    let is_wide = used > 1 || table.headings.len() > 2;
    let last_full = table.rows.iter().rposition(|row| row.filled().count() > 1).unwrap_or(usize::MAX);
    let (mut data, mut skipped) = (Vec::new(), Vec::new());
    for (index, row) in table.rows.iter().enumerate() {
        let first = row.filled().next().unwrap_or("");
        let is_placed = (0..table.meanings.len())
            .any(|column| table.meanings[column].is_coordinate() && !is_blank(row.get(column)));
        let is_note = !is_placed
            && !table.sheet.has_features
            && ((first.starts_with('#') && first != "#N/A")
                || (is_wide && index > last_full && row.filled().count() == 1));
        let is_total = (!is_placed || index == last_full) && first.len() < 20 && is_total(first);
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
    Ok(data)
}

fn is_total(name: &str) -> bool {
    ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "average"].contains(&folded(name).as_str())
}

/// A cell just past the last heading means that the row has shifted. One further out is a remark in the margin.
fn stray_cell(table: &Table, row: &Row) -> Option<usize> {
    Some(table.headings.len()).filter(|&column| !row.get(column).is_empty())
}
