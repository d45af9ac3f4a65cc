//! Prices sets of sites by their flows, and searches among them for good plans.

use std::collections::HashMap;

use super::costs::Costs;
use super::plan_of;
use super::routing::Routing;
use super::sourcing::Sourcing;
use super::transport::Shipment;
use crate::problem::{lowest, sort_by_score};
use crate::search::{Search, SiteBounds, Step, improves};

const MOST_REMEMBERED: usize = 200_000;
/// The sites that each open facility is tried at instead.
const RELOCATIONS: usize = 3;
/// Rounds of the search for single sources that may pass without a gain.
pub const BRIEF: usize = 6;
pub const THOROUGH: usize = 100;

/// What a set of sites comes to with demand split freely.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// The demand that is unserved, or served from afar and may not be.
    pub shortfall: f64,
    pub cost: f64,
}

impl Verdict {
    fn beats(self, other: Self) -> bool {
        improves(self.shortfall, other.shortfall)
            || (self.shortfall <= other.shortfall && improves(self.cost, other.cost))
    }
}

pub struct Siting<'a> {
    pub costs: &'a Costs,
    pub site_bounds: &'a SiteBounds,
    known: HashMap<Vec<u16>, Verdict>,
}

impl<'a> Siting<'a> {
    pub fn new(costs: &'a Costs, site_bounds: &'a SiteBounds, search: &mut Search) -> Self {
        // Above any plan even where all are free, so that the multipliers have something to aim at.
        search.ceiling = search.ceiling.min(1.01 * costs.ceiling() + f64::from(costs.ceiling() == 0.0));
        search.whole_numbers = costs.are_whole();
        Self { costs, site_bounds, known: HashMap::new() }
    }

    fn facilities(&self, open: &[usize]) -> Vec<usize> {
        let mut facilities: Vec<usize> = open.iter().map(|&site| self.costs.facility_at[site]).collect();
        facilities.sort_unstable();
        facilities
    }

    fn fixed(&self, open: &[usize]) -> f64 {
        open.iter().map(|&site| self.costs.fixed[self.costs.facility_at[site]]).sum()
    }

    /// The routing must respect the facilities' capacities.
    pub fn offer(&self, open: &[usize], routing: &Routing, search: &mut Search) {
        if routing.is_feasible(self.costs) {
            search.offer(self.fixed(open) + routing.cost, || plan_of(self.costs, open, routing));
        }
    }

    /// Offers the search a plan on these sites, the first time that it is asked.
    pub fn judge(&mut self, open: &[usize], search: &mut Search) -> Verdict {
        let (costs, facilities) = (self.costs, self.facilities(open));
        let key: Vec<u16> = facilities.iter().map(|&facility| facility as u16).collect();
        if let Some(&verdict) = self.known.get(&key) {
            return verdict;
        }
        let split = Routing::best(costs, &facilities);
        // Unserved demand is worse than any that is served from afar.
        let shortfall =
            if split.unserved > 0.0 { costs.total_demand + split.unserved } else { split.excess_far(costs) };
        let verdict = Verdict { shortfall, cost: self.fixed(open) + split.cost };
        if costs.is_single {
            self.source(open, &split, &[], BRIEF, search);
        } else {
            self.offer(open, &split, search);
        }
        if self.known.len() == MOST_REMEMBERED {
            self.known.clear();
        }
        self.known.insert(key, verdict);
        verdict
    }

    /// Looks for single sources among these sites. `start` may give a customer's first facility.
    pub fn assign(&self, open: &[usize], start: &[Option<usize>], patience: usize, search: &mut Search) {
        self.source(open, &Routing::best(self.costs, &self.facilities(open)), start, patience, search);
    }

    fn source(&self, open: &[usize], split: &Routing, start: &[Option<usize>], patience: usize, search: &mut Search) {
        let bound = self.fixed(open) + split.cost;
        if split.is_feasible(self.costs) && !search.can_prune(bound) {
            let (facilities, mut rng) = (self.facilities(open), search.rng.clone());
            let mut sourcing = Sourcing::new(self.costs, &facilities, split, (search.target() - bound).max(0.0), start);
            let patience = if search.best().is_none() { 3 * patience } else { patience };
            let found = sourcing.search(patience, &mut rng, || search.must_stop());
            search.rng = rng;
            found.inspect(|routing| self.offer(open, routing, search));
        }
    }

    /// Finds a first plan, from an earlier one if that still works.
    pub fn start(&mut self, earlier: &[usize], search: &mut Search) {
        let kept = self.site_bounds.salvage(earlier);
        if !kept.is_empty() && self.site_bounds.count.is_none_or(|count| count == kept.len()) {
            self.judge(&kept, search);
        }
        if search.best().is_none() {
            let open = self.constructed(kept);
            self.judge(&open, search);
            search.step(|| Step::new("Open the sites that serve the most for the least", &open));
            if search.best().is_none() {
                self.descend(open, &|_| true, search);
            }
        }
        // With room to spare, single sources are easy to find.
        if search.best().is_none() && self.site_bounds.count.is_none() && self.costs.facilities.len() <= 300 {
            self.judge(&self.costs.facilities.clone(), search);
        }
    }

    /// Adds the site with the least cost for a unit, filled with the cheapest demand left, until all is served.
    fn constructed(&self, mut open: Vec<usize>) -> Vec<usize> {
        let (costs, count) = (self.costs, self.site_bounds.count);
        let mut left = costs.demand.clone();
        let ranked = |facility: usize| {
            let mut customers: Vec<u16> =
                (0..left.len() as u16).filter(|&it| costs.can_serve(facility, it.into())).collect();
            customers.sort_unstable_by(|&a, &b| {
                costs.outbound(facility, a.into()).total_cmp(&costs.outbound(facility, b.into()))
            });
            customers
        };
        let rankings: Vec<Vec<u16>> = (0..costs.facilities.len()).map(ranked).collect();
        // The least cost for a unit, and the quantity at which it is reached.
        let offer = |facility: usize, left: &[f64], quota: Option<f64>| {
            let (mut cost, mut load, mut best) = (costs.fixed[facility], 0.0, (f64::MAX, 0.0));
            let room = costs.capacity[facility].min(quota.unwrap_or(f64::INFINITY));
            for customer in rankings[facility].iter().map(|&it| usize::from(it)).filter(|&it| left[it] > 0.0) {
                let quantity = left[customer].min(room - load);
                (cost, load) = (cost + quantity * costs.outbound(facility, customer), load + quantity);
                best = if quota.is_some() || cost / load <= best.0 { (cost / load, load) } else { best };
                if load >= room {
                    break;
                }
            }
            // A site that cannot fill its quota leaves more to the others.
            let lack = quota.filter(|_| load > 0.0).map_or(1.0, |quota| (quota / load).powi(4));
            ((best.0 + costs.least_inbound(facility)) * lack, best.1)
        };
        for placed in 0.. {
            let remaining: f64 = left.iter().sum();
            if placed >= open.len() && count.map_or(remaining <= costs.slack && placed > 0, |count| placed == count) {
                break;
            }
            let quota = count.map(|count| remaining / (count - placed) as f64);
            let spare = self.site_bounds.allowed().filter(|site| !open.contains(site));
            let cheapest = || lowest(spare.map(|site| (site, offer(costs.facility_at[site], &left, quota).0)));
            let Some(site) = open.get(placed).copied().or_else(|| Some(cheapest()?.0)) else { break };
            let facility = costs.facility_at[site];
            let mut load = if count.is_some() {
                offer(facility, &left, quota).1
            } else {
                costs.capacity[facility].min((2.0 * offer(facility, &left, None).1).max(0.03 * costs.total_demand))
            };
            for &customer in &rankings[facility] {
                let quantity = left[usize::from(customer)].min(load);
                (left[usize::from(customer)], load) = (left[usize::from(customer)] - quantity, load - quantity);
            }
            open.extend((placed == open.len()).then_some(site));
        }
        open
    }

    /// Takes each move that helps. `is_promising` screens a set of sites before its flows are solved.
    pub fn descend(&mut self, mut open: Vec<usize>, is_promising: &dyn Fn(&[usize]) -> bool, search: &mut Search) {
        let mut current = self.judge(&open, search);
        'descent: loop {
            for trial in self.neighbours(&open, current).into_iter().filter(|trial| is_promising(trial)) {
                if search.must_stop() {
                    return;
                }
                let verdict = self.judge(&trial, search);
                if verdict.beats(current) {
                    search.step(|| Step::moved("Change the sites, and route the flows anew", &open, &trial));
                    (open, current) = (trial, verdict);
                    continue 'descent;
                }
            }
            return;
        }
    }

    /// The likeliest first.
    fn neighbours(&self, open: &[usize], current: Verdict) -> Vec<Vec<usize>> {
        let (costs, facilities) = (self.costs, self.facilities(open));
        let split = Routing::best(costs, &facilities);
        let spare: Vec<usize> =
            (0..costs.facilities.len()).filter(|facility| facilities.binary_search(facility).is_err()).collect();
        let may_close: Vec<usize> =
            facilities.iter().copied().filter(|&it| !self.site_bounds.must_open(costs.facilities[it])).collect();
        let mut moves: Vec<(Option<usize>, Option<usize>, f64)> = Vec::new();
        let has_count = self.site_bounds.count.is_some();
        let penalty = split.cost / costs.total_demand.max(f64::MIN_POSITIVE) + f64::MIN_POSITIVE;
        for &closed in &may_close {
            let own: Vec<_> = split.deliveries.iter().filter(|one| one.from == closed).collect();
            let load: f64 = own.iter().map(|one| one.quantity).sum();
            let cost_at = |facility: usize| {
                let trip = |one: &&Shipment| {
                    let far = if costs.is_far(facility, one.to) { split.far_price } else { 0.0 };
                    one.quantity * (costs.outbound(facility, one.to).min(1e3 * penalty) + far)
                };
                let overflow = (load - costs.capacity[facility]).max(0.0);
                costs.fixed[facility]
                    + own.iter().map(trip).sum::<f64>()
                    + load * costs.least_inbound(facility)
                    + overflow * penalty
            };
            let mut others: Vec<(usize, f64)> = spare.iter().map(|&other| (other, cost_at(other))).collect();
            sort_by_score(&mut others, |other| other.1);
            let here = cost_at(closed);
            moves
                .extend(others.iter().take(RELOCATIONS).map(|&(other, cost)| (Some(closed), Some(other), cost - here)));
            moves.extend((!has_count && open.len() > 1).then_some((
                Some(closed),
                None,
                load * penalty - costs.fixed[closed],
            )));
        }
        for added in self.best_additions(&split, &spare, current) {
            match has_count {
                true => moves.extend(may_close.iter().map(|&closed| (Some(closed), Some(added), f64::MAX))),
                false => moves.push((None, Some(added), if current.shortfall > 0.0 { f64::MIN } else { 0.0 })),
            }
        }
        sort_by_score(&mut moves, |one| one.2);
        let after = |&(closed, added, _): &(Option<usize>, Option<usize>, f64)| {
            facilities
                .iter()
                .copied()
                .filter(|&it| Some(it) != closed)
                .chain(added)
                .map(|it| costs.facilities[it])
                .collect()
        };
        moves.iter().map(after).collect()
    }

    /// The closed facilities that would mend the most, or save the most if nothing needs mending.
    fn best_additions(&self, split: &Routing, spare: &[usize], current: Verdict) -> Vec<usize> {
        let costs = self.costs;
        let mut unserved = costs.demand.clone();
        split.deliveries.iter().for_each(|one| unserved[one.to] -= one.quantity);
        let gain = |facility: usize| {
            let served = split.deliveries.iter().filter(|one| costs.can_serve(facility, one.to));
            if split.unserved > 0.0 {
                let reached = (0..unserved.len()).filter(|&it| costs.can_serve(facility, it)).map(|it| unserved[it]);
                reached.sum::<f64>().min(costs.capacity[facility]) + 1e-3 * costs.capacity[facility]
            } else if current.shortfall > 0.0 {
                let nearer = served.filter(|one| costs.is_far(one.from, one.to) && !costs.is_far(facility, one.to));
                nearer.map(|one| one.quantity).sum::<f64>().min(costs.capacity[facility])
            } else {
                let saving =
                    |one: &Shipment| (costs.outbound(one.from, one.to) - costs.outbound(facility, one.to)).max(0.0);
                served.map(|one| one.quantity * saving(one)).sum::<f64>() - costs.fixed[facility]
            }
        };
        let mut gains: Vec<(usize, f64)> = spare.iter().map(|&facility| (facility, gain(facility))).collect();
        sort_by_score(&mut gains, |one| -one.1);
        gains.into_iter().take(RELOCATIONS).map(|(facility, _)| facility).collect()
    }
}
