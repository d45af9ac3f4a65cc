//! The whole state of the page as one line of text, for links and autosaves.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::homework::{PackedWork, Work};
use super::json;
use super::lesson::Progress;
use super::packing::{self, Packed, pack, unpack};
use crate::problem::{Invalid, Problem};
use crate::search::Method;
use crate::solution::{Plan, check_shape};

const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub problem: Arc<Problem>,
    pub view: View,
    /// The problem and plan kept for comparison.
    pub kept: Option<(Arc<Problem>, Plan)>,
    /// Only a tab's own state has it: links and autosaves do not.
    pub lesson: Option<Progress>,
    pub homework: Option<Work>,
}

impl Snapshot {
    pub fn of(problem: Arc<Problem>) -> Self {
        Self { problem, view: View::default(), kept: None, lesson: None, homework: None }
    }
}

/// What the page shows, beyond the problem.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub seed: u64,
    pub method: Method,
    /// The plan on show, so that among equally good plans everyone sees the same.
    pub plan: Option<Plan>,
    /// The plan that a student has placed, while the optimum is hidden.
    pub attempt: Option<Plan>,
    /// Whether the optimum has been revealed beside that plan.
    pub is_revealed: bool,
    pub failed: Vec<usize>,
    pub selected: Option<usize>,
    pub scenario: usize,
    pub tab: Option<String>,
    /// The coordinates in the middle of the map, and the zoom beyond that which fits the data.
    pub camera: Option<[f64; 3]>,
    /// The storm's coordinates and size.
    pub storm: Option<[f64; 3]>,
    /// In a tab's own state, the fingerprint of the link that the work began from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<u32>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    problem: Packed,
    view: View,
    kept: Option<(Packed, Plan)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lesson: Option<Progress<Packed>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    homework: Option<PackedWork>,
}

pub fn write(Snapshot { problem, view, kept, lesson, homework }: &Snapshot) -> String {
    let kept = kept.as_ref().map(|(problem, plan)| (pack(problem), plan.clone()));
    let lesson = lesson.clone().and_then(|progress| progress.converted(|problem| Ok(pack(&problem))).ok());
    let homework = homework.as_ref().map(PackedWork::of);
    packing::encode(&Stored { version: VERSION, problem: pack(problem), view: view.clone(), kept, lesson, homework })
}

/// Tells one link's state from another's.
pub fn fingerprint(text: &str) -> u32 {
    miniz_oxide::mz_adler32_oxide(1, text.as_bytes())
}

/// `what` names the text in errors: "the link", say.
pub fn read(text: &str, what: &str) -> Result<Snapshot, Invalid> {
    let text = packing::decode(text, what, VERSION)?;
    let unpacked = || {
        let Stored { problem, view, kept, lesson, homework, .. } = json::parse(&text)?;
        let kept = kept.map(|(packed, plan)| unpack(packed).map(|problem| (problem, plan))).transpose()?;
        let lesson = lesson.map(|progress| progress.converted(unpack)).transpose()?;
        let homework = homework.map(PackedWork::unpacked).transpose()?;
        let snapshot = Snapshot { problem: unpack(problem)?, view, kept, lesson, homework };
        check(&snapshot).map(|()| snapshot)
    };
    unpacked().map_err(|invalid: Invalid| packing::damaged(what, invalid))
}

fn check(Snapshot { problem, view, kept, .. }: &Snapshot) -> Result<(), Invalid> {
    let plans = view.plan.iter().chain(&view.attempt).map(|plan| (problem, plan));
    plans
        .chain(kept.iter().map(|(problem, plan)| (problem, plan)))
        .try_for_each(|(problem, plan)| check_shape(problem, plan))?;
    let is_lost = view.failed.iter().chain(&view.selected).any(|&site| site >= problem.sites.len())
        || view.scenario >= problem.scenarios.len().max(1)
        || view
            .camera
            .iter()
            .chain(&view.storm)
            .any(|[x, y, size]| !(x.abs() + y.abs() <= 1e31 && (0.0..1e6).contains(size)));
    if is_lost { Err(Invalid::new("its view", "points at something that the problem does not have")) } else { Ok(()) }
}
