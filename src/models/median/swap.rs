//! Fast greedy and swap search for costs that add up over customers.

use std::collections::BinaryHeap;

use super::Median;
use crate::problem::sort_by_score;
use crate::search::{Options, Search, SiteBounds, Step, improves, local, lowest};
use crate::solution::Plan;

impl Median<'_> {
    /// Where another model's search can begin: the plan that it was given, mended, or else a local optimum here.
    pub fn starting_plan(&self, site_bounds: &SiteBounds, options: &Options, search: &mut Search) -> Vec<usize> {
        let mut open = complete(self, site_bounds, site_bounds.salvage(options.start_sites()), search);
        if options.start_sites().is_empty() {
            descend(self, site_bounds, &mut open, search, |_, _| ());
        }
        open
    }
}

/// Adds the best sites, to the count or while they pay. A site's gain only falls as others open, so a stale gain
/// is recomputed only when it comes to the top.
pub fn complete(median: &Median, site_bounds: &SiteBounds, mut open: Vec<usize>, search: &mut Search) -> Vec<usize> {
    if open.is_empty() {
        let alone = |site: usize| (site, median.fixed[site] + median.transport(median.distances.column(site)));
        open.extend(lowest(site_bounds.allowed().map(alone)).map(|(site, _)| site));
    }
    let mut nearest = median.distances.nearest(&open);
    let mut queue: BinaryHeap<(i64, usize)> =
        local::openings(site_bounds, &open).into_iter().map(|site| (i64::MAX, site)).collect();
    while Some(open.len()) != site_bounds.count && !search.must_stop() {
        let Some((_, site)) = queue.pop() else { break };
        let column = median.distances.column(site);
        let closer = nearest.iter().zip(column).map(|(old, new)| if new < old { old - new } else { 0.0 });
        let gain = closer.zip(&median.weight).map(|(saved, weight)| saved * weight).sum::<f64>() - median.fixed[site];
        if queue.peek().is_some_and(|&(next, _)| next > sortable(gain)) {
            queue.push((sortable(gain), site));
        } else if gain > 0.0 || site_bounds.count.is_some() {
            open.push(site);
            nearest.iter_mut().zip(column).for_each(|(old, &new)| *old = old.min(new));
        } else {
            break;
        }
    }
    local::filled(site_bounds, open)
}

/// An integer that sorts as the float does.
fn sortable(value: f64) -> i64 {
    if value < 0.0 { -((-value).to_bits() as i64) } else { value.abs().to_bits() as i64 }
}

/// Makes the best swaps, additions and drops until none helps, calling `moved` after each.
pub fn descend(
    median: &Median,
    site_bounds: &SiteBounds,
    open: &mut Vec<usize>,
    search: &mut Search,
    mut moved: impl FnMut(&[usize], &mut Search),
) {
    let mut cost = median.cost(open);
    while !search.must_stop() {
        let (before, mut moves) = (cost, best_moves(median, site_bounds, open, search).unwrap_or_default());
        moves.retain(|&(_, change)| improves(cost + change, cost));
        sort_by_score(&mut moves, |&(_, change)| change);
        // With few facilities, finding the moves costs far more than pricing the runners-up after the first.
        moves.truncate(1 + 8 * site_bounds.sites() / open.len().pow(2));
        for (index, ((closing, opening), change)) in moves.into_iter().enumerate() {
            let kept = open.iter().copied().filter(|&site| Some(site) != closing && Some(site) != opening);
            let changed: Vec<usize> = kept.chain(opening).collect();
            if changed.is_empty() || site_bounds.count.is_some_and(|count| count != changed.len()) {
                continue;
            }
            let new_cost = median.cost(&changed);
            debug_assert!(index > 0 || (new_cost - cost - change).abs() <= 1e-7 * (1.0 + cost));
            if improves(new_cost, cost) {
                (*open, cost) = (changed, new_cost);
                moved(open, search);
            }
        }
        if cost == before {
            return;
        }
    }
}

/// Offers the plan, and each that swaps lead to from it. Returns the last.
pub fn improved(median: &Median, site_bounds: &SiteBounds, mut open: Vec<usize>, search: &mut Search) -> Vec<usize> {
    let offer = |open: &[usize], search: &mut Search| {
        let before = search.best().cloned();
        if search.offer(median.cost(open), || Plan::opening(open)) {
            let action = if before.is_some() { "Find a better plan" } else { "Start from the greedy plan" };
            search.step(|| Step { before, ..Step::new(action, open) });
        }
    };
    offer(&open, search);
    descend(median, site_bounds, &mut open, search, offer);
    open
}

/// The site to close and the site to open.
type Move = (Option<usize>, Option<usize>);

/// The best move for each facility, after Resende and Werneck: a swap changes the cost by what closing loses, less
/// what opening gains, less a correction that only the sites nearer than a customer's second facility share in.
fn best_moves(
    median: &Median,
    site_bounds: &SiteBounds,
    open: &[usize],
    search: &mut Search,
) -> Option<Vec<(Move, f64)>> {
    let sites = site_bounds.sites();
    let mut slot_of = vec![None; sites];
    open.iter().enumerate().for_each(|(slot, &site)| slot_of[site] = Some(slot as u16));
    // For each facility, its customers with their distances to it and to their second.
    let mut customers: Vec<Vec<(usize, f64, f64)>> = vec![Vec::new(); open.len()];
    for customer in (0..sites).filter(|&customer| median.weight[customer] > 0.0) {
        let ranked = || median.distances.ranked(customer);
        let mut facilities = ranked().filter_map(|(site, distance)| Some((slot_of[site]?, distance)));
        let (slot, first) = facilities.next()?;
        let second = facilities.next().map(|(_, distance)| distance).or_else(|| Some(ranked().next_back()?.1))?;
        customers[usize::from(slot)].push((customer, first, second));
    }
    let (mut opening, mut correction, mut touched) = (median.fixed.clone(), vec![0.0; sites], Vec::new());
    let mut closings = Vec::new();
    for (&closing, customers) in open.iter().zip(&customers) {
        if customers.len() > 100 && search.must_stop() {
            return None;
        }
        let mut loss = -median.fixed[closing];
        for &(customer, first, second) in customers {
            let weight = median.weight[customer];
            loss += weight * (second - first);
            for (site, distance) in median.distances.ranked(customer).take_while(|&(_, distance)| distance < second) {
                if correction[site] == 0.0 {
                    touched.push(site);
                }
                let farther = if distance > first { distance } else { first };
                opening[site] -= weight * (farther - distance);
                correction[site] += weight * (second - farther);
            }
        }
        closings.push((
            closing,
            loss,
            touched.drain(..).map(|site| (site, std::mem::take(&mut correction[site]))).collect::<Vec<_>>(),
        ));
    }
    let is_spare = |site: usize| slot_of[site].is_none() && site_bounds.may_open(site);
    let best_opening = lowest((0..sites).filter(|&site| is_spare(site)).map(|site| (site, opening[site])));
    let mut moves: Vec<(Move, f64)> = Vec::new();
    if site_bounds.count.is_none() {
        moves.extend(best_opening.map(|(site, change)| ((None, Some(site)), change)));
    }
    for (closing, loss, corrections) in closings.into_iter().filter(|&(site, ..)| !site_bounds.must_open(site)) {
        let swaps = corrections
            .into_iter()
            .chain(best_opening.map(|(site, _)| (site, 0.0)))
            .filter(|&(site, _)| is_spare(site));
        moves.extend(lowest(
            swaps.map(|(site, correction)| ((Some(closing), Some(site)), loss + opening[site] - correction)),
        ));
        if site_bounds.count.is_none() && open.len() > 1 {
            moves.push(((Some(closing), None), loss));
        }
    }
    Some(moves)
}
