//! Whether even fractions of facilities cannot cover everyone, by the primal-dual method of Chambolle and Pock.
//!
//! Hundreds of sites are in doubt at once in a large cover, and the volume algorithm stalls well short of its bound.

use super::reach::Reach;
use crate::search::{Chooser, Search, SiteBounds};

const ROUND: usize = 50;
const MOST_ROUNDS: usize = 60;
/// How much faster the shares move than the weights.
const BALANCE: f64 = 3.0;
/// Each step is taken this many times over. The method converges below two.
const STRETCH: f64 = 1.8;

/// Kept from one radius to the next, which it suits nearly as well.
pub struct FractionalCover {
    shares: Vec<f64>,
    weights: Vec<f64>,
}

impl FractionalCover {
    pub fn new(sites: usize, customers: usize) -> Self {
        Self { shares: vec![0.0; sites], weights: vec![0.0; customers] }
    }

    /// Whether it found weights for the customers, more in all than any plan that the bounds allow can cover.
    pub fn rules_out(&mut self, reach: &Reach, site_bounds: &SiteBounds, search: &mut Search) -> bool {
        let count = site_bounds.count.unwrap_or(site_bounds.sites()) as f64;
        let (mut loads, mut cover) = (vec![0.0; self.shares.len()], vec![0.0; self.weights.len()]);
        let mut chooser = Chooser::new(site_bounds);
        for round in 0..MOST_ROUNDS {
            for _ in 0..ROUND {
                if search.must_stop() {
                    return false;
                }
                self.step(reach, site_bounds, &mut loads, &mut cover);
            }
            self.price(reach, &mut loads);
            let total: f64 = self.weights.iter().sum();
            if total + chooser.choose(&loads, &mut Vec::new()) > 1e-9 * total {
                return true;
            }
            // The shares settle long before the weights, and show when there is nothing to prove.
            if round >= 3 && self.shares.iter().sum::<f64>() < 1.0005 * count {
                break;
            }
        }
        false
    }

    /// Writes, for each site, minus the weight that it covers.
    fn price(&self, reach: &Reach, prices: &mut [f64]) {
        prices.fill(0.0);
        self.weights.iter().enumerate().for_each(|(customer, &weight)| reach.credit_sites(customer, weight, prices));
    }

    #[inline(never)]
    fn step(&mut self, reach: &Reach, site_bounds: &SiteBounds, prices: &mut [f64], cover: &mut [f64]) {
        self.price(reach, prices);
        cover.fill(0.0);
        for (site, share) in self.shares.iter_mut().enumerate() {
            let moved = *share - BALANCE * (1.0 + prices[site]) / reach.customers_of[site].len().max(1) as f64;
            let moved = moved.clamp(site_bounds.lower[site].into(), site_bounds.upper[site].into());
            let ahead = 2.0 * moved - *share;
            if ahead != 0.0 {
                reach.customers(site).for_each(|customer| cover[customer] += ahead);
            }
            *share = stretched(*share, moved);
        }
        for ((weight, cover), sites) in self.weights.iter_mut().zip(cover).zip(&reach.sites_of) {
            *weight = stretched(*weight, *weight + (1.0 - *cover) / (BALANCE * sites.len().max(1) as f64));
        }
    }
}

/// Zeros are kept exact, since they cost nothing to add up.
fn stretched(old: f64, new: f64) -> f64 {
    (old + STRETCH * (new - old)).max(0.0)
}
