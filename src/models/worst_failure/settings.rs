//! The limit, what it applies to, and the sets of sites that fail together.

use crate::problem::settings::{Range, required};
use crate::problem::{FailureMeasure, Invalid, Problem};

const MOST_HEDGE_SETS: usize = 100;
/// The evaluator and the search add the same costs in different orders.
pub const ROUNDING: f64 = 1e-11;

pub struct WorstFailure {
    /// The most that a failure may cost (V*).
    pub limit: f64,
    pub measure: FailureMeasure,
    pub hedge_sets: Vec<Vec<usize>>,
}

impl WorstFailure {
    pub fn checked(problem: &Problem) -> Result<Self, Invalid> {
        let (model, last) = (&problem.model, problem.sites.len() - 1);
        let limit = required(problem, "limit", model.limit, Range::NotNegative)?;
        if model.hedge_sets.len() > MOST_HEDGE_SETS {
            let complaint = format!("has {} sets, but the limit is {MOST_HEDGE_SETS}", model.hedge_sets.len());
            return Err(Invalid::new("model.hedge_sets", complaint));
        }
        for (index, set) in model.hedge_sets.iter().enumerate() {
            if let Some(site) = set.iter().find(|&&site| site > last) {
                let complaint = format!("holds {site}, but a site's index must be from 0 to {last}");
                return Err(Invalid::new(format!("model.hedge_sets[{index}]"), complaint));
            }
        }
        Ok(Self { limit, measure: model.failure_measure, hedge_sets: model.hedge_sets.clone() })
    }

    /// The limit, with room for rounding.
    pub fn lenient_limit(&self) -> f64 {
        self.limit * (1.0 + ROUNDING)
    }
}
