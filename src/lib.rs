//! Facility location: which distribution centres should open, and who should use each?
//!
//! Read or build a [`Problem`], then [`solve`] it. The [`Outcome`] says honestly what is proved.
//!
//! ```
//! use sitelab::{Options, Status};
//!
//! let problem = sitelab::read_problem(br#"{
//!     "format": 1,
//!     "metric": {"kind": "planar"},
//!     "sites": [
//!         {"name": "West", "x": 0, "y": 0, "demand": 2},
//!         {"name": "Middle", "x": 3, "y": 0, "demand": 2},
//!         {"name": "East", "x": 10, "y": 0, "demand": 3}
//!     ],
//!     "model": {"kind": "p-median", "p": 1}
//! }"#)?;
//! let outcome = sitelab::solve(&problem, &Options::default())?;
//! assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(27.0)));
//! assert_eq!(outcome.plan.open, [1]);
//!
//! let two = problem.edited(|draft| draft.model.p = Some(2))?;
//! assert_eq!(sitelab::solve(&two, &Options::default())?.objective, Some(6.0));
//! # Ok::<(), sitelab::Invalid>(())
//! ```

mod analysis;
mod formats;
mod formulations;
mod models;
mod problem;
mod program;
mod protocol;
mod search;
mod solution;

pub use analysis::{TradeoffPoint, tradeoff};
pub use formats::examples::example;
pub use formats::json::{read_problem, write_problem};
pub use models::{evaluate, evaluate_against, solve, solve_observed};
pub use problem::{
    Draft, FailureMeasure, Goal, Hazard, Invalid, Kind, Matrix, Metric, MetricKind, Model, Neighbourhood, Norm,
    PerSite, Problem, Role, Rounding, Scenario, ScenarioMeaning, Site, Sourcing, Weights, WeightsKind,
};
pub use search::{Method, Observer, Options};
pub use solution::{Evaluation, Flow, Outcome, Part, Plan, Status, Termination};

/// What the page, the worker and the command line share. It is not public API, and changes with any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::*;
    pub use crate::formats::*;
    pub use crate::formulations::{
        Entry, MOST_IN_A_FILE, MOST_IN_A_TAB, choose, formulate, formulations, highs, relaxations, verdict,
    };
    pub use crate::models::*;
    pub use crate::problem::{
        KnownKind, MAX_SCENARIOS, MAX_SITES, TableCache, convex_pieces, editing, rounded_up, sort_by_score, span,
    };
    pub use crate::solution::{CostKey, Facility, Flow, Service, TRANSPORT, check_shape};
    pub mod program {
        pub use crate::program::*;
    }
    pub mod protocol {
        pub use crate::protocol::*;
    }
    pub use crate::search::{Ascent, Decision, Fate, NodeReport, Step, TabuMove};
}
