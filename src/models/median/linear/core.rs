//! The sites that the root's bound leaves in play, and each customer's costs from them.
//!
//! Every cost is lowered by a tiny random amount. That breaks the ties on which the simplex method would stall, and
//! bounds on lowered costs hold for the true ones.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::models::median::Median;
use crate::search::SiteBounds;

/// Sites and customers are numbered by their places in `sites` and `customers`.
pub struct Core<'a> {
    pub median: &'a Median<'a>,
    pub sites: Vec<usize>,
    /// Those whose nearest site may yet close, and the cost of serving all the others.
    pub customers: Vec<usize>,
    pub settled: f64,
    pub fixed: Vec<f64>,
    /// Each customer's cheapest sites with their costs, by rising cost. They are listed as they are needed.
    pub offers: Vec<Vec<(usize, f64)>>,
    /// For each site, the customers that list it, each with the site's place in that list.
    pub listings: Vec<Vec<[u16; 2]>>,
    pub pairs: usize,
    places: Vec<Option<u16>>,
    /// How far down its ranking each customer has listed.
    ranks: Vec<usize>,
    /// The most by which one cost is lowered, and by which a plan's is.
    pub noise: f64,
    pub error: f64,
    rng: Pcg64Mcg,
}

impl<'a> Core<'a> {
    pub fn new(median: &'a Median<'a>, site_bounds: &SiteBounds, error: f64) -> Self {
        let sites: Vec<usize> = site_bounds.allowed().collect();
        let (mut customers, mut settled) = (Vec::new(), 0.0);
        for (customer, &weight) in median.weight.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
            match median.distances.ranked(customer).find(|&(site, _)| site_bounds.may_open(site)) {
                Some((site, distance)) if site_bounds.must_open(site) => settled += weight * distance,
                _ => customers.push(customer),
            }
        }
        let mut places = vec![None; site_bounds.sites()];
        sites.iter().zip(0..).for_each(|(&site, place)| places[site] = Some(place));
        let (noise, mut rng) = (error / (customers.len() + sites.len()) as f64, Pcg64Mcg::seed_from_u64(0));
        Self {
            fixed: sites.iter().map(|&site| median.fixed[site] - noise * rng.random::<f64>()).collect(),
            offers: vec![Vec::new(); customers.len()],
            listings: vec![Vec::new(); sites.len()],
            pairs: 0,
            ranks: vec![0; customers.len()],
            median,
            sites,
            customers,
            settled,
            places,
            noise,
            error,
            rng,
        }
    }

    /// The same bounds, for the sites as they are numbered here.
    pub fn renumbered(&self, site_bounds: &SiteBounds) -> SiteBounds {
        let [lower, upper] =
            [&site_bounds.lower, &site_bounds.upper].map(|all| self.sites.iter().map(|&site| all[site]).collect());
        SiteBounds { lower, upper, count: site_bounds.count }
    }

    /// The site in this place of a customer's list, with its cost. `None` past the last site.
    #[inline]
    pub fn offer(&mut self, customer: usize, place: usize) -> Option<(usize, f64)> {
        self.offers[customer].get(place).copied().or_else(|| self.list_next(customer))
    }

    #[cold]
    fn list_next(&mut self, customer: usize) -> Option<(usize, f64)> {
        let (offers, original) = (&mut self.offers[customer], self.customers[customer]);
        let (place, weight) = (offers.len(), self.median.weight[original]);
        let unseen = self.median.distances.ranked(original).enumerate().skip(self.ranks[customer]);
        let in_core =
            unseen.filter_map(|(rank, (site, far))| Some((rank, usize::from(self.places[site]?), weight * far)));
        // Skipping is not free, so a long list grows by several at once.
        for (rank, site, cost) in in_core.take(1 + place / 8) {
            let least = offers.last().map_or(f64::NEG_INFINITY, |last| last.1).max(cost - self.noise);
            offers.push((site, least + 0.3 * self.rng.random::<f64>() * (cost - least)));
            self.listings[site].push([customer as u16, offers.len() as u16 - 1]);
            (self.ranks[customer], self.pairs) = (rank + 1, self.pairs + 1);
        }
        offers.get(place).copied()
    }
}
