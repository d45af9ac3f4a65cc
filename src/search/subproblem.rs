//! The Lagrangian subproblem, and the multipliers that it takes.

use super::SiteBounds;

/// Each multiplier's range, and how far it moves for a unit of subgradient.
#[derive(Default)]
pub struct MultiplierBounds {
    pub low: Vec<f64>,
    pub high: Vec<f64>,
    pub scale: Vec<f64>,
}

impl MultiplierBounds {
    pub fn push(&mut self, low: f64, high: f64, scale: f64) {
        self.low.push(low);
        self.high.push(high);
        self.scale.push(scale);
    }
}

/// What the volume algorithm needs of a relaxation.
pub trait LagrangianSubproblem {
    /// Writes the cost of one facility on each site, and returns the cost that no site bears.
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64;

    /// Writes the subgradient at the multipliers last priced, given the sites that open.
    fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]);

    /// Enforces what the multipliers' bounds cannot express.
    fn project(&mut self, _multipliers: &mut [f64]) {}

    /// Removes from a direction what [`Self::project`] would undo.
    fn confine(&self, _multipliers: &[f64], _direction: &mut [f64]) {}

    /// Moves the model's own running averages toward the last [`Self::subgradient`] by this share.
    fn blend(&mut self, _share: f64) {}

    /// Each customer's multiplier as a distance, for the page to draw.
    fn reach(&self, _multipliers: &[f64]) -> Vec<f64> {
        Vec::new()
    }

    /// Where "each customer is served once" is relaxed: each customer with each open site that serves it, at the
    /// multipliers last priced.
    fn links(&self, _multipliers: &[f64], _open: &[usize], _site_bounds: &SiteBounds) -> Option<Vec<[usize; 2]>> {
        None
    }
}
