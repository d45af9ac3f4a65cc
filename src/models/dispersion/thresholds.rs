//! The exact method: asks of one threshold after another whether p facilities can all be more than that far apart.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::gaps::Gaps;
use super::packing::{Packing, pack};
use crate::models::family::Instance;
use crate::search::{Search, SiteBounds, Step, local};
use crate::solution::Plan;

/// The nodes that each question gets in the first round. Each round gives four times as many.
const FIRST_NODES: u64 = 100;
/// Local search gets a try for every so many nodes.
const NODES_PER_SHAKE: u64 = 25;
/// Bisection ends when the thresholds are this close, as a fraction.
const NARROW: f64 = 0.01;
/// A wider gap must be wider by this fraction, which is more than rounding and less than any tolerance of a proof.
const WIDER: f64 = 1e-11;

struct Spreader<'a> {
    gaps: &'a Gaps,
    site_bounds: &'a SiteBounds,
    pins: Vec<usize>,
    count: usize,
}

pub fn solve(gaps: &Gaps, Instance { options, site_bounds, .. }: &Instance, search: &mut Search) {
    let spreader = Spreader { gaps, site_bounds, pins: site_bounds.required(), count: site_bounds.count.unwrap_or(2) };
    search.raise_bound(-gaps.widest().min(gaps.smallest(&spreader.pins)));
    spreader.try_plan(site_bounds.salvage(options.start_sites()), "Push the facilities apart", search);
    let mut nodes = FIRST_NODES;
    while !search.is_proved() && !search.must_stop() {
        (0..nodes / NODES_PER_SHAKE).take_while(|_| spreader.shake(search)).for_each(drop);
        let mut low = -search.value();
        while low < (1.0 - NARROW) * -search.bound() && !search.is_proved() && !search.must_stop() {
            let threshold = 0.5 * (low - search.bound());
            if spreader.ask(threshold, nodes, search) != Some(false) {
                low = threshold.max(-search.value());
            }
            // Halving would never reach a best gap of 0.
            if low == 0.0 {
                break;
            }
        }
        while !search.is_proved() && spreader.ask((1.0 + WIDER) * -search.value(), nodes, search) == Some(true) {}
        nodes = nodes.saturating_mul(4);
    }
}

impl Spreader<'_> {
    /// Whether a plan has every gap above the threshold, if that was settled. The search gets the plan or the bound.
    fn ask(&self, threshold: f64, nodes: u64, search: &mut Search) -> Option<bool> {
        let is_free = |&site: &usize| self.gaps.clearance(site, &self.pins) > threshold;
        let free: Vec<usize> = self.gaps.candidates.iter().copied().filter(is_free).collect();
        let conflict = |a: usize, b: usize| self.gaps.between(a, b) <= threshold;
        match pack(&free, conflict, self.count - self.pins.len(), nodes, search) {
            Packing::Found(sites) => {
                self.try_plan([&self.pins[..], &sites].concat(), "Fit them in with a wider gap", search);
                Some(true)
            }
            Packing::Impossible => {
                search.raise_bound(-threshold);
                search.step(|| Step::new("Prove a gap too wide", search.best().map_or(&[], |plan| &plan.open)));
                Some(false)
            }
            Packing::Unknown => None,
        }
    }

    /// Makes up the count with the farthest sites, pushes the facilities apart, and offers the plan.
    fn try_plan(&self, mut open: Vec<usize>, action: &str, search: &mut Search) {
        while open.len() < self.count && !search.must_stop() {
            open.extend(self.gaps.farthest_from(&open).map(|(site, _)| site));
        }
        let mut open = local::filled(self.site_bounds, open);
        self.gaps.push_apart(self.site_bounds, &mut open, search);
        if search.offer(-self.gaps.smallest(&open), || Plan::opening(&open)) {
            search.step(|| Step::new(action, &open));
        }
    }

    /// Forces a random site into the best plan, in place of its nearest facilities. Says whether to go on.
    fn shake(&self, search: &mut Search) -> bool {
        let Some(&site) = self.gaps.candidates.choose(&mut search.rng) else { return false };
        let cleared = search.rng.random_range(1.0..2.5) * -search.value();
        let mut open = vec![site];
        let stays = |&&other: &&usize| self.gaps.between(site, other) > cleared;
        open.extend(search.best().into_iter().flat_map(|plan| plan.open.iter().filter(stays)));
        self.try_plan(self.site_bounds.salvage(&open), "Shake the plan, and push apart", search);
        !search.is_proved() && !search.must_stop()
    }
}
