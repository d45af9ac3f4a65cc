//! Matches the names of a distance table to sites.

use std::collections::HashMap;

use super::gazetteer::{self, folded};
use super::matrix::{Grid, make_candidate};
use super::report::{Reading, listed, quoted};
use crate::problem::{Invalid, Metric, Role, Site};

/// The sites that a table names: customers down its side, and candidates along its top.
pub fn sites_of(grid: &Grid, reading: &mut Reading) -> Vec<Site> {
    let [sides, tops] = [&grid.customers, &grid.facilities].map(|names| index(names));
    let customer = |name: &String| Site {
        role: if tops.contains_key(&folded(name)) { Role::Candidate } else { Role::Customer },
        ..Site::new(name)
    };
    let mut sites: Vec<Site> = grid.customers.iter().map(customer).collect();
    for name in grid.facilities.iter().filter(|name| !sides.contains_key(&folded(name))) {
        let mut site = Site::new(name);
        make_candidate(&mut site);
        sites.push(site);
    }
    // Half a table: the first site has no row, and the last no column.
    let is_triangle =
        sites.len() == grid.customers.len() + 1 && sites.len() == grid.facilities.len() + 1 && sites.len() > 3;
    if is_triangle && grid.distances.iter().flatten().filter(|distance| distance.is_nan()).count() >= sites.len() - 3 {
        sites = sites.iter().map(|site| Site::new(&site.name)).collect();
    }
    reading.note(format!("{} gives no demands, so each customer has a demand of 1.", grid.name));
    sites
}

/// Coordinates for the map alone, if every site is a known US city.
pub fn place_if_known(sites: &mut [Site]) {
    let place = |site: &Site| match site.lon.zip(site.lat) {
        Some(at) => Some(at.into()),
        None => gazetteer::locate(&site.name, "").or_else(|| gazetteer::guess(&site.name)).map(|(_, at)| at),
    };
    for (site, [lon, lat]) in sites.iter().map(place).collect::<Option<Vec<_>>>().into_iter().flatten().enumerate() {
        (sites[site].lon, sites[site].lat) = (Some(lon), Some(lat));
    }
}

/// Where each name is, or `None` for one that repeats.
fn index(names: &[String]) -> HashMap<String, Option<usize>> {
    let mut index = HashMap::new();
    for (position, name) in names.iter().enumerate() {
        index.entry(folded(name)).and_modify(|seen| *seen = None).or_insert(Some(position));
    }
    index
}

/// For each site, its place among the names. `aliases` are other names that it goes by, such as its id.
fn matched(
    grid: &Grid,
    names: &[String],
    sites: &[Site],
    aliases: &[Vec<&str>],
) -> Result<Vec<Option<usize>>, Invalid> {
    // Names need not be unique, where the order tells them apart.
    if names.iter().eq(sites.iter().map(|site| &site.name)) {
        return Ok((0..names.len()).map(Some).collect());
    }
    let index = index(names);
    let find = |(position, site): (usize, &Site)| {
        let others = aliases.get(position).into_iter().flatten().copied();
        let known = [site.name.as_str()].into_iter().chain(others).chain(site.name.split(',').next());
        let found = known.filter(|name| !name.is_empty()).find_map(|name| index.get(&folded(name)));
        let twice = || Invalid::new(&grid.name, format!("names {} twice", quoted(&site.name)));
        found.map(|found| found.ok_or_else(twice)).transpose()
    };
    sites.iter().enumerate().map(find).collect()
}

/// Whether the table is about exactly these sites.
pub fn fits(grid: &Grid, sites: &[Site]) -> bool {
    let size = grid.customers.len().max(grid.facilities.len());
    size <= sites.len() && distances(grid, sites, &[], &mut Reading::new(&Default::default(), &|_| {})).is_ok()
}

/// The table as a metric. Every customer needs a distance to every candidate, in one direction or the other. Any
/// other pair that it leaves out has no route.
pub fn distances(grid: &Grid, sites: &[Site], aliases: &[Vec<&str>], reading: &mut Reading) -> Result<Metric, Invalid> {
    let (rows, columns) =
        (matched(grid, &grid.customers, sites, aliases)?, matched(grid, &grid.facilities, sites, aliases)?);
    let absent = (0..sites.len()).filter(|&site| rows[site].or(columns[site]).is_none());
    let absent: Vec<String> = absent.map(|site| quoted(&sites[site].name)).collect();
    if !absent.is_empty() {
        return Err(Invalid::new(&grid.name, format!("has no row or column for {}", listed(&absent, 10))));
    }
    let given =
        |from: usize, to: usize| Some(grid.distances[rows[from]?][columns[to]?]).filter(|distance| !distance.is_nan());
    let those =
        |is_listed: &dyn Fn(usize) -> bool| (0..sites.len()).filter(|&site| is_listed(site)).collect::<Vec<_>>();
    let sides = those(&|site| rows[site].is_some() || sites[site].demand > 0.0);
    let tops = those(&|site| columns[site].is_some() || sites[site].role != Role::Customer);
    let (mut matrix, mut mirrored) = (Vec::new(), 0);
    for &from in &sides {
        let mut row = Vec::with_capacity(tops.len());
        for &to in &tops {
            let (customer, facility) = (&sites[from], &sites[to]);
            let is_needed = facility.role != Role::Customer && customer.demand > 0.0;
            let is_same =
                from == to || (rows[from].is_some() && rows[from] == rows[to] && columns[from] == columns[to]);
            let distance = given(from, to).or(given(to, from)).or(is_same.then_some(0.0));
            if distance.is_none() && is_needed {
                let complaint =
                    format!("has no distance from {} to {}", quoted(&customer.name), quoted(&facility.name));
                return Err(Invalid::new(rows[from].map_or(&grid.name, |row| &grid.places[row]), complaint));
            }
            mirrored += usize::from(is_needed && !is_same && given(from, to).is_none());
            row.push(distance.unwrap_or(f64::INFINITY));
        }
        matrix.push(row);
    }
    if mirrored > 0 {
        reading.note(format!(
            "{}: where a distance is given one way only ({mirrored} in all), it serves for both.",
            grid.name
        ));
    }
    let [rows, columns] = [sides, tops].map(|side| (side.len() < sites.len()).then_some(side));
    Ok(Metric { rows, columns, ..Metric::matrix(matrix) })
}
