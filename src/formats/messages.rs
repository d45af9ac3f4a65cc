//! What the page and its worker say to each other, as JSON text.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::models::{Options, Outcome, TradeoffPoint};
use crate::problem::{Draft, Invalid};

#[derive(Serialize, Deserialize)]
pub struct Request<'a> {
    pub task: Task,
    pub problem: Cow<'a, Draft>,
    pub options: Options,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Task {
    Solve,
    /// For each p up to this.
    Sweep(usize),
    Tradeoff,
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
    /// The trade-off has no more points.
    Complete,
    Refused(Invalid),
    /// The request is done with.
    Finished,
}
