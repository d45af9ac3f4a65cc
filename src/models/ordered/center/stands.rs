//! The few points of each neighbourhood that are worth standing on, to cover given customers within a radius.

use std::collections::VecDeque;

use crate::models::ordered::cell::Cell;
use crate::models::ordered::continuous::{ContinuousProblem, Facility};
use crate::problem::minus;
use crate::search::{Search, SiteBounds};

/// Straight edges that all but touch would take cells without end.
const MOST_CELLS_A_SITE: usize = 50_000;

/// A bit for each customer.
pub type Customers = u128;

pub struct Stand {
    pub facility: Facility,
    pub covers: Customers,
}

pub fn members(mut set: Customers) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

pub fn first(count: usize) -> Customers {
    (0..count).fold(0, |set, customer| set | 1 << customer)
}

/// Whatever any point of a neighbourhood covers within `radius`, one of its stands covers within `lenient`. They are
/// in order of site. `None` if there are too many customers or cells, or the search must stop.
pub fn worth_trying(
    continuous: &ContinuousProblem,
    site_bounds: &SiteBounds,
    customers: &[usize],
    [radius, lenient]: [f64; 2],
    search: &mut Search,
) -> Option<Vec<Stand>> {
    let everyone = (customers.len() <= Customers::BITS as usize).then(|| first(customers.len()))?;
    let (norm, dimensions, mut stands) = (continuous.norm, continuous.problem.dimensions(), Vec::new());
    for site in site_bounds.allowed() {
        let (region, places, mut own) = (&continuous.regions[site], continuous.customers(site), Vec::<Stand>::new());
        let is_matched = |own: &[Stand], set: Customers| own.iter().any(|stand| set & !stand.covers == 0);
        // Each with the customers that some point of it may cover. Large cells go first, and find most stands.
        let mut cells = VecDeque::from([(Cell::new(site, region, region.bounds(dimensions))?, everyone)]);
        let mut seen = 0;
        while let Some((cell, inherited)) = cells.pop_front() {
            if seen == MOST_CELLS_A_SITE || (seen % 256 == 0 && search.must_stop()) {
                return None;
            }
            seen += 1;
            let facility = continuous.facility(site, cell.centre);
            let width = cell.corners.iter().map(|&corner| norm.length(minus(corner, facility.at))).fold(0.0, f64::max);
            let (mut covers, mut possible) = (0, 0);
            for index in members(inherited) {
                let (place, factor) = (places[customers[index]], continuous.factors[customers[index]]);
                let distance = norm.length(minus(facility.at, place));
                covers |= Customers::from(factor * distance <= lenient) << index;
                possible |= Customers::from(factor * (distance - width) <= radius) << index;
            }
            if !is_matched(&own, covers) {
                own.retain(|stand| stand.covers & !covers != 0);
                own.push(Stand { facility, covers });
            }
            if !is_matched(&own, possible) {
                cells.extend(cell.halves(region).map(|half| (half, possible)));
            }
        }
        stands.append(&mut own);
    }
    Some(stands)
}
