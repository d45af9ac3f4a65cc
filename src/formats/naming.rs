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
    let is_on_site = problem.distance_between(problem.point(site), problem.point_at(at)) <= 1e-6;
    (!(is_on_site && (problem.sites[site].may_open() || problem.sites[site].existing))).then_some(at)
}

/// A facility that stands on no site of its own has none.
pub fn known_fixed_cost(problem: &Problem, plan: &Plan, site: usize) -> Option<f64> {
    free_position(problem, plan, site).is_none().then_some(problem.sites[site].fixed_cost)
}

/// The name of the facility that an open site stands for: the site's own, or else by the nearest built-in city. Where
/// none is close, it goes by the nearest site.
pub fn facility_name(problem: &Problem, plan: &Plan, site: usize) -> String {
    /// About sixty miles, as an angle.
    const CLOSE: f64 = 0.015;
    let Some(at) = free_position(problem, plan, site).map(|at| problem.point_at(at)) else {
        return problem.sites[site].name.clone();
    };
    let away = |(name, point)| (name, problem.distance_between(point, at));
    let towns = TOWNS.iter().filter(|_| problem.on_globe()).map(|(name, at)| (name, problem.point_at(at)));
    let town = lowest(towns.map(away));
    let sites = problem.sites.iter().enumerate().filter(|(_, site)| !site.role.is_outsider());
    let sites = sites.map(|(index, site)| (&site.name, problem.point(index))).map(away);
    let nearest =
        town.filter(|town| town.1 <= CLOSE * problem.metric.earth_radius()).or_else(|| lowest(sites.chain(town)));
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
