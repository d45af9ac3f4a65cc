//! Rules out the assignments that no optimal plan needs (Blanco, Properties 4.2).
//!
//! The paper fixes them for a given set of open sites. Here any site may still open, and with p sites pinned the two agree.

use crate::models::ordered::settings::OrderedMedian;
use crate::problem::{Problem, Role, sort_by_score};

/// Keeps an assignment that ties with the limit, whatever the rounding.
const LENIENCE: f64 = 1.0 + 1e-6;

pub struct Fixing<'a> {
    problem: &'a Problem,
    /// No customer costs more in a plan that is as good as the known one.
    by_value: f64,
}

impl<'a> Fixing<'a> {
    /// `upper_bound` is the value of any plan.
    pub fn new(settings: &OrderedMedian, problem: &'a Problem, upper_bound: Option<f64>) -> Self {
        let first_weight = settings.by_rank(1)[0];
        let by_value = upper_bound.filter(|_| first_weight > 0.0).map_or(f64::INFINITY, |value| value / first_weight);
        Self { problem, by_value }
    }

    /// The most that a customer costs at its nearest facility, from its least and most cost at each candidate.
    pub fn most_cost(&self, ranges: &[(usize, [f64; 2])]) -> f64 {
        let (pinned, mut free): (Vec<_>, Vec<_>) =
            ranges.iter().copied().partition(|&(site, _)| self.problem.sites[site].role == Role::Open);
        // Of any k sites that open, one is no dearer than the k-th dearest.
        sort_by_score(&mut free, |(_, [_, most])| -most);
        let kth_dearest = self.problem.model.p.and_then(|p| free.get(p.checked_sub(pinned.len() + 1)?));
        LENIENCE * pinned.iter().chain(kth_dearest).map(|(_, [_, most])| *most).fold(self.by_value, f64::min)
    }
}
