//! The page's address. The state is in its fragment, which no server sees.

use leptos::prelude::*;
use sitelab::Invalid;
use sitelab::internal::snapshot::{self, Snapshot};
use wasm_bindgen::JsValue;

use crate::browser;
use crate::state::Store;
use crate::state::setup::{Setup, parameter};

pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn snapshot(fragment: &str) -> Option<Result<Snapshot, Invalid>> {
    parameter(fragment, "s").map(|text| snapshot::read(text, "this link"))
}

pub fn fingerprint(fragment: &str) -> Option<u32> {
    parameter(fragment, "s").map(snapshot::fingerprint)
}

/// This page, with these parameters.
pub fn address(parameters: &[String]) -> String {
    let here = window().location().href().unwrap_or_default();
    format!(
        "{}{}{}",
        here.split('#').next().unwrap_or(""),
        if parameters.is_empty() { "" } else { "#" },
        parameters.join("&")
    )
}

/// Takes the state out of the address, so that a reload goes on with the user's work instead.
pub fn leave(setup: &Setup) {
    let address = address(&setup.write());
    if window().location().href().is_ok_and(|here| here != address) {
        _ = window().history().and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address)));
    }
}

/// Opens links that are pasted into the address bar of the running page.
pub fn follow(store: Store) {
    let opened = StoredValue::new(0);
    browser::listen(&window(), "hashchange", move |_: web_sys::Event| {
        let fragment = fragment();
        match snapshot(&fragment) {
            Some(Err(invalid)) => return store.complain(invalid.to_string()),
            Some(Ok(snapshot)) => store.restore(snapshot),
            None => {}
        }
        opened.set_value(store.data_set.get_untracked());
        store.view.setup.set(Setup::read(&fragment));
    });
    Effect::new(move |_| {
        let data_set = store.data_set.get();
        if data_set != opened.get_value() || store.edited.get() == Some(data_set) {
            leave(&store.view.setup.read());
        }
    });
}
