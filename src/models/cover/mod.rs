//! The models that ask who is within a radius: set, maximal and expected covering, and the p-center.

mod center;
mod coverage;
mod max_cover;
mod reach;
mod set_cover;
mod smallest_cover;
mod vehicles;
mod weighting;

pub use center::PCenter;
pub use coverage::{cover_counts, out_of_reach};
pub use max_cover::{ExpectedCover, MaxCover, busy_probability};
pub use set_cover::SetCover;
