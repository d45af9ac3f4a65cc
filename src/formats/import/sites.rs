//! A table's rows as sites.

pub use super::entry::Entry;
use super::entry::need_no_service;
use super::layout::Table;
use super::number::{Mark, Numeral, is_blank};
use super::report::{Reading, listed};
use super::sheet::{Row, unguarded};
use super::vocabulary::words;
use super::{Meaning, TableRole, amounts, gazetteer, orders, roles, rows};
use crate::problem::{Invalid, MAX_SITES};

pub fn read<'a>(table: &'a Table<'a>, role: TableRole, reading: &mut Reading) -> Result<Vec<Entry<'a>>, Invalid> {
    let name = &table.sheet.name;
    let rows = rows::data(table, reading)?;
    if rows.is_empty() {
        return Err(Invalid::new(name, "has a header, but no rows under it"));
    }
    describe_columns(table, reading)?;
    let sites = orders::gather(table, &rows, role, reading);
    if sites.len() > MAX_SITES {
        let count =
            if sites.len() < rows.len() { format!(", which add up to {} sites", sites.len()) } else { String::new() };
        return Err(Invalid::new(name, format!("has {} rows{count}, but the limit is 20,000 sites", rows.len())));
    }
    let mut entries: Vec<Entry> = sites.iter().map(|lines| named(table, lines)).collect();
    roles::read(&mut entries, role, reading)?;
    for entry in &mut entries {
        read_position(entry)?;
        entry.site.neighbourhood = table.sheet.neighbourhoods.get(&entry.row.number).cloned();
    }
    amounts::read(&mut entries, &sites, reading)?;
    entries.iter_mut().filter(|entry| entry.is_only_facility).for_each(|entry| need_no_service(&mut entry.site));
    Ok(entries)
}

fn describe_columns(table: &Table, reading: &mut Reading) -> Result<(), Invalid> {
    let name = &table.sheet.name;
    for (one, other) in
        [(Meaning::Lat, Meaning::Lon), (Meaning::X, Meaning::Y)].into_iter().flat_map(|(a, b)| [(a, b), (b, a)])
    {
        if table.has(one) && !table.has(other) {
            return Err(Invalid::new(
                name,
                format!("has a column for {}, but none for {}", one.label(), other.label()),
            ));
        }
    }
    let ignored: Vec<String> = table
        .columns(Meaning::Ignore)
        // Features' ids stand in for missing names.
        .filter(|&column| Some(column) != table.sheet.id_column)
        .filter(|&column| table.rows.iter().any(|row| !row.get(column).is_empty()))
        .map(|column| table.title(column))
        .collect();
    if !ignored.is_empty() {
        reading.note(format!("{name}: not used: {}.", listed(&ignored, 12)));
    }
    Ok(())
}

fn named<'a>(table: &'a Table<'a>, lines: &[&'a Row]) -> Entry<'a> {
    let (mut entry, row) = (Entry::new(table, lines), lines[0]);
    let [name, city, state, id, zip] = [Meaning::Name, Meaning::City, Meaning::State, Meaning::Id, Meaning::Zip]
        .map(|meaning| unguarded(entry.cell(meaning)));
    // Rows that were added up by their place have no name but the place's.
    let common = |meaning, text| {
        let differs = |column| lines.iter().any(|line| !line.get(column).eq_ignore_ascii_case(row.get(column)));
        if table.column(meaning).is_some_and(differs) { "" } else { text }
    };
    let (name, id) = (common(Meaning::Name, name), common(Meaning::Id, id));
    let feature = table.sheet.id_column.map_or("", |column| row.get(column));
    entry.site.name = match (name, city, state) {
        ("", "", state) => {
            let first = if zip.is_empty() && !table.has_coordinates() { state } else { "" };
            let known = [first, id, feature, zip, state, entry.cell(Meaning::Country)]
                .into_iter()
                .find(|text| !text.is_empty());
            known.map_or_else(|| format!("Site {}", row.number), str::to_owned)
        }
        ("", name, "") => name.to_owned(),
        ("", city, state) => format!("{city}, {state}"),
        (name, "", state)
            if !state.is_empty()
                && gazetteer::locate(name, "").is_none()
                && gazetteer::locate(name, state).is_some() =>
        {
            format!("{name}, {state}")
        }
        (name, ..) => name.to_owned(),
    };
    entry
}

/// Latitudes are checked later, once it is known whether the two were swapped.
fn read_position(entry: &mut Entry) -> Result<(), Invalid> {
    let table = entry.table;
    let cells = match (table.column(Meaning::Lat).zip(table.column(Meaning::Lon)), table.column(Meaning::LatLon)) {
        (Some((lat, lon)), _) => [lat, lon].map(|column| (column, entry.row.get(column))),
        (None, Some(column)) => {
            let both = entry.row.get(column).trim_matches(['(', ')', '[', ']']);
            let (lat, lon) = [";", ", ", ",", " "].iter().find_map(|gap| both.split_once(gap)).unwrap_or((both, ""));
            [(column, lat.trim()), (column, lon.trim())]
        }
        _ => return Ok(()),
    };
    if cells.iter().all(|(_, cell)| is_blank(cell)) {
        return Ok(());
    }
    let [first, second] = cells.map(|(column, cell)| {
        let (numeral, compass) = Numeral::read_angle(cell);
        Ok((
            numeral.under(Mark::Point).ok_or_else(|| entry.invalid(column, "in degrees, such as 41.9 or 87.6 W"))?,
            compass,
        ))
    });
    let (mut lat, mut lon) = (first?, second?);
    // Compass letters say more than headings do.
    if matches!((lat.1, lon.1), (Some('e' | 'w'), Some('n' | 's'))) {
        (lat, lon) = (lon, lat);
    }
    if matches!(lat.1, Some('e' | 'w')) {
        return Err(entry.invalid(cells[0].0, "a latitude: north or south"));
    }
    if matches!(lon.1, Some('n' | 's')) {
        return Err(entry.invalid(cells[1].0, "a longitude: east or west"));
    }
    let is_west = lon.1.is_none()
        && ["w", "west"].iter().any(|west| words(table.headings[cells[1].0]).split(' ').any(|word| word == *west));
    (entry.site.lat, entry.site.lon) = (Some(lat.0), Some(if is_west { -lon.0.abs() } else { lon.0 }));
    Ok(())
}
