//! Raises a relaxation's bound with the search's own ascent, and no branching or fixing.

use std::time::Duration;

use web_time::Instant;

use crate::models::charges;
use crate::problem::Problem;
use crate::search::{LagrangianSubproblem, MultiplierBounds, Search, VolumeAlgorithm};

/// How far each knapsack is searched.
pub const BRANCHES: usize = 4;
const ROUND: usize = 50;
/// The ascent ends after this many rounds that each gain less than this share of the target.
const PATIENCE: (usize, f64) = (4, 1e-5);

pub trait Dual {
    /// Adds an axis for each multiplier, and returns their first values.
    fn start(&self, multiplier_bounds: &mut MultiplierBounds) -> Vec<f64>;
    /// Adds to each site's fixed cost, and returns the cost that no site bears: infinity if there is no plan.
    fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64;
    fn subgradient(&self, multipliers: &[f64], is_open: &[f64], subgradient: &mut [f64]);
    fn hear_bound(&mut self, _bound: f64) {}
}

/// About what a customer with these costs pays in a plan of a usual size.
pub fn typical_cost(problem: &Problem, costs: impl Iterator<Item = f64>) -> f64 {
    let mut costs: Vec<f64> = costs.collect();
    costs.sort_by(f64::total_cmp);
    let nearby = costs.iter().skip(costs.len() / (2 * problem.model.p.unwrap_or(5))).find(|&&cost| cost > 0.0);
    nearby.copied().unwrap_or(0.0)
}

struct Charged<'a> {
    dual: &'a mut dyn Dual,
    fixed: Vec<f64>,
}

impl LagrangianSubproblem for Charged<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.copy_from_slice(&self.fixed);
        self.dual.price(multipliers, prices)
    }

    fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]) {
        let mut is_open = vec![0.0; self.fixed.len()];
        open.iter().for_each(|&site| is_open[site] = 1.0);
        self.dual.subgradient(multipliers, &is_open, subgradient);
    }
}

/// `target` is the most that the optimum can be, if there is one. A bound above it is returned as infinity.
pub fn climb(problem: &Problem, dual: &mut dyn Dual, target: f64, time_limit: Duration) -> f64 {
    let (mut multiplier_bounds, site_bounds) = (MultiplierBounds::default(), crate::models::site_bounds(problem));
    let mut multipliers = dual.start(&mut multiplier_bounds);
    // Where the top is flat a step can be huge, and rounding would then raise the bound falsely.
    let most = 100.0 * target.max(1.0);
    multiplier_bounds.low.iter_mut().chain(&mut multiplier_bounds.high).for_each(|end| *end = end.clamp(-most, most));
    let mut search = Search::new(&(), Instant::now().checked_add(time_limit), 0.0, 0);
    search.ceiling = target * (1.0 + 1e-7) + 1e-7;
    let (mut charged, mut volume) =
        (Charged { dual, fixed: charges(problem) }, VolumeAlgorithm::new(site_bounds.sites(), 1.0));
    let (mut bound, mut idle_rounds) = (f64::NEG_INFINITY, 0);
    while idle_rounds < PATIENCE.0 && bound < target * (1.0 - 1e-6) {
        volume.climb(&mut charged, (&site_bounds, &multiplier_bounds), &multipliers, ROUND, &mut search, |_, _| ());
        idle_rounds = if volume.bound - bound > PATIENCE.1 * target { 0 } else { idle_rounds + 1 };
        bound = bound.max(volume.bound);
        multipliers.clone_from(&volume.multipliers);
        charged.dual.hear_bound(bound);
        if search.must_stop() {
            break;
        }
    }
    if search.can_prune(bound) { f64::INFINITY } else { bound.max(0.0) }
}
