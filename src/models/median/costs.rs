//! Fixed costs, and transport costs that add up over customers.

use crate::models::family::Instance;
use crate::problem::Distances;

/// Serving customer i from site j costs `weight[i]` times their distance.
pub struct Median<'a> {
    pub distances: &'a Distances,
    pub weight: Vec<f64>,
    pub fixed: Vec<f64>,
}

impl<'a> Median<'a> {
    pub fn of(Instance { problem, fixed, .. }: &Instance, distances: &'a Distances) -> Self {
        let weight = problem.sites.iter().map(|site| site.demand * problem.transport_rate).collect();
        Self { distances, weight, fixed: fixed.clone() }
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
}
