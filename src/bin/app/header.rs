//! The bar across the top: model, data, undo, share and export.

use leptos::prelude::*;
use sitelab::internal::examples::EXAMPLES;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use crate::homework::Homework;
use crate::importing::Importer;
use crate::lessons::{self, Course};
use crate::map::Map;
use crate::panels::controls::{button, button_if, toggle};
use crate::panels::experiments;
use crate::panels::gallery::Picker;
use crate::persistence::{saved_work, share};
use crate::state::Store;
use crate::{browser, export};

pub fn view(map: Map, course: Course, picker: Picker) -> AnyView {
    let (store, homework) = (map.store, Homework::new(map.store));
    let importer = Importer::new(store);
    importer.intercept(move |name, bytes| homework.open_if_assignment(name, bytes));
    let [paste, saved, papers, share] =
        [importer.paste_dialog(), saved_work::dialog(store), experiments::dialog(store), share::dialog(map)];
    let mut data = vec![
        button("Open files… (tables, map files, problems)", move || importer.pick()),
        button("Paste a table…", move || paste.open()),
        crate::write_up::template_item(store),
        button("Saved work…", move || saved.open()),
        button("From the papers…", move || papers.open()),
        view! { <hr/> }.into_any(),
    ];
    data.extend(
        EXAMPLES
            .map(|(name, title)| button(title, move || store.open_example(name, picker.chosen.get_untracked().0.1))),
    );
    let (setup, is_folded) = (store.view.setup, store.view.is_sidebar_folded);
    let looks = vec![
        button("Present", move || store.view.present(true)),
        toggle("Large type", move || setup.read().is_large, move || setup.update(|setup| setup.is_large ^= true)),
        toggle(
            "Hide the side panel",
            move || is_folded.get(),
            move || is_folded.update(|is_folded| *is_folded ^= true),
        ),
    ];
    let is_trying = move || store.view.attempt.read().is_some();
    let is_homework = move || store.view.homework.read().is_some();
    let is_locked = move || is_homework() || !store.view.setup.read().locked.is_empty();
    view! {
        <header class="row">
            <h1>"Sitelab"</h1>
            {picker.view()}
            <div class="menus row" hidden=is_locked>{menu("Data", data)}{menu("Lessons", lessons::menu_items(course))}{menu("Homework", homework.menu_items())}</div>
            <div class="menus row" hidden=is_homework>{toggle("Beat the solver", is_trying, move || if is_trying() { store.end_attempt() } else { store.begin_attempt() })}</div>
            <p class="title">{move || store.problem.read().title.clone()}</p>
            <p class="bad" hidden=move || !store.is_unsaved.get()>"Not saved"</p>
            {button_if("Undo", move || store.can_undo(), move || store.undo())}
            {button_if("Redo", move || store.can_redo(), move || store.redo())}
            <div class="menus row last">{menu("View", looks)}{button("Share", move || share.open())}{menu("Export", export::menu_items(map))}</div>
            {importer.view()}
            {[paste, saved, papers, share].map(|dialog| dialog.view())}
            {homework.dialogs()}
        </header>
    }
    .into_any()
}

fn menu(label: &'static str, items: Vec<AnyView>) -> AnyView {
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
            "escape" if !browser::is_typing(&event) && store.view.setup.read_untracked().is_presenting => {
                store.view.present(false)
            }
            "escape" => return close_menu(),
            "z" if command && !event.shift_key() => store.undo(),
            "z" | "y" if command => store.redo(),
            _ => return,
        }
        event.prevent_default();
    });
}
