//! The least total by which costs can exceed a threshold: a p-median on shortened costs, bounded from below.
//!
//! Costs are rounded down to ticks, so that a cost and an index sort and travel as one small integer.

use std::cell::OnceCell;

use crate::problem::lesser;
use crate::search::local::{self, Scorer};
use crate::search::{LagrangianSubproblem, MultiplierBounds, Search, SiteBounds, VolumeAlgorithm};

/// Any higher cost counts as this many ticks.
pub const TOP: f64 = u16::MAX as f64;
/// Keeps the lists within 24 MB.
const MOST_ENTRIES: usize = 6_000_000;
const ITERATIONS: usize = 60;
/// Plans are made of the places that the relaxation opens at least this often.
const LEAST_USE: f64 = 0.002;

/// Where facilities may stand.
pub struct Places<'a> {
    /// No more than a customer costs from a place.
    pub cost: &'a dyn Fn(usize, usize) -> f64,
    pub fixed: &'a [f64],
    pub bounds: &'a SiteBounds,
}

/// What is known at one threshold. Costs are in ticks.
#[derive(Clone)]
pub struct Threshold {
    pub at: f64,
    /// No plan's excess is less.
    pub bound: f64,
    /// About how much another climb would add.
    pub hope: f64,
    pub multipliers: Vec<f64>,
}

pub struct Excess<'a> {
    places: &'a Places<'a>,
    weights: &'a [f64],
    tick: f64,
    fixed: Vec<f64>,
    /// Each customer's cheapest places, cheapest first, and what any other place costs it at least.
    lists: Vec<(Vec<u32>, f64)>,
    /// The customers near each place that has been opened.
    columns: Vec<OnceCell<Vec<u32>>>,
    threshold: f64,
    /// Given the kept places: each customer's cost, or the threshold if that is more, and the whole excess.
    kept: (Vec<f64>, f64),
    /// The last plan found, which the next threshold starts from.
    pub open: Vec<usize>,
}

/// A cost and an index.
#[inline(always)]
fn unpacked(entry: u32) -> (f64, usize) {
    (f64::from(entry >> 16), (entry & 0xffff) as usize)
}

impl<'a> Excess<'a> {
    /// The excess bears this share of the fixed costs. `None` if the search must stop first.
    pub fn new(places: &'a Places, weights: &'a [f64], tick: f64, share: f64, search: &mut Search) -> Option<Self> {
        let mut excess = Self {
            places,
            weights,
            tick,
            fixed: places.fixed.iter().map(|fixed| fixed * share / tick).collect(),
            lists: Vec::new(),
            columns: vec![OnceCell::new(); places.fixed.len()],
            threshold: 0.0,
            kept: Default::default(),
            open: Vec::new(),
        };
        let (allowed, room) = (places.bounds.allowed().collect::<Vec<_>>(), MOST_ENTRIES / weights.len());
        let mut list = Vec::new();
        for customer in 0..weights.len() {
            if customer % 16 == 15 && search.must_stop() {
                return None;
            }
            list.clear();
            list.extend(allowed.iter().filter_map(|&place| excess.entry(customer, place, place)));
            list.sort_unstable();
            let beyond = list.get(room).map_or(TOP, |&entry| unpacked(entry).0);
            excess.lists.push((list[..room.min(list.len())].to_vec(), beyond));
        }
        Some(excess)
    }

    #[inline(always)]
    fn entry(&self, customer: usize, place: usize, index: usize) -> Option<u32> {
        let ticks = (self.places.cost)(customer, place) / self.tick;
        (ticks < TOP).then_some((ticks as u32) << 16 | index as u32)
    }

    fn column(&self, place: usize) -> &[u32] {
        let near = || (0..self.weights.len()).filter_map(|customer| self.entry(customer, place, customer)).collect();
        self.columns[place].get_or_init(near)
    }

    /// Raises the threshold's bound, and looks for a plan among the places that the relaxation opens.
    pub fn climb(&mut self, threshold: &mut Threshold, search: &mut Search) {
        let (bounds, mut inner) = (self.places.bounds, search.nested(1e-3));
        self.threshold = threshold.at;
        let mut ranges = MultiplierBounds::default();
        for ((_, beyond), &weight) in self.lists.iter().zip(self.weights) {
            ranges.push(0.0, weight * (beyond - threshold.at).max(0.0), weight.min(3.0));
        }
        // Steps aim at a plan's cost.
        let start = bounds.salvage(&self.open);
        let start = local::greedy(self, bounds, start, &mut inner);
        self.offer(&start, &mut inner);
        let (mut volume, mut rise) = (VolumeAlgorithm::new(bounds.sites(), 0.1), 0.0);
        for _ in 0..2 {
            let before = volume.bound;
            volume.climb(self, (bounds, &ranges), &threshold.multipliers, ITERATIONS, &mut inner, |_, _| ());
            threshold.multipliers.clone_from(&volume.multipliers);
            rise = volume.bound - before;
            let mut used = bounds.clone();
            let unused = bounds.free().filter(|place| volume.average[*place] < LEAST_USE && !start.contains(place));
            unused.for_each(|place| used.upper[place] = 0);
            let rounded = local::greedy(self, &used, used.required(), &mut inner);
            for mut open in [start.clone(), rounded] {
                local::descend(self, &used, &mut open, &mut inner);
            }
        }
        threshold.bound = threshold.bound.max(volume.bound);
        let gap = inner.value() - threshold.bound;
        threshold.hope = rise.max(threshold.hope.min(gap) / 4.0).min(gap);
        self.open = inner.best().map_or(start, |plan| plan.open.clone());
    }

    /// Each place's price at the threshold's multipliers.
    pub fn prices(&mut self, threshold: &Threshold) -> Vec<f64> {
        let mut prices = self.fixed.clone();
        self.threshold = threshold.at;
        self.solve(&threshold.multipliers, &mut prices);
        prices
    }
}

impl LagrangianSubproblem for Excess<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.copy_from_slice(&self.fixed);
        for (((list, _), &weight), &paid) in self.lists.iter().zip(self.weights).zip(multipliers) {
            if paid > 0.0 {
                let reach = lesser(self.threshold + paid / weight, TOP);
                // Whole ticks compare faster, and those under the threshold need no arithmetic.
                let (free, charged) = ((self.threshold as u32) << 16, (reach.ceil() as u32) << 16);
                for &entry in list {
                    let (cost, place) = unpacked(entry);
                    if entry < free {
                        prices[place] -= paid;
                    } else if entry < charged {
                        prices[place] -= lesser(weight * (reach - cost), paid);
                    } else {
                        break;
                    }
                }
            }
        }
        multipliers.iter().sum()
    }

    fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]) {
        subgradient.fill(1.0);
        for &place in open {
            for &entry in self.column(place) {
                let (cost, customer) = unpacked(entry);
                let is_served = self.weights[customer] * (cost - self.threshold) <= multipliers[customer];
                subgradient[customer] -= f64::from(u8::from(is_served));
            }
        }
    }
}

impl Scorer for Excess<'_> {
    fn keep(&mut self, kept: &[usize]) {
        let mut costs = vec![TOP; self.weights.len()];
        for &place in kept {
            for &entry in self.column(place) {
                let (cost, customer) = unpacked(entry);
                costs[customer] = lesser(costs[customer], if cost > self.threshold { cost } else { self.threshold });
            }
        }
        let excess: f64 = costs.iter().zip(self.weights).map(|(cost, weight)| weight * (cost - self.threshold)).sum();
        self.kept = (costs, excess + kept.iter().map(|&place| self.fixed[place]).sum::<f64>());
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        let (costs, mut total) = (&self.kept.0, self.kept.1);
        let Some(place) = added else { return total };
        for &entry in self.column(place) {
            let (cost, customer) = unpacked(entry);
            let saved = costs[customer] - if cost > self.threshold { cost } else { self.threshold };
            total -= if saved > 0.0 { self.weights[customer] * saved } else { 0.0 };
        }
        total + self.fixed[place]
    }
}
