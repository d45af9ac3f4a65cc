//! Work in the browser's storage.

use std::sync::atomic::{AtomicBool, Ordering};

use gloo_storage::{LocalStorage, SessionStorage, Storage};
use leptos::prelude::window;
use serde::{Deserialize, Serialize};
use sitelab::Invalid;
use sitelab::internal::homework::{Assignment, Submission, Work, plain_id};
use sitelab::internal::snapshot::{self, Snapshot};
use sitelab::internal::sort_by_score;

use super::eviction;
use super::keys::{Scope, UNSCOPED_TAB, UNSCOPED_WORK};

/// How the summary of saved homework begins.
pub const HOMEWORK: &str = "Homework: ";
const MOST_ASSIGNMENTS: usize = 20;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    #[serde(skip)]
    pub key: String,
    /// In milliseconds since 1970.
    pub time: f64,
    pub summary: String,
    snapshot: String,
}

/// What a tab held when it was left.
#[derive(Serialize, Deserialize)]
pub struct TabState {
    /// If it was saved work.
    pub key: Option<String>,
    pub snapshot: String,
}

impl Saved {
    pub fn read(&self) -> Result<Snapshot, Invalid> {
        snapshot::read(&self.snapshot, "the saved work")
    }

    fn at(key: String) -> Option<Self> {
        // Version 0.1 stored three lines. A damaged entry is listed too, so that it can be deleted.
        let from_lines = || {
            let value = LocalStorage::raw().get_item(&key).ok()??;
            let mut lines = value.splitn(3, '\n').map(str::to_owned);
            let [time, summary, snapshot] = [(); 3].map(|()| lines.next().unwrap_or_default());
            Some(Self { key: String::new(), time: time.parse().unwrap_or(0.0), summary, snapshot })
        };
        let saved = LocalStorage::get(&key).ok().or_else(from_lines)?;
        Some(Self { key, ..saved })
    }
}

// Gloo panics where the browser blocks storage, so every use of it is behind one of these.
fn has_local_storage() -> bool {
    matches!(window().local_storage(), Ok(Some(_)))
}

fn has_session_storage() -> bool {
    matches!(window().session_storage(), Ok(Some(_)))
}

fn scope() -> Scope {
    Scope::of(&window().location().pathname().unwrap_or_default())
}

/// This page's work with the newest first, and then the work that may be another page's.
pub fn list() -> Vec<Saved> {
    [&scope().work_prefix(), UNSCOPED_WORK].into_iter().filter(|_| has_local_storage()).flat_map(list_under).collect()
}

fn list_under(prefix: &str) -> Vec<Saved> {
    let keys = (0..LocalStorage::length()).filter_map(|index| LocalStorage::raw().key(index).ok()?);
    let mut list: Vec<Saved> = keys.filter(|key| key.starts_with(prefix)).filter_map(Saved::at).collect();
    sort_by_score(&mut list, |saved| -saved.time);
    list
}

pub fn new_key() -> String {
    format!("{}{:x}-{:x}", scope().work_prefix(), js_sys::Date::now() as u64, (js_sys::Math::random() * 1e12) as u64)
}

/// The error says why not.
pub fn save(key: &str, summary: String, snapshot: String) -> Result<(), &'static str> {
    if !has_local_storage() {
        return Err("this browser blocks storage for the page");
    }
    eviction::request_protection();
    LocalStorage::set(key, Saved { key: String::new(), time: js_sys::Date::now(), summary, snapshot }).map_err(
        |_| "the browser’s storage is full, or too small for this problem. You can make room under Data, Saved work",
    )
}

pub fn delete(key: &str) {
    if has_local_storage() {
        LocalStorage::delete(key);
    }
}

/// It is there only between leaving and coming back. So a duplicated tab, which gets a copy of this storage, finds
/// no key to write to.
pub fn take_tab_state() -> Option<TabState> {
    static HAS_OPENED: AtomicBool = AtomicBool::new(false);
    let (is_opening, scope) = (!HAS_OPENED.swap(true, Ordering::Relaxed), scope());
    if !has_session_storage() {
        return None;
    }
    let state = SessionStorage::get::<TabState>(scope.tab()).ok();
    SessionStorage::delete(scope.tab());
    // A page that is already open would only discard the unscoped state, which another page may be waiting for.
    let state = state.or_else(|| is_opening.then(take_unscoped_tab_state)?)?;
    Some(TabState { key: state.key.filter(|key| scope.may_write(key)), ..state })
}

/// Version 0.1 stored two lines: a key, which is not this page's to write to, and the snapshot.
fn take_unscoped_tab_state() -> Option<TabState> {
    let value = SessionStorage::raw().get_item(UNSCOPED_TAB).ok()??;
    SessionStorage::delete(UNSCOPED_TAB);
    Some(TabState { key: None, snapshot: value.split_once('\n')?.1.to_owned() })
}

pub fn leave_tab_state(state: &TabState) {
    if has_session_storage() {
        _ = SessionStorage::set(scope().tab(), state);
    }
}

/// The latest work on an assignment: this student's, or anyone's.
pub fn homework(assignment: &Assignment, student: Option<&str>) -> Option<Snapshot> {
    let is_wanted = |work: &Work| {
        work.assignment.fingerprint == assignment.fingerprint
            && student.is_none_or(|student| plain_id(student) == plain_id(&work.student))
    };
    let saved = list().into_iter().filter(|saved| saved.summary.starts_with(HOMEWORK));
    saved.filter_map(|saved| saved.read().ok()).find(|snapshot| snapshot.homework.as_ref().is_some_and(is_wanted))
}

/// A submission as it was read, with where it came from.
pub type Entry = (String, Result<Submission, Invalid>);

/// What this tab is marking. It outlasts a reload, but students' work does not stay on a shared computer.
pub fn submissions() -> Vec<Entry> {
    has_session_storage().then(|| SessionStorage::get(scope().submissions()).ok()).flatten().unwrap_or_default()
}

/// The lecturer still has the links, so a failure needs no message.
pub fn keep_submissions(entries: &[Entry]) {
    if has_session_storage() && (entries.is_empty() || SessionStorage::set(scope().submissions(), entries).is_err()) {
        SessionStorage::delete(scope().submissions());
    }
}

/// The codes of the assignments that were set or marked here, the newest first.
pub fn assignments() -> Vec<String> {
    has_local_storage().then(|| LocalStorage::get(scope().assignments()).ok()).flatten().unwrap_or_default()
}

/// It only saves pasting the link again, so a failure needs no message.
pub fn remember_assignment(code: String) {
    let others = assignments().into_iter().filter(|other| *other != code).take(MOST_ASSIGNMENTS - 1);
    let codes: Vec<String> = [code.clone()].into_iter().chain(others).collect();
    if has_local_storage() {
        _ = LocalStorage::set(scope().assignments(), codes);
    }
}
