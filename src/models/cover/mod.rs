//! The models that ask who is within a radius: set, maximal, expected and backup covering, and the p-center.

mod backup;
mod center;
mod condensed;
mod coverage;
mod everyone;
mod fractional;
mod linear;
mod max_cover;
mod partial;
mod reach;
mod set_cover;
mod simplex;
mod smallest_cover;
mod squeeze;
mod twice;
mod vehicles;
mod weighting;

pub use backup::BackupCover;
pub use center::PCenter;
pub use coverage::{cover_counts, out_of_reach};
pub(super) use everyone::{Everyone, named, reach_everyone};
pub use max_cover::{ExpectedCover, MaxCover, busy_probability};
pub(super) use reach::Reach;
pub use set_cover::SetCover;
