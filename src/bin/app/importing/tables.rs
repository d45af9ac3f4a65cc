//! The top of each table, with what it holds and what each column means.
//!
//! A control shows the user's choice where there is one, since the report lags behind by a read.

use leptos::prelude::*;
use sitelab::internal::import::{ENCODINGS, Meaning, Preview, TableChoices, TableRole};

use super::Importer;
use crate::panels::controls::{choice, keyed, stack, when};
use crate::words;

impl Importer {
    fn chosen_for_table(self, table: usize) -> TableChoices {
        self.choices.read().tables.get(table).cloned().unwrap_or_default()
    }

    fn choose_for_table(self, table: usize, change: impl FnOnce(&mut TableChoices)) {
        self.choose(|choices| {
            choices.tables.resize(choices.tables.len().max(table + 1), TableChoices::default());
            change(&mut choices.tables[table]);
        });
    }
}

pub fn view(importer: Importer) -> AnyView {
    // Without what a choice changes, so that its control keeps the focus.
    let tables = move || {
        let bare = |preview: &Preview| Preview { meanings: Vec::new(), role: TableRole::Sites, ..preview.clone() };
        importer.reported(|report| report.previews.iter().map(bare).collect::<Vec<_>>())
    };
    let is_unmarked = move || {
        importer.choices.read().encoding.is_some() || importer.reported(|report| !report.unmarked_files.is_empty())
    };
    stack(vec![
        keyed(tables, move |tables| {
            stack(tables.into_iter().enumerate().map(|(index, preview)| table(importer, index, preview)).collect())
        }),
        when(is_unmarked, move || encoding(importer)),
    ])
}

fn table(importer: Importer, index: usize, Preview { name, headings, rows, row_count, .. }: Preview) -> AnyView {
    let role_as_read = move || {
        importer.reported(|report| report.previews.get(index).map(|preview| preview.role)).unwrap_or(TableRole::Skipped)
    };
    let role = move || importer.chosen_for_table(index).role.unwrap_or_else(role_as_read);
    let meanings = move || {
        // The answer to a question can change them again, so a finished report has the last word.
        let chosen = Some(importer.chosen_for_table(index).meanings);
        let chosen = chosen.filter(|chosen| !chosen.is_empty() && importer.is_reading());
        chosen
            .or_else(|| importer.reported(|report| Some(report.previews.get(index)?.meanings.clone())))
            .unwrap_or_default()
    };
    let options: Vec<_> = Meaning::all().collect();
    let heading = |(column, heading): (usize, String)| {
        let mean = move |meaning: Meaning| {
            let mut all = untrack(meanings);
            all.iter_mut().enumerate().for_each(|(other, old)| {
                *old = if other == column {
                    meaning
                } else if *old == meaning && !meaning.may_repeat() {
                    Meaning::Ignore
                } else {
                    *old
                }
            });
            importer.choose_for_table(index, |table| table.meanings = all);
            Ok(())
        };
        let label = if heading.is_empty() { format!("Column {}", column + 1) } else { heading };
        view! { <th scope="col">{choice(&label, &options, move || meanings().get(column).copied().unwrap_or_default(), mean)}</th> }
    };
    let cells =
        |row: Vec<String>| view! { <tr>{row.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> };
    let set_role = move |role| {
        importer.choose_for_table(index, |table| table.role = Some(role));
        Ok(())
    };
    let holds = format!("{name} ({}) holds", words::counted(row_count, "row"));
    view! {
        <section class="card stack preview" aria-label=name>
            {choice(&holds, &TableRole::ALL, role, set_role)}
            <div class="scroller" tabindex="0" class:grid=move || role_as_read() == TableRole::Distances hidden=move || role() == TableRole::Skipped>
                <table>
                    <thead><tr>{headings.into_iter().enumerate().map(heading).collect_view()}</tr></thead>
                    <tbody>{rows.into_iter().map(cells).collect_view()}</tbody>
                </table>
            </div>
        </section>
    }
    .into_any()
}

fn encoding(importer: Importer) -> AnyView {
    let named = ENCODINGS.iter().map(|&(name, label)| (Some(name), label));
    let options: Vec<_> = [(None, "As detected")].into_iter().chain(named).collect();
    let current = move || {
        ENCODINGS.iter().map(|(name, _)| *name).find(|name| importer.choices.read().encoding.as_deref() == Some(name))
    };
    let choose = move |name: Option<&str>| {
        importer.choose(|choices| choices.encoding = name.map(str::to_owned));
        Ok(())
    };
    choice("The file does not say its alphabet. If names look wrong, choose another:", &options, current, choose)
}
