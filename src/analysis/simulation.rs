//! Random days, drawn from a seed: who calls, and which facilities fail.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::models::expected_failure::Risks;
use crate::models::probabilistic::counted_sites;
use crate::problem::Problem;

#[derive(Clone)]
pub struct Draws(Pcg64Mcg);

impl Draws {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    /// From 0 up to 1.
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }
}

/// Draws days of calls against fixed distances.
#[derive(Clone)]
pub struct Calls {
    draws: Draws,
    probabilities: Vec<f64>,
    farthest_first: Vec<usize>,
}

impl Calls {
    pub fn new(problem: &Problem, distances: &[f64], seed: u64) -> Self {
        let probabilities = problem.sites.iter().map(|site| site.demand_probability).collect();
        Self { draws: Draws::new(seed), probabilities, farthest_first: counted_sites(problem, distances) }
    }

    /// Whether each site calls, and the farthest caller that the objective counts.
    pub fn next_day(&mut self) -> (Vec<bool>, Option<usize>) {
        let calls: Vec<bool> =
            self.probabilities.iter().map(|&probability| self.draws.uniform() < probability).collect();
        let farthest = self.farthest_first.iter().copied().find(|&site| calls[site]);
        (calls, farthest)
    }
}

/// The transport and penalty cost of each day. Under the same seed, a site fails on the same days in any plan.
pub fn days_of_failures(problem: &Problem, open: &[usize], days: usize, seed: u64) -> Vec<f64> {
    let risks = Risks::of(problem);
    let chains: Vec<_> =
        (0..problem.sites.len()).map(|customer| risks.backups(problem, open, customer, None)).collect();
    let mut luck: Vec<Draws> = open.iter().map(|&site| Draws::new(seed ^ (site as u64 + 1) << 32)).collect();
    let (mut weather, mut is_down) = (Draws::new(seed), vec![false; problem.sites.len()]);
    let day = |_| {
        let strikes = |(hazard, &chance): (usize, &f64)| u16::from(weather.uniform() < chance) << hazard;
        let struck: u16 = risks.hazards.iter().enumerate().map(strikes).sum();
        for (&site, luck) in open.iter().zip(&mut luck) {
            is_down[site] = luck.uniform() < risks.fails[site] || risks.exposure[site] & struck != 0;
        }
        let working =
            chains.iter().filter_map(|chain| chain.iter().find(|backup| backup.site.is_none_or(|site| !is_down[site])));
        working.zip(&problem.sites).map(|(backup, site)| site.demand * backup.cost).sum()
    };
    (0..days).map(day).collect()
}
