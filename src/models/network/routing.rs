//! The best flows through given facilities, with demand split freely.
//!
//! A service share is one side constraint on a network. Its multiplier is found by Newton's method, and the flows on
//! either side of it are blended.

use super::costs::Costs;
use super::transport::{Shipment, Transport};
use crate::problem::sort_by_score;
use crate::search::improves;
use crate::solution::Flow;

#[derive(Clone)]
pub struct Routing {
    /// From facilities to customers, and from plants to facilities, as [`Costs`] numbers them.
    pub deliveries: Vec<Shipment>,
    pub supplies: Vec<Shipment>,
    /// Without fixed costs.
    pub cost: f64,
    pub unserved: f64,
    pub far: f64,
    /// For each open facility: the dual price of a unit that it ships, and the part of that which is due to plants.
    pub prices: Vec<[f64; 2]>,
    /// The dual price of a unit that is served from afar.
    pub far_price: f64,
}

impl Routing {
    fn new(costs: &Costs, deliveries: Vec<Shipment>, supplies: Vec<Shipment>, unserved: f64) -> Self {
        let outbound = deliveries.iter().map(|one| one.quantity * costs.outbound(one.from, one.to));
        let cost = outbound.chain(supplies.iter().map(|one| one.quantity * costs.inbound(one.to)[one.from])).sum();
        let far = deliveries.iter().filter(|one| costs.is_far(one.from, one.to)).map(|one| one.quantity).sum();
        Self { deliveries, supplies, cost, unserved, far, prices: Vec::new(), far_price: 0.0 }
    }

    /// Where the service share cannot be met, it comes as near as it can.
    pub fn best(costs: &Costs, open: &[usize]) -> Self {
        let mut cheap = Self::charging(costs, open, 0.0);
        if cheap.unserved > 0.0 || cheap.excess_far(costs) == 0.0 {
            return cheap;
        }
        let mut near = Self::charging(costs, open, transport(costs, open, 0.0).dearest_path());
        if near.excess_far(costs) > 0.0 {
            return near;
        }
        loop {
            let price = ((near.cost - cheap.cost) / (cheap.far - near.far)).max(0.0);
            let between = Self::charging(costs, open, price);
            let is_between = near.far < between.far && between.far < cheap.far;
            if !is_between || !improves(between.cost + price * between.far, cheap.cost + price * cheap.far) {
                let share = ((cheap.far - costs.most_far) / (cheap.far - near.far)).min(1.0);
                return Self { prices: between.prices, far_price: price, ..cheap.blended(costs, &near, share) };
            }
            let side = if between.excess_far(costs) > 0.0 { &mut cheap } else { &mut near };
            *side = between;
        }
    }

    fn charging(costs: &Costs, open: &[usize], far_price: f64) -> Self {
        let mut shipping = transport(costs, open, far_price).solve();
        shipping.deliveries.iter_mut().for_each(|one| one.from = open[one.from]);
        shipping.supplies.iter_mut().for_each(|one| one.to = open[one.to]);
        let routing = Self::new(costs, shipping.deliveries, shipping.supplies, shipping.unserved);
        Self { prices: shipping.prices, far_price, ..routing }
    }

    fn blended(&self, costs: &Costs, other: &Self, share: f64) -> Self {
        let blend = |own: &[Shipment], others: &[Shipment]| {
            let scaled = |one: &Shipment, share: f64| Shipment { quantity: share * one.quantity, ..*one };
            let mut all: Vec<Shipment> = own.iter().map(|one| scaled(one, 1.0 - share)).collect();
            all.extend(others.iter().map(|one| scaled(one, share)));
            sort_by_score(&mut all, |one| (one.to * costs.facility_at.len() + one.from) as f64);
            let merged =
                |same: &[Shipment]| Shipment { quantity: same.iter().map(|one| one.quantity).sum(), ..same[0] };
            all.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)).map(merged).filter(|one| one.quantity > 0.0).collect()
        };
        Self::new(costs, blend(&self.deliveries, &other.deliveries), blend(&self.supplies, &other.supplies), 0.0)
    }

    /// Each customer from one facility, or from none, with the best flows from the plants.
    pub fn assigned(costs: &Costs, sources: impl Iterator<Item = Option<usize>>) -> Self {
        let (mut deliveries, mut loads, mut unserved) = (Vec::new(), vec![0.0; costs.facilities.len()], 0.0);
        for ((to, source), &quantity) in sources.enumerate().zip(&costs.demand) {
            *source.map_or(&mut unserved, |from| &mut loads[from]) += quantity;
            deliveries.extend(source.map(|from| Shipment { from, to, quantity }));
        }
        if costs.plants.is_empty() {
            return Self::new(costs, deliveries, Vec::new(), unserved);
        }
        // Facilities are the plants' customers.
        let outbound = (0..loads.len()).flat_map(|facility| costs.inbound(facility)).copied().collect();
        let (capacity, inbound) = (costs.supply.clone(), Vec::new());
        let shipping =
            Transport { demand: &loads, capacity, outbound, supply: &[], inbound, slack: costs.slack }.solve();
        Self::new(costs, deliveries, shipping.deliveries, unserved + shipping.unserved)
    }

    /// How much more demand is served from afar than may be.
    pub fn excess_far(&self, costs: &Costs) -> f64 {
        if self.far > costs.most_far + costs.slack { self.far - costs.most_far } else { 0.0 }
    }

    /// Facilities' capacities aside, which [`Self::assigned`] leaves to its caller.
    pub fn is_feasible(&self, costs: &Costs) -> bool {
        self.unserved == 0.0 && self.excess_far(costs) == 0.0
    }

    /// By the sites' own indices: deliveries in the order of their customers, and then supplies.
    pub fn flows(&self, costs: &Costs) -> Vec<Flow> {
        let between = |shipments: &[Shipment], sources: &[usize], ends: &[usize]| {
            let flow = |one: &Shipment| Flow { from: sources[one.from], to: ends[one.to], quantity: one.quantity };
            let mut flows: Vec<Flow> = shipments.iter().map(flow).collect();
            sort_by_score(&mut flows, |flow| flow.to as f64);
            flows
        };
        let deliveries = between(&self.deliveries, &costs.facilities, &costs.customers);
        [deliveries, between(&self.supplies, &costs.plants, &costs.facilities)].concat()
    }
}

fn transport<'a>(costs: &'a Costs, open: &[usize], far_price: f64) -> Transport<'a> {
    let mut outbound = vec![f64::INFINITY; costs.customers.len() * open.len()];
    for (slot, &facility) in open.iter().enumerate() {
        for customer in (0..costs.customers.len()).filter(|&customer| costs.can_serve(facility, customer)) {
            let surcharge = if costs.is_far(facility, customer) { far_price } else { 0.0 };
            outbound[customer * open.len() + slot] = costs.outbound(facility, customer) + surcharge;
        }
    }
    Transport {
        demand: &costs.demand,
        capacity: open.iter().map(|&facility| costs.capacity[facility]).collect(),
        outbound,
        supply: &costs.supply,
        inbound: open.iter().flat_map(|&facility| costs.inbound(facility)).copied().collect(),
        slack: costs.slack / (1 + open.len()) as f64,
    }
}
