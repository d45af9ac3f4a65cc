//! The other Lagrangian relaxations of Snyder (2003), for their bounds alone.

mod backups;
mod dual;
pub mod knapsack;
mod splitting;

use std::time::Duration;

use super::frame::{candidates, customers, trip_cost};
use super::{Entry, check_known, pick, roughly};
use crate::models::pooling::ScenarioTerms;
use crate::models::{Outcome, charges};
use crate::problem::{FailureMeasure, Goal, Invalid, Kind, Problem};
use backups::{Backups, Variant};
use splitting::Splitting;

const MOST_MULTIPLIERS: f64 = 2e6;

/// Those of the problem's model.
pub fn list(problem: &Problem) -> Vec<Entry> {
    let (model, sites) = (&problem.model, candidates(problem).len() as f64);
    let (names, blocks, unsuited): (&[[&str; 3]], _, _) = match model.kind {
        Kind::WorstFailure => (
            &[
                ["llr", "LLR", "5.3.1"],
                ["alr", "ALR", "5.3.2"],
                ["hybrid", "Hybrid", "5.3.3"],
                ["splitting", "Variable splitting", "5.3.4"],
            ],
            sites,
            (!model.hedge_sets.is_empty() || model.failure_measure != FailureMeasure::Total)
                .then_some("needs single failures, and a limit on the transport cost after one"),
        ),
        Kind::RiskPooling if ScenarioTerms::all(problem).iter().all(ScenarioTerms::is_linear) => (
            &[["splitting", "Variable splitting", "4.4"]],
            problem.scenarios.len() as f64,
            (model.max_regret.is_none() || model.objective != Goal::ExpectedCost)
                .then_some("needs a cap on regret, and the expected cost as its aim"),
        ),
        _ => return Vec::new(),
    };
    let multipliers = problem.sites.len() as f64 * sites * blocks;
    let too_large = || {
        format!(
            "is too large: about {} multipliers, where the limit is {}",
            roughly(multipliers),
            roughly(MOST_MULTIPLIERS)
        )
    };
    let obstacle = unsuited.map(str::to_owned).or_else(|| (multipliers > MOST_MULTIPLIERS).then(too_large));
    let entry = |[name, title, section]: &[&str; 3]| Entry {
        name: (*name).to_owned(),
        title: (*title).to_owned(),
        source: format!("Snyder §{section}"),
        obstacle: obstacle.clone(),
    };
    names.iter().map(entry).collect()
}

/// No plan costs less than this. It is infinite if the relaxation proves that there is no plan.
pub fn bound(problem: &Problem, name: &str, known: &Outcome, time_limit: Duration) -> Result<f64, Invalid> {
    pick(list(problem), Some(name), "relaxation")?;
    check_known(problem, known)?;
    let mut dual: Box<dyn dual::Dual> = match (problem.model.kind, name) {
        (Kind::RiskPooling, _) => Box::new(Splitting::of_scenarios(problem, known)),
        (_, "llr") => Box::new(Backups::new(problem, Variant::Llr)),
        (_, "alr") => Box::new(Backups::new(problem, Variant::Alr)),
        (_, "hybrid") => Box::new(Backups::new(problem, Variant::Hybrid)),
        _ => Box::new(Splitting::of_failures(problem)),
    };
    let target = known.objective.unwrap_or_else(|| ceiling(problem, known));
    Ok(dual::climb(problem, &mut *dual, target, time_limit))
}

/// What a feasible plan would cost at most.
fn ceiling(problem: &Problem, known: &Outcome) -> f64 {
    if let (Kind::RiskPooling, Some(cap)) = (problem.model.kind, problem.model.max_regret) {
        let optima = known.scenario_optima.iter().filter_map(|best| best.objective);
        return ScenarioTerms::all(problem)
            .iter()
            .zip(optima)
            .map(|(terms, optimum)| terms.weight * optimum * (1.0 + cap))
            .sum();
    }
    let dearest =
        |customer| candidates(problem).into_iter().map(|site| trip_cost(problem, customer, site)).fold(0.0, f64::max);
    let transport: f64 = customers(problem).into_iter().map(dearest).sum();
    transport.min(problem.model.limit.unwrap_or_default()) + charges(problem).iter().sum::<f64>()
}
