//! The column beside the map: the headline, then the settings, then the details.

use leptos::prelude::*;

use super::controls::{button, keyed};
use super::gallery::Picker;
use super::{attempt, experiments, outage, result, settings, site, site_values};
use crate::state::Store;

pub fn view(store: Store, picker: Picker) -> AnyView {
    let locked = move |part: &'static str, controls: AnyView| {
        view! { <fieldset disabled=move || store.view.rules().locks(part)>{controls}</fieldset> }
    };
    let own = keyed(move || picker.chosen.get(), move |((_, offer), _)| settings::of_model(store, offer));
    let shared = keyed(
        move || picker.chosen.get(),
        move |_| {
            let for_all_sites = settings::in_current_unit(store, move || site_values::for_all_sites(store));
            [locked("settings", settings::of_distances(store)), locked("sites", for_all_sites)].into_any()
        },
    );
    let is_newcomer = move || {
        store.edited.read().is_none()
            && store.view.homework.read().is_none()
            && *store.view.setup.read() == Default::default()
    };
    view! {
        <aside class="side stack" aria-label="Result and settings" data-activity=move || format!("{:?}", store.activity.get())>
            <div class="result stack">{result::headline(store)}{experiments::note(store)}{crate::models::ignored_limits(store)}{crate::drawer::today::invitation(store)}{attempt::view(store)}{outage::view(store)}{site::view(store)}</div>
            <details class="settings fold" open>
                <summary><h2>"Settings"</h2></summary>
                {locked("settings", own)}
            </details>
            <details class="result fold unpresented" open>
                <summary><h2>"Details"</h2></summary>
                {result::details(store)}
            </details>
            <div class="settings fold stack unpresented">{shared}</div>
            <p class="hint newcomer" hidden=move || !is_newcomer()>
                "New here? " <a href="#lesson=median-center">"Start the first lesson"</a> "."
            </p>
        </aside>
    }
    .into_any()
}

/// It stands outside the column, which a link may hide.
pub fn stop_presenting(store: Store) -> AnyView {
    view! { <div class="presented small">{button("Stop presenting", move || store.view.present(false))}</div> }
        .into_any()
}
