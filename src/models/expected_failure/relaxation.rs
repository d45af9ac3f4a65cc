//! Relaxes the assignment of each customer at each level of backup (Snyder §6.3), with a q for each site.
//!
//! Demand flows down the levels: what a facility fails to serve at one level goes on to the next. The multiplier of
//! a level is the cost of a unit of demand that has got that far. A facility serves a customer at one level at most,
//! and no more demand than could reach that level. With one q for all, that is the thesis's relaxation.
//! Demand that gets past the last level pays no more than it would there, which keeps the bound valid.

use super::costs::Costs;
use super::scorer::scorer_for;
use super::streams::{Stream, streams};
use crate::search::local::{self, Scorer};
use crate::search::{LagrangianSubproblem, MultiplierBounds, Node, Relaxation, Search, SiteBounds};

const MOST_LEVELS: usize = 12;
const MOST_ENTRIES: usize = 6_000_000;

pub struct Levels<'a> {
    costs: &'a Costs<'a>,
    scorer: Box<dyn Scorer + 'a>,
    site_bounds: &'a SiteBounds,
    streams: Vec<Stream>,
    levels: usize,
    /// Whether the levels use up all p facilities, so that the penalty comes next.
    is_complete: bool,
    /// Where the model cuts chains short, the least share that still counts of the demand that gets past the last
    /// level, and of the demand that gets to it.
    counted: [f64; 2],
    spacing: f64,
    /// For each stream, the allowed sites that it might pay for, with their unit costs.
    offers: Vec<Vec<(u16, f64)>>,
    /// For each stream and level, the largest share of its demand that can get there.
    reach: Vec<f64>,
}

/// How one stream values a facility.
struct Demand<'a> {
    /// The cost of a unit at each level.
    values: &'a [f64],
    reach: &'a [f64],
    alpha: f64,
    penalty: f64,
}

impl<'a> Levels<'a> {
    /// Also returns multipliers that suit plans like `open`.
    pub(super) fn near(
        costs: &'a Costs<'a>,
        site_bounds: &'a SiteBounds,
        open: &[usize],
        gap: f64,
    ) -> (Self, Vec<f64>) {
        let risks = &costs.risks;
        let worst = site_bounds.allowed().map(|site| risks.fails[site]).fold(0.0, f64::max);
        let is_negligible = |levels: &usize| (1.0 - costs.alpha) * worst.powi(*levels as i32) <= 0.1 * gap.max(1e-6);
        let most = site_bounds.count.unwrap_or(usize::MAX).min(risks.levels);
        let levels = (1..MOST_LEVELS).find(is_negligible).unwrap_or(MOST_LEVELS).min(most);
        let counted = |more: usize| {
            if risks.cuts_chains() { 1.0 - worst.powi((risks.levels - levels + more) as i32) } else { 1.0 }
        };
        let streams = streams(costs, open.len());
        let (held, mut multipliers, mut spacing) = (site_bounds.tally(open), Vec::new(), 0.0);
        for &Stream { customer, struck, .. } in &streams {
            let ranked = || costs.median.distances.ranked(customer);
            let chain = ranked().filter(|&(site, _)| held[site] > 0 && risks.exposure[site] & struck == 0);
            let chain = chain.chain(ranked().next_back().into_iter().cycle());
            let chain: Vec<f64> =
                chain.take(levels + 1).map(|(_, distance)| costs.unit_cost(customer, distance)).collect();
            spacing += chain[1] / streams.len() as f64;
            multipliers.extend(chain.windows(2).map(|pair| pair[0] + 0.3 * (pair[1] - pair[0])));
        }
        let relaxation = Self {
            costs,
            scorer: scorer_for(costs),
            site_bounds,
            levels,
            is_complete: site_bounds.count == Some(levels) && risks.levels > levels,
            counted: [counted(0), counted(1)],
            spacing: spacing.max(1e-9 * costs.penalties.iter().copied().fold(0.0, f64::max)),
            offers: vec![Vec::new(); streams.len()],
            reach: vec![0.0; streams.len() * levels],
            streams,
        };
        (relaxation, multipliers)
    }

    #[inline(always)]
    fn demand<'b>(&'b self, index: usize, multipliers: &'b [f64]) -> Demand<'b> {
        let (span, stream) = (index * self.levels..(index + 1) * self.levels, self.streams[index]);
        let penalty = self.costs.penalties[stream.customer];
        Demand { values: &multipliers[span.clone()], reach: &self.reach[span], alpha: stream.alpha, penalty }
    }

    /// The level at which a facility lowers the bound the most, and by how much for a unit of demand.
    #[inline(always)]
    fn best_level(&self, &Demand { values, reach, alpha, penalty }: &Demand, site: usize, cost: f64) -> (usize, f64) {
        let (fails, mut best) = (self.costs.risks.fails[site], (0, 0.0));
        let mut next = if self.is_complete { penalty } else { self.counted[0] * cost };
        for (level, (&value, reach)) in values.iter().zip(reach).enumerate().rev() {
            if self.counted[1] * cost >= value {
                break;
            }
            let passed_on = if level == 0 { (1.0 - alpha) * fails } else { fails };
            let margin = reach * (cost + passed_on * (next - cost) - value);
            (best, next) = (if margin < best.1 { (level, margin) } else { best }, value);
        }
        best
    }

    /// The level at which a stream takes an open site, if it does.
    #[inline(always)]
    fn level_taken(&self, stream: Stream, demand: &Demand, site: usize) -> Option<usize> {
        let cost = self.costs.unit_cost(stream.customer, self.costs.median.distances.between(stream.customer, site));
        let is_of_use = cost < demand.penalty && self.costs.risks.exposure[site] & stream.struck == 0;
        is_of_use.then(|| self.best_level(demand, site, cost)).filter(|best| best.1 < 0.0).map(|best| best.0)
    }
}

impl LagrangianSubproblem for Levels<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.copy_from_slice(&self.costs.median.fixed);
        let mut constant = 0.0;
        for (index, (offers, stream)) in self.offers.iter().zip(&self.streams).enumerate() {
            let demand = self.demand(index, multipliers);
            constant += stream.demand * demand.values[0];
            let dearest = demand.values[self.levels - 1];
            for &(site, cost) in offers {
                if self.counted[1] * cost >= dearest {
                    break;
                }
                prices[site as usize] += stream.demand * self.best_level(&demand, site as usize, cost).1;
            }
        }
        constant
    }

    fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]) {
        for (index, flows) in subgradient.chunks_mut(self.levels).enumerate() {
            let (demand, stream) = (self.demand(index, multipliers), self.streams[index]);
            flows.fill(0.0);
            flows[0] = stream.demand;
            for &site in open {
                if let Some(level) = self.level_taken(stream, &demand, site) {
                    let taken = stream.demand * demand.reach[level];
                    flows[level] -= taken;
                    if let Some(next) = flows.get_mut(level + 1) {
                        *next +=
                            taken * self.costs.risks.fails[site] * if level == 0 { 1.0 - stream.alpha } else { 1.0 };
                    }
                }
            }
        }
    }

    /// Demand that has got further cannot cost less, and the pricing relies on that.
    fn project(&mut self, multipliers: &mut [f64]) {
        for values in multipliers.chunks_mut(self.levels) {
            (1..values.len()).for_each(|level| values[level] = values[level].max(values[level - 1]));
        }
    }

    fn reach(&self, multipliers: &[f64]) -> Vec<f64> {
        let first_levels = multipliers.iter().step_by(self.levels).take(self.site_bounds.sites());
        first_levels.map(|value| value / self.costs.rate.max(f64::MIN_POSITIVE)).collect()
    }

    /// At the first level, with no hazard striking.
    fn links(&self, multipliers: &[f64], open: &[usize], _: &SiteBounds) -> Option<Vec<[usize; 2]>> {
        let serves = |&[customer, site]: &[usize; 2]| {
            self.level_taken(self.streams[customer], &self.demand(customer, multipliers), site) == Some(0)
        };
        let pairs = (0..self.site_bounds.sites()).flat_map(|customer| open.iter().map(move |&site| [customer, site]));
        Some(pairs.filter(serves).collect())
    }
}

impl Relaxation for Levels<'_> {
    type Region = ();

    fn enter(&mut self, node: &mut Node<()>, multiplier_bounds: &mut MultiplierBounds, _: &mut Search) -> f64 {
        let (costs, risks, site_bounds, levels) = (self.costs, &self.costs.risks, &node.site_bounds, self.levels);
        for (index, (offers, stream)) in self.offers.iter_mut().zip(&self.streams).enumerate() {
            let (span, penalty) = (index * levels..(index + 1) * levels, costs.penalties[stream.customer]);
            let is_up =
                |&(site, _): &(usize, f64)| site_bounds.may_open(site) && risks.exposure[site] & stream.struck == 0;
            let allowed = || costs.median.distances.ranked(stream.customer).filter(is_up);
            // The facilities before a level are among those no farther than that many open ones.
            let (reach, mut likeliest, mut level) = (&mut self.reach[span.clone()], Vec::new(), 1);
            reach[0] = 1.0;
            let mut fill = |level: usize, likeliest: &[f64]| {
                reach[level] =
                    (1.0 - stream.alpha) * (0..level).map(|rank| likeliest.get(rank).unwrap_or(&0.0)).product::<f64>()
            };
            for (site, _) in allowed() {
                if level == levels {
                    break;
                }
                if likeliest.get(levels - 1).is_none_or(|&least| risks.fails[site] > least) {
                    likeliest.insert(likeliest.partition_point(|&other| other >= risks.fails[site]), risks.fails[site]);
                    likeliest.truncate(levels);
                }
                // A chain that is cut short may gain by a loss, so it is bounded as it is, whatever the order of ties.
                if site_bounds.must_open(site) && !risks.cuts_chains() {
                    fill(level, &likeliest);
                    level += 1;
                }
            }
            (level..levels).for_each(|level| fill(level, &likeliest));

            let mut cap =
                (1.3 * node.multipliers[span.end - 1] + self.spacing).min(penalty) * f64::from(stream.demand > 0.0);
            offers.clear();
            for (site, distance) in allowed() {
                let cost = costs.unit_cost(stream.customer, distance);
                if cost >= penalty {
                    break;
                } else if self.counted[1] * cost >= cap || offers.len() == MOST_ENTRIES / self.streams.len() {
                    cap = cap.min(self.counted[1] * cost);
                    break;
                }
                offers.push((site as u16, cost));
            }
            for (&reach, &value) in self.reach[span.clone()].iter().zip(&node.multipliers[span]) {
                let weight = stream.demand * reach;
                multiplier_bounds.push(
                    0.0,
                    cap,
                    if weight > 0.0 { (self.spacing + 0.3 * value) / weight } else { 0.0 },
                );
            }
        }
        0.0
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<()>, search: &mut Search) {
        self.scorer.offer(open, search);
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        local::descend(&mut *self.scorer, self.site_bounds, &mut open.to_vec(), search);
    }

    fn exact_scorer(&mut self) -> Option<&mut dyn Scorer> {
        if self.costs.risks.are_plain() { None } else { Some(&mut *self.scorer) }
    }
}
