//! A folder for each family of models: its evaluator, its moves and its relaxation.

mod coupled;
pub mod cover;
mod defaults;
mod evaluation;
pub mod expected_failure;
mod facilities;
pub mod growth;
mod median;
mod method;
pub mod ordered;
mod outcome;
pub mod pooling;
mod pricing;
pub mod probabilistic;
mod profile;
mod run;
pub mod simulation;
mod tradeoff;
mod watching;
pub mod worst_failure;

pub use defaults::{rounded_up, span, switch_model};
pub(crate) use evaluation::charges;
pub use evaluation::{Evaluation, Part, Service, check_shape, evaluate, evaluate_against};
pub use facilities::{Facility, demands, facilities};
pub use method::Method;
pub use outcome::{Outcome, Status};
pub use pricing::price;
pub use run::{Observer, Options, solve, solve_observed};
pub use tradeoff::{TradeoffPoint, apply_setting, sweep, tradeoff};
pub use watching::watch;
