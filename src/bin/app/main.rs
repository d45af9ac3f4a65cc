//! The page. Data flows one way: edit → `Problem` → worker → `Outcome` → view.

mod atlas;
mod browser;
mod charts;
mod drawer;
mod export;
mod findings;
mod header;
mod homework;
mod importing;
mod lessons;
mod map;
mod models;
mod outlines;
mod panels;
mod patching;
mod persistence;
mod state;
mod svg;
mod theme;
mod words;
mod workers;
mod write_up;

use leptos::prelude::*;

fn app() -> AnyView {
    let (map, course) = persistence::open();
    let store = map.store;
    words::follow_currency(store.problem);
    lessons::follow_links(course);
    header::listen_for_shortcuts(store);
    let folded = move || if store.view.is_sidebar_folded.get() { " folded" } else { "" };
    let classes = move || store.view.setup.read().classes() + folded();
    let picker = panels::gallery::Picker::new(store);
    view! {
        <div class=classes>
            {header::view(map, course, picker)}
            <main>
                {map.view()}
                <div class="sidebar">{lessons::view(course)}{homework::view(store)}{panels::sidebar::view(store, picker)}</div>
                {drawer::view(store)}
            </main>
            {panels::sidebar::stop_presenting(store)}
        </div>
        {panels::notice::view(store)}
    }
    .into_any()
}

fn main() {
    console_error_panic_hook::set_once();
    if let Some(loading) = document().get_element_by_id("loading") {
        loading.remove();
    }
    mount_to_body(app);
}
