//! The only ways to change the problem.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::examples::FOR_ONE_MODEL;
use sitelab::internal::{editing, fit_count};
use sitelab::{Draft, Invalid, Problem, Role};

use super::{Activity, Document, Store};
use crate::{models, words};

const NEARLY_PROVED: f64 = 0.01;

impl Store {
    /// One undo step. If the result is invalid, nothing changes.
    pub fn edit(self, change: impl FnOnce(&mut Draft)) -> Result<(), Invalid> {
        self.end_drag();
        let result = self.drag(change);
        self.end_drag();
        result
    }

    /// [`Self::edit`], for a control with no place of its own for an error.
    pub fn edit_or_complain(self, change: impl FnOnce(&mut Draft)) -> bool {
        self.edit(change).map_err(|invalid| self.refuse(&invalid)).is_ok()
    }

    /// An edit that shares its undo step with those before it, back to the last [`Self::end_drag`].
    pub fn drag(self, change: impl FnOnce(&mut Draft)) -> Result<(), Invalid> {
        let old = self.now();
        let problem = editing::with_dependants(&old, old.edited(change)?);
        untrack(|| self.view.rules()).allow(&old, &problem)?;
        self.change_and_solve(|document| document.drag_to(problem));
        Ok(())
    }

    pub fn is_dragging(self) -> bool {
        self.document.read_untracked().is_dragging()
    }

    pub fn end_drag(self) {
        self.document.write_untracked().end_drag();
    }

    /// Returns to a problem from earlier. If other data has been opened since, that data is left as it is.
    pub fn return_to(self, problem: &Arc<Problem>, data_set: Option<u32>) {
        if data_set == Some(self.data_set.get_untracked()) {
            self.edit_or_complain(|draft| *draft = Draft::clone(problem));
        } else if let Err(invalid) = untrack(|| self.view.rules()).allow(&self.now(), problem) {
            self.refuse(&invalid);
        } else {
            self.open(Problem::clone(problem));
            self.claim();
        }
    }

    /// An edit by a lesson: no lock stops it, and it is not the user's own work.
    pub fn impose(self, problem: Problem) {
        self.change_and_solve(|document| document.impose(problem));
    }

    /// [`Self::impose`], on a new data set, so that what was saved of the open one stays. So does the view.
    pub fn impose_on_copy(self, problem: Problem) {
        let (failed, attempt) = (self.view.failed.get_untracked(), self.view.attempt.get_untracked());
        let old = self.now();
        self.open(problem);
        if (self.now().sites.len(), self.now().model.kind) == (old.sites.len(), old.model.kind) {
            self.view.failed.set(failed);
            self.view.attempt.set(attempt);
        }
    }

    /// Marks the open data as the user's own work, which is saved.
    pub fn claim(self) {
        self.document.write().claim();
    }

    /// Replaces the problem with other data. Undo brings the old one back.
    pub fn open(self, problem: Problem) {
        self.open_unsolved(Arc::new(problem));
        self.solve();
    }

    pub(super) fn open_unsolved(self, problem: Arc<Problem>) {
        self.view.notice.set(None);
        self.change(|document| document.open(problem));
    }

    /// Opens a built-in data set, and asks it this offer of the current model's family.
    pub fn open_example(self, name: &str, offer: usize) {
        let (Some(example), kind) = (sitelab::example(name), self.now().model.kind) else { return };
        // Another model would ignore what that data is there to show.
        if FOR_ONE_MODEL.contains(&name) {
            return self.open(example);
        }
        self.open(Problem::new(models::of(kind).ask(&example, kind, offer)).unwrap_or(example));
    }

    pub fn can_undo(self) -> bool {
        self.has_placements()[0] || self.document.read().can_undo()
    }

    pub fn can_redo(self) -> bool {
        self.has_placements()[1] || self.document.read().can_redo()
    }

    pub fn undo(self) {
        self.end_drag();
        if !self.step_placements(true) {
            self.change_and_solve(Document::undo);
        }
    }

    pub fn redo(self) {
        self.end_drag();
        if !self.step_placements(false) {
            self.change_and_solve(Document::redo);
        }
    }

    pub fn toggle_pin(self, site: usize) {
        self.edit_or_complain(|draft| {
            let role = &mut draft.sites[site].role;
            *role = if *role == Role::Open { Role::Candidate } else { Role::Open };
        });
    }

    /// Pins a DC that stands between sites, by giving it a site of its own.
    pub fn pin_at(self, name: String, at: [f64; 2]) {
        self.edit_or_complain(|draft| editing::add_pinned(draft, name, at));
    }

    pub fn delete_site(self, site: usize) {
        self.edit_or_complain(|draft| {
            editing::remove_site(draft, site);
            fit_count(draft);
        });
    }

    fn refuse(self, invalid: &Invalid) {
        self.complain(format!("Not changed: {}", words::plainly(invalid)));
    }

    fn change_and_solve(self, change: impl FnOnce(&mut Document)) {
        if self.change(change) {
            self.solve();
        }
    }

    /// Changes the document, and brings the view and the answer into line. Says whether the problem changed.
    fn change(self, change: impl FnOnce(&mut Document)) -> bool {
        let (old, old_data_set, was_dragging) = (self.now(), self.data_set.get_untracked(), self.is_dragging());
        self.document.update(change);
        let (new, is_other_data) = (self.now(), self.data_set.get_untracked() != old_data_set);
        if Arc::ptr_eq(&old, &new) && !is_other_data {
            return false;
        }
        if !was_dragging {
            self.remember_plan();
        }
        if is_other_data {
            self.leave_homework();
            self.solved.set(None);
            self.opening_plan.set_value(None);
        }
        let measure = |problem: &Problem| (words::objective_name(problem), problem.model.charges_fixed_costs());
        if is_other_data || measure(&new) != measure(&old) {
            self.baseline.set(None);
        } else if !was_dragging {
            self.note_baseline(&old);
        }
        self.forget_placements();
        self.view.follow(&old, &new, is_other_data);
        true
    }

    /// A change from the plan of a search that had barely begun would say nothing of the edit.
    pub(super) fn note_baseline(self, of: &Arc<Problem>) {
        let has_ended = matches!(self.activity.get_untracked(), Activity::Done | Activity::Stopped);
        let solved = self.solved.get_untracked().filter(|solved| Arc::ptr_eq(&solved.problem, of));
        let telling = solved.filter(|solved| has_ended || solved.outcome.gap().is_some_and(|gap| gap < NEARLY_PROVED));
        self.baseline.set(telling.and_then(|solved| solved.outcome.objective));
    }
}
