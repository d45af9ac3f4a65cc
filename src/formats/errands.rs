//! What the page asks of its on-demand workers: the clerk, which holds the code that the first map does not need,
//! and HiGHS.

use serde::{Deserialize, Serialize};

use super::import::{Choices, Report};
use crate::formulations::Entry;
use crate::formulations::highs::{Job, Searched};
use crate::problem::{Draft, Invalid};
use crate::program::Size;
use crate::solution::Outcome;

#[derive(Serialize, Deserialize)]
pub enum Errand {
    /// The files' bytes travel beside the message.
    Import {
        names: Vec<String>,
        choices: Choices,
        current: Draft,
    },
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
pub enum Answer {
    Imported(Box<Report>),
    Decoded(String),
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
    Refused(Invalid),
}
