//! Local search: moves a facility onto a customer, lets the layout settle, and keeps it if that is cheaper.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::Layout;
use crate::problem::{Point, lowest, minus, times};
use crate::search::{Search, Step};

/// A layout must gain this share of the cost to count as another.
const LEAST_GAIN: f64 = 1e-9;
/// Rough placing leaves up to about this share of one facility's cost to be gained.
const ROUGHNESS: f64 = 2e-3;

pub fn search(mut best: Layout, search: &mut Search) {
    let map = best.map;
    let keep = |layout: &Layout, action: &str, search: &mut Search| {
        let before = search.best().cloned();
        layout.offer(search);
        search.step(|| Step { plan: map.plan(&layout.stands), before, ..Step::new(action, &[]) });
    };
    keep(&best, "Start at customers drawn at random", search);
    best.settle(search);
    keep(&best, "Allocate and place in turn", search);
    // In time, each facility is tried at about every other customer.
    let patience = if map.free > 1 { 1_000 + map.free * (150 + map.points.len() / 2) } else { 0 };
    let (mut seconds, mut failures) = (second_nearest(&best), 0);
    while failures < patience && best.cost() > 0.0 && !search.must_stop() {
        let mut trial = shaken(&best, &seconds, search);
        trial.settle_roughly();
        if trial.cost() < best.cost() * (1.0 + ROUGHNESS / map.free as f64) && !trial.divides_as(&best) {
            trial.settle(search);
        }
        failures += 1;
        if trial.cost() < best.cost() * (1.0 - LEAST_GAIN) {
            keep(&trial, "Move a DC, then allocate and place in turn", search);
            (seconds, failures, best) = (second_nearest(&trial), 0, trial);
        }
    }
}

/// With a facility moved onto a customer or part of the way. More moves at once get out of traps that one does not.
fn shaken<'a>(layout: &Layout<'a>, seconds: &[f64], search: &mut Search) -> Layout<'a> {
    let (map, mut trial) = (layout.map, layout.clone());
    let free = map.pinned.len()..layout.stands.len();
    for turn in 0..*[1, 1, 1, 1, 2, 2, 3].choose(&mut search.rng).unwrap_or(&1) {
        let anywhere = map.points.choose(&mut search.rng).copied().filter(|_| search.rng.random());
        let Some(to) = anywhere.or_else(|| trial.drawn_by_cost(search)) else { continue };
        match search.rng.random_range(0..5) {
            0 => {
                let blurred =
                    |slot: usize| (slot, map.remoteness(trial.stands[slot], to) * search.rng.random_range(1.0..6.0));
                let near = lowest(free.clone().map(blurred)).map_or(free.start, |(slot, _)| slot);
                let from = trial.stands[near];
                trial.relocate(near, map.stepped(from, times(minus(to, from), search.rng.random())));
            }
            1 | 2 if turn == 0 => trial.relocate(least_missed(layout, seconds, to, search), to),
            _ => trial.relocate(search.rng.random_range(free.clone()), to),
        }
    }
    trial
}

/// Each customer's distance to the facility that it would fall back on.
fn second_nearest(layout: &Layout) -> Vec<f64> {
    let second = |(&point, &(server, _)): (&Point, &(usize, f64))| {
        let others = layout.stands.iter().enumerate().filter(|&(slot, _)| slot != server);
        layout.map.length(others.map(|(_, &at)| layout.map.remoteness(point, at)).fold(f64::MAX, f64::min))
    };
    layout.map.points.iter().zip(&layout.servers).map(second).collect()
}

/// One of the facilities whose customers would lose the least, once another stands at this point.
fn least_missed(layout: &Layout, seconds: &[f64], added: Point, search: &mut Search) -> usize {
    let (map, mut losses) = (layout.map, vec![0.0; layout.stands.len()]);
    for (customer, &(server, nearest)) in layout.servers.iter().enumerate() {
        let remoteness = map.remoteness(map.points[customer], added);
        if remoteness > nearest {
            losses[server] +=
                map.weights[customer] * map.length(remoteness).min(seconds[customer]) - layout.costs[customer];
        }
    }
    let blurred = losses.into_iter().map(|loss| loss * search.rng.random_range(1.0..2.0));
    lowest(blurred.enumerate().skip(map.pinned.len())).map_or(map.pinned.len(), |(slot, _)| slot)
}
