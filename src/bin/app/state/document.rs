//! What is saved, shared and undone: the problem, with its history. Plain Rust.

use std::sync::Arc;

use sitelab::Problem;

use super::history::{History, Version};

pub struct Document {
    current: Version,
    history: History,
    /// Whether the last edit was part of a drag that goes on.
    is_dragging: bool,
    data_sets_opened: u32,
    /// The last data set that held the user's own work, rather than an untouched example or link.
    edited: Option<u32>,
}

impl Document {
    pub fn new(problem: Arc<Problem>) -> Self {
        let current = Version { problem, data_set: 0 };
        Self { current, history: History::default(), is_dragging: false, data_sets_opened: 0, edited: None }
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.current.problem
    }

    /// Changes when other data is opened, rather than this data edited.
    pub fn data_set(&self) -> u32 {
        self.current.data_set
    }

    pub fn edited(&self) -> Option<u32> {
        self.edited
    }

    pub fn is_dragging(&self) -> bool {
        self.is_dragging
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// The user's edit. It shares its undo step with those before it, back to the last [`Self::end_drag`].
    pub fn drag_to(&mut self, problem: Problem) {
        if problem != *self.current.problem {
            if !self.is_dragging {
                self.history.record(self.current.clone());
            }
            self.current.problem = Arc::new(problem);
            self.is_dragging = true;
            self.claim();
        }
    }

    pub fn end_drag(&mut self) {
        self.is_dragging = false;
    }

    /// An edit that is not the user's own work, such as a lesson's.
    pub fn impose(&mut self, problem: Problem) {
        if problem != *self.current.problem {
            self.step_to(Version { problem: Arc::new(problem), ..self.current });
        }
    }

    /// Replaces the problem with other data.
    pub fn open(&mut self, problem: Arc<Problem>) {
        self.data_sets_opened += 1;
        self.step_to(Version { problem, data_set: self.data_sets_opened });
    }

    /// Marks the open data as the user's own work, which is saved.
    pub fn claim(&mut self) {
        self.edited = Some(self.current.data_set);
    }

    pub fn forget_history(&mut self) {
        self.history = History::default();
    }

    pub fn undo(&mut self) {
        self.travel(History::undo);
    }

    pub fn redo(&mut self) {
        self.travel(History::redo);
    }

    fn step_to(&mut self, version: Version) {
        self.end_drag();
        self.history.record(std::mem::replace(&mut self.current, version));
    }

    fn travel(&mut self, step: fn(&mut History, Version) -> Option<Version>) {
        self.end_drag();
        if let Some(version) = step(&mut self.history, self.current.clone()) {
            self.current = version;
        }
    }
}
