//! Homework with no server: the assignment, each student's version of it, what they hand in, and its mark.

mod assignment;
mod digest;
mod marking;
mod scanning;
mod submission;
mod typed;
mod work;

pub use assignment::{ASSIGNMENTS, Assignment, LOCKS, MOST_VARIATION, Terms};
pub use marking::{Mark, Script, marks_csv};
pub use scanning::{Found, is_assignment_file, scan};
pub use submission::{LONGEST_ANSWER, Submission};
pub use typed::{plain_id, student_id};
pub use work::{PackedWork, Work};
