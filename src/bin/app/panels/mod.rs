//! Everything beside and below the map.

pub mod attempt;
mod contrast;
pub mod controls;
pub mod dialog;
pub mod experiments;
mod facilities;
pub mod field;
pub mod gallery;
pub mod listing;
pub mod notice;
mod outage;
mod result;
pub mod settings;
pub mod sidebar;
pub mod site;
pub mod site_values;
