//! The objective against the number of facilities, rough at once and then ever better.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::models::{gains_from_more_facilities, solve_observed};
use crate::problem::Problem;
use crate::search::{Observer, Options};
use crate::solution::{Outcome, Plan, Status, Termination};

/// Enough to prove a point of a small problem, and little enough to draw a whole curve soon.
const FIRST_TIME: Duration = Duration::from_millis(150);
/// Each round gives every unfinished point this many times as long as the last did.
const TIME_GROWTH: u32 = 5;

/// The best plan known for each number of facilities.
#[derive(Clone, Debug, PartialEq)]
pub struct BestByCount {
    /// Makes a lower score better.
    sign: f64,
    /// Whether one more facility can never make the optimum worse.
    is_monotone: bool,
    outcomes: BTreeMap<usize, Outcome>,
}

impl BestByCount {
    /// `problem` has a p, but its value does not matter.
    pub fn new(problem: &Problem) -> Self {
        Self {
            sign: if problem.model.kind.maximises() { -1.0 } else { 1.0 },
            is_monotone: gains_from_more_facilities(problem),
            outcomes: BTreeMap::new(),
        }
    }

    fn score(&self, outcome: &Outcome) -> f64 {
        outcome.objective.map_or(f64::INFINITY, |objective| self.sign * objective)
    }

    fn score_at(&self, count: usize) -> f64 {
        self.outcomes.get(&count).map_or(f64::INFINITY, |outcome| self.score(outcome))
    }

    /// Keeps the outcome if it is better than the one known, or the first to be proved. Says whether it did.
    pub fn offer(&mut self, outcome: &Outcome) -> bool {
        let count = outcome.plan.open.len();
        let is_new_proof = outcome.status == Status::Optimal && !self.is_proved(count);
        let is_kept = is_new_proof || (!self.is_proved(count) && self.score(outcome) < self.score_at(count));
        if is_kept {
            self.outcomes.insert(count, outcome.clone());
        }
        is_kept
    }

    fn is_proved(&self, count: usize) -> bool {
        self.outcomes.get(&count).is_some_and(|outcome| outcome.status == Status::Optimal)
    }

    /// The count below this one with the best plan, if that plan beats this count's although it has fewer facilities.
    fn beaten_by(&self, count: usize) -> Option<usize> {
        let best = self.outcomes.range(..count).rev().min_by(|a, b| self.score(a.1).total_cmp(&self.score(b.1)))?;
        (self.is_monotone && !self.is_proved(count) && self.score(best.1) < self.score_at(count)).then_some(*best.0)
    }

    /// By rising count, without the plans that are known to be beaten and so say nothing of the curve.
    pub fn points(&self) -> impl Iterator<Item = &Outcome> {
        self.outcomes.iter().filter(|(count, _)| self.beaten_by(**count).is_none()).map(|(_, outcome)| outcome)
    }

    /// A smaller plan that beats this count's, or else its own, or else the nearest.
    fn start_for(&self, count: usize) -> Option<Plan> {
        let nearest = || self.outcomes.keys().copied().min_by_key(|other| other.abs_diff(count));
        Some(self.outcomes[&self.beaten_by(count).or_else(nearest)?].plan.clone())
    }
}

/// Solves for each of these rising numbers of facilities that the sites allow, outward from the starting plan's, and passes
/// on each plan that is better than the last for its number.
///
/// It goes round with ever more time until every point is finished, or has had the options' time limit.
pub fn sweep(
    problem: &Problem,
    counts: impl Iterator<Item = usize>,
    options: &Options,
    observer: &mut dyn Observer,
    mut emit: impl FnMut(Outcome),
) {
    let longest = options.time_limit.unwrap_or(Duration::MAX);
    let first = options.start.as_ref().map_or(0, |plan| plan.open.len());
    let (mut unfinished, fewer): (Vec<usize>, Vec<usize>) = counts.partition(|&count| count >= first);
    unfinished.extend(fewer.into_iter().rev());
    let (mut best, mut own, mut time) = (BestByCount::new(problem), options.sharing_tables(), FIRST_TIME.min(longest));
    while !unfinished.is_empty() {
        own.time_limit = Some(time);
        for count in std::mem::take(&mut unfinished) {
            own.start = best.start_for(count).or_else(|| options.start.clone());
            let solved = problem.edited(|draft| draft.model.p = Some(count));
            // The sites do not allow every count.
            let Ok(outcome) = solved.and_then(|problem| solve_observed(&problem, &own, observer)) else { continue };
            match outcome.termination {
                Termination::Stopped => return,
                Termination::TimeLimit if time < longest => unfinished.push(count),
                Termination::TimeLimit | Termination::Finished => {}
            }
            if best.offer(&outcome) {
                emit(outcome);
            }
        }
        time = time.saturating_mul(TIME_GROWTH).min(longest);
    }
}
