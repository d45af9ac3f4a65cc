//! The discrete ordered median: any weights, on any distances.

use super::{RankWeights, cost_factors};
use crate::models::Options;
use crate::models::evaluation::charges;
use crate::models::median::Median;
use crate::models::profile::{Curve, Profile};
use crate::problem::{Distances, Problem};
use crate::search::local::ByNearest;
use crate::search::{Search, SiteBounds};

pub fn solve(
    problem: &Problem,
    distances: &Distances,
    site_bounds: &SiteBounds,
    options: &Options,
    search: &mut Search,
) {
    let weights = RankWeights::of(problem);
    let median = Median { distances, weight: cost_factors(problem), fixed: charges(problem) };
    let mut scorer = ByNearest::new(distances, &median.fixed, |nearest: &mut [f64]| {
        nearest.iter_mut().zip(&median.weight).for_each(|(distance, factor)| *distance *= factor);
        weights.total(nearest)
    });
    if !options.method.run_if_local(&mut scorer, site_bounds, search) {
        let (curve, each_weighs_one) = (Curve::of_ranks(&weights.by_rank), vec![1.0; site_bounds.sites()]);
        let profile =
            Profile { distances, factors: &median.weight, weights: each_weighs_one, fixed: &median.fixed, curve };
        let open = median.starting_plan(site_bounds, options, search);
        profile.solve(&mut scorer, site_bounds, open, options.method.depth(), search);
    }
}
