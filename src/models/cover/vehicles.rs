//! The most demand that p vehicles can cover (Zhang §2.1). Relaxes "a customer counts only the vehicles that cover it".
//!
//! The search minimises, so costs here are demand covered, negated.

use super::condensed::condensed;
use super::linear::LinearRelaxation;
use super::reach::Reach;
use super::simplex::Rewards;
use crate::problem::lesser;
use crate::search::local::{self, Scorer};
use crate::search::tree;
use crate::search::{
    Branch, LagrangianSubproblem, Method, MultiplierBounds, Node, Options, Relaxation, Search, SiteBounds,
    VolumeAlgorithm,
};

struct Coverage<'a> {
    reach: &'a Reach,
    site_bounds: &'a SiteBounds,
    demand: Vec<f64>,
    busy: f64,
    /// Given the kept facilities: the demand covered, and what one more vehicle adds for each customer.
    covered: f64,
    gains: Vec<f64>,
    /// At a node: the fewest and the most vehicles that can usefully cover each customer.
    ranges: Vec<[u16; 2]>,
    /// At the last pricing: how many vehicles each customer would pay for.
    wanted: Vec<f64>,
    linear: LinearRelaxation,
}

pub fn solve(
    reach: &Reach,
    demand: Vec<f64>,
    busy: f64,
    site_bounds: &SiteBounds,
    options: &Options,
    search: &mut Search,
) {
    let mut coverage = Coverage::new(reach, demand, busy, site_bounds);
    if options.method.run_if_local(&mut coverage, site_bounds, search) {
        return;
    }
    search.whole_numbers = busy == 0.0 && coverage.demand.iter().all(|demand| demand.fract() == 0.0);
    search.raise_bound(-coverage.demand.iter().sum::<f64>());
    // Offered before its sites can be closed, an earlier plan stays where it ties with the best.
    let earlier = site_bounds.salvage(options.start_sites());
    if Some(earlier.len()) == site_bounds.count {
        coverage.offer(&earlier, search);
    }
    let mut fewer = site_bounds.clone();
    match (options.method == Method::Exact).then(|| condensed(reach, &coverage.demand, busy, &mut fewer, search)) {
        Some(Some((reach, demand))) => Coverage::new(&reach, demand, busy, &fewer).prove(options, search),
        _ => coverage.prove(options, search),
    }
}

impl<'a> Coverage<'a> {
    fn new(reach: &'a Reach, demand: Vec<f64>, busy: f64, site_bounds: &'a SiteBounds) -> Self {
        let (gains, ranges, wanted, linear) = Default::default();
        Self { reach, site_bounds, demand, busy, covered: 0.0, gains, ranges, wanted, linear }
    }

    fn prove(&mut self, options: &Options, search: &mut Search) {
        let (site_bounds, depth) = (self.site_bounds, options.method.depth());
        let mut open = local::greedy(self, site_bounds, site_bounds.salvage(options.start_sites()), search);
        let rewards = Rewards::expected(&self.demand, self.busy, open.len());
        match LinearRelaxation::new(self.reach, rewards, site_bounds, &open, depth) {
            Some(linear) => self.linear = linear,
            None => _ = local::descend(self, site_bounds, &mut open, search),
        }
        self.keep(&open);
        // Between what a customer's last vehicle adds and what its next would.
        let between = |(gain, demand): (&f64, &f64)| gain + 0.2 * (demand * (1.0 - self.busy) - gain);
        let multipliers = self.gains.iter().zip(&self.demand).map(between).collect();
        tree::search(self, Node::root(site_bounds.clone(), (), multipliers), depth, search);
    }

    /// The whole vehicles of the linear relaxation, and the best others.
    fn rounded(&mut self, search: &mut Search) -> Option<Vec<usize>> {
        let (whole, site_bounds) = (self.linear.whole_facilities()?, self.site_bounds);
        Some(local::greedy(self, site_bounds, site_bounds.salvage(&whole), search))
    }
}

impl Scorer for Coverage<'_> {
    fn keep(&mut self, kept: &[usize]) {
        self.covered = 0.0;
        self.gains.clear();
        for (demand, count) in self.demand.iter().zip(self.reach.counts(kept)) {
            let all_busy = self.busy.powi(count.into());
            self.covered += demand * (1.0 - all_busy);
            self.gains.push(demand * all_busy * (1.0 - self.busy));
        }
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        -self.covered - added.map_or(0.0, |site| self.reach.customers(site).map(|customer| self.gains[customer]).sum())
    }
}

impl LagrangianSubproblem for Coverage<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.fill(0.0);
        self.wanted.clear();
        let mut constant = 0.0;
        for (customer, (&paid, &[least, most])) in multipliers.iter().zip(&self.ranges).enumerate() {
            let (mut wanted, mut missed) = (least, self.demand[customer] * self.busy.powi(least.into()));
            while wanted < most && missed * (1.0 - self.busy) >= paid * (1.0 - 1e-14) {
                (wanted, missed) = (wanted + 1, missed * self.busy);
            }
            constant += paid * f64::from(wanted) - (self.demand[customer] - missed);
            self.wanted.push(wanted.into());
            self.reach.credit_sites(customer, paid, prices);
        }
        constant
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        if self.linear.is_solved() {
            return subgradient.fill(0.0);
        }
        self.reach.shortfalls(&self.wanted, open, subgradient);
        // A customer who pays nothing would take every vehicle there is: that says which way to move, not how far.
        subgradient.iter_mut().for_each(|subgradient| *subgradient = lesser(*subgradient, 3.0));
    }
}

impl Relaxation for Coverage<'_> {
    type Region = ();

    fn enter(&mut self, node: &mut Node<()>, multiplier_bounds: &mut MultiplierBounds, search: &mut Search) -> f64 {
        if self.linear.solve(node, search) {
            self.rounded(search);
        }
        let (site_bounds, required) = (&node.site_bounds, node.site_bounds.required());
        let spare = site_bounds.count.unwrap_or(0) - required.len();
        self.keep(&required);
        self.ranges.clear();
        for (customer, certain) in self.reach.counts(&required).into_iter().enumerate() {
            let room: usize = self
                .reach
                .sites(customer)
                .map(|site| usize::from(site_bounds.upper[site] - site_bounds.lower[site]))
                .sum();
            // Past this many more, a vehicle adds nothing.
            let more = room.min(spare).min(if self.busy == 0.0 { usize::from(certain == 0) } else { usize::MAX });
            self.ranges.push([certain, certain + more as u16]);
            multiplier_bounds.push(0.0, if more > 0 { self.gains[customer] } else { 0.0 }, self.gains[customer]);
        }
        let best_case = self
            .demand
            .iter()
            .zip(&self.ranges)
            .map(|(demand, [_, most])| demand * (1.0 - self.busy.powi((*most).into())));
        -best_case.sum::<f64>()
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
