//! Checks on what people type.

use crate::problem::Invalid;

const LONGEST_ID: usize = 80;

pub(super) fn check_length(place: &str, text: &str, longest: usize) -> Result<(), Invalid> {
    let length = text.chars().count();
    let complaint = || format!("has {length} characters, but the limit is {longest}");
    if length > longest { Err(Invalid::new(place, complaint())) } else { Ok(()) }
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
