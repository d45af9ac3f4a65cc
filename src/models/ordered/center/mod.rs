//! The center with neighbourhoods: the least sum of a radius and the set-up cost of a cover at that radius.
//!
//! A cover only gets cheaper as the radius grows, so the cheapest at the top of a range of radii bounds the whole
//! range. Covers are asked only of the customers that earlier ones left out.

mod cheapest;
mod stands;

use super::continuous::{ContinuousProblem, Facility};
use super::placement;
use crate::problem::lowest;
use crate::search::{Search, SiteBounds, Step};

/// Rounding could keep a range from ever closing.
const MOST_COVERS: usize = 5_000;

/// Radii, at which no cover costs less than `setup`.
#[derive(Clone, Copy)]
struct Range {
    low: f64,
    high: f64,
    setup: f64,
}

/// There must be a best plan. It gives up, with a valid bound, where the covers grow too large.
pub fn prove(continuous: &ContinuousProblem, site_bounds: &SiteBounds, search: &mut Search) -> Option<()> {
    let weight = continuous.weights.by_rank[0];
    let (top, mut customers) = (search.value() / weight, Vec::new());
    // Small radii are the quickest to rule out, so the bound rises early.
    let range = |ends: &[f64]| Range { low: top * ends[0], high: top * ends[1], setup: 0.0 };
    let mut ranges: Vec<Range> = [0.0, 0.7, 0.9, 0.97, 1.0].windows(2).map(range).collect();
    for _ in 0..MOST_COVERS {
        let cutoff = search.give_up_on_near_ties();
        let least = lowest(ranges.iter().map(|range| weight * range.low + range.setup).enumerate());
        search.raise_bound(least.map_or(f64::INFINITY, |least| least.1));
        if search.is_proved() || search.must_stop() {
            break;
        }
        let mut range = ranges.swap_remove(least?.0);
        range.high = range.high.min((cutoff - range.setup) / weight);
        // A wide gap needs only rough covers.
        let tolerance = (0.05 * (search.value() - search.bound())).max(0.3 * (search.value() - cutoff));
        let radii = [range.high, range.high + tolerance / weight];
        let stands = stands::worth_trying(continuous, site_bounds, &customers, radii, search)?;
        let mut inner = search.nested(tolerance);
        (inner.absolute_gap, inner.ceiling) = (true, cutoff - weight * range.low);
        let (setup, cover) = cheapest::cover(&stands, customers.len(), &continuous.fixed, site_bounds, inner);
        range.setup = range.setup.max(setup);
        let Some(mut layout) = cover else {
            ranges.push(range);
            continue;
        };
        let known = customers.len();
        add_left_out(continuous, &layout, radii[1], &mut customers);
        if customers.len() > known {
            ranges.push(range);
            continue;
        }
        placement::polish(continuous, &mut layout, search);
        if continuous.offer(&layout, search) {
            search.step(|| Step { plan: continuous.plan(&layout), ..Step::new("Find a better plan", &[]) });
        }
        let middle = (range.low + range.high.min((cutoff - range.setup) / weight)) / 2.0;
        ranges.extend([Range { high: middle, ..range }, Range { low: middle.max(range.low), ..range }]);
    }
    Some(())
}

/// Each facility's farthest customer, if that is beyond the radius.
fn add_left_out(continuous: &ContinuousProblem, layout: &[Facility], radius: f64, customers: &mut Vec<usize>) {
    let (mut slots, mut costs) = Default::default();
    continuous.allocate(layout, &mut slots, &mut costs);
    for slot in 0..layout.len() {
        let left_out = (0..costs.len()).filter(|&customer| slots[customer] == slot && costs[customer] > radius);
        customers.extend(lowest(left_out.map(|customer| (customer, -costs[customer]))).map(|(customer, _)| customer));
    }
}
