//! All distances in memory, with each customer's candidate sites ranked from nearest to farthest.

use super::{MAX_SITES, MetricKind, Problem, sort_by_score};

pub(crate) struct Distances {
    sites: usize,
    by_customer: Vec<f64>,
    /// Absent where the matrix is symmetric.
    by_facility: Option<Vec<f64>>,
    candidates: usize,
    rankings: Vec<u16>,
}

impl Distances {
    /// `None` if `must_stop` says so first.
    pub fn of(problem: &Problem, must_stop: impl FnMut() -> bool) -> Option<Self> {
        let symmetric = problem.metric.kind != MetricKind::Matrix;
        Self::measured(problem, symmetric, |customer, facility| problem.distance(customer, facility), must_stop)
    }

    /// The problem's sites under another measure of distance, which must not be negative.
    pub fn measured(
        problem: &Problem,
        symmetric: bool,
        distance: impl Fn(usize, usize) -> f64,
        mut must_stop: impl FnMut() -> bool,
    ) -> Option<Self> {
        let sites = problem.sites.len();
        let candidates: Vec<usize> = (0..sites).filter(|&site| problem.sites[site].may_open()).collect();
        let mut by_customer = Vec::with_capacity(sites * sites);
        let mut by_facility = (!symmetric).then(|| Vec::with_capacity(sites * sites));
        let mut rankings = Vec::with_capacity(sites * candidates.len());
        for site in 0..sites {
            if site % 16 == 15 && must_stop() {
                return None;
            }
            // Adding zero turns −0 into 0, whose bits sort first.
            by_customer.extend((0..sites).map(|facility| distance(site, facility) + 0.0));
            if let Some(columns) = &mut by_facility {
                columns.extend((0..sites).map(|customer| distance(customer, site) + 0.0));
            }
            rank(&by_customer[site * sites..], &candidates, &mut rankings);
        }
        let by_facility = by_facility.filter(|columns| *columns != by_customer);
        Some(Self { sites, by_customer, by_facility, candidates: candidates.len(), rankings })
    }

    pub fn sites(&self) -> usize {
        self.sites
    }

    /// From one customer to every site.
    #[inline]
    pub fn row(&self, customer: usize) -> &[f64] {
        &self.by_customer[customer * self.sites..][..self.sites]
    }

    /// From every customer to one site.
    #[inline]
    pub fn column(&self, facility: usize) -> &[f64] {
        &self.by_facility.as_ref().unwrap_or(&self.by_customer)[facility * self.sites..][..self.sites]
    }

    /// The candidate sites with their distances, nearest first.
    #[inline]
    pub fn ranked(&self, customer: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> + ExactSizeIterator {
        let row = self.row(customer);
        let ranking = &self.rankings[customer * self.candidates..][..self.candidates];
        ranking.iter().map(move |&site| (site as usize, row[site as usize]))
    }

    /// Each customer's distance to the nearest of `open`.
    pub fn nearest(&self, open: &[usize]) -> Vec<f64> {
        let mut nearest = vec![f64::INFINITY; self.sites];
        for &site in open {
            for (best, &distance) in nearest.iter_mut().zip(self.column(site)) {
                *best = if distance < *best { distance } else { *best };
            }
        }
        nearest
    }
}

const SITE_BITS: u64 = MAX_SITES.next_power_of_two() as u64 - 1;

/// Plain integers sort fastest, so the site takes the place of the distance's lowest bits.
#[inline]
pub(crate) fn sort_key(distance: f64, site: usize) -> u64 {
    distance.to_bits() & !SITE_BITS | site as u64
}

#[inline]
pub(crate) fn site_of_key(key: u64) -> usize {
    (key & SITE_BITS) as usize
}

/// Appends the candidates, nearest first. A second pass mends what the keys' lost bits disturb.
fn rank(row: &[f64], candidates: &[usize], rankings: &mut Vec<u16>) {
    let mut keys: Vec<u64> = candidates.iter().map(|&site| sort_key(row[site], site)).collect();
    keys.sort_unstable();
    for near_ties in keys.chunk_by_mut(|a, b| a | SITE_BITS == b | SITE_BITS).filter(|ties| ties.len() > 1) {
        sort_by_score(near_ties, |&key| row[site_of_key(key)]);
    }
    rankings.extend(keys.iter().map(|&key| site_of_key(key) as u16));
}
