//! A second worker that looks only for plans, while a long search spends its time on the bound.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::protocol::{Reply, Task};
use sitelab::internal::scenario_count;
use sitelab::{Method, Outcome, Problem, Status};

use super::Store;
use crate::workers::{self, Job, Lane, Search};

/// Most searches have ended by now.
const HEAD_START: Duration = Duration::from_secs(1);
const ROUND: Duration = Duration::from_secs(8);
/// With fewer, the search has its final plan within the head start.
const FEWEST_SITES: usize = 300;

impl Store {
    /// To be called as a deep search begins. The scout ends with it.
    pub(super) fn send_scout(self) {
        let (problem, request) = (self.now(), self.solving.read_value().scheduler.newest());
        // Regret is measured against scenario optima, on which two searches may differ.
        let is_suited = problem.sites.len() >= FEWEST_SITES && scenario_count(&problem) <= 1;
        if is_suited && self.options(None).method == Method::Exact && workers::can_spare_worker(&problem) {
            crate::browser::after(HEAD_START, move || self.scout(problem, request, 1));
        }
    }

    /// Each round has a seed of its own, and earns another by finding a better plan.
    fn scout(self, problem: Arc<Problem>, request: u64, round: u64) {
        if !self.solving.read_value().scheduler.is_searching_deeply(request) {
            return;
        }
        let mut options = self.options(Some(ROUND));
        options.seed = options.seed.wrapping_add(round);
        if Method::for_problem(&problem).contains(&Method::Vns) {
            options.method = Method::Vns;
        }
        let (search, has_paid) =
            (Search { task: Task::Solve, problem: problem.clone(), options }, std::cell::Cell::new(false));
        let job = Job::search(Lane::Long, search, move |reply| match reply {
            Reply::Solved(outcome) if outcome.status == Status::Optimal => self.show_as_known(&problem, outcome),
            Reply::Progress(outcome) | Reply::Solved(outcome) if self.is_improved_by(&problem, &outcome) => {
                has_paid.set(true);
                self.show_if_better(&problem, outcome);
            }
            Reply::Finished if has_paid.get() => self.scout(problem.clone(), request, round + 1),
            // The search itself goes on, so a scout's death is not worth telling.
            _ => {}
        });
        self.solving.write_value().scout = Some(job);
    }

    fn is_improved_by(self, problem: &Arc<Problem>, outcome: &Outcome) -> bool {
        let sign = if problem.model.kind.maximises() { -1.0 } else { 1.0 };
        let shown = self.solved.get_untracked().filter(|solved| Arc::ptr_eq(&solved.problem, problem));
        let old = shown.and_then(|solved| solved.outcome.objective);
        outcome.objective.is_some_and(|new| old.is_none_or(|old| sign * (old - new) > 1e-9 * old.abs()))
    }
}
