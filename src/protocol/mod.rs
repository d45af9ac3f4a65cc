//! The typed messages between the page and its workers.
//!
//! A request crosses as a list: the request itself, then the bytes of any files. Every worker answers with [`Reply`].

mod edit;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

pub use edit::{Edit, Update};

use crate::analysis::{Bound, Hardening, TradeoffPoint};
use crate::formats::import::{Choices, Progress, Report};
use crate::formats::study::{Illustrations, Study};
use crate::formulations::Entry;
use crate::formulations::highs::{Job, Searched};
use crate::problem::{Draft, Invalid};
use crate::program::Size;
use crate::search::{Options, Step};
use crate::solution::Outcome;

/// For the worker that holds the solvers.
#[derive(Serialize, Deserialize)]
pub struct SolveRequest<'a> {
    pub task: Task,
    pub problem: Update<'a>,
    pub options: Cow<'a, Options>,
    /// The address of an empty Blob, which the page revokes to stop the search. Without one it runs to its end.
    pub stop_address: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Task {
    Solve,
    /// Solve from scratch, for a fair time.
    Time,
    /// For each p from `fewest` to `most`, in these steps.
    Sweep {
        fewest: usize,
        most: usize,
        step: usize,
    },
    Tradeoff,
    /// The trade-off's points with no more than this risk.
    TradeoffFrom(f64),
    /// Solve from scratch, and record the iterations.
    Watch,
    /// Make up to so many sites unable to fail.
    Harden(usize),
    /// The paper's bounds on the probabilistic center.
    Bounds,
}

/// For the worker that holds what the first map does not need.
#[derive(Serialize, Deserialize)]
pub enum IoRequest {
    Import {
        names: Vec<String>,
        choices: Choices,
        current: Box<Draft>,
    },
    /// A study as a workbook.
    Workbook(Box<Study>),
    Report(Box<Study>, Illustrations),
    /// The workbook to fill in.
    Template,
    /// One file's text, however it was saved.
    Decode,
    /// The problem's formulations and relaxations.
    List {
        problem: Draft,
    },
    /// `known` is our own solver's outcome.
    Formulate {
        problem: Draft,
        name: String,
        known: Outcome,
    },
    Relax {
        problem: Draft,
        name: String,
        known: Outcome,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The worker has loaded, and listens.
    Ready,
    Refused(Invalid),
    /// Said by the page on a worker's behalf: it has died, or could not start.
    Died,

    /// Sent now and then during a long search.
    Alive,
    Progress(Outcome),
    Solved(Outcome),
    Point(TradeoffPoint),
    /// A whole curve, unproved, ahead of its proved points.
    Sketch(Vec<TradeoffPoint>),
    Hardened(Hardening),
    Bounds(Vec<Bound>),
    Steps(Vec<Step>),
    /// The trade-off has no more points.
    Complete,
    /// The last reply to a [`SolveRequest`] that was begun.
    Finished,
    /// The only reply to a [`SolveRequest`] whose stop address could not be read at the start.
    Skipped,

    /// Sent now and then while a long table is read.
    Reading(Progress),
    Imported(Box<Report>),
    Decoded(String),
    /// A file, in base64: a list of bytes would cross one number at a time.
    Written(String),
    Listed {
        formulations: Vec<Entry>,
        relaxations: Vec<Entry>,
    },
    Formulated {
        job: Job,
        size: Size,
    },
    /// The bound of a relaxation, Lagrangian or linear. `None` if it proves that there is no plan.
    Bounded {
        bound: Option<f64>,
        seconds: f64,
    },
    Searched(Searched),
}
