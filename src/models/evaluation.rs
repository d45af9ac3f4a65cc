//! From a plan to its cost. Every number that is shown or reported comes from here, and nothing here solves.

use super::facts::{are_served, charged, must_reach, places_facilities, scenario_count, site_bounds};
use super::registry::with_settings;
use crate::models::family::{Family, Pricing};
use crate::problem::{Invalid, Problem};
use crate::solution::{Evaluation, Outcome, Plan, Service, average_and_largest, check_assignments, check_shape};

/// [`evaluate`](crate::evaluate), with regret measured against the `scenario_optima` of an earlier [`Outcome`].
pub fn evaluate_against(problem: &Problem, plan: &Plan, scenario_optima: &[Outcome]) -> Result<Evaluation, Invalid> {
    check_shape(problem, plan)?;
    let mut evaluation = evaluate_paying(problem, plan, charged(problem, plan), scenario_optima)?;
    let breaches: Vec<String> = site_breaches(problem, plan).into_iter().chain(evaluation.breach).collect();
    evaluation.breach = (!breaches.is_empty()).then(|| breaches.join(" "));
    Ok(evaluation)
}

/// Who serves each site. Positions count only in a model that places its facilities.
pub(crate) fn service(problem: &Problem, plan: &Plan) -> Option<Service> {
    if plan.positions.is_empty() || places_facilities(problem) {
        return Service::of(problem, plan);
    }
    Service::of(problem, &Plan { positions: Vec::new(), ..plan.clone() })
}

/// Prices a plan whose fixed costs are given, since they are still paid for facilities that have failed.
pub(crate) fn evaluate_paying(
    problem: &Problem,
    plan: &Plan,
    fixed: f64,
    scenario_optima: &[Outcome],
) -> Result<Evaluation, Invalid> {
    let no_facility = || Invalid::new("open", "is empty, but a plan needs at least one facility");
    check_assignments(problem, plan, scenario_count(problem))?;
    let service = service(problem, plan).ok_or_else(no_facility)?;
    let pricing = Pricing { problem, plan, fixed, service: &service, scenario_optima };
    let by_family = || with_settings!(problem, settings => Family::evaluate(&settings, pricing));
    // Such a model has trips of its own in each scenario.
    if problem.model.kind.has_scenarios() {
        return by_family();
    }
    let stranded = must_reach(problem).into_iter().find(|&site| !problem.has_route(site, service.server[site]));
    let mut evaluation =
        stranded.map_or_else(by_family, |site| Ok(Evaluation::stranding(&problem.sites[site].name)))?;
    let trips = problem.sites.iter().zip(&service.distance).map(|(site, &distance)| (site.demand, distance));
    (evaluation.average_distance, evaluation.largest_distance) = average_and_largest(trips);
    let are_served = are_served(problem, &service.distance);
    evaluation.unserved = problem.customers().into_iter().filter(|&site| !are_served[site]).collect();
    evaluation.transport = evaluation.transport.or(Some(service.transport_cost(problem)));
    evaluation.assignments = vec![service.server];
    Ok(evaluation)
}

/// The count, and the first few sites that break their pins.
fn site_breaches(problem: &Problem, plan: &Plan) -> Vec<String> {
    const MOST_NAMED: usize = 5;
    let site_bounds = site_bounds(problem);
    let noun = if plan.open.len() == 1 { "facility" } else { "facilities" };
    let count = site_bounds.count.filter(|&count| count != plan.open.len());
    let count = count.map(|count| format!("It has {} {noun}, but p is {count}.", plan.open.len()));
    let sites = site_bounds.tally(&plan.open).into_iter().enumerate().filter_map(|(site, held)| {
        let name = &problem.sites[site].name;
        match site_bounds.upper[site] {
            _ if held < site_bounds.lower[site] => Some(format!("{name} is pinned open.")),
            0 if held > 0 => Some(format!("{name} may not open.")),
            most if held > most => Some(format!("{name} holds at most {most}.")),
            _ => None,
        }
    });
    count.into_iter().chain(sites.take(MOST_NAMED)).collect()
}
