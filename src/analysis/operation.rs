//! A plan at work: who is served from where, with any failed facilities out. Maps, tables and exports all read it.

use crate::models::family::Family;
use crate::models::market::MarketShare;
use crate::models::{are_served, price_as_assigned, scenario_count, service};
use crate::problem::{Problem, Role, sort_by_score};
use crate::search::lowest;
use crate::solution::{Facility, Flow, Plan, Service};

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
    /// The plan without them. Their customers use the nearest facility that is left, or flows are routed anew.
    pub working: Plan,
    /// For each scenario and site. `None` where the site goes unserved. A split demand has its largest source.
    pub trips: Vec<Vec<Option<Trip>>>,
}

/// Each site's demand in a scenario, for a model that has scenarios, and otherwise its own.
pub fn demands(problem: &Problem, scenario: usize) -> Vec<f64> {
    match problem.scenarios.get(scenario).filter(|_| problem.model.kind.has_scenarios()) {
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
        if problem.model.kind.has_flows() {
            return Self::of_flows(problem, plan, failed, working);
        }
        let services = services(problem, plan, &working.open, &failed);
        let trips_of = |service: &Service| {
            let trips =
                service.server.iter().zip(&service.distance).map(|(&server, &distance)| Trip { server, distance });
            trips
                .zip(are_served(problem, &service.distance))
                .map(|(trip, is_served)| is_served.then_some(trip))
                .collect()
        };
        let mut trips: Vec<Vec<_>> = services.iter().map(trips_of).collect();
        trips.resize(scenario_count(problem), vec![None; problem.sites.len()]);
        working.assignments = services.into_iter().map(|service| service.server).collect();
        Self { plan: plan.clone(), failed, working, trips }
    }

    fn of_flows(problem: &Problem, plan: &Plan, failed: Vec<usize>, left: Plan) -> Self {
        let routed = price_as_assigned(problem, if failed.is_empty() { plan } else { &left }, &[]);
        let mut is_served: Vec<bool> = problem.sites.iter().map(|site| site.demand == 0.0).collect();
        routed.plan.flows.iter().filter(|flow| !is_supply(problem, flow)).for_each(|flow| is_served[flow.to] = true);
        let trip = |site: usize| {
            let server = *routed.plan.assignments.first()?.get(site).filter(|_| is_served[site])?;
            Some(Trip { server, distance: problem.distance(site, server) }).filter(|trip| trip.distance.is_finite())
        };
        let trips = vec![(0..problem.sites.len()).map(trip).collect()];
        // Without flows, assignments would be taken for them.
        let working = if routed.plan.flows.is_empty() { left } else { routed.plan };
        Self { plan: plan.clone(), failed, working, trips }
    }

    /// From plants to facilities.
    pub fn supplies(&self, problem: &Problem) -> Vec<Flow> {
        self.working.flows.iter().copied().filter(|flow| is_supply(problem, flow)).collect()
    }

    /// The mean distance over the sites that are served, each counting alike whatever its demand.
    pub fn unweighted_distance(&self, scenario: usize) -> Option<f64> {
        let distances: Vec<f64> = self.trips[scenario].iter().flatten().map(|trip| trip.distance).collect();
        (!distances.is_empty()).then(|| distances.iter().sum::<f64>() / distances.len() as f64)
    }

    /// The demand that is served in one scenario.
    pub fn flows(&self, problem: &Problem, scenario: usize) -> Vec<Flow> {
        if problem.model.kind.has_flows() {
            return self.working.flows.iter().copied().filter(|flow| !is_supply(problem, flow)).collect();
        }
        if let Some(market) = MarketShare::of(problem) {
            return market.patronage(problem, &self.working.open);
        }
        let flow = |(to, (trip, quantity)): (usize, (&Option<Trip>, f64))| {
            trip.filter(|_| quantity > 0.0).map(|trip| Flow { from: trip.server, to, quantity })
        };
        self.trips[scenario].iter().zip(demands(problem, scenario)).enumerate().filter_map(flow).collect()
    }

    /// Each customer with each part of its demand, in their order. A part that goes unserved has no trip.
    pub fn shares(&self, problem: &Problem, scenario: usize) -> Vec<(usize, f64, Option<Trip>)> {
        /// Less than this share of a demand is rounding.
        const NOTHING: f64 = 1e-8;
        let demands = demands(problem, scenario);
        let (mut left, mut shares) = (demands.clone(), Vec::new());
        for Flow { from, to, quantity } in self.flows(problem, scenario) {
            let main = self.trips[scenario][to].filter(|trip| trip.server == from);
            shares.push((
                to,
                quantity,
                main.or_else(|| Some(Trip { server: from, distance: problem.distance(to, from) })),
            ));
            left[to] -= quantity;
        }
        let lacking = (0..left.len()).filter(|&site| left[site] > NOTHING * demands[site]);
        shares.extend(lacking.map(|site| (site, left[site], None)));
        sort_by_score(&mut shares, |share| share.0 as f64);
        shares
    }

    /// The open sites with what they serve in one scenario, the busiest first.
    pub fn facilities(&self, problem: &Problem, scenario: usize) -> Vec<Facility> {
        Facility::all(&self.plan, &self.failed, &self.flows(problem, scenario), &demands(problem, scenario))
    }
}

fn is_supply(problem: &Problem, flow: &Flow) -> bool {
    problem.sites[flow.from].role == Role::Plant
}

/// One for each scenario, or none if no facility is left.
fn services(problem: &Problem, plan: &Plan, left: &[usize], failed: &[usize]) -> Vec<Service> {
    if left.is_empty() {
        return Vec::new();
    }
    if !problem.model.kind.has_scenarios() {
        let usual = service(problem, plan);
        let after = if failed.is_empty() { usual } else { usual.and_then(|it| it.after_losing(problem, plan, failed)) };
        return after.into_iter().collect();
    }
    let in_scenario = |scenario: usize| {
        let own = problem.scenarios.get(scenario).and_then(|scenario| scenario.distances.as_ref());
        let trip = |customer: usize| {
            let to =
                |site: usize| (site, own.map_or_else(|| problem.distance(customer, site), |own| own[customer][site]));
            let assigned = plan.assignments.get(scenario).map(|servers| servers[customer]);
            assigned.filter(|site| !failed.contains(site)).map(to).or_else(|| lowest(left.iter().copied().map(to)))
        };
        let (server, distance) = (0..problem.sites.len()).filter_map(trip).unzip();
        Service { server, distance }
    };
    (0..scenario_count(problem)).map(in_scenario).collect()
}
