//! A file for each format read or written.

pub mod carried;
pub mod examples;
pub mod experiments;
pub mod homework;
pub mod import;
pub mod json;
pub mod lesson;
pub mod lp;
pub mod money;
pub mod naming;
pub mod numbers;
mod packing;
pub mod plan_files;
pub mod snapshot;
pub mod study;
pub mod tables;
pub mod text;
pub mod zones;

use crate::problem::Invalid;

/// The largest file, once unpacked.
pub const MAX_BYTES: usize = 50_000_000;

pub fn check_size(bytes: usize) -> Result<(), Invalid> {
    if bytes > MAX_BYTES { Err(Invalid::new("the file", "is larger than the limit of 50 MB")) } else { Ok(()) }
}
