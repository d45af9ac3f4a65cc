//! Every site in an editable table. Only the rows in sight exist, so that 20,000 scroll as smoothly as 50.

mod columns;
mod scenarios;

use std::sync::Arc;

use columns::Column;
use leptos::html::Div;
use leptos::prelude::*;
use sitelab::internal::carried::ROLES;
use sitelab::internal::tables::csv;
use web_sys::{HtmlInputElement, HtmlSelectElement};

use super::table::save_button;
use crate::panels::controls::{keyed, line};
use crate::panels::listing::listed;
use crate::state::Store;
use crate::{browser, words};

/// In pixels, as in the style sheet.
const ROW_HEIGHT: f64 = 32.0;
/// Rows kept beyond each edge, so that Tab always has somewhere to go.
const SPARE_ROWS: usize = 3;

pub fn view(store: Store) -> AnyView {
    let element = NodeRef::<Div>::new();
    let scenario_count = Memo::new(move |_| store.problem.read().scenarios.len());
    let columns = move || Column::all(&store.now());
    let (size, scrolled, fault) = (browser::size_of(element), RwSignal::new(0.0), RwSignal::new(String::new()));
    let (sorting, search) = (RwSignal::new(None::<(usize, bool)>), RwSignal::new(String::new()));
    // The columns move when a scenario comes or goes.
    Effect::watch(move || scenario_count.get(), move |_, _, _| sorting.set(None), false);
    let sites = Memo::new(move |_| store.problem.read().sites.len());
    // It does not follow edits, or a row would jump away as it is typed in.
    let order = Memo::new(move |_| {
        let (problem, wanted) = (store.now(), search.read().to_lowercase());
        let mut order: Vec<usize> =
            (0..sites.get()).filter(|&site| problem.sites[site].name.to_lowercase().contains(&wanted)).collect();
        if let Some((column, is_descending)) = sorting.get().and_then(|(at, down)| Some((*columns().get(at)?, down))) {
            let keys: Vec<_> = untrack(|| (0..problem.sites.len()).map(|site| column.sort_key(store, site)).collect());
            order.sort_by(|&a, &b| keys[a].0.total_cmp(&keys[b].0).then_with(|| keys[a].1.cmp(&keys[b].1)));
            if is_descending {
                order.reverse();
            }
        }
        order
    });
    let in_sight = Memo::new(move |_| {
        let (rows, first) = (order.read().len(), ((scrolled.get() / ROW_HEIGHT) as usize).saturating_sub(SPARE_ROWS));
        first.min(rows)..rows.min(first + (size.get()[1] / ROW_HEIGHT) as usize + 2 * SPARE_ROWS + 1)
    });
    Effect::new(move |_| {
        let (site, element) = (store.view.selected.get()?, element.get()?);
        let top = ROW_HEIGHT * order.read_untracked().iter().position(|&other| other == site)? as f64;
        let (from, height) = (scrolled.get_untracked(), size.get()[1]);
        (top < from || top + 2.0 * ROW_HEIGHT > from + height)
            .then(|| element.set_scroll_top((top + ROW_HEIGHT - height / 2.0) as i32))
    });
    let heading = move |(index, column): (usize, Column)| {
        let direction = move || {
            sorting
                .get()
                .filter(|(sorted, _)| *sorted == index)
                .map(|(_, down)| if down { "descending" } else { "ascending" })
        };
        let sort = move |_| sorting.set(Some((index, direction() == Some("ascending"))));
        let title = move || column.heading(&store.problem.read());
        let contents = match column {
            Column::Scenario(scenario) => {
                let arrow =
                    move || direction().map_or("↕", |direction| if direction == "ascending" { "▲" } else { "▼" });
                view! { <div><button class="link" aria-label=title on:click=sort>{arrow}</button>{scenarios::heading(store, scenario, fault)}</div> }.into_any()
            }
            _ => view! { <button class="link" on:click=sort>{title}</button> }.into_any(),
        };
        view! { <th scope="col" class=column.class() aria-sort=direction>{contents}</th> }
    };
    let row = move |site: usize| {
        view! {
            <tr class:marked=move || store.view.selected.get() == Some(site) on:focusin=move |_| store.view.selected.set(Some(site))
                aria-rowindex=move || order.read().iter().position(|&other| other == site).map(|row| row + 2)>
                {columns().into_iter().map(|column| cell(store, column, site, fault)).collect_view()}
            </tr>
        }
        .into_any()
    };
    let pixels = |rows: usize| format!("{}px", rows as f64 * ROW_HEIGHT);
    let table = move || {
        view! {
            <table aria-label="Sites" aria-rowcount=move || order.read().len() + 1>
                <thead><tr>{columns().into_iter().enumerate().map(heading).collect_view()}</tr></thead>
                <tbody>
                    <tr aria-hidden="true" style:height=move || pixels(in_sight.get().start)></tr>
                    {listed(move || order.read()[in_sight.get()].to_vec(), row)}
                    <tr aria-hidden="true" style:height=move || pixels(order.read().len() - in_sight.get().end)></tr>
                </tbody>
            </table>
        }
        .into_any()
    };
    let file = move || {
        let (columns, problem) = (columns(), store.now());
        let headings: Vec<String> = columns.iter().map(|column| column.heading(&problem)).collect();
        let row = |site: usize| columns.iter().map(|column| column.cell(store, site)).collect();
        csv(&headings.iter().map(String::as_str).collect::<Vec<_>>(), order.get().into_iter().map(row))
    };
    view! {
        <div class="column">
            <div class="row small">
                <input type="search" aria-label="Find a site" placeholder="Find a site" on:input=move |event| search.set(event_target_value(&event))/>
                {line("hint", move || words::counted(order.read().len(), "site"))}
                {save_button("Sites", Arc::new(file))}
                {scenarios::controls(store)}
                <div role="alert">{line("error", move || fault.get())}</div>
            </div>
            <div class="scroller sites" node_ref=element on:scroll=move |_| scrolled.set(element.get().map_or(0.0, |element| f64::from(element.scroll_top())))>
                {keyed(move || scenario_count.get(), move |_| table())}
            </div>
        </div>
    }
    .into_any()
}

fn cell(store: Store, column: Column, site: usize, fault: RwSignal<String>) -> AnyView {
    let text = Memo::new(move |_| column.text(store, site));
    let label = move || format!("{} of {}", column.heading(&store.problem.read()), Column::Name.text(store, site));
    // A refused value gives way to the old one, and the message quotes it.
    let enter = move |typed: String| {
        let refusal = column.edit(store, site, &typed).err();
        fault.set(
            refusal.map(|invalid| words::sentence(&format!("{} {}", label(), invalid.complaint))).unwrap_or_default(),
        );
        column.text(store, site)
    };
    match column {
        // The shares of a divided demand are longer than the column is wide.
        Column::Server => view! { <td title=text>{text}</td> }.into_any(),
        Column::Distance => view! { <td>{text}</td> }.into_any(),
        Column::Existing => {
            let changed = move |event| {
                let is_on = enter(if event_target_checked(&event) { "yes" } else { "no" }.to_owned()) == "yes";
                event_target::<HtmlInputElement>(&event).set_checked(is_on);
            };
            view! { <td class="tick"><input type="checkbox" aria-label=label prop:checked=move || *text.read() == "yes" on:change=changed/></td> }.into_any()
        }
        Column::Role => {
            let options =
                ROLES.map(|(_, name)| view! { <option prop:selected=move || *text.read() == name>{name}</option> });
            let changed =
                move |event| event_target::<HtmlSelectElement>(&event).set_value(&enter(event_target_value(&event)));
            view! { <td><select aria-label=label on:change=changed>{options}</select></td> }.into_any()
        }
        _ => {
            let changed =
                move |event| event_target::<HtmlInputElement>(&event).set_value(&enter(event_target_value(&event)));
            view! { <td><input type="text" autocomplete="off" aria-label=label prop:value=text on:change=changed/></td> }.into_any()
        }
    }
}
