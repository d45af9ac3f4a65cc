//! What a solve returns.

use serde::{Deserialize, Serialize};

use super::{CostKey, Evaluation, Part, Plan};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Proved to be within the gap of the optimum.
    Optimal,
    /// A plan, unproved.
    Feasible,
    /// Proved to have no plan.
    Infeasible,
    /// Stopped with no plan and no proof.
    #[default]
    Unknown,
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    pub status: Status,
    /// The plan's exact value, from the model's evaluator.
    pub objective: Option<f64>,
    /// No plan is better than this. Never an estimate.
    pub bound: Option<f64>,
    /// Empty where there is no plan.
    #[serde(flatten)]
    pub plan: Plan,
    /// The sites with demand that the plan does not serve, whatever `assignments` says of them.
    #[serde(default)]
    pub unserved: Vec<usize>,
    /// Why the search ended. It means nothing in a report of progress.
    #[serde(default)]
    pub termination: Termination,
    /// From the checked problem to the result.
    pub seconds: f64,
    /// Why there is no plan, or why this one cannot be proved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(default)]
    pub breakdown: Vec<Part>,
    /// From customers to their facilities, weighted by demand.
    pub average_distance: Option<f64>,
    pub largest_distance: Option<f64>,
    /// Where the model measures regret: each scenario solved alone.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scenario_optima: Vec<Outcome>,
}

impl Outcome {
    pub(crate) fn of(plan: Plan, evaluation: Evaluation) -> Self {
        Self {
            status: Status::Feasible,
            objective: Some(evaluation.objective).filter(|objective| objective.is_finite()),
            plan: Plan { assignments: evaluation.assignments, flows: evaluation.flows, ..plan },
            unserved: evaluation.unserved,
            breakdown: evaluation.breakdown,
            average_distance: Some(evaluation.average_distance),
            largest_distance: Some(evaluation.largest_distance),
            ..Self::default()
        }
    }

    /// The part of the breakdown with this key.
    #[doc(hidden)]
    pub fn part(&self, key: CostKey) -> Option<f64> {
        self.breakdown.iter().find(|part| part.key == key.name).map(|part| part.value)
    }

    /// How far the objective may be from the optimum, as a fraction of the objective.
    pub fn gap(&self) -> Option<f64> {
        let (objective, bound) = (self.objective?, self.bound?);
        Some(if objective == bound { 0.0 } else { ((objective - bound) / objective).abs() })
    }
}
