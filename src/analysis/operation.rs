//! A plan at work: who is served from where, with any failed facilities out. Maps, tables and exports all read it.

use crate::models::pooling::ScenarioTerms;
use crate::models::{Service, is_served, scenario_count};
use crate::problem::{Kind, Problem, sort_by_score};
use crate::search::Plan;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trip {
    pub server: usize,
    pub distance: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Operation {
    /// As it was made, failed facilities included.
    pub plan: Plan,
    /// The open sites that are down.
    pub failed: Vec<usize>,
    /// The plan without them. Their customers use the nearest facility that is left.
    pub working: Plan,
    /// For each scenario and site. `None` where the site goes unserved.
    pub trips: Vec<Vec<Option<Trip>>>,
}

/// An open site, with what it serves.
#[derive(Clone, Debug, PartialEq)]
pub struct Facility {
    pub site: usize,
    /// How many vehicles it holds.
    pub count: usize,
    pub position: Option<Vec<f64>>,
    pub has_failed: bool,
    pub customers: usize,
    pub demand: f64,
    /// Of all demand, served or not.
    pub share: f64,
}

/// Each site's demand in a scenario, for a model that has scenarios, and otherwise its own.
pub fn demands(problem: &Problem, scenario: usize) -> Vec<f64> {
    match problem.scenarios.get(scenario).filter(|_| problem.model.kind == Kind::RiskPooling) {
        Some(scenario) => scenario.demand.clone(),
        None => problem.sites.iter().map(|site| site.demand).collect(),
    }
}

impl Operation {
    /// The plan must fit the problem. `down` may hold sites that are not open.
    pub fn of(problem: &Problem, plan: &Plan, down: &[usize]) -> Self {
        let mut failed: Vec<usize> = plan.open.iter().copied().filter(|site| down.contains(site)).collect();
        failed.dedup();
        let mut working = Plan::default();
        for (slot, site) in plan.open.iter().enumerate().filter(|(_, site)| !failed.contains(site)) {
            working.open.push(*site);
            working.positions.extend(plan.positions.get(slot).cloned());
        }
        let services = services(problem, plan, &working.open, &failed);
        let trip =
            |(&server, &distance): (&usize, &f64)| is_served(problem, distance).then_some(Trip { server, distance });
        let mut trips: Vec<Vec<_>> =
            services.iter().map(|service| service.server.iter().zip(&service.distance).map(trip).collect()).collect();
        trips.resize(scenario_count(problem), vec![None; problem.sites.len()]);
        working.assignments = services.into_iter().map(|service| service.server).collect();
        Self { plan: plan.clone(), failed, working, trips }
    }

    /// The open sites with what they serve in one scenario, the busiest first.
    pub fn facilities(&self, problem: &Problem, scenario: usize) -> Vec<Facility> {
        let demands = demands(problem, scenario);
        let total: f64 = demands.iter().sum();
        let mut by_site: Vec<Option<Facility>> = vec![None; demands.len()];
        for (slot, &site) in self.plan.open.iter().enumerate() {
            let (position, has_failed) = (self.plan.positions.get(slot).cloned(), self.failed.contains(&site));
            let idle = Facility { site, count: 0, position, has_failed, customers: 0, demand: 0.0, share: 0.0 };
            by_site[site].get_or_insert(idle).count += 1;
        }
        for (trip, &demand) in self.trips[scenario].iter().zip(&demands).filter(|(_, demand)| **demand > 0.0) {
            if let Some(facility) = trip.and_then(|trip| by_site[trip.server].as_mut()) {
                facility.customers += 1;
                facility.demand += demand;
                facility.share = facility.demand / total;
            }
        }
        let mut facilities: Vec<Facility> = by_site.into_iter().flatten().collect();
        sort_by_score(&mut facilities, |facility| -facility.demand);
        facilities
    }
}

/// One for each scenario, or none if no facility is left.
fn services(problem: &Problem, plan: &Plan, left: &[usize], failed: &[usize]) -> Vec<Service> {
    if left.is_empty() {
        return Vec::new();
    }
    if problem.model.kind != Kind::RiskPooling {
        let usual = Service::of(problem, plan);
        let after = if failed.is_empty() { usual } else { usual.and_then(|it| it.after_losing(problem, plan, failed)) };
        return after.into_iter().collect();
    }
    // A scenario may have distances of its own.
    let service = |(scenario, terms): (usize, &ScenarioTerms)| {
        let mut server = terms.nearest_servers(left);
        for (nearest, assigned) in server.iter_mut().zip(plan.assignments.get(scenario).into_iter().flatten()) {
            if !failed.contains(assigned) {
                *nearest = *assigned;
            }
        }
        let distance = server.iter().enumerate().map(|(customer, &site)| terms.distance(customer, site)).collect();
        Service { server, distance }
    };
    ScenarioTerms::all(problem).iter().enumerate().map(service).collect()
}
