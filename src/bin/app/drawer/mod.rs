//! The drawer under the map: tables and charts, a tab for each.

mod against_p;
mod chances;
mod compare;
mod coverage;
mod days;
mod failures;
mod formula;
mod formulations;
mod method;
mod scenarios;
mod sites;
mod stock;
mod table;
mod tradeoff;
mod weights;

use leptos::prelude::*;
use sitelab::Kind;
use web_sys::KeyboardEvent;

use crate::browser;
use crate::panels::controls::keyed;
use crate::state::Store;

struct Tab {
    name: &'static str,
    applies: fn(Kind) -> bool,
    view: fn(Store) -> AnyView,
}

fn can_fail(kind: Kind) -> bool {
    matches!(kind, Kind::ExpectedFailure | Kind::WorstFailure)
}

const TABS: &[Tab] = &[
    Tab { name: "Weights", applies: |kind| kind == Kind::OrderedMedian, view: weights::view },
    Tab { name: "Chances", applies: |kind| kind == Kind::ProbabilisticCenter, view: chances::view },
    Tab { name: "Coverage", applies: Kind::is_cover, view: coverage::view },
    Tab { name: "Failures", applies: can_fail, view: failures::view },
    Tab { name: "Inventory", applies: |kind| kind == Kind::RiskPooling, view: stock::view },
    Tab { name: "Scenarios", applies: |kind| kind == Kind::RiskPooling, view: scenarios::view },
    Tab { name: "Trade-off", applies: |kind| can_fail(kind) || kind == Kind::RiskPooling, view: tradeoff::view },
    Tab { name: "Days", applies: can_fail, view: days::view },
    Tab { name: "Sites", applies: |_| true, view: sites::view },
    Tab { name: "Compare", applies: |_| true, view: compare::view },
    Tab { name: "Method", applies: |_| true, view: method::view },
    Tab { name: "Formula", applies: |_| true, view: formula::view },
    Tab { name: "Formulations", applies: |_| true, view: formulations::view },
];

/// These judge whole plans, so the user's failing a DC does not change them.
const ABOUT_INTACT_PLANS: [&str; 6] = ["Failures", "Scenarios", "Trade-off", "Days", "Compare", "Formulations"];

/// A name that this version lacks gives the first tab.
pub fn tab_named(name: &str) -> &'static str {
    TABS.iter().find(|tab| tab.name == name).unwrap_or(&TABS[0]).name
}

/// While a student places DCs, only those that cannot give the optimum away.
fn tabs(store: Store) -> impl Iterator<Item = &'static Tab> {
    let (kind, is_secret) = (store.kind.get(), store.hides_optimum());
    TABS.iter().filter(move |tab| {
        (tab.applies)(kind)
            && (!is_secret || matches!(tab.name, "Weights" | "Sites" | "Formula" | "Failures" | "Inventory"))
    })
}

pub fn view(store: Store) -> AnyView {
    let tabs = move || tabs(store);
    // A tab that the new model lacks gives way to its first, so that the map does not jump.
    let open = Memo::new(move |_| {
        store.tab.get().and_then(|name| tabs().find(|tab| tab.name == name).or(tabs().next())).map(|tab| tab.name)
    });
    let button = move |name: &'static str| {
        let is_open = move || open.get() == Some(name);
        let is_entry = move || open.get().or(tabs().next().map(|tab| tab.name)) == Some(name);
        view! {
            <button role="tab" data-tab=name aria-selected=move || is_open().to_string() tabindex=move || if is_entry() { "0" } else { "-1" }
                on:click=move |_| store.tab.set((!is_open()).then_some(name)) on:keydown=move |event| step(store, name, &event)>{name}</button>
        }
    };
    let ignores_failure = move || {
        open.get().is_some_and(|name| ABOUT_INTACT_PLANS.contains(&name))
            && store.shown.get().is_some_and(|shown| !shown.failed.is_empty())
    };
    let panel = move |name: Option<&'static str>| match TABS.iter().find(|tab| Some(tab.name) == name) {
        Some(tab) => {
            view! { <div class="tabpanel" role="tabpanel" aria-label=tab.name>{(tab.view)(store)}</div> }.into_any()
        }
        None => ().into_any(),
    };
    view! {
        <section class="drawer" aria-label="Tables and charts">
            <div class="tabs">
                <div role="tablist"><For each=move || { tabs().map(|tab| tab.name).collect::<Vec<_>>() } key=|name| *name children=button/></div>
                <p class="hint intact" hidden=move || !ignores_failure()>"Plans here have every DC working."</p>
                <button class="fold" hidden=move || open.get().is_none() on:click=move |_| store.tab.set(None)>"Hide"</button>
            </div>
            {keyed(move || (open.get(), store.kind.get(), store.data_set.get()), move |(name, ..)| panel(name))}
        </section>
    }
    .into_any()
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
    store.tab.set(Some(next));
    browser::focus(&format!("[data-tab='{next}']"));
}
