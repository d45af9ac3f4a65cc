//! The selected site, with everything about it open to editing.

use leptos::prelude::*;
use sitelab::internal::carried::ROLES;

use super::controls::{block, button, check, choice, keyed, line, row, stack, toggle, when};
use super::field::text_field;
use super::site_values::{SiteValue, site_values};
use crate::state::Store;
use crate::{models, words};

pub fn view(store: Store) -> AnyView {
    keyed(
        move || (store.view.selected.get(), words::currency()),
        move |(selected, _)| selected.map_or_else(|| ().into_any(), |site| card(store, site)),
    )
}

fn card(store: Store, site: usize) -> AnyView {
    // The site may be deleted a moment before its card is.
    let name = move || store.problem.read().sites.get(site).map(|site| site.name.clone()).unwrap_or_default();
    let role = move || store.problem.read().sites.get(site).map(|site| site.role).unwrap_or_default();
    let is_existing = move || store.problem.read().sites.get(site).is_some_and(|site| site.existing);
    let number = move |&value: &SiteValue| {
        value.field(&store.now(), value.label).without_slider().edits(
            store,
            move |problem| (site < problem.sites.len()).then(|| (value.get)(problem, site)),
            move |draft, number| (value.set)(&store.now(), site, &mut draft.sites[site], number),
        )
    };
    let note = move || {
        let shown = store.shown.get().filter(|shown| site < shown.served().len() && !shown.working.open.is_empty())?;
        models::of(shown.problem.model.kind).site_note(&shown, site)
    };
    let is_open = move || store.shown.get().is_some_and(|shown| shown.is_open(site) && !shown.stands_apart(site));
    let fail = move || {
        toggle("Fail this DC", move || store.view.failed.read().contains(&site), move || store.view.toggle_failed(site))
    };
    view! {
        <section class="card stack" aria-label="Selected site">
            {block("row small", vec![view! { <h2>"Selected site"</h2> }.into_any(), button("Close", move || store.view.selected.set(None))])}
            {text_field("Name", name, move |name| _ = store.edit(|draft| draft.sites[site].name = name))}
            {choice("Role", &ROLES, role, move |role| store.edit(|draft| draft.sites[site].role = role))}
            {check("Open today", is_existing, move |is_on| _ = store.edit_or_complain(|draft| draft.sites[site].existing = is_on))}
            {keyed(move || store.kind.get(), move |kind| site_values(kind).iter().map(number).collect_view().into_any())}
            {keyed(move || store.kind.get(), move |kind| stack(models::of(kind).site_card(store, site)))}
            {line("hint", move || note().unwrap_or_default())}
            {row(vec![when(is_open, fail), button("Delete site", move || store.delete_site(site))])}
        </section>
    }
    .into_any()
}
