//! Lessons: their menu, and the card beside the map that leads through one.

mod course;

pub use course::Course;
use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::internal::lesson::{LESSONS, LessonStep};
use sitelab::internal::protocol::{IoRequest, Reply};
use web_sys::HtmlInputElement;

use crate::browser;
use crate::panels::controls::{block, button, button_if, keyed, line, toggle, when};
use crate::persistence::link;
use crate::state::setup::parameter;
use crate::workers::Job;

/// Opens the lesson that the address names, now and whenever it changes.
pub fn follow_links(course: Course) {
    link::on_fragment(move |fragment, is_opening| {
        let name = parameter(fragment, "lesson");
        if let Some(name) = name.filter(|_| !(is_opening && untrack(|| course.is_resuming(name)))) {
            course.open_named(name);
        }
    });
    // Homework hides what a lesson would show.
    Effect::new(move |_| course.store.view.homework.read().is_some().then(|| course.close()));
}

pub fn menu_items(course: Course) -> Vec<AnyView> {
    let (picker, job) = (NodeRef::<leptos::html::Input>::new(), StoredValue::new_local(None));
    let picked = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            spawn_local(async move {
                match browser::read_file(&file).await {
                    Ok(bytes) => job.set_value(Some(Job::io(&IoRequest::Decode, &[bytes.into()], move |reply| {
                        match reply {
                            Reply::Decoded(text) => course.open(&file.name(), &text),
                            Reply::Refused(invalid) => course.store.complain(invalid.to_string()),
                            _ => {}
                        }
                        job.set_value(None);
                    }))),
                    Err(invalid) => course.store.complain(format!("Not opened: {}: {invalid}", file.name())),
                }
            });
        }
        input.set_value("");
    };
    let lesson = |(index, (name, title)): (usize, (&'static str, &str))| {
        button(format!("{}. {title}", index + 1), move || course.open_named(name))
    };
    let mut items: Vec<AnyView> = LESSONS.into_iter().enumerate().map(lesson).collect();
    items.push(
        view! { <hr/><input type="file" class="lesson-file" accept=".json" hidden node_ref=picker on:change=picked/> }
            .into_any(),
    );
    items.push(button("Open a lesson file…", move || _ = picker.get_untracked().map(|picker| picker.click())));
    items
}

/// Whether the step's claim holds, with how the prediction fared.
fn judgement(course: Course, claim: String) -> AnyView {
    let is_true = Memo::new(move |_| course.store.is_settled().then(|| course.holds(&claim)));
    let text = move || match (is_true.get(), course.outcome_of_prediction()) {
        (Some(false), _) => {
            "With your changes, this step’s explanation is no longer quite so. Undo them, or press Back.".to_owned()
        }
        _ if course.has_strayed() => String::new(),
        (Some(true), Some((chosen, Some(right)))) if chosen == right => format!("You predicted right: “{chosen}”."),
        (Some(true), Some((chosen, Some(right)))) => format!("You predicted “{chosen}”. The answer is “{right}”."),
        _ => String::new(),
    };
    view! { <p class="judgement" data-holds=move || is_true.get().map(|is_true| is_true.to_string())>{text}</p> }
        .into_any()
}

/// Any edit can make a step's text false, whether or not it has a claim.
fn stray_warning(course: Course) -> AnyView {
    when(
        move || course.has_strayed(),
        move || {
            let text = "You have changed more than the lesson asks, so its text may no longer be true.";
            let restore = button("Put it back", move || course.restore());
            view! { <div class="row small strayed"><p class="warn">{text}</p>{restore}</div> }.into_any()
        },
    )
}

fn step_view(course: Course, step: LessonStep) -> AnyView {
    let LessonStep { text, predict, task, claim, .. } = step;
    let mut parts = vec![line("prose", move || course.fill(&text))];
    let option = |(index, text): (usize, &str)| {
        toggle(text, move || course.prediction() == Some(index), move || course.predict(index))
    };
    let mut actions: Vec<AnyView> = predict.iter().map(|one| one.text.as_str()).enumerate().map(option).collect();
    if let Some(task) = task {
        let until = task.until.clone();
        let is_done = Memo::new(move |_| course.holds(&until));
        parts.push(line("hint missing", move || match is_done.get() {
            true => String::new(),
            false => {
                format!("Not yet. {} {}", course.missing(&task.until), course.fill(task.hint.as_deref().unwrap_or("")))
            }
        }));
        actions.push(button_if("Do it for me", move || !is_done.get(), move || course.stage(&task.show)));
        actions.push(line("good", move || if is_done.get() { "Done. Press Next." } else { "" }.to_owned()));
    }
    parts.extend((!actions.is_empty()).then(|| block("row", actions)));
    if !predict.is_empty() {
        parts.push(line("hint", move || course.prediction().map_or("Pick one to go on.", |_| "").to_owned()));
    }
    parts.extend(claim.map(|claim| judgement(course, claim)));
    block("stack", parts)
}

pub fn view(course: Course) -> AnyView {
    let band = move || {
        let length = move || course.lesson.read().as_ref().map_or(0, |lesson| lesson.steps.len());
        let is_last = move || course.position() + 1 >= length();
        let may_go_on = move || {
            let is_answered = |step: LessonStep| {
                (step.predict.is_empty() || course.prediction().is_some())
                    && step.task.is_none_or(|task| course.holds(&task.until))
            };
            course.store.is_settled() && course.step().is_some_and(is_answered)
        };
        let title = move || {
            course
                .lesson
                .get()
                .map(|lesson| format!("{} · step {} of {}", lesson.title, course.position() + 1, length()))
        };
        let step = keyed(
            move || (course.position(), course.step()),
            move |(_, step)| step.map_or_else(|| ().into_any(), |step| step_view(course, step)),
        );
        view! {
            <section class="lesson" aria-label="Lesson">
                <div class="stack" aria-live="polite"><h2 tabindex="-1">{title}</h2>{stray_warning(course)}{step}</div>
                <div class="row">
                    {button("Leave", move || course.close())}
                    {button_if("Back", move || course.position() > 0, move || course.back())}
                    <button class="primary" disabled=move || !may_go_on() on:click=move |_| {
                        if is_last() { course.close() } else { course.next() }
                        // On a phone, the task's control may have taken the lesson off the screen.
                        window().scroll_to_with_x_and_y(0.0, 0.0);
                        // This button may now be disabled, which would drop the focus.
                        browser::focus(".lesson h2");
                    }>{move || if is_last() { "Finish" } else { "Next" }}</button>
                </div>
            </section>
        }
        .into_any()
    };
    when(move || course.lesson.read().is_some(), band)
}
