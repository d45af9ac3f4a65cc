//! The models that ask who is within a radius: set, maximal and expected covering, and the p-center.

mod center;
mod max_cover;
mod reach;
mod set_cover;
mod weighting;

use super::{Evaluation, Options, Service};
use crate::problem::{Kind, Problem, sort_by_score};
use crate::search::{Plan, Search, SiteBounds};
use reach::Reach;

/// How many customers an impossible cover names.
const MOST_NAMED: usize = 12;

fn radius(problem: &Problem) -> f64 {
    problem.model.radius.unwrap_or_default()
}

/// The chance that a vehicle is busy (q). Maximal covering is expected covering with none busy.
fn busy_probability(problem: &Problem) -> f64 {
    problem.model.busy_probability.filter(|_| problem.model.kind == Kind::ExpectedCover).unwrap_or(0.0)
}

fn customers(problem: &Problem) -> Vec<usize> {
    (0..problem.sites.len()).filter(|&site| problem.sites[site].demand > 0.0).collect()
}

/// How many of these facilities cover each site.
pub fn cover_counts(problem: &Problem, open: &[usize]) -> Vec<usize> {
    let count = |customer| open.iter().filter(|&&site| problem.distance(customer, site) <= radius(problem)).count();
    (0..problem.sites.len()).map(count).collect()
}

pub(super) fn evaluate(problem: &Problem, plan: &Plan, service: &Service) -> Evaluation {
    let customers = customers(problem);
    if problem.model.kind == Kind::PCenter {
        let largest = customers.iter().map(|&customer| service.distance[customer]).fold(0.0, f64::max);
        return Evaluation::new(largest, &[("Largest distance", largest)]);
    }
    let mut counts = cover_counts(problem, &plan.open);
    // A customer who is sent beyond the radius is not covered, whatever else is near.
    for (count, &distance) in counts.iter_mut().zip(&service.distance) {
        *count *= usize::from(distance <= radius(problem));
    }
    if problem.model.kind == Kind::SetCover {
        let missed = customers.iter().find(|&&customer| counts[customer] == 0);
        let breach = missed.map(|&customer| format!("{} is not covered.", problem.sites[customer].name));
        return Evaluation {
            breach,
            ..Evaluation::new(plan.open.len() as f64, &[("Facilities", plan.open.len() as f64)])
        };
    }
    let (mut covered, mut missed) = (0.0, 0.0);
    for (site, &count) in problem.sites.iter().zip(&counts) {
        let all_busy = busy_probability(problem).powi(count as i32);
        (covered, missed) = (covered + site.demand * (1.0 - all_busy), missed + site.demand * all_busy);
    }
    Evaluation::new(covered, &[("Demand covered", covered), ("Demand not covered", missed)])
}

/// The customers that no allowed site reaches, each with its distance from the nearest, farthest first.
pub fn out_of_reach(problem: &Problem) -> Vec<(usize, f64)> {
    let nearest_allowed = |customer: usize| {
        let own_first =
            [customer].into_iter().chain(0..problem.sites.len()).filter(|&site| problem.sites[site].may_open());
        let mut distances = own_first.map(|site| problem.distance(customer, site));
        let nearest = distances
            .try_fold(f64::INFINITY, |nearest, distance| (distance > radius(problem)).then_some(nearest.min(distance)));
        Some((customer, nearest?))
    };
    let mut stranded: Vec<(usize, f64)> = customers(problem).into_iter().filter_map(nearest_allowed).collect();
    sort_by_score(&mut stranded, |&(_, distance)| -distance);
    stranded
}

fn explain(problem: &Problem, stranded: &[(usize, f64)]) -> String {
    let names: Vec<&str> =
        stranded.iter().take(MOST_NAMED).map(|&(customer, _)| problem.sites[customer].name.as_str()).collect();
    let more =
        if stranded.len() > MOST_NAMED { format!("; and {} more", stranded.len() - MOST_NAMED) } else { String::new() };
    let (unit, smallest) = (problem.metric.unit(), super::defaults::rounded_up(stranded[0].1));
    format!(
        "No allowed site is within {} {unit} of: {}{more}. The smallest radius that works is {smallest} {unit}.",
        radius(problem),
        names.join("; ")
    )
}

pub(super) fn solve(problem: &Problem, options: &Options, search: &mut Search) -> Option<String> {
    let site_bounds = SiteBounds::of(problem);
    if problem.model.kind == Kind::PCenter {
        center::solve(problem, &site_bounds, options, search)?;
        return None;
    }
    let customers = customers(problem);
    let reach = Reach::new(
        &customers,
        &site_bounds,
        |customer, site| problem.distance(customer, site) <= radius(problem),
        search,
    )?;
    if problem.model.kind != Kind::SetCover {
        let demand = customers.iter().map(|&customer| problem.sites[customer].demand).collect();
        max_cover::solve(&reach, demand, busy_probability(problem), &site_bounds, options, search);
    } else if reach.sites_of.iter().any(Vec::is_empty) {
        search.raise_bound(f64::INFINITY);
        return Some(explain(problem, &out_of_reach(problem)));
    } else {
        set_cover::solve(reach, site_bounds, options.start_sites(), options.method, search);
    }
    None
}
