//! What an answer is: facilities, flows, who goes unserved, costs by key, and why the search ended.

mod evaluation;
mod flows;
mod outcome;
mod plan;
mod service;

pub use evaluation::{CostKey, Evaluation, FIXED, Part, TRANSPORT};
pub use flows::Facility;
pub use outcome::{Outcome, Status, Termination};
pub use plan::{Flow, Plan, check_assignments, check_shape};
pub use service::{Service, average_and_largest};
