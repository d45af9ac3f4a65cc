//! The limit, what it applies to, and the sets of sites that fail together.

use super::failures::single_failures;
use crate::problem::settings::{Range, required};
use crate::problem::{FailureMeasure, Invalid, Problem, span};
use crate::search::{SiteBounds, lowest};
use crate::solution::{Plan, Service};

const MOST_HEDGE_SETS: usize = 100;
/// The evaluator and the search add the same costs in different orders.
pub const ROUNDING: f64 = 1e-11;

pub struct WorstFailure {
    /// The most that a failure may cost (V*).
    pub limit: f64,
    pub measure: FailureMeasure,
    pub hedge_sets: Vec<Vec<usize>>,
}

impl WorstFailure {
    pub fn checked(problem: &Problem) -> Result<Self, Invalid> {
        let (model, last) = (&problem.model, problem.sites.len() - 1);
        let limit = required(problem, "limit", model.limit, Range::NotNegative)?;
        if model.hedge_sets.len() > MOST_HEDGE_SETS {
            let complaint = format!("has {} sets, but the limit is {MOST_HEDGE_SETS}", model.hedge_sets.len());
            return Err(Invalid::new("model.hedge_sets", complaint));
        }
        for (index, set) in model.hedge_sets.iter().enumerate() {
            if let Some(site) = set.iter().find(|&&site| site > last) {
                let complaint = format!("holds {site}, but a site's index must be from 0 to {last}");
                return Err(Invalid::new(format!("model.hedge_sets[{index}]"), complaint));
            }
        }
        Ok(Self { limit, measure: model.failure_measure, hedge_sets: model.hedge_sets.clone() })
    }

    /// The limit, with room for rounding.
    pub fn lenient_limit(&self) -> f64 {
        self.limit * (1.0 + ROUNDING)
    }
}

/// A little over the worst failure of a plan that spreads its facilities by demand, so that some plan meets it.
pub fn reachable_limit(problem: &Problem, p: Option<usize>) -> f64 {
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
    let plan = Plan::opening(&open);
    let worst = |service: Service| {
        let increases = single_failures(problem, &plan, &service).into_iter().map(|failure| failure.increase);
        service.transport_cost(problem) + increases.filter(|increase| increase.is_finite()).fold(0.0, f64::max)
    };
    // Where that plan lacks a route, no plan's transport costs more than this.
    let ceiling = problem.transport_rate * span(problem) * problem.sites.iter().map(|site| site.demand).sum::<f64>();
    1.05 * Service::among(problem, &plan, |_| true).map(worst).filter(|worst| worst.is_finite()).unwrap_or(ceiling)
}
