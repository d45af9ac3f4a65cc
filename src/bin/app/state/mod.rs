//! Everything that the page knows, and the only ways to change the problem.

mod colours;
pub mod errand;
mod history;
mod restore;
pub mod setup;
mod shown;
mod side_job;
mod solved;
mod solver;
mod staging;
pub mod workers;

use std::sync::Arc;

use history::{History, Version};
use leptos::prelude::*;
use setup::Setup;
pub use shown::{Shown, Source};
use sitelab::internal::editing;
use sitelab::internal::snapshot::Snapshot;
use sitelab::{Draft, Invalid, Kind, Method, Plan, Problem, Role};
pub use solved::Solved;
pub use solver::Activity;
use staging::Staged;
pub use staging::{Attempt, Kept, Watched};

use crate::atlas::Atlas;
use crate::theme::{DARK, LIGHT, Theme};
use crate::{browser, words};

const TIME_TO_READ: std::time::Duration = std::time::Duration::from_secs(10);

/// What a press on the map does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    Move,
    Add,
    Fail,
    Paint,
    Storm,
    Lasso,
    Grow,
    /// Puts down the student's own DCs.
    Place,
}

/// Passing things on the map, which are no part of the problem. Points are coordinates.
#[derive(Clone, Default, PartialEq)]
pub struct Marks {
    /// Who calls on the simulated day.
    pub callers: Vec<bool>,
    pub farthest: Option<usize>,
    pub storm: Option<[f64; 2]>,
    /// From 0 to 1.
    pub storm_size: f64,
    pub lasso: Vec<[f64; 2]>,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_problem: bool,
}

#[derive(Clone, Copy)]
pub struct Store {
    pub problem: RwSignal<Arc<Problem>>,
    pub kind: Memo<Kind>,
    /// Changes when other data is opened, rather than this data edited.
    pub data_set: RwSignal<u32>,
    /// The last data set that held the user's own work, rather than an untouched example or link.
    pub edited: RwSignal<Option<u32>>,
    /// Whether the last autosave failed.
    pub is_unsaved: RwSignal<bool>,
    pub setup: RwSignal<Setup>,
    /// Where a link points the camera, until the user moves it.
    pub viewpoint: RwSignal<Option<[f64; 3]>>,
    pub method: RwSignal<Method>,
    pub seed: RwSignal<u64>,
    pub solved: RwSignal<Option<Arc<Solved>>>,
    pub activity: RwSignal<Activity>,
    pub shown: Memo<Option<Arc<Shown>>>,
    pub attempt: RwSignal<Option<Attempt>>,
    pub kept: RwSignal<Option<Kept>>,
    pub watched: RwSignal<Option<Arc<Watched>>>,
    staged: StoredValue<Option<Memo<Option<Staged>>>>,
    /// The objective before the last edit.
    pub baseline: RwSignal<Option<f64>>,
    pub selected: RwSignal<Option<usize>>,
    /// The sites that the user has failed. A what-if: the plan does not change.
    pub failed: RwSignal<Vec<usize>>,
    pub scenario: RwSignal<usize>,
    pub tool: RwSignal<Tool>,
    /// The probability that the brush paints.
    pub brush: RwSignal<f64>,
    pub marks: RwSignal<Marks>,
    pub atlas: Atlas,
    /// The drawer's open tab.
    pub tab: RwSignal<Option<&'static str>>,
    pub notice: RwSignal<Option<Notice>>,
    pub theme: Signal<&'static Theme>,
    history: RwSignal<History>,
    /// Whether the last edit was part of a drag that goes on.
    dragging: StoredValue<bool>,
    data_sets_opened: StoredValue<u32>,
    /// Where the first solve of a restored problem starts.
    opening_plan: StoredValue<Option<Plan>>,
    solver: StoredValue<solver::Solver, LocalStorage>,
}

impl Store {
    pub fn new(start: Snapshot) -> Self {
        let problem = RwSignal::new(start.problem.clone());
        let (solved, failed, scenario) =
            (RwSignal::new(None::<Arc<Solved>>), RwSignal::new(Vec::new()), RwSignal::new(0));
        let staged = StoredValue::new(None::<Memo<Option<Staged>>>);
        let dark = browser::media("(prefers-color-scheme: dark)");
        let store = Self {
            problem,
            kind: Memo::new(move |_| problem.read().model.kind),
            data_set: RwSignal::new(0),
            edited: RwSignal::default(),
            is_unsaved: RwSignal::default(),
            setup: RwSignal::default(),
            viewpoint: RwSignal::default(),
            opening_plan: StoredValue::default(),
            method: RwSignal::default(),
            seed: RwSignal::new(0),
            solved,
            activity: RwSignal::new(Activity::Waiting),
            shown: Memo::new(move |_| {
                let (source, solved) = staged.get_value()?.get()?;
                Some(Arc::new(Shown::of(source, &solved, scenario.get(), &failed.get())))
            }),
            attempt: RwSignal::default(),
            kept: RwSignal::default(),
            watched: RwSignal::default(),
            staged,
            baseline: RwSignal::default(),
            selected: RwSignal::default(),
            failed,
            scenario,
            tool: RwSignal::new(Tool::Move),
            brush: RwSignal::new(0.5),
            marks: RwSignal::new(Marks { storm_size: 0.25, ..Marks::default() }),
            atlas: Atlas::default(),
            tab: RwSignal::default(),
            notice: RwSignal::default(),
            theme: Signal::derive(move || if dark.get() { &DARK } else { &LIGHT }),
            history: RwSignal::default(),
            dragging: StoredValue::new(false),
            data_sets_opened: StoredValue::new(0),
            solver: StoredValue::new_local(Default::default()),
        };
        store.follow_staging();
        store.resume(start);
        store.watch_workers();
        store
    }

    /// The problem, without subscribing to it.
    pub fn now(self) -> Arc<Problem> {
        self.problem.get_untracked()
    }

    /// One undo step. If the result is invalid, nothing changes.
    pub fn edit(self, change: impl FnOnce(&mut Draft)) -> Result<(), Invalid> {
        self.end_drag();
        let result = self.drag(change);
        self.end_drag();
        result
    }

    /// [`Self::edit`], for a control with no place of its own for an error.
    pub fn edit_or_complain(self, change: impl FnOnce(&mut Draft)) -> bool {
        self.edit(change).map_err(|invalid| self.complain(format!("Not changed: {}", words::plainly(&invalid)))).is_ok()
    }

    /// An edit that shares its undo step with those before it, back to the last [`Self::end_drag`].
    pub fn drag(self, change: impl FnOnce(&mut Draft)) -> Result<(), Invalid> {
        let old = self.now();
        let problem = editing::with_dependants(&old, old.edited(change)?);
        self.setup.read_untracked().allow(&old, &problem)?;
        if problem != *old {
            if !self.dragging.get_value() {
                self.history.write().record(self.version());
                self.note_baseline();
            }
            self.dragging.set_value(true);
            self.adopt(Version { problem: Arc::new(problem), data_set: self.data_set.get_untracked() });
            self.claim();
            self.solve();
        }
        Ok(())
    }

    /// Returns to a problem from earlier. If other data has been opened since, that data is left as it is.
    pub fn return_to(self, problem: &Arc<Problem>, data_set: Option<u32>) {
        if data_set == Some(self.data_set.get_untracked()) {
            self.edit_or_complain(|draft| *draft = Draft::clone(problem));
        } else if let Err(invalid) = self.setup.get_untracked().allow(&self.now(), problem) {
            self.complain(format!("Not changed: {}", words::plainly(&invalid)));
        } else {
            self.open(Problem::clone(problem));
            self.claim();
        }
    }

    /// An edit by a lesson: no lock stops it, and it is not the user's own work.
    pub fn impose(self, problem: Problem) {
        if problem != *self.now() {
            self.history.write().record(self.version());
            self.note_baseline();
            self.adopt(Version { problem: Arc::new(problem), data_set: self.data_set.get_untracked() });
            self.solve();
        }
    }

    /// [`Self::impose`], on a new data set, so that what was saved of the open one stays. So does the view.
    pub fn impose_on_copy(self, problem: Problem) {
        let (failed, attempt) = (self.failed.get_untracked(), self.attempt.get_untracked());
        let old = self.now();
        self.open(problem);
        if (self.now().sites.len(), self.now().model.kind) == (old.sites.len(), old.model.kind) {
            self.failed.set(failed);
            self.attempt.set(attempt);
        }
    }

    /// Marks the open data as the user's own work, which is saved.
    pub fn claim(self) {
        self.edited.set(Some(self.data_set.get_untracked()));
    }

    pub fn is_dragging(self) -> bool {
        self.dragging.get_value()
    }

    pub fn end_drag(self) {
        self.dragging.set_value(false);
    }

    /// Replaces the problem with other data. Undo brings the old one back.
    pub fn open(self, problem: Problem) {
        self.open_unsolved(Arc::new(problem));
        self.solve();
    }

    fn open_unsolved(self, problem: Arc<Problem>) {
        self.history.write().record(self.version());
        self.data_sets_opened.update_value(|opened| *opened += 1);
        self.notice.set(None);
        self.adopt(Version { problem, data_set: self.data_sets_opened.get_value() });
    }

    /// Opens a built-in data set, and asks it the current question.
    pub fn open_example(self, name: &str) {
        let Some(example) = sitelab::example(name) else { return };
        self.open(Problem::new(sitelab::internal::switch_model(&example, self.now().model.kind)).unwrap_or(example));
    }

    pub fn can_undo(self) -> bool {
        self.history.read().can_undo()
    }

    pub fn can_redo(self) -> bool {
        self.history.read().can_redo()
    }

    pub fn undo(self) {
        self.travel(History::undo);
    }

    pub fn redo(self) {
        self.travel(History::redo);
    }

    fn travel(self, step: fn(&mut History, Version) -> Option<Version>) {
        self.end_drag();
        let version = step(&mut self.history.write(), self.version());
        if let Some(version) = version {
            self.note_baseline();
            self.adopt(version);
            self.solve();
        }
    }

    fn version(self) -> Version {
        Version { problem: self.now(), data_set: self.data_set.get_untracked() }
    }

    fn note_baseline(self) {
        self.baseline.set(self.solved.get_untracked().and_then(|solved| solved.outcome.objective));
    }

    fn adopt(self, Version { problem, data_set }: Version) {
        let (old, other_data) = (self.now(), data_set != self.data_set.get_untracked());
        if other_data {
            self.data_set.set(data_set);
            self.solved.set(None);
            self.viewpoint.set(None);
            self.opening_plan.set_value(None);
            self.scenario.set(0);
        }
        if other_data || problem.sites.len() != old.sites.len() {
            self.selected.set(None);
            self.repair_all();
            self.attempt.write().iter_mut().for_each(|attempt| attempt.plan = Plan::default());
        }
        if problem.model.kind != old.model.kind {
            self.repair_all();
        }
        self.watched.set(None);
        if self.scenario.get_untracked() >= problem.scenarios.len().max(1) {
            self.scenario.set(problem.scenarios.len().saturating_sub(1));
        }
        if other_data || words::objective_name(&problem) != words::objective_name(&old) {
            self.baseline.set(None);
        }
        self.problem.set(problem);
    }

    pub fn complain(self, text: impl AsRef<str>) {
        self.notice.set(Some(Notice { text: words::sentence(text.as_ref()), is_problem: true }));
    }

    pub fn tell(self, text: impl AsRef<str>) {
        let notice = Some(Notice { text: words::sentence(text.as_ref()), is_problem: false });
        self.notice.set(notice.clone());
        set_timeout(move || _ = (self.notice.get_untracked() == notice).then(|| self.notice.set(None)), TIME_TO_READ);
    }

    /// Whether the solver's plan is for an older problem.
    pub fn is_stale(self) -> bool {
        self.solved.get().is_none_or(|solved| !Arc::ptr_eq(&solved.problem, &self.problem.get()))
    }

    /// Whether the solver has had its last word on the current problem.
    pub fn is_settled(self) -> bool {
        !self.is_stale() && matches!(self.activity.get(), Activity::Done | Activity::Stopped)
    }

    pub fn repair_all(self) {
        self.failed.set(Vec::new());
        self.marks.write().storm = None;
    }

    pub fn toggle_failed(self, site: usize) {
        self.failed.update(|failed| match failed.iter().position(|&other| other == site) {
            Some(index) => _ = failed.remove(index),
            None => failed.push(site),
        });
    }

    pub fn toggle_pin(self, site: usize) {
        self.edit_or_complain(|draft| {
            let role = &mut draft.sites[site].role;
            *role = if *role == Role::Open { Role::Candidate } else { Role::Open };
        });
    }

    pub fn delete_site(self, site: usize) {
        self.edit_or_complain(|draft| editing::remove_site(draft, site));
    }
}
