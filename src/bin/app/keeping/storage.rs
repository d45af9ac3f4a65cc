//! Work in the browser's storage. Each piece has its own key, which only one tab ever writes.
//!
//! A host's pages share one storage, so keys hold the page's path.

use std::sync::atomic::{AtomicBool, Ordering};

use leptos::prelude::*;
use sitelab::Invalid;
use sitelab::internal::snapshot::{self, Snapshot};
use sitelab::internal::sort_by_score;
use web_sys::Storage;

use super::eviction;

// Version 0.1 wrote its keys without a path. Any page may read them, and none writes to them.
const UNSCOPED_WORK: &str = "sitelab:work:";
const UNSCOPED_TAB: &str = "sitelab:tab";

/// Stored as three lines: the time, the summary and the snapshot.
#[derive(Clone, PartialEq)]
pub struct Saved {
    pub key: String,
    /// In milliseconds since 1970.
    pub time: f64,
    pub summary: String,
    text: String,
}

impl Saved {
    pub fn read(&self) -> Result<Snapshot, Invalid> {
        snapshot::read(&self.text, "the saved work")
    }
}

fn lasting() -> Option<Storage> {
    window().local_storage().ok()?
}

/// A folder and its `index.html` are one page.
fn scoped(name: &str) -> String {
    let path = window().location().pathname().unwrap_or_default();
    let page = path.strip_suffix("index.html").filter(|folder| folder.ends_with('/')).unwrap_or(&path);
    format!("sitelab:{page}:{name}")
}

fn work_prefix() -> String {
    scoped("work:")
}

fn tab_key() -> String {
    scoped("tab")
}

/// This page's work with the newest first, and then the work that may be another page's.
pub fn list() -> Vec<Saved> {
    [&work_prefix(), UNSCOPED_WORK].into_iter().flat_map(list_under).collect()
}

fn list_under(prefix: &str) -> Vec<Saved> {
    let Some(storage) = lasting() else { return Vec::new() };
    let saved = |index: u32| {
        let key = storage.key(index).ok()?.filter(|key| key.starts_with(prefix))?;
        let value = storage.get_item(&key).ok()??;
        let mut lines = value.splitn(3, '\n').map(str::to_owned);
        let time = lines.next()?.parse().unwrap_or(0.0);
        Some(Saved { key, time, summary: lines.next().unwrap_or_default(), text: lines.next().unwrap_or_default() })
    };
    let mut list: Vec<Saved> = (0..storage.length().unwrap_or(0)).filter_map(saved).collect();
    sort_by_score(&mut list, |saved| -saved.time);
    list
}

pub fn new_key() -> String {
    format!("{}{:x}-{:x}", work_prefix(), js_sys::Date::now() as u64, (js_sys::Math::random() * 1e12) as u64)
}

/// The error says why not.
pub fn save(key: &str, summary: &str, text: &str) -> Result<(), &'static str> {
    let storage = lasting().ok_or("this browser blocks storage for the page")?;
    let value = format!("{}\n{}\n{text}", js_sys::Date::now(), summary.replace('\n', " "));
    eviction::request_protection();
    storage.set_item(key, &value).map_err(
        |_| "the browser’s storage is full, or too small for this problem. You can make room under Data, Saved work",
    )
}

pub fn delete(key: &str) {
    lasting().inspect(|storage| _ = storage.remove_item(key));
}

/// What the tab held when it was left, and its key if it was saved work.
///
/// It is there only between leaving and coming back. So a duplicated tab, which gets a copy of this storage, finds
/// no key to write to.
pub fn take_tab_state() -> Option<(Option<String>, String)> {
    static HAS_OPENED: AtomicBool = AtomicBool::new(false);
    let is_opening = !HAS_OPENED.swap(true, Ordering::Relaxed);
    let storage = window().session_storage().ok()??;
    let take = |key: &str| {
        let value = storage.get_item(key).ok()??;
        _ = storage.remove_item(key);
        Some(value)
    };
    // A page that is already open would only discard the unscoped state, which another page may be waiting for.
    let value = take(&tab_key()).or_else(|| is_opening.then(|| take(UNSCOPED_TAB))?)?;
    let (key, text) = value.split_once('\n')?;
    Some((key.starts_with(&work_prefix()).then(|| key.to_owned()), text.to_owned()))
}

pub fn leave_tab_state(key: Option<&str>, text: &str) {
    if let Ok(Some(storage)) = window().session_storage() {
        _ = storage.set_item(&tab_key(), &format!("{}\n{text}", key.unwrap_or("")));
    }
}
