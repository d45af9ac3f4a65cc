//! Bounds each customer's share by a tangent, which prices every store on its own.
//!
//! The share is concave in the odds, so it lies under its tangent at any odds t. A store whose own odds exceed t
//! needs less than the tangent gives it: only what it would win alone. The multiplier is the tangent's height at
//! zero, which is the square of the share at t. This joins the two families of cuts of Ljubić and Moreno (2018).

use super::odds::{DemandWon, Odds, share};
use crate::models::family::Instance;
use crate::search::local::{self, Scorer};
use crate::search::{LagrangianSubproblem, MultiplierBounds, Node, Relaxation, Search, SiteBounds, tree};

/// A tangent at a share of 1 would touch at infinite odds.
const HIGHEST: f64 = 1.0 - 1e-12;

struct Tangents<'a> {
    odds: &'a Odds,
    scorer: DemandWon<'a>,
    site_bounds: &'a SiteBounds,
    free: Vec<usize>,
    is_free: Vec<bool>,
    /// What the stores that must open win by themselves.
    secured: f64,
    /// The share of each customer that they leave. The others compete for it, at odds smaller by this factor.
    left: Vec<f64>,
    /// The odds at which each tangent touches, as last priced.
    touches: Vec<f64>,
}

pub fn prove(odds: &Odds, Instance { site_bounds, options, .. }: &Instance, search: &mut Search) {
    let mut scorer = odds.scorer();
    search.raise_bound(-odds.demands.iter().sum::<f64>());
    let mut open = local::greedy(&mut scorer, site_bounds, site_bounds.salvage(options.start_sites()), search);
    local::descend(&mut scorer, site_bounds, &mut open, search);
    let multipliers = odds.total(&open).into_iter().map(|total| (0.7 * share(total)).powi(2)).collect();
    let (free, is_free, left, touches) = Default::default();
    let mut tangents = Tangents { odds, scorer, site_bounds, free, is_free, secured: 0.0, left, touches };
    tree::search(&mut tangents, Node::root(site_bounds.clone(), (), multipliers), options.method.depth(), search);
}

impl LagrangianSubproblem for Tangents<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        self.touches = multipliers.iter().map(|height| height.sqrt() / (1.0 - height.sqrt())).collect();
        let stakes: Vec<f64> = self.odds.demands.iter().zip(&self.left).map(|(demand, left)| demand * left).collect();
        let slopes: Vec<f64> = multipliers.iter().map(|height| (1.0 - height.sqrt()).powi(2)).collect();
        prices.fill(0.0);
        for &site in &self.free {
            let gain = |(customer, odds): (usize, &f64)| {
                let odds = odds * self.left[customer];
                let is_small = odds <= self.touches[customer];
                stakes[customer] * if is_small { slopes[customer] * odds } else { share(odds) - multipliers[customer] }
            };
            prices[site] = -self.odds.by_site[site].iter().enumerate().map(gain).sum::<f64>();
        }
        -self.secured - stakes.iter().zip(multipliers).map(|(stake, height)| stake * height).sum::<f64>()
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        for (customer, slope) in subgradient.iter_mut().enumerate() {
            let (left, touch) = (self.left[customer], self.touches[customer].max(f64::MIN_POSITIVE));
            let stores = open.iter().filter(|&&site| self.is_free[site]);
            let filled: f64 = stores.map(|&site| (self.odds.by_site[site][customer] * left / touch).min(1.0)).sum();
            *slope = self.odds.demands[customer] * left * (filled - 1.0);
        }
    }
}

impl Relaxation for Tangents<'_> {
    type Region = ();

    fn enter(&mut self, node: &mut Node<()>, multiplier_bounds: &mut MultiplierBounds, _: &mut Search) -> f64 {
        let (bounds, demands) = (&node.site_bounds, &self.odds.demands);
        let secured = self.odds.total(&bounds.required());
        self.free = bounds.free().collect();
        self.is_free = (0..bounds.sites()).map(|site| bounds.is_free(site)).collect();
        self.secured = demands.iter().zip(&secured).map(|(demand, &odds)| demand * share(odds)).sum();
        self.left = secured.iter().map(|odds| 1.0 / (1.0 + odds)).collect();
        for ((demand, left), height) in demands.iter().zip(&self.left).zip(&node.multipliers) {
            multiplier_bounds.push(0.0, HIGHEST, (height * (1.0 - height.sqrt()) + 0.005) / (demand * left.max(1e-9)));
        }
        self.scorer.cost_of(&bounds.allowed().collect::<Vec<_>>())
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<()>, search: &mut Search) {
        self.scorer.offer(open, search);
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        local::descend(&mut self.scorer, self.site_bounds, &mut open.to_vec(), search);
    }
}
