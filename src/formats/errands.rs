//! What the page asks of its second worker, the clerk, which holds the code that the first map does not need.

use serde::{Deserialize, Serialize};

use super::import::{Choices, Report};
use crate::problem::{Draft, Invalid};

#[derive(Serialize, Deserialize)]
pub enum Errand {
    /// The files' bytes travel beside the message.
    Import { names: Vec<String>, choices: Choices, current: Draft },
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Imported(Box<Report>),
    Refused(Invalid),
}
