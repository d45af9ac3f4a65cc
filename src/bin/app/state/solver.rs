//! Keeps the shown plan in step with the problem.
//!
//! Each edit gets a quick solve, too short to be worth interrupting: edits made meanwhile wait, and only the newest
//! is solved. If that proves nothing, a deep search follows once the edits pause, and the next edit cancels it.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::messages::{Reply, Task};
use sitelab::{Method, Options, Outcome, Problem, Status, Termination};

use super::workers::{self, Job};
use super::{Solved, Store};

const QUICK: Duration = Duration::from_millis(12);
const PAUSE: Duration = Duration::from_millis(120);
const DEEP: Duration = Duration::from_secs(30);
/// Above this, a quick solve only prices the last plan again.
const MANY_SITES: usize = 600;
pub(super) const MOST_RESTARTS: u32 = 3;
const RESTARTED: &str = "The solver stopped unexpectedly and has been restarted. Nothing was lost";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    /// The shown plan is for an older problem.
    Waiting,
    Searching,
    /// The search ended by itself.
    Done,
    /// The user or the clock ended it.
    Stopped,
    /// The worker keeps dying.
    Broken,
}

#[derive(Default)]
pub struct Solver {
    /// Counts the requests to solve.
    newest: u64,
    quick: Option<Job>,
    deep: Option<Job>,
    deaths_in_a_row: u32,
}

impl Store {
    pub(super) fn watch_workers(self) {
        workers::on_idle_death(move || self.complain(RESTARTED));
        workers::keep_a_spare();
    }

    /// Solves the current problem, from the last plan.
    pub fn solve(self) {
        self.solver.update_value(|solver| solver.deaths_in_a_row = 0);
        self.restart();
    }

    pub fn use_method(self, method: Method) {
        self.method.set(method);
        self.note_baseline();
        self.solve();
    }

    fn cancel(self) {
        drop(self.solver.try_update_value(|solver| {
            solver.newest += 1;
            solver.deep.take()
        }));
    }

    fn restart(self) {
        self.cancel();
        self.activity.set(Activity::Waiting);
        if !self.solver.with_value(|solver| solver.quick.as_ref().is_some_and(Job::is_running)) {
            self.solve_quickly();
        }
    }

    /// The options for solving the current problem, from the last plan.
    pub fn options(self, time_limit: Option<Duration>) -> Options {
        let (mut options, problem, method) = (Options::default(), self.now(), self.method.get_untracked());
        options.time_limit = time_limit;
        options.seed = self.seed.get_untracked();
        options.method = if Method::for_problem(&problem).contains(&method) { method } else { Method::Exact };
        options.start = self
            .solved
            .get_untracked()
            .map(|solved| solved.plan_for(&problem))
            .or_else(|| self.opening_plan.get_value());
        options
    }

    fn is_newest(self, request: u64) -> bool {
        self.solver.with_value(|solver| solver.newest == request)
    }

    fn solve_quickly(self) {
        let (problem, request) = (self.now(), self.solver.with_value(|solver| solver.newest));
        let (data_set, limit) =
            (self.data_set.get_untracked(), if problem.sites.len() > MANY_SITES { Duration::ZERO } else { QUICK });
        let (solving, options) = (problem.clone(), self.options(Some(limit)));
        let job = Job::start(Task::Solve, &problem, options, move |reply| match reply {
            Reply::Solved(outcome) if self.is_newest(request) => {
                let out_of_time = outcome.termination == Termination::TimeLimit;
                // With nothing found yet, the old plan stays, dimmed.
                if !out_of_time || outcome.objective.is_some() {
                    self.show(&solving, outcome);
                }
                self.activity.set(if out_of_time { Activity::Searching } else { Activity::Done });
                set_timeout(
                    move || _ = (out_of_time && self.is_newest(request)).then(|| self.search(Some(DEEP))),
                    PAUSE,
                );
            }
            // In a drag every answer is a step behind, and still better than the one on screen.
            Reply::Solved(outcome) if data_set == self.data_set.get_untracked() && outcome.objective.is_some() => {
                self.show(&solving, outcome);
            }
            Reply::Refused(invalid) => self.give_up(&invalid.to_string()),
            Reply::Died => self.recover(),
            Reply::Finished if !self.is_newest(request) && self.activity.get_untracked() == Activity::Waiting => {
                self.solve_quickly()
            }
            _ => {}
        });
        self.solver.update_value(|solver| solver.quick = Some(job));
    }

    /// Searches on from the shown plan.
    pub fn search(self, time_limit: Option<Duration>) {
        let problem = self.now();
        let solving = problem.clone();
        self.activity.set(Activity::Searching);
        let job = Job::start(Task::Solve, &problem, self.options(time_limit), move |reply| match reply {
            Reply::Progress(outcome) if outcome.objective.is_some() => self.show_if_better(&solving, outcome),
            Reply::Solved(outcome) => {
                let out_of_time = outcome.termination == Termination::TimeLimit;
                self.show_if_better(&solving, outcome);
                self.activity.set(if out_of_time { Activity::Stopped } else { Activity::Done });
            }
            Reply::Refused(invalid) => self.give_up(&invalid.to_string()),
            Reply::Died => self.recover(),
            _ => {}
        });
        drop(self.solver.try_update_value(|solver| solver.deep.replace(job)));
    }

    /// Ends the search, and keeps its best plan.
    pub fn stop(self) {
        self.cancel();
        self.activity.set(Activity::Stopped);
    }

    fn show(self, problem: &Arc<Problem>, outcome: Outcome) {
        let solved = Solved::after(self.solved.get_untracked().as_deref(), problem.clone(), outcome);
        self.solved.set(Some(Arc::new(solved)));
    }

    /// A deep search starts afresh, so at first it may know less than the quick solve did.
    fn show_if_better(self, problem: &Arc<Problem>, mut outcome: Outcome) {
        let shown = self.solved.get_untracked().filter(|solved| Arc::ptr_eq(&solved.problem, problem));
        if let Some(shown) = shown.filter(|_| !is_proved(&outcome) && self.options(None).method == Method::Exact) {
            let (sign, old) = (if problem.model.kind.maximises() { -1.0 } else { 1.0 }, &shown.outcome);
            let bound = outcome.bound.into_iter().chain(old.bound).max_by(|a, b| (sign * a).total_cmp(&(sign * b)));
            let is_worse = old.objective.is_some_and(|old| outcome.objective.is_none_or(|new| sign * new > sign * old));
            // Regret is measured against scenario optima, which the deep search knows better.
            if is_worse && (old.scenario_optima.is_empty() || outcome.objective.is_none()) {
                outcome = old.clone();
            }
            outcome.bound = bound;
        }
        self.show(problem, outcome);
    }

    fn give_up(self, cause: &str) {
        self.cancel();
        self.activity.set(Activity::Broken);
        self.complain(cause);
    }

    fn recover(self) {
        let deaths = self.solver.try_update_value(|solver| {
            solver.deaths_in_a_row += 1;
            solver.deaths_in_a_row
        });
        if deaths > Some(MOST_RESTARTS) {
            self.give_up("The solver keeps stopping, or this browser will not start its worker. Your work is safe: export it, or reload the page");
        } else {
            self.complain(RESTARTED);
            self.restart();
        }
    }
}

fn is_proved(outcome: &Outcome) -> bool {
    matches!(outcome.status, Status::Optimal | Status::Infeasible)
}
