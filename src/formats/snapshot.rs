//! The whole state of the page as one line of text, for links and autosaves: JSON, deflated, in base64url.
//!
//! Sites that come from a built-in data set are stored as their differences from it.

use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::examples::{EXAMPLES, example};
use super::lesson::Progress;
use super::{MAX_BYTES, json};
use crate::problem::{Draft, Invalid, MAX_SITES, Problem, Site};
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
}

#[derive(Serialize, Deserialize)]
struct Packed {
    /// Without its sites, if there is a base.
    draft: Draft,
    base: Option<String>,
    /// For each site: how many of the base's sites to pass over, and the fields that differ from the next one.
    changes: Vec<(usize, Map<String, Value>)>,
}

pub fn write(Snapshot { problem, view, kept, lesson }: &Snapshot) -> String {
    let kept = kept.as_ref().map(|(problem, plan)| (pack(problem), plan.clone()));
    let lesson = lesson.clone().and_then(|progress| progress.converted(|problem| Ok(pack(&problem))).ok());
    let stored = Stored { version: VERSION, problem: pack(problem), view: view.clone(), kept, lesson };
    let text = serde_json::to_string(&stored).expect("a snapshot has only plain keys");
    // What is too long for a link anyway is packed for speed.
    let effort = if text.len() > 200_000 { 1 } else { 9 };
    BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), effort))
}

/// Tells one link's state from another's.
pub fn fingerprint(text: &str) -> u32 {
    miniz_oxide::mz_adler32_oxide(1, text.as_bytes())
}

/// `what` names the text in errors: "the link", say.
pub fn read(text: &str, what: &str) -> Result<Snapshot, Invalid> {
    let damaged = |cause: &str| Invalid::new(what, format!("is damaged: {cause}"));
    let cut = || damaged("it may have been cut short or altered when it was copied");
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(text.trim_end_matches(['=', '.', ')', ' '])).map_err(|_| cut())?;
    let bytes = decompress_to_vec_zlib_with_limit(&bytes, MAX_BYTES).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => Invalid::new(what, "holds more than the limit of 50 MB"),
        _ => cut(),
    })?;
    let text = String::from_utf8(bytes).map_err(|_| cut())?;
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let Versioned { version } = json::parse(&text).map_err(|_| cut())?;
    if version > VERSION {
        let complaint = format!(
            "is from a newer Sitelab (version {version}; this one reads {VERSION}). Reload the page to update it"
        );
        return Err(Invalid::new(what, complaint));
    }
    let unpacked = || {
        let Stored { problem, view, kept, lesson, .. } = json::parse(&text)?;
        let kept = kept.map(|(packed, plan)| unpack(packed).map(|problem| (problem, plan))).transpose()?;
        let lesson = lesson.map(|progress| progress.converted(unpack)).transpose()?;
        let snapshot = Snapshot { problem: unpack(problem)?, view, kept, lesson };
        check(&snapshot).map(|()| snapshot)
    };
    unpacked().map_err(|invalid: Invalid| damaged(&invalid.to_string()))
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

fn fields(site: Option<&Site>) -> Map<String, Value> {
    if let Value::Object(fields) = json!(site) { fields } else { Map::new() }
}

fn pack(problem: &Problem) -> Packed {
    let mut packed = Packed { draft: Draft::clone(problem), base: None, changes: Vec::new() };
    let named = EXAMPLES.iter().find(|(_, title)| *title == problem.title);
    let Some((name, base)) = named.and_then(|(name, _)| Some((name, example(name)?))) else { return packed };
    let mut rest = &base.sites[..];
    for site in std::mem::take(&mut packed.draft.sites) {
        let passed = rest.iter().position(|other| other.name == site.name).unwrap_or(0);
        let (old, mut changed) = (fields(rest.get(passed)), fields(Some(&site)));
        old.keys().for_each(|key| _ = changed.entry(key).or_insert(Value::Null));
        changed.retain(|key, value| old.get(key) != Some(value));
        packed.changes.push((passed, changed));
        rest = rest.get(passed + 1..).unwrap_or_default();
    }
    Packed { base: Some((*name).to_owned()), ..packed }
}

fn unpack(Packed { mut draft, base, changes }: Packed) -> Result<Arc<Problem>, Invalid> {
    if let Some(name) = base {
        let base = example(&name)
            .ok_or_else(|| Invalid::new("its data set", format!("\"{name}\" is unknown to this version")))?;
        let mut rest = base.sites.iter();
        for (passed, changed) in changes.into_iter().take(MAX_SITES + 1) {
            let mut site = fields(rest.nth(passed));
            site.extend(changed);
            site.retain(|_, value| !value.is_null());
            draft.sites.push(json::parse_value(&site.into(), "a site")?);
        }
    }
    Problem::new(draft).map(Arc::new)
}
