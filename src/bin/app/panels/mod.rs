//! Everything beside and below the map.

pub mod controls;
mod facilities;
pub mod field;
pub mod notice;
mod outage;
pub mod question;
pub mod result;
mod settings;
mod site;
mod site_values;
