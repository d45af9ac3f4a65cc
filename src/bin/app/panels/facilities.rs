//! The list of open DCs.

use leptos::prelude::*;
use sitelab::Role;
use sitelab::internal::numbers::{compact, percent};

use super::controls::line;
use super::listing::listed;
use crate::state::Store;
use crate::words;

const MOST_ROWS: usize = 100;

#[derive(Clone, Default, PartialEq)]
struct Row {
    site: usize,
    name: String,
    share: f64,
    colour: &'static str,
    is_pinned: bool,
    /// Where it stands, if that is between sites.
    apart_at: Option<[f64; 2]>,
    /// Where it has a capacity that the model uses: the share in use, and that in words.
    load: Option<(f64, String)>,
}

pub fn view(store: Store) -> AnyView {
    let rows = Memo::new(move |_| {
        let Some(shown) = store.shown.get() else { return Vec::new() };
        let row = |facility: sitelab::internal::Facility| {
            let site = &shown.problem.sites[facility.site];
            let name = shown.dc_name(facility.site);
            let name = if facility.count > 1 { format!("{name} ×{}", facility.count) } else { name.to_owned() };
            let apart_at =
                facility.position.as_ref().filter(|_| shown.stands_apart(facility.site)).map(|at| [at[0], at[1]]);
            let (theme, index) = (store.view.theme.get(), shown.colours[facility.site].unwrap_or(0));
            let colour = if facility.has_failed { theme.border } else { theme.palette[index] };
            let load = shown.traffic.as_ref().zip(site.capacity).map(|(traffic, capacity)| {
                let (share, shipped) = (traffic.fullness(facility.site, capacity), traffic.shipped[facility.site]);
                match facility.has_failed {
                    true => (0.0, "Down".to_owned()),
                    false => {
                        (share, format!("{}: {} of {}", words::fullness(share), compact(shipped), compact(capacity)))
                    }
                }
            });
            Row {
                site: facility.site,
                name,
                share: facility.share,
                colour,
                is_pinned: site.role == Role::Open,
                apart_at,
                load,
            }
        };
        shown.facilities().into_iter().map(row).collect()
    });
    let sites = move || rows.read().iter().take(MOST_ROWS).map(|row| row.site).collect();
    let hidden = move || rows.read().len().saturating_sub(MOST_ROWS);
    let heading = move || match store.shown.get().map_or(0, |shown| shown.failed.len()) {
        0 => format!("{} open, by share of demand", rows.read().len()),
        down => format!("{} working and {down} down, by share of demand", rows.read().len() - down),
    };
    view! {
        <section hidden=move || rows.read().is_empty()>
            <h2>{heading}</h2>
            <ul class="facilities small" aria-label="Open DCs">
                {listed(sites, move |site| item(store, site, rows))}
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
    let level = move || format!("{:.1}%", 100.0 * row.read().load.as_ref().map_or(0.0, |load| load.0));
    let pin = move |_| match row.get() {
        Row { name, apart_at: Some(at), .. } => store.pin_at(name, at),
        _ => current().into_iter().for_each(|site| store.toggle_pin(site)),
    };
    view! {
        <li>
            <span class="swatch" style:background=move || row.read().colour></span>
            <button class="link" on:click=move |_| store.view.selected.set(current().filter(|_| row.read().apart_at.is_none()))>{move || row.get().name}</button>
            <span class="share">{move || percent(row.read().share)}</span>
            <button aria-label=move || format!("Pin {}", row.read().name) aria-pressed=move || row.read().is_pinned.to_string()
                on:click=pin>"Pin"</button>
            <button aria-label=move || format!("Fail {}", row.read().name) aria-pressed=move || store.view.failed.read().contains(&site).to_string()
                on:click=move |_| store.view.toggle_failed(site)>"Fail"</button>
            <span class="load" hidden=move || row.read().load.is_none()>
                <span class="tank"><span style:background=move || row.read().colour style:width=level></span></span>
                {move || row.get().load.map(|(_, text)| text)}
            </span>
            <span class="bar" hidden=move || row.read().load.is_some() style:background=move || row.read().colour style:width=move || format!("{:.1}%", 100.0 * row.read().share)></span>
        </li>
    }
    .into_any()
}
