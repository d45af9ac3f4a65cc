//! Results as CSV.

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

/// Text gets a leading apostrophe where a spreadsheet would otherwise run it.
pub fn csv_line(cells: &[Cell]) -> String {
    let written = |cell: &Cell| match cell {
        Cell::Number(number) => number.to_string(),
        Cell::Count(count) => count.to_string(),
        Cell::Empty => String::new(),
        Cell::Text(text) if text.chars().all(|letter| letter.is_ascii_alphabetic() || letter == '_') => text.clone(),
        Cell::Text(text) => {
            let is_formula = text.starts_with(FORMULA_STARTS) || text.trim_start().starts_with(FORMULA_STARTS);
            format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
        }
    };
    cells.iter().map(written).collect::<Vec<_>>().join(",") + "\n"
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
    let header = columns.iter().map(|&column| column.into()).collect();
    ["\u{feff}".to_owned()]
        .into_iter()
        .chain([header].into_iter().chain(rows).map(|row: Vec<Cell>| csv_line(&row)))
        .collect()
}
