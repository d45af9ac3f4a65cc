//! Relaxes the assignment of each customer at each level of backup (Snyder §6.3), with a q for each site.
//!
//! Demand flows down the levels: what a facility fails to serve at one level goes on to the next. The multiplier of
//! a level is the cost of a unit of demand that has got that far. A facility serves a customer at one level at most,
//! and no more demand than could reach that level. With one q for all, that is the thesis's relaxation.
//! The last level counts as never failing, which understates the cost and so keeps the bound valid.

use super::costs::Costs;
use super::scorer::Chains;
use crate::search::local::{self, Scorer};
use crate::search::{LagrangianSubproblem, MultiplierBounds, Node, Relaxation, Search, SiteBounds};

const MOST_LEVELS: usize = 12;
const MOST_ENTRIES: usize = 6_000_000;

pub struct Levels<'a> {
    costs: &'a Costs<'a>,
    scorer: Chains<'a>,
    site_bounds: &'a SiteBounds,
    levels: usize,
    /// Whether the levels use up all p facilities, so that the penalty comes next.
    is_complete: bool,
    spacing: f64,
    /// For each customer, the allowed sites that it might pay for, with their unit costs.
    offers: Vec<Vec<(u16, f64)>>,
    /// For each customer and level, the largest share of its demand that can get there.
    reach: Vec<f64>,
}

/// How one customer values a facility.
struct Customer<'a> {
    /// The cost of a unit of demand at each level.
    values: &'a [f64],
    reach: &'a [f64],
}

impl<'a> Levels<'a> {
    /// Also returns multipliers that suit plans like `open`.
    pub(super) fn near(
        costs: &'a Costs<'a>,
        site_bounds: &'a SiteBounds,
        open: &[usize],
        gap: f64,
    ) -> (Self, Vec<f64>) {
        let worst = site_bounds.allowed().map(|site| costs.fails[site]).fold(0.0, f64::max);
        let is_negligible = |levels: &usize| (1.0 - costs.alpha) * worst.powi(*levels as i32) <= 0.1 * gap.max(1e-6);
        let levels =
            (1..MOST_LEVELS).find(is_negligible).unwrap_or(MOST_LEVELS).min(site_bounds.count.unwrap_or(usize::MAX));
        let (held, mut multipliers, mut spacing) = (site_bounds.tally(open), Vec::new(), 0.0);
        for customer in 0..site_bounds.sites() {
            let ranked = || costs.median.distances.ranked(customer);
            let chain = ranked().filter(|&(site, _)| held[site] > 0).chain(ranked().next_back().into_iter().cycle());
            let chain: Vec<f64> = chain.take(levels + 1).map(|(_, distance)| costs.unit_cost(distance)).collect();
            spacing += chain[1] / site_bounds.sites() as f64;
            multipliers.extend(chain.windows(2).map(|pair| pair[0] + 0.3 * (pair[1] - pair[0])));
        }
        let (offers, reach) = (vec![Vec::new(); site_bounds.sites()], vec![0.0; site_bounds.sites() * levels]);
        let is_complete = site_bounds.count == Some(levels);
        let spacing = spacing.max(1e-9 * costs.penalty);
        (
            Self { costs, scorer: Chains::new(costs), site_bounds, levels, is_complete, spacing, offers, reach },
            multipliers,
        )
    }

    #[inline(always)]
    fn customer<'b>(&'b self, customer: usize, multipliers: &'b [f64]) -> Customer<'b> {
        let span = customer * self.levels..(customer + 1) * self.levels;
        Customer { values: &multipliers[span.clone()], reach: &self.reach[span] }
    }

    /// The level at which a facility lowers the bound the most, and by how much for a unit of demand.
    #[inline(always)]
    fn best_level(&self, Customer { values, reach }: &Customer, site: usize, cost: f64) -> (usize, f64) {
        let (fails, mut best) = (self.costs.fails[site], (0, 0.0));
        let mut next = if self.is_complete { self.costs.penalty } else { cost };
        for (level, (&value, reach)) in values.iter().zip(*reach).enumerate().rev() {
            if cost >= value {
                break;
            }
            let passed_on = if level == 0 { (1.0 - self.costs.alpha) * fails } else { fails };
            let margin = reach * (cost + passed_on * (next - cost) - value);
            (best, next) = (if margin < best.1 { (level, margin) } else { best }, value);
        }
        best
    }
}

impl LagrangianSubproblem for Levels<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.copy_from_slice(&self.costs.median.fixed);
        let mut constant = 0.0;
        for (index, (offers, demand)) in self.offers.iter().zip(&self.costs.demand).enumerate() {
            let customer = self.customer(index, multipliers);
            constant += demand * customer.values[0];
            let dearest = customer.values[self.levels - 1];
            for &(site, cost) in offers {
                if cost >= dearest {
                    break;
                }
                prices[site as usize] += demand * self.best_level(&customer, site as usize, cost).1;
            }
        }
        constant
    }

    fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]) {
        let costs = self.costs;
        for (index, flows) in subgradient.chunks_mut(self.levels).enumerate() {
            let (customer, demand) = (self.customer(index, multipliers), costs.demand[index]);
            flows.fill(0.0);
            flows[0] = demand;
            for &site in open {
                let (level, margin) =
                    self.best_level(&customer, site, costs.unit_cost(costs.median.distances.between(index, site)));
                if margin < 0.0 {
                    let taken = demand * customer.reach[level];
                    flows[level] -= taken;
                    if let Some(next) = flows.get_mut(level + 1) {
                        *next += taken * costs.fails[site] * if level == 0 { 1.0 - costs.alpha } else { 1.0 };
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
        multipliers.iter().step_by(self.levels).map(|value| value / self.costs.rate.max(f64::MIN_POSITIVE)).collect()
    }

    /// At the first level.
    fn links(&self, multipliers: &[f64], open: &[usize], _: &SiteBounds) -> Option<Vec<[usize; 2]>> {
        let serves = |&[customer, site]: &[usize; 2]| {
            let cost = self.costs.unit_cost(self.costs.median.distances.between(customer, site));
            let (level, margin) = self.best_level(&self.customer(customer, multipliers), site, cost);
            level == 0 && margin < 0.0
        };
        let pairs = (0..self.offers.len()).flat_map(|customer| open.iter().map(move |&site| [customer, site]));
        Some(pairs.filter(serves).collect())
    }
}

impl Relaxation for Levels<'_> {
    type Region = ();

    fn enter(&mut self, node: &mut Node<()>, multiplier_bounds: &mut MultiplierBounds, _: &mut Search) -> f64 {
        let (costs, site_bounds, levels) = (self.costs, &node.site_bounds, self.levels);
        for (customer, offers) in self.offers.iter_mut().enumerate() {
            let (demand, span) = (costs.demand[customer], customer * levels..(customer + 1) * levels);
            let allowed = || costs.median.distances.ranked(customer).filter(|&(site, _)| site_bounds.may_open(site));
            // The facilities before a level are among those no farther than that many open ones.
            let (reach, mut likeliest, mut level) = (&mut self.reach[span.clone()], Vec::new(), 1);
            reach[0] = 1.0;
            let mut fill = |level: usize, likeliest: &[f64]| {
                reach[level] =
                    (1.0 - costs.alpha) * (0..level).map(|rank| likeliest.get(rank).unwrap_or(&0.0)).product::<f64>()
            };
            for (site, _) in allowed() {
                if level == levels {
                    break;
                }
                if likeliest.get(levels - 1).is_none_or(|&least| costs.fails[site] > least) {
                    likeliest.insert(likeliest.partition_point(|&other| other >= costs.fails[site]), costs.fails[site]);
                    likeliest.truncate(levels);
                }
                if site_bounds.must_open(site) {
                    fill(level, &likeliest);
                    level += 1;
                }
            }
            (level..levels).for_each(|level| fill(level, &likeliest));

            let mut cap =
                (1.3 * node.multipliers[span.end - 1] + self.spacing).min(costs.penalty) * f64::from(demand > 0.0);
            offers.clear();
            for (site, distance) in allowed() {
                let cost = costs.unit_cost(distance);
                if cost >= cap || offers.len() == MOST_ENTRIES / site_bounds.sites() {
                    cap = cap.min(cost);
                    break;
                }
                offers.push((site as u16, cost));
            }
            for (&reach, &value) in self.reach[span.clone()].iter().zip(&node.multipliers[span]) {
                let weight = demand * reach;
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
        local::descend(&mut self.scorer, self.site_bounds, &mut open.to_vec(), search);
    }
}
