//! Bounds for objectives that depend on the *profile* of a plan: the weight W(t) of customers whose cost exceeds t.
//!
//! The discrete ordered median is ∫ Λ(W(t)) dt, where each customer weighs 1 and Λ(k) sums the first k rank weights.
//! The probabilistic center is ∫ 1 − exp(−W(t)) dt, where a customer weighs −ln(1 − q).
//!
//! Where W(t) is known to lie in a range, a line under the curve on that range makes the integral a sum over
//! customers: a p-median problem with linearised distances, which has a tight Lagrangian bound. The search branches on
//! the value of W at some t where the line is what holds the bound back, and on sites otherwise.

mod bands;
mod curve;
mod relaxation;
mod shortfall;

pub use curve::Curve;

use crate::problem::Distances;
use crate::search::local::{self, Scorer};
use crate::search::tree::{self, Depth};
use crate::search::{Node, Search, SiteBounds};

pub struct Profile<'a> {
    pub distances: &'a Distances,
    /// Each customer's cost is this times its distance.
    pub factors: &'a [f64],
    pub weights: Vec<f64>,
    pub fixed: &'a [f64],
    pub curve: Curve,
}

impl Profile<'_> {
    /// Improves on `open` and proves the result. The scorer gives the exact objective.
    pub fn solve(
        &self,
        scorer: &mut dyn Scorer,
        site_bounds: &SiteBounds,
        mut open: Vec<usize>,
        depth: Depth,
        search: &mut Search,
    ) {
        search.raise_bound(0.0);
        local::descend(scorer, site_bounds, &mut open, search);
        let root = Node::root(site_bounds.clone(), Default::default(), vec![0.0; site_bounds.sites()]);
        tree::search(&mut relaxation::LinearisedProfile::new(self, scorer, site_bounds), root, depth, search);
    }

    /// The customers that can affect the objective.
    fn customers(&self) -> impl Iterator<Item = usize> {
        (0..self.weights.len()).filter(|&customer| self.weights[customer] > 0.0 && self.factors[customer] > 0.0)
    }

    /// A customer's allowed sites with their costs, cheapest first.
    fn options(&self, customer: usize, site_bounds: &SiteBounds) -> impl Iterator<Item = (usize, f64)> {
        let allowed = self.distances.ranked(customer).filter(|&(site, _)| site_bounds.may_open(site));
        allowed.map(move |(site, distance)| (site, self.factors[customer] * distance))
    }
}
