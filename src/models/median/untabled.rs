//! Fixed and transport costs, with each distance worked out when it is needed.

use rand::Rng;

use super::nearby::Strip;
use crate::problem::{Problem, lowest};
use crate::search::{Search, SiteBounds, local};
use crate::solution::Plan;

/// Every customer must have a route to every candidate.
pub struct Untabled<'a> {
    pub problem: &'a Problem,
    pub site_bounds: &'a SiteBounds,
    /// What each customer pays for a unit of distance.
    pub weight: &'a [f64],
    pub fixed: &'a [f64],
}

/// A customer's nearest facility and its second, each with its distance.
pub type Nearest = [(usize, f64); 2];

impl Untabled<'_> {
    pub fn nearest(&self, open: &[usize]) -> Vec<Nearest> {
        let (strip, mut usual) = (Strip::new(self.problem, open.iter().copied()), f64::INFINITY);
        let of_customer = |customer: usize| {
            let two = strip.two_nearest(customer, if open.len() > 30 { usual } else { f64::INFINITY });
            usual = if usual.is_finite() { 0.8 * usual + 0.3 * two[1].1 } else { two[1].1 };
            two
        };
        (0..self.weight.len()).map(of_customer).collect()
    }

    pub fn cost(&self, open: &[usize], nearest: &[Nearest]) -> f64 {
        let transport = self.weight.iter().zip(nearest).filter(|(weight, _)| **weight > 0.0);
        open.iter().map(|&site| self.fixed[site]).sum::<f64>()
            + transport.map(|(weight, two)| weight * two[0].1).sum::<f64>()
    }

    pub fn offer(&self, open: &[usize], search: &mut Search) -> bool {
        search.offer(self.cost(open, &self.nearest(open)), || Plan::opening(open))
    }

    /// Adds sites beside customers drawn by what they pay: to the count, or else while that pays.
    pub fn seeded(&self, mut open: Vec<usize>, search: &mut Search) -> Vec<usize> {
        const MOST_MISSES: usize = 20;
        let (problem, site_bounds) = (self.problem, self.site_bounds);
        if open.is_empty() {
            open.extend(site_bounds.allowed().next());
        }
        let (mut held, mut misses) = (site_bounds.tally(&open), 0);
        let mut paid: Vec<f64> =
            self.nearest(&open).iter().zip(self.weight).map(|(two, weight)| weight * two[0].1).collect();
        while site_bounds.count.map_or(misses < MOST_MISSES, |count| open.len() < count) && !search.must_stop() {
            let mut left = search.rng.random::<f64>() * paid.iter().sum::<f64>();
            let drawn = paid.iter().position(|cost| {
                left -= cost;
                left < 0.0
            });
            let is_spare = |site: &usize| held[*site] == 0 && site_bounds.may_open(*site);
            let away = |site: usize| Some((site, problem.distance(drawn?, site)));
            let beside = || lowest((0..held.len()).filter(is_spare).filter_map(away)).map(|near| near.0);
            let Some(site) = drawn.filter(is_spare).or_else(beside) else { break };
            let after =
                |(customer, paid): (usize, &f64)| paid.min(self.weight[customer] * problem.distance(customer, site));
            let after: Vec<f64> = paid.iter().enumerate().map(after).collect();
            if site_bounds.count.is_some() || after.iter().sum::<f64>() + self.fixed[site] < paid.iter().sum() {
                open.push(site);
                (paid, held[site], misses) = (after, 1, 0);
            } else {
                misses += 1;
            }
        }
        local::filled(site_bounds, open)
    }
}
