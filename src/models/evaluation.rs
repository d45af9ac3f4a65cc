//! From a plan to its cost. Every number that is shown or reported comes from here.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::service::{check_assignments, is_served};
use super::{
    Outcome, Service, Status, cover, expected_failure, median, ordered, pooling, probabilistic, worst_failure,
};
use crate::problem::{Invalid, Kind, Problem};
use crate::search::{Plan, SiteBounds};

/// How long [`evaluate`] may spend on the scenarios' own optima.
const SCENARIO_TIME: Duration = Duration::from_secs(10);

/// One line of a cost breakdown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part {
    pub label: String,
    pub value: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    pub objective: f64,
    pub breakdown: Vec<Part>,
    /// For each scenario, the site that serves each site.
    pub assignments: Vec<Vec<usize>>,
    /// From customers to their facilities, weighted by demand.
    pub average_distance: f64,
    pub largest_distance: f64,
    /// The first constraint that the plan breaks, in words.
    pub breach: Option<String>,
    /// The sites with demand that are beyond the radius, or that pay the penalty.
    pub unserved: Vec<usize>,
    /// Why the plan's regret may be larger than this says.
    pub caveat: Option<String>,
}

impl Evaluation {
    pub(super) fn new(objective: f64, parts: &[(&str, f64)]) -> Self {
        // Adding zero turns the −0 of an empty sum into 0.
        let breakdown =
            parts.iter().map(|&(label, value)| Part { label: label.to_owned(), value: value + 0.0 }).collect();
        Self { objective: objective + 0.0, breakdown, ..Self::default() }
    }
}

/// Prices any plan, and says if it breaks a constraint. It is an error if the plan does not fit the problem at all.
///
/// Customers go where the plan assigns them, or to their nearest facility if it has no assignments.
///
/// To measure regret, this first solves each scenario alone, for ten seconds at most in all. If that proves too
/// little, the result has a `caveat`. [`evaluate_against`] solves nothing.
pub fn evaluate(problem: &Problem, plan: &Plan) -> Result<Evaluation, Invalid> {
    evaluate_within(problem, plan, SCENARIO_TIME)
}

/// [`evaluate`], with another limit on the time for the scenarios.
pub fn evaluate_within(problem: &Problem, plan: &Plan, time_limit: Duration) -> Result<Evaluation, Invalid> {
    check_shape(problem, plan)?;
    evaluate_against(problem, plan, &super::run::scenario_optima(problem, time_limit))
}

/// [`evaluate`], with regret measured against the `scenario_optima` of an earlier [`Outcome`].
pub fn evaluate_against(problem: &Problem, plan: &Plan, scenario_optima: &[Outcome]) -> Result<Evaluation, Invalid> {
    check_shape(problem, plan)?;
    let mut evaluation = evaluate_paying(problem, plan, charged(problem, plan), scenario_optima)?;
    evaluation.breach = site_breach(problem, plan).or(evaluation.breach);
    Ok(evaluation)
}

/// Prices a plan whose fixed costs are given, since they are still paid for facilities that have failed.
pub(crate) fn evaluate_paying(
    problem: &Problem,
    plan: &Plan,
    fixed: f64,
    scenario_optima: &[Outcome],
) -> Result<Evaluation, Invalid> {
    let no_facility = || Invalid::new("open", "is empty, but a plan needs at least one facility");
    check_assignments(problem, plan)?;
    let service = Service::of(problem, plan).ok_or_else(no_facility)?;
    let mut evaluation = match problem.model.kind {
        Kind::PMedian | Kind::FixedCharge => median::evaluate(problem, fixed, &service),
        Kind::PCenter | Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => {
            cover::evaluate(problem, plan, &service)
        }
        Kind::OrderedMedian => ordered::evaluate(problem, plan, fixed, &service),
        Kind::ProbabilisticCenter => probabilistic::evaluate(problem, plan, &service),
        Kind::ExpectedFailure => expected_failure::evaluate(problem, plan, fixed, &service),
        Kind::WorstFailure => worst_failure::evaluate(problem, plan, fixed, &service),
        Kind::RiskPooling => pooling::evaluate(problem, plan, fixed, scenario_optima)?,
    };
    if evaluation.assignments.is_empty() {
        let trips = problem.sites.iter().zip(&service.distance).map(|(site, &distance)| (site.demand, distance));
        (evaluation.average_distance, evaluation.largest_distance) = average_and_largest(trips);
        let goes_without =
            |&site: &usize| problem.sites[site].demand > 0.0 && !is_served(problem, service.distance[site]);
        evaluation.unserved = (0..problem.sites.len()).filter(goes_without).collect();
        evaluation.assignments = vec![service.server];
    }
    if pooling::measures_regret(problem) && scenario_optima.iter().any(|optimum| optimum.status != Status::Optimal) {
        evaluation.caveat = Some(pooling::UNPROVED_OPTIMA.to_owned());
    }
    Ok(evaluation)
}

/// Of `(demand, distance)` pairs, leaving out those without demand.
pub(super) fn average_and_largest(trips: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    let (mut demand, mut travel, mut largest) = (0.0, 0.0, 0.0_f64);
    for (weight, distance) in trips.filter(|&(weight, _)| weight > 0.0) {
        (demand, travel, largest) = (demand + weight, travel + weight * distance, largest.max(distance));
    }
    (if demand > 0.0 { travel / demand } else { 0.0 }, largest)
}

/// The fixed cost that the model charges for each site.
pub(crate) fn charges(problem: &Problem) -> Vec<f64> {
    let charged = problem.model.charges_fixed_costs();
    problem.sites.iter().map(|site| if charged { site.fixed_cost } else { 0.0 }).collect()
}

pub(crate) fn charged(problem: &Problem, plan: &Plan) -> f64 {
    let charges = charges(problem);
    plan.open.iter().map(|&site| charges[site]).sum()
}

pub fn check_shape(problem: &Problem, plan: &Plan) -> Result<(), Invalid> {
    let last = problem.sites.len() - 1;
    if let Some(site) = plan.open.iter().find(|&&site| site > last) {
        return Err(Invalid::new("open", format!("holds {site}, but a site's index must be from 0 to {last}")));
    }
    if plan.open.len() > crate::problem::MAX_SITES {
        return Err(Invalid::new("open", format!("has {} entries, but the limit is 5,000", plan.open.len())));
    }
    let finite = plan.positions.iter().all(|at| (2..=3).contains(&at.len()) && at.iter().all(|part| part.is_finite()));
    if !finite || ![0, plan.open.len()].contains(&plan.positions.len()) {
        return Err(Invalid::new("positions", "must be empty, or hold finite coordinates for each open site"));
    }
    Ok(())
}

fn site_breach(problem: &Problem, plan: &Plan) -> Option<String> {
    let site_bounds = SiteBounds::of(problem);
    if let Some(count) = site_bounds.count.filter(|&count| count != plan.open.len()) {
        return Some(format!("It has {} facilities, but p is {count}.", plan.open.len()));
    }
    site_bounds.tally(&plan.open).into_iter().enumerate().find_map(|(site, held)| {
        let name = &problem.sites[site].name;
        match site_bounds.upper[site] {
            _ if held < site_bounds.lower[site] => Some(format!("{name} is pinned open.")),
            0 if held > 0 => Some(format!("{name} may not open.")),
            most if held > most => Some(format!("{name} holds at most {most}.")),
            _ => None,
        }
    })
}
