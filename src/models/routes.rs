//! Where a table of distances has gaps, not every set of sites is a plan. This finds one that is, or says why none is.

use super::cover::{Everyone, Reach, named, reach_everyone};
use crate::models::family::Instance;
use crate::search::Search;
use crate::solution::Plan;

/// Sites that give each of the customers a route. Otherwise the proof that there are none, in words, or nothing if
/// the search had to stop.
pub fn routed_start(instance: &Instance, customers: &[usize], search: &mut Search) -> Result<Plan, Option<String>> {
    let Instance { problem, options, site_bounds, .. } = instance;
    let reach =
        Reach::new(customers, site_bounds, |customer, site| problem.has_route(customer, site), search).ok_or(None)?;
    let names = |places: Vec<usize>| named(problem, places.into_iter().map(|place| customers[place]));
    let reason = match reach_everyone(&reach, site_bounds, options.start_sites(), search) {
        Everyone::Reached(open) => return Ok(Plan::opening(&open)),
        Everyone::Unknown => return Err(None),
        Everyone::OutOfReach(places) => format!("No allowed site has a route to: {}.", names(places)),
        Everyone::TooFewFacilities(places) => format!(
            "It takes more facilities to give every customer a route. The plan found to reach the most has none to: {}.",
            names(places)
        ),
    };
    search.raise_bound(f64::INFINITY);
    Err(Some(reason))
}
