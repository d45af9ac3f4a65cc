//! How to search, and who follows the search.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Method, Step};
use crate::problem::TableCache;
use crate::solution::{Outcome, Plan};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Running out of time is a status, not an error. No limit by default.
    pub time_limit: Option<Duration>,
    /// The relative gap within which a plan counts as optimal: 0.0001 by default.
    pub gap: f64,
    pub seed: u64,
    pub method: Method,
    /// A plan to start from. Whatever in it no longer fits the problem is ignored.
    pub start: Option<Plan>,
    /// Saves solving the scenarios again, when only the cap on regret has changed.
    #[serde(skip)]
    pub(crate) scenario_optima: Vec<Outcome>,
    #[serde(skip)]
    pub(crate) tables: Option<TableCache>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            time_limit: None,
            gap: 1e-4,
            seed: 0,
            method: Method::Exact,
            start: None,
            scenario_optima: Vec::new(),
            tables: None,
        }
    }
}

impl Options {
    /// Solves with these options then share their tables of distances through the cache.
    #[doc(hidden)]
    pub fn keep_tables_in(&mut self, cache: &TableCache) {
        self.tables = Some(cache.clone());
    }

    /// A copy, for a series of solves.
    pub(crate) fn sharing_tables(&self) -> Self {
        Self { tables: Some(self.tables.clone().unwrap_or_default()), ..self.clone() }
    }

    pub(crate) fn start_sites(&self) -> &[usize] {
        self.start.as_ref().map_or(&[], |plan| &plan.open)
    }
}

/// Follows a solve, and may stop it.
pub trait Observer {
    /// A better plan or bound, at most about thirty times a second.
    fn progress(&mut self, _so_far: &Outcome) {}

    /// Asked very often. Once it says so, the solver returns its best plan.
    fn wants_stop(&mut self) -> bool {
        false
    }

    #[doc(hidden)]
    fn wants_steps(&self) -> bool {
        false
    }

    #[doc(hidden)]
    fn step(&mut self, _step: Step) {}
}

impl Observer for () {}
