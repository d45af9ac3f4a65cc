//! The list of work that this browser has saved.

use leptos::prelude::*;
use wasm_bindgen::JsValue;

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
                Ok(snapshot) => _ = (store.restore(snapshot), dialog.close()),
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
        ])
    })
}
