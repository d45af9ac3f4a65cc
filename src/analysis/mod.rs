//! Questions on top of any model: trade-off curves, sweeps, what-if failures, simulation and playback.

mod crowding;
pub mod growth;
mod ledger;
mod operation;
pub mod simulation;
mod sweep;
pub mod today;
mod tradeoff;
mod watching;
mod what_if;

pub use crowding::{Crowding, NEARLY};
pub use ledger::{Account, Delivery, Ledger, Supply};
pub use operation::{Operation, Trip, demands};
pub use sweep::{BestByCount, sweep};
pub use tradeoff::{TradeoffPoint, apply_setting, tradeoff};
pub use watching::watch;
pub use what_if::{failure_measure, transport_cost, what_if};
