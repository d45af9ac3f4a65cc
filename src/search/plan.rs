//! What a search finds, and what it shows on the way.

use serde::{Deserialize, Serialize};

/// The decisions that a model asks for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// Indices of sites, repeated where one site holds several vehicles.
    pub open: Vec<usize>,
    /// For each scenario, the site that serves each site. Where empty, each uses its nearest.
    pub assignments: Vec<Vec<usize>>,
    /// Where each entry of `open` stands, as `[x, y]`, `[x, y, z]` or `[lon, lat]`. Where empty, on its site.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub positions: Vec<Vec<f64>>,
}

impl Plan {
    pub fn opening(open: &[usize]) -> Self {
        let mut open = open.to_vec();
        open.sort_unstable();
        Self { open, ..Self::default() }
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Termination {
    /// By itself: more time would change nothing.
    #[default]
    Finished,
    /// The time ran out, for the whole search or for a part of it.
    TimeLimit,
    /// The observer asked it to.
    Stopped,
}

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
