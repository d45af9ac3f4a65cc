//! Prices one more facility against each customer's chain of backups.
//!
//! A customer's expected cost is the integral, from 0 to the penalty, of the chance that everything cheaper is
//! down. A new facility multiplies that chance by its own q from its own cost onward.

use super::costs::Costs;
use super::walks::Walks;
use crate::problem::{Distances, lesser};
use crate::search::local::Scorer;

#[derive(Clone, Copy)]
struct Link {
    cost: f64,
    /// The chance that all earlier links are down.
    reached: f64,
    /// The link before's cost, and the integral up to there.
    previous: f64,
    before: f64,
    /// The integral from this cost onward.
    beyond: f64,
}

struct Chains<'a> {
    costs: &'a Costs<'a>,
    /// For each customer, ending with the penalty.
    chains: Vec<Vec<Link>>,
    kept_fixed: f64,
    kept_cost: f64,
}

/// The quickest that prices this problem exactly.
pub fn scorer_for<'a>(costs: &'a Costs<'a>) -> Box<dyn Scorer + 'a> {
    match costs.risks.are_plain() {
        true => {
            Box::new(Chains { costs, chains: vec![Vec::new(); costs.demand.len()], kept_fixed: 0.0, kept_cost: 0.0 })
        }
        false => Box::new(Walks::new(costs)),
    }
}

impl Scorer for Chains<'_> {
    fn distances(&self) -> Option<&Distances> {
        Some(self.costs.median.distances)
    }

    fn keep(&mut self, kept: &[usize]) {
        let costs = self.costs;
        let mut is_kept = vec![false; costs.demand.len()];
        kept.iter().for_each(|&site| is_kept[site] = true);
        self.kept_fixed = costs.median.fixed_cost(kept);
        self.kept_cost = self.kept_fixed;
        for (customer, chain) in self.chains.iter_mut().enumerate() {
            chain.clear();
            let (mut reached, mut previous, mut before) = (1.0, 0.0, 0.0);
            for (site, distance) in costs.median.distances.ranked(customer).filter(|&(site, _)| is_kept[site]) {
                let cost = costs.unit_cost(customer, distance);
                chain.push(Link { cost, reached, previous, before, beyond: 0.0 });
                (previous, before) = (cost, before + reached * (cost - previous));
                reached *= costs.risks.fails[site];
                // What is left cannot show in the sum.
                if reached * costs.penalties[customer] <= 1e-16 * cost || chain.len() == kept.len() {
                    break;
                }
            }
            chain.push(Link { cost: costs.penalties[customer], reached, previous, before, beyond: 0.0 });
            for link in (1..chain.len()).rev() {
                let next = chain[link];
                chain[link - 1].beyond = next.beyond + next.reached * (next.cost - chain[link - 1].cost);
            }
            self.kept_cost += costs.demand[customer] * (chain[0].cost + (1.0 - costs.alpha) * chain[0].beyond);
        }
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        let (Some(site), costs) = (added, self.costs) else { return self.kept_cost };
        // Summed afresh, since taking a saving from a total that holds a huge penalty would lose the digits.
        let mut total = self.kept_fixed + costs.median.fixed[site];
        for (customer, ((chain, &distance), demand)) in
            self.chains.iter().zip(costs.median.distances.column(site)).zip(&costs.demand).enumerate()
        {
            let cost = costs.unit_cost(customer, distance);
            let next = chain.iter().find(|link| link.cost >= cost).unwrap_or(&chain[0]);
            let before = next.before + next.reached * (cost - next.previous);
            let after = next.beyond + next.reached * (next.cost - cost);
            let expected = before + costs.risks.fails[site] * after;
            total += demand * (costs.alpha * lesser(cost, chain[0].cost) + (1.0 - costs.alpha) * expected);
        }
        total
    }
}
