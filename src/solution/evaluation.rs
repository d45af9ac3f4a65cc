//! What a plan costs, part by part.

use serde::{Deserialize, Serialize};

/// Names a part of a cost. Code goes by the key, and people by its label.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CostKey {
    pub name: &'static str,
    label: &'static str,
}

impl CostKey {
    pub const fn new(name: &'static str, label: &'static str) -> Self {
        Self { name, label }
    }
}

pub const FIXED: CostKey = CostKey::new("fixed", "Fixed");
pub const TRANSPORT: CostKey = CostKey::new("transport", "Transport");

/// One line of a cost breakdown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part {
    /// A name for programs, such as `safety-stock`.
    #[serde(default)]
    pub key: String,
    pub label: String,
    pub value: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Infinite where the plan has no value, as when it leaves a customer without a route.
    pub objective: f64,
    pub breakdown: Vec<Part>,
    /// For each scenario, the site that serves each site.
    pub assignments: Vec<Vec<usize>>,
    /// From customers to their facilities, weighted by demand.
    pub average_distance: f64,
    pub largest_distance: f64,
    /// The constraints that the plan breaks, in words.
    pub breach: Option<String>,
    /// The sites with demand that are beyond the radius, have no route, or pay the penalty.
    pub unserved: Vec<usize>,
    /// Why the plan's regret may be larger than this says.
    pub caveat: Option<String>,
    /// What transport costs with any penalties, where that is not demand times distance times the rate.
    pub(crate) transport: Option<f64>,
}

impl Evaluation {
    /// Of a plan that leaves a customer whom it must serve without a route.
    pub(crate) fn stranding(name: &str) -> Self {
        Self { breach: Some(format!("{name} has no route to its facility.")), ..Self::new(f64::INFINITY, &[]) }
    }

    pub(crate) fn new(objective: f64, parts: &[(CostKey, f64)]) -> Self {
        // Adding zero turns the −0 of an empty sum into 0.
        let part = |&(key, value): &(CostKey, f64)| Part {
            key: key.name.to_owned(),
            label: key.label.to_owned(),
            value: value + 0.0,
        };
        Self { objective: objective + 0.0, breakdown: parts.iter().map(part).collect(), ..Self::default() }
    }
}
