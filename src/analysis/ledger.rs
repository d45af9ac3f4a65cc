//! A plan's transport cost, customer by customer and DC by DC. It adds up to what the evaluator says.

use std::collections::BTreeMap;

use super::operation::{Operation, Trip, demands};
use crate::models::expected_failure::penalty;
use crate::models::family::Family;
use crate::models::market::MarketShare;
use crate::models::pooling::ScenarioTerms;
use crate::problem::{Problem, sort_by_score};
use crate::solution::Flow;

/// What one customer gets from one DC. Over several scenarios, demand and cost are weighted as in the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delivery {
    pub customer: usize,
    /// `None` for demand that goes unserved, whose only cost is the model's penalty.
    pub dc: Option<usize>,
    pub demand: f64,
    pub distance: Option<f64>,
    pub cost: f64,
}

/// What one DC gets from one plant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Supply {
    pub flow: Flow,
    pub distance: f64,
    pub cost: f64,
}

/// The deliveries of one open site, added up.
#[derive(Clone, Debug, PartialEq)]
pub struct Account {
    pub site: usize,
    pub deliveries: Vec<Delivery>,
    pub demand: f64,
    pub transport: f64,
    /// Whether or not the model charges it.
    pub fixed: f64,
    /// In a network: transport from the plants, and handling here and at the plants.
    pub inbound: f64,
    pub handling: f64,
}

impl Account {
    pub fn of(site: usize, fixed: f64, deliveries: Vec<Delivery>) -> Self {
        let (demand, transport) = sums(&deliveries);
        Self { site, deliveries, demand, transport, fixed, inbound: 0.0, handling: 0.0 }
    }

    /// Weighted by demand.
    pub fn average_distance(&self) -> Option<f64> {
        let travel: f64 = self.deliveries.iter().filter_map(|one| Some(one.demand * one.distance?)).sum();
        (self.demand > 0.0).then(|| travel / self.demand)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Ledger {
    /// In the order of the customers. One whose DC differs between scenarios has a delivery from each.
    pub deliveries: Vec<Delivery>,
    /// The busiest first.
    pub accounts: Vec<Account>,
    pub supplies: Vec<Supply>,
}

impl Ledger {
    pub fn of(problem: &Problem, operation: &Operation) -> Self {
        let has_flows = problem.model.kind.has_flows();
        let is_divided = has_flows || MarketShare::of(problem).is_some();
        let deliveries = if is_divided { shipments(problem, operation) } else { deliveries(problem, operation) };
        let mut by_site = BTreeMap::<usize, (f64, Vec<Delivery>)>::new();
        for &site in &operation.plan.open {
            by_site.entry(site).or_default().0 +=
                if problem.model.kind.builds_anywhere() { 0.0 } else { problem.sites[site].fixed_cost };
        }
        for delivery in &deliveries {
            delivery.dc.inspect(|&dc| by_site.entry(dc).or_default().1.push(*delivery));
        }
        let mut accounts: Vec<Account> =
            by_site.into_iter().map(|(site, (fixed, deliveries))| Account::of(site, fixed, deliveries)).collect();
        sort_by_score(&mut accounts, |account| -account.demand);
        let supplies = supplies(problem, operation);
        for account in accounts.iter_mut().filter(|_| has_flows) {
            account.handling = account.demand * problem.sites[account.site].handling_cost;
            for Supply { flow, cost, .. } in supplies.iter().filter(|supply| supply.flow.to == account.site) {
                account.inbound += cost;
                account.handling += flow.quantity * problem.sites[flow.from].handling_cost;
            }
        }
        Self { deliveries, accounts, supplies }
    }

    /// With any penalties, and what comes from plants.
    pub fn transport(&self) -> f64 {
        self.deliveries.iter().map(|delivery| delivery.cost).chain(self.supplies.iter().map(|supply| supply.cost)).sum()
    }

    pub fn unserved(&self) -> impl Iterator<Item = &Delivery> {
        self.deliveries.iter().filter(|delivery| delivery.dc.is_none())
    }

    /// For each customer, its whole demand and cost, with the DC that brings it the most.
    pub fn by_customer(&self) -> Vec<Delivery> {
        let whole = |parts: &[Delivery]| {
            let main = parts.iter().fold(parts[0], |main, part| if part.demand > main.demand { *part } else { main });
            let (demand, cost) = sums(parts);
            Delivery { demand, cost, ..main }
        };
        self.deliveries.chunk_by(|one, next| one.customer == next.customer).map(whole).collect()
    }
}

/// Of demand, and of cost.
fn sums(deliveries: &[Delivery]) -> (f64, f64) {
    deliveries.iter().fold((0.0, 0.0), |(demand, cost), one| (demand + one.demand, cost + one.cost))
}

fn deliveries(problem: &Problem, operation: &Operation) -> Vec<Delivery> {
    let all_terms = if problem.model.kind.has_scenarios() { ScenarioTerms::all(problem) } else { Vec::new() };
    let mut found = BTreeMap::new();
    for (scenario, trips) in operation.trips.iter().enumerate() {
        let terms = all_terms.get(scenario);
        for (customer, (trip, demand)) in trips.iter().zip(demands(problem, scenario)).enumerate() {
            let demand = demand * terms.map_or(1.0, |terms| terms.weight);
            if demand == 0.0 {
                continue;
            }
            let (dc, distance) = trip.map(|trip| (trip.server, trip.distance)).unzip();
            let sum =
                found.entry((customer, dc)).or_insert(Delivery { customer, dc, demand: 0.0, distance, cost: 0.0 });
            sum.demand += demand;
            if let (Some(trip), Some(mean)) = (trip, &mut sum.distance) {
                *mean += (trip.distance - *mean) * demand / sum.demand;
                let plain = problem.transport_rate * trip.distance;
                sum.cost += demand * terms.map_or(plain, |terms| terms.unit_cost(trip.server, trip.distance));
            } else if penalty(problem, customer).is_finite() {
                sum.cost += demand * penalty(problem, customer);
            }
        }
    }
    found.into_values().collect()
}

fn shipments(problem: &Problem, operation: &Operation) -> Vec<Delivery> {
    let delivery = |(customer, demand, trip): (usize, f64, Option<Trip>)| {
        let (dc, distance) = trip.map(|trip| (trip.server, trip.distance)).unzip();
        Delivery { customer, dc, demand, distance, cost: demand * problem.transport_rate * distance.unwrap_or(0.0) }
    };
    operation.shares(problem, 0).into_iter().map(delivery).collect()
}

fn supplies(problem: &Problem, operation: &Operation) -> Vec<Supply> {
    let rate = problem.model.inbound_rate.unwrap_or(problem.transport_rate);
    let supply = |flow: Flow| {
        let distance = problem.distance(flow.to, flow.from);
        Supply { flow, distance, cost: flow.quantity * rate * distance }
    };
    operation.supplies(problem).into_iter().map(supply).collect()
}
