//! Raises a Lagrangian bound by the volume algorithm (Barahona and Anbil, 2000).
//!
//! It steps from the best multipliers so far along a running average of subgradients. That zigzags far less than
//! the plain subgradient method, and the same average of the sites opened estimates the fractional optimum.

use super::chooser::Chooser;
use super::vectors::{keep_in_range, weighted_dot};
use super::{Ascent, LagrangianSubproblem, MultiplierBounds, Search, SiteBounds, Step};

const FIRST_STEP: f64 = 0.3;
/// Each round starts with at least this, since the node may have changed.
const LEAST_FIRST_STEP: f64 = 0.01;
/// The step grows after a success, and decays after this many misses.
const GROWTH: f64 = 1.3;
const DECAY: f64 = 0.7;
const PATIENCE: usize = 4;
/// Aiming a little past the target keeps the steps from vanishing as the bound nears it.
const OVERSHOOT: f64 = 1e-4;
/// The most that one subgradient counts in the averages.
const LARGEST_SHARE: f64 = 0.3;

pub struct VolumeAlgorithm {
    /// The bound at `multipliers`, the best found in the last round.
    pub bound: f64,
    pub multipliers: Vec<f64>,
    pub prices: Vec<f64>,
    /// The sites that open at those prices.
    pub open: Vec<usize>,
    /// The running average of the facilities on each site.
    pub average: Vec<f64>,
    /// Whether no direction leads further up.
    pub at_top: bool,
    direction: Vec<f64>,
    /// The share of the distance to the target that a step aims to cover.
    pub step: f64,
}

impl VolumeAlgorithm {
    pub fn new(sites: usize, step: f64) -> Self {
        let (multipliers, open, direction) = Default::default();
        let (prices, average) = (vec![0.0; sites], vec![0.0; sites]);
        Self {
            bound: f64::NEG_INFINITY,
            multipliers,
            prices,
            open,
            average,
            at_top: false,
            direction,
            step: step.min(FIRST_STEP),
        }
    }

    /// One round of iterations from the given multipliers. Later rounds at the same node carry on its averages.
    // A browser's optimised code takes over only at a call, so hot loops must not merge into the long-running search.
    #[inline(never)]
    pub fn climb(
        &mut self,
        relaxation: &mut impl LagrangianSubproblem,
        (site_bounds, multiplier_bounds): (&SiteBounds, &MultiplierBounds),
        start: &[f64],
        iterations: usize,
        search: &mut Search,
        on_rise: impl Fn(&mut Search, f64),
    ) {
        let mut chooser = Chooser::new(site_bounds);
        let (mut trial, mut subgradient, mut heading) =
            (start.to_vec(), vec![0.0; start.len()], vec![0.0; start.len()]);
        let (mut prices, mut open) = (vec![0.0; site_bounds.sites()], Vec::new());
        let mut misses = 0;
        self.step = self.step.max(LEAST_FIRST_STEP);
        (self.bound, self.at_top) = (f64::NEG_INFINITY, false);
        for iteration in 0..iterations {
            for ((multiplier, &low), &high) in trial.iter_mut().zip(&multiplier_bounds.low).zip(&multiplier_bounds.high)
            {
                *multiplier = if *multiplier > high {
                    high
                } else if *multiplier > low {
                    *multiplier
                } else {
                    low
                };
            }
            relaxation.project(&mut trial);
            let bound = relaxation.solve(&trial, &mut prices) + chooser.choose(&prices, &mut open);
            relaxation.subgradient(&trial, &open, &mut subgradient);
            let agreement = self.absorb(relaxation, multiplier_bounds, (&trial, &mut subgradient), &open);
            if bound > self.bound || iteration == 0 {
                if iteration > 0 && agreement >= 0.0 {
                    self.step = (self.step * GROWTH).min(2.0);
                }
                (self.bound, misses) = (bound, 0);
                self.multipliers.clone_from(&trial);
                self.prices.clone_from(&prices);
                self.open.clone_from(&open);
                on_rise(search, bound);
            } else {
                misses += 1;
                if misses % PATIENCE == 0 {
                    self.step = (self.step * DECAY).max(1e-5);
                }
            }
            search.step(|| {
                let ascent = Ascent { value: bound, step_factor: self.step, ..Ascent::default() };
                Step::ascent(relaxation, site_bounds, (&trial, &open), ascent)
            });
            if search.can_prune(self.bound) || search.must_stop() {
                break;
            }
            heading.clone_from(&self.direction);
            keep_in_range(multiplier_bounds, &self.multipliers, &mut heading);
            relaxation.confine(&self.multipliers, &mut heading);
            let steepness = weighted_dot(&multiplier_bounds.scale, &heading, &heading);
            let to_go = search.target() - self.bound;
            let length = self.step * (to_go + OVERSHOOT * search.target().abs()) / steepness;
            if !length.is_finite() {
                self.at_top = true;
                break;
            }
            for (index, multiplier) in trial.iter_mut().enumerate() {
                *multiplier = self.multipliers[index] + length * multiplier_bounds.scale[index] * heading[index];
            }
        }
    }

    /// Blends a new subgradient into the averages, by the share that makes the direction shortest.
    /// Returns how well it agreed with the direction before.
    fn absorb(
        &mut self,
        relaxation: &mut impl LagrangianSubproblem,
        multiplier_bounds: &MultiplierBounds,
        (at, subgradient): (&[f64], &mut [f64]),
        open: &[usize],
    ) -> f64 {
        keep_in_range(multiplier_bounds, at, subgradient);
        let (mut share, mut agreement) = (1.0, 0.0);
        if self.direction.len() == subgradient.len() {
            agreement = weighted_dot(&multiplier_bounds.scale, subgradient, &self.direction);
            let [old, new] =
                [&self.direction, &*subgradient].map(|vector| weighted_dot(&multiplier_bounds.scale, vector, vector));
            let shortest = (old - agreement) / (old + new - 2.0 * agreement);
            share =
                if shortest > 0.0 { shortest.clamp(0.1 * LARGEST_SHARE, LARGEST_SHARE) } else { LARGEST_SHARE / 3.0 };
        }
        self.direction.resize(subgradient.len(), 0.0);
        self.direction.iter_mut().zip(&*subgradient).for_each(|(old, new)| *old += share * (new - *old));
        self.average.iter_mut().for_each(|held| *held *= 1.0 - share);
        open.iter().for_each(|&site| self.average[site] += share);
        relaxation.blend(share);
        agreement
    }

    /// The prices at the margin: what closing the dearest chosen facility saves, and what opening the next costs.
    pub fn margins(&self, site_bounds: &SiteBounds) -> (f64, f64) {
        let held = site_bounds.tally(&self.open);
        let removable = site_bounds.free().filter(|&site| held[site] > site_bounds.lower[site]);
        let saving = removable.map(|site| self.prices[site]).fold(f64::NEG_INFINITY, f64::max);
        if site_bounds.count.is_none() {
            return (saving.max(0.0), 0.0);
        }
        let spare = site_bounds.free().filter(|&site| held[site] < site_bounds.upper[site]);
        (saving, spare.map(|site| self.prices[site]).fold(f64::INFINITY, f64::min))
    }
}
