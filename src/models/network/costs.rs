//! The network as its searches see it. Customers, facilities and plants are each numbered from 0.

use super::Network;
use crate::problem::{Problem, Role};

/// A limit may be passed by this share of all demand, since sums of quantities are rounded.
const SLACK: f64 = 1e-11;

#[derive(Clone)]
pub struct Costs {
    /// The site of each.
    pub customers: Vec<usize>,
    pub facilities: Vec<usize>,
    pub plants: Vec<usize>,
    /// Each site's number as a facility, if it is one.
    pub facility_at: Vec<usize>,
    pub demand: Vec<f64>,
    pub total_demand: f64,
    pub slack: f64,
    pub fixed: Vec<f64>,
    /// Never more than the total demand, and 0 where no plant has a route.
    pub capacity: Vec<f64>,
    pub supply: Vec<f64>,
    /// The most demand that may be served from beyond the service distance.
    pub most_far: f64,
    pub is_single: bool,
    /// By facility and then customer, for one unit, handling included. Infinite where the trip is not allowed.
    outbound: Vec<f64>,
    is_far: Vec<bool>,
    /// By facility and then plant.
    inbound: Vec<f64>,
}

impl Costs {
    /// `fixed` has a value for each site. `None` if `must_stop` says so first.
    pub fn of(
        network: &Network,
        problem: &Problem,
        facilities: Vec<usize>,
        fixed: &[f64],
        mut must_stop: impl FnMut() -> bool,
    ) -> Option<Self> {
        let (sites, customers) = (&problem.sites, problem.customers());
        let plants: Vec<usize> = (0..sites.len()).filter(|&site| sites[site].role == Role::Plant).collect();
        let demand: Vec<f64> = customers.iter().map(|&site| sites[site].demand).collect();
        let total_demand: f64 = demand.iter().sum();
        let limit = |site: usize| sites[site].capacity.unwrap_or(f64::INFINITY).min(total_demand);
        let (mut outbound, mut is_far, mut inbound, mut capacity) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut facility_at = vec![usize::MAX; sites.len()];
        for (facility, &site) in facilities.iter().enumerate() {
            if facility % 64 == 63 && must_stop() {
                return None;
            }
            facility_at[site] = facility;
            for &customer in &customers {
                let distance = problem.distance(customer, site);
                let cost = problem.transport_rate * distance + sites[site].handling_cost;
                outbound.push(if distance <= network.max_distance { cost } else { f64::INFINITY });
                is_far.push(network.is_far(distance));
            }
            let supplying = |&plant: &usize| match problem.distance(site, plant) {
                f64::INFINITY => f64::INFINITY,
                distance => network.inbound_rate * distance + sites[plant].handling_cost,
            };
            inbound.extend(plants.iter().map(supplying));
            let is_supplied = plants.is_empty() || plants.iter().any(|&plant| problem.has_route(site, plant));
            capacity.push(if is_supplied { limit(site) } else { 0.0 });
        }
        Some(Self {
            fixed: facilities.iter().map(|&site| fixed[site]).collect(),
            supply: plants.iter().map(|&plant| limit(plant)).collect(),
            most_far: (1.0 - network.service_share) * total_demand,
            is_single: network.is_single,
            slack: SLACK * total_demand,
            customers,
            facilities,
            plants,
            facility_at,
            demand,
            total_demand,
            capacity,
            outbound,
            is_far,
            inbound,
        })
    }

    #[inline]
    pub fn outbound(&self, facility: usize, customer: usize) -> f64 {
        self.outbound[facility * self.customers.len() + customer]
    }

    #[inline]
    pub fn is_far(&self, facility: usize, customer: usize) -> bool {
        self.is_far[facility * self.customers.len() + customer]
    }

    /// From each plant.
    pub fn inbound(&self, facility: usize) -> &[f64] {
        &self.inbound[facility * self.plants.len()..][..self.plants.len()]
    }

    /// From the cheapest plant, or 0 where there is none.
    pub fn least_inbound(&self, facility: usize) -> f64 {
        self.inbound(facility).iter().copied().filter(|cost| cost.is_finite()).reduce(f64::min).unwrap_or(0.0)
    }

    pub fn has_service_limit(&self) -> bool {
        self.most_far < self.total_demand
    }

    /// Whether the facility can take any of this customer's demand, or with single sourcing all of it.
    pub fn can_serve(&self, facility: usize, customer: usize) -> bool {
        let has_room = self.demand[customer] <= self.capacity[facility] + self.slack;
        self.outbound(facility, customer).is_finite() && self.capacity[facility] > 0.0 && (has_room || !self.is_single)
    }

    /// No plan costs more.
    pub fn ceiling(&self) -> f64 {
        let dearest = |costs: &[f64]| costs.iter().copied().filter(|cost| cost.is_finite()).fold(0.0, f64::max);
        self.fixed.iter().sum::<f64>() + self.total_demand * (dearest(&self.outbound) + dearest(&self.inbound))
    }

    /// Whether every plan costs a whole number.
    pub fn are_whole(&self) -> bool {
        let is_whole = |cost: f64| cost.is_infinite() || (cost - cost.round()).abs() <= 1e-10;
        let trips = self.outbound.iter().zip(self.demand.iter().cycle()).map(|(cost, demand)| cost * demand);
        self.is_single && self.plants.is_empty() && self.fixed.iter().copied().chain(trips).all(is_whole)
    }

    pub fn without_service_limit(self) -> Self {
        Self { most_far: self.total_demand, ..self }
    }

    /// The same limits, but for the service share. A plan's cost is the demand that it serves from afar.
    pub fn counting_far_demand(&self) -> Self {
        let keeping_routes = |old: f64, new: f64| if old.is_finite() { new } else { old };
        let outbound = self.outbound.iter().zip(&self.is_far).map(|(&old, &far)| keeping_routes(old, f64::from(far)));
        Self {
            fixed: vec![0.0; self.facilities.len()],
            most_far: self.total_demand,
            outbound: outbound.collect(),
            inbound: self.inbound.iter().map(|&old| keeping_routes(old, 0.0)).collect(),
            ..self.clone()
        }
    }
}
