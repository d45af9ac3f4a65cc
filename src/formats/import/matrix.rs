//! Tables of distances: a grid with names along its top and side, or a list of from, to and distance.

use std::collections::{HashMap, HashSet};

use super::columns::{recognise, words};
use super::gazetteer::folded;
use super::layout::{HEADER_ROWS, Table, first_full_row};
use super::number::{Numeral, is_blank};
use super::report::{Reading, quoted};
use super::sheet::{Row, Sheet, unguarded};
use super::{Meaning, marks};
use crate::problem::{Invalid, MAX_SITES, Site};

/// Distances from customers to facilities, by name.
pub struct Grid {
    pub name: String,
    pub customers: Vec<String>,
    pub facilities: Vec<String>,
    /// NaN where the table has none.
    pub distances: Vec<Vec<f64>>,
    /// For a gap: where it is in the file.
    pub places: Vec<String>,
    pub unit: Option<&'static str>,
}

/// The column that holds the rows' names.
fn name_column(rows: &[Row]) -> usize {
    rows.iter().filter_map(|row| row.cells().position(|cell| !cell.is_empty())).min().unwrap_or(0)
}

/// The columns for from, to and distance.
fn list_columns(headings: &[&str]) -> Option<[usize; 3]> {
    let find = |known: &[&str]| {
        headings
            .iter()
            .take(20)
            .position(|heading| words(heading).split(' ').next().is_some_and(|word| known.contains(&word)))
    };
    let length =
        find(&["distance", "dist", "miles", "km", "minutes", "hours", "time", "travel", "duration", "cost", "road"])?;
    Some([
        find(&["from", "origin", "customer", "source"])?,
        find(&["to", "destination", "dest", "facility", "dc"])?,
        length,
    ])
}

/// The sheet as a table of distances, if it looks like one or is said to be.
pub fn find(sheet: &Sheet, is_said_to_be: bool) -> Option<Table<'_>> {
    let is_header = |&index: &usize| {
        let (headings, rows): (Vec<&str>, _) = (sheet.rows[index].cells().collect(), &sheet.rows[index + 1..]);
        let meanings = recognise(headings.iter().copied().take(500));
        if rows.is_empty()
            || meanings.iter().any(|meaning| meaning.is_coordinate()) && meanings.len() < 30 && !headings[0].is_empty()
        {
            return false;
        }
        let first = name_column(&rows[..rows.len().min(HEADER_ROWS)]);
        let tops = headings.get(first + 1..).unwrap_or_default();
        let sides: HashSet<String> = rows.iter().take(MAX_SITES).map(|row| folded(row.get(first))).collect();
        let shared = tops.iter().filter(|top| sides.contains(&folded(top))).count();
        let corner = words(headings.get(first).unwrap_or(&""));
        let has_open_corner = corner.is_empty() || corner.starts_with("from") || unit_in(&corner).is_some();
        let is_numeric = rows[0].cells().skip(first + 1).all(|cell| is_blank(cell) || Numeral::read(cell).is_number());
        let names_values = meanings
            .iter()
            .any(|&meaning| matches!(meaning, Meaning::Demand | Meaning::FixedCost) || meaning.is_coordinate());
        list_columns(&headings).is_some()
            || (tops.len() > 1
                && is_numeric
                && (shared == tops.len()
                    || (shared > 1 && 2 * shared > tops.len())
                    || (has_open_corner && !names_values)))
    };
    // The numbers of a later row could pass for names.
    let first = first_full_row(sheet);
    let header = (first..sheet.rows.len().min(first + 4))
        .take_while(|&index| index == first || sheet.rows[index - 1].width() < sheet.rows[index].width())
        .find(is_header);
    header
        .or((is_said_to_be && !sheet.rows.is_empty()).then_some(first))
        .map(|header| Table::under(sheet, Some(header), 0))
}

fn unit_in(text: &str) -> Option<&'static str> {
    words(&text.replace('.', " ")).split(' ').find_map(|word| match word {
        "miles" | "mi" | "mileage" => Some("miles"),
        "km" | "kilometres" | "kilometers" => Some("km"),
        "minutes" | "min" | "mins" => Some("minutes"),
        "hours" | "hrs" => Some("hours"),
        _ => None,
    })
}

pub fn read(table: &Table, reading: &mut Reading) -> Result<Grid, Invalid> {
    let (sheet, list) = (table.sheet, list_columns(&table.headings));
    let first = name_column(table.rows);
    let too_many = || Invalid::new(&sheet.name, "names more sites than the limit of 5,000");
    // A note under the table has one cell. So may a triangle's row, but its name is along the top.
    let end = table.rows.iter().rposition(|row| row.filled().count() > 1 || table.headings.contains(&row.get(first)));
    let rows = &table.rows[..end.map_or(0, |last| last + 1)];
    let columns = list.map_or(first + 1..table.headings.len(), |[_, _, length]| length..length + 1);
    let cells = rows.iter().flat_map(|row| columns.clone().map(move |column| (row, column)));
    let mut grid = Grid {
        name: sheet.name.clone(),
        customers: Vec::new(),
        facilities: Vec::new(),
        distances: Vec::new(),
        places: Vec::new(),
        unit: {
            let above = sheet.rows[..sheet.rows.len() - table.rows.len() - 1].iter().flat_map(Row::cells);
            let corner = table.headings.get(list.map_or(first, |[_, _, length]| length)).copied();
            corner.into_iter().chain(above).chain([sheet.name.as_str()]).find_map(unit_in)
        },
    };
    // For each row of the file: its customer, and the facility of its first distance.
    let mut slots = Vec::new();
    if let Some([from, to, _]) = list {
        let mut known: [HashMap<&str, usize>; 2] = Default::default();
        for row in rows {
            slots.push([(0, from, &mut grid.customers), (1, to, &mut grid.facilities)].map(|(side, column, names)| {
                *known[side].entry(row.get(column)).or_insert_with(|| {
                    names.push(unguarded(row.get(column)).to_owned());
                    names.len() - 1
                })
            }));
        }
        grid.places = vec![sheet.name.clone(); grid.customers.len()];
    } else {
        if let Some(row) = rows.iter().find(|row| row.width() > table.headings.len()) {
            return Err(table.invalid(row, row.width() - 1, "has a distance, but no name at the top".to_owned()));
        }
        grid.facilities = columns.clone().map(|column| unguarded(table.headings[column]).to_owned()).collect();
        grid.customers = rows.iter().map(|row| unguarded(row.get(first)).to_owned()).collect();
        grid.places = rows.iter().map(|row| sheet.place(row)).collect();
        slots.extend((0..rows.len()).map(|customer| [customer, 0]));
    }
    if grid.customers.len().max(grid.facilities.len()) > MAX_SITES {
        return Err(too_many());
    }
    if grid.customers.is_empty() || grid.facilities.is_empty() {
        return Err(Invalid::new(&sheet.name, "has no distances: it needs names along its top and down its side"));
    }
    let mark = marks::decide(table, cells, Ok(None), reading);
    grid.distances = vec![vec![f64::NAN; grid.facilities.len()]; grid.customers.len()];
    for (row, [customer, facility]) in rows.iter().zip(slots) {
        for (offset, column) in columns.clone().enumerate().filter(|&(_, column)| !is_blank(row.get(column))) {
            let (cell, slot) = (row.get(column), &mut grid.distances[customer][facility + offset]);
            let distance = Numeral::read(cell).under(mark).filter(|distance| (0.0..=1e30).contains(distance));
            let needs = match distance {
                Some(distance) if slot.is_nan() || *slot == distance => {
                    *slot = distance;
                    continue;
                }
                Some(_) => format!("an earlier row gives {slot} for the same pair"),
                None => "must be a distance of 0 or more".to_owned(),
            };
            return Err(table.invalid(row, column, format!("is {}, but {needs}", quoted(cell))));
        }
    }
    Ok(grid)
}

/// A site that may open, and needs no service.
pub fn make_candidate(site: &mut Site) {
    (site.demand, site.demand_probability) = (0.0, 0.0);
}
