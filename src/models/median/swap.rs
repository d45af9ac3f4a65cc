//! Fast greedy and swap search for costs that add up over customers.

use std::collections::BinaryHeap;

use super::Median;
use crate::search::{Search, Siting, improves, local, lowest};

/// Adds the best sites, to the count or while they pay. A site's gain only falls as others open, so a stale gain
/// is recomputed only when it comes to the top.
pub fn complete(median: &Median, siting: &Siting, mut open: Vec<usize>, search: &mut Search) -> Vec<usize> {
    if open.is_empty() {
        let alone = |site: usize| (site, median.fixed[site] + median.transport(median.distances.column(site)));
        open.extend(lowest(siting.allowed().map(alone)).map(|(site, _)| site));
    }
    let mut nearest = median.distances.nearest(&open);
    let mut queue: BinaryHeap<(i64, usize)> =
        local::openings(siting, &open).into_iter().map(|site| (i64::MAX, site)).collect();
    while Some(open.len()) != siting.count && !search.must_stop() {
        let Some((_, site)) = queue.pop() else { break };
        let column = median.distances.column(site);
        let closer = nearest.iter().zip(column).map(|(old, new)| if new < old { old - new } else { 0.0 });
        let gain = closer.zip(&median.weight).map(|(saved, weight)| saved * weight).sum::<f64>() - median.fixed[site];
        if queue.peek().is_some_and(|&(next, _)| next > sortable(gain)) {
            queue.push((sortable(gain), site));
        } else if gain > 0.0 || siting.count.is_some() {
            open.push(site);
            nearest.iter_mut().zip(column).for_each(|(old, &new)| *old = old.min(new));
        } else {
            break;
        }
    }
    local::filled(siting, open)
}

/// An integer that sorts as the float does.
fn sortable(value: f64) -> i64 {
    if value < 0.0 { -((-value).to_bits() as i64) } else { value.abs().to_bits() as i64 }
}

/// Makes the best swap, addition or drop until none helps, calling `moved` after each.
pub fn descend(
    median: &Median,
    siting: &Siting,
    open: &mut Vec<usize>,
    search: &mut Search,
    mut moved: impl FnMut(&[usize], &mut Search),
) {
    let mut cost = median.cost(open);
    while !search.must_stop() {
        let Some(((slot, site), change)) = best_move(median, siting, open).filter(|best| improves(cost + best.1, cost))
        else {
            return;
        };
        if let Some(slot) = slot {
            open.swap_remove(slot);
        }
        open.extend(site);
        cost += change;
        debug_assert!((median.cost(open) - cost).abs() <= 1e-7 * (1.0 + cost + change.abs()));
        if !improves(median.cost(open), cost - change) {
            return;
        }
        moved(open, search);
    }
}

/// The slot to close and the site to open.
type Move = (Option<usize>, Option<usize>);

/// After Resende and Werneck: a swap changes the cost by what closing loses, less what opening gains, less a
/// correction that only the sites nearer than a customer's second facility share in.
fn best_move(median: &Median, siting: &Siting, open: &[usize]) -> Option<(Move, f64)> {
    let sites = siting.sites();
    let mut slot_of = vec![None; sites];
    open.iter().enumerate().for_each(|(slot, &site)| slot_of[site] = Some(slot));
    let mut opening = median.fixed.clone();
    // For each facility, its customers with their distances to it and to their second.
    let mut customers: Vec<Vec<(usize, f64, f64)>> = vec![Vec::new(); open.len()];
    for (customer, &weight) in median.weight.iter().enumerate().filter(|&(_, &weight)| weight > 0.0) {
        let ranked = || median.distances.ranked(customer);
        let mut facilities = ranked().filter_map(|(site, distance)| Some((slot_of[site]?, distance)));
        let (slot, first) = facilities.next()?;
        let second = facilities.next().or_else(|| ranked().next_back())?.1;
        for (site, distance) in ranked().take_while(|&(_, distance)| distance < first) {
            opening[site] -= weight * (first - distance);
        }
        customers[slot].push((customer, first, second));
    }
    let is_spare = |site: usize| slot_of[site].is_none() && siting.may_open(site);
    let best_opening = lowest((0..sites).filter(|&site| is_spare(site)).map(|site| (site, opening[site])));
    let mut moves: Vec<(Move, f64)> = Vec::new();
    if siting.count.is_none() {
        moves.extend(best_opening.map(|(site, change)| ((None, Some(site)), change)));
    }
    let (mut correction, mut touched) = (vec![0.0; sites], Vec::new());
    for (slot, &closing) in open.iter().enumerate().filter(|&(_, &site)| !siting.must_open(site)) {
        let mut loss = -median.fixed[closing];
        touched.extend(best_opening.map(|(site, _)| site));
        for &(customer, first, second) in &customers[slot] {
            let weight = median.weight[customer];
            loss += weight * (second - first);
            for (site, distance) in median.distances.ranked(customer).take_while(|&(_, distance)| distance < second) {
                if correction[site] == 0.0 {
                    touched.push(site);
                }
                correction[site] += weight * (second - distance.max(first));
            }
        }
        let swaps = touched.iter().filter(|&&site| is_spare(site));
        moves.extend(lowest(swaps.map(|&site| ((Some(slot), Some(site)), loss + opening[site] - correction[site]))));
        if siting.count.is_none() && open.len() > 1 {
            moves.push(((Some(slot), None), loss));
        }
        touched.drain(..).for_each(|site| correction[site] = 0.0);
    }
    lowest(moves)
}
