//! The dialog that marks homework.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::homework::{Assignment, Mark, Script, marks_csv};
use sitelab::internal::snapshot::Snapshot;

use super::files;
use super::marker::Marker;
use crate::models::{self, Measure};
use crate::panels::controls::{block, button_if, choice, hint, keyed, line, row, stack, text_box};
use crate::panels::dialog::Dialog;
use crate::{browser, export, words};

pub fn dialog(marker: Marker) -> Dialog {
    Dialog::new("Mark homework", move |dialog| {
        marker.recall();
        let (text, pastes) = (RwSignal::new(String::new()), StoredValue::new(0));
        let add = move |links: &str| {
            pastes.update_value(|count| *count += 1);
            marker.message.set(String::new());
            marker.add(&format!("Paste {}", pastes.get_value()), links.as_bytes());
        };
        let pasted = move |event: web_sys::ClipboardEvent| {
            let links = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
            // Otherwise it would be read as a table of sites.
            event.stop_propagation();
            if !links.trim().is_empty() {
                event.prevent_default();
                add(&links);
            }
        };
        let save = move || {
            let (scripts, marks) = (marker.scripts.get_untracked(), marker.marks.get_untracked());
            let title = marker.assignment.get_untracked().map(|one| one.terms.title.clone()).unwrap_or_default();
            let table = marks_csv(scripts.iter().zip(marks.iter().map(Option::as_ref)));
            browser::download(&export::file_name(&format!("marks {title}"), "csv"), "text/csv", &table);
        };
        let has_scripts = move || !marker.scripts.read().is_empty();
        let body = stack(vec![
            keyed(move || marker.known.get(), move |known| assignments(marker, known)),
            text_box(
                "Paste the students’ links, or drop their files here",
                2,
                move || text.get(),
                move |typed| text.set(typed),
            ),
            row(vec![
                button_if(
                    "Add",
                    move || !text.read().trim().is_empty(),
                    move || add(&std::mem::take(&mut *text.write())),
                ),
                files::picker("Choose files…", move |files| marker.add_files(files)),
                button_if(
                    "Clear the list",
                    move || !marker.entries.read().is_empty(),
                    move || marker.entries.set(Vec::new()),
                ),
                button_if("Download the marks as CSV", move || has_scripts() && counts(marker)[1] == 0, save),
            ]),
            view! { <div role="alert">{line("error", move || marker.message.get())}</div> }.into_any(),
            progress(marker),
            table(marker, dialog),
            hint(
                "Each problem is rebuilt from the assignment and the ID, and each plan is priced here. A determined student can still have run the solver.",
            ),
        ]);
        view! { <div class="stack marking" on:paste=pasted>{body}</div> }.into_any()
    })
}

fn assignments(marker: Marker, known: Vec<Arc<Assignment>>) -> AnyView {
    let label = |one: &Arc<Assignment>| {
        let is_namesake = known.iter().filter(|other| other.terms.title == one.terms.title).count() > 1;
        if is_namesake {
            format!("{} (version {})", one.terms.title, &one.fingerprint[..4])
        } else {
            one.terms.title.clone()
        }
    };
    let labels: Vec<String> = known.iter().map(label).collect();
    let each = labels.iter().enumerate().map(|(index, label)| (Some(index), label.as_str()));
    let options: Vec<_> = [(None, "The one that the links answer")].into_iter().chain(each).collect();
    let offered = known.clone();
    let current = move || marker.assignment.get().and_then(|chosen| offered.iter().position(|one| *one == chosen));
    choice("Assignment", &options, current, move |index| {
        marker.choose(index.map(|index| known[index].clone()));
        Ok(())
    })
}

/// How many are marked, how many wait for their solve, and how many cannot be marked.
fn counts(marker: Marker) -> [usize; 3] {
    let (scripts, marked) = (marker.scripts.read(), marker.marks.read().iter().flatten().count());
    let markable = scripts.iter().filter(|script| script.work.is_some()).count();
    [marked, markable.saturating_sub(marked), scripts.len() - markable]
}

fn progress(marker: Marker) -> AnyView {
    let text = move || match (counts(marker), marker.entries.read().len()) {
        (_, 0) => String::new(),
        (_, count) if marker.assignment.read().is_none() => format!(
            "{} read. Now paste the assignment’s own link, or drop its file: this browser does not know it.",
            words::counted(count, "submission")
        ),
        ([marked, 0, 0], _) => format!("{} marked.", words::counted(marked, "submission")),
        ([marked, 0, others], _) => {
            format!("{} marked, and {others} could not be.", words::counted(marked, "submission"))
        }
        ([marked, waiting, _], _) => format!("Marking: {marked} of {}…", marked + waiting),
    };
    let (marked, waiting) = (move || counts(marker)[0], move || counts(marker)[1]);
    let (is_idle, all) = (move || waiting() == 0, move || marked() + waiting());
    let bar = view! { <progress aria-label="Marking" hidden=is_idle max=all value=marked></progress> };
    block("row", vec![view! { <p class="verdict" role="status">{text}</p> }.into_any(), bar.into_any()])
}

/// The cost, the optimum and the gap.
fn figures(script: &Script, mark: Option<&Mark>) -> [String; 3] {
    let Some((problem, _)) = &script.work else { return Default::default() };
    let Some(mark) = mark else { return ["…"; 3].map(str::to_owned) };
    let say = |value: Option<f64>| value.map_or("–".to_owned(), |value| words::objective(problem, value));
    let optimum = match (mark.optimum, mark.is_proved) {
        (None, true) => "No plan exists".to_owned(),
        (optimum, true) => say(optimum),
        (optimum, false) => format!("{} (best found, not proved)", say(optimum)),
    };
    let gap = match mark.gap().filter(|_| models::of(problem.model.kind).measure(problem) != Measure::Fraction) {
        Some(gap) => words::fine_percent(gap),
        None => mark.shortfall.map_or("–".to_owned(), |shortfall| words::difference(problem, shortfall)),
    };
    [say(mark.cost), optimum, gap]
}

fn table(marker: Marker, dialog: Dialog) -> AnyView {
    let line = move |index: usize| {
        let script = Memo::new(move |_| marker.scripts.read().get(index).cloned());
        let mark = Memo::new(move |_| marker.marks.read().get(index).cloned().flatten());
        move || script.get().map(|script| table_row(marker, dialog, script, mark.get()))
    };
    let headings = ["Name", "Cost", "Optimum", "Gap", "Broken constraints and flags", "Written answer"];
    view! {
        <div class="scroller marks" tabindex="0" role="group" aria-label="Marks" hidden=move || marker.scripts.read().is_empty()>
            <table>
                <thead><tr>{headings.map(|heading| view! { <th scope="col">{heading}</th> })}</tr></thead>
                <tbody><For each=move || 0..marker.scripts.read().len() key=|index| *index children=line/></tbody>
            </table>
        </div>
    }
    .into_any()
}

fn table_row(marker: Marker, dialog: Dialog, script: Script, mark: Option<Mark>) -> AnyView {
    let cells = figures(&script, mark.as_ref()).map(|figure| view! { <td>{figure}</td> });
    let Script { source, student, answer, work, flags } = script;
    let remarks = mark.and_then(|mark| mark.breach).into_iter().chain(flags).collect::<Vec<_>>().join(" ");
    let name = match work {
        None => if student.is_empty() { source } else { student }.into_any(),
        Some((problem, plan)) => {
            let whose = format!("“Your plan” is that of {student}. The marks are still under Homework, Mark homework");
            let show = move |_| {
                let mut snapshot = Snapshot::of(problem.clone());
                (snapshot.view.attempt, snapshot.view.is_revealed) = (Some(plan.clone()), true);
                marker.store.restore(snapshot);
                marker.store.tell(&whose);
                dialog.close();
            };
            view! { <button class="link" title="Show this plan on the map" on:click=show>{student}</button> }.into_any()
        }
    };
    view! { <tr><th scope="row">{name}</th>{cells}<td class="warn">{remarks}</td><td class="answer">{answer}</td></tr> }
        .into_any()
}
