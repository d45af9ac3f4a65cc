//! The p-median and fixed-charge problems: the least fixed and transport cost.
//!
//! Other models start from its plans, and bound themselves with its relaxation.

mod relaxation;
mod swap;

pub use relaxation::Assignment;

use super::evaluation::charges;
use super::{Evaluation, Options, Service};
use crate::problem::{Distances, Problem};
use crate::search::local::ByNearest;
use crate::search::{Search, SiteBounds};

pub fn evaluate(problem: &Problem, fixed: f64, service: &Service) -> Evaluation {
    let transport = service.transport_cost(problem);
    let parts = [("Fixed", fixed), ("Transport", transport)];
    Evaluation::new(fixed + transport, &parts[usize::from(!problem.model.charges_fixed_costs())..])
}

/// Serving customer i from site j costs `weight[i]` times their distance.
pub struct Median<'a> {
    pub distances: &'a Distances,
    pub weight: Vec<f64>,
    pub fixed: Vec<f64>,
}

impl<'a> Median<'a> {
    pub fn of(problem: &Problem, distances: &'a Distances) -> Self {
        let weight = problem.sites.iter().map(|site| site.demand * problem.transport_rate).collect();
        Self { distances, weight, fixed: charges(problem) }
    }

    /// The transport cost of these distances.
    pub fn transport(&self, nearest: &[f64]) -> f64 {
        self.weight.iter().zip(nearest).map(|(weight, distance)| weight * distance).sum()
    }

    pub fn fixed_cost(&self, open: &[usize]) -> f64 {
        open.iter().map(|&site| self.fixed[site]).sum()
    }

    pub fn cost(&self, open: &[usize]) -> f64 {
        self.fixed_cost(open) + self.transport(&self.distances.nearest(open))
    }

    /// Where another model's search can begin: the plan that it was given, mended, or else a local optimum here.
    pub fn starting_plan(&self, site_bounds: &SiteBounds, options: &Options, search: &mut Search) -> Vec<usize> {
        let mut open = swap::complete(self, site_bounds, site_bounds.salvage(options.start_sites()), search);
        if options.start_sites().is_empty() {
            swap::descend(self, site_bounds, &mut open, search, |_, _| ());
        }
        open
    }
}

pub fn solve(problem: &Problem, options: &Options, search: &mut Search) -> Option<String> {
    let distances = Distances::of(problem, || search.must_stop())?;
    let (median, site_bounds) = (Median::of(problem, &distances), SiteBounds::of(problem));
    let mut scorer = ByNearest::new(&distances, &median.fixed, |nearest: &mut [f64]| median.transport(nearest));
    if !options.method.run_if_local(&mut scorer, &site_bounds, search) {
        relaxation::prove(&median, &site_bounds, options, search);
    }
    None
}
