//! Prices a plan by walking down each customer's chain, where hazards or a limit on levels allow no short cut.

use super::backups::Outages;
use super::costs::Costs;
use crate::problem::Distances;
use crate::search::local::Scorer;

pub struct Walks<'a> {
    costs: &'a Costs<'a>,
    kept_fixed: f64,
    /// For each customer: the kept facilities that it may come to, each with its distance.
    chains: Vec<Vec<(usize, f64)>>,
    /// For each customer: its cost, and the distance past which another facility cannot change that.
    known: Vec<(f64, f64)>,
    outages: Outages,
}

impl<'a> Walks<'a> {
    pub fn new(costs: &'a Costs<'a>) -> Self {
        let sites = costs.demand.len();
        Self {
            costs,
            kept_fixed: 0.0,
            chains: vec![Vec::new(); sites],
            known: vec![(0.0, 0.0); sites],
            outages: Outages::default(),
        }
    }

    /// The cost of a unit, and the distance at which the walk could stop.
    #[inline]
    fn walk(&mut self, customer: usize, added: Option<(usize, f64)>) -> (f64, f64) {
        let (costs, chain, outages) = (self.costs, &self.chains[customer], &mut self.outages);
        // Ties go as the evaluator has them, which matters where chains are cut short.
        let order = |(site, distance): (usize, f64)| (distance, site != customer, site);
        let (before, after) =
            chain.split_at(added.map_or(0, |added| chain.partition_point(|&link| order(link) < order(added))));
        let (penalty, mut everyday, mut expected) = (costs.penalties[customer], None, 0.0);
        let weighted = |everyday: Option<f64>, expected: f64| {
            costs.alpha * everyday.unwrap_or(penalty) + (1.0 - costs.alpha) * expected
        };
        outages.restart();
        for &(site, distance) in before.iter().chain(&added).chain(after) {
            let cost = costs.unit_cost(customer, distance);
            if cost >= penalty {
                break;
            }
            everyday.get_or_insert(cost);
            expected += cost * outages.try_site(&costs.risks, site);
            // What is left cannot show in the sum.
            if outages.chance() * penalty <= 1e-13 * expected {
                return (weighted(everyday, expected), distance);
            }
        }
        (weighted(everyday, expected + outages.chance() * penalty), f64::INFINITY)
    }
}

impl Scorer for Walks<'_> {
    fn distances(&self) -> Option<&Distances> {
        Some(self.costs.median.distances)
    }

    fn keep(&mut self, kept: &[usize]) {
        let costs = self.costs;
        self.kept_fixed = costs.median.fixed_cost(kept);
        for customer in (0..costs.demand.len()).filter(|&customer| costs.demand[customer] > 0.0) {
            let chain = &mut self.chains[customer];
            chain.clear();
            chain.extend(kept.iter().map(|&site| (site, costs.median.distances.between(customer, site))));
            chain.sort_unstable_by_key(|&(site, distance)| (distance.to_bits(), site != customer, site));
            self.known[customer] = self.walk(customer, None);
        }
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        let (costs, mut total) =
            (self.costs, self.kept_fixed + added.map_or(0.0, |site| self.costs.median.fixed[site]));
        for (customer, &demand) in costs.demand.iter().enumerate().filter(|(_, demand)| **demand > 0.0) {
            let (cost, reach) = self.known[customer];
            let added =
                added.map(|site| (site, costs.median.distances.column(site)[customer])).filter(|link| link.1 <= reach);
            total += demand * if added.is_some() { self.walk(customer, added).0 } else { cost };
        }
        total
    }
}
