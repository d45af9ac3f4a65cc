//! What a word in a status column says of a site.

use std::collections::{HashMap, HashSet};

use super::number::{Numeral, is_blank};
use super::sheet::Row;
use super::vocabulary::{self as lists, has, is, words};

/// Where two columns differ, the earlier of these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// A competitor's.
    Foreign,
    Supplier,
    /// A supplier too, unless no other site could open.
    Plant,
    Customer,
    Closed,
    Required,
    Existing,
    Candidate,
    /// A customer that may also open.
    Both,
    Unknown,
    Blank,
}

/// A column with more different words than this is no status.
const MOST_WORDS: usize = 30;

impl Standing {
    /// Among candidates, a store is one of them.
    pub fn of(cell: &str, is_among_candidates: bool) -> Self {
        let words = words(cell);
        let is_outlet = has(&words, lists::OUTLET) && !is_among_candidates;
        match () {
            () if words.is_empty() || is_blank(cell) => Self::Blank,
            () if is(&words, "both") => Self::Both,
            () if words.split(' ').count() > 4 => Self::Unknown,
            () if has(&words, lists::FOREIGN) => Self::Foreign,
            () if has(&words, lists::SUPPLIER) => Self::Supplier,
            () if has(&words, lists::CUSTOMER) && has(&words, lists::FACILITY) => Self::Both,
            () if has(&words, lists::CUSTOMER) => Self::Customer,
            () if has(&words, "not,non,no") && !is(&words, "not available") => Self::Unknown,
            () if has(&words, lists::CLOSED) => Self::Closed,
            () if has(&words, lists::REQUIRED) => Self::Required,
            () if has(&words, lists::PROPOSED) => Self::Candidate,
            () if has(&words, lists::EXISTING) => {
                if is_outlet {
                    Self::Unknown
                } else {
                    Self::Existing
                }
            }
            () if has(&words, lists::FACILITY) => Self::Candidate,
            () if has(&words, lists::PLANT) => Self::Plant,
            () if is_outlet => Self::Customer,
            () if has(&words, lists::OUTLET) => Self::Candidate,
            () => Self::Unknown,
        }
    }

    pub fn is_facility(self) -> bool {
        matches!(self, Self::Foreign | Self::Supplier | Self::Plant) || self.is_dc()
    }

    pub fn is_dc(self) -> bool {
        matches!(self, Self::Closed | Self::Required | Self::Existing | Self::Candidate)
    }

    /// Those that a column has. None, if it has too many different words.
    pub fn all_in(rows: &[Row], column: usize, is_among_candidates: bool) -> Vec<Self> {
        let mut cells = HashSet::new();
        for row in rows {
            cells.insert(row.get(column));
            if cells.len() > MOST_WORDS {
                return Vec::new();
            }
        }
        let mut standings: Vec<Self> = cells.into_iter().map(|cell| Self::of(cell, is_among_candidates)).collect();
        standings.sort();
        standings.dedup();
        standings
    }
}

/// ArcGIS stores a facility's type as a number.
pub fn arcgis_word<'a>(heading: &str, cell: &'a str) -> &'a str {
    let word = cell.parse::<usize>().ok().and_then(|code| ["candidate", "required", "competitor", "chosen"].get(code));
    word.filter(|_| heading.eq_ignore_ascii_case("FacilityType")).map_or(cell, |word| word)
}

pub fn has_demand(row: &Row, column: usize) -> bool {
    !is_blank(row.get(column)) && Numeral::read(row.get(column)).point != Some(0.0)
}

/// Whether some of a column's words stand only beside a demand, and the others only beside none.
pub fn splits_demand(rows: &[Row], column: usize, demand: usize) -> bool {
    let (mut seen, mut idle) = (HashMap::new(), 0);
    let agree = rows.iter().filter(|row| row.filled().count() > 2).all(|row| {
        let has_demand = has_demand(row, demand);
        idle += usize::from(!has_demand);
        seen.len() <= MOST_WORDS && *seen.entry(row.get(column)).or_insert(has_demand) == has_demand
    });
    agree && idle > 1 && seen.values().any(|&has_demand| has_demand)
}
