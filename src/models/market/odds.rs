//! A store's odds with a customer: its pull over that of all the rivals. Odds add up over our stores.

use crate::problem::Problem;
use crate::search::Search;
use crate::search::local::Scorer;

/// Odds this long win everything, and their sums stay finite.
const CERTAIN: f64 = 1e100;

/// The share of its demand that a customer brings to stores with these odds in all.
#[inline]
pub fn share(odds: f64) -> f64 {
    odds / (1.0 + odds)
}

pub struct Pulls<'a> {
    pub problem: &'a Problem,
    pub decay: f64,
    pub min_distance: f64,
    pub rivals: Vec<usize>,
}

impl Pulls<'_> {
    /// As a logarithm, since a steep decay would take the pull itself below the smallest float.
    fn log_pull(&self, customer: usize, store: usize) -> f64 {
        let distance = self.problem.distance(customer, store).max(self.min_distance);
        if distance.is_finite() {
            self.problem.sites[store].attraction.ln() - self.decay * distance.ln()
        } else {
            f64::NEG_INFINITY
        }
    }

    pub fn odds(&self, customer: usize, stores: &[usize]) -> impl Iterator<Item = f64> {
        let rivals = || self.rivals.iter().map(|&rival| self.log_pull(customer, rival));
        let strongest = rivals().fold(f64::MIN, f64::max);
        let theirs = strongest + rivals().map(|pull| (pull - strongest).exp()).sum::<f64>().ln();
        let ours = stores.iter().map(move |&store| self.log_pull(customer, store));
        ours.map(move |pull| if pull.is_finite() { (pull - theirs).exp().min(CERTAIN) } else { 0.0 })
    }
}

pub struct Odds {
    pub demands: Vec<f64>,
    /// For each site, its odds with each customer. Empty for a site that may not open.
    pub by_site: Vec<Vec<f64>>,
}

impl Odds {
    /// `None` if the search must stop first.
    pub fn of(pulls: &Pulls, search: &mut Search) -> Option<Self> {
        let (problem, candidates) = (pulls.problem, pulls.problem.candidates());
        let mut table = Self { demands: Vec::new(), by_site: vec![Vec::new(); problem.sites.len()] };
        for (seen, customer) in problem.customers().into_iter().enumerate() {
            if seen % 16 == 15 && search.must_stop() {
                return None;
            }
            table.demands.push(problem.sites[customer].demand);
            candidates
                .iter()
                .zip(pulls.odds(customer, &candidates))
                .for_each(|(&site, odds)| table.by_site[site].push(odds));
        }
        Some(table)
    }

    /// Each customer's odds with all these stores.
    pub fn total(&self, open: &[usize]) -> Vec<f64> {
        let mut total = vec![0.0; self.demands.len()];
        open.iter().for_each(|&site| total.iter_mut().zip(&self.by_site[site]).for_each(|(sum, odds)| *sum += odds));
        total
    }

    pub fn scorer(&self) -> DemandWon<'_> {
        DemandWon { odds: self, kept: Vec::new() }
    }
}

/// Negated, since searches minimise.
pub struct DemandWon<'a> {
    odds: &'a Odds,
    kept: Vec<f64>,
}

impl Scorer for DemandWon<'_> {
    fn keep(&mut self, kept: &[usize]) {
        self.kept = self.odds.total(kept);
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        let customers = self.odds.demands.iter().zip(&self.kept);
        -match added.map(|site| &self.odds.by_site[site]) {
            Some(added) => {
                customers.zip(added).map(|((demand, kept), added)| demand * share(kept + added)).sum::<f64>()
            }
            None => customers.map(|(demand, &kept)| demand * share(kept)).sum(),
        }
    }
}
