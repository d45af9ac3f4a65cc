//! The gap between any two candidates, and local search over them. The search minimises, so costs are gaps, negated.

use crate::problem::Problem;
use crate::search::local::Scorer;
use crate::search::{Search, SiteBounds, improves, lowest};

/// The shorter of the two directions.
pub fn gap(problem: &Problem, a: usize, b: usize) -> f64 {
    problem.distance(a, b).min(problem.distance(b, a))
}

pub struct Gaps {
    pub candidates: Vec<usize>,
    /// Each candidate's place among them.
    places: Vec<usize>,
    /// Each candidate's gaps to those before it.
    rows: Vec<Vec<f64>>,
}

impl Gaps {
    /// `None` if the search must stop first.
    pub fn new(problem: &Problem, search: &mut Search) -> Option<Self> {
        let (candidates, mut places) = (problem.candidates(), vec![0; problem.sites.len()]);
        let mut rows = Vec::new();
        for (place, &site) in candidates.iter().enumerate() {
            if place % 16 == 15 && search.must_stop() {
                return None;
            }
            places[site] = place;
            rows.push(candidates[..place].iter().map(|&other| gap(problem, site, other)).collect());
        }
        Some(Self { candidates, places, rows })
    }

    /// Of a site to itself, 0.
    #[inline]
    pub fn between(&self, a: usize, b: usize) -> f64 {
        let (a, b) = (self.places[a], self.places[b]);
        self.rows[a.max(b)].get(a.min(b)).copied().unwrap_or(0.0)
    }

    pub fn widest(&self) -> f64 {
        self.rows.iter().flatten().copied().fold(0.0, f64::max)
    }

    /// From a site to the nearest of the others.
    pub fn clearance(&self, site: usize, others: &[usize]) -> f64 {
        others.iter().map(|&other| self.between(site, other)).fold(f64::INFINITY, f64::min)
    }

    pub fn smallest(&self, open: &[usize]) -> f64 {
        (0..open.len()).map(|slot| self.clearance(open[slot], &open[..slot])).fold(f64::INFINITY, f64::min)
    }

    /// The candidate with the most clearance, other than these, and its clearance.
    pub fn farthest_from(&self, open: &[usize]) -> Option<(usize, f64)> {
        let spare = self.candidates.iter().filter(|site| !open.contains(site));
        lowest(spare.map(|&site| (site, -self.clearance(site, open)))).map(|(site, cost)| (site, -cost))
    }

    /// Moves each facility to where it has the most clearance, until none moves. Unlike a swap that must widen the
    /// smallest gap, this also makes room for later moves.
    pub fn push_apart(&self, site_bounds: &SiteBounds, open: &mut Vec<usize>, search: &mut Search) {
        let mut unmoved = 0;
        while unmoved < open.len() && !search.must_stop() {
            let site = open.remove(0);
            let is_better = |&(_, clearance): &(usize, f64)| improves(-clearance, -self.clearance(site, open));
            let better = self.farthest_from(open).filter(|best| !site_bounds.must_open(site) && is_better(best));
            unmoved = if better.is_some() { 0 } else { unmoved + 1 };
            open.push(better.map_or(site, |(better, _)| better));
        }
    }

    pub fn scorer(&self) -> impl Scorer {
        SmallestGap { gaps: self, kept: Vec::new(), kept_gap: f64::INFINITY }
    }
}

struct SmallestGap<'a> {
    gaps: &'a Gaps,
    kept: Vec<usize>,
    kept_gap: f64,
}

impl Scorer for SmallestGap<'_> {
    fn keep(&mut self, kept: &[usize]) {
        (self.kept, self.kept_gap) = (kept.to_vec(), self.gaps.smallest(kept));
    }

    fn cost_with(&mut self, added: Option<usize>) -> f64 {
        match added {
            // A first facility is judged by the widest gap that a second could make.
            Some(site) if self.kept.is_empty() => -self.gaps.farthest_from(&[site]).map_or(0.0, |(_, gap)| gap),
            Some(site) => -self.kept_gap.min(self.gaps.clearance(site, &self.kept)),
            None => -self.kept_gap,
        }
    }
}
