//! A read-only table whose rows lead to the map.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::tables::{Cell, csv};

use crate::export::file_name;
use crate::panels::controls::{Shared, line};
use crate::{browser, words};

/// On screen. A saved file has them all.
const MOST_ROWS: usize = 300;

#[derive(Clone, Default, PartialEq)]
pub struct Row {
    /// The first is the row's heading.
    pub cells: Vec<String>,
    pub colour: Option<&'static str>,
    pub is_marked: bool,
    /// What pressing the heading passes on. Without it, the heading is plain text.
    pub link: Option<Vec<usize>>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn new(headings: &[&str], rows: impl IntoIterator<Item = Row>) -> Self {
        Self {
            headings: headings.iter().map(|&heading| heading.to_owned()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// As it is shown, with plain amounts as numbers.
    pub fn csv(&self) -> String {
        let currency = words::currency();
        let cell = |(column, text): (usize, &String)| {
            if column == 0 { text.as_str().into() } else { Cell::of_figure(text, &currency) }
        };
        let rows = self.rows.iter().map(|row| row.cells.iter().enumerate().map(cell).collect());
        csv(&self.headings.iter().map(String::as_str).collect::<Vec<_>>(), rows)
    }
}

/// Saves a table as the CSV that `write` gives.
pub fn save_button(label: &str, write: Shared<String>) -> AnyView {
    let name = file_name(label, "csv");
    let save = move |_| browser::download(&name, "text/csv", &write());
    view! { <button class="small" aria-label=format!("Save {label} as CSV") on:click=save>"CSV"</button> }.into_any()
}

pub fn view(
    label: &str,
    table: impl Fn() -> Option<Table> + Send + Sync + 'static,
    follow: impl Fn(Vec<usize>) + Send + Sync + 'static,
) -> AnyView {
    any_view(label.to_owned(), Arc::new(table), Callback::new(follow))
}

fn any_view(label: String, table: Shared<Option<Table>>, follow: Callback<Vec<usize>>) -> AnyView {
    let table = Memo::new(move |_| table().unwrap_or_default());
    // Rows are kept by position, so that a pressed one keeps the focus.
    let row = move |index: usize| {
        let row = Memo::new(move |_| table.read().rows.get(index).cloned().unwrap_or_default());
        let name = move || row.read().cells.first().cloned();
        view! {
            <tr class:marked=move || row.read().is_marked>
                <th scope="row">
                    <span class="swatch" hidden=move || row.read().colour.is_none() style:background=move || row.read().colour.unwrap_or("none")></span>
                    <button class="link" hidden=move || row.read().link.is_none() on:click=move |_| _ = row.get().link.map(|link| follow.run(link))>{name}</button>
                    {move || name().filter(|_| row.read().link.is_none())}
                </th>
                {move || row.get().cells.into_iter().skip(1).map(|cell| view! { <td>{cell}</td> }).collect_view()}
            </tr>
        }
    };
    let save = save_button(&label, Arc::new(move || table.read().csv()));
    let rest = move || match table.read().rows.len().saturating_sub(MOST_ROWS) {
        0 => String::new(),
        rest => format!("The CSV file has {}.", words::counted(rest, "more row")),
    };
    view! {
        <div class="savable">
            <div class="scroller" tabindex="0" role="group" aria-label=label>
                <table>
                    <thead><tr>{move || table.read().headings.iter().map(|heading| view! { <th scope="col">{heading.clone()}</th> }).collect_view()}</tr></thead>
                    <tbody><For each=move || 0..table.read().rows.len().min(MOST_ROWS) key=|index| *index children=row/></tbody>
                </table>
                {line("hint", rest)}
            </div>
            {save}
        </div>
    }
    .into_any()
}
