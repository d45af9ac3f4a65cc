//! A site, with the row that it came from.

use super::Meaning;
use super::columns::{is_id, readings};
use super::layout::Table;
use super::sheet::{Row, unguarded};
use crate::problem::{Invalid, Site};

const MOST_LABELS: usize = 20;

pub struct Entry<'a> {
    pub site: Site,
    pub table: &'a Table<'a>,
    /// The first, where several were added up.
    pub row: &'a Row,
    /// How many rows it stands for.
    pub lines: usize,
    /// Its demand in each scenario that gives it one, by name.
    pub scenarios: Vec<(String, f64)>,
    /// Whether it needs no service, whatever a demand column says.
    pub is_only_facility: bool,
    /// Whether it is open today, and the file does not say if it may close.
    pub may_be_kept: bool,
}

impl<'a> Entry<'a> {
    pub fn new(table: &'a Table<'a>, lines: &[&'a Row]) -> Self {
        let (site, row, scenarios) = (Site::new(""), lines[0], Vec::new());
        Self { site, table, row, lines: lines.len(), scenarios, is_only_facility: false, may_be_kept: false }
    }

    pub fn cell(&self, meaning: Meaning) -> &'a str {
        self.table.column(meaning).map_or("", |column| self.row.get(column))
    }

    pub fn invalid(&self, column: usize, needs: &str) -> Invalid {
        self.table.unfit(self.row, column, needs)
    }

    pub fn label(&self, column: usize) -> &'a str {
        unguarded(self.row.get(column))
    }
}

/// The columns that another table may know the rows by, the likeliest first.
pub fn label_columns(table: &Table) -> Vec<usize> {
    let is_label = |meaning| matches!(meaning, Meaning::Name | Meaning::Id | Meaning::City | Meaning::Zip);
    let rank = |column: usize| match (table.meanings[column], table.titles[column].as_str()) {
        (meaning, _) if is_label(meaning) => Some(0),
        (Meaning::Ignore, title) if is_id(title) || readings(title).iter().any(|&(meaning, _)| is_label(meaning)) => {
            Some(1)
        }
        (Meaning::Ignore, _) if column == 0 => Some(2),
        _ => None,
    };
    let mut ranked: Vec<(usize, usize)> =
        (0..table.meanings.len()).filter_map(|column| Some((rank(column)?, column))).collect();
    ranked.sort();
    ranked.into_iter().take(MOST_LABELS).map(|(_, column)| column).collect()
}

pub fn need_no_service(site: &mut Site) {
    (site.demand, site.demand_probability) = (0.0, 0.0);
}
