//! The drawer under the map: tables and charts, a tab for each.

pub mod against_p;
mod compare;
mod formula;
mod formulations;
mod grip;
mod method;
mod sites;
pub mod table;
pub mod today;
pub mod tradeoff;

use leptos::prelude::*;
use sitelab::{Kind, Model};
use web_sys::KeyboardEvent;

use crate::browser;
use crate::models::{self, Tab};
use crate::panels::controls::{keyed, when};
use crate::panels::listing::listed;
use crate::state::Store;

const FOR_EVERY_MODEL: [Tab; 6] = [
    Tab::new("Sites", sites::view).safe_for_students(),
    Tab::new(today::NAME, today::view).about_intact_plans(),
    Tab::new("Compare", compare::view).about_intact_plans(),
    Tab::new("Method", method::view),
    Tab::new("Formula", formula::view).safe_for_students(),
    Tab::new("Formulations", formulations::view).about_intact_plans(),
];

fn tabs_of(model: &Model) -> impl Iterator<Item = Tab> + use<> {
    models::of(model.kind).tabs(model).into_iter().chain(FOR_EVERY_MODEL)
}

/// A name that this version lacks gives the model's first tab.
pub fn tab_named(name: &str) -> &'static str {
    Kind::ALL
        .into_iter()
        .flat_map(|kind| tabs_of(&Model::new(kind)))
        .find(|tab| tab.name == name)
        .map_or("First", |tab| tab.name)
}

/// While a student places DCs, only those that cannot give the optimum away.
fn tabs(store: Store) -> impl Iterator<Item = Tab> {
    let is_secret = store.hides_optimum();
    let has_today = today::is_known(store);
    tabs_of(&store.problem.read().model)
        .filter(move |tab| has_today || tab.name != today::NAME)
        .filter(move |tab| !(is_secret && tab.gives_optimum_away))
}

pub fn view(store: Store) -> AnyView {
    let tabs = move || tabs(store);
    // A tab that the new model lacks gives way to its first, so that the map does not jump.
    let open = Memo::new(move |_| {
        store.view.tab.get().and_then(|name| tabs().find(|tab| tab.name == name).or(tabs().next())).map(|tab| tab.name)
    });
    let button = move |name: &'static str| {
        let is_open = move || open.get() == Some(name);
        let is_entry = move || open.get().or(tabs().next().map(|tab| tab.name)) == Some(name);
        view! {
            <button role="tab" data-tab=name aria-selected=move || is_open().to_string() tabindex=move || if is_entry() { "0" } else { "-1" }
                on:click=move |_| show(store, (!is_open()).then_some(name)) on:keydown=move |event| step(store, name, &event)>{name}</button>
        }
    };
    let ignores_failure = move || {
        tabs().any(|tab| Some(tab.name) == open.get() && tab.ignores_failures)
            && store.shown.get().is_some_and(|shown| !shown.failed.is_empty())
    };
    let height = RwSignal::new(None::<f64>);
    let panel = move |name: Option<&'static str>| match tabs().find(|tab| Some(tab.name) == name) {
        Some(tab) => {
            view! { <div class="tabpanel" role="tabpanel" aria-label=tab.name>{(tab.view)(store)}</div> }.into_any()
        }
        None => ().into_any(),
    };
    view! {
        <section class="drawer" aria-label="Tables and charts"
            style=move || height.get().map(|share| format!("--drawer-height: {}dvh", 100.0 * share)).unwrap_or_default()>
            {when(move || open.get().is_some(), move || grip::view(height))}
            <div class="tabs">
                <div role="tablist">{listed(move || tabs().map(|tab| tab.name).collect(), move |name| button(name).into_any())}</div>
                <p class="hint intact" hidden=move || !ignores_failure()>"Plans here have every DC working."</p>
                <button class="close" hidden=move || open.get().is_none() on:click=move |_| store.view.tab.set(None)>"Hide"</button>
            </div>
            {keyed(move || (open.get(), store.kind.get(), store.data_set.get()), move |(name, ..)| panel(name))}
        </section>
    }
    .into_any()
}

fn show(store: Store, tab: Option<&'static str>) {
    store.view.tab.set(tab);
    // On a phone the panel opens below the screen. Elsewhere the page does not scroll.
    request_animation_frame(|| {
        if let Ok(Some(drawer)) = document().query_selector(".drawer:has(.tabpanel)") {
            drawer.scroll_into_view();
        }
    });
}

/// The arrow keys move between tabs.
fn step(store: Store, from: &str, event: &KeyboardEvent) {
    let mut names: Vec<_> = tabs(store).map(|tab| tab.name).collect();
    match event.key().as_str() {
        "ArrowRight" => {}
        "ArrowLeft" => names.reverse(),
        _ => return,
    }
    let next = names[names.iter().position(|name| *name == from).map_or(0, |index| (index + 1) % names.len())];
    store.view.tab.set(Some(next));
    browser::focus(&format!("[data-tab='{next}']"));
}
