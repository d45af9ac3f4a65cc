//! The papers' experiments, each set up on the built-in data as a lesson's step would be.

use serde::Deserialize;

use super::json;
use super::lesson::Scene;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Experiment {
    pub paper: String,
    pub section: String,
    pub title: String,
    pub look_for: String,
    pub set: Scene,
}

pub fn all() -> Vec<Experiment> {
    json::parse(include_str!("../../data/experiments.json")).expect("the bundled list is valid")
}
