//! The import dialog: questions first, beside the map and totals, then the tables, and a bar that says what is left.

use leptos::prelude::*;
use sitelab::internal::import::Doubt;

use super::misplaced::{self, Trouble};
use super::{Importer, overview, progress, questions, tables, terms_form};
use crate::panels::controls::{block, button, button_if, hint, keyed, line, stack, when};
use crate::{browser, words};

pub fn view(importer: Importer) -> AnyView {
    // Those about places are asked beside their rows.
    let doubts = move || {
        let has_rows =
            |doubt: &Doubt| Trouble::of(doubt).is_some_and(|trouble| !importer.misplaced(trouble).is_empty());
        importer.doubts().into_iter().filter(|doubt| !has_rows(doubt)).collect::<Vec<_>>()
    };
    let asked = vec![
        keyed(doubts, move |doubts| stack(doubts.into_iter().map(|doubt| questions::view(importer, doubt)).collect())),
        misplaced::view(importer, Trouble::NotFound),
        misplaced::view(importer, Trouble::Far),
        terms_form::view(importer),
        keyed(
            move || importer.reported(|report| report.notes.clone()),
            |notes| block("notes", notes.into_iter().map(hint).collect()),
        ),
    ];
    block(
        "stack import",
        vec![block("summary", vec![stack(asked), overview::view(importer)]), tables::view(importer), actions(importer)],
    )
}

fn actions(importer: Importer) -> AnyView {
    let open = Memo::new(move |_| importer.open_doubts() + importer.open_terms());
    let fault = move || {
        let is_waiting = importer.reported(|report| report.doubts.iter().any(|doubt| doubt.answer.is_none()));
        match &*importer.priced.read() {
            Some(Err(invalid)) if !is_waiting && importer.reported(|report| report.draft.is_err()) => {
                format!("{invalid}.")
            }
            Some(Err(invalid)) if !is_waiting => words::sentence(&words::plainly(invalid)),
            _ => importer.refusal.get(),
        }
    };
    let is_ready = move || matches!(*importer.priced.read(), Some(Ok(_))) && open.get() == 0 && !importer.is_reading();
    let to_question = move || {
        let label = move || format!("{} to answer", words::counted(open.get(), "question"));
        let go = |_| browser::focus(".asking :is(button, input, select)");
        view! { <button type="button" class="link to-answer" on:click=go>{label}</button> }.into_any()
    };
    block(
        "row actions",
        vec![
            button_if("Open", is_ready, move || importer.accept()),
            button("Add another file…", move || importer.pick()),
            when(move || open.get() > 0, to_question),
            when(move || importer.is_reading(), move || progress::view(importer)),
            view! { <div role="alert">{line("error", fault)}</div> }.into_any(),
        ],
    )
}
