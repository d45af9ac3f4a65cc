//! The probabilistic p-center (Martínez-Merino, Albareda-Sambola and Rodríguez-Chía, 2017).
//!
//! Each site calls with its own probability (q), and the objective is the expected largest distance to a caller.

mod farthest_few;

use super::median::Median;
use super::profile::{Curve, Profile};
use super::{Evaluation, Options, Service};
use crate::problem::{Distances, Problem, site_of_key, sort_key};
use crate::search::local::{self, ByNearest};
use crate::search::{Plan, Search, SiteBounds};

/// How many sites are sorted at first.
const BATCH: usize = 64;

/// The sites that the objective counts, farthest first. On a tie, the less likely to call goes first.
pub fn counted_sites(problem: &Problem, distance: &[f64]) -> Vec<usize> {
    let mut callers = Callers::of(problem);
    callers.rank(distance);
    callers.order.truncate(callers.counted);
    callers.order
}

/// Each site's chance of being the farthest caller. With `k`, only the k farthest sites have one.
pub fn chances_of_being_farthest(problem: &Problem, distance: &[f64]) -> Vec<f64> {
    let (mut chances, mut all_quiet) = (vec![0.0; distance.len()], 1.0);
    for site in counted_sites(problem, distance) {
        chances[site] = all_quiet * problem.sites[site].demand_probability;
        all_quiet *= 1.0 - problem.sites[site].demand_probability;
    }
    chances
}

pub(super) fn evaluate(problem: &Problem, plan: &Plan, service: &Service) -> Evaluation {
    let chances = chances_of_being_farthest(problem, &service.distance);
    let expected = chances.iter().zip(&service.distance).map(|(chance, distance)| chance * distance).sum();
    let breach = service.detour(problem, plan, |_| true);
    Evaluation { breach, ..Evaluation::new(expected, &[("Expected largest distance", expected)]) }
}

/// The objective, for the many plans that a search tries.
struct Callers {
    probability: Vec<f64>,
    /// How many of the farthest sites count.
    counted: usize,
    order: Vec<usize>,
}

impl Callers {
    fn of(problem: &Problem) -> Self {
        let probability: Vec<f64> = problem.sites.iter().map(|site| site.demand_probability).collect();
        let sites = probability.len();
        Self { probability, counted: problem.model.k.unwrap_or(sites), order: (0..sites).collect() }
    }

    /// Sorts the sites, farthest first. Successive plans are alike, and this sort is quick on runs.
    fn rank(&mut self, distance: &[f64]) {
        let calls = &self.probability;
        self.order.sort_by(|&a, &b| distance[b].total_cmp(&distance[a]).then_with(|| calls[a].total_cmp(&calls[b])));
    }

    /// When every site counts, ties do not matter, and nor do the sites behind a near-certain call.
    fn expected_largest_of_many(&self, distance: &[f64]) -> f64 {
        let mut keys: Vec<u64> = distance.iter().enumerate().map(|(site, far)| !sort_key(*far, site)).collect();
        let (mut expected, mut all_quiet, mut rest, mut batch) = (0.0, 1.0, &mut keys[..], BATCH);
        while all_quiet > 1e-13 && !rest.is_empty() {
            if batch < rest.len() {
                rest.select_nth_unstable(batch);
            }
            let (farthest, nearer) = rest.split_at_mut(batch.min(rest.len()));
            farthest.sort_unstable();
            for site in farthest.iter().map(|key| site_of_key(!key)) {
                expected += all_quiet * self.probability[site] * distance[site];
                all_quiet *= 1.0 - self.probability[site];
            }
            (rest, batch) = (nearer, 2 * batch);
        }
        expected
    }

    fn expected_largest(&mut self, distance: &[f64]) -> f64 {
        if self.counted == distance.len() && distance.len() > BATCH {
            return self.expected_largest_of_many(distance);
        }
        self.rank(distance);
        let (mut expected, mut all_quiet) = (0.0, 1.0);
        for &site in &self.order[..self.counted] {
            expected += all_quiet * self.probability[site] * distance[site];
            all_quiet *= 1.0 - self.probability[site];
        }
        expected
    }
}

pub(super) fn solve(problem: &Problem, options: &Options, search: &mut Search) -> Option<String> {
    let distances = Distances::of(problem, || search.must_stop())?;
    let (site_bounds, mut callers) = (SiteBounds::of(problem), Callers::of(problem));
    let median =
        Median { distances: &distances, weight: callers.probability.clone(), fixed: vec![0.0; site_bounds.sites()] };
    let mut scorer = ByNearest::new(&distances, &median.fixed, |nearest: &mut [f64]| callers.expected_largest(nearest));
    if options.method.run_if_local(&mut scorer, &site_bounds, search) {
        return None;
    }
    let mut open = median.starting_plan(&site_bounds, options, search);
    if problem.model.k.is_some_and(|k| k < site_bounds.sites()) {
        local::descend(&mut scorer, &site_bounds, &mut open, search);
        local::variable_neighbourhoods(&mut scorer, &site_bounds, search);
        farthest_few::prove(&distances, Callers::of(problem), &site_bounds, search);
    } else {
        // A certain caller's weight is infinite; this one is as good, to the last digit that matters.
        let weights = median.weight.iter().map(|probability| (-(-probability).ln_1p()).min(30.0)).collect();
        let factors = vec![1.0; site_bounds.sites()];
        let profile = Profile {
            distances: &distances,
            factors: &factors,
            weights,
            fixed: &median.fixed,
            curve: Curve::Saturating,
        };
        profile.solve(&mut scorer, &site_bounds, open, options.method.depth(), search);
    }
    None
}
