//! Greedy, swap and variable neighbourhood search, for any model that can price a set of sites.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::{Search, SiteBounds, Step, improves, lowest};
use crate::problem::Distances;
use crate::solution::Plan;

/// How many sites count as near to a facility.
const NEARBY: usize = 40;

/// Prices many plans that differ in one facility.
pub trait Scorer {
    /// Sets the facilities that the next plans share. There may be none.
    fn keep(&mut self, kept: &[usize]);

    /// The cost of the kept facilities and one more. A broken constraint may count as a penalty.
    fn cost_with(&mut self, added: Option<usize>) -> f64;

    fn cost_of(&mut self, open: &[usize]) -> f64 {
        self.keep(open);
        self.cost_with(None)
    }

    /// Where there are many sites, swaps begin with those that are near by these distances.
    fn distances(&self) -> Option<&Distances> {
        None
    }

    /// Offers the plan to the search, if it is feasible.
    fn offer(&mut self, open: &[usize], search: &mut Search) {
        search.offer(self.cost_of(open), || Plan::opening(open));
    }
}

/// Scores a model whose cost depends only on each customer's distance to its nearest facility, and on fixed costs.
pub struct ByNearest<'a, Cost> {
    distances: &'a Distances,
    fixed: &'a [f64],
    /// May reorder or overwrite the distances.
    cost: Cost,
    kept_nearest: Vec<f64>,
    kept_fixed: f64,
    nearest: Vec<f64>,
}

impl<'a, Cost: FnMut(&mut [f64]) -> f64> ByNearest<'a, Cost> {
    pub fn new(distances: &'a Distances, fixed: &'a [f64], cost: Cost) -> Self {
        Self { distances, fixed, cost, kept_nearest: Vec::new(), kept_fixed: 0.0, nearest: Vec::new() }
    }
}

impl<Cost: FnMut(&mut [f64]) -> f64> Scorer for ByNearest<'_, Cost> {
    fn distances(&self) -> Option<&Distances> {
        Some(self.distances)
    }

    fn keep(&mut self, kept: &[usize]) {
        self.kept_nearest = self.distances.nearest(kept);
        self.kept_fixed = kept.iter().map(|&site| self.fixed[site]).sum();
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        let column = added.map_or(&self.kept_nearest[..], |site| self.distances.column(site));
        self.nearest.clear();
        self.nearest.extend(self.kept_nearest.iter().zip(column).map(|(&old, &new)| if new < old { new } else { old }));
        self.kept_fixed + added.map_or(0.0, |site| self.fixed[site]) + (self.cost)(&mut self.nearest)
    }
}

/// The sites with room for another facility beside `open`.
pub fn openings(site_bounds: &SiteBounds, open: &[usize]) -> Vec<usize> {
    let held = site_bounds.tally(open);
    (0..site_bounds.sites()).filter(|&site| held[site] < site_bounds.upper[site]).collect()
}

/// Whether the facility in this slot of `open` is free to go.
pub fn may_close(site_bounds: &SiteBounds, open: &[usize], slot: usize) -> bool {
    let site = open[slot];
    !site_bounds.must_open(site) || open.iter().filter(|&&other| other == site).count() > site_bounds.lower[site].into()
}

/// The best facility to add to `kept`, or the best seen before time ran out.
fn best_addition(
    scorer: &mut dyn Scorer,
    kept: &[usize],
    sites: Vec<usize>,
    search: &mut Search,
) -> Option<(usize, f64)> {
    scorer.keep(kept);
    let in_time = sites.into_iter().enumerate().take_while(|(seen, _)| seen % 32 != 31 || !search.must_stop());
    lowest(in_time.map(|(_, site)| (site, scorer.cost_with(Some(site)))))
}

/// Adds the best facility, again and again, to the count or until none helps.
pub fn greedy(
    scorer: &mut dyn Scorer,
    site_bounds: &SiteBounds,
    mut open: Vec<usize>,
    search: &mut Search,
) -> Vec<usize> {
    let mut cost = if open.is_empty() { f64::INFINITY } else { scorer.cost_of(&open) };
    while Some(open.len()) != site_bounds.count {
        if search.must_stop() {
            return filled(site_bounds, open);
        }
        let Some((site, new_cost)) = best_addition(scorer, &open, openings(site_bounds, &open), search) else { break };
        if site_bounds.count.is_none() && !open.is_empty() && !improves(new_cost, cost) {
            break;
        }
        open.push(site);
        cost = new_cost;
        if site_bounds.count.is_none_or(|count| count == open.len()) {
            scorer.offer(&open, search);
        }
        search.step(|| Step::added("Add the best site", &open));
    }
    scorer.offer(&open, search);
    open
}

/// `open` made up to the count with whatever sites come first.
pub fn filled(site_bounds: &SiteBounds, mut open: Vec<usize>) -> Vec<usize> {
    while open.len() < site_bounds.count.unwrap_or(1) {
        let missing = site_bounds.count.unwrap_or(1) - open.len();
        open.extend(openings(site_bounds, &open).into_iter().take(missing));
    }
    open
}

/// Replaces each facility in turn by the best other (Teitz and Bart), until none moves. Without a count it also
/// adds and drops. Returns the cost.
pub fn descend(scorer: &mut dyn Scorer, site_bounds: &SiteBounds, open: &mut Vec<usize>, search: &mut Search) -> f64 {
    scorer.offer(open, search);
    if site_bounds.sites() > 5 * NEARBY && scorer.distances().is_some() {
        swap_among(NEARBY, scorer, site_bounds, open, search);
    }
    swap_among(usize::MAX, scorer, site_bounds, open, search)
}

/// Tries only so many of the sites nearest to each facility in its place.
fn swap_among(
    nearest: usize,
    scorer: &mut dyn Scorer,
    site_bounds: &SiteBounds,
    open: &mut Vec<usize>,
    search: &mut Search,
) -> f64 {
    let mut cost = scorer.cost_of(open);
    let (mut slot, mut unchanged) = (0, 0);
    while unchanged <= open.len() && !search.must_stop() {
        // The slot past the end stands for adding a facility.
        slot = (slot + 1) % (open.len() + 1);
        unchanged += 1;
        let mut kept = open.clone();
        if slot < open.len() && may_close(site_bounds, open, slot) {
            kept.remove(slot);
        } else if slot < open.len() || site_bounds.count.is_some() {
            continue;
        }
        let mut sites = openings(site_bounds, &kept);
        if let Some((distances, &site)) = scorer.distances().zip(open.get(slot)).filter(|_| nearest < sites.len()) {
            sites = distances
                .ranked(site)
                .map(|(site, _)| site)
                .filter(|site| sites.binary_search(site).is_ok())
                .take(nearest)
                .collect();
        }
        let added = best_addition(scorer, &kept, sites, search).map(|(site, cost)| (Some(site), cost));
        let dropped = (site_bounds.count.is_none() && !kept.is_empty()).then(|| (None, scorer.cost_with(None)));
        if let Some((site, new_cost)) = lowest(dropped.into_iter().chain(added)).filter(|best| improves(best.1, cost)) {
            kept.splice(slot..slot, site);
            debug_assert!((scorer.cost_of(&kept) - new_cost).abs() <= 1e-7 * (1.0 + new_cost.abs()));
            let before = std::mem::replace(open, kept);
            (cost, unchanged) = (new_cost, 0);
            scorer.offer(open, search);
            search.step(|| Step::moved("Swap", &before, open));
        }
    }
    cost
}

/// Variable neighbourhood search (Martínez-Merino et al., §6). From random sites, it forces k random facilities in,
/// each in place of the one least missed, and descends. k returns to 1 on success and otherwise grows to p.
pub fn variable_neighbourhoods(scorer: &mut dyn Scorer, site_bounds: &SiteBounds, search: &mut Search) {
    let mut best = site_bounds.required();
    while best.len() < site_bounds.count.unwrap_or(1) {
        best.extend(openings(site_bounds, &best).choose(&mut search.rng));
    }
    scorer.offer(&best, search);
    search.step(|| Step::new("Start at random", &best));
    let mut best_cost = descend(scorer, site_bounds, &mut best, search);
    let mut size = 1;
    while size <= best.len() && !search.must_stop() {
        let mut open = best.clone();
        for _ in 0..size {
            force_in(scorer, site_bounds, &mut open, search);
        }
        search.step(|| Step::moved("Shake the best plan", &best, &open));
        let cost = descend(scorer, site_bounds, &mut open, search);
        size += 1;
        if improves(cost, best_cost) {
            (best, best_cost, size) = (open, cost, 1);
        }
    }
}

fn force_in(scorer: &mut dyn Scorer, site_bounds: &SiteBounds, open: &mut [usize], search: &mut Search) {
    let spare = openings(site_bounds, open);
    if spare.is_empty() {
        return;
    }
    let site = spare[search.rng.random_range(0..spare.len())];
    let slots = (0..open.len()).filter(|&slot| may_close(site_bounds, open, slot)).take_while(|_| !search.must_stop());
    let replaced = |slot: usize| [&open[..slot], &open[slot + 1..], &[site]].concat();
    if let Some((slot, _)) = lowest(slots.map(|slot| (slot, scorer.cost_of(&replaced(slot))))) {
        open[slot] = site;
    }
}

/// Offers every plan that the site bounds allow, which must have a count. Returns false if it had to stop.
pub fn try_all(scorer: &mut dyn Scorer, site_bounds: &SiteBounds, search: &mut Search) -> bool {
    fn extend(
        scorer: &mut dyn Scorer,
        open: &mut Vec<usize>,
        spare: &[usize],
        wanted: usize,
        search: &mut Search,
    ) -> bool {
        if wanted == 1 {
            scorer.keep(open);
            let is_promising = |site: &&usize| scorer.cost_with(Some(**site)) <= search.target() * (1.0 + 1e-9);
            let promising: Vec<usize> = spare.iter().filter(is_promising).copied().collect();
            promising.into_iter().for_each(|site| scorer.offer(&[&open[..], &[site]].concat(), search));
            return !search.must_stop();
        }
        (0..(spare.len() + 1).saturating_sub(wanted)).all(|index| {
            open.push(spare[index]);
            let finished = extend(scorer, open, &spare[index + 1..], wanted - 1, search);
            open.pop();
            finished
        })
    }
    let (mut open, spare) = (site_bounds.required(), site_bounds.free().collect::<Vec<_>>());
    match site_bounds.count.and_then(|count| count.checked_sub(open.len())) {
        Some(wanted @ 1..) => extend(scorer, &mut open, &spare, wanted, search),
        _ => false,
    }
}
