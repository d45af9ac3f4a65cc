//! The default heuristic with neighbourhoods: iterated swap search, with a rough but very quick placement.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::continuous::{ContinuousProblem, Facility, sites_of};
use crate::problem::{Norm, Point, minus, plus, sort_by_score, times};
use crate::search::{Search, SiteBounds, Step, improves, local, lowest};

/// How many of the most promising replacements for a facility are placed properly.
const SHORTLIST: usize = 3;
/// Among more sites than this, only the nearest are tried as replacements, with a few farther ones at random.
const MANY_SITES: usize = 200;
const NEAREST: usize = 24;
const FARTHER: usize = 8;
/// The steps of a rough placement, of which the last is a seventieth of the first.
const STEPS: usize = 12;
const STEP_DECAY: f64 = 0.68;

pub struct Explorer<'a> {
    continuous: &'a ContinuousProblem<'a>,
    site_bounds: &'a SiteBounds,
    slots: Vec<usize>,
    costs: Vec<f64>,
    order: Vec<usize>,
}

impl<'a> Explorer<'a> {
    pub fn new(continuous: &'a ContinuousProblem<'a>, site_bounds: &'a SiteBounds) -> Self {
        Self { continuous, site_bounds, slots: Vec::new(), costs: Vec::new(), order: (0..continuous.sites()).collect() }
    }

    /// Descends, then again and again moves a facility or two at random and descends from there.
    pub fn explore(&mut self, mut best: Vec<Facility>, kicks: usize, search: &mut Search) -> Vec<Facility> {
        let mut best_cost = self.descend(&mut best, search);
        for _ in 0..kicks {
            if search.must_stop() || search.is_proved() {
                break;
            }
            let mut layout = best.clone();
            for _ in 0..search.rng.random_range(1..=3) {
                let slot = search.rng.random_range(0..layout.len());
                let spare = local::openings(self.site_bounds, &sites_of(&layout));
                if let Some(&site) =
                    spare.choose(&mut search.rng).filter(|_| !self.site_bounds.must_open(layout[slot].site))
                {
                    layout[slot] = self.continuous.facility(site, Point::default());
                }
            }
            let cost = self.descend(&mut layout, search);
            if improves(cost, best_cost) {
                (best, best_cost) = (layout, cost);
            }
        }
        best
    }

    /// Replaces each facility in turn by the best other, until none moves. Returns the cost.
    pub fn descend(&mut self, layout: &mut Vec<Facility>, search: &mut Search) -> f64 {
        let mut cost = self.settle(layout, 1.0, search);
        self.offer(layout, search);
        let (mut slot, mut unchanged) = (0, 0);
        // Among many sites there is always a neighbour that does a hair better.
        let worthwhile = if self.continuous.sites() > MANY_SITES { 1e-3 } else { 1e-5 };
        while unchanged < layout.len() && !search.must_stop() {
            (slot, unchanged) = ((slot + 1) % layout.len(), unchanged + 1);
            let trials = self.shortlist(layout, slot, search).into_iter().map(|facility| {
                let mut trial = layout.clone();
                trial[slot] = facility;
                let cost = self.settle(&mut trial, 1.0, search);
                (trial, cost)
            });
            if let Some(better) = lowest(trials).filter(|(_, new_cost)| *new_cost < cost * (1.0 - worthwhile)) {
                ((*layout, cost), unchanged) = (better, 0);
                self.offer(layout, search);
            }
        }
        cost = self.settle(layout, 0.05, search);
        self.offer(layout, search);
        cost
    }

    fn offer(&self, layout: &[Facility], search: &mut Search) {
        if self.continuous.offer(layout, search) {
            search.step(|| Step { plan: self.continuous.plan(layout), ..Step::new("Find a better plan", &[]) });
        }
    }

    /// The replacements for one slot that look best while the other facilities stand still.
    fn shortlist(&mut self, layout: &[Facility], slot: usize, search: &mut Search) -> Vec<Facility> {
        let (continuous, leaving) = (self.continuous, layout[slot]);
        if self.site_bounds.must_open(leaving.site) {
            return Vec::new();
        }
        let mut kept = vec![f64::INFINITY; continuous.sites()];
        (0..layout.len()).filter(|&other| other != slot).for_each(|other| continuous.serve(layout[other], &mut kept));
        let mut scored = Vec::new();
        let mut sites = local::openings(self.site_bounds, &sites_of(layout));
        if sites.len() > MANY_SITES {
            let places = continuous.customers(leaving.site);
            sort_by_score(&mut sites, |&site| continuous.norm.length(minus(places[site], leaving.at)));
            sites[NEAREST..].partial_shuffle(&mut search.rng, FARTHER);
            sites.drain(NEAREST..sites.len() - FARTHER);
        }
        for (seen, site) in sites.into_iter().enumerate() {
            if seen % 32 == 31 && search.must_stop() {
                break;
            }
            let toward_old_place = plus(continuous.customers(site)[leaving.site], leaving.at);
            scored.extend(lowest([Point::default(), toward_old_place].map(|wanted| {
                let facility = continuous.facility(site, wanted);
                self.costs.clone_from(&kept);
                continuous.serve(facility, &mut self.costs);
                (facility, continuous.fixed[site] + continuous.weights.total(&mut self.costs))
            })));
        }
        sort_by_score(&mut scored, |one| one.1);
        scored.into_iter().take(SHORTLIST).map(|(facility, _)| facility).collect()
    }

    /// Moves each facility down its subgradient in shrinking steps, the first being `stride` times its room to
    /// move. Leaves the best layout seen, and returns its cost.
    pub fn settle(&mut self, layout: &mut [Facility], stride: f64, search: &mut Search) -> f64 {
        let continuous = self.continuous;
        let (mut best, mut best_cost) = (layout.to_vec(), f64::INFINITY);
        let (mut room, mut stride) = (Vec::new(), 0.5 * stride);
        let mut pulls = vec![Point::default(); layout.len()];
        for _ in 0..STEPS {
            continuous.allocate(layout, &mut self.slots, &mut self.costs);
            let costs = &self.costs;
            self.order.sort_by_key(|&customer| std::cmp::Reverse(costs[customer].to_bits()));
            let ranked = || self.order.iter().copied().zip(&continuous.weights.by_rank);
            let cost = ranked().map(|(customer, weight)| weight * costs[customer]).sum();
            if cost < best_cost {
                best_cost = cost;
                best.copy_from_slice(layout);
            }
            if continuous.sites() * layout.len() > 5_000 && search.must_stop() {
                break;
            }
            if room.is_empty() {
                room = self.room_to_move(layout);
            }
            pulls.fill(Point::default());
            for (customer, &weight) in ranked() {
                let (slot, factor) = (self.slots[customer], continuous.factors[customer]);
                // A facility whose customers have no weight still heads for its farthest, which makes room later.
                if factor > 0.0 && (weight > 0.0 || pulls[slot] == Point::default()) {
                    let away = minus(layout[slot].at, continuous.customers(layout[slot].site)[customer]);
                    pulls[slot] = minus(pulls[slot], times(continuous.norm.gradient(away), factor * weight.max(1e-9)));
                }
            }
            for ((facility, &pull), room) in layout.iter_mut().zip(&pulls).zip(&room) {
                let strength = Norm::EUCLIDEAN.length(pull);
                if strength > 0.0 {
                    *facility =
                        continuous.facility(facility.site, plus(facility.at, times(pull, stride * room / strength)));
                }
            }
            stride *= STEP_DECAY;
        }
        layout.copy_from_slice(&best);
        best_cost + continuous.setup_cost(layout)
    }

    /// For each facility, the width of its neighbourhood or the distance to its farthest customer if that is less.
    fn room_to_move(&self, layout: &[Facility]) -> Vec<f64> {
        let mut farthest = vec![0.0_f64; layout.len()];
        for ((&slot, cost), &factor) in self.slots.iter().zip(&self.costs).zip(&self.continuous.factors) {
            farthest[slot] = farthest[slot].max(if factor > 0.0 { cost / factor } else { 0.0 });
        }
        let width = |facility: &Facility| {
            let [low, high] = self.continuous.regions[facility.site].bounds(2);
            Norm::MAX.length(minus(high, low))
        };
        layout.iter().zip(farthest).map(|(facility, farthest)| width(facility).min(farthest)).collect()
    }
}
