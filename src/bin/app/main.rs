//! The page. Data flows one way: edit → `Problem` → worker → `Outcome` → view.

mod atlas;
mod browser;
mod charts;
mod drawer;
mod export;
mod header;
mod importing;
mod lessons;
mod map;
mod models;
mod outlines;
mod panels;
mod persistence;
mod state;
mod svg;
mod theme;
mod words;
mod workers;

use leptos::prelude::*;

fn app() -> AnyView {
    let (map, course) = persistence::open();
    let store = map.store;
    lessons::follow_links(course);
    header::listen_for_shortcuts(store);
    view! {
        <div class=move || store.view.setup.read().classes()>
            {header::view(map, course)}
            <main>
                {lessons::view(course)}
                {panels::question::view(store)}
                {map.view()}
                {panels::result::view(store)}
                {drawer::view(store)}
            </main>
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
