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
mod excess;
mod relaxation;
mod shortfall;
mod sweep;

pub use curve::Curve;
pub use excess::Places;
pub use sweep::{MANY_CUSTOMERS, Sweep};

use crate::problem::Distances;
use crate::search::local::{self, Scorer};
use crate::search::tree::{self, Depth};
use crate::search::{Node, Search, SiteBounds};

/// A plan from the sweep is mended with so many of the sites nearest to each facility.
const NEARBY: usize = 8;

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
        if depth != Depth::PlainRoot && self.customers().count() >= MANY_CUSTOMERS {
            scorer.offer(&open, search);
            self.sweep(scorer, site_bounds, &open, search);
            open = search.best().map_or(open, |best| best.open.clone());
        }
        local::descend(scorer, site_bounds, &mut open, search);
        let root = Node::root(site_bounds.clone(), Default::default(), vec![0.0; site_bounds.sites()]);
        tree::search(&mut relaxation::LinearisedProfile::new(self, scorer, site_bounds), root, depth, search);
    }

    fn sweep(&self, scorer: &mut dyn Scorer, site_bounds: &SiteBounds, open: &[usize], search: &mut Search) {
        let (customers, nearest) = (self.customers().collect::<Vec<_>>(), self.distances.nearest(open));
        let largest = customers.iter().map(|&customer| self.factors[customer] * nearest[customer]).fold(0.0, f64::max);
        let weights = customers.iter().map(|&customer| self.weights[customer]).collect();
        let Some(mut sweep) = Sweep::new(&self.curve, weights, largest) else { return };
        let cost =
            |index: usize, site: usize| self.factors[customers[index]] * self.distances.between(customers[index], site);
        sweep.run(&Places { cost: &cost, fixed: self.fixed, bounds: site_bounds }, search, &mut |open, search| {
            if scorer.cost_of(open) < 1.03 * search.value() {
                let mut nearby = SiteBounds { upper: site_bounds.tally(open), ..site_bounds.clone() };
                let sites = open.iter().flat_map(|&site| self.options(site, site_bounds).take(NEARBY));
                sites.for_each(|(site, _)| nearby.upper[site] = 1);
                local::descend(scorer, &nearby, &mut open.to_vec(), search);
            }
        });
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
