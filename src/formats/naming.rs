//! What to call a facility that need not stand on any site.

use std::sync::LazyLock;

use super::examples::{CITIES, number, rows};
use crate::problem::{Kind, Problem, lowest};
use crate::solution::Plan;

/// Each with its `[lon, lat]`.
static TOWNS: LazyLock<Vec<(String, [f64; 2])>> = LazyLock::new(|| {
    rows(CITIES).map(|row| (format!("{}, {}", row[0], row[1]), [number(row[3]), number(row[2])])).collect()
});

/// Where an open site's facility stands, if the site is no more than a handle for it.
pub fn free_position<'a>(problem: &Problem, plan: &'a Plan, site: usize) -> Option<&'a [f64]> {
    let slot = plan.open.iter().position(|&open| open == site).filter(|_| problem.model.kind.builds_anywhere())?;
    let at = plan.positions.get(slot)?;
    (problem.distance_between(problem.point(site), problem.point_at(at)) > 1e-6).then_some(at)
}

/// The name of the facility that an open site stands for: the site's own, or else by the nearest site or built-in city.
pub fn facility_name(problem: &Problem, plan: &Plan, site: usize) -> String {
    let Some(at) = free_position(problem, plan, site).map(|at| problem.point_at(at)) else {
        return problem.sites[site].name.clone();
    };
    let sites = problem.sites.iter().enumerate().filter(|(_, site)| !site.role.is_outsider());
    let sites = sites.map(|(index, site)| (&site.name, problem.point(index)));
    let towns = TOWNS.iter().filter(|_| problem.on_globe()).map(|(name, at)| (name, problem.point_at(at)));
    let nearest = lowest(sites.chain(towns).map(|(name, point)| (name, problem.distance_between(point, at))));
    format!("Near {}", nearest.map_or(&problem.sites[site].name, |(name, _)| name))
}

/// Every site's name, with each open one called as its facility is.
pub fn facility_names(problem: &Problem, plan: &Plan) -> Vec<String> {
    (0..problem.sites.len()).map(|site| facility_name(problem, plan, site)).collect()
}

/// What to call the demand that none of our facilities gets.
pub fn unserved_name(problem: &Problem) -> &'static str {
    if problem.model.kind == Kind::MarketShare { "Rivals" } else { "Unserved" }
}
