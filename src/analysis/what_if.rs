//! What a plan costs with some of its facilities down, by the model's own evaluator.

use super::Operation;
use crate::models::{charged, evaluate_paying, failure_measure_of, switch_model};
use crate::problem::Problem;
use crate::solution::Outcome;

/// The problem whose objective shows what a failure does, where that is not the problem itself.
pub fn failure_measure(problem: &Problem) -> Option<Problem> {
    Problem::new(switch_model(problem, failure_measure_of(problem.model.kind)?)).ok()
}

/// The working facilities' figures, with no bound. Fixed costs are still paid for the failed ones. It has no
/// objective if none is left.
pub fn what_if(problem: &Problem, operation: &Operation, scenario_optima: &[Outcome]) -> Outcome {
    evaluate_paying(problem, &operation.working, charged(problem, &operation.plan), scenario_optima)
        .map_or_else(|_| Outcome::default(), |evaluation| Outcome::of(operation.working.clone(), evaluation))
}

/// What transport costs as things stand, with any penalties, on the model's own scale.
pub fn transport_cost(problem: &Problem, operation: &Operation, scenario_optima: &[Outcome]) -> Option<f64> {
    evaluate_paying(problem, &operation.working, 0.0, scenario_optima).ok()?.transport
}
