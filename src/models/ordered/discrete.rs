//! The discrete ordered median: any weights, on any distances.

use super::settings::OrderedMedian;
use super::weights::RankWeights;
use crate::models::family::Instance;
use crate::models::median::Median;
use crate::problem::Distances;
use crate::search::local::ByNearest;
use crate::search::profile::{Curve, Profile};
use crate::search::{Options, Search, SiteBounds};

pub struct DiscreteProblem {
    pub weights: RankWeights,
    pub factors: Vec<f64>,
    pub fixed: Vec<f64>,
}

impl DiscreteProblem {
    pub fn new(settings: &OrderedMedian, Instance { problem, fixed, .. }: &Instance) -> Self {
        let weights = RankWeights::new(settings.by_rank(problem.sites.len()));
        Self { weights, factors: settings.cost_factors(problem), fixed: fixed.clone() }
    }

    pub fn solve(self, distances: &Distances, site_bounds: &SiteBounds, options: &Options, search: &mut Search) {
        let (weights, median) = (self.weights, Median { distances, weight: self.factors, fixed: self.fixed });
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
}
