//! One sheet of a workbook, as its file stores it. Rows and columns count from 0.

use std::collections::{BTreeMap, HashSet};

use calamine::DataRef;

use super::super::archive::{Budget, too_large};
use super::super::number::unambiguous;
use super::super::sheet::letters;
use crate::problem::Invalid;

pub const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;
/// Not its serial number: Excel turns a typed 1.5 into the first of May.
pub const DATE: &str = "a date or time";

#[derive(Default)]
pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
    pub rows: BTreeMap<u32, Vec<String>>,
    pub hidden_rows: HashSet<u32>,
    pub merges: Vec<Merge>,
    /// The cells of formulas that have no stored result.
    pub without_result: Vec<[u32; 2]>,
    /// Those whose result is 0 or empty text, which is also what scripts store in place of one.
    pub with_placeholder: Vec<[u32; 2]>,
    /// Whether any formula has another result.
    pub is_calculated: bool,
}

/// Its corners, both within it.
#[derive(Clone, Copy)]
pub struct Merge {
    pub top: u32,
    pub left: u32,
    pub bottom: u32,
    pub right: u32,
}

impl Tab {
    pub fn new(name: &str, is_hidden: bool) -> Self {
        Self { name: name.to_owned(), is_hidden, ..Self::default() }
    }

    pub fn row(&self, row: u32) -> &[String] {
        self.rows.get(&row).map_or(&[], Vec::as_slice)
    }

    pub fn get(&self, row: u32, column: u32) -> &str {
        self.row(row).get(column as usize).map_or("", String::as_str)
    }

    pub fn set(&mut self, [row, column]: [u32; 2], text: String, budget: &mut Budget) -> Result<(), Invalid> {
        if text.trim().is_empty() {
            return Ok(());
        }
        if row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(too_large());
        }
        let (cells, column) = (self.rows.entry(row).or_default(), column as usize);
        // A shared string, a repeated cell or a far column costs nothing in the file, and its full size here.
        budget.spend(text.len() + 4 * (column + 1).saturating_sub(cells.len()))?;
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
        Ok(())
    }

    pub fn add_formula(&mut self, at: [u32; 2], result: Option<&str>) {
        match result {
            None => self.without_result.push(at),
            Some(result) if result.is_empty() || result.parse() == Ok(0.0) => self.with_placeholder.push(at),
            Some(_) => self.is_calculated = true,
        }
    }
}

/// Such as `D2`.
pub fn address([row, column]: [u32; 2]) -> String {
    format!("{}{}", letters(column as usize), u64::from(row) + 1)
}

pub fn text_of(cell: &DataRef) -> String {
    match cell {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => unambiguous(*number),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::Bool(truth) => truth.to_string(),
        // Shown as [h]:mm, which nobody types by mistake.
        DataRef::DateTime(time) if time.is_duration() => clock(time.as_f64() * 86_400.0),
        DataRef::DateTime(time) if (0.0..1.0).contains(&time.as_f64()) => clock(time.as_f64() * 86_400.0),
        DataRef::DateTime(_) => DATE.to_owned(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// A duration, as a CSV file would have it.
pub fn clock(seconds: f64) -> String {
    let (sign, seconds) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
    format!("{sign}{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
