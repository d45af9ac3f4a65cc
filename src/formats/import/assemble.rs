//! Makes one problem of the tables.

use super::distances::{self, Routes};
use super::entry::Entry;
use super::layout::Table;
use super::report::Reading;
use super::sheet::Sheet;
use super::units::{KM, MILES, Unit};
use super::{
    Meaning, TableRole, details, orientation, projection, proposal, purposes, roles, scenarios, sites, whereabouts,
};
use crate::problem::{Draft, Invalid, Kind, MAX_SITES, Metric, MetricKind, Model, Role, Site};

const USUAL_P: usize = 5;

pub fn draft(sheets: &[Sheet], current: Option<&Draft>, reading: &mut Reading) -> Result<Draft, Invalid> {
    let tables = purposes::tables(sheets, reading)?;
    let mut of_distances = tables.iter().filter(|(_, role)| *role == TableRole::Distances);
    let routes = of_distances.next().map(|(table, _)| distances::read(table, reading)).transpose()?;
    if let Some((second, _)) = of_distances.next() {
        return Err(Invalid::new(
            &second.sheet.name,
            "is a second table of distances, but a problem has only one: skip the other sheets",
        ));
    }
    let mut entries = entries(&tables, routes.as_ref(), reading)?;
    let cases = scenarios::cases(&tables, &mut entries, reading)?;
    let current = current.filter(|current| {
        entries.is_empty() && routes.as_ref().is_some_and(|routes| distances::fits(routes, &current.sites))
    });
    let (metric, sites) = match routes {
        Some(routes) => by_table(routes, &entries, current, reading)?,
        None => (on_a_map(&mut entries, reading)?, entries.iter().map(|entry| entry.site.clone()).collect()),
    };
    reading.totals.rows = entries.iter().map(|entry| entry.lines).sum::<usize>().max(sites.len());
    (reading.totals.sites, reading.totals.demand) = (sites.len(), sites.iter().map(|site| site.demand).sum());
    if let Some(current) = current {
        return Ok(Draft { metric, sites, ..current.clone() });
    }
    let scenarios = cases.iter().map(|case| case.scenario(&entries, sites.iter().map(|site| site.demand))).collect();
    proposal::complete(Draft { scenarios, ..p_median(metric, sites) }, &tables, reading)
}

fn entries<'a>(
    tables: &'a [(Table<'a>, TableRole)],
    routes: Option<&Routes>,
    reading: &mut Reading,
) -> Result<Vec<Entry<'a>>, Invalid> {
    let of_details = || tables.iter().filter(|(_, role)| *role == TableRole::Details);
    let is_demand_elsewhere = of_details().any(|(table, _)| table.offers_demand())
        || routes.is_some_and(|routes| routes.sides.iter().any(|side| side.demands.is_some()));
    let mut entries = Vec::new();
    for (table, role) in tables.iter().filter(|(_, role)| role.is_of_sites()) {
        let mut found = sites::read(table, *role, reading)?;
        orientation::check(&mut found, reading)?;
        if !table.offers_demand() && !role.is_of_facilities() && !is_demand_elsewhere {
            let each = if found.iter().any(|entry| entry.lines > 1) { "row" } else { "site" };
            reading.note(format!("{} has no demand column, so each {each} has a demand of 1.", table.sheet.name));
        }
        if role.is_of_facilities()
            && !role.is_of_outsiders()
            && !table.has(Meaning::FixedCost)
            && reading.choices.charges_fixed_costs() != Some(false)
        {
            let has_costs =
                |(other, role): &(Table, TableRole)| role.is_of_facilities() && other.has(Meaning::FixedCost);
            if tables.iter().any(has_costs) {
                reading.note(format!("{} has no fixed costs, although other sites have.", table.sheet.name));
            }
        }
        entries.append(&mut found);
    }
    let has_role = |wanted| tables.iter().any(|(_, role)| *role == wanted);
    if has_role(TableRole::Existing) && !has_role(TableRole::Candidates) && !has_role(TableRole::Sites) {
        reading.note("No table lists candidates, so a DC can stand only where there is one today.".to_owned());
    }
    for (table, role) in of_details() {
        let found = sites::read(table, *role, reading)?;
        details::add(&mut entries, &found, reading)?;
    }
    details::merge_existing(&mut entries, reading);
    if entries.len() > MAX_SITES {
        return Err(Invalid::new("the tables", format!("have {} sites, but the limit is 20,000 sites", entries.len())));
    }
    roles::keep_existing(&mut entries, reading);
    Ok(entries)
}

fn by_table(
    routes: Routes,
    entries: &[Entry],
    current: Option<&Draft>,
    reading: &mut Reading,
) -> Result<(Metric, Vec<Site>), Invalid> {
    let mut sites: Vec<Site> = match current {
        Some(current) => {
            reading.note(format!("{} names the sites that are open now, so it gives their distances.", routes.name));
            current.sites.iter().map(|site| Site { neighbourhood: None, ..site.clone() }).collect()
        }
        None => entries.iter().map(|entry| entry.site.clone()).collect(),
    };
    let metric = distances::join(routes, &mut sites, entries, reading)?;
    if sites.iter().all(|site| site.x.is_none()) {
        distances::place_if_known(&mut sites);
    }
    Ok((metric, sites))
}

fn on_a_map(entries: &mut Vec<Entry>, reading: &mut Reading) -> Result<Metric, Invalid> {
    if let Some(entry) = entries.iter().find(|entry| !entry.table.has_place() && !entry.table.has(Meaning::Name)) {
        let complaint =
            "does not say where its sites are: it needs latitude and longitude, x and y, a city or a ZIP code";
        return Err(Invalid::new(&entry.table.sheet.name, complaint));
    }
    let sums = |entries: &[Entry]| {
        entries.iter().fold((0, 0.0), |(rows, demand), entry| (rows + entry.lines, demand + entry.site.demand))
    };
    let before = sums(entries);
    whereabouts::locate(entries, reading);
    let after = sums(entries);
    reading.totals.rows_left_out += before.0 - after.0;
    reading.totals.demand_left_out += before.1 - after.1;
    let is_planar = entries.first().ok_or_else(|| Invalid::new("the import", "has no sites"))?.site.x.is_some();
    if let Some(other) = entries.iter().find(|entry| entry.site.x.is_some() != is_planar) {
        return Err(Invalid::new(
            &other.table.sheet.name,
            "cannot be combined with the others: x and y do not mix with latitude and longitude",
        ));
    }
    let mut metric = Metric::new(if is_planar { MetricKind::Planar } else { MetricKind::GreatCircle });
    metric.unit = projection::shared_unit(entries.iter().map(|entry| entry.table.sheet), reading).map(str::to_owned);
    match reading.choices.unit.as_deref().map(|unit| (unit, Unit::named(unit))) {
        _ if metric.unit.is_some() => {}
        Some((unit, _)) if is_planar => metric.unit = Some(unit.to_owned()),
        Some((_, Some(KM))) => metric.earth_radius = Some(Metric::EARTH_KILOMETRES),
        None | Some((_, Some(MILES))) => {}
        Some((unit, _)) => {
            return Err(Invalid::new("the unit", format!("is \"{unit}\", but on the globe it must be miles or km")));
        }
    }
    Ok(metric)
}

fn p_median(metric: Metric, sites: Vec<Site>) -> Draft {
    let candidates = sites.iter().filter(|site| site.may_open()).count();
    let pins = sites.iter().filter(|site| site.role == Role::Open).count();
    let p = USUAL_P.min(candidates.div_ceil(2)).max(pins).max(1);
    Draft::new(metric, sites, Model { p: Some(p), ..Model::new(Kind::PMedian) })
}
