//! The bar across the top: data, undo and export.

use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::internal::examples::EXAMPLES;
use web_sys::{Element, HtmlInputElement, KeyboardEvent, PointerEvent};

use crate::browser;
use crate::panels::controls::{button, button_if};
use crate::state::Store;

pub fn view(store: Store) -> AnyView {
    let picker = NodeRef::<leptos::html::Input>::new();
    let examples = EXAMPLES.map(|(name, title)| button(title, move || store.open_example(name)));
    let open = button("Open a problem file…", move || _ = picker.get().map(|picker| picker.click()));
    let picked = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
        input.set_value("");
        spawn_local(async move {
            match browser::read_file(&file).await.and_then(|bytes| sitelab::read_problem(&bytes)) {
                Ok(problem) => store.open(problem),
                Err(invalid) => store.complain(format!("{} was not opened: {invalid}", file.name())),
            }
        });
    };
    let save = move || browser::download("problem.json", "application/json", &sitelab::write_problem(&store.now()));
    view! {
        <header class="row">
            <h1>"Sitelab"</h1>
            {menu("Data", view! { {examples} <hr/> {open} }.into_any())}
            <input type="file" hidden node_ref=picker on:change=picked/>
            <p class="title">{move || store.problem.read().title.clone()}</p>
            {button_if("Undo", move || store.can_undo(), move || store.undo())}
            {button_if("Redo", move || store.can_redo(), move || store.redo())}
            {menu("Export", button("Problem file", save))}
        </header>
    }
    .into_any()
}

fn menu(label: &'static str, items: AnyView) -> AnyView {
    view! {
        <details class="menu" name="menu">
            <summary>{label}</summary>
            <div on:click=|_| close_menu()>{items}</div>
        </details>
    }
    .into_any()
}

fn close_menu() {
    if let Ok(Some(menu)) = document().query_selector(".menu[open]") {
        if menu.matches(":focus-within") == Ok(true) {
            browser::focus(".menu[open] summary");
        }
        _ = menu.remove_attribute("open");
    }
}

pub fn listen_for_shortcuts(store: Store) {
    browser::listen(&window(), "pointerdown", |event: PointerEvent| {
        if !matches!(event_target::<Element>(&event).closest(".menu"), Ok(Some(_))) {
            close_menu();
        }
    });
    browser::listen(&window(), "keydown", move |event: KeyboardEvent| {
        let command = (event.ctrl_key() || event.meta_key()) && !browser::is_typing(&event);
        match event.key().to_lowercase().as_str() {
            "escape" => return close_menu(),
            "z" if command && !event.shift_key() => store.undo(),
            "z" | "y" if command => store.redo(),
            _ => return,
        }
        event.prevent_default();
    });
}
