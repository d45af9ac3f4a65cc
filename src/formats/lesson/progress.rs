//! How far a student has come in a lesson. `P` is a problem, or its packed form in a snapshot.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Figure, Figures};
use crate::problem::{Invalid, Problem};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress<P = Arc<Problem>> {
    pub name: String,
    /// The lesson file, which may be one that the student opened from disk.
    pub text: String,
    /// The last is the current step.
    pub visits: Vec<Visit<P>>,
}

/// A step that has been reached.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Visit<P = Arc<Problem>> {
    /// As the step found them, before its own set-up.
    pub problem: P,
    pub failed: Vec<usize>,
    pub prediction: Option<usize>,
    /// As the step ended.
    pub ending: Option<(P, Figures)>,
}

impl<P> Progress<P> {
    /// With each problem in another form, and without the infinite figures that JSON cannot hold.
    pub(in crate::formats) fn converted<Q>(
        self,
        convert: impl Fn(P) -> Result<Q, Invalid>,
    ) -> Result<Progress<Q>, Invalid> {
        let finite = |mut figures: Figures| {
            figures.retain(|(_, figure)| !matches!(figure, Figure::Number(value, _) if !value.is_finite()));
            figures
        };
        let visit = |Visit { problem, failed, prediction, ending }| {
            let ending = match ending {
                Some((problem, figures)) => Some((convert(problem)?, finite(figures))),
                None => None,
            };
            Ok(Visit { problem: convert(problem)?, failed, prediction, ending })
        };
        Ok(Progress {
            name: self.name,
            text: self.text,
            visits: self.visits.into_iter().map(visit).collect::<Result<_, Invalid>>()?,
        })
    }
}
