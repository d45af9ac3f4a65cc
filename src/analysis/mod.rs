//! Questions on top of any model: trade-off curves, sweeps, what-if failures, simulation and playback.

mod bounds;
mod crowding;
pub mod growth;
mod hardening;
mod ledger;
mod operation;
pub mod simulation;
mod sweep;
pub mod today;
mod tradeoff;
mod watching;
mod what_if;

pub use bounds::{Bound, paper_bounds};
pub use crowding::{Crowding, NEARLY};
pub use hardening::{Hardening, harden};
pub use ledger::{Account, Delivery, Ledger, Supply};
pub use operation::{Operation, Trip, demands};
pub use sweep::{BestByCount, sweep};
pub use tradeoff::{TradeoffPoint, apply_setting, is_safer, rough_tradeoff, splitting_risk, tradeoff, tradeoff_from};
pub use watching::watch;
pub use what_if::{failure_measure, transport_cost, what_if};
