//! Who is the farthest caller, and how far that is on average.

use crate::problem::{Problem, site_of_key, sort_key};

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

/// The objective, for the many plans that a search tries.
pub struct Callers {
    pub probability: Vec<f64>,
    /// How many of the farthest sites count.
    pub counted: usize,
    pub order: Vec<usize>,
}

impl Callers {
    pub fn of(problem: &Problem) -> Self {
        let probability: Vec<f64> = problem.sites.iter().map(|site| site.demand_probability).collect();
        let sites = probability.len();
        Self { probability, counted: problem.model.k.unwrap_or(sites), order: (0..sites).collect() }
    }

    /// Sorts the sites, farthest first. Successive plans are alike, and this sort is quick on runs.
    pub fn rank(&mut self, distance: &[f64]) {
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

    pub fn expected_largest(&mut self, distance: &[f64]) -> f64 {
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
