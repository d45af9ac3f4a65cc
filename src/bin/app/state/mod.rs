//! Everything that the page knows: the `Document`, the `View`, and the solver's answer.
//!
//! The rules are in plain Rust, which is tested natively. [`Store`] wraps them in signals.

mod colours;
mod document;
mod editing;
mod history;
mod homework;
mod opening;
mod placements;
mod plans;
mod restore;
mod scheduler;
mod scout;
pub mod setup;
mod shown;
mod side_job;
mod solved;
mod solving;
mod staging;
mod traffic;
mod view;

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::snapshot::Snapshot;
use sitelab::{Kind, Method, Plan, Problem};

use self::document::Document;
pub use self::plans::{Attempt, FEW_SITES, Kept, ParentPlan, Watched};
pub use self::scheduler::Activity;
pub use self::shown::{Shown, Source};
pub use self::side_job::Findings;
pub use self::solved::Solved;
use self::solving::Solving;
use self::staging::Staged;
pub use self::traffic::{Delivery, Traffic};
pub use self::view::{Marks, Notice, Tool, View};
use crate::{browser, words};

const TIME_TO_READ: std::time::Duration = std::time::Duration::from_secs(10);

#[derive(Clone, Copy)]
pub struct Store {
    document: RwSignal<Document>,
    pub problem: Memo<Arc<Problem>>,
    pub kind: Memo<Kind>,
    /// See [`Document::data_set`].
    pub data_set: Memo<u32>,
    /// The last data set that held the user's own work.
    pub edited: Memo<Option<u32>>,
    /// Whether the last autosave failed.
    pub is_unsaved: RwSignal<bool>,

    pub view: View,
    placements: RwSignal<placements::Placements>,

    pub method: RwSignal<Method>,
    pub seed: RwSignal<u64>,
    pub solved: RwSignal<Option<Arc<Solved>>>,
    pub activity: RwSignal<Activity>,
    /// The objective before the last edit.
    pub baseline: RwSignal<Option<f64>>,
    pub shown: Memo<Option<Arc<Shown>>>,
    staged: StoredValue<Option<Memo<Option<Staged>>>>,
    /// Where the first solve of a restored problem starts.
    opening_plan: StoredValue<Option<Plan>>,
    solving: StoredValue<Solving, LocalStorage>,
}

impl Store {
    pub fn new(start: Snapshot) -> Self {
        let (document, view) = (RwSignal::new(Document::new(start.problem.clone())), View::new());
        let staged = StoredValue::new(None::<Memo<Option<Staged>>>);
        let is_other =
            |old: Option<&Arc<Problem>>, new: Option<&Arc<Problem>>| old.map(Arc::as_ptr) != new.map(Arc::as_ptr);
        let store = Self {
            document,
            problem: Memo::new_with_compare(move |_| document.read().problem().clone(), is_other),
            kind: Memo::new(move |_| document.read().problem().model.kind),
            data_set: Memo::new(move |_| document.read().data_set()),
            edited: Memo::new(move |_| document.read().edited()),
            is_unsaved: RwSignal::default(),
            view,
            placements: RwSignal::default(),
            method: RwSignal::default(),
            seed: RwSignal::default(),
            solved: RwSignal::default(),
            activity: RwSignal::default(),
            baseline: RwSignal::default(),
            shown: Memo::new(move |_| {
                let (source, solved) = staged.get_value()?.get()?;
                Some(Arc::new(Shown::of(source, &solved, view.scenario.get(), &view.failed.get())))
            }),
            staged,
            opening_plan: StoredValue::default(),
            solving: StoredValue::new_local(Solving::default()),
        };
        store.follow_staging();
        store.resume(start);
        store.watch_workers();
        store
    }

    /// The problem, without subscribing to it.
    pub fn now(self) -> Arc<Problem> {
        self.document.read_untracked().problem().clone()
    }

    pub fn complain(self, text: impl AsRef<str>) {
        self.view.notice.set(Some(Notice { text: words::sentence(text.as_ref()), is_problem: true }));
    }

    pub fn tell(self, text: impl AsRef<str>) {
        let (shown, notice) = (self.view.notice, Notice { text: words::sentence(text.as_ref()), is_problem: false });
        shown.set(Some(notice.clone()));
        browser::after(TIME_TO_READ, move || {
            if shown.get_untracked() == Some(notice) {
                shown.set(None);
            }
        });
    }

    /// Whether the solver's plan is for an older problem.
    pub fn is_stale(self) -> bool {
        self.solved.get().is_none_or(|solved| !Arc::ptr_eq(&solved.problem, &self.problem.get()))
    }

    /// Whether the solver has had its last word on the current problem.
    pub fn is_settled(self) -> bool {
        !self.is_stale() && matches!(self.activity.get(), Activity::Done | Activity::Stopped)
    }
}
