//! Homework in progress. It belongs to the open data, and ends when other data opens.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::check_shape;
use sitelab::internal::homework::{Work, plain_id, student_id};
use sitelab::internal::snapshot::Snapshot;
use sitelab::{Invalid, Status};

use super::Store;
use crate::persistence::storage;

impl Store {
    pub fn may_reveal(self) -> bool {
        self.view.homework.read().as_ref().is_none_or(|work| work.assignment.terms.reveal && !work.student.is_empty())
    }

    /// Opens this student's version of the assignment, and their saved work on it if there is any.
    ///
    /// Otherwise the plan and the answer on screen stay, since a slip in the ID may be all that is being mended. The
    /// work under the old ID stays saved as it was.
    pub fn identify(self, typed: &str) -> Result<(), Invalid> {
        let Some(work) = self.view.homework.get_untracked() else { return Ok(()) };
        let student = student_id(typed)?;
        if plain_id(&student) == plain_id(&work.student) {
            self.view.homework.set(Some(Work { student, ..work }));
            return Ok(());
        }
        let snapshot = match storage::homework(&work.assignment, Some(&student)) {
            Some(saved) => saved,
            None => {
                let mut snapshot = Snapshot::of(Arc::new(work.assignment.problem_for(&student)?));
                let plan = self.view.attempt.get_untracked().map(|attempt| attempt.plan);
                snapshot.view.attempt = plan.filter(|plan| check_shape(&snapshot.problem, plan).is_ok());
                Snapshot { homework: Some(Work { student, ..work }), ..snapshot }
            }
        };
        self.restore(snapshot);
        self.claim();
        Ok(())
    }

    /// Whether it is proved that no plan meets the constraints, which is no secret even in homework.
    pub fn is_impossible(self) -> bool {
        !self.is_stale() && self.solved.get().is_some_and(|solved| solved.outcome.status == Status::Infeasible)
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
