//! The search for backup covering. Relaxes "a customer counts only the facilities that cover it", where it must
//! count one and may count two.
//!
//! The search minimises, so costs here are demand covered twice, negated.

use super::linear::LinearRelaxation;
use super::reach::Reach;
use super::simplex::Rewards;
use crate::models::family::Instance;
use crate::search::local::{self, Scorer};
use crate::search::{
    Branch, LagrangianSubproblem, Method, MultiplierBounds, Node, Relaxation, Search, SiteBounds, VolumeAlgorithm, tree,
};
use crate::solution::Plan;

struct Twice<'a> {
    reach: &'a Reach,
    site_bounds: &'a SiteBounds,
    demand: &'a [f64],
    /// For each customer left uncovered. It outweighs all demand, so local search mends that first.
    penalty: f64,
    /// Given the kept facilities: how many cover each customer, and their cost.
    counts: Vec<u16>,
    kept_cost: f64,
    /// At a node: whether each customer's backup is certain, and whether it is possible.
    backups: Vec<[bool; 2]>,
    /// At the last pricing: how many facilities each customer would pay for.
    wanted: Vec<f64>,
    linear: LinearRelaxation,
}

/// `cover` reaches every customer, with no more than the count.
pub fn solve(reach: &Reach, demand: &[f64], cover: Vec<usize>, instance: &Instance, search: &mut Search) {
    let (Instance { site_bounds, options, .. }, total) = (instance, demand.iter().sum::<f64>());
    let (counts, backups, wanted, linear) = Default::default();
    let mut twice =
        Twice { reach, site_bounds, demand, penalty: total, counts, kept_cost: 0.0, backups, wanted, linear };
    if instance.run_if_local(&mut twice, search) && search.best().is_some() {
        return;
    }
    // A heuristic that leaves someone out falls back on the cover.
    let mut open = local::greedy(&mut twice, site_bounds, cover, search);
    twice.offer(&open, search);
    if !matches!(options.method, Method::Exact | Method::Lagrangian) {
        return;
    }
    search.whole_numbers = demand.iter().all(|demand| demand.fract() == 0.0);
    search.raise_bound(-total);
    local::descend(&mut twice, site_bounds, &mut open, search);
    let (rewards, depth) = (Rewards::backup(demand, total), options.method.depth());
    twice.linear = LinearRelaxation::new(reach, rewards, site_bounds, &open, depth).unwrap_or_default();
    let multipliers = demand.iter().map(|demand| 0.5 * demand).collect();
    tree::search(&mut twice, Node::root(site_bounds.clone(), (), multipliers), depth, search);
}

impl Twice<'_> {
    /// The whole facilities of the linear relaxation, and the best others.
    fn rounded(&mut self, search: &mut Search) -> Option<Vec<usize>> {
        let (whole, site_bounds) = (self.linear.whole_facilities()?, self.site_bounds);
        Some(local::greedy(self, site_bounds, site_bounds.salvage(&whole), search))
    }
}

impl Scorer for Twice<'_> {
    fn keep(&mut self, kept: &[usize]) {
        self.counts = self.reach.counts(kept);
        let cost = |(&count, demand): (&u16, &f64)| [self.penalty, 0.0, -demand][usize::from(count.min(2))];
        self.kept_cost = self.counts.iter().zip(self.demand).map(cost).sum();
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        let gain =
            |customer: usize| [self.penalty, self.demand[customer], 0.0][usize::from(self.counts[customer].min(2))];
        self.kept_cost - added.map_or(0.0, |site| self.reach.customers(site).map(gain).sum())
    }

    fn offer(&mut self, open: &[usize], search: &mut Search) {
        let cost = self.cost_of(open);
        if !self.counts.contains(&0) {
            search.offer(cost, || Plan::opening(open));
        }
    }
}

impl LagrangianSubproblem for Twice<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.fill(0.0);
        self.wanted.clear();
        let mut constant = 0.0;
        for (customer, (&paid, &[is_certain, is_possible])) in multipliers.iter().zip(&self.backups).enumerate() {
            let has_backup = is_certain || (is_possible && paid <= self.demand[customer]);
            constant += if has_backup { 2.0 * paid - self.demand[customer] } else { paid };
            self.wanted.push(if has_backup { 2.0 } else { 1.0 });
            self.reach.credit_sites(customer, paid, prices);
        }
        constant
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        if self.linear.is_solved() {
            return subgradient.fill(0.0);
        }
        self.reach.shortfalls(&self.wanted, open, subgradient);
    }
}

impl Relaxation for Twice<'_> {
    type Region = ();

    fn enter(&mut self, node: &mut Node<()>, multiplier_bounds: &mut MultiplierBounds, search: &mut Search) -> f64 {
        let (site_bounds, required) = (&node.site_bounds, node.site_bounds.required());
        let spare = site_bounds.count.unwrap_or(0) - required.len();
        let mean_demand = self.penalty / self.demand.len().max(1) as f64;
        let mut best_case = 0.0;
        self.backups.clear();
        for (customer, certain) in self.reach.counts(&required).into_iter().map(usize::from).enumerate() {
            let most =
                certain + self.reach.sites(customer).filter(|&site| site_bounds.is_free(site)).count().min(spare);
            if most == 0 {
                return f64::INFINITY;
            }
            let demand = self.demand[customer];
            self.backups.push([certain > 1, most > 1]);
            best_case -= if most > 1 { demand } else { 0.0 };
            // A customer who is not yet covered must be, whatever its own demand, so it may have to pay far more.
            match certain {
                0 => multiplier_bounds.push(0.0, self.penalty, demand + mean_demand),
                1 if most > 1 => multiplier_bounds.push(0.0, demand, demand),
                _ => multiplier_bounds.push(0.0, 0.0, 0.0),
            }
        }
        if self.linear.solve(node, search) {
            self.rounded(search);
        }
        best_case
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<()>, search: &mut Search) {
        self.offer(open, search);
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        let site_bounds = self.site_bounds;
        let mut open = self.rounded(search).unwrap_or_else(|| open.to_vec());
        local::descend(self, site_bounds, &mut open, search);
    }

    fn split(&mut self, node: &Node<()>, volume: &VolumeAlgorithm, _: &mut Search) -> Branch<()> {
        self.linear.split(node, volume)
    }
}
