//! Good assignments for given sites, in one scenario.

use super::scenario::ScenarioTerms;
use crate::problem::Problem;
use crate::search::lowest;
use crate::solution::Plan;

const MOST_PASSES: usize = 30;

/// A plan that opens these sites, with assignments by local search.
pub fn with_good_assignments(problem: &Problem, open: &[usize]) -> Plan {
    let assign =
        |terms: &ScenarioTerms| assign(terms, open, |customer, site| terms.distance(customer, site), |_| None).0;
    Plan { assignments: ScenarioTerms::all(problem).iter().map(assign).collect(), ..Plan::opening(open) }
}

/// Starts each customer at the site suggested, or else the cheapest to reach. Then moves single customers, and
/// empties whole facilities, while that pays. Returns each customer's site, and all costs but the fixed.
pub(super) fn assign(
    terms: &ScenarioTerms,
    open: &[usize],
    distance: impl Fn(usize, usize) -> f64,
    suggested: impl Fn(usize) -> Option<usize>,
) -> (Vec<usize>, f64) {
    let customers = 0..terms.demand.len();
    let pairs = customers.clone().flat_map(|customer| open.iter().map(move |&site| (customer, site)));
    let unit_costs: Vec<f64> =
        pairs.map(|(customer, site)| terms.routed_unit_cost(site, distance(customer, site))).collect();
    let mut pool = Pool {
        terms,
        open,
        unit_costs,
        slots: Vec::new(),
        pooled: vec![0.0; open.len()],
        members: vec![0; open.len()],
    };
    for customer in customers {
        let cheapest = || lowest(pool.row(customer).iter().copied().enumerate()).map(|(slot, _)| slot);
        let slot = suggested(customer)
            .and_then(|site| open.iter().position(|&other| other == site))
            .or_else(cheapest)
            .unwrap_or(0);
        pool.slots.push(slot);
        pool.count(customer, 1);
    }
    for _ in 0..if terms.is_linear() { 0 } else { MOST_PASSES } {
        if !(pool.move_customers() || pool.empty_facilities()) {
            break;
        }
    }
    let (servers, cost) = (pool.slots.iter().map(|&slot| open[slot]).collect(), pool.cost());
    (servers, cost)
}

struct Pool<'a> {
    terms: &'a ScenarioTerms<'a>,
    open: &'a [usize],
    /// For each customer and slot of `open`.
    unit_costs: Vec<f64>,
    slots: Vec<usize>,
    pooled: Vec<f64>,
    /// How many customers with demand each slot has.
    members: Vec<i32>,
}

impl Pool<'_> {
    fn row(&self, customer: usize) -> &[f64] {
        &self.unit_costs[customer * self.open.len()..][..self.open.len()]
    }

    /// Counts a customer into its slot, or with −1 out of it.
    fn count(&mut self, customer: usize, sign: i32) {
        let (slot, demand) = (self.slots[customer], self.terms.demand[customer]);
        self.members[slot] += sign * i32::from(demand > 0.0);
        // An empty facility must not be charged for rounding.
        self.pooled[slot] = if self.members[slot] == 0 {
            0.0
        } else {
            (self.pooled[slot] + f64::from(sign) * demand).max(f64::MIN_POSITIVE)
        };
    }

    /// What a customer who is counted out would add to the cost, in a slot.
    fn joining(&self, customer: usize, slot: usize) -> f64 {
        let (terms, site, demand) = (self.terms, self.open[slot], self.terms.demand[customer]);
        demand * self.row(customer)[slot] + terms.site_cost(site, self.pooled[slot] + demand)
            - terms.site_cost(site, self.pooled[slot])
    }

    /// Moves a customer to its best slot, or with `must_leave` to the best of the others. Returns the change in cost.
    fn relocate(&mut self, customer: usize, must_leave: bool) -> f64 {
        self.count(customer, -1);
        let (from, demand) = (self.slots[customer], self.terms.demand[customer]);
        let staying = self.joining(customer, from);
        let mut best = (from, if must_leave { f64::INFINITY } else { staying * (1.0 - 1e-12) });
        for (slot, unit_cost) in self.row(customer).iter().enumerate() {
            if slot != from && demand * unit_cost < best.1 {
                best = lowest([best, (slot, self.joining(customer, slot))]).unwrap_or(best);
            }
        }
        self.slots[customer] = best.0;
        self.count(customer, 1);
        if best.0 == from { 0.0 } else { best.1 - staying }
    }

    fn customers(&self) -> Vec<usize> {
        (0..self.slots.len()).filter(|&customer| self.terms.demand[customer] > 0.0).collect()
    }

    fn move_customers(&mut self) -> bool {
        self.customers().into_iter().map(|customer| self.relocate(customer, false)).sum::<f64>() < 0.0
    }

    fn empty_facilities(&mut self) -> bool {
        let (mut has_emptied, customers) = (false, self.customers());
        for slot in 0..self.open.len() {
            let members: Vec<usize> =
                customers.iter().copied().filter(|&customer| self.slots[customer] == slot).collect();
            let at_stake = self.terms.site_cost(self.open[slot], self.pooled[slot]);
            if members.iter().map(|&customer| self.relocate(customer, true)).sum::<f64>() < -1e-10 * at_stake {
                has_emptied = true;
                continue;
            }
            for customer in members {
                self.count(customer, -1);
                self.slots[customer] = slot;
                self.count(customer, 1);
            }
        }
        has_emptied
    }

    fn cost(&self) -> f64 {
        let (mut pooled, mut transport) = (vec![0.0; self.open.len()], 0.0);
        for (customer, (&slot, demand)) in self.slots.iter().zip(&self.terms.demand).enumerate() {
            pooled[slot] += demand;
            transport += if *demand > 0.0 { demand * self.row(customer)[slot] } else { 0.0 };
        }
        transport + self.open.iter().zip(pooled).map(|(&site, demand)| self.terms.site_cost(site, demand)).sum::<f64>()
    }
}
