//! What links have in common: JSON with a version, deflated, in base64url.
//!
//! Sites that come from a built-in data set are stored as their differences from it.

use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::examples::{EXAMPLES, example};
use super::{MAX_BYTES, json};
use crate::problem::{Draft, Invalid, MAX_SITES, Problem, Site};

pub fn encode(stored: &impl Serialize) -> String {
    let text = serde_json::to_string(stored).expect("what is stored has only plain keys");
    // What is too long for a link anyway is packed for speed.
    let effort = if text.len() > 200_000 { 1 } else { 9 };
    BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), effort))
}

/// The JSON, if its version is `newest` or older. `what` names the text in errors: "the link", say.
pub fn decode(text: &str, what: &str, newest: u32) -> Result<String, Invalid> {
    let cut = || damaged(what, "it may have been cut short or altered when it was copied");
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
    if version > newest {
        let complaint = format!(
            "is from a newer Sitelab (version {version}; this one reads {newest}). Reload the page to update it"
        );
        return Err(Invalid::new(what, complaint));
    }
    Ok(text)
}

pub fn damaged(what: &str, cause: impl std::fmt::Display) -> Invalid {
    Invalid::new(what, format!("is damaged: {cause}"))
}

#[derive(Serialize, Deserialize)]
pub struct Packed {
    /// Without its sites, if there is a base.
    draft: Draft,
    base: Option<String>,
    /// For each site: how many of the base's sites to pass over, and the fields that differ from the next one.
    changes: Vec<(usize, Map<String, Value>)>,
}

fn fields(site: Option<&Site>) -> Map<String, Value> {
    if let Value::Object(fields) = json!(site) { fields } else { Map::new() }
}

pub fn pack(problem: &Problem) -> Packed {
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

pub fn unpack(Packed { mut draft, base, changes }: Packed) -> Result<Arc<Problem>, Invalid> {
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
