//! A table's rows as sites.

use super::columns::words;
use super::layout::Table;
use super::matrix::make_candidate;
use super::number::{Mark, Numeral, agreed_mark, is_blank};
use super::report::{Reading, quoted};
use super::sheet::{Row, letters, unguarded};
use super::{Fix, Meaning, TableRole, gazetteer, marks, rows};
use crate::problem::{Invalid, MAX_SITES, Metric, Neighbourhood, Role, Site};

/// A site, with the row that it came from.
pub struct Entry<'a> {
    pub site: Site,
    pub table: &'a Table<'a>,
    pub row: &'a Row,
}

impl<'a> Entry<'a> {
    pub fn cell(&self, meaning: Meaning) -> &'a str {
        self.table.column(meaning).map_or("", |column| self.row.get(column))
    }

    pub fn invalid(&self, column: usize, needs: &str) -> Invalid {
        let cell = self.row.get(column);
        let value = if cell.is_empty() { "blank".to_owned() } else { quoted(cell) };
        self.table.invalid(self.row, column, format!("is {value}, but must be {needs}"))
    }
}

pub fn read<'a>(table: &'a Table<'a>, role: TableRole, reading: &mut Reading) -> Result<Vec<Entry<'a>>, Invalid> {
    let too_many =
        || Invalid::new(&table.sheet.name, format!("has {} rows, but the limit is 5,000 sites", table.rows.len()));
    let rows = if table.rows.len() > 2 * MAX_SITES { return Err(too_many()) } else { rows::data(table, reading)? };
    if rows.len() > MAX_SITES {
        return Err(too_many());
    }
    if rows.is_empty() {
        return Err(Invalid::new(&table.sheet.name, "has a header, but no rows under it"));
    }
    describe_columns(table, role, reading)?;
    let mut entries: Vec<Entry> = rows.iter().map(|row| named(table, row)).collect();
    let numeric: Vec<usize> = (0..table.meanings.len()).filter(|&column| table.meanings[column].is_numeric()).collect();
    let numeral = |row: &Row, column: usize| match table.meanings[column] {
        Meaning::Lat | Meaning::Lon => Numeral::read_angle(row.get(column)).0,
        _ => Numeral::read(row.get(column)),
    };
    let evidence = agreed_mark(numeric.iter().flat_map(|&column| rows.iter().map(move |row| numeral(row, column))));
    for entry in &mut entries {
        entry.site.role = role_of(entry, role)?;
        read_position(entry)?;
    }
    for &column in numeric.iter().filter(|&&column| !matches!(table.meanings[column], Meaning::Lat | Meaning::Lon)) {
        let mark = marks::decide(table, rows.iter().map(|&row| (row, column)), evidence, reading);
        let scale = scale_of(&entries, column, mark, reading);
        for entry in &mut entries {
            read_number(entry, column, mark, scale, role, reading)?;
        }
    }
    if role == TableRole::Candidates {
        entries.iter_mut().for_each(|entry| make_candidate(&mut entry.site));
    }
    Ok(entries)
}

fn describe_columns(table: &Table, role: TableRole, reading: &mut Reading) -> Result<(), Invalid> {
    let (name, columns) = (&table.sheet.name, 0..table.meanings.len());
    let title = |column: usize| match table.headings[column] {
        "" => format!("column {}", letters(column)),
        heading => quoted(heading),
    };
    let (ignored, used): (Vec<usize>, Vec<usize>) =
        columns.partition(|&column| table.meanings[column] == Meaning::Ignore);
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
    if table.is_guessed {
        let guesses: Vec<_> =
            used.iter().map(|&column| format!("{} as {}", title(column), table.meanings[column].label())).collect();
        reading.ask(
            format!("{name} lacks known headings, so this is a guess: {}.", guesses.join(", ")),
            &[Fix::AcceptColumns],
        );
    }
    let ignored: Vec<String> = ignored
        .into_iter()
        // Features' ids stand in for missing names.
        .filter(|&column| Some(column) != table.sheet.id_column)
        .filter(|&column| table.rows.iter().any(|row| !row.get(column).is_empty()))
        .map(title)
        .collect();
    if !ignored.is_empty() {
        reading.note(format!("{name}: not used: {}.", super::report::listed(&ignored, 12)));
    }
    if !table.has(Meaning::Demand) && role != TableRole::Candidates {
        reading.note(format!("{name} has no demand column, so each site has a demand of 1."));
    }
    Ok(())
}

fn named<'a>(table: &'a Table<'a>, row: &'a Row) -> Entry<'a> {
    let mut entry = Entry { site: Site::new(""), table, row };
    let [name, city, state] =
        [Meaning::Name, Meaning::City, Meaning::State].map(|meaning| unguarded(entry.cell(meaning)));
    let id = table.sheet.id_column.map(|column| row.get(column)).filter(|id| !id.is_empty());
    entry.site.name = match (name, city, state) {
        ("", "", "") => id.map_or_else(|| format!("Site {}", row.number), str::to_owned),
        ("", "", name) | ("", name, "") => name.to_owned(),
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

fn role_of(entry: &Entry, of_table: TableRole) -> Result<Role, Invalid> {
    let usual = if of_table == TableRole::Customers { Role::Customer } else { Role::Candidate };
    let said = |meaning| entry.table.column(meaning).filter(|&column| !entry.row.get(column).is_empty());
    if let Some(column) = said(Meaning::Role) {
        return match words(entry.row.get(column)).trim_start_matches("pinned ") {
            "candidate" | "may open" | "both" | "facility" | "dc" | "warehouse" => Ok(Role::Candidate),
            "customer" | "customer only" | "demand" => Ok(Role::Customer),
            "open" | "existing" => Ok(Role::Open),
            "closed" => Ok(Role::Closed),
            _ => Err(entry.invalid(column, "candidate, customer, open or closed")),
        };
    }
    let Some(column) = said(Meaning::Candidate) else { return Ok(usual) };
    match words(entry.row.get(column)).as_str() {
        "yes" | "y" | "true" | "1" | "x" => Ok(Role::Candidate),
        "no" | "n" | "false" | "0" => Ok(Role::Customer),
        _ => Err(entry.invalid(column, "yes or no")),
    }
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

/// What a column's bare numbers are to be multiplied by: its heading may give a unit.
fn scale_of(entries: &[Entry], column: usize, mark: Mark, reading: &mut Reading) -> f64 {
    let table = entries[0].table;
    let (heading, meaning) = (table.headings[column], table.meanings[column]);
    let says = |wanted: &[&str]| words(heading).split(' ').any(|word| wanted.contains(&word));
    let scale = match meaning {
        Meaning::DemandProbability | Meaning::FailureProbability => {
            let is_large = |entry: &&Entry| {
                Numeral::read(entry.row.get(column)).under(mark).is_some_and(|chance| chance > 1.0 && chance <= 100.0)
            };
            let is_marked = heading.contains('%') || says(&["percent", "pct"]);
            return match entries.iter().find(is_large) {
                // A workbook stores 5% as 0.05, whatever the heading says.
                None if is_marked && !table.sheet.is_typed => 0.01,
                None => 1.0,
                Some(_) if is_marked => 0.01,
                Some(entry) => {
                    reading.ask(format!("{}.", entry.invalid(column, "a number from 0 to 1")), &[Fix::Percentages]);
                    0.01
                }
            };
        }
        Meaning::Demand | Meaning::FixedCost if says(&["thousands", "000", "000s"]) => 1e3,
        Meaning::Demand | Meaning::FixedCost if says(&["millions"]) => 1e6,
        Meaning::Radius if !table.has(Meaning::X) => {
            let miles = Metric::EARTH_MILES / Metric::EARTH_KILOMETRES;
            match (
                says(&["km", "kilometres", "kilometers"]),
                says(&["mi", "miles"]),
                reading.choices.wants_kilometres(),
            ) {
                (true, _, false) => miles,
                (_, true, true) => 1.0 / miles,
                _ => return 1.0,
            }
        }
        _ => return 1.0,
    };
    reading.note(format!(
        "{}: {} was multiplied by {scale}, for the unit in its heading.",
        table.sheet.name,
        quoted(heading)
    ));
    scale
}

fn read_number(
    entry: &mut Entry,
    column: usize,
    mark: Mark,
    scale: f64,
    role: TableRole,
    reading: &mut Reading,
) -> Result<(), Invalid> {
    let (cell, meaning) = (entry.row.get(column), entry.table.meanings[column]);
    if is_blank(cell) && !meaning.is_coordinate() {
        let doubt = || format!("{}.", entry.invalid(column, "a number"));
        match meaning {
            Meaning::Demand if role != TableRole::Candidates => {
                reading.ask(doubt(), &[Fix::BlankIsZero]);
                entry.site.demand = 0.0;
            }
            Meaning::FixedCost if entry.site.may_open() => {
                let answer = reading.ask(doubt(), &[Fix::BlankIsZero, Fix::BlankIsCustomer]);
                entry.site.role = if answer == Some(Fix::BlankIsCustomer) { Role::Customer } else { entry.site.role };
            }
            _ => {}
        }
        return Ok(());
    }
    let (low, high, needs) = match meaning {
        Meaning::DemandProbability | Meaning::FailureProbability => (0.0, 1.0, "a number from 0 to 1, or a percentage"),
        Meaning::X | Meaning::Y | Meaning::Z => (-1e30, 1e30, "a number"),
        _ => (0.0, 1e30, "a number of 0 or more"),
    };
    let scaled = |value: f64| match scale {
        _ if cell.contains('%') => value,
        0.01 => value / 100.0,
        _ => value * scale,
    };
    let value = Numeral::read(cell).under(mark).map(scaled).filter(|value| (low..=high).contains(value));
    let value = value.ok_or_else(|| entry.invalid(column, needs))?;
    let site = &mut entry.site;
    match meaning {
        Meaning::X => site.x = Some(value),
        Meaning::Y => site.y = Some(value),
        Meaning::Z => site.z = Some(value),
        Meaning::Demand => site.demand = value,
        Meaning::FixedCost => site.fixed_cost = value,
        Meaning::Radius => site.neighbourhood = Some(Neighbourhood::disc(value)),
        Meaning::DemandProbability => site.demand_probability = value,
        _ => site.failure_probability = Some(value),
    }
    Ok(())
}
