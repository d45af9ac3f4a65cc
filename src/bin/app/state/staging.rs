//! Plans that the map can show in place of the solver's, or beside it.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::{Step, price};
use sitelab::{Plan, Problem, Role};

use super::{Solved, Store, Tool};

/// A student's try at beating the solver.
#[derive(Clone, Default, PartialEq)]
pub struct Attempt {
    pub plan: Plan,
    pub is_revealed: bool,
}

/// Plan A, with the problem that it answered.
#[derive(Clone, PartialEq)]
pub struct Kept {
    pub problem: Arc<Problem>,
    pub plan: Plan,
}

impl Kept {
    /// Its facilities among another problem's sites, which are matched by name. `None` if one is not there.
    pub fn plan_in(&self, problem: &Problem) -> Option<Plan> {
        let find = |&site: &usize| {
            let has_name = |index: &usize| {
                problem.sites.get(*index).is_some_and(|other| other.name == self.problem.sites[site].name)
            };
            [site].into_iter().chain(0..problem.sites.len()).find(has_name)
        };
        let mut plan = self.plan.clone();
        plan.open = plan.open.iter().map(find).collect::<Option<_>>()?;
        Some(plan)
    }
}

/// An algorithm's step, with the problem that it was working on.
#[derive(Clone, PartialEq)]
pub struct Watched {
    pub problem: Arc<Problem>,
    pub step: Step,
}

impl Store {
    /// A plan priced as the solver's would be, keeping the colours of the plan `before` it.
    pub fn priced(self, problem: Arc<Problem>, plan: &Plan, before: Option<&Solved>) -> Solved {
        let solved = self.solved.get();
        let outcome = price(&problem, plan, solved.as_ref().map_or(&[], |solved| &solved.outcome.scenario_optima));
        Solved::after(before, problem, outcome)
    }

    /// Keeps `on_show` up to date: the student's plan while the optimum is hidden, or a step, or else the solver's.
    pub(super) fn follow_staging(self) {
        let stage = move |before: Option<&Option<Arc<Solved>>>| {
            let before = before.cloned().flatten();
            let staged = match (self.attempt.get(), self.watched.get()) {
                (Some(attempt), _) if !attempt.is_revealed => {
                    self.priced(self.problem.get(), &attempt.plan, before.as_deref())
                }
                (_, Some(watched)) => self.priced(watched.problem.clone(), &watched.step.plan, before.as_deref()),
                _ => return self.solved.get(),
            };
            Some(Arc::new(staged))
        };
        self.staged.set_value(Some(Memo::new_with_compare(stage, |_, _| true)));
    }

    /// The plan that the map shows.
    pub fn on_show(self) -> Option<Arc<Solved>> {
        self.staged.get_value()?.get()
    }

    pub fn hides_optimum(self) -> bool {
        self.attempt.read().as_ref().is_some_and(|attempt| !attempt.is_revealed)
    }

    /// Hides the optimum, and starts from the sites that are pinned open.
    pub fn begin_attempt(self) {
        let problem = self.now();
        let pins: Vec<usize> =
            (0..problem.sites.len()).filter(|&site| problem.sites[site].role == Role::Open).collect();
        self.attempt.set(Some(Attempt { plan: Plan::opening(&pins), is_revealed: false }));
        self.selected.set(None);
        self.repair_all();
        self.tool.set(Tool::Place);
    }

    pub fn reveal(self, is_revealed: bool) {
        self.attempt.write().iter_mut().for_each(|attempt| attempt.is_revealed = is_revealed);
        self.tool.set(if is_revealed { Tool::Move } else { Tool::Place });
    }

    /// The plan to mark beside the one on show, with its letter and what it is.
    pub fn rival(self) -> Option<(Plan, &'static str, &'static str)> {
        let (plan, letter, meaning) = match self.attempt.get() {
            Some(attempt) => (attempt.is_revealed.then_some(attempt.plan)?, "You", "Your plan"),
            None => (self.kept.get()?.plan_in(&self.problem.get())?, "A", "Plan A"),
        };
        Some((plan, letter, meaning))
    }
}
