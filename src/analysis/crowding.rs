//! What capacities do to a plan of flows: who is full, and who cannot use the nearest DC.

use crate::problem::{Problem, Role};
use crate::solution::Plan;

/// A load within this share of a capacity fills it.
pub const NEARLY: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct Crowding {
    /// DCs with no room left.
    pub full: usize,
    /// Customers with several DCs.
    pub split: usize,
    /// Customers who get nothing from their nearest DC.
    pub skipping: usize,
}

impl Crowding {
    pub fn of(problem: &Problem, plan: &Plan) -> Self {
        let sites = &problem.sites;
        let (mut shipped, mut trips) = (vec![0.0; sites.len()], vec![Vec::new(); sites.len()]);
        for flow in plan.flows.iter().filter(|flow| sites[flow.from].role != Role::Plant) {
            shipped[flow.from] += flow.quantity;
            trips[flow.to].push(problem.distance(flow.to, flow.from));
        }
        let is_full = |&&dc: &&usize| sites[dc].capacity.is_some_and(|most| shipped[dc] >= (1.0 - NEARLY) * most);
        let skips = |&customer: &usize| {
            let shortest = trips[customer].iter().copied().reduce(f64::min);
            shortest.is_some_and(|used| plan.open.iter().any(|&dc| problem.distance(customer, dc) < used))
        };
        Self {
            full: plan.open.iter().filter(is_full).count(),
            split: trips.iter().filter(|own| own.len() > 1).count(),
            skipping: (0..sites.len()).filter(skips).count(),
        }
    }
}
