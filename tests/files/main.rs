//! Everything that Sitelab reads and writes.

mod any_bytes;
mod archives;
mod benchmarks;
mod books;
mod damage;
mod doubts;
mod exports;
mod features;
mod homework;
mod lessons;
mod maps;
mod matrices;
mod places;
#[allow(dead_code)]
#[path = "../solvers/random.rs"]
mod random;
mod reading;
mod released;
mod saved_text;
mod spreadsheets;
mod studies;
mod tables;
