//! The store as a snapshot, and back.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::Plan;
use sitelab::internal::snapshot::{self, Snapshot};

use super::{Attempt, Kept, Store, Tool};

impl Store {
    /// It reads signals, so an effect that calls it follows every change.
    pub fn snapshot(self, camera: Option<[f64; 3]>) -> Snapshot {
        let (problem, marks) = (self.problem.get(), self.view.marks.read());
        // Assignments and flows follow from the sites, and would make a link long.
        let bare = |mut plan: Plan| {
            plan.assignments.clear();
            plan.flows.clear();
            Some(plan).filter(|plan| !plan.open.is_empty() && sitelab::internal::check_shape(&problem, plan).is_ok())
        };
        let attempt = self.view.attempt.get();
        let view = snapshot::View {
            seed: self.seed.get(),
            method: self.method.get(),
            plan: self.solved.get().filter(|_| self.may_reveal()).and_then(|solved| bare(solved.plan_for(&problem))),
            is_revealed: attempt.as_ref().is_some_and(|attempt| attempt.is_revealed),
            attempt: attempt.map(|attempt| attempt.plan),
            failed: self.view.failed.get(),
            selected: self.view.selected.get(),
            scenario: self.view.scenario.get(),
            tab: self.view.tab.get().map(str::to_owned),
            camera,
            storm: marks.storm.map(|[x, y]| [x, y, marks.storm_size]),
            link: None,
        };
        let kept = self.view.kept.get().map(|kept| (kept.problem, kept.plan));
        Snapshot { problem, view, kept, lesson: None, homework: self.view.homework.get() }
    }

    /// Opens it as other data. Undo brings the old problem back.
    pub fn restore(self, snapshot: Snapshot) {
        self.open_unsolved(Arc::clone(&snapshot.problem));
        self.resume(snapshot);
    }

    /// Sets up the view, for a problem that is already open, and solves from the stored plan.
    pub(super) fn resume(self, Snapshot { view, kept, homework, .. }: Snapshot) {
        self.view.kept.set(kept.map(|(problem, plan)| Kept { problem, plan, data_set: None, method: view.method }));
        let attempt = view.attempt.or(homework.as_ref().map(|_| Plan::default()));
        if homework.is_some() {
            self.document.write().forget_history();
        }
        self.view.homework.set(homework);
        let is_revealed = view.is_revealed && untrack(|| self.may_reveal());
        self.view.attempt.set(attempt.map(|plan| Attempt { plan, is_revealed }));
        if untrack(|| self.hides_optimum()) {
            self.view.tool.set(Tool::Place);
        }
        self.seed.set(view.seed);
        self.method.set(view.method);
        self.view.failed.set(view.failed);
        self.view.selected.set(view.selected);
        self.view.scenario.set(view.scenario);
        self.view.tab.set(view.tab.map(|name| crate::drawer::tab_named(&name)));
        self.view.viewpoint.set(view.camera);
        if let Some([x, y, size]) = view.storm {
            self.view.marks.update(|marks| (marks.storm, marks.storm_size) = (Some([x, y]), size));
        }
        self.opening_plan.set_value(view.plan);
        self.solve_opened();
    }
}
