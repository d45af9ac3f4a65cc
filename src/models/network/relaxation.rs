//! Relaxes "each demand is met", the plants' capacities and the service share. That leaves a knapsack for each
//! facility, and one over the facilities for the total capacity.
//!
//! The tree branches on the number of facilities where that is free, and on sites. With single sourcing it then branches on assignments (Holmberg, Rönnqvist and Yuan).

use super::choice::{self, Candidate};
use super::costs::Costs;
use super::knapsack::{Item, Knapsack};
use super::lanes::{Allowed, Lane, Lanes};
use super::routing::Routing;
use super::siting::{BRIEF, Siting, THOROUGH};
use crate::problem::lowest;
use crate::search::tree::{self, Depth};
use crate::search::{
    Branch, Chooser, Decision, LagrangianSubproblem, MultiplierBounds, Node, Relaxation, Search, SiteBounds,
    VolumeAlgorithm,
};

const ANY_COUNT: [usize; 2] = [0, usize::MAX];

/// What the customers with one lane left put on its facility.
#[derive(Clone, Copy, Default)]
struct Reserved {
    load: f64,
    cost: f64,
    far: f64,
}

#[derive(Clone)]
struct Region {
    lanes: Allowed,
    /// The least and the most facilities.
    counts: [usize; 2],
}

/// The multipliers are the customers', then the plants' and the service share's. Those last are for all the demand.
struct Relaxed<'a> {
    siting: Siting<'a>,
    costs: &'a Costs,
    all: Lanes,
    /// The customer of each lane.
    customer_of: Vec<u16>,
    scales: Vec<f64>,
    lanes: Lanes,
    counts: [usize; 2],
    /// The customers with more than one lane.
    undecided: Vec<usize>,
    reserved: Vec<Reserved>,
    /// The most that each facility can ship in this node.
    usable: Vec<f64>,
    knapsacks: Vec<Knapsack>,
    /// For each facility, at the multipliers last priced: its plant, and what the plants' multipliers add to a unit.
    suppliers: Vec<(usize, f64)>,
    far_price: f64,
    candidates: Vec<Candidate>,
    /// Each lane's running average at this node, times `weight`.
    usage: Vec<f32>,
    weight: f32,
    node: usize,
    last_open: Vec<usize>,
    /// A relaxed solution that served everyone once.
    complete: Option<(Vec<usize>, Vec<Option<usize>>)>,
    /// The root's bound without its sites, and their prices.
    screen: (f64, Vec<f64>),
}

pub fn prove(siting: Siting, depth: Depth, search: &mut Search) {
    let (costs, site_bounds, all) = (siting.costs, siting.site_bounds, Lanes::all(siting.costs));
    let (facilities, customers) = (costs.facilities.len(), costs.customers.len());
    let opened = search.best().map(|plan| plan.open.len()).or(site_bounds.count).unwrap_or(facilities).max(1);
    let (mut multipliers, mut scales) = (Vec::new(), Vec::new());
    for (customer, &demand) in costs.demand.iter().enumerate() {
        let with_fixed = |lane: &Lane| {
            let facility = usize::from(lane.facility);
            lane.cost
                + costs.fixed[facility] * demand / costs.capacity[facility].min(costs.total_demand / opened as f64)
        };
        let nearest = &all.of(customer)[..all.of(customer).len().min(facilities / opened + 2)];
        multipliers.push(nearest.iter().map(with_fixed).fold(f64::INFINITY, f64::min));
        scales.push(nearest.iter().map(with_fixed).sum::<f64>() / nearest.len() as f64 - nearest[0].cost);
    }
    let total = Some(scales.iter().sum::<f64>()).filter(|total| *total > 0.0).unwrap_or(1.0);
    for (scale, demand) in scales.iter_mut().zip(&costs.demand) {
        *scale = scale.max(0.3 * total * demand / costs.total_demand);
    }
    scales.resize(customers + costs.plants.len() + 1, 3.0 * total);
    multipliers.resize(scales.len(), 0.0);
    let root = Node::root(site_bounds.clone(), Region { lanes: all.allowed(&all), counts: ANY_COUNT }, multipliers);
    let mut relaxed = Relaxed {
        customer_of: (0..customers)
            .flat_map(|customer| all.of(customer).iter().map(move |_| customer as u16))
            .collect(),
        usage: vec![0.0; if costs.is_single { all.count() } else { 0 }],
        siting,
        costs,
        all,
        scales,
        lanes: Lanes::default(),
        counts: ANY_COUNT,
        undecided: Vec::new(),
        reserved: Vec::new(),
        usable: Vec::new(),
        knapsacks: vec![Knapsack::default(); facilities],
        suppliers: vec![(0, 0.0); facilities],
        far_price: 0.0,
        candidates: Vec::new(),
        weight: 1.0,
        node: usize::MAX,
        last_open: Vec::new(),
        complete: None,
        screen: (f64::NEG_INFINITY, vec![0.0; site_bounds.sites()]),
    };
    tree::search(&mut relaxed, root, depth, search);
}

impl Relaxed<'_> {
    fn room(&self, facility: usize) -> f64 {
        self.costs.capacity[facility] + self.costs.slack - self.reserved[facility].load
    }

    /// Gives each customer with one lane left to its facility, which may rule out others. Says whether all still fit.
    fn reserve(&mut self, site_bounds: &mut SiteBounds) -> bool {
        let costs = self.costs;
        self.reserved = vec![Reserved::default(); costs.facilities.len()];
        self.undecided = (0..costs.customers.len()).collect();
        loop {
            let (before, mut kept) = (self.undecided.len(), 0);
            for place in 0..before {
                let (customer, reserved) = (self.undecided[place], &mut self.reserved);
                let demand = costs.demand[customer];
                let fits = |facility: usize| reserved[facility].load + demand <= costs.capacity[facility] + costs.slack;
                if costs.is_single || self.lanes.of(customer).len() == 1 {
                    self.lanes.retain(customer, |lane| fits(lane.facility.into()));
                }
                match *self.lanes.of(customer) {
                    [] => return false,
                    [lane] => {
                        let own = &mut reserved[usize::from(lane.facility)];
                        (own.load, own.cost) = (own.load + demand, own.cost + lane.cost);
                        own.far += if lane.is_far { demand } else { 0.0 };
                        site_bounds.lower[costs.facilities[usize::from(lane.facility)]] = 1;
                    }
                    _ => (self.undecided[kept], kept) = (customer, kept + 1),
                }
            }
            self.undecided.truncate(kept);
            if kept == before || !costs.is_single {
                return self.reserved.iter().map(|own| own.far).sum::<f64>() <= costs.most_far + costs.slack;
            }
        }
    }

    fn price(&self, facility: usize) -> f64 {
        let Reserved { load, cost, far } = self.reserved[facility];
        self.costs.fixed[facility] + cost + load * self.suppliers[facility].1 + far * self.far_price
            - self.knapsacks[facility].gain
    }

    /// What a customer would gain from a lane, at the multipliers last priced.
    #[inline]
    fn gain(&self, lane: &Lane, multiplier: f64, demand: f64) -> f64 {
        let surcharge = self.suppliers[usize::from(lane.facility)].1 + if lane.is_far { self.far_price } else { 0.0 };
        multiplier - lane.cost - demand * surcharge
    }

    /// The cheapest sites at these prices, with one more site fixed open or closed if `flip` says so.
    fn cheapest(
        &mut self,
        site_bounds: &SiteBounds,
        flip: Option<(usize, bool)>,
        prices: &[f64],
        open: &mut Vec<usize>,
    ) -> f64 {
        let (mut needed, mut paid) = (self.costs.total_demand - self.costs.slack, 0.0);
        open.clear();
        self.candidates.clear();
        for (&site, &capacity) in self.costs.facilities.iter().zip(&self.usable) {
            if site_bounds.must_open(site) || flip == Some((site, true)) {
                open.push(site);
                (needed, paid) = (needed - capacity, paid + prices[site]);
            } else if site_bounds.may_open(site) && flip != Some((site, false)) {
                self.candidates.push(Candidate { site, price: prices[site], capacity });
            }
        }
        let [least, most] = self.counts;
        if site_bounds.count.is_none() && self.counts != ANY_COUNT {
            let Some(most) = most.checked_sub(open.len()) else { return f64::INFINITY };
            // Each of the two rows gives a bound without the other.
            let mut counted = open.clone();
            let by_count =
                choice::cheapest_between(&mut self.candidates, [least.saturating_sub(open.len()), most], &mut counted);
            let by_capacity = choice::cheapest(&mut self.candidates, None, needed, open);
            if by_count >= by_capacity {
                *open = counted;
            }
            return paid + by_count.max(by_capacity);
        }
        match site_bounds.count.map(|count| count.checked_sub(open.len())) {
            Some(None) => f64::INFINITY,
            wanted => paid + choice::cheapest(&mut self.candidates, wanted.flatten(), needed, open),
        }
    }

    /// Each customer's only lane, or else the facility of its lane in `chosen`.
    fn sources(&self, chosen: impl Iterator<Item = Lane>) -> Vec<Option<usize>> {
        let only = |customer: usize| match self.lanes.of(customer) {
            [lane] => Some(usize::from(lane.facility)),
            _ => None,
        };
        let mut sources: Vec<Option<usize>> = (0..self.costs.customers.len()).map(only).collect();
        chosen.for_each(|lane| sources[usize::from(self.customer_of[lane.id as usize])] = Some(lane.facility.into()));
        sources
    }

    /// The lanes in the knapsacks of these sites, with their shares.
    fn packed(&self, open: &[usize]) -> impl Iterator<Item = (Lane, f64)> {
        let items = open.iter().flat_map(|&site| self.knapsacks[self.costs.facility_at[site]].packed());
        items.map(|(item, share)| (self.all.by_id(item.id), share))
    }

    /// Drops each lane whose use would lift the bound too far. `if_open` has the bound with each facility open.
    fn fix_lanes(&mut self, multipliers: &[f64], if_open: &[f64], search: &mut Search) {
        let mut lanes = std::mem::take(&mut self.lanes);
        for &customer in &self.undecided {
            let demand = self.costs.demand[customer];
            lanes.retain(customer, |lane| {
                let knapsack = &self.knapsacks[usize::from(lane.facility)];
                let loss = knapsack.price * demand - self.gain(&lane, multipliers[customer], demand);
                let rise = loss - (knapsack.divisible_gain - knapsack.gain);
                rise <= 0.0 || !search.prune(if_open[usize::from(lane.facility)] + rise)
            });
        }
        self.lanes = lanes;
    }
}

impl LagrangianSubproblem for Relaxed<'_> {
    #[inline(never)]
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        let costs = self.costs;
        let per_unit = |multiplier: &f64| if *multiplier > 0.0 { multiplier / costs.total_demand } else { 0.0 };
        let (tolls, service) = multipliers[costs.customers.len()..].split_at(costs.plants.len());
        self.far_price = per_unit(&service[0]);
        let mut constant = -self.far_price * (costs.most_far + costs.slack);
        constant -=
            tolls.iter().zip(&costs.supply).map(|(toll, supply)| per_unit(toll) * (supply + costs.slack)).sum::<f64>();
        for facility in 0..costs.facilities.len() {
            self.knapsacks[facility].items.clear();
            let offers = costs.inbound(facility).iter().zip(tolls).map(|(cost, toll)| cost + per_unit(toll));
            if let Some((plant, cost)) = lowest(offers.enumerate()).filter(|(_, cost)| cost.is_finite()) {
                self.suppliers[facility] = (plant, cost - costs.least_inbound(facility));
            }
        }
        for &customer in &self.undecided {
            let (multiplier, weight) = (multipliers[customer], costs.demand[customer]);
            constant += multiplier;
            for lane in self.lanes.of(customer).iter().take_while(|lane| lane.cost < multiplier) {
                let gain = self.gain(lane, multiplier, weight);
                if gain > 0.0 {
                    self.knapsacks[usize::from(lane.facility)].items.push(Item { id: lane.id, gain, weight });
                }
            }
        }
        for (facility, &site) in costs.facilities.iter().enumerate() {
            let room = self.room(facility).max(0.0);
            self.knapsacks[facility].pack_divisible(room);
            prices[site] = self.price(facility);
        }
        constant
    }

    /// Only the sites that would open need whole items, which can only make them dearer.
    fn choose(&mut self, chooser: &mut Chooser, prices: &mut [f64], open: &mut Vec<usize>) -> f64 {
        loop {
            let (total, mut is_settled) = (self.cheapest(chooser.site_bounds, None, prices, open), true);
            for &site in open.iter().filter(|_| self.costs.is_single) {
                let facility = self.costs.facility_at[site];
                if self.knapsacks[facility].pack_whole() {
                    (prices[site], is_settled) = (self.price(facility), false);
                }
            }
            if is_settled {
                return total;
            }
        }
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        let costs = self.costs;
        subgradient.fill(0.0);
        let (unmet, limits) = subgradient.split_at_mut(costs.customers.len());
        let service = costs.plants.len();
        self.undecided.iter().for_each(|&customer| unmet[customer] = 1.0);
        for facility in open.iter().map(|&site| costs.facility_at[site]) {
            let Reserved { mut load, mut far, .. } = self.reserved[facility];
            for (item, share) in self.knapsacks[facility].packed() {
                unmet[usize::from(self.customer_of[item.id as usize])] -= share;
                load += share * item.weight;
                far += if self.all.by_id(item.id).is_far { share * item.weight } else { 0.0 };
            }
            limits[self.suppliers[facility].0] += if service > 0 { load } else { 0.0 };
            limits[service] += far;
        }
        for (used, limit) in limits.iter_mut().zip(costs.supply.iter().chain([&costs.most_far])) {
            *used = if costs.total_demand > 0.0 { (*used - limit) / costs.total_demand } else { 0.0 };
        }
        if costs.is_single && limits[service] <= 0.0 && unmet.iter().all(|&unmet| unmet == 0.0) {
            self.complete = Some((open.to_vec(), self.sources(self.packed(open).map(|(lane, _)| lane))));
        }
        self.last_open.clear();
        self.last_open.extend(open);
    }

    fn blend(&mut self, share: f64) {
        if !self.costs.is_single {
            return;
        }
        if share >= 1.0 || self.weight > 1e20 {
            let kept = if share >= 1.0 { 0.0 } else { 1.0 / self.weight };
            self.undecided
                .iter()
                .flat_map(|&customer| self.lanes.of(customer))
                .for_each(|lane| self.usage[lane.id as usize] *= kept);
            self.weight = 1.0;
        }
        self.weight /= if share < 1.0 { 1.0 - share as f32 } else { 1.0 };
        for &site in &self.last_open {
            for (item, _) in self.knapsacks[self.costs.facility_at[site]].packed() {
                self.usage[item.id as usize] += share as f32 * self.weight;
            }
        }
    }
}

impl Relaxation for Relaxed<'_> {
    type Region = Region;
    const OPENS_THE_CHEAPEST: bool = false;

    fn enter(&mut self, node: &mut Node<Region>, multiplier_bounds: &mut MultiplierBounds, search: &mut Search) -> f64 {
        let costs = self.costs;
        (self.node, self.counts) = (node.number, node.region.counts);
        let listed = self.lanes.select(&self.all, &node.region.lanes, costs, &node.site_bounds);
        if !self.reserve(&mut node.site_bounds) || !node.site_bounds.settle() {
            return f64::INFINITY;
        }
        if 4 * self.lanes.count() < 3 * listed {
            node.region.lanes = self.lanes.allowed(&self.all);
        }
        self.usable = self.reserved.iter().map(|own| own.load).collect();
        for &customer in &self.undecided {
            self.lanes
                .of(customer)
                .iter()
                .for_each(|lane| self.usable[usize::from(lane.facility)] += costs.demand[customer]);
        }
        self.usable
            .iter_mut()
            .zip(&costs.capacity)
            .for_each(|(usable, capacity)| *usable = usable.min(*capacity) + costs.slack);
        for (index, &scale) in self.scales.iter().enumerate() {
            let is_idle = index == self.scales.len() - 1 && !costs.has_service_limit();
            let low = if index < costs.customers.len() { self.lanes.of(index)[0].cost } else { 0.0 };
            multiplier_bounds.push(low, if is_idle { 0.0 } else { f64::INFINITY }, scale);
        }
        if !node.site_bounds.is_decided() {
            return 0.0;
        }
        let verdict = self.siting.judge(&node.site_bounds.required(), search);
        if verdict.shortfall > 0.0 { f64::INFINITY } else { verdict.cost }
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<Region>, search: &mut Search) {
        if let Some((open, sources)) = self.complete.take() {
            self.siting.offer(&open, &Routing::assigned(self.costs, sources.into_iter()), search);
        }
        if !open.is_empty() && self.siting.site_bounds.count.is_none_or(|count| count == open.len()) {
            self.siting.judge(open, search);
        }
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        let ((constant, prices), before) = (&self.screen, search.value());
        let target = search.target();
        let is_promising = |sites: &[usize]| constant + sites.iter().map(|&site| prices[site]).sum::<f64>() < target;
        self.siting.descend(open.to_vec(), &is_promising, search);
        if let Some(best) = search.best().map(|plan| plan.open.clone()) {
            if self.costs.is_single && (search.value() < before || self.node > 0) {
                self.siting.assign(&best, &[], THOROUGH, search);
            }
            if self.node > 0 {
                self.siting.descend(best, &is_promising, search);
            }
        }
    }

    fn tighten(&mut self, node: &mut Node<Region>, volume: &VolumeAlgorithm, search: &mut Search) -> bool {
        let (costs, mut prices, mut open) = (self.costs, vec![0.0; volume.prices.len()], Vec::new());
        let constant = self.solve(&volume.multipliers, &mut prices);
        let bound = constant + self.choose(&mut Chooser::new(&node.site_bounds), &mut prices, &mut open);
        if node.number == 0 {
            self.screen = (constant, prices.clone());
        }
        let (free, lanes, mut others) = (node.site_bounds.free().collect::<Vec<_>>(), self.lanes.count(), Vec::new());
        let mut if_open = vec![bound; costs.facilities.len()];
        for &site in &free {
            let (facility, is_open) = (costs.facility_at[site], open.contains(&site));
            let mut flipped = constant + self.cheapest(&node.site_bounds, Some((site, !is_open)), &prices, &mut others);
            if costs.is_single && !is_open && !search.can_prune(flipped) && self.knapsacks[facility].pack_whole() {
                flipped += self.price(facility) - std::mem::replace(&mut prices[site], self.price(facility));
            }
            if search.prune(flipped) {
                (node.site_bounds.lower[site], node.site_bounds.upper[site]) = (is_open.into(), is_open.into());
            } else if !is_open {
                if_open[facility] = flipped;
            }
        }
        if costs.is_single {
            self.fix_lanes(&volume.multipliers, &if_open, search);
            node.region.lanes = self.lanes.allowed(&self.all);
        }
        node.site_bounds.settle();
        4 * node.site_bounds.free().count() < 3 * free.len() || 2 * self.lanes.count() < lanes
    }

    fn split(&mut self, node: &Node<Region>, volume: &VolumeAlgorithm, search: &mut Search) -> Branch<Region> {
        if !node.site_bounds.is_decided() {
            return branch_on_count(node, volume).map_or(Branch::OnSite, Branch::Into);
        }
        let (costs, open) = (self.costs, node.site_bounds.required());
        if !costs.is_single {
            self.siting.judge(&open, search);
            return Branch::Leaf;
        }
        let share = |lane: &Lane| f64::from(self.usage[lane.id as usize] / self.weight).min(1.0);
        let likeliest = |customer: usize| lowest(self.lanes.of(customer).iter().map(|lane| (*lane, -share(lane))));
        let choices: Vec<(usize, Lane)> =
            self.undecided.iter().filter_map(|&it| Some((it, likeliest(it)?.0))).collect();
        let sources = self.sources(choices.iter().map(|choice| choice.1));
        if self.undecided.is_empty() {
            self.siting.offer(&open, &Routing::assigned(costs, sources.into_iter()), search);
            return Branch::Leaf;
        }
        if node.number % 8 < 2 {
            self.siting.assign(&open, &sources, BRIEF, search);
        }
        let doubt =
            |&(customer, lane): &(usize, Lane)| (share(&lane) * (1.0 - share(&lane)) + 1e-3) * self.scales[customer];
        let Some((&(customer, lane), _)) = lowest(choices.iter().map(|choice| (choice, -doubt(choice)))) else {
            return Branch::Leaf;
        };
        Branch::Into([true, false].map(|is_forced| {
            let lanes = self.all.branch(&node.region.lanes, customer, lane, is_forced, costs);
            node.with_region(Region { lanes, counts: node.region.counts })
        }))
    }

    fn decision(parent: &Region, child: &Region, _: bool) -> Decision {
        match child.counts {
            [least, _] if least != parent.counts[0] => Decision::Other(format!("{least} DCs or more")),
            [_, most] if most != parent.counts[1] => Decision::Other(format!("{most} DCs or fewer")),
            _ => child.lanes.decision.clone().expect("a branch on a lane names it"),
        }
    }

    fn region_bytes(region: &Region) -> usize {
        region.lanes.bytes()
    }
}

/// A service share can be met by a fraction of a facility, spread over many sites. No branch on one site removes that.
fn branch_on_count(node: &Node<Region>, volume: &VolumeAlgorithm) -> Option<[Node<Region>; 2]> {
    let (average, [least, most]) = (volume.average.iter().sum::<f64>(), node.region.counts);
    let below = average as usize;
    let is_in_doubt = (0.15..0.85).contains(&average.fract()) && (least.max(1)..most).contains(&below);
    let child = |counts: [usize; 2]| {
        let mut child = node.with_region(Region { counts, ..node.region.clone() });
        child.site_bounds.count = (counts[0] == counts[1]).then_some(counts[0]);
        child
    };
    (is_in_doubt && node.site_bounds.count.is_none()).then(|| [[below + 1, most], [least, below]].map(child))
}
