//! Everything that Sitelab reads and writes.

mod any_bytes;
mod archives;
mod benchmarks;
mod books;
mod damage;
mod doubts;
mod exports;
mod features;
mod headings;
mod homework;
mod lessons;
mod limits;
mod maps;
mod matrices;
mod orders;
mod places;
#[allow(dead_code)]
#[path = "../solvers/random.rs"]
mod random;
mod reading;
mod released;
mod routes;
mod saved_text;
mod sheets;
mod spreadsheets;
mod studies;
mod tables;
