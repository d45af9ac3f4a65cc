//! Results as CSV.

use csv::{QuoteStyle, WriterBuilder};

use crate::analysis::TradeoffPoint;
use crate::problem::Problem;

pub enum Cell {
    Text(String),
    Number(f64),
    Count(usize),
    Empty,
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// The characters that make a spreadsheet read a cell as a formula.
pub(super) const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

impl Cell {
    /// Text gets a leading apostrophe where a spreadsheet would otherwise run it.
    fn written(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Count(count) => count.to_string(),
            Self::Empty => String::new(),
            Self::Text(text) if text.starts_with(FORMULA_STARTS) || text.trim_start().starts_with(FORMULA_STARTS) => {
                format!("'{text}")
            }
            Self::Text(text) => text.clone(),
        }
    }
}

/// Text is quoted unless it is all plain words. A spreadsheet that splits at semicolons would otherwise find a formula
/// inside a name.
pub fn csv_line(cells: &[Cell]) -> String {
    let is_plain = |cell: &Cell| match cell {
        Cell::Text(text) => text.chars().all(|letter| letter.is_ascii_alphabetic() || letter == '_'),
        _ => true,
    };
    let quoting = if cells.iter().all(is_plain) { QuoteStyle::Necessary } else { QuoteStyle::NonNumeric };
    let mut writer = WriterBuilder::new().quote_style(quoting).buffer_capacity(256).from_writer(Vec::new());
    writer.write_record(cells.iter().map(Cell::written)).expect("memory can be written to");
    String::from_utf8(writer.into_inner().expect("memory can be written to")).expect("the fields are text")
}

pub fn csv_header(columns: &[&str]) -> String {
    csv_line(&columns.iter().map(|&column| column.into()).collect::<Vec<_>>())
}

pub const TRADEOFF_COLUMNS: [&str; 6] = ["cost", "risk", "setting", "facilities", "open", "names"];

pub fn tradeoff_row(problem: &Problem, point: &TradeoffPoint) -> Vec<Cell> {
    let listed = |name: &dyn Fn(usize) -> String, between| {
        Cell::Text(point.open.iter().map(|&site| name(site)).collect::<Vec<_>>().join(between))
    };
    let numbers = [point.cost, point.risk, point.setting, point.open.len() as f64].map(Cell::Number);
    numbers
        .into_iter()
        .chain([listed(&|site| site.to_string(), " "), listed(&|site| problem.sites[site].name.clone(), " | ")])
        .collect()
}

pub fn tradeoff(problem: &Problem, points: &[TradeoffPoint]) -> String {
    csv(&TRADEOFF_COLUMNS, points.iter().map(|point| tradeoff_row(problem, point)))
}

/// With a byte-order mark, without which Excel misreads accents.
pub(super) fn csv(columns: &[&str], rows: impl Iterator<Item = Vec<Cell>>) -> String {
    ["\u{feff}".to_owned(), csv_header(columns)].into_iter().chain(rows.map(|row| csv_line(&row))).collect()
}
