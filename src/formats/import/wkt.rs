//! A column of well-known text, as databases and GIS programs export geometry.

use geo::Geometry;

use super::geometry::Location;
use super::projection::{Crs, Frame, look_projected};
use super::report::{Reading, quoted};
use super::rows::is_total;
use super::sheet::{Row, Sheet, letters};
use super::{Meaning, outlines};
use crate::problem::Invalid;

const PLACES: [&str; 5] = ["POINT", "MULTIPOINT", "POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"];
const LINES: [&str; 2] = ["LINESTRING", "MULTILINESTRING"];
/// How far down the first geometry may be.
const TOP_ROWS: usize = 200;
/// The parser recurses into collections.
const MOST_COLLECTIONS: usize = 20;

/// Puts the first coordinate in place of the geometry, and the second in a new last column.
pub fn add_coordinates(sheet: &mut Sheet, reading: &mut Reading) -> Result<(), Invalid> {
    let Some((header, column)) = find(sheet) else { return Ok(()) };
    let heading = header.map_or("", |header| sheet.rows[header].get(column));
    let first = header.map_or(0, |header| header + 1);
    let (mut locations, mut srid) = (Vec::new(), None);
    for row in &sheet.rows[first..] {
        let invalid = |complaint: String| Invalid::new(sheet.cell_place(row, column, heading), complaint);
        let (own, text) = split_srid(row.get(column));
        if own.is_some_and(|own| *srid.get_or_insert(own) != own) {
            return Err(invalid("has another SRID than the rows above it".to_owned()));
        }
        let unreadable = |cause| invalid(format!("is {}, which is not well-known text: {cause}", quoted(text)));
        // A row of totals is left out later, as in any table.
        let total = is_total(text).then(|| Location::Written([text.to_owned(), String::new()]));
        locations.push(total.map_or_else(|| locate(text).map_err(unreadable), Ok)?);
    }
    let points: Vec<_> = locations.iter().filter_map(Location::point).collect();
    let frame = match srid.filter(|&code| code != 0).map(Crs::epsg) {
        // As columns headed x and y would be.
        None if look_projected(&points) => Frame::unnamed_plane(),
        crs => Frame::of(&sheet.name, crs.as_ref(), &points, reading)?,
    };
    let [across, up] = frame.headings();
    let has_areas = locations.iter().any(|location| matches!(location, Location::Centroid { .. }));
    let areas = if has_areas { " A shape stands at its centroid." } else { "" };
    reading.note(format!("{}: the geometry in column {} gives {across} and {up}.{areas}", sheet.name, letters(column)));
    let numbers = sheet.rows[first..].iter().map(|row| row.number);
    sheet.neighbourhoods = outlines::neighbourhoods(&sheet.name, numbers.zip(&locations), &frame, reading);
    sheet.projection = frame.projection();

    let (rows, _) = (std::mem::take(&mut sheet.rows), std::mem::take(&mut sheet.cells));
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    let mut push = |row: Option<&Row>, [x, y]: [&str; 2]| {
        let cells = (0..width).map(|at| if at == column { x } else { row.map_or("", |row| row.get(at)) });
        let count = sheet.rows.len();
        sheet.push(row.map_or(0, |row| row.number), cells.chain([y]))?;
        sheet.rows[count..].iter_mut().for_each(|added| added.is_hidden = row.is_some_and(|row| row.is_hidden));
        Ok(())
    };
    push(header.map(|header| &rows[header]), [across, up])?;
    rows[first..].iter().zip(&locations).try_for_each(|(row, location)| {
        let [x, y] = location.cells(&frame);
        push(Some(row), [&x, &y])
    })
}

/// The header's index and the column. Columns of coordinates win, and two geometries in a row are a route's ends.
fn find(sheet: &Sheet) -> Option<(Option<usize>, usize)> {
    let is_place = |cell: &str| keyword(split_srid(cell).1).is_some_and(|word| PLACES.contains(&word));
    let first = sheet.rows.iter().take(TOP_ROWS).position(|row| row.cells().any(is_place))?;
    let row = &sheet.rows[first];
    let columns: Vec<usize> = (0..row.width()).filter(|&column| is_place(row.get(column))).collect();
    let is_point = |column: &usize| keyword(split_srid(row.get(*column)).1) == Some("POINT");
    let points: Vec<usize> = columns.iter().copied().filter(is_point).collect();
    let column = match (&columns[..], &points[..]) {
        ([column], _) | (_, [column]) => *column,
        _ => return None,
    };
    let is_heading = |cell: &str| !is_absent(cell) && keyword(split_srid(cell).1).is_none();
    let header = sheet.rows[..first].iter().rposition(|row| is_heading(row.get(column)));
    let has = |wanted: Meaning| {
        let mut headings = header.into_iter().flat_map(|header| sheet.rows[header].cells().enumerate());
        headings.any(|(at, cell)| at != column && Meaning::of(cell).is_some_and(|(meaning, _)| meaning == wanted))
    };
    let has_coordinates = (has(Meaning::Lat) && has(Meaning::Lon)) || (has(Meaning::X) && has(Meaning::Y));
    (!has_coordinates).then_some((header, column))
}

fn is_absent(cell: &str) -> bool {
    ["", "null", "none", "na", "n/a", "nan", "\\n"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// PostGIS writes `SRID=4326;POINT(…)`.
fn split_srid(cell: &str) -> (Option<u32>, &str) {
    let split = || {
        let (prefix, rest) = cell.split_at_checked(5).filter(|(prefix, _)| prefix.eq_ignore_ascii_case("SRID="))?;
        let (code, _) = rest.split_once(';')?;
        Some((Some(code.trim().parse().ok()?), cell[prefix.len() + code.len() + 1..].trim_start()))
    };
    split().unwrap_or((None, cell))
}

/// The kind of geometry, if the text starts as one does. "Point Pleasant (NJ)" and "Point (north)" do not.
fn keyword(text: &str) -> Option<&'static str> {
    PLACES.into_iter().chain(LINES).find(|word| {
        let Some((start, rest)) = text.split_at_checked(word.len()) else { return false };
        if !start.eq_ignore_ascii_case(word) {
            return false;
        }
        let rest = rest.trim_start_matches([' ', 'Z', 'M', 'z', 'm']);
        let is_numeric = |inside: &str| *word == "GEOMETRYCOLLECTION" || !inside.starts_with(char::is_alphabetic);
        rest.eq_ignore_ascii_case("EMPTY") || rest.strip_prefix('(').is_some_and(is_numeric)
    })
}

fn locate(text: &str) -> Result<Location, String> {
    if is_absent(text) {
        return Ok(Location::Nowhere);
    }
    let text = text.to_ascii_uppercase();
    if text.matches("GEOMETRYCOLLECTION").count() > MOST_COLLECTIONS {
        return Err(format!("it has more than {MOST_COLLECTIONS} collections"));
    }
    // People put a comma between a point's coordinates.
    let text = if text.starts_with("POINT") { text.replacen(", ", " ", 1) } else { text };
    // PostGIS gives a height without saying Z.
    let with_height = |error| text.replacen('(', " Z (", 1).parse().map_err(|_| error);
    let parsed: ::wkt::Wkt<f64> = text.parse().or_else(with_height).map_err(str::to_lowercase)?;
    Location::of([Geometry::try_from(parsed).map_err(|error| error.to_string())?])
}
