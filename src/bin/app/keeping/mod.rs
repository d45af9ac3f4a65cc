//! Keeping work: links, autosave, and the page itself when offline.

mod autosave;
mod eviction;
mod link;
pub mod saved_work;
pub mod share;
mod storage;

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::Invalid;
use sitelab::internal::snapshot::{self, Snapshot, View};

use crate::browser;
use crate::map::Map;
use crate::state::Store;
use crate::state::setup::Setup;

/// How the page opens: on its link, else on this tab's work, else on a copy of the latest work, else on the states.
pub fn open() -> Map {
    let (fragment, own) = (link::fragment(), storage::take_tab_state());
    let mut faults = Vec::new();
    let mut usable = |found: Option<Result<Snapshot, Invalid>>| found?.map_err(|fault| faults.push(fault)).ok();
    let (linked, mut key) = (usable(link::snapshot(&fragment)), None);
    let start = linked
        .or_else(|| {
            usable(own.as_ref().map(|(_, text)| snapshot::read(text, "this tab’s work")))
                .inspect(|_| key = own.and_then(|own| own.0))
        })
        .or_else(|| usable(storage::list().first().map(storage::Saved::read)))
        .unwrap_or_else(|| {
            let problem = Arc::new(sitelab::example("states").expect("the states are built in"));
            Snapshot { problem, view: View { tab: Some("Weights".to_owned()), ..View::default() }, kept: None }
        });
    let store = Store::new(start);
    store.setup.set(Setup::read(&fragment));
    faults.first().inspect(|fault| store.complain(fault.to_string()));
    let map = Map::new(store);
    autosave::start(map, key);
    link::follow(store);
    work_offline(store);
    map
}

/// Only once the first map is solved, so that filling the cache does not delay it.
fn work_offline(store: Store) {
    let register = || {
        let navigator = window().navigator();
        // Plain http has no service workers, and a sandboxed frame throws on the very name.
        if js_sys::Reflect::get(&navigator, &"serviceWorker".into()).is_ok_and(|workers| workers.is_object()) {
            browser::attempt(navigator.service_worker().register("service-worker.js"));
        }
    };
    Effect::new(move |is_done: Option<bool>| {
        is_done == Some(true)
            || store.solved.read().as_ref().inspect(|_| set_timeout(register, Duration::from_millis(500))).is_some()
    });
}
