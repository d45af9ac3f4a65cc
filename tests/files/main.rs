//! Everything that Sitelab reads and writes.

mod any_bytes;
mod doubts;
mod exports;
mod features;
mod homework;
mod lessons;
mod matrices;
mod places;
#[allow(dead_code)]
#[path = "../solvers/random.rs"]
mod random;
mod reading;
mod released;
mod studies;
mod tables;
