//! Plans that the map can show in place of the solver's, or beside it.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::price_as_assigned;
use sitelab::{Plan, Problem, Role};

use super::{Attempt, Solved, Source, Store, Tool};

/// The plan to show, and whose it is.
pub(super) type Staged = (Source, Arc<Solved>);

impl Store {
    /// A plan priced as the solver's would be, keeping the colours of the plan `before` it.
    pub fn priced(self, problem: Arc<Problem>, plan: &Plan, before: Option<&Solved>) -> Solved {
        let solved = self.solved.get();
        // Regret against an older problem's scenarios would be false.
        let current = solved.filter(|solved| !solved.outcome.scenario_optima.is_empty() && solved.problem == problem);
        let scenario_optima = current.map(|solved| solved.outcome.scenario_optima.clone()).unwrap_or_default();
        let mut outcome = price_as_assigned(&problem, plan, &scenario_optima);
        outcome.scenario_optima = scenario_optima;
        Solved::after(before, problem, outcome)
    }

    /// Keeps `on_show` up to date: the student's plan while the optimum is hidden, or a step, or else the solver's.
    pub(super) fn follow_staging(self) {
        let stage = move |before: Option<&Option<Staged>>| {
            let before = before.and_then(|before| Some(&*before.as_ref()?.1));
            let (source, staged) = match (self.view.attempt.get(), self.view.watched.get()) {
                (Some(attempt), _) if !attempt.is_revealed => {
                    (Source::Student, self.priced(self.problem.get(), &attempt.plan, before))
                }
                (_, Some(watched)) => (
                    Source::Step { number: watched.number, of: watched.of },
                    self.priced(watched.problem.clone(), &watched.step.plan, before),
                ),
                _ => return Some((Source::Solver, self.solved.get()?)),
            };
            Some((source, Arc::new(staged)))
        };
        self.staged.set_value(Some(Memo::new_with_compare(stage, |_, _| true)));
    }

    /// The plan that the map shows, as it is with every DC working.
    pub fn on_show(self) -> Option<Arc<Solved>> {
        Some(self.staged.get_value()?.get()?.1)
    }

    /// Whether the solver's status is about what is on screen.
    pub fn shows_solvers_answer(self) -> bool {
        self.shown.read().as_ref().is_none_or(|shown| shown.is_solvers_answer())
    }

    pub fn hides_optimum(self) -> bool {
        self.view.attempt.read().as_ref().is_some_and(|attempt| !attempt.is_revealed)
    }

    /// Hides the optimum, and starts from the sites that are pinned open.
    pub fn begin_attempt(self) {
        let problem = self.now();
        let pins: Vec<usize> =
            (0..problem.sites.len()).filter(|&site| problem.sites[site].role == Role::Open).collect();
        if untrack(|| self.hides_optimum()) {
            self.note_placement();
        } else {
            self.forget_placements();
        }
        self.view.attempt.set(Some(Attempt { plan: Plan::opening(&pins), is_revealed: false }));
        self.view.selected.set(None);
        self.view.repair_all();
        self.view.tool.set(Tool::Place);
    }

    /// Homework is an attempt from its start to its end.
    pub fn end_attempt(self) {
        if self.view.homework.read_untracked().is_none() {
            self.view.attempt.set(None);
        }
    }

    pub fn reveal(self, is_revealed: bool) {
        let is_revealed = is_revealed && untrack(|| self.may_reveal());
        self.view.attempt.write().iter_mut().for_each(|attempt| attempt.is_revealed = is_revealed);
        self.view.repair_all();
        self.view.tool.set(if is_revealed { Tool::Move } else { Tool::Place });
    }

    /// The plan to mark beside the one on show, with its letter and what it is.
    pub fn rival(self) -> Option<(Plan, &'static str, &'static str)> {
        let (plan, letter, meaning) = match self.view.attempt.get() {
            Some(attempt) => (attempt.is_revealed.then_some(attempt.plan)?, "You", "Your plan"),
            None => (self.view.kept.get()?.plan_in(&self.problem.get())?, "A", "Plan A"),
        };
        Some((plan, letter, meaning))
    }
}
