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
    pub emergency_factor: f64,
    /// Each site's own limit (V*_j). Empty where none has one, or where hedge sets fail instead.
    pub own_limits: Vec<Option<f64>>,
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
        let emergency_factor = model.emergency_factor.unwrap_or(1.0);
        Range::Between(1.0, 1000.0).check(emergency_factor, || "model.emergency_factor".to_owned())?;
        let has_own = model.hedge_sets.is_empty()
            && problem.sites.iter().any(|site| site.may_open() && site.failure_limit.is_some());
        let own_limits = problem.sites.iter().filter(|_| has_own).map(|site| site.failure_limit).collect();
        Ok(Self {
            limit,
            measure: model.failure_measure,
            hedge_sets: model.hedge_sets.clone(),
            emergency_factor,
            own_limits,
        })
    }

    /// The own limit of the site that a failure is the loss of, with room for rounding.
    #[inline]
    pub fn own_limit(&self, site: usize) -> Option<f64> {
        Some((*self.own_limits.get(site)?)? * (1.0 + ROUNDING))
    }

    /// Whether it has one limit and one rate, as the thesis's formulations and relaxations do.
    pub fn is_uniform(&self) -> bool {
        self.own_limits.is_empty() && self.emergency_factor == 1.0
    }

    /// The limit, with room for rounding.
    pub fn lenient_limit(&self) -> f64 {
        self.limit * (1.0 + ROUNDING)
    }
}
