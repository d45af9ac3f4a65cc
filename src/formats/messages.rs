//! What the page and its worker say to each other, as JSON text.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::analysis::TradeoffPoint;
use crate::problem::{Draft, Invalid};
use crate::search::{Options, Step};
use crate::solution::Outcome;

#[derive(Serialize, Deserialize)]
pub struct Request<'a> {
    pub task: Task,
    pub problem: Cow<'a, Draft>,
    pub options: Options,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Task {
    Solve,
    /// Solve from scratch, for a fair time.
    Time,
    /// For each p from the first to the second.
    Sweep(usize, usize),
    Tradeoff,
    /// Solve from scratch, and record the iterations.
    Watch,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The worker has loaded, and listens.
    Ready,
    /// Sent now and then during a long silence.
    Alive,
    Progress(Outcome),
    Solved(Outcome),
    Point(TradeoffPoint),
    Steps(Vec<Step>),
    /// The trade-off has no more points.
    Complete,
    Refused(Invalid),
    /// Said by the page on a worker's behalf: it has died, or could not start.
    Died,
    /// The request is done with.
    Finished,
}
