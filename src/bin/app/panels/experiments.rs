//! The list of the papers' experiments.

use leptos::prelude::*;
use sitelab::internal::experiments::{self, Experiment};

use super::controls::{block, button, keyed};
use super::dialog::Dialog;
use crate::state::Store;

fn set_up(store: Store, Experiment { paper, section, look_for, set, .. }: &Experiment) {
    match set.alone() {
        Ok(problem) => store.open(problem),
        Err(invalid) => return store.complain(invalid.to_string()),
    }
    store.end_attempt();
    store.use_method(set.method.unwrap_or_default());
    store.view.tab.set(set.tab.as_deref().filter(|name| !name.is_empty()).map(crate::drawer::tab_named));
    store.view.look_for.set(Some(format!("{paper}, {section}. {look_for}")));
}

/// Beside the result, until it is closed, or other data or another model opens.
pub fn note(store: Store) -> AnyView {
    let card = move |text: Option<String>| {
        let Some(text) = text else { return ().into_any() };
        let heading = vec![
            view! { <h2>"What to look for"</h2> }.into_any(),
            button("Close", move || store.view.look_for.set(None)),
        ];
        view! { <section class="card stack" aria-label="What to look for">{block("row small", heading)}<p>{text}</p></section> }.into_any()
    };
    keyed(move || store.view.look_for.get(), card)
}

pub fn dialog(store: Store) -> Dialog {
    Dialog::new("From the papers", move |dialog| {
        let entry = move |experiment: &Experiment| {
            let (Experiment { title, section, look_for, .. }, chosen) = (experiment.clone(), experiment.clone());
            let choose = move |_| {
                dialog.close();
                set_up(store, &chosen);
            };
            view! { <li><button class="link" on:click=choose>{title}</button> " " <small>{section}</small><p>{look_for}</p></li> }
        };
        let paper = |entries: &[Experiment]| {
            view! { <h3>{entries[0].paper.clone()}</h3><ul>{entries.iter().map(entry).collect_view()}</ul> }
        };
        view! {
            <div class="experiments">
                <p class="hint">"Each is set up on Sitelab’s own data, so the figures differ from the paper’s."</p>
                {experiments::all().chunk_by(|a, b| a.paper == b.paper).map(paper).collect_view()}
            </div>
        }
        .into_any()
    })
}
