//! Decides whether `1,234` is more than a thousand or less than two.

use super::Fix;
use super::layout::Table;
use super::number::{Mark, Numeral, agreed_mark};
use super::report::{Reading, quoted};
use super::sheet::Row;

/// The decimal mark for some cells: by their own evidence, else by the table's, else by the user's word.
pub fn decide<'a>(
    table: &Table,
    cells: impl Iterator<Item = (&'a Row, usize)> + Clone,
    elsewhere: Result<Option<Mark>, ()>,
    reading: &mut Reading,
) -> Mark {
    let numerals = cells.map(|(row, column)| (row, column, Numeral::read(row.get(column))));
    let Some((row, column, numeral)) = numerals.clone().find(|(_, _, numeral)| numeral.is_ambiguous()) else {
        return Mark::Point;
    };
    // With nothing else to go by, a point in a comma-separated file is a decimal point.
    let usual = table.sheet.mark.filter(|_| row.get(column).contains('.'));
    let known = match (agreed_mark(numerals.map(|(_, _, numeral)| numeral)), elsewhere) {
        (Ok(Some(mark)), _) | (Ok(None), Ok(Some(mark))) => Some(mark),
        (Ok(None), Ok(None)) => usual,
        _ => None,
    };
    let fixes = [Fix::DecimalPoint, Fix::DecimalComma];
    if let Some(mark) = known.filter(|_| reading.chosen(&fixes).is_none()) {
        return mark;
    }
    let [point, comma] = [numeral.point, numeral.comma].map(Option::unwrap_or_default);
    let complaint =
        format!("is {}: {point} if the point marks decimals, or {comma} if the comma does.", quoted(row.get(column)));
    let answer = reading.ask(table.invalid(row, column, complaint).to_string(), &fixes);
    if answer == Some(Fix::DecimalComma) { Mark::Comma } else { Mark::Point }
}
