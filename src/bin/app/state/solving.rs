//! Keeps the solver's answer in step with the problem, by doing as the scheduler says.

use std::sync::{Arc, Weak};
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::protocol::{Reply, Task};
use sitelab::{Invalid, Method, Options, Outcome, Plan, Problem, Status, Termination};

use super::scheduler::{Activity, Command, Event, Scheduler};
use super::{Solved, Store, opening};
use crate::browser;
use crate::workers::{self, Job, Lane, Search};

const QUICK: Duration = Duration::from_millis(12);
const PAUSE: Duration = Duration::from_millis(120);
const DEEP: Duration = Duration::from_secs(30);
/// Above this, a quick solve only prices the last plan again.
const MANY_SITES: usize = 600;
const RESTARTED: &str = "The solver stopped unexpectedly and has been restarted. Nothing was lost";
const BROKEN: &str = "The solver keeps stopping or cannot be downloaded, or this browser will not start its worker. \
    Your work is safe: export it, or reload the page";

#[derive(Default)]
pub struct Solving {
    pub(super) scheduler: Scheduler,
    quick: Option<Job>,
    deep: Option<Job>,
    pub(super) scout: Option<Job>,
    /// The plan that each problem in the undo history had, so that going back breaks ties the same way.
    earlier: Vec<(Weak<Problem>, Plan)>,
}

impl Store {
    pub(super) fn watch_workers(self) {
        workers::on_idle_death(move || self.complain(RESTARTED));
    }

    /// Solves the current problem, from the last plan.
    pub fn solve(self) {
        self.schedule(Event::Edited);
    }

    /// Solves a problem that has just been opened, unless it is the page's first and the build has solved it.
    pub(super) fn solve_opened(self) {
        let (problem, options, usual) = (self.now(), self.options(None), Options::default());
        let is_first = self.solving.read_value().quick.is_none();
        let is_usual = options.start.is_none() && (options.method, options.seed) == (usual.method, usual.seed);
        let Some(outcome) = (is_first && is_usual).then(|| opening::built_answer(&problem)).flatten() else {
            return self.solve();
        };
        self.show_as_known(&problem, outcome);
        request_animation_frame(|| browser::after(Duration::ZERO, || workers::warm_up(Lane::Quick)));
    }

    /// Whether an edit is answered too soon for anyone to read the figures that it outdates.
    pub fn answers_at_once(self) -> bool {
        self.problem.read().sites.len() <= MANY_SITES
    }

    pub fn use_method(self, method: Method) {
        self.method.set(method);
        self.note_baseline(&self.now());
        self.solve();
    }

    /// Ends the search, and keeps its best plan.
    pub fn stop(self) {
        self.schedule(Event::Stop);
    }

    /// From the shown plan, with no time limit.
    pub fn search_on(self) {
        self.schedule(Event::SearchOn);
    }

    fn schedule(self, event: Event) {
        let mut solving = self.solving.write_value();
        let (command, activity) = (solving.scheduler.after(event), solving.scheduler.activity());
        if !solving.scheduler.wants_deep_search() {
            solving.deep = None;
        }
        if activity != Activity::Searching {
            solving.scout = None;
        }
        drop(solving);
        if self.activity.get_untracked() != activity {
            self.activity.set(activity);
        }
        match command {
            Some(Command::SolveQuickly) => self.solve_quickly(),
            Some(Command::Pause(request)) => browser::after(PAUSE, move || self.schedule(Event::PauseOver(request))),
            Some(Command::SearchDeeply { has_time_limit }) => self.search_deeply(has_time_limit.then_some(DEEP)),
            None => {}
        }
    }

    pub(super) fn remember_plan(self) {
        let Some(solved) = self.solved.get_untracked().filter(|solved| !solved.outcome.plan.open.is_empty()) else {
            return;
        };
        let (problem, earlier) = (Arc::downgrade(&solved.problem), &mut self.solving.write_value().earlier);
        earlier.retain(|(other, _)| other.strong_count() > 0 && !other.ptr_eq(&problem));
        earlier.push((problem, solved.plan_for(&solved.problem)));
    }

    /// The options for solving the current problem, from the last plan.
    pub fn options(self, time_limit: Option<Duration>) -> Options {
        let (mut options, problem, method) = (Options::default(), self.now(), self.method.get_untracked());
        options.time_limit = time_limit;
        options.seed = self.seed.get_untracked();
        options.method = if Method::for_problem(&problem).contains(&method) { method } else { Method::Exact };
        let shown = self.solved.get_untracked();
        let is_current = shown.as_ref().is_some_and(|solved| Arc::ptr_eq(&solved.problem, &problem));
        let earlier = &self.solving.read_value().earlier;
        let earlier = earlier.iter().find(|(other, _)| !is_current && other.as_ptr() == Arc::as_ptr(&problem));
        options.start = earlier.map(|(_, plan)| plan.clone());
        options.start =
            options.start.or_else(|| Some(shown?.plan_for(&problem))).or_else(|| self.opening_plan.get_value());
        options
    }

    fn solve_quickly(self) {
        let (problem, data_set) = (self.now(), self.data_set.get_untracked());
        let options = self.options(Some(if problem.sites.len() > MANY_SITES { Duration::ZERO } else { QUICK }));
        let search = Search { task: Task::Solve, problem: problem.clone(), options };
        let job = Job::search(Lane::Quick, search, move |reply| match reply {
            Reply::Solved(outcome) => {
                let ran_out_of_time = outcome.termination == Termination::TimeLimit;
                // With nothing found yet, the old plan stays, dimmed. In a drag every answer is a step behind, and
                // still better than the one on screen.
                let is_news = match outcome.objective {
                    Some(_) => data_set == self.data_set.get_untracked(),
                    None => !ran_out_of_time && self.solving.read_value().scheduler.quick_is_current(),
                };
                if is_news {
                    self.show(&problem, outcome);
                }
                self.schedule(Event::QuickAnswer { ran_out_of_time });
            }
            Reply::Finished => {
                workers::warm_up(Lane::Long);
                self.schedule(Event::QuickFinished);
            }
            Reply::Refused(invalid) => self.give_up(&invalid),
            Reply::Died => self.recover(Event::QuickDied),
            _ => {}
        });
        self.solving.write_value().quick = Some(job);
    }

    fn search_deeply(self, time_limit: Option<Duration>) {
        let problem = self.now();
        let search = Search { task: Task::Solve, problem: problem.clone(), options: self.options(time_limit) };
        let job = Job::search(Lane::Long, search, move |reply| match reply {
            Reply::Progress(outcome) if outcome.objective.is_some() => self.show_if_better(&problem, outcome),
            Reply::Solved(outcome) => {
                let ran_out_of_time = outcome.termination != Termination::Finished;
                self.show_if_better(&problem, outcome);
                self.schedule(Event::DeepAnswer { ran_out_of_time });
            }
            Reply::Refused(invalid) => self.give_up(&invalid),
            Reply::Died => self.recover(Event::DeepDied),
            _ => {}
        });
        self.solving.write_value().deep = Some(job);
        self.send_scout();
    }

    fn show(self, problem: &Arc<Problem>, outcome: Outcome) {
        let solved = Solved::after(self.solved.get_untracked().as_deref(), problem.clone(), outcome);
        self.solved.set(Some(Arc::new(solved)));
    }

    /// Shows a proved outcome, and ends any search.
    pub(super) fn show_as_known(self, problem: &Arc<Problem>, outcome: Outcome) {
        self.show(problem, outcome);
        self.schedule(Event::Known);
    }

    /// A deep search starts afresh, so at first it may know less than the quick solve did.
    pub(super) fn show_if_better(self, problem: &Arc<Problem>, mut outcome: Outcome) {
        let shown = self.solved.get_untracked().filter(|solved| Arc::ptr_eq(&solved.problem, problem));
        if let Some(shown) = shown.filter(|_| !is_proved(&outcome) && self.options(None).method == Method::Exact) {
            let (sign, old) = (if problem.model.kind.maximises() { -1.0 } else { 1.0 }, &shown.outcome);
            let bound = outcome.bound.into_iter().chain(old.bound).max_by(|a, b| (sign * a).total_cmp(&(sign * b)));
            let is_worse = old.objective.is_some_and(|old| outcome.objective.is_none_or(|new| sign * new > sign * old));
            // Regret is measured against scenario optima, which the deep search knows better.
            if is_worse && (old.scenario_optima.is_empty() || outcome.objective.is_none()) {
                let reason = outcome.reason.take().filter(|_| outcome.objective.is_some());
                outcome = old.clone();
                outcome.reason = reason.or(outcome.reason);
            }
            outcome.bound = bound;
        }
        self.show(problem, outcome);
    }

    fn give_up(self, cause: &Invalid) {
        self.schedule(Event::Refused);
        self.complain(cause.to_string());
    }

    fn recover(self, death: Event) {
        self.schedule(death);
        self.complain(if self.activity.get_untracked() == Activity::Broken { BROKEN } else { RESTARTED });
    }
}

fn is_proved(outcome: &Outcome) -> bool {
    matches!(outcome.status, Status::Optimal | Status::Infeasible)
}
