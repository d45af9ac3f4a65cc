//! Limits to start from, found without a search.

use super::failures::single_failures;
use crate::problem::{FailureMeasure, Problem, sort_by_score, span};
use crate::search::{SiteBounds, improves, lowest};
use crate::solution::{Plan, Service};

/// The page waits for [`binding_limit`], so its swaps try only the largest sites, and only small plans.
const MOST_TRIED: usize = 60;
const MOST_FACILITIES: usize = 12;

/// Opens the site with the most demand-distance left, again and again.
fn spread_by_demand(problem: &Problem, p: Option<usize>) -> Vec<usize> {
    let site_bounds = SiteBounds::new(problem, p, 1);
    let (mut open, mut nearest) = (Vec::new(), vec![span(problem); problem.sites.len()]);
    while open.len() < p.unwrap_or(8) {
        let need = |site: usize| {
            if site_bounds.must_open(site) { f64::INFINITY } else { problem.sites[site].demand * nearest[site] }
        };
        let Some((site, _)) =
            lowest(site_bounds.allowed().filter(|site| !open.contains(site)).map(|site| (site, -need(site))))
        else {
            break;
        };
        nearest
            .iter_mut()
            .enumerate()
            .for_each(|(customer, nearest)| *nearest = problem.distance(customer, site).min(*nearest));
        open.push(site);
    }
    open
}

/// A little over the worst failure of a plan that spreads its facilities by demand, so that some plan meets it.
pub fn reachable_limit(problem: &Problem, p: Option<usize>) -> f64 {
    let plan = Plan::opening(&spread_by_demand(problem, p));
    let worst = |service: Service| {
        let increases = single_failures(problem, &plan, &service).into_iter().map(|failure| failure.increase);
        service.transport_cost(problem) + increases.filter(|increase| increase.is_finite()).fold(0.0, f64::max)
    };
    // Where that plan lacks a route, no plan's transport costs more than this.
    let ceiling = problem.transport_rate * span(problem) * problem.sites.iter().map(|site| site.demand).sum::<f64>();
    1.05 * Service::among(problem, &plan, |_| true).map(worst).filter(|worst| worst.is_finite()).unwrap_or(ceiling)
}

/// A little over the mildest worst failure that swaps can find: some plan meets it, and the cheapest seldom does.
pub fn binding_limit(problem: &Problem) -> Option<f64> {
    let model = &problem.model;
    let is_plain = model.hedge_sets.is_empty()
        && model.failure_measure == FailureMeasure::Total
        && model.emergency_factor.is_none();
    let p = model.p.filter(|p| is_plain && (2..=MOST_FACILITIES).contains(p))?;
    let (site_bounds, customers) = (SiteBounds::new(problem, Some(p), 1), problem.customers());
    let mut sites = spread_by_demand(problem, Some(p));
    let mut others: Vec<usize> = site_bounds.allowed().filter(|site| !sites.contains(site)).collect();
    sort_by_score(&mut others, |&site| -problem.sites[site].demand);
    let count = sites.len();
    sites.extend(others.into_iter().take(MOST_TRIED));
    let cost = |customer: usize, site| problem.sites[customer].demand * problem.distance(customer, site);
    let column = |&site: &usize| customers.iter().map(|&customer| cost(customer, site)).collect::<Vec<f64>>();
    // The first `count` columns are the open ones.
    let mut columns: Vec<Vec<f64>> = sites.iter().map(column).collect();
    let (mut best, mut before) = (worst_loss(&columns[..count]), f64::INFINITY);
    while improves(best, before) {
        before = best;
        for slot in (0..count).filter(|&slot| !site_bounds.must_open(sites[slot])) {
            for other in count..columns.len() {
                columns.swap(slot, other);
                match worst_loss(&columns[..count]) {
                    worst if worst < best => best = worst,
                    _ => columns.swap(slot, other),
                }
            }
        }
    }
    let limit: f64 = format!("{:.2e}", 1.02 * problem.transport_rate * best).parse().ok()?;
    limit.is_finite().then_some(limit)
}

/// From each open facility's costs of serving each customer.
fn worst_loss(columns: &[Vec<f64>]) -> f64 {
    let (mut everyday, mut increases) = (0.0, vec![0.0; columns.len()]);
    for customer in 0..columns[0].len() {
        let (mut server, mut nearest, mut second) = (0, f64::INFINITY, f64::INFINITY);
        for (slot, cost) in columns.iter().map(|column| column[customer]).enumerate() {
            second = second.min(cost.max(nearest));
            if cost < nearest {
                (server, nearest) = (slot, cost);
            }
        }
        everyday += nearest;
        increases[server] += second - nearest;
    }
    everyday + increases.into_iter().fold(0.0, f64::max)
}
