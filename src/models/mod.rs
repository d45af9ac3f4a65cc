//! A folder for each family of models: its evaluator, its moves and its relaxation.

mod defaults;
mod evaluation;
pub mod expected_failure;
mod facilities;
mod median;
mod method;
pub mod ordered;
mod outcome;
pub mod probabilistic;
mod run;

pub use defaults::{span, switch_model};
pub use evaluation::{Evaluation, Part, Service, evaluate, evaluate_against};
pub use facilities::{Facility, demands, facilities};
pub use method::Method;
pub use outcome::{Outcome, Status};
pub use run::{Observer, Options, solve, solve_observed};
