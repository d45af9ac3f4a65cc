//! Shows how the files were read, and lets the user say otherwise.
//!
//! A control shows the user's choice where there is one, since the report lags behind by a read.

use leptos::prelude::*;
use sitelab::MetricKind;
use sitelab::internal::import::{Doubt, ENCODINGS, Fix, Meaning, Preview, Report, TableChoices, TableRole};

use super::Importer;
use crate::panels::controls::{block, button, button_if, choice, hint, keyed, line, row, stack, toggle, when};
use crate::panels::field::text_field;
use crate::words;

const ROLES: [(TableRole, &str); 5] = [
    (TableRole::Sites, "Customers that may also open"),
    (TableRole::Customers, "Customers only"),
    (TableRole::Candidates, "Candidate sites only"),
    (TableRole::Distances, "Distances"),
    (TableRole::Skipped, "Nothing: leave it out"),
];

impl Importer {
    fn reported<T: Default>(self, read: impl FnOnce(&Report) -> T) -> T {
        self.report.read().as_deref().map(read).unwrap_or_default()
    }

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
    let doubts = move || {
        importer.reported(|report| {
            report.doubts.iter().map(|doubt| Doubt { answer: None, ..doubt.clone() }).collect::<Vec<_>>()
        })
    };
    let verdict = Memo::new(move |_| {
        importer.problem().map(|problem| problem.map(|problem| (problem.sites.len(), problem.metric.kind)))
    });
    let is_asking = move || importer.reported(|report| report.doubts.iter().any(|doubt| doubt.answer.is_none()));
    let fault = move || match verdict.get() {
        _ if is_asking() => "Answer the question above to go on.".to_owned(),
        Some(Err(invalid)) => format!("{invalid}."),
        _ => String::new(),
    };
    let is_ready = move || matches!(verdict.get(), Some(Ok(_))) && !importer.is_reading();
    let metric = Memo::new(move |last: Option<&Option<MetricKind>>| {
        verdict.get().and_then(Result::ok).map(|(_, kind)| kind).or(last.copied().flatten())
    });
    let count =
        move || verdict.get().and_then(Result::ok).map_or_else(String::new, |(sites, _)| words::counted(sites, "site"));
    stack(vec![
        keyed(tables, move |tables| {
            stack(tables.into_iter().enumerate().map(|(index, preview)| table(importer, index, preview)).collect())
        }),
        keyed(doubts, move |doubts| stack(doubts.into_iter().map(|one| doubt(importer, one)).collect())),
        when(
            move || {
                importer.choices.read().encoding.is_some()
                    || importer.reported(|report| !report.unmarked_files.is_empty())
            },
            move || encoding(importer),
        ),
        keyed(
            move || importer.reported(|report| report.notes.clone()),
            |notes| block("notes", notes.into_iter().map(hint).collect()),
        ),
        keyed(move || metric.get().filter(|_| !tables().is_empty()), move |metric| unit(importer, metric)),
        view! { <div role="alert">{line("error", fault)}</div> }.into_any(),
        block(
            "row actions",
            vec![
                button_if("Open", is_ready, move || importer.accept()),
                button("Add another file…", move || importer.pick()),
                line("hint", count),
            ],
        ),
    ])
}

fn table(importer: Importer, index: usize, Preview { name, headings, rows, row_count, .. }: Preview) -> AnyView {
    let role_as_read = move || {
        importer.reported(|report| report.previews.get(index).map(|preview| preview.role)).unwrap_or(TableRole::Skipped)
    };
    let role = move || importer.chosen_for_table(index).role.unwrap_or_else(role_as_read);
    let meanings = move || {
        let chosen = Some(importer.chosen_for_table(index).meanings).filter(|chosen| !chosen.is_empty());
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
                } else if *old == meaning {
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
            {choice(&holds, &ROLES, role, set_role)}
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

fn doubt(importer: Importer, Doubt { text, fixes, .. }: Doubt) -> AnyView {
    let fixes = StoredValue::new(fixes);
    let assumed =
        move || importer.reported(|report| report.doubts.iter().find(|doubt| doubt.fixes == fixes.get_value())?.answer);
    let answer = move || importer.choices.read().answer(&fixes.get_value()).or_else(assumed);
    let offer = |fix: Fix| {
        toggle(fix.label(), move || answer() == Some(fix), move || importer.choose(|choices| choices.fixes.push(fix)))
    };
    block(
        "card stack doubt",
        vec![line("", move || text.clone()), row(fixes.get_value().into_iter().map(offer).collect())],
    )
}

fn encoding(importer: Importer) -> AnyView {
    let current = move || {
        ENCODINGS
            .iter()
            .find(|(name, _)| importer.choices.read().encoding.as_deref() == Some(name))
            .unwrap_or(&ENCODINGS[0])
            .0
    };
    let choose = move |name: &str| {
        importer.choose(|choices| choices.encoding = Some(name.to_owned()));
        Ok(())
    };
    choice("The file does not say its alphabet. If names look wrong, choose another:", &ENCODINGS, current, choose)
}

fn unit(importer: Importer, metric: Option<MetricKind>) -> AnyView {
    let as_read =
        move || importer.reported(|report| report.draft.as_ref().ok().map(|draft| draft.metric.unit().to_owned()));
    // A memo, so that a report with the same unit leaves half-typed text alone.
    let unit = Memo::new(move |last: Option<&String>| {
        importer.choices.read().unit.clone().or_else(as_read).or(last.cloned()).unwrap_or_default()
    });
    let current = move || unit.get();
    let name = move |unit: &str| {
        importer.choose(|choices| choices.unit = Some(unit.trim().to_owned()).filter(|unit| !unit.is_empty()))
    };
    match metric {
        Some(MetricKind::GreatCircle) => choice(
            "Distances in",
            &[("miles", "Miles"), ("km", "Kilometres")],
            move || if current() == "km" { "km" } else { "miles" },
            move |unit| {
                name(unit);
                Ok(())
            },
        ),
        Some(_) => text_field("Distances in", current, move |unit| name(&unit)),
        None => ().into_any(),
    }
}
