//! The customers as weighted points, and moving among them on a plane or on the globe.

use crate::models::family::Instance;
use crate::problem::{Norm, Point, Problem, dot, lowest, minus, plus, sort_by_score, times};
use crate::solution::Plan;

pub struct Map<'a> {
    pub problem: &'a Problem,
    pub points: Vec<Point>,
    /// What each customer pays for a unit of [`Self::length`].
    pub weights: Vec<f64>,
    pub pinned: Vec<usize>,
    /// How many facilities are to be placed.
    pub free: usize,
    pub on_globe: bool,
    pub norm: Norm,
}

impl<'a> Map<'a> {
    pub fn of(Instance { problem, site_bounds, .. }: &Instance<'a>) -> Self {
        let (customers, pinned, on_globe) = (problem.customers(), site_bounds.required(), problem.on_globe());
        let radius = if on_globe { problem.metric.earth_radius() } else { 1.0 };
        let rate = problem.transport_rate * problem.metric.circuity * radius;
        Self {
            problem,
            points: customers.iter().map(|&site| problem.point(site)).collect(),
            weights: customers.iter().map(|&site| rate * problem.sites[site].demand).collect(),
            free: site_bounds.count.unwrap_or(1) - pinned.len(),
            pinned,
            on_globe,
            norm: problem.norm(),
        }
    }

    /// Sorts as the distance does, and is quicker to find.
    #[inline(always)]
    pub fn remoteness(&self, from: Point, to: Point) -> f64 {
        let chord = minus(from, to);
        if self.norm == Norm::EUCLIDEAN { dot(chord, chord) } else { self.norm.length(chord) }
    }

    /// The distance of that remoteness: on the globe, an angle.
    #[inline(always)]
    pub fn length(&self, remoteness: f64) -> f64 {
        if self.on_globe {
            2.0 * (remoteness.sqrt() / 2.0).min(1.0).asin()
        } else if self.norm == Norm::EUCLIDEAN {
            remoteness.sqrt()
        } else {
            remoteness
        }
    }

    #[inline(always)]
    pub fn distance(&self, from: Point, to: Point) -> f64 {
        self.length(self.remoteness(from, to))
    }

    /// The direction in which the distance to `to` falls at rate 1. Zero where the points coincide.
    #[inline(always)]
    pub fn heading(&self, from: Point, to: Point) -> Point {
        let chord = minus(to, from);
        self.norm.gradient(if self.on_globe { minus(chord, times(from, dot(chord, from))) } else { chord })
    }

    /// On the globe it goes a little less far than the step, along the same great circle.
    pub fn stepped(&self, from: Point, step: Point) -> Point {
        let to = plus(from, step);
        if self.on_globe { Norm::EUCLIDEAN.gradient(to) } else { to }
    }

    pub fn cost(&self, customers: &[usize], at: Point) -> f64 {
        customers.iter().map(|&customer| self.weights[customer] * self.distance(self.points[customer], at)).sum()
    }

    /// The customers' centre of gravity, or `at` if they have none.
    pub fn mean(&self, customers: &[usize], at: Point) -> Point {
        let (mut moment, mut weight) = ([0.0; 3], 0.0);
        for &customer in customers {
            moment = plus(moment, times(self.points[customer], self.weights[customer]));
            weight += self.weights[customer];
        }
        let size = if self.on_globe { Norm::EUCLIDEAN.length(moment) } else { weight };
        if size > 0.0 { moment.map(|part| part / size) } else { at }
    }

    /// Each facility goes by the nearest site that no other has taken. The pinned ones come first in `stands`.
    pub fn plan(&self, stands: &[Point]) -> Plan {
        let (problem, mut is_taken) = (self.problem, vec![false; self.problem.sites.len()]);
        let mut facilities = Vec::new();
        for (slot, &at) in stands.iter().enumerate() {
            let spare = (0..is_taken.len()).filter(|&site| !is_taken[site]);
            // To go by a DC of today's network would say that it stays.
            let remoteness = |site: usize| match self.remoteness(problem.point(site), at) {
                away if away > 0.0 && problem.sites[site].existing => f64::MAX,
                away => away,
            };
            let nearest = || lowest(spare.map(|site| (site, remoteness(site))));
            let site = self.pinned.get(slot).copied().or_else(|| Some(nearest()?.0)).expect("p is at most the sites");
            is_taken[site] = true;
            let is_on_site = problem.point(site) == at;
            facilities
                .push((site, if is_on_site { problem.from_plane(site, [0.0; 3]) } else { problem.coordinates_of(at) }));
        }
        sort_by_score(&mut facilities, |&(site, _)| site as f64);
        let (open, positions) = facilities.into_iter().unzip();
        Plan { open, positions, ..Plan::default() }
    }
}
