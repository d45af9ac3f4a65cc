//! Relaxes "each customer is served once" (Snyder 2003, §2.4.1).

use super::annealing::Reheating;
use super::untabled::Untabled;
use super::{Median, linear, swap};
use crate::search::{
    Branch, LagrangianSubproblem, Method, MultiplierBounds, Node, Options, PATIENT_ROOT, Relaxation, Search,
    SiteBounds, SortedCosts, USUAL_ROOT, VolumeAlgorithm, tree,
};
use crate::solution::Plan;

/// With fewer, the volume algorithm's own tree is quick enough.
const SITES_FOR_SIMPLEX: usize = 500;
/// A root that the simplex method will finish need only come near.
const HASTY_ROOT: (usize, f64) = (40, 0.1);

/// One multiplier for each customer: the most that it would pay for service.
pub struct Assignment<'a> {
    pub median: &'a Median<'a>,
    sorted_costs: SortedCosts,
    scales: Vec<f64>,
}

impl<'a> Assignment<'a> {
    /// Also returns multipliers that suit plans like `open`.
    pub fn near(median: &'a Median<'a>, open: &[usize]) -> (Self, Vec<f64>) {
        let mut is_open = vec![false; median.weight.len()];
        open.iter().for_each(|&site| is_open[site] = true);
        let two_nearest = |customer: usize| {
            let ranked = || median.distances.ranked(customer);
            let mut facilities = ranked().filter(|&(site, _)| is_open[site]).chain(ranked().next_back());
            [facilities.next(), facilities.next()]
                .map(|found| found.map_or(0.0, |(_, distance)| distance.min(median.distances.longest_route())))
        };
        let pairs: Vec<[f64; 2]> = (0..is_open.len()).map(two_nearest).collect();
        let typical = pairs.iter().map(|pair| pair[1]).sum::<f64>() / pairs.len() as f64;
        let weighted = || median.weight.iter().zip(&pairs);
        let scales = weighted().map(|(weight, pair)| weight * (pair[1] + 0.5 * typical)).collect();
        let multipliers =
            weighted().map(|(weight, [first, second])| weight * (first + 0.3 * (second - first))).collect();
        (Self { median, sorted_costs: SortedCosts::default(), scales }, multipliers)
    }

    /// Lists the costs of the sites that `site_bounds` allows, and adds bounds for each customer's multiplier.
    pub fn list(
        &mut self,
        site_bounds: &SiteBounds,
        multipliers: &[f64],
        emphasis: f64,
        multiplier_bounds: &mut MultiplierBounds,
    ) {
        self.sorted_costs.clear();
        for (customer, &weight) in self.median.weight.iter().enumerate() {
            let ranked = self.median.distances.ranked(customer).map(|(site, distance)| (site, weight * distance));
            let useful = if weight > 0.0 { usize::MAX } else { 0 };
            let cap = self.sorted_costs.list(site_bounds, multipliers[customer], ranked.take(useful));
            multiplier_bounds.push(0.0, if weight > 0.0 { cap } else { 0.0 }, emphasis * self.scales[customer]);
        }
    }

    /// Another on the same costs, which takes this share of the memory.
    pub fn sibling(&self, one_in: usize) -> Self {
        Self { median: self.median, sorted_costs: SortedCosts::sharing_memory(one_in), scales: self.scales.clone() }
    }

    /// Adds the transport part of each site's price, and returns the rest of the bound.
    pub fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        self.sorted_costs.price(multipliers, prices);
        multipliers.iter().sum()
    }

    pub fn shortfall(&mut self, open: impl Iterator<Item = usize> + Clone, subgradient: &mut [f64]) {
        self.sorted_costs.shortfall(self.median.distances, open, subgradient);
    }

    /// Each customer with each open site that costs less than it would pay. A multiplier stops at the cost of a site
    /// that must open, and that site then serves it.
    pub fn links(&self, multipliers: &[f64], open: &[usize], site_bounds: &SiteBounds) -> Vec<[usize; 2]> {
        let mut links = Vec::new();
        for (customer, &weight) in self.median.weight.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
            let margin = |site: usize| multipliers[customer] - weight * self.median.distances.between(customer, site);
            let mut servers: Vec<usize> = open.iter().copied().filter(|&site| margin(site) > 0.0).collect();
            if servers.is_empty() {
                servers.extend(open.iter().find(|&&site| site_bounds.must_open(site) && margin(site) == 0.0));
            }
            links.extend(servers.into_iter().map(|site| [customer, site]));
        }
        links
    }

    pub fn as_distances(&self, multipliers: &[f64]) -> Vec<f64> {
        self.median
            .weight
            .iter()
            .zip(multipliers)
            .map(|(&weight, paid)| if weight > 0.0 { paid / weight } else { 0.0 })
            .collect()
    }
}

struct Plain<'a> {
    assignment: Assignment<'a>,
    site_bounds: &'a SiteBounds,
    /// The textbook's method takes its plans from the relaxation alone.
    swaps: bool,
    untabled: &'a Untabled<'a>,
    improvements: usize,
    reheating: Reheating,
    /// Whether the simplex method may yet take over from the root.
    may_hand_over: bool,
}

pub fn prove(median: &Median, untabled: &Untabled, options: &Options, search: &mut Search) {
    let site_bounds = untabled.site_bounds;
    let is_whole = |values: &[f64]| values.iter().all(|&value| value == value as i64 as f64);
    search.whole_numbers = is_whole(&median.weight) && is_whole(&median.fixed) && median.distances.are_whole();
    search.raise_bound(0.0);
    // Where routes are missing, the relaxation's plans may all need one.
    let swaps = options.method != Method::Subgradient || search.admits.is_some();
    let mut open = swap::complete(median, site_bounds, site_bounds.salvage(options.start_sites()), search);
    if swaps {
        open = swap::improved(median, site_bounds, open, search);
    }
    if search.must_stop() {
        return;
    }
    let (assignment, mut multipliers) = Assignment::near(median, &open);
    if !swaps {
        multipliers.fill(0.0);
    }
    let root = Node::root(site_bounds.clone(), (), multipliers);
    let may_hand_over = options.method == Method::Exact && site_bounds.sites() >= SITES_FOR_SIMPLEX;
    let mut plain = Plain {
        assignment,
        site_bounds,
        swaps,
        untabled,
        improvements: 0,
        reheating: Reheating::default(),
        may_hand_over,
    };
    tree::search(&mut plain, root, options.method.depth(), search);
}

impl LagrangianSubproblem for Plain<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.copy_from_slice(&self.assignment.median.fixed);
        self.assignment.price(multipliers, prices)
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        self.assignment.shortfall(open.iter().copied(), subgradient);
    }

    fn reach(&self, multipliers: &[f64]) -> Vec<f64> {
        self.assignment.as_distances(multipliers)
    }

    fn links(&self, multipliers: &[f64], open: &[usize], site_bounds: &SiteBounds) -> Option<Vec<[usize; 2]>> {
        Some(self.assignment.links(multipliers, open, site_bounds))
    }
}

impl Relaxation for Plain<'_> {
    type Region = ();

    fn root_round(&self) -> (usize, f64) {
        match self.site_bounds.sites() {
            ..1_000 => USUAL_ROOT,
            _ if self.may_hand_over => HASTY_ROOT,
            _ => PATIENT_ROOT,
        }
    }

    fn enter(&mut self, node: &mut Node<()>, multiplier_bounds: &mut MultiplierBounds, _: &mut Search) -> f64 {
        self.assignment.list(&node.site_bounds, &node.multipliers, 1.0, multiplier_bounds);
        0.0
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<()>, search: &mut Search) {
        if search.offer(self.assignment.median.cost(open), || Plan::opening(open)) && self.swaps {
            swap::improved(self.assignment.median, self.site_bounds, open.to_vec(), search);
        }
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        swap::improved(self.assignment.median, self.site_bounds, open.to_vec(), search);
        self.improvements += 1;
        // Most problems are proved before swaps alone have been tried this often.
        let is_stubborn = self.improvements >= 4 && self.site_bounds.sites() >= 300 && open.len() >= 15;
        // Ever more rarely, so that the tree gets most of the time.
        let is_due = self.improvements < 8 || self.improvements.is_multiple_of(4);
        if is_stubborn && is_due && self.swaps && !self.may_hand_over {
            self.reheating.next(self.untabled, search);
        }
    }

    fn split(&mut self, node: &Node<()>, volume: &VolumeAlgorithm, search: &mut Search) -> Branch<()> {
        let hands_over = std::mem::take(&mut self.may_hand_over) && linear::suits(&volume.average, search);
        let anneal = |search: &mut Search| self.reheating.next(self.untabled, search);
        if hands_over && linear::settle(self.assignment.median, self.site_bounds, node, anneal, search) {
            Branch::Leaf
        } else {
            Branch::OnSite
        }
    }
}
