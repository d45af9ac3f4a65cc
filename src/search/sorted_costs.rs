//! The inner loop of relaxing "each customer is served once".
//!
//! Each customer's multiplier is what it would pay for service. With its sites listed by rising cost, an iteration
//! touches only the pairs that cost less than that.

use super::SiteBounds;
use crate::problem::Distances;

/// Keeps the lists of the largest problems within a browser tab's memory.
const MOST_ENTRIES: usize = 8_000_000;

/// For each customer, the nearest sites that a node allows, and the cost of each.
#[derive(Default)]
pub struct SortedCosts {
    /// How many other lists share the memory allowance.
    siblings: usize,
    starts: Vec<usize>,
    sites: Vec<u16>,
    costs: Vec<f64>,
    /// How many sites each customer would have paid for at the last pricing.
    taken: Vec<usize>,
    is_open: Vec<f64>,
    radii: Vec<f64>,
}

impl SortedCosts {
    pub fn sharing_memory(siblings: usize) -> Self {
        Self { siblings, ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.starts.clear();
        self.starts.push(0);
        self.sites.clear();
        self.costs.clear();
    }

    /// Lists the next customer's sites, from `(site, cost)` by rising cost, to well past its multiplier.
    /// Returns the highest multiplier that the list can price. An infinite cost bars that site and all later ones.
    #[inline]
    pub fn list(
        &mut self,
        site_bounds: &SiteBounds,
        multiplier: f64,
        ranked: impl Iterator<Item = (usize, f64)>,
    ) -> f64 {
        let (mut spare, mut cap, mut room) =
            (12.0, f64::INFINITY, (MOST_ENTRIES / (1 + self.siblings) / site_bounds.sites()).max(1));
        if self.costs.capacity() == 0 && room < site_bounds.sites() {
            // Wasm never returns memory, so lists that grew by doubling would take twice their size.
            self.sites.reserve_exact(room * site_bounds.sites());
            self.costs.reserve_exact(room * site_bounds.sites());
        }
        for (site, cost) in ranked.filter(|&(site, _)| site_bounds.may_open(site)) {
            // A multiplier above the cost of an open site, or of the dearest site, cannot raise the bound.
            cap = cost;
            if cost == f64::INFINITY || site_bounds.must_open(site) || spare <= 0.0 || room == 0 {
                break;
            }
            self.sites.push(site as u16);
            self.costs.push(cost);
            spare += if cost <= multiplier { 0.5 } else { -1.0 };
            room -= 1;
        }
        self.starts.push(self.sites.len());
        cap
    }

    /// Lowers each site's price by what the customers would pay it above its cost.
    pub fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) {
        self.taken.clear();
        for (span, &multiplier) in self.starts.windows(2).zip(multipliers) {
            let mut taken = 0;
            for (&cost, &site) in self.costs[span[0]..span[1]].iter().zip(&self.sites[span[0]..span[1]]) {
                if cost >= multiplier {
                    break;
                }
                prices[site as usize] += cost - multiplier;
                taken += 1;
            }
            self.taken.push(taken);
        }
    }

    /// Writes, for each customer, one less the number of open sites that it would pay for.
    pub fn shortfall(
        &mut self,
        distances: &Distances,
        open: impl Iterator<Item = usize> + Clone,
        subgradient: &mut [f64],
    ) {
        let taken = |customer: usize| &self.sites[self.starts[customer]..][..self.taken[customer]];
        if (open.clone().count() + 4) * subgradient.len() < 2 * self.taken.iter().sum::<usize>() {
            // Few facilities and long lists: it is quicker to go down each facility's column.
            let radius =
                |customer| taken(customer).last().map_or(-1.0, |&site| distances.between(customer, site.into()));
            self.radii.clear();
            self.radii.extend((0..subgradient.len()).map(radius));
            subgradient.fill(1.0);
            for site in open {
                for ((short, distance), radius) in subgradient.iter_mut().zip(distances.column(site)).zip(&self.radii) {
                    *short -= if distance <= radius { 1.0 } else { 0.0 };
                }
            }
        } else {
            self.is_open.clear();
            self.is_open.resize(distances.sites(), 0.0);
            open.for_each(|site| self.is_open[site] = 1.0);
            for (customer, short) in subgradient.iter_mut().enumerate() {
                *short = 1.0 - taken(customer).iter().map(|&site| self.is_open[site as usize]).sum::<f64>();
            }
        }
    }
}
