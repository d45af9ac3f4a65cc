//! Homework in progress. It belongs to the open data, and ends when other data opens.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::Invalid;
use sitelab::internal::homework::{Work, student_id};

use super::Store;

impl Store {
    pub fn may_reveal(self) -> bool {
        self.view.homework.read().as_ref().is_none_or(|work| work.assignment.terms.reveal && !work.student.is_empty())
    }

    /// Opens this student's version of the assignment. A plan and an answer that were begun stay.
    pub fn identify(self, typed: &str) -> Result<(), Invalid> {
        let Some(work) = self.view.homework.get_untracked() else { return Ok(()) };
        let student = student_id(typed)?;
        self.impose(work.assignment.problem_for(&student)?);
        // Undo must not lead back to another student's demands.
        self.document.write().forget_history();
        self.view.homework.set(Some(Work { student, ..work }));
        self.claim();
        Ok(())
    }

    /// The student's problem as the assignment sets it, if the open one differs.
    pub fn unaltered_homework(self) -> Option<Arc<sitelab::Problem>> {
        let work = self.view.homework.get().filter(|work| !work.student.is_empty())?;
        work.assignment.problem_for(&work.student).ok().filter(|set| *set != **self.problem.read()).map(Arc::new)
    }

    /// Undo would otherwise bring the student's problem back with its optimum on show. Saved work still has it.
    pub(super) fn leave_homework(self) {
        if self.view.homework.read_untracked().is_some() {
            self.view.homework.set(None);
            self.view.attempt.set(None);
            self.document.write().forget_history();
        }
    }
}
