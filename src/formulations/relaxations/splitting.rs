//! Variable splitting, for worst failure (§5.3.4) and for the p-robust problems (§4.4).
//!
//! Each assignment has two copies. One needs an open site, and is priced by site. The other serves each customer
//! once within a budget, which is a knapsack. A multiplier for each assignment draws the copies together.

use super::dual::{BRANCHES, Dual, typical_cost};
use super::knapsack::{Item, Knapsack};
use crate::models::pooling::{ScenarioTerms, regret_unit};
use crate::problem::Problem;
use crate::program::trip_cost;
use crate::search::MultiplierBounds;
use crate::solution::Outcome;

/// The assignments of one scenario, or of the days after one failure.
struct Block {
    /// Of its costs in the objective.
    weight: f64,
    budget: f64,
    /// For each customer, its sites with their costs.
    rows: Vec<Vec<(usize, f64)>>,
    /// Sites with their fixed costs, where those count toward the budget (Z).
    fixed: Vec<(usize, f64)>,
}

/// Its multipliers go block by block: the rows, then the fixed costs.
pub struct Splitting {
    blocks: Vec<Block>,
    /// For each multiplier: its site, what its first copy costs, and a typical cost of its kind.
    copies: Vec<(usize, Option<f64>, f64)>,
    chosen: Vec<(usize, f64)>,
}

impl Splitting {
    pub fn of_failures(problem: &Problem) -> Self {
        let (sites, limit) = (problem.candidates(), problem.model.limit.unwrap_or_default() * (1.0 + 1e-9));
        let block = |lost: Option<usize>| {
            let row = |customer: usize| {
                sites
                    .iter()
                    .filter(|&&site| Some(site) != lost)
                    .map(|&site| (site, trip_cost(problem, customer, site)))
                    .collect()
            };
            let (weight, budget) = if lost.is_none() { (1.0, f64::INFINITY) } else { (0.0, limit) };
            Block { weight, budget, rows: problem.customers().into_iter().map(row).collect(), fixed: Vec::new() }
        };
        Self::new(problem, [None].into_iter().chain(sites.iter().copied().map(Some)).map(block).collect())
    }

    pub fn of_scenarios(problem: &Problem, known: &Outcome) -> Self {
        let (sites, cap) = (problem.candidates(), problem.model.max_regret.unwrap_or_default() + 1e-8);
        let block = |(terms, best): (&ScenarioTerms, &Outcome)| {
            let row = |(customer, demand): (usize, &f64)| {
                sites
                    .iter()
                    .map(|&site| (site, demand * terms.unit_cost(site, terms.distance(customer, site))))
                    .collect()
            };
            let (optimum, charged) =
                (best.objective.unwrap_or_default(), sites.iter().filter(|_| problem.model.charges_fixed_costs()));
            Block {
                weight: terms.weight,
                budget: optimum + cap * regret_unit(optimum),
                rows: terms.demand.iter().enumerate().filter(|(_, demand)| **demand > 0.0).map(row).collect(),
                fixed: charged.map(|&site| (site, problem.sites[site].fixed_cost)).collect(),
            }
        };
        Self::new(problem, ScenarioTerms::all(problem).iter().zip(&known.scenario_optima).map(block).collect())
    }

    fn new(problem: &Problem, blocks: Vec<Block>) -> Self {
        let mut copies = Vec::new();
        for block in &blocks {
            for row in &block.rows {
                let typical = typical_cost(problem, row.iter().map(|trip| trip.1));
                copies.extend(row.iter().map(|&(site, cost)| (site, Some(block.weight * cost), typical)));
            }
            copies.extend(block.fixed.iter().map(|&(site, cost)| (site, None, cost)));
        }
        Self { blocks, copies, chosen: Vec::new() }
    }
}

impl Dual for Splitting {
    fn start(&self, multiplier_bounds: &mut MultiplierBounds) -> Vec<f64> {
        let mut start = Vec::new();
        for block in &self.blocks {
            let (first, count) = (start.len(), block.rows.iter().map(Vec::len).sum::<usize>() + block.fixed.len());
            // A block that is not in the objective should move the bound less.
            let emphasis = block.weight.max(0.1 / self.blocks.len() as f64);
            for &(_, cost, typical) in &self.copies[first..first + count] {
                multiplier_bounds.push(f64::NEG_INFINITY, f64::INFINITY, (emphasis * typical).powi(2));
                start.push(cost.map_or(0.0, |cost| cost.max(block.weight * typical)));
            }
        }
        start
    }

    fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        for (&(site, cost, _), multiplier) in self.copies.iter().zip(multipliers) {
            prices[site] += cost.map_or(-multiplier, |cost| (cost - multiplier).min(0.0));
        }
        let (mut rest, mut labels) = (0.0, 0..);
        self.chosen.clear();
        for block in &self.blocks {
            let mut knapsack = Knapsack::default();
            let mut item = |&(_, weight): &(usize, f64)| {
                labels.next().map(|label| Item { cost: multipliers[label], weight, label })
            };
            block.rows.iter().for_each(|row| knapsack.add_class(row.iter().filter_map(&mut item)));
            let closed = Item { cost: 0.0, weight: 0.0, label: usize::MAX };
            block.fixed.iter().for_each(|site| knapsack.add_class(item(site).into_iter().chain([closed])));
            let Some(packing) = knapsack.pack(block.budget, BRANCHES) else { return f64::INFINITY };
            rest += packing.cost;
            self.chosen.extend(packing.chosen.into_iter().filter(|&(label, _)| label != closed.label));
        }
        rest
    }

    fn subgradient(&self, multipliers: &[f64], is_open: &[f64], subgradient: &mut [f64]) {
        for ((subgradient, &(site, cost, _)), &multiplier) in subgradient.iter_mut().zip(&self.copies).zip(multipliers)
        {
            *subgradient = if cost.is_none_or(|cost| cost < multiplier) { -is_open[site] } else { 0.0 };
        }
        self.chosen.iter().for_each(|&(label, share)| subgradient[label] += share);
    }
}
