//! The cheapest sites that cover the customers, each from one of its stands. Relaxes "each customer is covered".

use super::stands::{Customers, Stand, first, members};
use crate::models::ordered::continuous::{Facility, sites_of};
use crate::search::local;
use crate::search::tree::{self, Depth};
use crate::search::{
    Branch, LagrangianSubproblem, MultiplierBounds, Node, Relaxation, Search, SiteBounds, VolumeAlgorithm, lowest,
};
use crate::solution::Plan;

/// Its plans hold stands in place of sites.
struct Cover<'a> {
    stands: &'a [Stand],
    everyone: Customers,
    fixed: &'a [f64],
    count: usize,
    /// The stands that the node allows, in order of site.
    allowed: Vec<usize>,
    /// At the last pricing: each site's best stand, and those of the sites that open.
    best: Vec<usize>,
    chosen: Vec<usize>,
    /// The running average of the stands chosen.
    usage: Vec<f64>,
}

/// A bound on the set-up cost of any cover under the search's ceiling, and the cheapest that was found.
pub fn cover(
    stands: &[Stand],
    customers: usize,
    fixed: &[f64],
    site_bounds: &SiteBounds,
    mut search: Search,
) -> (f64, Option<Vec<Facility>>) {
    let any_plan = local::filled(site_bounds, site_bounds.required());
    let mut costs = site_bounds.free().map(|site| fixed[site]);
    let (count, is_level) = (any_plan.len(), costs.next().is_none_or(|first| costs.all(|cost| cost == first)));
    let (mut root, ones) = (site_bounds.clone(), vec![1.0; fixed.len()]);
    if is_level {
        // Equal costs give the multipliers nothing to climb, so it asks for few sites instead. Any cover will do.
        (search, root.count) = (search.nested(count as f64), None);
        (search.absolute_gap, search.whole_numbers, search.ceiling) = (true, true, count as f64);
    }
    let (best, usage, (allowed, chosen)) = (vec![0; fixed.len()], vec![0.0; stands.len()], Default::default());
    let costs = if is_level { &ones } else { fixed };
    let mut cover = Cover { stands, everyone: first(customers), fixed: costs, count, allowed, best, chosen, usage };
    let root = Node::root(root, (0..stands.len()).collect(), vec![0.0; customers]);
    tree::search(&mut cover, root, Depth::Whole, &mut search);
    let layout = search.best().map(|plan| {
        let mut layout: Vec<Facility> = plan.open.iter().map(|&stand| stands[stand].facility).collect();
        let idle = local::filled(site_bounds, sites_of(&layout)).split_off(layout.len());
        layout.extend(
            idle.into_iter().map(|site| stands[stands.partition_point(|stand| stand.facility.site < site)].facility),
        );
        layout
    });
    let is_counted = is_level && search.bound() < f64::INFINITY;
    (if is_counted { any_plan.iter().map(|&site| fixed[site]).sum() } else { search.bound() }, layout)
}

impl Cover<'_> {
    fn site(&self, stand: usize) -> usize {
        self.stands[stand].facility.site
    }

    fn price(&self, stand: usize, multipliers: &[f64]) -> f64 {
        let paid: f64 = members(self.stands[stand].covers).map(|customer| multipliers[customer]).sum();
        self.fixed[self.site(stand)] - paid
    }

    fn stands_of(&self, site: usize) -> &[usize] {
        let [start, end] = [site, site + 1].map(|site| self.allowed.partition_point(|&stand| self.site(stand) < site));
        &self.allowed[start..end]
    }

    fn covered_by(&self, stands: &[usize]) -> Customers {
        stands.iter().fold(0, |set, &stand| set | self.stands[stand].covers)
    }
}

impl LagrangianSubproblem for Cover<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.fill(f64::INFINITY);
        for &stand in &self.allowed {
            let (site, price) = (self.site(stand), self.price(stand, multipliers));
            if price < prices[site] {
                (prices[site], self.best[site]) = (price, stand);
            }
        }
        multipliers.iter().sum()
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        subgradient.fill(1.0);
        self.chosen = open.iter().map(|&site| self.best[site]).collect();
        let covered = self.chosen.iter().flat_map(|&stand| members(self.stands[stand].covers));
        covered.for_each(|customer| subgradient[customer] -= 1.0);
    }

    fn blend(&mut self, share: f64) {
        self.allowed.iter().for_each(|&stand| self.usage[stand] *= 1.0 - share);
        self.chosen.iter().for_each(|&stand| self.usage[stand] += share);
    }
}

impl Relaxation for Cover<'_> {
    /// The stands that are allowed.
    type Region = Vec<usize>;

    fn enter(&mut self, node: &mut Node<Vec<usize>>, multiplier_bounds: &mut MultiplierBounds, _: &mut Search) -> f64 {
        node.region.retain(|&stand| node.site_bounds.may_open(self.site(stand)));
        self.allowed.clone_from(&node.region);
        (0..self.fixed.len()).for_each(|site| node.site_bounds.upper[site] = (!self.stands_of(site).is_empty()).into());
        node.multipliers.iter().for_each(|_| multiplier_bounds.push(0.0, f64::INFINITY, 1.0));
        let lacks_a_stand = node.site_bounds.required().iter().any(|&site| !node.site_bounds.may_open(site));
        if lacks_a_stand || self.covered_by(&self.allowed) != self.everyone { f64::INFINITY } else { 0.0 }
    }

    /// Each facility in turn takes the stand that covers the most of what the others leave, at no higher cost.
    fn try_plan(&mut self, open: &[usize], node: &Node<Vec<usize>>, search: &mut Search) {
        let usual = |&site: &usize| lowest(self.stands_of(site).iter().map(|&stand| (stand, -self.usage[stand])));
        let mut chosen: Vec<usize> = open.iter().filter_map(usual).map(|(stand, _)| stand).collect();
        let mut is_taken = node.site_bounds.tally(open);
        for slot in (0..2 * self.count).map(|turn| turn % self.count) {
            let leaving = (slot < chosen.len()).then(|| self.site(chosen.remove(slot)));
            leaving.inspect(|&site| is_taken[site] = 0);
            let left = self.everyone & !self.covered_by(&chosen);
            let (choices, dearest) = match leaving {
                Some(site) if node.site_bounds.must_open(site) => (self.stands_of(site), f64::INFINITY),
                _ => (&self.allowed[..], leaving.map_or(f64::INFINITY, |site| self.fixed[site])),
            };
            let is_spare =
                |stand: &&usize| is_taken[self.site(**stand)] == 0 && self.fixed[self.site(**stand)] <= dearest;
            let worth =
                |stand: usize| f64::from((self.stands[stand].covers & left).count_ones()) + 0.5 * self.usage[stand];
            if let Some((stand, _)) = lowest(choices.iter().filter(is_spare).map(|&stand| (stand, -worth(stand)))) {
                is_taken[self.site(stand)] = 1;
                chosen.insert(slot.min(chosen.len()), stand);
            }
        }
        if self.covered_by(&chosen) == self.everyone {
            search.offer(chosen.iter().map(|&stand| self.fixed[self.site(stand)]).sum(), || Plan::opening(&chosen));
        }
    }

    fn improve(&mut self, _: &[usize], _: &mut Search) {}

    /// Drops the stands that the bound rules out.
    fn tighten(&mut self, node: &mut Node<Vec<usize>>, volume: &VolumeAlgorithm, search: &mut Search) -> bool {
        let ((saving, _), held) = (volume.margins(&node.site_bounds), node.site_bounds.tally(&volume.open));
        node.region.retain(|&stand| {
            let instead_of = if held[self.site(stand)] > 0 { volume.prices[self.site(stand)] } else { saving };
            !search.prune(volume.bound + self.price(stand, &volume.multipliers) - instead_of)
        });
        false
    }

    /// Once no site is in doubt, on whether an open site covers a customer.
    fn split(&mut self, node: &Node<Vec<usize>>, volume: &VolumeAlgorithm, _: &mut Search) -> Branch<Vec<usize>> {
        let site_bounds = &node.site_bounds;
        if site_bounds.free().any(|site| (volume.average[site] - 0.5).abs() < 0.4) {
            return Branch::OnSite;
        }
        let mut doubts = Vec::new();
        for &site in &volume.open {
            let stands = self.stands_of(site);
            let always = stands.iter().fold(self.everyone, |set, &stand| set & self.stands[stand].covers);
            for customer in members(self.covered_by(stands) & !always) {
                let covering = stands.iter().filter(|&&stand| self.stands[stand].covers >> customer & 1 == 1);
                let share: f64 = covering.map(|&stand| self.usage[stand]).sum();
                doubts.push(((site, customer), -share * (1.0 - share) * volume.multipliers[customer]));
            }
        }
        let Some(((site, customer), _)) = lowest(doubts) else { return Branch::OnSite };
        if !site_bounds.must_open(site) {
            return Branch::Into(node.split_site(site, 0));
        }
        Branch::Into([1, 0].map(|covers| {
            let agrees =
                |stand: &usize| self.site(*stand) != site || self.stands[*stand].covers >> customer & 1 == covers;
            node.with_region(node.region.iter().copied().filter(agrees).collect())
        }))
    }

    fn region_bytes(region: &Vec<usize>) -> usize {
        size_of_val(&region[..])
    }
}
