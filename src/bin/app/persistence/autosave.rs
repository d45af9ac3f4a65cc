//! Saves the user's work soon after each change, and at once when the page is left.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::Problem;
use sitelab::internal::snapshot::{self, Snapshot};
use web_sys::Event;

use super::keys::WorkKeys;
use super::storage;
use crate::map::Map;
use crate::state::Store;
use crate::{browser, words};

const PAUSE: Duration = Duration::from_millis(500);

struct Autosave {
    keys: WorkKeys,
    unsaved: Option<(String, Snapshot)>,
    is_failing: bool,
}

impl Autosave {
    fn flush(&mut self, store: Store) {
        let Some((key, snapshot)) = self.unsaved.take() else { return };
        let problem = &snapshot.problem;
        let title =
            if problem.title.is_empty() { "Untitled".to_owned() } else { problem.title.chars().take(80).collect() };
        let summary = match &snapshot.homework {
            Some(work) => format!("{}{}, {}", storage::HOMEWORK, work.assignment.terms.title, work.student),
            None => format!("{title}: {}, {}", problem.model.kind.name(), words::counted(problem.sites.len(), "site")),
        };
        let fault = storage::save(&key, summary, snapshot::write(&snapshot)).err();
        if let Some(fault) = fault.filter(|_| !self.is_failing) {
            store.complain(format!("Your work is not being saved: {fault}. Export the problem file to keep it"));
        }
        self.is_failing = fault.is_some();
        store.is_unsaved.set(self.is_failing);
    }
}

/// `key` is that of the work that the page opened on, if this tab owns it. A reload goes on from `tab_state`.
pub fn start(map: Map, key: Option<String>, tab_state: impl Fn() -> Snapshot + 'static) {
    let store = map.store;
    let saver = StoredValue::new(Autosave { keys: WorkKeys::new(key), unsaved: None, is_failing: false });
    let flush = move || saver.update_value(|saver| saver.flush(store));
    let (is_waiting, has_changed) = (StoredValue::new(false), StoredValue::new(false));
    Effect::new(move |last: Option<Arc<Problem>>| {
        let problem = store.now();
        let (data_set, edited, snapshot) = (store.data_set.get(), store.edited.get(), map.snapshot());
        saver.update_value(|saver| {
            if edited == Some(data_set) {
                saver.keys.claim(data_set, storage::new_key);
            }
            let key = saver.keys.of(data_set);
            if saver.unsaved.as_ref().map(|(key, _)| key) != key.as_ref() {
                saver.flush(store);
            }
            saver.unsaved = key.zip(Some(snapshot));
        });
        if is_waiting.get_value() && last.is_some_and(|last| !Arc::ptr_eq(&last, &problem)) {
            has_changed.set_value(true);
        }
        if !is_waiting.get_value() {
            is_waiting.set_value(true);
            // Packing a large problem takes a moment, so it is done less often, and only when the edits pause.
            let pause = PAUSE * (1 + store.now().sites.len() as u32 / 150);
            let is_idle = move || has_changed.try_update_value(std::mem::take) == Some(false) && !store.is_dragging();
            browser::once_idle(pause, is_idle, move || {
                is_waiting.set_value(false);
                flush();
            });
        }
        problem
    });
    browser::listen(&document(), "visibilitychange", move |_: Event| flush());
    browser::listen(&window(), "pageshow", |_: Event| _ = storage::take_tab_state());
    browser::listen(&window(), "pagehide", move |_: Event| {
        flush();
        let key = saver.with_value(|saver| saver.keys.of(store.data_set.get_untracked()));
        storage::leave_tab_state(&storage::TabState { key, snapshot: snapshot::write(&untrack(&tab_state)) });
    });
}
