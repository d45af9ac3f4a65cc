//! Where work lasts: links, autosave, and the page itself when offline.

mod autosave;
mod eviction;
mod keys;
pub mod link;
pub mod saved_work;
pub mod share;
pub mod storage;

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::examples;
use sitelab::internal::snapshot::{self, Snapshot};
use sitelab::{Invalid, Problem};

use crate::lessons::Course;
use crate::map::Map;
use crate::state::Store;
use crate::state::setup::Setup;
use crate::{browser, workers};

/// How the page opens: on its link, else on this tab's work, else on a copy of the latest work, else on the states.
pub fn open() -> (Map, Course) {
    let fragment = link::fragment();
    let (setup, fingerprint) = (Setup::read(&fragment), link::fingerprint(&fragment));
    let mut faults = Vec::new();
    let mut usable = |found: Option<Result<Snapshot, Invalid>>| found?.map_err(|fault| faults.push(fault)).ok();
    let linked = usable(link::snapshot(&fragment));
    let (key, text) = storage::take_tab_state().map(|state| (state.key, state.snapshot)).unzip();
    let own = usable(text.map(|text| snapshot::read(&text, "this tab’s work")));
    // A frame gets its first address back when the page around it is reloaded. That is no wish to start again.
    let own = own.filter(|own| linked.is_none() || (setup.is_embedded && own.view.link == fingerprint));
    let key = key.flatten().filter(|_| own.is_some());
    let latest = || usable(storage::list().first().map(storage::Saved::read));
    let mut start = own.or(linked).or_else(latest).unwrap_or_else(opening_example);
    let (progress, origin) = (start.lesson.take(), start.view.link.or(fingerprint));
    let store = Store::new(start);
    store.view.setup.set(setup);
    faults.first().inspect(|fault| store.complain(fault.to_string()));
    let (map, course) = (Map::new(store), Course::new(store, progress));
    autosave::start(map, key, move || {
        let mut snapshot = map.snapshot();
        (snapshot.lesson, snapshot.view.link) = (course.progress(), origin);
        snapshot
    });
    link::follow(store);
    work_offline();
    (map, course)
}

pub fn opening_example() -> Snapshot {
    let states = sitelab::example("states").expect("the states are built in");
    let problem = Problem::new(examples::ask(&states, states.model.kind)).unwrap_or(states);
    Snapshot::of(Arc::new(problem))
}

/// Only once the solver has loaded, so that filling the cache does not delay it.
fn work_offline() {
    let register = || {
        let navigator = window().navigator();
        // Plain http has no service workers, and a sandboxed frame throws on the very name.
        if js_sys::Reflect::get(&navigator, &"serviceWorker".into()).is_ok_and(|workers| workers.is_object()) {
            browser::attempt(navigator.service_worker().register("service-worker.js"));
        }
    };
    browser::once_idle(Duration::from_millis(500), workers::has_loaded, register);
}
