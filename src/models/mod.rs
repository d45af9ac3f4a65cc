//! A folder for each family of models, and the shared code that reaches them through the registry.

pub mod cover;
pub(crate) mod dispersion;
mod evaluation;
pub mod expected_failure;
mod facts;
pub(crate) mod family;
pub(crate) mod greenfield;
pub mod market;
pub(crate) mod median;
pub mod network;
pub mod ordered;
pub mod pooling;
mod pricing;
pub mod probabilistic;
pub(crate) mod registry;
mod routes;
mod run;
pub mod worst_failure;

pub use evaluation::evaluate_against;
pub(crate) use evaluation::{evaluate_paying, service};
pub(crate) use facts::{
    are_served, charged, charges, failure_measure_of, gains_from_more_facilities, must_reach, site_bounds,
    suggest_model, tradeoff_of,
};
pub use facts::{
    cover_radius, fit_count, ignores_capacities, method_before_formulating, parent_of, places_facilities,
    scenario_count, switch_model,
};
pub use family::Parent;
pub use pricing::{price, price_as_assigned};
pub use run::{evaluate, evaluate_within, solve, solve_observed};
pub(crate) use run::{sketch_tradeoff, with_search};
