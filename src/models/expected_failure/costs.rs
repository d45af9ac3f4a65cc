//! The model's numbers, laid out for the search.

use super::backups::failure_probability;
use crate::models::family::Instance;
use crate::models::median::Median;
use crate::problem::{Distances, lesser};

pub struct Costs<'a> {
    /// Its fixed costs are already weighted by α.
    pub median: Median<'a>,
    pub demand: Vec<f64>,
    pub fails: Vec<f64>,
    pub alpha: f64,
    pub rate: f64,
    pub penalty: f64,
}

impl<'a> Costs<'a> {
    pub fn new(instance: &Instance, distances: &'a Distances, alpha: f64, penalty: f64) -> Self {
        let problem = instance.problem;
        let mut median = Median::of(instance, distances);
        median.fixed.iter_mut().for_each(|fixed| *fixed *= alpha);
        Self {
            median,
            demand: problem.sites.iter().map(|site| site.demand).collect(),
            fails: (0..problem.sites.len()).map(|site| failure_probability(problem, site)).collect(),
            alpha,
            rate: problem.transport_rate,
            penalty,
        }
    }

    /// For one unit of demand.
    pub fn unit_cost(&self, distance: f64) -> f64 {
        if distance > self.median.distances.longest_route() {
            self.penalty
        } else {
            lesser(self.rate * distance, self.penalty)
        }
    }
}
