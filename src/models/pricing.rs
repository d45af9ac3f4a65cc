//! Prices a plan that did not come from a solver: a student's, one kept from before, or an algorithm's step.

use super::evaluation::evaluate_against;
use super::facts::places_facilities;
use super::registry::with_settings;
use crate::models::family::Family;
use crate::problem::{Problem, Role, sort_by_score};
use crate::solution::{Evaluation, Outcome, Plan, Status};

/// The plan as an outcome with no bound. Its `reason` names the constraints that it breaks, if any.
///
/// Facilities are moved into their neighbourhoods, and with risk pooling customers are assigned by local search.
pub fn price(problem: &Problem, plan: &Plan, scenario_optima: &[Outcome]) -> Outcome {
    let mut facilities: Vec<(usize, Option<&Vec<f64>>)> = plan
        .open
        .iter()
        .enumerate()
        .map(|(slot, &site)| (site, plan.positions.get(slot)))
        .filter(|&(site, _)| site < problem.sites.len())
        .collect();
    sort_by_score(&mut facilities, |&(site, _)| site as f64);
    if problem.model.facilities_per_site() == 1 {
        facilities.dedup_by_key(|&mut (site, _)| site);
    }
    let mut plan = Plan { open: facilities.iter().map(|&(site, _)| site).collect(), ..Plan::default() };
    if places_facilities(problem) {
        let stand = |&(site, at): &(usize, Option<&Vec<f64>>)| {
            let wanted = at.map_or([0.0; 3], |at| problem.to_plane(site, at));
            let is_free = problem.model.kind.builds_anywhere() && problem.sites[site].role != Role::Open;
            match is_free {
                true => at.cloned().unwrap_or_else(|| problem.from_plane(site, wanted)),
                false if problem.model.kind.builds_anywhere() => problem.from_plane(site, [0.0; 3]),
                false => problem.from_plane(site, problem.region(site).pull_inside(wanted)),
            }
        };
        plan.positions = facilities.iter().map(stand).collect();
    }
    if !plan.open.is_empty() {
        plan = with_settings!(problem, settings => Family::complete(&settings, problem, plan));
    }
    match evaluate_against(problem, &plan, scenario_optima) {
        Ok(evaluation) => priced(plan, evaluation),
        Err(_) => Outcome { status: Status::Unknown, plan, ..Outcome::default() },
    }
}

/// [`price`], except that a plan which has assignments keeps them.
pub fn price_as_assigned(problem: &Problem, plan: &Plan, scenario_optima: &[Outcome]) -> Outcome {
    match (!plan.assignments.is_empty()).then(|| evaluate_against(problem, plan, scenario_optima)) {
        Some(Ok(evaluation)) => priced(plan.clone(), evaluation),
        _ => price(problem, plan, scenario_optima),
    }
}

fn priced(plan: Plan, mut evaluation: Evaluation) -> Outcome {
    Outcome { reason: evaluation.breach.take(), ..Outcome::of(plan, evaluation) }
}
