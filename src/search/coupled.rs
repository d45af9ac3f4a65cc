//! Several assignment problems that share their sites, each with a weight in the objective and a limit on its cost.
//!
//! The scenarios of a stochastic model are such blocks, and so are the failures that a plan must survive. Each limit
//! is relaxed with a multiplier that adds to its block's weight (Snyder 2003, §4.2.1). Customers' multipliers are
//! kept per unit of that weight, so that they stay sensible as it changes.

use crate::search::{MultiplierBounds, SiteBounds};

/// How much faster a limit's multiplier moves than a customer's, for the same relative breach.
const LIMIT_PACE: f64 = 10.0;

/// One assignment problem, relaxed with a multiplier for each site's customer.
pub trait Block {
    /// Prepares for a node, and adds bounds for each customer's multiplier with its scale multiplied by `emphasis`.
    fn list(
        &mut self,
        site_bounds: &SiteBounds,
        multipliers: &[f64],
        emphasis: f64,
        multiplier_bounds: &mut MultiplierBounds,
    );

    /// Adds to each site's price, and returns the cost that no site bears.
    fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64;

    /// Writes each customer's one less the number of open sites that serve it.
    fn shortfall(&mut self, open: &[usize], subgradient: &mut [f64]);
}

/// A block's part in the whole.
#[derive(Clone, Copy)]
pub struct Terms {
    pub weight: f64,
    /// On its cost. May be infinite.
    pub limit: f64,
    /// The cost that counts as a breach of size 1.
    pub unit: f64,
    /// Whether the fixed costs count toward the limit.
    pub with_fixed: bool,
}

/// The multipliers are, block after block, one for the limit and then one for each customer.
pub struct Coupled<B> {
    pub blocks: Vec<(B, Terms)>,
    fixed: Vec<f64>,
    /// Whether the objective is the largest breach, in place of the weighted costs.
    minimax: bool,
    emphases: Vec<f64>,
    /// At the last pricing: each block's prices and constant, and the total of the limits' multipliers.
    priced: Vec<(Vec<f64>, f64)>,
    pressure: f64,
}

impl<B: Block> Coupled<B> {
    pub fn new(blocks: Vec<(B, Terms)>, fixed: Vec<f64>, minimax: bool) -> Self {
        Self { blocks, fixed, minimax, emphases: Vec::new(), priced: Vec::new(), pressure: 0.0 }
    }

    pub fn stride(&self) -> usize {
        1 + self.fixed.len()
    }

    fn total_pressure(&self, multipliers: &[f64]) -> f64 {
        multipliers.iter().step_by(self.stride()).sum()
    }

    /// What a limit's multiplier adds to its block's weight. In a minimax they are shares that sum to 1.
    fn added_weight(&self, multiplier: f64, terms: &Terms) -> f64 {
        if self.minimax { multiplier / self.pressure / terms.unit } else { multiplier }
    }

    pub fn enter(&mut self, site_bounds: &SiteBounds, multipliers: &[f64], multiplier_bounds: &mut MultiplierBounds) {
        self.pressure = self.total_pressure(multipliers);
        let (stride, blocks) = (self.stride(), self.blocks.len());
        let weight = |((_, terms), own): (&(B, Terms), &[f64])| terms.weight + self.added_weight(own[0], terms);
        let weights: Vec<f64> = self.blocks.iter().zip(multipliers.chunks(stride)).map(weight).collect();
        let total: f64 = weights.iter().sum();
        // A block without weight still has its multipliers kept up, for when it gains some.
        self.emphases = weights.iter().map(|weight| weight.max(0.1 * total / blocks as f64).max(1e-200)).collect();
        self.priced.resize(blocks, (vec![0.0; stride - 1], 0.0));
        for (((block, terms), own), emphasis) in
            self.blocks.iter_mut().zip(multipliers.chunks(stride)).zip(&self.emphases)
        {
            if self.minimax {
                multiplier_bounds.push(1e-12, f64::INFINITY, LIMIT_PACE * self.pressure.powi(2));
            } else {
                multiplier_bounds.push(
                    0.0,
                    if terms.limit.is_finite() { 1e6 } else { 0.0 },
                    LIMIT_PACE * total / terms.unit,
                );
            }
            block.list(site_bounds, &own[1..], 1.0 / emphasis, multiplier_bounds);
        }
    }

    pub fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        self.pressure = self.total_pressure(multipliers);
        let (mut constant, mut fixed_weight) = (0.0, f64::from(!self.minimax));
        prices.fill(0.0);
        for (index, own) in multipliers.chunks(self.stride()).enumerate() {
            let added = self.added_weight(own[0], &self.blocks[index].1);
            let ((block, terms), (own_prices, own_constant)) = (&mut self.blocks[index], &mut self.priced[index]);
            own_prices.fill(0.0);
            *own_constant = block.price(&own[1..], own_prices);
            let weight = terms.weight + added;
            prices.iter_mut().zip(&*own_prices).for_each(|(price, own)| *price += weight * own);
            constant += weight * *own_constant - if added > 0.0 { added * terms.limit } else { 0.0 };
            fixed_weight += if terms.with_fixed { added } else { 0.0 };
        }
        prices.iter_mut().zip(&self.fixed).for_each(|(price, fixed)| *price += fixed_weight * fixed);
        constant
    }

    pub fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]) {
        let (stride, fixed) = (self.stride(), open.iter().map(|&site| self.fixed[site]).sum::<f64>());
        for (index, own) in subgradient.chunks_mut(stride).enumerate() {
            let ((block, terms), (prices, constant)) = (&mut self.blocks[index], &self.priced[index]);
            let cost = constant
                + open.iter().map(|&site| prices[site]).sum::<f64>()
                + if terms.with_fixed { fixed } else { 0.0 };
            own[0] = if terms.limit.is_finite() {
                (cost - terms.limit) / if self.minimax { terms.unit } else { 1.0 }
            } else {
                0.0
            };
            block.shortfall(open, &mut own[1..]);
            own[1..].iter_mut().for_each(|short| *short *= self.emphases[index]);
        }
        if self.minimax {
            let mean =
                subgradient.iter().zip(multipliers).step_by(stride).map(|(breach, share)| breach * share).sum::<f64>()
                    / self.pressure;
            subgradient.iter_mut().step_by(stride).for_each(|breach| *breach = (*breach - mean) / self.pressure);
        }
    }
}
