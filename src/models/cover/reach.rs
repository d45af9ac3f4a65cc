//! Which sites cover which customers. Customers are numbered by their place in the list given.

use crate::problem::Distances;
use crate::search::{Search, SiteBounds};

/// Four bytes each.
const MOST_PAIRS: usize = 4_000_000;

#[derive(Clone)]
pub struct Reach {
    pub sites_of: Vec<Vec<u16>>,
    pub customers_of: Vec<Vec<u16>>,
}

impl Reach {
    /// `None` if the search must stop first.
    pub fn new(
        customers: &[usize],
        site_bounds: &SiteBounds,
        covers: impl Fn(usize, usize) -> bool,
        search: &mut Search,
    ) -> Option<Self> {
        let allowed: Vec<usize> = site_bounds.allowed().collect();
        let sites_of = |(seen, &customer): (usize, &usize)| {
            let in_time = seen % 32 != 31 || !search.must_stop();
            in_time.then(|| allowed.iter().filter(|&&site| covers(customer, site)).map(|&site| site as u16).collect())
        };
        Some(Self::from_rows(customers.iter().enumerate().map(sites_of).collect::<Option<_>>()?, site_bounds.sites()))
    }

    /// Each customer's sites within the radius, nearest first. `None` if they are too many, or the search must stop.
    pub fn nearest_first(
        distances: &Distances,
        customers: &[usize],
        site_bounds: &SiteBounds,
        radius: f64,
        search: &mut Search,
    ) -> Option<Self> {
        let (mut rows, mut pairs) = (Vec::new(), 0);
        for (seen, &customer) in customers.iter().enumerate() {
            if pairs > MOST_PAIRS || (seen % 32 == 31 && search.must_stop()) {
                return None;
            }
            let near = distances.ranked(customer).take_while(|&(_, distance)| distance <= radius);
            let sites: Vec<u16> = near.filter(|near| site_bounds.may_open(near.0)).map(|near| near.0 as u16).collect();
            pairs += sites.len();
            rows.push(sites);
        }
        Some(Self::from_rows(rows, site_bounds.sites()))
    }

    /// Returns the site that no longer covers the customer, who must have one.
    pub fn drop_last_site(&mut self, customer: usize) -> usize {
        let site = usize::from(self.sites_of[customer].pop().expect("the customer has a site"));
        let customers = &mut self.customers_of[site];
        customers.remove(customers.partition_point(|&other| usize::from(other) < customer));
        site
    }

    fn from_rows(sites_of: Vec<Vec<u16>>, sites: usize) -> Self {
        let mut customers_of = vec![Vec::new(); sites];
        for (customer, sites) in sites_of.iter().enumerate() {
            sites.iter().for_each(|&site| customers_of[site as usize].push(customer as u16));
        }
        Self { sites_of, customers_of }
    }

    pub fn customers(&self, site: usize) -> impl Iterator<Item = usize> {
        self.customers_of[site].iter().map(|&customer| customer as usize)
    }

    pub fn sites(&self, customer: usize) -> impl Iterator<Item = usize> {
        self.sites_of[customer].iter().map(|&site| site as usize)
    }

    /// How many of these facilities cover each customer.
    pub fn counts(&self, open: &[usize]) -> Vec<u16> {
        let mut counts = vec![0; self.sites_of.len()];
        open.iter().flat_map(|&site| self.customers(site)).for_each(|customer| counts[customer] += 1);
        counts
    }

    /// For set covering: closes each site that another can stand in for, and drops each customer who is covered
    /// whenever another is, until neither changes anything.
    pub fn reduced(mut self, site_bounds: &mut SiteBounds, search: &mut Search) -> Self {
        loop {
            let (customers, counts) = (self.sites_of.len(), self.counts(&site_bounds.required()));
            let mut is_kept: Vec<bool> = counts.iter().map(|&count| count == 0).collect();
            for_each_subset(&self.sites_of, &self.customers_of, search, |small, large| {
                is_kept[large] &= !is_kept[small]
            });
            let rows = self.sites_of.into_iter().zip(is_kept).filter_map(|(sites, is_kept)| is_kept.then_some(sites));
            self = Self::from_rows(rows.collect(), site_bounds.sites());
            let allowed = site_bounds.allowed().count();
            for_each_subset(&self.customers_of, &self.sites_of, search, |small, large| {
                if site_bounds.is_free(small) && site_bounds.may_open(large) {
                    site_bounds.upper[small] = 0;
                }
            });
            self.sites_of.iter_mut().for_each(|sites| sites.retain(|&site| site_bounds.may_open(site as usize)));
            self = Self::from_rows(self.sites_of, site_bounds.sites());
            if (self.sites_of.len(), site_bounds.allowed().count()) == (customers, allowed) || search.must_stop() {
                return self;
            }
        }
    }

    /// Takes what a customer pays off the price of each site that covers it.
    #[inline]
    pub fn credit_sites(&self, customer: usize, paid: f64, prices: &mut [f64]) {
        if paid > 0.0 {
            self.sites(customer).for_each(|site| prices[site] -= paid);
        }
    }

    /// Writes how many facilities each customer wants, less those of `open` that cover it.
    pub fn shortfalls(&self, wanted: &[f64], open: &[usize], shortfalls: &mut [f64]) {
        shortfalls.copy_from_slice(wanted);
        open.iter().flat_map(|&site| self.customers(site)).for_each(|customer| shortfalls[customer] -= 1.0);
    }
}

/// Calls `found(small, large)` for pairs of sets of which the first, not empty, lies within the second.
/// `holders` lists the sets that hold each member.
fn for_each_subset(sets: &[Vec<u16>], holders: &[Vec<u16>], search: &mut Search, mut found: impl FnMut(usize, usize)) {
    let words = holders.len().div_ceil(64);
    let mut bits = vec![0_u64; sets.len() * words];
    for (index, set) in sets.iter().enumerate() {
        set.iter().for_each(|&member| bits[index * words + member as usize / 64] |= 1 << (member % 64));
    }
    let bits_of = |index: usize| &bits[index * words..][..words];
    for (small, set) in sets.iter().enumerate() {
        if small % 32 == 31 && search.must_stop() {
            return;
        }
        let rarest = set.iter().map(|&member| &holders[member as usize]).min_by_key(|holders| holders.len());
        for large in rarest.into_iter().flatten().map(|&large| large as usize) {
            if large != small
                && sets[large].len() >= set.len()
                && bits_of(small).iter().zip(bits_of(large)).all(|(small, large)| small & !large == 0)
            {
                found(small, large);
            }
        }
    }
}
