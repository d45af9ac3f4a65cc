//! Raises a Lagrangian bound by the volume algorithm (Barahona and Anbil, 2000).
//!
//! It steps from the best multipliers so far along a running average of subgradients. That zigzags far less than
//! the plain subgradient method, and the same average of the sites opened estimates the fractional optimum.

use super::vectors::{keep_in_range, weighted_dot};
use super::{Axes, Prices, Search, Siting, Step, lowest};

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

pub struct Ascent {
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

impl Ascent {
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
        relaxation: &mut impl Prices,
        (siting, axes): (&Siting, &Axes),
        start: &[f64],
        iterations: usize,
        search: &mut Search,
        on_rise: impl Fn(&mut Search, f64),
    ) {
        let mut chooser = Chooser::new(siting);
        let (mut trial, mut slope, mut heading) = (start.to_vec(), vec![0.0; start.len()], vec![0.0; start.len()]);
        let (mut prices, mut open) = (vec![0.0; siting.sites()], Vec::new());
        let mut misses = 0;
        self.step = self.step.max(LEAST_FIRST_STEP);
        (self.bound, self.at_top) = (f64::NEG_INFINITY, false);
        for iteration in 0..iterations {
            for ((multiplier, &low), &high) in trial.iter_mut().zip(&axes.low).zip(&axes.high) {
                *multiplier = if *multiplier > high {
                    high
                } else if *multiplier > low {
                    *multiplier
                } else {
                    low
                };
            }
            relaxation.project(&mut trial);
            let bound = relaxation.price(&trial, &mut prices) + chooser.choose(&prices, &mut open);
            relaxation.slope(&trial, &open, &mut slope);
            let agreement = self.absorb(relaxation, axes, (&trial, &mut slope), &open);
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
                let reach = relaxation.reach(&trial);
                let multipliers = if reach.is_empty() { trial.clone() } else { Vec::new() };
                Step { reach, multipliers, ..Step::new("Move the multipliers", &open) }
            });
            if search.is_beaten(self.bound) || search.must_stop() {
                break;
            }
            heading.clone_from(&self.direction);
            keep_in_range(axes, &self.multipliers, &mut heading);
            relaxation.confine(&self.multipliers, &mut heading);
            let steepness = weighted_dot(&axes.scale, &heading, &heading);
            let to_go = search.target() - self.bound;
            let length = self.step * (to_go + OVERSHOOT * search.target().abs()) / steepness;
            if !length.is_finite() {
                self.at_top = true;
                break;
            }
            for (index, multiplier) in trial.iter_mut().enumerate() {
                *multiplier = self.multipliers[index] + length * axes.scale[index] * heading[index];
            }
        }
    }

    /// Blends a new subgradient into the averages, by the share that makes the direction shortest.
    /// Returns how well it agreed with the direction before.
    fn absorb(
        &mut self,
        relaxation: &mut impl Prices,
        axes: &Axes,
        (at, slope): (&[f64], &mut [f64]),
        open: &[usize],
    ) -> f64 {
        keep_in_range(axes, at, slope);
        let (mut share, mut agreement) = (1.0, 0.0);
        if self.direction.len() == slope.len() {
            agreement = weighted_dot(&axes.scale, slope, &self.direction);
            let [old, new] = [&self.direction, &*slope].map(|vector| weighted_dot(&axes.scale, vector, vector));
            let shortest = (old - agreement) / (old + new - 2.0 * agreement);
            share =
                if shortest > 0.0 { shortest.clamp(0.1 * LARGEST_SHARE, LARGEST_SHARE) } else { LARGEST_SHARE / 3.0 };
        }
        self.direction.resize(slope.len(), 0.0);
        self.direction.iter_mut().zip(&*slope).for_each(|(old, new)| *old += share * (new - *old));
        self.average.iter_mut().for_each(|held| *held *= 1.0 - share);
        open.iter().for_each(|&site| self.average[site] += share);
        relaxation.blend(share);
        agreement
    }

    /// The prices at the margin: what closing the dearest chosen facility saves, and what opening the next costs.
    pub fn margins(&self, siting: &Siting) -> (f64, f64) {
        let held = siting.tally(&self.open);
        let removable = siting.free().filter(|&site| held[site] > siting.least[site]);
        let saving = removable.map(|site| self.prices[site]).fold(f64::NEG_INFINITY, f64::max);
        if siting.count.is_none() {
            return (saving.max(0.0), 0.0);
        }
        let spare = siting.free().filter(|&site| held[site] < siting.most[site]);
        (saving, spare.map(|site| self.prices[site]).fold(f64::INFINITY, f64::min))
    }
}

/// Opens the cheapest sites that a node allows.
struct Chooser<'a> {
    siting: &'a Siting,
    required: Vec<usize>,
    free: Vec<usize>,
    several_per_site: bool,
}

impl<'a> Chooser<'a> {
    fn new(siting: &'a Siting) -> Self {
        let several_per_site = siting.most.iter().any(|&most| most > 1);
        Self { siting, required: siting.required(), free: siting.free().collect(), several_per_site }
    }

    /// Returns their total price.
    fn choose(&mut self, prices: &[f64], open: &mut Vec<usize>) -> f64 {
        open.clone_from(&self.required);
        if let Some(count) = self.siting.count {
            let cheaper = |a: &usize, b: &usize| prices[*a].total_cmp(&prices[*b]).then(a.cmp(b));
            let wanted = (count - open.len()).min(self.free.len());
            if wanted < self.free.len() {
                self.free.select_nth_unstable_by(wanted, cheaper);
            }
            if self.several_per_site {
                self.free[..wanted].sort_unstable_by(cheaper);
            }
            for &site in &self.free[..wanted] {
                let room = usize::from(self.siting.most[site] - self.siting.least[site]);
                open.extend(std::iter::repeat_n(site, room.min(count - open.len())));
            }
        } else {
            open.extend(self.free.iter().filter(|&&site| prices[site] < 0.0));
            if open.is_empty() {
                open.extend(lowest(self.free.iter().map(|&site| (site, prices[site]))).map(|(site, _)| site));
            }
        }
        open.iter().map(|&site| prices[site]).sum()
    }
}
