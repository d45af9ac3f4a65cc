//! The store as a snapshot, and back.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::Plan;
use sitelab::internal::snapshot::{Snapshot, View};

use super::{Attempt, Kept, Store, Tool};

impl Store {
    /// It reads signals, so an effect that calls it follows every change.
    pub fn snapshot(self, camera: Option<[f64; 3]>) -> Snapshot {
        let (problem, marks) = (self.problem.get(), self.marks.read());
        // Assignments follow from the sites, and would make a link long.
        let bare = |mut plan: Plan| {
            plan.assignments.clear();
            Some(plan).filter(|plan| !plan.open.is_empty() && sitelab::internal::check_shape(&problem, plan).is_ok())
        };
        let attempt = self.attempt.get();
        let view = View {
            seed: self.seed.get(),
            method: self.method.get(),
            plan: self.solved.get().and_then(|solved| bare(solved.plan_for(&problem))),
            is_revealed: attempt.as_ref().is_some_and(|attempt| attempt.is_revealed),
            attempt: attempt.map(|attempt| attempt.plan),
            failed: self.failed.get(),
            selected: self.selected.get(),
            scenario: self.scenario.get(),
            tab: self.tab.get().map(str::to_owned),
            camera,
            storm: marks.storm.map(|[x, y]| [x, y, marks.storm_size]),
            link: None,
        };
        Snapshot { problem, view, kept: self.kept.get().map(|kept| (kept.problem, kept.plan)), lesson: None }
    }

    /// Opens it as other data. Undo brings the old problem back.
    pub fn restore(self, snapshot: Snapshot) {
        self.open_unsolved(Arc::clone(&snapshot.problem));
        self.resume(snapshot);
    }

    /// Sets up the view, for a problem that is already open, and solves from the stored plan.
    pub(super) fn resume(self, Snapshot { view, kept, .. }: Snapshot) {
        self.kept.set(kept.map(|(problem, plan)| Kept { problem, plan, data_set: None }));
        self.attempt.set(view.attempt.map(|plan| Attempt { plan, is_revealed: view.is_revealed }));
        if untrack(|| self.hides_optimum()) {
            self.tool.set(Tool::Place);
        }
        self.seed.set(view.seed);
        self.method.set(view.method);
        self.failed.set(view.failed);
        self.selected.set(view.selected);
        self.scenario.set(view.scenario);
        self.tab.set(view.tab.map(|name| crate::drawer::tab_named(&name)));
        self.viewpoint.set(view.camera);
        if let Some([x, y, size]) = view.storm {
            self.marks.update(|marks| (marks.storm, marks.storm_size) = (Some([x, y]), size));
        }
        self.opening_plan.set_value(view.plan);
        self.solve();
    }
}
