//! Whether the allowed number of facilities can reach every customer at all, which some models must settle first.

use super::reach::Reach;
use super::{smallest_cover, vehicles};
use crate::problem::Problem;
use crate::search::{Method, Options, Search, SiteBounds};

/// How many customers a reason names.
const MOST_NAMED: usize = 12;

pub enum Everyone {
    /// By these sites, which may be fewer than the count.
    Reached(Vec<usize>),
    /// These customers, by their places in the list, are out of every allowed site's reach.
    OutOfReach(Vec<usize>),
    /// Proved to need more facilities. The plan that was found to reach the most leaves out these.
    TooFewFacilities(Vec<usize>),
    /// The search had to stop.
    Unknown,
}

pub fn reach_everyone(reach: &Reach, site_bounds: &SiteBounds, start: &[usize], search: &mut Search) -> Everyone {
    let left_out = |open: &[usize]| {
        reach.counts(open).into_iter().enumerate().filter_map(|(place, count)| (count == 0).then_some(place)).collect()
    };
    let out_of_reach: Vec<usize> = left_out(&site_bounds.allowed().collect::<Vec<_>>());
    if !out_of_reach.is_empty() {
        return Everyone::OutOfReach(out_of_reach);
    }
    let start = site_bounds.salvage(start);
    if !start.is_empty() && left_out(&start).is_empty() {
        return Everyone::Reached(start);
    }
    // Any cover that is small enough will do.
    let mut inner = search.nested(1.0);
    inner.ceiling = site_bounds.count.unwrap_or(site_bounds.sites()) as f64;
    let any_count = SiteBounds { count: None, ..site_bounds.clone() };
    smallest_cover::solve(reach.clone(), any_count, &start, Method::Exact, &mut inner);
    match inner.best() {
        Some(cover) => Everyone::Reached(cover.open.clone()),
        None if inner.is_proved() => {
            let (mut most, each_alike) = (search.nested(0.0), vec![1.0; reach.sites_of.len()]);
            let options = Options { method: Method::Swap, ..Options::default() };
            vehicles::solve(reach, each_alike, 0.0, site_bounds, &options, &mut most);
            Everyone::TooFewFacilities(left_out(most.best().map_or(&start, |plan| &plan.open)))
        }
        None => Everyone::Unknown,
    }
}

/// The first few of these sites, by name.
pub fn named(problem: &Problem, sites: impl ExactSizeIterator<Item = usize>) -> String {
    let more = sites.len().saturating_sub(MOST_NAMED);
    let names: Vec<&str> = sites.take(MOST_NAMED).map(|site| problem.sites[site].name.as_str()).collect();
    names.join("; ") + &if more > 0 { format!("; and {more} more") } else { String::new() }
}
