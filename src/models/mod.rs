//! A folder for each family of models: its evaluator, its moves and its relaxation.

mod coupled;
pub mod cover;
mod defaults;
mod evaluation;
pub mod expected_failure;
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
mod service;
pub mod simulation;
mod tradeoff;
mod watching;
pub mod worst_failure;

pub use defaults::{rounded_up, span, switch_model};
pub use evaluation::{Evaluation, Part, check_shape, evaluate, evaluate_against, evaluate_within};
pub(crate) use evaluation::{charged, charges, evaluate_paying};
pub use method::Method;
pub use outcome::{Outcome, Status};
pub use pricing::price;
pub use run::{Observer, Options, solve, solve_observed};
pub use service::{Service, is_served, scenario_count};
pub use tradeoff::{TradeoffPoint, apply_setting, tradeoff};
pub use watching::watch;
