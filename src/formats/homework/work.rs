//! A student's homework in progress, as a snapshot holds it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::assignment::{Assignment, Stored};
use crate::problem::Invalid;

#[derive(Clone, Debug, PartialEq)]
pub struct Work {
    pub assignment: Arc<Assignment>,
    /// Empty until the student has given a name or ID.
    pub student: String,
    pub answer: String,
}

#[derive(Serialize, Deserialize)]
pub struct PackedWork {
    assignment: Stored,
    student: String,
    answer: String,
}

impl PackedWork {
    pub fn of(work: &Work) -> Self {
        Self { assignment: work.assignment.stored(), student: work.student.clone(), answer: work.answer.clone() }
    }

    pub fn unpacked(self) -> Result<Work, Invalid> {
        let assignment = Arc::new(Assignment::from_stored(self.assignment)?);
        Ok(Work { assignment, student: self.student, answer: self.answer })
    }
}
