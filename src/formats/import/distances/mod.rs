//! Tables of distances: a grid with names along its top and side, or a list of from, to and distance.

mod cells;
mod grid;
mod join;
mod labels;
mod list;
mod routes;

use std::collections::HashSet;

pub use join::{fits, join, place_if_known};
pub use routes::Routes;

use crate::formats::import::Meaning;
use crate::formats::import::layout::Table;
use crate::formats::import::report::Reading;
use crate::formats::import::sheet::Sheet;
use crate::problem::Invalid;

/// The sheet as a table of distances, if it looks like one or is said to be. `known` has the keys of the sites in
/// other tables.
pub fn find<'a>(sheet: &'a Sheet, is_said_to_be: bool, known: &HashSet<String>) -> Option<Table<'a>> {
    (list::find(sheet, false).or_else(|| grid::find(sheet, false, known)))
        .or_else(|| is_said_to_be.then(|| list::find(sheet, true).or_else(|| grid::find(sheet, true, known)))?)
}

/// Asks what is not sure about the table's columns.
pub fn settle(table: &mut Table, has_demand_elsewhere: bool, reading: &mut Reading) {
    if is_list(table) { list::settle(table, has_demand_elsewhere, reading) } else { grid::settle(table, reading) }
}

pub fn read(table: &Table, reading: &mut Reading) -> Result<Routes, Invalid> {
    if is_list(table) { list::read(table, reading) } else { grid::read(table, reading) }
}

fn is_list(table: &Table) -> bool {
    table.has(Meaning::From) || table.has(Meaning::To)
}
