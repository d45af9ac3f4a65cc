//! What a search shows on its way.

use serde::{Deserialize, Serialize};

use crate::solution::Plan;

/// One iteration of an algorithm.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub action: String,
    /// The facilities in hand, which need not be a feasible plan.
    pub plan: Plan,
    /// Each customer's Lagrange multiplier, as the distance that it would pay for.
    pub reach: Vec<f64>,
    /// Where the multipliers are no distances: one for each site, or for each site with demand.
    pub multipliers: Vec<f64>,
    pub best: Option<f64>,
    pub bound: Option<f64>,
}

impl Step {
    pub(crate) fn new(action: &str, open: &[usize]) -> Self {
        Self { action: action.to_owned(), plan: Plan::opening(open), ..Self::default() }
    }
}
