//! The list of open DCs.

use leptos::prelude::*;
use sitelab::Role;
use sitelab::internal::numbers::percent;

use super::controls::line;
use crate::state::Store;

const MOST_ROWS: usize = 100;

#[derive(Clone, Default, PartialEq)]
struct Row {
    site: usize,
    name: String,
    share: f64,
    colour: &'static str,
    is_pinned: bool,
}

pub fn view(store: Store) -> AnyView {
    let rows = Memo::new(move |_| {
        let Some(shown) = store.shown.get() else { return Vec::new() };
        let row = |facility: sitelab::internal::Facility| {
            let site = &shown.problem.sites[facility.site];
            let name =
                if facility.count > 1 { format!("{} ×{}", site.name, facility.count) } else { site.name.clone() };
            let (theme, index) = (store.view.theme.get(), shown.colours[facility.site].unwrap_or(0));
            let colour = if facility.has_failed { theme.border } else { theme.palette[index] };
            Row { site: facility.site, name, share: facility.share, colour, is_pinned: site.role == Role::Open }
        };
        shown.facilities().into_iter().map(row).collect()
    });
    let hidden = move || rows.read().len().saturating_sub(MOST_ROWS);
    let heading = move || match store.shown.get().map_or(0, |shown| shown.failed.len()) {
        0 => format!("{} open, by share of demand", rows.read().len()),
        down => format!("{} working and {down} down, by share of demand", rows.read().len() - down),
    };
    view! {
        <section hidden=move || rows.read().is_empty()>
            <h2>{heading}</h2>
            <ul class="facilities small" aria-label="Open DCs">
                <For each=move || { rows.read().iter().take(MOST_ROWS).map(|row| row.site).collect::<Vec<_>>() }
                    key=|site| *site children=move |site| item(store, site, rows)/>
            </ul>
            {line("hint", move || if hidden() > 0 { format!("and {} more", hidden()) } else { String::new() })}
        </section>
    }
    .into_any()
}

fn item(store: Store, site: usize, rows: Memo<Vec<Row>>) -> AnyView {
    let row = Memo::new(move |_| rows.read().iter().find(|row| row.site == site).cloned().unwrap_or_default());
    // The list may be a step behind the problem.
    let current = move || untrack(|| store.on_show())?.site_in(&store.now(), site);
    view! {
        <li>
            <span class="swatch" style:background=move || row.read().colour></span>
            <button class="link" on:click=move |_| store.view.selected.set(current())>{move || row.get().name}</button>
            <span class="share">{move || percent(row.read().share)}</span>
            <button aria-label=move || format!("Pin {}", row.read().name) aria-pressed=move || row.read().is_pinned.to_string()
                on:click=move |_| _ = current().map(|site| store.toggle_pin(site))>"Pin"</button>
            <button aria-label=move || format!("Fail {}", row.read().name) aria-pressed=move || store.view.failed.read().contains(&site).to_string()
                on:click=move |_| store.view.toggle_failed(site)>"Fail"</button>
            <span class="bar" style:background=move || row.read().colour style:width=move || format!("{:.1}%", 100.0 * row.read().share)></span>
        </li>
    }
    .into_any()
}
