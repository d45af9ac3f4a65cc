//! Prices plans for swap search, with each customer at its cheapest facility. A plan that is offered gets better
//! assignments first.

use super::assign::assign;
use super::regret::Aim;
use super::scenario::ScenarioTerms;
use crate::problem::Distances;
use crate::search::Search;
use crate::search::local::Scorer;
use crate::solution::Plan;

/// Per unit of cost over the cap on regret.
const PENALTY: f64 = 5.0;

pub struct Pooled<'a> {
    pub scenarios: &'a [ScenarioTerms<'a>],
    /// For each scenario.
    pub distances: Vec<&'a Distances>,
    pub fixed: &'a [f64],
    aim: &'a Aim,
    /// The least that the largest regret has been in any plan offered.
    pub lowest_regret: f64,
    kept: Vec<usize>,
    /// For each scenario and customer: the slot of its cheapest kept facility, and the unit cost there.
    /// Ties go to the lower site, so that a plan's score does not depend on its order.
    cheapest: Vec<Vec<(usize, f64)>>,
    pooled: Vec<f64>,
    costs: Vec<f64>,
}

impl<'a> Pooled<'a> {
    pub(super) fn new(
        scenarios: &'a [ScenarioTerms<'a>],
        distances: Vec<&'a Distances>,
        fixed: &'a [f64],
        aim: &'a Aim,
    ) -> Self {
        let (kept, pooled, costs) = Default::default();
        Self {
            scenarios,
            distances,
            fixed,
            aim,
            lowest_regret: f64::INFINITY,
            kept,
            cheapest: vec![Vec::new(); scenarios.len()],
            pooled,
            costs,
        }
    }

    /// Of the plan whose scenario costs are in `costs`.
    fn objective(&self, fixed: f64) -> f64 {
        if self.aim.is_minimax {
            return self.aim.largest_regret(&self.costs);
        }
        fixed + self.scenarios.iter().zip(&self.costs).map(|(terms, cost)| terms.weight * (cost - fixed)).sum::<f64>()
    }

    /// Assigns customers, starting from `suggested(scenario, customer)`, and offers the plan. Returns it regardless.
    pub fn offer_assigned(
        &mut self,
        open: &[usize],
        suggested: impl Fn(usize, usize) -> Option<usize>,
        search: &mut Search,
    ) -> Plan {
        let (fixed, mut plan) = (open.iter().map(|&site| self.fixed[site]).sum::<f64>(), Plan::opening(open));
        self.costs.clear();
        for (index, (terms, distances)) in self.scenarios.iter().zip(&self.distances).enumerate() {
            let routed = |customer: usize, site: usize| match distances.between(customer, site) {
                distance if distance > distances.longest_route() => f64::INFINITY,
                distance => distance,
            };
            let (servers, cost) = assign(terms, open, routed, |customer| suggested(index, customer));
            plan.assignments.push(servers);
            self.costs.push(fixed + cost);
        }
        if self.costs.contains(&f64::INFINITY) {
            return plan;
        }
        self.lowest_regret = self.lowest_regret.min(self.aim.largest_regret(&self.costs));
        if self.aim.excess(&self.costs) == 0.0 {
            search.offer(self.objective(fixed), || plan.clone());
        }
        plan
    }
}

impl Scorer for Pooled<'_> {
    fn keep(&mut self, kept: &[usize]) {
        kept.clone_into(&mut self.kept);
        for ((terms, distances), cheapest) in self.scenarios.iter().zip(&self.distances).zip(&mut self.cheapest) {
            cheapest.clear();
            cheapest.resize(self.fixed.len(), (0, f64::INFINITY));
            for (slot, &site) in kept.iter().enumerate() {
                for (best, &distance) in cheapest.iter_mut().zip(distances.column(site)) {
                    let cost = terms.unit_cost(site, distance);
                    *best = if (cost, site) < (best.1, kept[best.0]) { (slot, cost) } else { *best };
                }
            }
        }
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        let sites = || self.kept.iter().copied().chain(added);
        let fixed: f64 = sites().map(|site| self.fixed[site]).sum();
        self.costs.clear();
        for ((terms, distances), cheapest) in self.scenarios.iter().zip(&self.distances).zip(&self.cheapest) {
            self.pooled.clear();
            self.pooled.resize(self.kept.len() + 1, 0.0);
            let (mut transport, column) = (0.0, distances.column(added.unwrap_or(0)));
            for ((&(slot, old), demand), &distance) in cheapest.iter().zip(&terms.demand).zip(column) {
                let new = added.map_or(f64::INFINITY, |site| terms.unit_cost(site, distance));
                let (slot, cost) = if new < old || (new == old && added < Some(self.kept[slot])) {
                    (self.kept.len(), new)
                } else {
                    (slot, old)
                };
                self.pooled[slot] += demand;
                transport += demand * cost;
            }
            self.costs.push(
                fixed
                    + transport
                    + sites().zip(&self.pooled).map(|(site, &demand)| terms.site_cost(site, demand)).sum::<f64>(),
            );
        }
        self.objective(fixed) + if self.aim.is_minimax { 0.0 } else { PENALTY * self.aim.excess(&self.costs) }
    }

    fn offer(&mut self, open: &[usize], search: &mut Search) {
        self.offer_assigned(open, |_, _| None, search);
    }
}
