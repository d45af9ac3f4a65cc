//! The model's numbers, laid out for the search.

use super::backups::{Risks, penalty};
use crate::models::family::Instance;
use crate::models::median::Median;
use crate::problem::{Distances, lesser};

pub struct Costs<'a> {
    /// Its fixed costs already have their weight.
    pub median: Median<'a>,
    pub demand: Vec<f64>,
    pub risks: Risks,
    pub alpha: f64,
    pub rate: f64,
    pub penalties: Vec<f64>,
}

impl<'a> Costs<'a> {
    pub fn new(instance: &Instance, distances: &'a Distances, alpha: f64) -> Self {
        let problem = instance.problem;
        let mut median = Median::of(instance, distances);
        median.fixed.iter_mut().for_each(|fixed| *fixed *= if problem.model.full_fixed_costs { 1.0 } else { alpha });
        Self {
            median,
            demand: problem.sites.iter().map(|site| site.demand).collect(),
            risks: Risks::of(problem),
            alpha,
            rate: problem.transport_rate,
            penalties: (0..problem.sites.len()).map(|customer| penalty(problem, customer)).collect(),
        }
    }

    /// For one unit of a customer's demand.
    #[inline]
    pub fn unit_cost(&self, customer: usize, distance: f64) -> f64 {
        if distance > self.median.distances.longest_route() {
            self.penalties[customer]
        } else {
            lesser(self.rate * distance, self.penalties[customer])
        }
    }
}
