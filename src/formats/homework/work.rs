//! A student's homework in progress, as a snapshot holds it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::assignment::{Assignment, Stored, check_length};
use crate::problem::Invalid;

const LONGEST_ID: usize = 80;

#[derive(Clone, Debug, PartialEq)]
pub struct Work {
    pub assignment: Arc<Assignment>,
    /// Empty until the student has given a name or ID.
    pub student: String,
    pub answer: String,
}

/// An ID without its capitals and spacing, which do not count.
pub fn plain_id(student: &str) -> String {
    student.split_whitespace().collect::<String>().to_lowercase()
}

/// A name or ID as it was typed, with its spacing tidied.
pub fn student_id(typed: &str) -> Result<String, Invalid> {
    let (place, id) = ("the name or ID", typed.split_whitespace().collect::<Vec<_>>().join(" "));
    check_length(place, &id, LONGEST_ID)?;
    if id.is_empty() { Err(Invalid::new(place, "is empty")) } else { Ok(id) }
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
