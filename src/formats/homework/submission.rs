//! What a student hands in. It holds no figure: the marker works each one out again.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::digest::Digest;
use super::typed::{check_length, student_id};
use super::work::Work;
use crate::formats::{json, packing};
use crate::problem::{Invalid, Problem};
use crate::solution::Plan;

const VERSION: u32 = 1;
pub const LONGEST_ANSWER: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    version: u32,
    /// The assignment's fingerprint.
    pub assignment: String,
    /// Its title, by which to name it when it is not the one being marked.
    pub title: String,
    /// The fingerprint of the problem that was on the student's screen.
    pub problem: String,
    pub student: String,
    pub plan: Plan,
    pub answer: String,
}

pub(super) fn fingerprint(problem: &Problem) -> String {
    Digest::of(&json!(**problem)).name()
}

impl Submission {
    /// `problem` is the one that the student has open. The plan's sites are matched to the assignment's by name.
    pub fn new(work: &Work, problem: &Problem, plan: &Plan) -> Result<Self, Invalid> {
        let set = &work.assignment.problem.sites;
        let as_set = |&site: &usize| {
            let name = &problem.sites[site].name;
            let found =
                [site].into_iter().chain(0..set.len()).find(|&at| set.get(at).is_some_and(|one| one.name == *name));
            found.ok_or_else(|| Invalid::new(format!("the site “{name}”"), "is not in the problem as it was set"))
        };
        let open = plan.open.iter().map(as_set).collect::<Result<_, _>>()?;
        Self {
            version: VERSION,
            assignment: work.assignment.fingerprint.clone(),
            title: work.assignment.terms.title.clone(),
            problem: fingerprint(problem),
            student: work.student.clone(),
            plan: Plan { open, positions: plan.positions.clone(), ..Plan::default() },
            answer: work.answer.trim().to_owned(),
        }
        .checked()
    }

    fn checked(mut self) -> Result<Self, Invalid> {
        self.student = student_id(&self.student)?;
        check_length("the written answer", &self.answer, LONGEST_ANSWER)?;
        Ok(self)
    }

    /// The value of a link's parameter `h`.
    pub fn code(&self) -> String {
        packing::encode(self)
    }

    pub fn from_code(code: &str) -> Result<Self, Invalid> {
        let text = packing::decode(code, "the link", VERSION)?;
        json::parse(&text).and_then(Self::checked).map_err(|invalid| packing::damaged("the link", invalid))
    }
}
