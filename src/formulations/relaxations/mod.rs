//! The other Lagrangian relaxations of Snyder (2003), for their bounds alone.

mod backups;
mod dual;
pub mod knapsack;
mod splitting;

use std::time::Duration;

use super::{Entry, check_known, pick};
use crate::models::charges;
use crate::models::family::Family;
use crate::models::must_reach;
use crate::models::pooling::{RiskPooling, ScenarioTerms};
use crate::models::worst_failure::WorstFailure;
use crate::problem::{FailureMeasure, Invalid, Problem};
use crate::program::{NEEDS_ROUTES, roughly, trip_cost};
use crate::solution::Outcome;
use backups::{Backups, Variant};
use splitting::Splitting;

const MOST_MULTIPLIERS: f64 = 2e6;

/// Each with its name, its title and its section of the thesis.
const OF_FAILURES: [[&str; 3]; 4] = [
    ["llr", "LLR", "5.3.1"],
    ["alr", "ALR", "5.3.2"],
    ["hybrid", "Hybrid", "5.3.3"],
    ["splitting", "Variable splitting", "5.3.4"],
];
const OF_SCENARIOS: [[&str; 3]; 1] = [["splitting", "Variable splitting", "4.4"]];

/// Those of the problem's model.
pub fn list(problem: &Problem) -> Vec<Entry> {
    let sites = problem.candidates().len() as f64;
    let is_linear = |_: &RiskPooling| ScenarioTerms::all(problem).iter().all(ScenarioTerms::is_linear);
    let (names, blocks, unsuited): (&[[&str; 3]], _, _) = if let Some(settings) = WorstFailure::of(problem) {
        let is_plain =
            settings.hedge_sets.is_empty() && settings.measure == FailureMeasure::Total && settings.is_uniform();
        (
            &OF_FAILURES,
            sites,
            (!is_plain)
                .then_some("needs single failures, and one limit on the transport cost after any, at the usual rate"),
        )
    } else if let Some(settings) = RiskPooling::of(problem).filter(is_linear) {
        let is_capped = settings.max_regret.is_some() && !settings.is_minimax;
        let unsuited = (!is_capped).then_some("needs a cap on regret, and the expected cost as its aim");
        (&OF_SCENARIOS, problem.scenarios.len() as f64, unsuited)
    } else {
        return Vec::new();
    };
    let unsuited = unsuited.or((!problem.has_every_route(must_reach(problem))).then_some(NEEDS_ROUTES));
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
    let mut dual: Box<dyn dual::Dual> = match name {
        _ if problem.model.kind.has_scenarios() => Box::new(Splitting::of_scenarios(problem, known)),
        "llr" => Box::new(Backups::new(problem, Variant::Llr)),
        "alr" => Box::new(Backups::new(problem, Variant::Alr)),
        "hybrid" => Box::new(Backups::new(problem, Variant::Hybrid)),
        _ => Box::new(Splitting::of_failures(problem)),
    };
    let target = known.objective.unwrap_or_else(|| ceiling(problem, known));
    Ok(dual::climb(problem, &mut *dual, target, time_limit))
}

/// What a feasible plan would cost at most.
fn ceiling(problem: &Problem, known: &Outcome) -> f64 {
    if let Some(cap) = RiskPooling::of(problem).and_then(|settings| settings.max_regret) {
        let optima = known.scenario_optima.iter().filter_map(|best| best.objective);
        return ScenarioTerms::all(problem)
            .iter()
            .zip(optima)
            .map(|(terms, optimum)| terms.weight * optimum * (1.0 + cap))
            .sum();
    }
    let dearest =
        |customer| problem.candidates().into_iter().map(|site| trip_cost(problem, customer, site)).fold(0.0, f64::max);
    let transport: f64 = problem.customers().into_iter().map(dearest).sum();
    transport.min(problem.model.limit.unwrap_or_default()) + charges(problem).iter().sum::<f64>()
}
