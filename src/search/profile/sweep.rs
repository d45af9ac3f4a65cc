//! A bound for many customers, where branching on the profile is too slow to get anywhere.
//!
//! A concave curve is a mixture of the curves min(W, κ). Under each, the objective is the least over thresholds τ of
//! κτ + the plan's excess over τ: the sum of the κ largest costs. So bounds on the excess at a few thresholds bound
//! every part of the mixture at once. What is lost is that each part may have a plan of its own.

use super::Curve;
use super::excess::{Excess, Places, TOP, Threshold};
use crate::problem::{lowest, sort_by_score};
use crate::search::Search;

/// With fewer customers the tree soon passes this bound.
pub const MANY_CUSTOMERS: usize = 200;
/// Costs are told apart up to this many times the largest in a good plan.
const HEADROOM: f64 = 1.3;
/// A sweep ends when all that is in sight would close less than this share of the gap.
const WORTH_GOING_ON: f64 = 0.1;
const MOST_CLIMBS: usize = 100;

pub struct Sweep {
    weights: Vec<f64>,
    /// Each κ, with its share of the curve.
    mixture: Vec<(f64, f64)>,
    tick: f64,
    /// From zero up to the highest cost.
    thresholds: Vec<Threshold>,
}

/// The bound, and what holds it back, in ticks.
struct Review {
    bound: f64,
    /// For each threshold: how fast the bound rises with its own, and what the space up to the next one loses.
    leverage: Vec<f64>,
    losses: Vec<f64>,
}

impl Sweep {
    /// The weights are the customers', and positive. `None` where there is nothing to bound.
    pub fn new(curve: &Curve, weights: Vec<f64>, largest_cost: f64) -> Option<Self> {
        let (mixture, tick) = (curve.mixture(weights.iter().sum()), HEADROOM * largest_cost / TOP);
        let end = |at: f64, hope: f64| Threshold { at, bound: 0.0, hope, multipliers: vec![0.0; weights.len()] };
        let thresholds = vec![end(0.0, f64::MAX), end(TOP, f64::MAX)];
        (tick.is_normal() && !mixture.is_empty()).then_some(Self { weights, mixture, tick, thresholds })
    }

    fn review(&self) -> Review {
        let (all, count) = (self.weights.iter().sum::<f64>(), self.thresholds.len());
        let mut review = Review { bound: 0.0, leverage: vec![0.0; count], losses: vec![0.0; count] };
        for &(kappa, share) in &self.mixture {
            // Between two thresholds the excess falls no faster than all the weight, and no lower than the second's.
            let least = |pair: &[Threshold]| {
                let fall = (pair[0].bound - pair[1].bound).clamp(0.0, all * (pair[1].at - pair[0].at));
                kappa * (pair[0].at + fall / all) + pair[1].bound
            };
            let (index, value) = lowest(self.thresholds.windows(2).map(least).enumerate()).unwrap_or_default();
            let [low, high] =
                [index, index + 1].map(|end| kappa * self.thresholds[end].at + self.thresholds[end].bound);
            review.bound += share * value;
            review.losses[index] += share * (low.min(high) - value).max(0.0);
            review.leverage[index] += share * kappa / all;
            review.leverage[index + 1] += share * (1.0 - kappa / all);
        }
        review
    }

    /// Raises the search's bound, and shows `found` good sets of places on the way. Returns how far each place is
    /// from holding the bound back, or `None` if the search must stop.
    pub fn run(
        &mut self,
        places: &Places,
        search: &mut Search,
        found: &mut dyn FnMut(&[usize], &mut Search),
    ) -> Option<Vec<f64>> {
        // The work is judged by the gap, so there must be one.
        search.raise_bound(0.0);
        let shares: f64 = self.mixture.iter().map(|part| part.1).sum();
        let mut excess = Excess::new(places, &self.weights, self.tick, 1.0 / shares, search)?;
        // The places are new, so any threshold may gain.
        self.thresholds.iter_mut().for_each(|threshold| threshold.hope = f64::MAX);
        for _ in 0..MOST_CLIMBS {
            let Review { leverage, losses, .. } = self.review();
            let hopes = self.thresholds.iter().zip(leverage).map(|(threshold, leverage)| threshold.hope * leverage);
            let gains: Vec<f64> = hopes.chain(losses.iter().copied()).collect();
            let gap = search.value() - search.bound();
            if gains.iter().sum::<f64>() * self.tick <= WORTH_GOING_ON * gap || search.is_proved() {
                break;
            }
            let (mut index, _) = lowest(gains.iter().map(|gain| -gain).enumerate())?;
            if index >= losses.len() {
                index -= losses.len() - 1;
                self.thresholds.insert(index, between(&self.thresholds[index - 1], &self.thresholds[index]));
            }
            excess.climb(&mut self.thresholds[index], search);
            let bound = self.thresholds[index].bound;
            self.thresholds[..index].iter_mut().for_each(|lower| lower.bound = lower.bound.max(bound));
            search.raise_bound(self.review().bound * self.tick);
            found(&excess.open, search);
            if search.must_stop() {
                return None;
            }
        }
        Some(self.slack(&mut excess, places.fixed.len()))
    }

    /// Each place's best rank by price, where a threshold with less at stake counts for less.
    fn slack(&self, excess: &mut Excess, places: usize) -> Vec<f64> {
        let mut slack = vec![f64::INFINITY; places];
        for (threshold, leverage) in self.thresholds.iter().zip(self.review().leverage) {
            let stake = leverage * threshold.multipliers.iter().sum::<f64>();
            if stake > 0.0 {
                let (prices, mut order) = (excess.prices(threshold), (0..places).collect::<Vec<_>>());
                sort_by_score(&mut order, |&place| prices[place]);
                order
                    .into_iter()
                    .zip(0..)
                    .for_each(|(place, rank)| slack[place] = slack[place].min(f64::from(rank) / stake.sqrt()));
            }
        }
        slack
    }
}

fn between(low: &Threshold, high: &Threshold) -> Threshold {
    let multipliers = low.multipliers.iter().zip(&high.multipliers).map(|(a, b)| (a + b) / 2.0).collect();
    Threshold { at: (low.at + high.at) / 2.0, bound: high.bound, hope: f64::MAX, multipliers }
}

/// The search holds a dear plan and is shown no other, so nothing but the sweep's own reasoning keeps its bound down.
#[test]
fn the_bound_is_under_every_plan_and_near_the_best() {
    use rand::Rng;

    let mut shares_reached = Vec::new();
    for seed in 0..300 {
        let mut search = Search::new(&(), None, 0.0, seed);
        let dice = &mut search.rng;
        let (customers, sites, is_smooth) = (dice.random_range(1..12), dice.random_range(1..8), seed % 3 == 0);
        let mut numbers = |count: usize| (0..count).map(|_| dice.random_range(0..9).into()).collect::<Vec<f64>>();
        let (costs, mut by_rank, mut weights) = (numbers(customers * sites), numbers(customers), numbers(customers));
        let fixed = if seed % 4 == 0 { numbers(sites) } else { vec![0.0; sites] };
        if seed % 5 > 0 {
            by_rank.sort_by(|a, b| b.total_cmp(a));
        }
        weights.iter_mut().for_each(|weight| *weight = if is_smooth { 0.01 * 2.5_f64.powf(*weight) } else { 1.0 });
        let curve = if is_smooth { Curve::Saturating } else { Curve::of_ranks(&by_rank) };
        let (count, pinned) = (dice.random_range(1..=sites), usize::from(seed % 7 == 0));
        let lower = (0..sites).map(|site| (site < pinned).into()).collect();
        let bounds = crate::search::SiteBounds { lower, upper: vec![1; sites], count: Some(count) };
        let cost = |customer: usize, site: usize| costs[customer * sites + site];
        let value = |plan: usize| {
            let open = || (0..sites).filter(move |site| plan >> site & 1 == 1);
            let beyond = |level: f64| (0..customers).filter(move |&one| open().all(|site| cost(one, site) > level));
            let travel = (0..9).map(|level| curve.at(beyond(level.into()).map(|one| weights[one]).sum()));
            travel.sum::<f64>() + open().map(|site| fixed[site]).sum::<f64>()
        };
        let plans = (0..1_usize << sites).filter(|plan| plan.count_ones() as usize == count && plan & pinned == pinned);
        let optimum = plans.map(value).fold(f64::INFINITY, f64::min);
        search.offer(1.2 * optimum + 0.01, || crate::solution::Plan::opening(&[0]));
        let Some(mut sweep) = Sweep::new(&curve, weights.clone(), 8.0) else { continue };
        sweep.run(&Places { cost: &cost, fixed: &fixed, bounds: &bounds }, &mut search, &mut |_, _| ());
        assert!(search.bound() <= optimum + 1e-9, "seed {seed}: {} is over {optimum}", search.bound());
        shares_reached.extend((optimum > 0.0).then(|| search.bound() / optimum));
    }
    let mean = shares_reached.iter().sum::<f64>() / shares_reached.len() as f64;
    assert!(mean > 0.8, "{mean}");
}
