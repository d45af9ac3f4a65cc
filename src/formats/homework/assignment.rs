//! What a lecturer sets, as a link or a file.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::digest::Digest;
use super::typed::{check_length, plain_id};
use crate::formats::json;
use crate::formats::lesson::Scene;
use crate::formats::packing::{self, Packed, pack, unpack};
use crate::problem::{Invalid, Problem, shown};

const VERSION: u32 = 1;
const LONGEST_TITLE: usize = 120;
const LONGEST_TASK: usize = 5_000;
/// No demand may vanish.
pub const MOST_VARIATION: f64 = 0.95;
pub const LOCKS: [&str; 3] = ["question", "settings", "sites"];

/// The ready assignments' names and titles. Each is a file in `public/assignments`.
pub const ASSIGNMENTS: [(&str, &str); 3] = [
    ("five-warehouses", "Five warehouses"),
    ("how-many", "How many warehouses?"),
    ("plan-for-failure", "Plan for a failure"),
];

/// All of an assignment but its problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    pub title: String,
    pub task: String,
    /// Some of [`LOCKS`].
    pub lock: Vec<String>,
    /// Whether a student may see the optimum.
    pub reveal: bool,
    /// A student's demands differ from the problem's by up to this fraction, either way.
    pub vary: f64,
}

impl Default for Terms {
    fn default() -> Self {
        let lock = LOCKS.map(str::to_owned).into();
        Self { title: String::new(), task: String::new(), lock, reveal: false, vary: 0.8 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub terms: Terms,
    pub problem: Arc<Problem>,
    /// Changes with anything in it.
    pub fingerprint: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    version: u32,
    terms: Terms,
    problem: Packed,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an assignment: an object with a title, a task and a set")]
struct File {
    #[serde(rename = "assignment")]
    _version: u32,
    title: String,
    task: String,
    lock: Option<Vec<String>>,
    reveal: Option<bool>,
    vary: Option<f64>,
    set: Scene,
}

impl Assignment {
    pub fn new(mut terms: Terms, problem: Arc<Problem>) -> Result<Self, Invalid> {
        if terms.title.trim().is_empty() {
            return Err(Invalid::new("the title", "is empty, but an assignment needs one"));
        }
        check_length("the title", &terms.title, LONGEST_TITLE)?;
        check_length("the task", &terms.task, LONGEST_TASK)?;
        if let Some(unknown) = terms.lock.iter().find(|part| !LOCKS.contains(&part.as_str())) {
            return Err(Invalid::new("lock", format!("holds \"{unknown}\", but may hold only {}", LOCKS.join(", "))));
        }
        if !(0.0..=MOST_VARIATION).contains(&terms.vary) {
            let complaint = format!("is {}, but must be a number from 0 to {MOST_VARIATION}", shown(terms.vary));
            return Err(Invalid::new("vary", complaint));
        }
        terms.lock.sort();
        terms.lock.dedup();
        let fingerprint = Digest::of(&json!([terms, **problem])).name();
        Ok(Self { terms, problem, fingerprint })
    }

    /// The problem with this student's demands.
    pub fn problem_for(&self, student: &str) -> Result<Problem, Invalid> {
        let seed = Digest::of(&json!([self.terms.title, plain_id(student)]));
        let varied = |site: usize, demand: f64| {
            let draw = seed.with(&(site as u64).to_le_bytes()).fraction();
            let exact = demand * (1.0 + self.terms.vary * (2.0 * draw - 1.0));
            // Three digits can be copied into a calculator.
            format!("{exact:.2e}").parse().unwrap_or(exact)
        };
        self.problem.edited(|draft| {
            if self.terms.vary > 0.0 {
                let scenarios = draft.scenarios.iter_mut().flat_map(|one| one.demand.iter_mut().enumerate());
                let own = draft.sites.iter_mut().map(|site| &mut site.demand).enumerate();
                own.chain(scenarios).for_each(|(site, demand)| *demand = varied(site, *demand));
            }
        })
    }

    pub(super) fn stored(&self) -> Stored {
        Stored { version: VERSION, terms: self.terms.clone(), problem: pack(&self.problem) }
    }

    pub(super) fn from_stored(Stored { terms, problem, .. }: Stored) -> Result<Self, Invalid> {
        Self::new(terms, unpack(problem)?)
    }

    /// The value of a link's parameter `a`.
    pub fn code(&self) -> String {
        packing::encode(&self.stored())
    }

    pub fn from_code(code: &str) -> Result<Self, Invalid> {
        let what = "the assignment’s link";
        let text = packing::decode(code, what, VERSION)?;
        json::parse(&text).and_then(Self::from_stored).map_err(|invalid| packing::damaged(what, invalid))
    }

    pub fn file(&self) -> String {
        let Terms { title, task, lock, reveal, vary } = &self.terms;
        let fields = [
            ("assignment", json!(VERSION)),
            ("title", json!(title)),
            ("task", json!(task)),
            ("lock", json!(lock)),
            ("reveal", json!(reveal)),
            ("vary", json!(vary)),
            ("set", json!({"problem": **self.problem})),
        ];
        format!("{{\n{}\n}}\n", fields.map(|(name, value)| format!("  \"{name}\": {value}")).join(",\n"))
    }

    pub fn from_file(text: &str) -> Result<Self, Invalid> {
        #[derive(Deserialize)]
        struct Version {
            assignment: u32,
        }
        let text = text.trim_start_matches('\u{feff}');
        let Version { assignment: version } = json::parse(text)?;
        if version > VERSION {
            let complaint = format!("is {version}: the file is from a newer Sitelab, and this one reads {VERSION}");
            return Err(Invalid::new("assignment", complaint));
        }
        let (File { title, task, lock, reveal, vary, set, .. }, usual) = (json::parse(text)?, Terms::default());
        let (lock, reveal, vary) =
            (lock.unwrap_or(usual.lock), reveal.unwrap_or(usual.reveal), vary.unwrap_or(usual.vary));
        Self::new(Terms { title, task, lock, reveal, vary }, Arc::new(set.alone()?))
    }
}
