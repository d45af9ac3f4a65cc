//! The student's card beside the map, and the dialog that hands the work in.

use leptos::prelude::*;
use sitelab::internal::homework::{Submission, Work};
use sitelab::internal::numbers::grouped;
use sitelab::{Invalid, Problem};

use crate::panels::attempt;
use crate::panels::controls::{block, button, hint, keyed, line, row, stack, text_box, when};
use crate::panels::dialog::Dialog;
use crate::persistence::share::copy_box;
use crate::persistence::{self, link};
use crate::state::Store;
use crate::{browser, export, words};

/// The longest link that a spreadsheet's cell takes.
const LONGEST_IN_A_CELL: usize = 2_079;

fn of_work<T: Default>(store: Store, part: impl Fn(&Work) -> T) -> T {
    store.view.homework.read().as_ref().map(part).unwrap_or_default()
}

pub fn view(store: Store) -> AnyView {
    let card = move |fingerprint: Option<String>| {
        if fingerprint.is_none() {
            return ().into_any();
        }
        let terms = of_work(store, |work| work.assignment.terms.clone());
        let (hand_in, is_renaming) = (hand_in(store), RwSignal::new(false));
        let is_asking = move || is_renaming.get() || of_work(store, |work| work.student.is_empty());
        let body = move |is_asking: bool| match is_asking {
            true => identity(store, is_renaming),
            false => working(store, hand_in, is_renaming),
        };
        view! {
            <section class="homework stack" aria-label="Homework">
                <div class="row small"><h2>{terms.title}</h2>{button("Leave", move || leave(store))}</div>
                <p class="prose" tabindex="0">{terms.task}</p>
                {keyed(is_asking, body)}
                {hand_in.view()}
            </section>
        }
        .into_any()
    };
    keyed(move || store.view.homework.read().as_ref().map(|work| work.assignment.fingerprint.clone()), card)
}

/// To other data, since this problem's optimum must stay hidden.
fn leave(store: Store) {
    let has_begun = untrack(|| of_work(store, |work| !work.student.is_empty()));
    store.restore(persistence::opening_example());
    if has_begun && !store.is_unsaved.get_untracked() {
        store.tell("Your homework is under Data, Saved work. The assignment’s link opens it again too");
    }
}

fn identity(store: Store, is_renaming: RwSignal<bool>) -> AnyView {
    let (typed, fault) = (RwSignal::new(of_work(store, |work| work.student.clone())), RwSignal::new(String::new()));
    let start = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        match store.identify(&typed.get_untracked()) {
            Ok(()) => {
                is_renaming.try_set(false);
                browser::focus(".map");
            }
            Err(invalid) => fault.set(words::sentence(&invalid.to_string())),
        }
    };
    let varies = of_work(store, |work| work.assignment.terms.vary > 0.0);
    view! {
        <form class="stack" on:submit=start>
            {text_box("Your name or ID", 1, move || typed.get(), move |text| typed.set(text))}
            {varies.then(|| hint("It sets your own demands, so type it as your lecturer asks."))}
            <div role="alert">{line("error", move || fault.get())}</div>
            <div class="row"><button class="primary">"Start"</button></div>
        </form>
    }
    .into_any()
}

fn working(store: Store, hand_in: Dialog, is_renaming: RwSignal<bool>) -> AnyView {
    let student = move || of_work(store, |work| work.student.clone());
    stack(vec![
        block("row small student", vec![line("", student), button("Change ID", move || is_renaming.set(true))]),
        alteration(store),
        when(
            move || store.is_impossible(),
            || {
                line("warn", || {
                    "With your demands, no plan meets every constraint. Hand in your nearest, and say so.".to_owned()
                })
            },
        ),
        attempt::body(store, move || Some(button("Hand in…", move || hand_in.open()))),
    ])
}

fn alteration(store: Store) -> AnyView {
    let restore = move || _ = untrack(|| store.unaltered_homework()).map(|set| store.impose(Problem::clone(&set)));
    when(
        move || store.unaltered_homework().is_some(),
        move || {
            let text = "You have changed the problem. Your plan will be marked on the one that was set.";
            row(vec![line("warn", || text.to_owned()), button("Put it back", restore)])
        },
    )
}

fn hand_in(store: Store) -> Dialog {
    Dialog::new("Hand in", move |_| {
        let address = Memo::new(move |_| {
            let (work, plan) = store
                .view
                .homework
                .get()
                .zip(store.view.attempt.get())
                .ok_or_else(|| Invalid::new("the homework", "has been left"))?;
            let submission = Submission::new(&work, &store.problem.get(), &plan.plan)?;
            Ok::<_, Invalid>(link::address(&[format!("h={}", submission.code())]))
        });
        let own = Memo::new(move |_| {
            let plan = store.view.attempt.get()?.plan;
            Some(store.priced(store.problem.get(), &plan, None).outcome)
        });
        let summary = move || {
            let (student, count) =
                (of_work(store, |work| work.student.clone()), own.get().map_or(0, |own| own.plan.open.len()));
            let value = own.get().and_then(|own| own.objective).map(|value| words::objective(&store.now(), value));
            format!(
                "{student}: {}{}.",
                words::counted(count, "DC"),
                value.map(|value| format!(", {value}")).unwrap_or_default()
            )
        };
        let breach =
            move || own.get().and_then(|own| own.reason).map(|breach| format!("This plan is not allowed. {breach}"));
        let answer =
            move |text: String| store.view.homework.write().iter_mut().for_each(|work| work.answer.clone_from(&text));
        stack(vec![
            line("verdict", summary),
            line("warn", move || breach().unwrap_or_default()),
            alteration(store),
            text_box("Your written answer", 6, move || of_work(store, |work| work.answer.clone()), answer),
            keyed(
                move || address.get().map(drop),
                move |checked| match checked {
                    Ok(()) => delivery(store, Memo::new(move |_| address.get().unwrap_or_default())),
                    Err(invalid) => line("error", move || words::sentence(&invalid.to_string())),
                },
            ),
        ])
    })
}

fn delivery(store: Store, address: Memo<String>) -> AnyView {
    let save = move || {
        let name = of_work(store, |work| format!("{} {}", work.student, work.assignment.terms.title));
        browser::download(&export::file_name(&name, "txt"), "text/plain", &(address.get_untracked() + "\n"));
    };
    let length = move || match address.read().len() {
        ..=LONGEST_IN_A_CELL => String::new(),
        length => format!(
            "The link has {} characters, and a spreadsheet’s links end at 2,079. Send the file, or shorten your answer.",
            grouped(length as f64, 0)
        ),
    };
    stack(vec![
        copy_box(address, || "Copy the link"),
        line("warn", length),
        row(vec![button("Download it as a file", save)]),
        hint("Nothing has been sent: give the link or the file to your lecturer. After any change, make a new one."),
    ])
}
