//! A table of text, whatever format it came in.

use std::collections::HashMap;

use csv::StringRecord;

use super::TableRole;
use super::number::Mark;
use crate::problem::{Invalid, MAX_TABLED_SITES, Neighbourhood};

/// Enough for a list of the distances between 1,000 sites.
const MAX_ROWS: usize = 1_000_100;
const MAX_COLUMNS: usize = MAX_TABLED_SITES + 100;
/// As many as the largest CSV file can hold.
const MAX_CELLS: usize = 26_000_000;

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    /// Which of the files it came from.
    pub source: usize,
    pub role: Option<TableRole>,
    /// Without the blank ones.
    pub rows: Vec<Row>,
    /// The decimal mark that the format makes likely.
    pub mark: Option<Mark>,
    /// Whether rows are the features of a map file.
    pub has_features: bool,
    /// What the file says of the plane that its x and y lie on.
    pub projection: Option<Projection>,
    /// The column of the features' own ids.
    pub id_column: Option<usize>,
    /// Whether the format stores numbers as numbers.
    pub is_typed: bool,
    /// By the rows' numbers.
    pub neighbourhoods: HashMap<usize, Neighbourhood>,
    pub cells: usize,
}

/// The plane that a table's x and y lie on.
#[derive(Clone, Debug, PartialEq)]
pub struct Projection {
    pub name: String,
    pub unit: Option<&'static str>,
}

pub struct Row {
    /// As the user's editor counts, from 1.
    pub number: usize,
    /// Whether the workbook hides it, or filters it out.
    pub is_hidden: bool,
    cells: StringRecord,
}

impl Sheet {
    pub fn new(name: &str, mark: Option<Mark>) -> Self {
        Self { name: name.to_owned(), mark, ..Self::default() }
    }

    pub fn push<T: AsRef<str>>(&mut self, number: usize, cells: impl IntoIterator<Item = T>) -> Result<(), Invalid> {
        let mut record = StringRecord::new();
        for cell in cells.into_iter().take(20_000) {
            let is_padding = |letter: char| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}');
            record.push_field(cell.as_ref().trim_matches(is_padding));
        }
        record.truncate((0..record.len()).rfind(|&column| !record[column].is_empty()).map_or(0, |last| last + 1));
        self.cells += record.len();
        if record.len() > MAX_COLUMNS || self.rows.len() == MAX_ROWS || self.cells > MAX_CELLS {
            return Err(Invalid::new(
                &self.name,
                "is too large a table: the limits are 1,000,000 rows and 5,000 columns",
            ));
        }
        self.rows.extend((!record.is_empty()).then_some(Row { number, is_hidden: false, cells: record }));
        Ok(())
    }

    pub fn place(&self, row: &Row) -> String {
        format!("{}, {} {}", self.name, if self.has_features { "feature" } else { "row" }, row.number)
    }

    pub fn cell_place(&self, row: &Row, column: usize, heading: &str) -> String {
        let heading = if heading.is_empty() { String::new() } else { format!(" ({heading})") };
        let column = if self.has_features { String::new() } else { format!(", column {}", letters(column)) };
        format!("{}{column}{heading}", self.place(row))
    }
}

impl Row {
    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter()
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }
}

/// A column's name in a spreadsheet: A, …, Z, AA.
pub fn letters(column: usize) -> String {
    let before = if column < 26 { String::new() } else { letters(column / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

/// A name as it was before an export guarded it against being run as a formula.
pub fn unguarded(name: &str) -> &str {
    let is_formula = |rest: &&str| rest.trim_start().starts_with(crate::formats::tables::FORMULA_STARTS);
    name.strip_prefix('\'').filter(is_formula).unwrap_or(name)
}
