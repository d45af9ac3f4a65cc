//! The dialog that makes an assignment of the open problem.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::homework::{Assignment, MOST_VARIATION, Terms};
use sitelab::internal::numbers::grouped;
use sitelab::internal::sort_by_score;
use sitelab::{Invalid, Problem, Status};

use super::batch::Batch;
use crate::panels::controls::{block, button, check, hint, keyed, line, row, stack, text_box};
use crate::panels::dialog::Dialog;
use crate::panels::field::Field;
use crate::persistence::share::{LONGEST_LINK, copy_box};
use crate::persistence::{link, storage};
use crate::state::Store;
use crate::state::setup::LOCKABLE;
use crate::{browser, export, models, words};

const SAMPLE: usize = 10;
/// The sample takes in those of this many students who have the most demand, since they meet a limit first.
const CLASS: usize = 200;
const HEAVIEST: usize = 3;

pub fn dialog(store: Store) -> Dialog {
    // What was typed outlives the dialog, which may be closed to change the problem.
    let terms = RwSignal::new(Terms::default());
    let suggested = StoredValue::new(String::new());
    Dialog::new("Set homework", move |_| {
        let problem = store.now();
        if terms.read_untracked().task == suggested.get_value() {
            let goal = models::of(problem.model.kind).goal(&problem);
            suggested.set_value(format!("{goal} Then explain how you found your plan."));
            terms.write().task = suggested.get_value();
        }
        let made = Memo::new(move |_| Assignment::new(terms.get(), problem.clone()).map(Arc::new));
        let lock = |(part, label): (&'static str, &str)| {
            check(
                label,
                move || terms.read().lock.iter().any(|lock| lock == part),
                move |is_on| {
                    let locks = &mut terms.write().lock;
                    locks.retain(|lock| lock != part);
                    locks.extend(is_on.then(|| part.to_owned()));
                },
            )
        };
        let vary = move |percent: f64, _| {
            let complaint =
                || Invalid::new("", format!("is {percent}, but must be from 0 to {}", 100.0 * MOST_VARIATION));
            (0.0..=MOST_VARIATION)
                .contains(&(percent / 100.0))
                .then(|| terms.write().vary = percent / 100.0)
                .ok_or_else(complaint)
        };
        let variation =
            Field::new("Vary each student’s demands by up to", "%").slider(0.0, 100.0 * MOST_VARIATION, 5.0);
        let locks = [hint("Lock")].into_iter().chain(LOCKABLE.map(lock)).collect();
        stack(vec![
            text_box("Title", 1, move || terms.get().title, move |title| terms.write().title = title),
            text_box("Task", 3, move || terms.get().task, move |task| terms.write().task = task),
            block("row locks", locks),
            check(
                "Students may reveal the optimum",
                move || terms.read().reveal,
                move |is_on| terms.write().reveal = is_on,
            ),
            variation.controls(move || Some(100.0 * terms.read().vary), vary),
            sample(store, terms),
            keyed(
                move || made.get().map(drop),
                move |checked| match checked {
                    Ok(()) => handout(made),
                    Err(invalid) => line("error", move || words::sentence(&invalid.to_string())),
                },
            ),
            hint("The page hides the optimum, but a determined student can still run the solver. Ask for reasons too."),
        ])
    })
}

/// Whether the variation changes the answer, which it does not in a model that ignores demand.
fn sample(store: Store, terms: RwSignal<Terms>) -> AnyView {
    let (problem, vary) = (store.now(), Memo::new(move |_| terms.read().vary));
    let batch = Batch::new(Duration::from_secs(1), move || {
        let trial =
            Assignment::new(Terms { title: "Trial".to_owned(), vary: vary.get(), ..Terms::default() }, problem.clone());
        let student = |number: usize| trial.as_ref().ok()?.problem_for(&number.to_string()).ok().map(Arc::new);
        let class = if problem.sites.len() <= 1_000 { CLASS } else { SAMPLE };
        let mut students: Vec<Arc<Problem>> = (0..class).filter_map(student).collect();
        if let Some(rest) = students.get_mut(SAMPLE - HEAVIEST..) {
            sort_by_score(rest, |student| -student.sites.iter().map(|site| site.demand).sum::<f64>());
        }
        students.into_iter().take(SAMPLE).collect()
    });
    line("sample", move || {
        let Some(outcomes) = batch.entries.get().into_iter().map(|(_, outcome)| outcome).collect::<Option<Vec<_>>>()
        else {
            return format!("Trying it on {SAMPLE} made-up students…");
        };
        let mut plans: Vec<_> = outcomes.iter().map(|outcome| &outcome.plan.open).collect();
        plans.sort();
        plans.dedup();
        let impossible = outcomes.iter().filter(|outcome| outcome.status == Status::Infeasible).count();
        match (impossible, plans.len()) {
            (0, 1) => format!("All of {SAMPLE} made-up students get the same best plan, so they could copy it."),
            (0, count) => format!("{SAMPLE} made-up students get {count} different best plans."),
            _ if outcomes.len() == 1 => "No plan is possible. Loosen the model’s limit.".to_owned(),
            _ => "No plan is possible for some of the made-up students. Vary less, or loosen the limit.".to_owned(),
        }
    })
}

fn handout(made: Memo<Result<Arc<Assignment>, Invalid>>) -> AnyView {
    let code = Memo::new(move |_| made.get().map(|assignment| assignment.code()).unwrap_or_default());
    let address = Memo::new(move |_| link::address(&[format!("a={}", code.get())]));
    let save = move || {
        if let Ok(assignment) = made.get_untracked() {
            let name = export::file_name(&assignment.terms.title, "assignment.json");
            browser::download(&name, "application/json", &assignment.file());
        }
    };
    let fits = move || address.read().len() <= LONGEST_LINK;
    let offer = move |fits: bool| match fits {
        true => copy_box(address, || "Copy the link"),
        false => line("warn", move || {
            format!("A link would be {} characters long. Hand out the file.", grouped(address.read().len() as f64, 0))
        }),
    };
    // Whatever the lecturer takes from here may be handed out, so marking will offer it.
    let remember = move || {
        if untrack(fits) {
            storage::remember_assignment(code.get_untracked());
        }
    };
    view! {
        <div class="stack" on:click=move |_| remember() on:copy=move |_| remember()>
            {keyed(fits, offer)}
            {row(vec![button("Download the assignment file", save), hint("Keep the link or the file: marking needs it.")])}
        </div>
    }
    .into_any()
}
