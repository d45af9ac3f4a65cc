//! The plans met so far that no other beats on both cost and risk.

use crate::search::improves;

/// Cost, risk and sites, from the cheapest to the safest.
#[derive(Default)]
pub struct Front(pub Vec<(f64, f64, Vec<usize>)>);

impl Front {
    pub fn add(&mut self, cost: f64, risk: f64, open: &[usize]) {
        let matches = |one: [f64; 2], other: [f64; 2]| !improves(other[0], one[0]) && !improves(other[1], one[1]);
        if risk.is_finite() && !self.0.iter().any(|old| matches([old.0, old.1], [cost, risk])) {
            self.0.retain(|old| !matches([cost, risk], [old.0, old.1]));
            self.0.insert(self.0.partition_point(|old| old.0 < cost), (cost, risk, open.to_vec()));
        }
    }
}
