//! The distances from every site to every candidate, with each site's candidates ranked from nearest to farthest.
//!
//! The searches need finite numbers, so a pair with no route stands in as a distance longer than any route. That
//! only understates its cost, so bounds stay valid, and no plan that needs such a pair is accepted.

use super::{MAX_SITES, MetricKind, Problem, sort_by_score};

/// A stand-in is at most this many times the longest route, or sums with it would lose their last digits.
const LONGEST_STAND_IN: f64 = 1e6;

pub(crate) struct Distances {
    sites: usize,
    candidates: Vec<usize>,
    /// The length of a row, and each site's place in one. Where most sites are candidates, every site has a place.
    width: usize,
    places: Vec<u16>,
    by_customer: Vec<f64>,
    /// Absent where the rows serve as the columns too.
    by_facility: Option<Vec<f64>>,
    rankings: Vec<u16>,
    longest_route: f64,
}

/// Each site's distance in place of a missing route. Empty where none is missing.
pub(super) fn stand_ins(problem: &Problem) -> Vec<f64> {
    let Some(longest) = problem.longest_route_if_gaps() else { return Vec::new() };
    let (unit, candidates) = (longest.max(1.0), problem.candidates());
    let total_demand: f64 = problem.sites.iter().map(|site| site.demand).sum();
    let dearest = problem.sites.iter().map(|site| site.fixed_cost).fold(0.0, f64::max);
    let stand_in = |customer: usize| {
        let demand = problem.sites[customer].demand;
        let scenario_demand = problem.scenarios.iter().any(|scenario| scenario.demand[customer] > 0.0);
        if demand == 0.0 && !scenario_demand && !candidates.iter().any(|&site| problem.has_route(customer, site)) {
            // It needs no service and can have none, so it counts for nothing, as in the evaluator.
            return 0.0;
        }
        // Leaving one customer out should cost more than serving all the others can, or bounds would be weak.
        let outweighs = (total_demand * unit + dearest / problem.transport_rate) / demand;
        let least = problem.sites.len() as f64 * unit;
        (2.0 * if outweighs.is_finite() { outweighs.max(least) } else { least }).min(LONGEST_STAND_IN * unit).ceil()
    };
    (0..problem.sites.len()).map(stand_in).collect()
}

impl Distances {
    /// With no rows yet.
    pub(super) fn empty(problem: &Problem, is_symmetric: bool) -> Self {
        let (sites, candidates) = (problem.sites.len(), problem.candidates());
        let is_square = candidates.len() == sites || (is_symmetric && 2 * candidates.len() > sites);
        let mut places: Vec<u16> = (0..sites).map(|site| if is_square { site as u16 } else { 0 }).collect();
        if !is_square {
            candidates.iter().zip(0..).for_each(|(&site, place)| places[site] = place);
        }
        let width = if is_square { sites } else { candidates.len() };
        Self {
            by_customer: Vec::with_capacity(sites * width),
            by_facility: (!is_square || !is_symmetric).then(|| Vec::with_capacity(sites * width)),
            rankings: Vec::with_capacity(sites * candidates.len()),
            longest_route: problem.longest_route_if_gaps().unwrap_or(f64::MAX),
            sites,
            candidates,
            width,
            places,
        }
    }

    pub(super) fn empty_for(problem: &Problem) -> Self {
        Self::empty(problem, problem.metric.kind != MetricKind::Matrix)
    }

    pub(super) fn is_filled(&self) -> bool {
        self.by_customer.len() == self.sites * self.width
    }

    /// Goes on from the rows that it has, until it is filled or `must_stop` says so.
    pub(super) fn fill(&mut self, distance: impl Fn(usize, usize) -> f64, mut must_stop: impl FnMut() -> bool) {
        // Adding zero turns −0 into 0, whose bits sort first.
        let distance = |customer: usize, facility: usize| distance(customer, facility) + 0.0;
        let in_rows = if self.width == self.sites { (0..self.sites).collect() } else { self.candidates.clone() };
        for (seen, site) in (self.by_customer.len() / self.width..self.sites).enumerate() {
            if seen % 16 == 15 && must_stop() {
                return;
            }
            self.by_customer.extend(in_rows.iter().map(|&facility| distance(site, facility)));
            if let Some(columns) = self.by_facility.as_mut().filter(|_| in_rows[usize::from(self.places[site])] == site)
            {
                columns.extend((0..self.sites).map(|customer| distance(customer, site)));
            }
            let (row, places) = (&self.by_customer[site * self.width..], &self.places);
            rank(|site| row[usize::from(places[site])], &self.candidates, &mut self.rankings);
        }
        self.by_facility.take_if(|columns| self.width == self.sites && *columns == self.by_customer);
    }

    /// The problem's sites under another measure of distance, which must be finite and not negative. `None` if
    /// `must_stop` says so first.
    pub fn measured(
        problem: &Problem,
        distance: impl Fn(usize, usize) -> f64,
        must_stop: impl FnMut() -> bool,
    ) -> Option<Self> {
        let mut table = Self { longest_route: f64::MAX, ..Self::empty(problem, false) };
        table.fill(distance, must_stop);
        table.is_filled().then_some(table)
    }

    pub fn sites(&self) -> usize {
        self.sites
    }

    /// Any longer distance stands in for a pair with no route.
    #[inline]
    pub fn longest_route(&self) -> f64 {
        self.longest_route
    }

    /// Whether every distance is a whole number.
    pub fn are_whole(&self) -> bool {
        self.by_customer.iter().all(|&distance| distance == distance as i64 as f64)
    }

    /// From a customer to a candidate.
    #[inline]
    pub fn between(&self, customer: usize, facility: usize) -> f64 {
        self.by_customer[customer * self.width + usize::from(self.places[facility])]
    }

    /// From every customer to one candidate.
    #[inline]
    pub fn column(&self, facility: usize) -> &[f64] {
        let start = usize::from(self.places[facility]) * self.sites;
        &self.by_facility.as_ref().unwrap_or(&self.by_customer)[start..][..self.sites]
    }

    /// The candidate sites with their distances, nearest first.
    #[inline]
    pub fn ranked(&self, customer: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> + ExactSizeIterator {
        let (row, is_square) = (&self.by_customer[customer * self.width..][..self.width], self.width == self.sites);
        let ranking = &self.rankings[customer * self.candidates.len()..][..self.candidates.len()];
        let place = move |site: u16| usize::from(if is_square { site } else { self.places[usize::from(site)] });
        ranking.iter().map(move |&site| (usize::from(site), row[place(site)]))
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
fn rank(distance: impl Fn(usize) -> f64, candidates: &[usize], rankings: &mut Vec<u16>) {
    let mut keys: Vec<u64> = candidates.iter().map(|&site| sort_key(distance(site), site)).collect();
    keys.sort_unstable();
    for near_ties in keys.chunk_by_mut(|a, b| a | SITE_BITS == b | SITE_BITS).filter(|ties| ties.len() > 1) {
        sort_by_score(near_ties, |&key| distance(site_of_key(key)));
    }
    rankings.extend(keys.iter().map(|&key| site_of_key(key) as u16));
}

#[test]
fn memory_follows_the_number_of_candidates() {
    use super::{Draft, Metric, Model, Role, Site};
    let site = |index: i32| Site {
        x: Some(index.into()),
        y: Some(0.0),
        role: if index % 100 == 7 { Role::Candidate } else { Role::Customer },
        ..Site::new("")
    };
    let draft = Draft::new(Metric::new(MetricKind::Planar), (0..1000).map(site).collect(), Model::default());
    let problem = Problem::with_checked_data(draft).unwrap();
    let mut table = Distances::empty_for(&problem);
    table.fill(|customer, site| problem.distance(customer, site), || false);
    assert_eq!([table.by_customer.capacity(), table.by_facility.as_ref().unwrap().capacity()], [10_000; 2]);
    assert_eq!(
        (table.between(0, 207), table.column(907)[999], table.ranked(200).next()),
        (207.0, 92.0, Some((207, 7.0)))
    );
}
