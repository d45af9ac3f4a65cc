//! Reads the cells of a table of distances, in the unit that the user wants.

use crate::formats::import::layout::Table;
use crate::formats::import::number::{Mark, Numeral, is_blank};
use crate::formats::import::report::{Reading, quoted};
use crate::formats::import::sheet::Row;
use crate::formats::import::units::{Unit, measured};
use crate::formats::import::vocabulary::{has, is, words};
use crate::formats::import::{Fix, marks};
use crate::problem::{Invalid, shown};

pub struct Cells<'a> {
    table: &'a Table<'a>,
    mark: Mark,
    has_seconds: bool,
    /// Of the bare numbers.
    own: Option<Unit>,
    /// From that unit to the problem's.
    factor: f64,
    pub unit: Option<String>,
}

/// NaN for a cell that says nothing, and infinity for one that says that there is no route.
fn gap(cell: &str) -> Option<f64> {
    if is_blank(cell) || matches!(cell, "#N/A" | "<Null>" | "<NA>" | "\\N" | "." | "--" | "x" | "X" | "NaT") {
        return Some(f64::NAN);
    }
    let phrases = "inf,infinity,infinite,no route,no path,unreachable,not reachable,zero results,not found";
    (cell == "∞" || (!cell.starts_with(char::is_numeric) && is(&words(cell), phrases))).then_some(f64::INFINITY)
}

/// Whether the cell could be a distance or a time.
pub fn is_measure(cell: &str) -> bool {
    Numeral::read(cell).is_number() || gap(cell).is_some() || measured(cell, Mark::Point, false).is_some()
}

pub fn are_measures(table: &Table, column: usize) -> bool {
    table.values(column).mostly(is_measure)
}

impl<'a> Cells<'a> {
    /// `heading` is the one that may name the unit.
    pub fn new<'r>(
        table: &'a Table<'a>,
        heading: &str,
        cells: impl Iterator<Item = (&'r Row, usize)> + Clone,
        reading: &mut Reading,
    ) -> Result<Self, Invalid> {
        let (sheet, mark) = (table.sheet, marks::decide(table, cells.clone(), Ok(None), reading));
        let has_seconds = has(&words(heading), "mm ss,m ss,min sec,min s") && !has(&words(heading), "h,hh");
        let titles = sheet.rows[..(sheet.rows.len() - table.rows.len()).saturating_sub(1)].iter().flat_map(Row::cells);
        let mut texts = cells.take(5000).map(|(row, column)| row.get(column));
        let written = texts.find_map(|cell| Some((cell, measured(cell, mark, has_seconds)?.1)));
        let named = Unit::in_heading(heading).or_else(|| titles.chain([sheet.name.as_str()]).find_map(Unit::in_text));
        let own = match written {
            Some((_, unit)) => named.filter(|named| named.is_time() == unit.is_time()).or(Some(unit)),
            None => named,
        };
        if let Some((cell, _)) = written.filter(|(cell, _)| cell.matches(':').count() == 1 && !has_seconds) {
            reading.note(format!("{}: times such as {} were read as hours and minutes.", sheet.name, quoted(cell)));
        }
        let (mut factor, wanted) = (1.0, reading.choices.unit.as_deref());
        if let Some((own, wanted)) = own.zip(wanted) {
            let complaint = format!(
                "is {}, but {} is in {}, which cannot be converted to that",
                quoted(wanted),
                sheet.name,
                own.name
            );
            factor = Unit::named(wanted)
                .and_then(|unit| own.factor_to(unit))
                .ok_or_else(|| Invalid::new("the unit", complaint))?;
            if factor != 1.0 {
                reading.note(format!("{} is in {}, and was converted to {wanted}.", sheet.name, own.name));
            }
        }
        let unit = wanted.or(own.map(|own| own.name)).map(str::to_owned);
        Ok(Self { table, mark, has_seconds, own, factor, unit })
    }

    /// Puts a cell's distance in the slot of its pair.
    pub fn read(&self, row: &Row, column: usize, slot: &mut f64, reading: &mut Reading) -> Result<(), Invalid> {
        const NEEDS: &str = "a distance of 0 or more";
        let cell = row.get(column);
        let with_unit = || {
            let (count, unit) = measured(cell, self.mark, self.has_seconds)?;
            Some(count * unit.factor_to(self.own?)?)
        };
        let distance = match Numeral::read(cell).under(self.mark).or_else(with_unit).or_else(|| gap(cell)) {
            Some(distance) if distance.is_nan() => return Ok(()),
            // Some programs write the largest number that they have.
            Some(distance) if distance > 1e30 => f64::INFINITY,
            Some(distance) if distance >= 0.0 => distance * self.factor,
            Some(_) => {
                reading.ask(format!("{}.", self.table.unfit(row, column, NEEDS)), &[Fix::NegativeIsNoRoute]);
                f64::INFINITY
            }
            None => return Err(self.table.unfit(row, column, NEEDS)),
        };
        if !slot.is_nan() && *slot != distance {
            let earlier = if slot.is_finite() { shown(*slot / self.factor) } else { "no route".to_owned() };
            let complaint = format!("is {}, but an earlier row gives {earlier} for the same pair", quoted(cell));
            return Err(self.table.invalid(row, column, complaint));
        }
        *slot = distance;
        Ok(())
    }
}

/// Whether, in the first rows, one column is the sum of the others.
pub fn is_sum(rows: &[Row], total: usize, parts: &[usize]) -> bool {
    let number = |row: &Row, column: usize| Numeral::read(row.get(column)).under(Mark::Point);
    let adds_up = |row: &Row| {
        let sum: f64 = parts.iter().filter_map(|&part| number(row, part)).sum();
        Some((number(row, total).filter(|&total| total > 0.0)? / sum - 1.0).abs() < 1e-4)
    };
    let verdicts: Vec<bool> = rows.iter().take(50).filter_map(adds_up).collect();
    parts.len() > 1 && verdicts.len() > 2 && !verdicts.contains(&false)
}
