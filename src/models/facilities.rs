//! A plan seen facility by facility, as tables show it.

use crate::problem::{Kind, Problem, sort_by_score};
use crate::search::Plan;

#[derive(Clone, Debug, PartialEq)]
pub struct Facility {
    pub site: usize,
    /// How many vehicles it holds.
    pub count: usize,
    pub position: Option<Vec<f64>>,
    pub customers: usize,
    pub demand: f64,
    /// Of all demand.
    pub share: f64,
}

/// Each site's demand in a scenario, for a model that has scenarios, and otherwise its own.
pub fn demands(problem: &Problem, scenario: usize) -> Vec<f64> {
    match problem.scenarios.get(scenario).filter(|_| problem.model.kind == Kind::RiskPooling) {
        Some(scenario) => scenario.demand.clone(),
        None => problem.sites.iter().map(|site| site.demand).collect(),
    }
}

/// The open sites with what they serve in one scenario, the busiest first. The plan must have its assignments.
pub fn facilities(problem: &Problem, plan: &Plan, scenario: usize) -> Vec<Facility> {
    let demands = demands(problem, scenario);
    let total: f64 = demands.iter().sum();
    let mut by_site: Vec<Option<Facility>> = vec![None; demands.len()];
    for (slot, &site) in plan.open.iter().enumerate() {
        let position = plan.positions.get(slot).cloned();
        by_site[site]
            .get_or_insert(Facility { site, count: 0, position, customers: 0, demand: 0.0, share: 0.0 })
            .count += 1;
    }
    for (&server, &demand) in plan.assignments.get(scenario).into_iter().flatten().zip(&demands) {
        if let Some(facility) = by_site[server].as_mut().filter(|_| demand > 0.0) {
            facility.customers += 1;
            facility.demand += demand;
            facility.share = facility.demand / total;
        }
    }
    let mut facilities: Vec<Facility> = by_site.into_iter().flatten().collect();
    sort_by_score(&mut facilities, |facility| -facility.demand);
    facilities
}
