//! A read-only table whose rows lead to the map.

use std::sync::Arc;

use leptos::prelude::*;

use crate::panels::controls::Shared;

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
            rows: rows.into_iter().take(MOST_ROWS).collect(),
        }
    }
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
    view! {
        <div class="scroller" tabindex="0" role="group" aria-label=label>
            <table>
                <thead><tr>{move || table.get().headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> }).collect_view()}</tr></thead>
                <tbody><For each=move || 0..table.read().rows.len() key=|index| *index children=row/></tbody>
            </table>
        </div>
    }
    .into_any()
}
