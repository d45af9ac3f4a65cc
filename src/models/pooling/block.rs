//! One scenario's relaxed assignment problem: each site picks its best set of customers by sorting (Algorithm 2.1).

use super::scenario::ScenarioTerms;
use crate::problem::Distances;
use crate::search::coupled::Block;
use crate::search::{MultiplierBounds, SiteBounds};

/// A branch on one assignment.
#[derive(Clone, Copy)]
pub struct Rule {
    pub scenario: usize,
    pub customer: usize,
    pub site: usize,
    /// Otherwise it is forbidden.
    pub is_forced: bool,
}

pub struct Pooling<'a> {
    pub terms: &'a ScenarioTerms<'a>,
    pub distances: &'a Distances,
    /// Those of the node's rules that are for this scenario.
    pub rules: Vec<Rule>,
    /// A typical unit cost of service, above the inbound cost.
    spacing: f64,
    most_offers: usize,
    /// For each site, the customers who might pay for it, with their unit costs.
    offers: Vec<Vec<(u32, f64)>>,
    /// For each customer, the one site left to it, if that is open.
    pub bound_to: Vec<Option<usize>>,
    /// For each site, the demand and the transport cost of the customers bound to it.
    bound: Vec<(f64, f64)>,
    /// At the last pricing: what each customer pays for a unit, and each site's highest margin taken.
    unit_payments: Vec<f64>,
    cutoffs: Vec<f64>,
    margins: Vec<(f64, f64)>,
}

impl<'a> Pooling<'a> {
    /// Also returns multipliers that suit assignments like these.
    pub fn near(
        terms: &'a ScenarioTerms<'a>,
        distances: &'a Distances,
        servers: &[usize],
        most_offers: usize,
    ) -> (Self, Vec<f64>) {
        let (sites, pooled) = (servers.len(), terms.pooled(servers));
        let above_inbound = |(customer, &site): (usize, &usize)| {
            terms.rate * distances.between(customer, site).min(distances.longest_route())
                + if pooled[site] > 0.0 { terms.site_cost(site, pooled[site]) / pooled[site] } else { 0.0 }
        };
        let unit_costs: Vec<f64> = servers.iter().enumerate().map(above_inbound).collect();
        let next_door = |customer: usize| {
            distances
                .ranked(customer)
                .take(2)
                .next_back()
                .map_or(0.0, |(_, distance)| terms.rate * distance.min(distances.longest_route()))
        };
        let spacing = (unit_costs.iter().sum::<f64>() + (0..sites).map(next_door).sum::<f64>()) / sites as f64;
        let spacing = if spacing > 0.0 { spacing } else { 1.0 };
        let paid = |customer: usize| {
            terms.demand[customer] * (terms.inbound[servers[customer]] + unit_costs[customer] + 0.2 * spacing)
        };
        let (rules, bound_to, bound, unit_payments, margins) = Default::default();
        let (offers, cutoffs) = (vec![Vec::new(); sites], vec![0.0; sites]);
        let block = Self {
            terms,
            distances,
            rules,
            spacing,
            most_offers,
            offers,
            bound_to,
            bound,
            unit_payments,
            cutoffs,
            margins,
        };
        (block, (0..sites).map(paid).collect())
    }

    /// The sites that may serve a customer, nearest first.
    pub fn options(&self, customer: usize, site_bounds: &SiteBounds) -> impl Iterator<Item = (usize, f64)> {
        let rules: Vec<Rule> = self.rules.iter().copied().filter(|rule| rule.customer == customer).collect();
        let is_allowed = move |site: usize| {
            site_bounds.may_open(site) && rules.iter().all(|rule| (rule.site == site) == rule.is_forced)
        };
        let routes =
            self.distances.ranked(customer).take_while(|&(_, distance)| distance <= self.distances.longest_route());
        routes.filter(move |&(site, _)| is_allowed(site))
    }

    /// Whether a customer with demand has no site left.
    pub fn strands_anyone(&self, site_bounds: &SiteBounds) -> bool {
        let is_stranded =
            |customer: usize| self.terms.demand[customer] > 0.0 && self.options(customer, site_bounds).next().is_none();
        self.distances.longest_route() < f64::MAX && (0..site_bounds.sites()).any(is_stranded)
    }

    /// The customers that a site took at the last pricing, apart from those bound to it.
    pub fn taken(&self, site: usize) -> impl Iterator<Item = usize> {
        let is_taken =
            move |&&(customer, cost): &&(u32, f64)| cost - self.unit_payments[customer as usize] <= self.cutoffs[site];
        self.offers[site].iter().filter(is_taken).map(|&(customer, _)| customer as usize)
    }
}

impl Block for Pooling<'_> {
    fn list(
        &mut self,
        site_bounds: &SiteBounds,
        multipliers: &[f64],
        emphasis: f64,
        multiplier_bounds: &mut MultiplierBounds,
    ) {
        let (terms, mut offers) = (self.terms, std::mem::take(&mut self.offers));
        let least_inbound = site_bounds.allowed().map(|site| terms.inbound[site]).fold(f64::INFINITY, f64::min);
        let is_decided = site_bounds.is_decided();
        offers.iter_mut().for_each(Vec::clear);
        self.bound = vec![(0.0, 0.0); site_bounds.sites()];
        self.bound_to = vec![None; site_bounds.sites()];
        for (customer, &demand) in terms.demand.iter().enumerate() {
            let first_two: Vec<_> = self.options(customer, site_bounds).take(if is_decided { 2 } else { 0 }).collect();
            if let [(site, distance)] = first_two[..] {
                self.bound_to[customer] = Some(site);
                self.bound[site] =
                    (self.bound[site].0 + demand, self.bound[site].1 + demand * terms.unit_cost(site, distance));
            }
            if demand == 0.0 || first_two.len() == 1 {
                multiplier_bounds.push(0.0, 0.0, 0.0);
                continue;
            }
            let above_inbound = (multipliers[customer] / demand - least_inbound).max(0.0);
            let mut cap = least_inbound + 1.3 * above_inbound + self.spacing;
            for (listed, (site, distance)) in self.options(customer, site_bounds).enumerate() {
                let least_from_here = terms.rate * distance + least_inbound;
                // Whatever it has paid so far, a customer must be able to pay for its nearest site.
                cap = if listed == 0 { cap.max(least_from_here + self.spacing) } else { cap };
                if least_from_here >= cap || listed == self.most_offers {
                    cap = cap.min(least_from_here);
                    break;
                }
                let cost = terms.unit_cost(site, distance);
                offers[site].push((customer as u32, cost));
                if site_bounds.must_open(site) {
                    cap = cap.min(cost + terms.site_cost(site, demand) / demand);
                }
            }
            multiplier_bounds.push(0.0, demand * cap, emphasis * demand * (self.spacing + above_inbound));
        }
        self.offers = offers;
    }

    fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        let terms = self.terms;
        self.unit_payments.clear();
        // Dividing may round up, and a customer at its cap must not seem to pay more than an open site asks.
        self.unit_payments
            .extend(multipliers.iter().zip(&terms.demand).map(|(paid, demand)| paid / demand * (1.0 - f64::EPSILON)));
        for (site, offers) in self.offers.iter().enumerate() {
            let ((bound_demand, bound_cost), root) = (self.bound[site], terms.root[site]);
            let (mut best, mut cutoff) = (terms.site_cost(site, bound_demand), f64::NEG_INFINITY);
            let margins = offers.iter().map(|&(customer, cost)| {
                (cost - self.unit_payments[customer as usize], terms.demand[customer as usize])
            });
            let (most_gain, most_demand) =
                margins.clone().fold((0.0, bound_demand), |(gain, pooled), (margin, demand)| {
                    if margin < 0.0 { (gain + margin * demand, pooled + demand) } else { (gain, pooled) }
                });
            if root == 0.0 && most_gain + terms.tooling[site] < best {
                (best, cutoff) = (most_gain + terms.tooling[site], -f64::MIN_POSITIVE);
            } else if root > 0.0 && most_gain < 0.0 {
                // A customer must at least pay for its stock in the largest pool possible.
                let least_stock = root / (2.0 * most_demand.sqrt());
                self.margins.clear();
                self.margins.extend(margins.filter(|&(margin, _)| margin < -least_stock));
                self.margins.sort_unstable_by_key(|&(margin, _)| std::cmp::Reverse(margin.to_bits()));
                let (mut gain, mut pooled) = (0.0, bound_demand);
                for &(margin, demand) in &self.margins {
                    (gain, pooled) = (gain + margin * demand, pooled + demand);
                    let total = gain + terms.site_cost(site, pooled);
                    (best, cutoff) = if total < best { (total, margin) } else { (best, cutoff) };
                }
            }
            prices[site] += bound_cost + best;
            self.cutoffs[site] = cutoff;
        }
        multipliers.iter().sum()
    }

    fn shortfall(&mut self, open: &[usize], subgradient: &mut [f64]) {
        subgradient.fill(1.0);
        open.iter().flat_map(|&site| self.taken(site)).for_each(|customer| subgradient[customer] -= 1.0);
    }
}
