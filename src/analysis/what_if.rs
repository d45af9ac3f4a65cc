//! What a plan costs with some of its facilities down, by the model's own evaluator.

use super::Operation;
use crate::models::expected_failure::EVERYDAY_COST;
use crate::models::{Outcome, Service, charged, evaluate_paying, switch_model};
use crate::problem::{Goal, Kind, Problem};

/// The problem whose objective shows what a failure does, where that is not the problem itself: a failure would
/// lower set covering's count of facilities, and what it harms is the demand covered.
pub fn failure_measure(problem: &Problem) -> Option<Problem> {
    Problem::new((problem.model.kind == Kind::SetCover).then(|| switch_model(problem, Kind::MaxCover))?).ok()
}

/// The working facilities' figures, with no bound. Fixed costs are still paid for the failed ones. It has no
/// objective if none is left.
pub fn what_if(problem: &Problem, operation: &Operation, scenario_optima: &[Outcome]) -> Outcome {
    evaluate_paying(problem, &operation.working, charged(problem, &operation.plan), scenario_optima)
        .map_or_else(|_| Outcome::default(), |evaluation| Outcome::of(operation.working.clone(), evaluation))
}

/// What transport costs as things stand, with any penalties, on the model's own scale.
pub fn transport_cost(problem: &Problem, operation: &Operation) -> Option<f64> {
    match problem.model.kind {
        Kind::RiskPooling => {
            // Transport does not depend on regret, which would need the scenarios solved.
            let plain =
                problem.edited(|draft| (draft.model.max_regret, draft.model.objective) = (None, Goal::default()));
            what_if(&plain.ok()?, operation, &[]).part("Transport")
        }
        Kind::ExpectedFailure => {
            Some(what_if(problem, operation, &[]).part(EVERYDAY_COST)? - charged(problem, &operation.plan))
        }
        _ => Some(Service::of(problem, &operation.working)?.transport_cost(problem)),
    }
}
