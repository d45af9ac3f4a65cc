//! Work in the browser's storage. Each piece has its own key, which only one tab ever writes.

use leptos::prelude::*;
use sitelab::Invalid;
use sitelab::internal::snapshot::{self, Snapshot};
use sitelab::internal::sort_by_score;
use web_sys::Storage;

const WORK: &str = "sitelab:work:";
const TAB: &str = "sitelab:tab";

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

/// The newest first.
pub fn list() -> Vec<Saved> {
    let Some(storage) = lasting() else { return Vec::new() };
    let saved = |index: u32| {
        let key = storage.key(index).ok()?.filter(|key| key.starts_with(WORK))?;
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
    format!("{WORK}{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e12) as u64)
}

/// The error says why not.
pub fn save(key: &str, summary: &str, text: &str) -> Result<(), &'static str> {
    let storage = lasting().ok_or("this browser blocks storage for the page")?;
    let value = format!("{}\n{}\n{text}", js_sys::Date::now(), summary.replace('\n', " "));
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
    let storage = window().session_storage().ok()??;
    let value = storage.get_item(TAB).ok()??;
    _ = storage.remove_item(TAB);
    let (key, text) = value.split_once('\n')?;
    Some((key.starts_with(WORK).then(|| key.to_owned()), text.to_owned()))
}

pub fn leave_tab_state(key: Option<&str>, text: &str) {
    if let Ok(Some(storage)) = window().session_storage() {
        _ = storage.set_item(TAB, &format!("{}\n{text}", key.unwrap_or("")));
    }
}
