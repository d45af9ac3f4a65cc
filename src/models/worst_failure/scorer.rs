//! Prices a plan as its everyday cost, plus a penalty on what its failures cost above the limit (Snyder §5.5.2).

use super::failures::{Everyday, detour};
use super::front::Front;
use super::settings::WorstFailure;
use crate::models::median::Median;
use crate::problem::{FailureMeasure, Problem, lesser};
use crate::search::Search;
use crate::search::local::Scorer;
use crate::solution::Plan;

pub struct Penalised<'a> {
    pub median: &'a Median<'a>,
    pub hedge_sets: &'a [Vec<usize>],
    pub measure: FailureMeasure,
    settings: &'a WorstFailure,
    /// For the sites without their own.
    pub limit: f64,
    pub emergency_factor: f64,
    /// Where a curve is being sketched: the plans offered that no other beats.
    pub front: Option<Front>,
    /// The site beyond the kept ones in the plan last priced.
    added: Option<usize>,
    /// The thesis's ρ. Infinite when only the worst failure matters.
    pub penalty: f64,
    /// The least that the worst failure has cost in any plan offered.
    pub lowest_seen: f64,
    /// Stands in for the distance to a facility that does not exist, so that the search can tell bad from worse.
    pub beyond: f64,
    /// That distance, for each customer.
    nowhere: Vec<f64>,
    kept: Vec<usize>,
    /// Each customer's nearest kept facility by its slot, with the distances to it and to the second nearest.
    nearest: Vec<(usize, f64, f64)>,
    /// For each hedge set, each customer's distance to the nearest kept facility outside it.
    survivors: Vec<Vec<f64>>,
    /// For the plan last priced: the increase from each hedge set, or else from each facility in turn.
    pub increases: Vec<f64>,
    /// The customers, if some pair of sites has no route.
    at_risk: Vec<usize>,
}

impl<'a> Penalised<'a> {
    pub fn new(problem: &Problem, settings: &'a WorstFailure, median: &'a Median<'a>) -> Self {
        let farthest = (0..median.weight.len()).filter_map(|customer| median.distances.ranked(customer).next_back());
        let beyond = 2.0 * farthest.map(|(_, distance)| distance).fold(0.0, f64::max);
        let (kept, nearest, survivors, increases) = Default::default();
        Self {
            median,
            hedge_sets: &settings.hedge_sets,
            measure: settings.measure,
            settings,
            limit: settings.lenient_limit(),
            emergency_factor: settings.emergency_factor,
            front: None,
            added: None,
            penalty: 2.0,
            lowest_seen: f64::INFINITY,
            beyond,
            nowhere: vec![beyond; median.weight.len()],
            kept,
            nearest,
            survivors,
            increases,
            at_risk: problem.longest_route_if_gaps().map(|_| problem.customers()).unwrap_or_default(),
        }
    }

    pub fn aim_at_limit_alone(&mut self) {
        self.penalty = f64::INFINITY;
    }

    /// Prices the kept facilities and one more, and fills `increases`.
    fn price(&mut self, added: Option<usize>) -> Everyday {
        let median = self.median;
        let to_added = added.map_or(&self.nowhere[..], |site| median.distances.column(site));
        let (mut transport, added_slot) = (0.0, self.kept.len());
        let factor = self.emergency_factor;
        self.added = added;
        self.increases.clear();
        self.increases.resize(added_slot + 1, 0.0);
        let increases = &mut self.increases[..];
        for ((&(slot, first, second), weight), &new) in self.nearest.iter().zip(&median.weight).zip(to_added) {
            let (slot, nearer, farther) = if new < first { (added_slot, new, first) } else { (slot, first, new) };
            transport += weight * nearer;
            increases[slot] += weight * detour(factor, nearer, lesser(second, farther));
        }
        self.increases.truncate(self.kept.len() + usize::from(added.is_some()));
        if !self.hedge_sets.is_empty() {
            self.increases.clear();
            for (lost, survivors) in self.hedge_sets.iter().zip(&self.survivors) {
                let survives = added.is_some_and(|site| !lost.contains(&site));
                let detour = |customer: usize| {
                    let new = to_added[customer];
                    let after = lesser(survivors[customer], if survives { new } else { self.beyond });
                    detour(factor, lesser(self.nearest[customer].1, new), after)
                };
                self.increases
                    .push(median.weight.iter().enumerate().map(|(customer, weight)| weight * detour(customer)).sum());
            }
        }
        Everyday { fixed: median.fixed_cost(&self.kept) + added.map_or(0.0, |site| median.fixed[site]), transport }
    }

    /// Prices a plan exactly: an increase is infinite where a customer has no facility left.
    pub fn inspect(&mut self, open: &[usize]) -> Everyday {
        self.keep(open);
        let everyday = self.price(None);
        for (index, increase) in self.increases.iter_mut().enumerate() {
            let is_fatal =
                self.hedge_sets.get(index).map_or(open.len() == 1, |lost| open.iter().all(|site| lost.contains(site)));
            *increase = if is_fatal { f64::INFINITY } else { *increase };
        }
        let longest_route = self.median.distances.longest_route();
        for &customer in &self.at_risk {
            let (slot, _, second) = self.nearest[customer];
            if self.hedge_sets.is_empty() && second > longest_route {
                self.increases[slot] = f64::INFINITY;
            }
            for (increase, survivors) in self.increases.iter_mut().zip(&self.survivors) {
                if survivors[customer] > longest_route {
                    *increase = f64::INFINITY;
                }
            }
        }
        everyday
    }

    /// On a failure: the index of a hedge set, or else a site.
    pub fn limit_on(&self, failure: usize) -> f64 {
        self.settings.own_limit(failure).unwrap_or(self.limit)
    }

    /// The increases of the plan last priced, each with its site's own limit.
    fn own_limits(&self) -> impl Iterator<Item = (f64, Option<f64>)> {
        let own = |slot: usize| self.settings.own_limit(self.kept.get(slot).copied().or(self.added)?);
        self.increases.iter().enumerate().map(move |(slot, &increase)| (increase, own(slot)))
    }

    /// The least shared limit that the plan last priced meets. Infinite if it breaks a site's own.
    pub fn worst(&self, everyday: Everyday) -> f64 {
        let needs = |(increase, own): (f64, Option<f64>)| match (everyday.measure(self.measure, increase), own) {
            (cost, None) => cost,
            (cost, Some(limit)) => {
                if cost > limit {
                    f64::INFINITY
                } else {
                    0.0
                }
            }
        };
        self.own_limits().map(needs).fold(0.0, f64::max)
    }

    pub fn is_feasible(&mut self, open: &[usize]) -> bool {
        let everyday = self.inspect(open);
        self.worst(everyday) <= self.limit
    }
}

impl Scorer for Penalised<'_> {
    fn keep(&mut self, kept: &[usize]) {
        let distances = self.median.distances;
        kept.clone_into(&mut self.kept);
        self.nearest.clear();
        self.nearest.resize(distances.sites(), (0, self.beyond, self.beyond));
        for (slot, &site) in kept.iter().enumerate() {
            for (nearest, &new) in self.nearest.iter_mut().zip(distances.column(site)) {
                *nearest = if new < nearest.1 {
                    (slot, new, nearest.1)
                } else {
                    (nearest.0, nearest.1, lesser(nearest.2, new))
                };
            }
        }
        let outside = |lost: &Vec<usize>| kept.iter().copied().filter(|site| !lost.contains(site)).collect::<Vec<_>>();
        self.survivors = self.hedge_sets.iter().map(|lost| distances.nearest(&outside(lost))).collect();
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        let everyday = self.price(added);
        if self.penalty == f64::INFINITY {
            return self.worst(everyday).min(1e300);
        }
        // The excess is in units of cost, whatever the measure.
        let allowed = |limit: f64| match self.measure {
            FailureMeasure::RelativeIncrease => limit * everyday.transport,
            measure => limit - everyday.measure(measure, 0.0),
        };
        let (mut excess, mut shortfall) = (0.0, 0.0_f64);
        for (increase, own) in self.own_limits() {
            let allowed = allowed(own.unwrap_or(self.limit));
            (excess, shortfall) = (excess + (increase - allowed.max(0.0)).max(0.0), shortfall.max(-allowed));
        }
        everyday.fixed + everyday.transport + self.penalty * (excess + shortfall)
    }

    fn offer(&mut self, open: &[usize], search: &mut Search) {
        let everyday = self.inspect(open);
        let worst = self.worst(everyday);
        self.lowest_seen = self.lowest_seen.min(worst);
        self.front.iter_mut().for_each(|front| front.add(everyday.fixed + everyday.transport, worst, open));
        if worst <= self.limit {
            search.offer(everyday.fixed + everyday.transport, || Plan::opening(open));
        }
    }
}
