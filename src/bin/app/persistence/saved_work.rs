//! The list of work that this browser has saved.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;

use super::eviction;
use super::storage::{self, Saved};
use crate::panels::controls::{block, button, hint, keyed, line, stack};
use crate::panels::dialog::Dialog;
use crate::state::Store;

pub fn dialog(store: Store) -> Dialog {
    Dialog::new("Saved work", move |dialog| {
        let (list, fault) = (RwSignal::new(storage::list()), RwSignal::new(String::new()));
        let item = move |saved: Saved| {
            let time = js_sys::Date::new(&saved.time.into()).to_locale_string("default", &JsValue::UNDEFINED);
            let (text, key, is_asking) =
                (format!("{} ({time})", saved.summary), saved.key.clone(), RwSignal::new(false));
            let open = button("Open", move || match saved.read() {
                Ok(snapshot) => {
                    store.restore(snapshot);
                    dialog.close();
                }
                Err(invalid) => fault.set(crate::words::sentence(&invalid.to_string())),
            });
            let delete = move |_| {
                if is_asking.try_update(|is_asking| std::mem::replace(is_asking, true)) == Some(true) {
                    storage::delete(&key);
                    list.set(storage::list());
                }
            };
            let delete = view! { <button on:click=delete>{move || if is_asking.get() { "Delete for good" } else { "Delete" }}</button> };
            block("row small saved", vec![line("", move || text.clone()), open, delete.into_any()])
        };
        let items = move |list: Vec<Saved>| match list.is_empty() {
            true => hint("Nothing yet."),
            false => stack(list.into_iter().map(item).collect()),
        };
        stack(vec![
            hint(
                "Whatever you edit or import is saved in this browser. Opening a link, other data or a second tab starts a new entry.",
            ),
            line("error", move || fault.get()),
            keyed(move || list.get(), items),
            how_long_it_lasts(move || !list.read().is_empty()),
        ])
    })
}

fn how_long_it_lasts(has_work: impl Fn() -> bool + Send + Sync + 'static) -> AnyView {
    let is_protected = RwSignal::new(None);
    spawn_local(async move {
        is_protected.try_set(Some(eviction::is_protected().await));
    });
    line("hint", move || {
        let promise = match is_protected.get().filter(|_| has_work()) {
            Some(true) => "This browser has agreed to keep your work when it runs short of space. ",
            Some(false) => "This browser has not agreed to keep your work when it runs short of space. ",
            None => "",
        };
        format!(
            "{promise}Safari clears a site’s storage after seven days without a visit. Export the problem file to keep your work for good."
        )
    })
}
