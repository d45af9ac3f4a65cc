//! Says what each table is for, and makes one problem of them.

use super::columns::words;
use super::layout::Table;
use super::report::Reading;
use super::sheet::Sheet;
use super::sites::Entry;
use super::{Meaning, TableRole, join, matrix, orientation, sites, whereabouts};
use crate::problem::{Draft, Invalid, Kind, MAX_SITES, Metric, MetricKind, Model, Role, Site};

const USUAL_P: usize = 5;
const MOST_ALIASES: usize = 20;

pub fn draft(sheets: &[Sheet], current: Option<&Draft>, reading: &mut Reading) -> Result<Draft, Invalid> {
    let tables = tables(sheets, reading)?;
    let mut grids = tables.iter().filter(|(_, role)| *role == TableRole::Distances);
    let grid = grids.next().map(|(table, _)| matrix::read(table, reading)).transpose()?;
    if let Some((second, _)) = grids.next() {
        return Err(Invalid::new(&second.sheet.name, "is a second table of distances, but a problem has only one"));
    }
    let mut entries = Vec::new();
    for (table, role) in tables.iter().filter(|(_, role)| !matches!(role, TableRole::Distances | TableRole::Skipped)) {
        let mut found = sites::read(table, *role, reading)?;
        orientation::check(&mut found, reading)?;
        entries.append(&mut found);
    }
    if entries.len() > MAX_SITES {
        return Err(Invalid::new("the tables", format!("have {} rows, but the limit is 5,000 sites", entries.len())));
    }
    let Some(grid) = grid else { return on_a_map(entries, reading) };

    let current = current.filter(|current| entries.is_empty() && join::fits(&grid, &current.sites));
    let by_table = entries.chunk_by(|one, other| std::ptr::eq(one.table, other.table));
    let aliases: Vec<Vec<&str>> = by_table.flat_map(aliases).collect();
    let mut sites = match current {
        Some(current) => {
            reading.note(format!("{} names the sites that are open now, so it gives their distances.", grid.name));
            current.sites.iter().map(|site| Site { neighbourhood: None, ..site.clone() }).collect()
        }
        None if entries.is_empty() => join::sites_of(&grid, reading),
        None => entries.iter().map(|entry| entry.site.clone()).collect(),
    };
    if sites.len() > MAX_SITES {
        return Err(Invalid::new(&grid.name, "names more sites than the limit of 5,000"));
    }
    let mut metric = join::distances(&grid, &sites, &aliases, reading)?;
    metric.unit = reading.choices.unit.clone().or(grid.unit.map(str::to_owned));
    if sites.iter().all(|site| site.x.is_none()) {
        join::place_if_known(&mut sites);
    }
    Ok(match current {
        Some(current) => Draft { metric, sites, ..current.clone() },
        None => p_median(metric, sites),
    })
}

/// For each row of one table, the cells that a distance table may know it by.
fn aliases<'a>(entries: &[Entry<'a>]) -> Vec<Vec<&'a str>> {
    let headings = &entries[0].table.headings;
    let is_name = |&column: &usize| matches!(Meaning::of(headings[column]), Some((Meaning::Name | Meaning::City, _)));
    let columns: Vec<usize> = (0..headings.len()).filter(is_name).take(MOST_ALIASES).collect();
    entries.iter().map(|entry| columns.iter().map(|&column| entry.row.get(column)).collect()).collect()
}

fn on_a_map(mut entries: Vec<Entry>, reading: &mut Reading) -> Result<Draft, Invalid> {
    let is_placeless = |entry: &&Entry| {
        !entry.table.has_coordinates()
            && ![Meaning::Name, Meaning::City, Meaning::State].iter().any(|&meaning| entry.table.has(meaning))
    };
    if let Some(entry) = entries.iter().find(is_placeless) {
        let complaint =
            "does not say where its sites are: it needs latitude and longitude, x and y, or a US city and state";
        return Err(Invalid::new(&entry.table.sheet.name, complaint));
    }
    whereabouts::locate(&mut entries, reading);
    let is_planar = entries.first().ok_or_else(|| Invalid::new("the import", "has no sites"))?.site.x.is_some();
    if let Some(other) = entries.iter().find(|entry| entry.site.x.is_some() != is_planar) {
        return Err(Invalid::new(
            &other.table.sheet.name,
            "cannot be combined with the others: x and y do not mix with latitude and longitude",
        ));
    }
    let mut metric = Metric::new(if is_planar { MetricKind::Planar } else { MetricKind::GreatCircle });
    match reading.choices.unit.as_deref() {
        unit if is_planar => metric.unit = unit.map(str::to_owned),
        _ if reading.choices.wants_kilometres() => metric.earth_radius = Some(Metric::EARTH_KILOMETRES),
        None | Some("miles" | "mi") => {}
        Some(unit) => {
            return Err(Invalid::new("the unit", format!("is \"{unit}\", but on the globe it must be miles or km")));
        }
    }
    Ok(p_median(metric, entries.into_iter().map(|entry| entry.site).collect()))
}

fn p_median(metric: Metric, sites: Vec<Site>) -> Draft {
    let candidates = sites.iter().filter(|site| site.may_open()).count();
    let pins = sites.iter().filter(|site| site.role == Role::Open).count();
    let p = USUAL_P.min(candidates.div_ceil(2)).max(pins).max(1);
    Draft::new(metric, sites, Model { p: Some(p), ..Model::new(Kind::PMedian) })
}

fn tables<'a>(sheets: &'a [Sheet], reading: &mut Reading) -> Result<Vec<(Table<'a>, TableRole)>, Invalid> {
    let (choices, mut used) = (reading.choices, Vec::new());
    let said = |index: usize| choices.tables.get(index).and_then(|table| table.role).or(sheets[index].role);
    let mut tables = Vec::new();
    for (index, sheet) in sheets.iter().enumerate() {
        let may_be_grid = said(index).is_none_or(|role| role == TableRole::Distances) && !sheet.has_features;
        tables.push(match may_be_grid.then(|| matrix::find(sheet, said(index).is_some())).flatten() {
            Some(table) => (table, TableRole::Distances),
            None => {
                let mut table = Table::find(sheet);
                used.extend(table.obey(choices, index));
                (table, TableRole::Sites)
            }
        });
    }
    guess_roles(&mut tables);
    for (index, (table, role)) in tables.iter_mut().enumerate() {
        if *role == TableRole::Skipped && said(index).is_none() {
            reading.note(format!("{} was left out.", table.sheet.name));
        }
        *role = said(index).unwrap_or(*role);
        reading.previews.push(table.preview(*role));
    }
    match (0..choices.columns.len()).find(|choice| !used.contains(choice)) {
        Some(choice) => {
            Err(Invalid::new("the column", format!("\"{}\" is in none of the tables", choices.columns[choice].0)))
        }
        None => Ok(tables),
    }
}

fn guess_roles(tables: &mut [(Table, TableRole)]) {
    let is_clear = |table: &Table| {
        !table.is_guessed && table.meanings.iter().filter(|&&meaning| meaning != Meaning::Ignore).count() > 1
    };
    // In a workbook, the sheets that are not plainly sites are notes.
    for index in 0..tables.len() {
        let is_sibling = |(other, role): &(Table, TableRole)| {
            other.sheet.source == tables[index].0.sheet.source && (is_clear(other) || *role == TableRole::Distances)
        };
        if tables[index].1 == TableRole::Sites && !is_clear(&tables[index].0) && tables.iter().any(is_sibling) {
            tables[index].1 = TableRole::Skipped;
        }
    }
    let hint = |table: &Table| {
        let name = words(table.sheet.name.rsplit(", sheet ").next().unwrap_or("").replace('.', " ").as_str());
        let says = |stems: &[&str]| name.split(' ').any(|word| stems.iter().any(|stem| word.starts_with(stem)));
        match table.sheet.role {
            Some(role) => role,
            _ if says(&["candidate", "facilit", "warehouse", "depot", "dc"]) => TableRole::Candidates,
            _ if says(&["customer", "client", "demand"]) || table.has(Meaning::Demand) => TableRole::Customers,
            _ => TableRole::Candidates,
        }
    };
    let mut lists: Vec<_> = tables.iter_mut().filter(|(_, role)| *role == TableRole::Sites).collect();
    if [TableRole::Customers, TableRole::Candidates]
        .iter()
        .all(|wanted| lists.iter().any(|(table, _)| hint(table) == *wanted))
    {
        lists.iter_mut().for_each(|(table, role)| *role = hint(table));
    } else {
        // Further sheets of a workbook are more often another year than more sites.
        let mut seen = Vec::new();
        for (table, role) in lists {
            *role = if seen.contains(&table.sheet.source) { TableRole::Skipped } else { TableRole::Sites };
            seen.push(table.sheet.source);
        }
    }
}
