//! Mixed-integer programs, and what the families write their formulations with.

mod formulation;
mod frame;
mod linear;
pub(crate) mod units;

pub(crate) use formulation::{Formulation, NEEDS_ROUTES, roughly, size};
pub(crate) use frame::{Frame, Link, shares, trip_cost};
pub use linear::{Cone, Domain, Program, Size, Sum, Var};
pub(crate) use linear::{name, sum};
