//! Everything beside and below the map.

mod attempt;
pub mod controls;
pub mod dialog;
mod facilities;
pub mod field;
pub mod notice;
mod outage;
pub mod question;
pub mod result;
pub mod settings;
pub mod site;
pub mod site_values;
