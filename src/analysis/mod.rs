//! Questions on top of any model: a plan at work, what failures do to it, and the objective against p.

mod operation;
mod sweep;
mod what_if;

pub use operation::{Facility, Operation, Trip, demands};
pub use sweep::{BestByCount, sweep};
pub use what_if::{failure_measure, transport_cost, what_if};
