//! Results as CSV.

use csv::{QuoteStyle, WriterBuilder};

use crate::analysis::{Bound, Hardening, TradeoffPoint};
use crate::problem::Problem;

#[derive(Clone, Debug, PartialEq)]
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

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number.filter(|number| number.is_finite()).map_or(Self::Empty, Self::Number)
    }
}

/// The characters that make a spreadsheet read a cell as a formula.
pub(super) const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

impl Cell {
    pub fn yes_or_no(truth: bool) -> Self {
        if truth { "yes" } else { "no" }.into()
    }

    /// A cell of the page. An amount with no unit but the currency becomes a number, so that it adds up in a spreadsheet.
    pub fn of_figure(text: &str, currency: &str) -> Self {
        let (sign, rest) = text.strip_prefix('−').map_or((1.0, text), |rest| (-1.0, rest));
        let digits = rest.strip_prefix(currency).unwrap_or(rest).trim_start();
        let is_grouped = digits.split('.').next().is_some_and(|whole| whole.split(',').skip(1).all(|it| it.len() == 3));
        let is_padded = digits.starts_with('0') && digits.len() > 1 && !digits.starts_with("0.");
        let is_amount = digits.starts_with(|letter: char| letter.is_ascii_digit()) && is_grouped && !is_padded;
        match digits.replace(',', "").parse::<f64>() {
            Ok(number) if is_amount && !digits.contains(['e', 'E']) => Self::Number(sign * number),
            _ => text.into(),
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Count(count) => Some(*count as f64),
            Self::Text(_) | Self::Empty => None,
        }
    }

    pub fn plain(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Count(count) => count.to_string(),
            Self::Empty => String::new(),
            Self::Text(text) => text.clone(),
        }
    }

    /// Text gets a leading apostrophe where a spreadsheet would otherwise run it.
    fn written(&self) -> String {
        match self {
            Self::Text(text) if text.starts_with(FORMULA_STARTS) || text.trim_start().starts_with(FORMULA_STARTS) => {
                format!("'{text}")
            }
            _ => self.plain(),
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

pub const HARDENING_COLUMNS: [&str; 5] = ["order", "safe_sites", "objective", "proved", "last_made_safe"];

pub fn hardening_row(problem: &Problem, point: &Hardening) -> Vec<Cell> {
    vec![
        if point.is_chosen { "chosen" } else { "random" }.into(),
        Cell::Count(point.safe.len()),
        Cell::Number(point.objective),
        Cell::yes_or_no(point.is_proved),
        point.safe.last().map_or(Cell::Empty, |&site| problem.sites[site].name.as_str().into()),
    ]
}

pub const BOUND_COLUMNS: [&str; 4] = ["bound", "side", "value", "solved_exactly"];

pub fn bound_row(bound: &Bound) -> Vec<Cell> {
    let side = if bound.is_upper { "upper" } else { "lower" };
    vec![bound.name.as_str().into(), side.into(), bound.value.into(), Cell::yes_or_no(bound.is_exact)]
}

/// With a byte-order mark, without which Excel misreads accents.
pub fn csv(columns: &[&str], rows: impl Iterator<Item = Vec<Cell>>) -> String {
    ["\u{feff}".to_owned(), csv_header(columns)].into_iter().chain(rows.map(|row| csv_line(&row))).collect()
}
