//! The result: its value, what is proved about it, and its breakdown.

use leptos::prelude::*;
use sitelab::internal::numbers::percent;
use sitelab::internal::scenario_count;
use sitelab::{Method, Part, Status};

use super::controls::{button, figures, keyed, line, when};
use super::{contrast, facilities};
use crate::models;
use crate::state::{Activity, Shown, Solved, Source, Store};
use crate::{words, workers};

fn is_stale(store: Store) -> bool {
    store.is_stale() && !store.hides_optimum()
}

fn unless_hidden(store: Store, build: fn(Store) -> AnyView) -> AnyView {
    when(move || !store.hides_optimum(), move || build(store))
}

pub fn headline(store: Store) -> AnyView {
    let figure = move || {
        let shown = store.shown.get()?;
        Some(words::objective_parts(&shown.measure, shown.figures.objective?))
    };
    let exact = move || Some(store.shown.get()?.figures.objective?.to_string());
    let heading = move || store.shown.get().map_or_else(|| "Result".to_owned(), |shown| shown.heading());
    view! {
        {line("goal", move || models::of(store.kind.get()).goal(&store.problem.get()))}
        <section class="headline stack" class:stale=move || is_stale(store)>
            <h2>{heading}</h2>
            <p class="objective" data-value=exact>
                {move || figure().map_or_else(|| "–".to_owned(), |(number, _)| number)}
                <small>{move || figure().map(|(_, unit)| unit)}</small>
            </p>
            {unless_hidden(store, standing)}
        </section>
        {unless_hidden(store, announcement)}
    }
    .into_any()
}

pub fn details(store: Store) -> AnyView {
    let findings = |store: Store| keyed(move || store.kind.get(), move |kind| models::of(kind).findings(store));
    view! {
        <div class="stack" class:stale=move || is_stale(store)>
            {unless_hidden(store, contrast::view)}
            {figures(move || store.shown.get().map(|shown| breakdown(&shown)).unwrap_or_default())}
            {unless_hidden(store, findings)}
            {facilities::view(store)}
        </div>
    }
    .into_any()
}

/// What is known of the plan on show. The solver's status is said of the solver's answer alone.
fn standing(store: Store) -> AnyView {
    let caveat = move || match store.shown.get().map(|shown| shown.source) {
        Some(Source::Step { .. }) if store.view.watched.get().is_some_and(|watched| watched.links().is_some()) => {
            "This step’s DCs, priced with each customer served once"
        }
        Some(Source::Step { .. }) => "One step of the method, not its result",
        _ => "A what-if: the same plan, after a failure",
    };
    let breach = move || store.shown.get().and_then(|shown| shown.figures.reason.clone()).unwrap_or_default();
    keyed(
        move || store.shows_solvers_answer(),
        move |is_answer| match is_answer {
            true => proof(store),
            false => view! { <div class="status row small"><p class="warn">{caveat}</p></div>{line("reason", breach)} }
                .into_any(),
        },
    )
}

fn proof(store: Store) -> AnyView {
    let reason = move || store.solved.get().and_then(|solved| solved.outcome.reason.clone()).unwrap_or_default();
    view! { <p class="change">{move || change(store)}</p>{status(store)}{line("reason", reason)} }.into_any()
}

fn change(store: Store) -> Option<String> {
    let (solved, before) = (store.solved.get()?, store.baseline.get()?);
    // Until the edit is answered, the plan on show is the one that it is to be compared with.
    let now = solved.outcome.objective.filter(|&now| now != before || !store.is_stale())?;
    let change = words::change(before, now, |amount| words::difference(&solved.problem, amount));
    Some(format!("{change} from the last edit"))
}

/// The status in words, and its tone.
fn status_in_words(solved: Option<&Solved>, activity: Activity) -> (String, &'static str) {
    let Some(Solved { outcome, .. }) = solved.filter(|_| activity != Activity::Broken) else {
        return match activity {
            Activity::Broken => ("The solver is not running".into(), "bad"),
            Activity::Stopped => ("Stopped before a plan was found".into(), "warn"),
            _ => ("Solving…".into(), ""),
        };
    };
    let found = match (outcome.status, outcome.gap().filter(|gap| *gap < 1.0)) {
        (Status::Optimal, _) => return ("Proved optimal".into(), "good"),
        (Status::Infeasible, _) => return ("Proved impossible".into(), "bad"),
        (Status::Feasible, Some(gap)) => format!("Within {} of optimal", percent(gap.max(1e-4))),
        (Status::Feasible, None) => "Not proved optimal".into(),
        (Status::Unknown, _) => "No plan found".into(),
    };
    match activity {
        Activity::Searching => (format!("{found}, still searching"), "warn"),
        Activity::Stopped => (format!("{found}, stopped"), "warn"),
        _ => (found, "warn"),
    }
}

fn status(store: Store) -> AnyView {
    let words = Memo::new(move |_| {
        // The last status may stay for a blink, so that it does not flicker in a drag.
        let is_for_older = store.is_stale() && (store.activity.get() != Activity::Waiting || !store.answers_at_once());
        // On a slow line, the opening example's proof would otherwise stand beside an edit for seconds.
        if store.is_stale() && store.activity.get() == Activity::Waiting && !workers::has_loaded() {
            return ("Loading the solver…".to_owned(), "");
        }
        status_in_words(store.solved.get().as_deref().filter(|_| !is_for_older), store.activity.get())
    });
    let action = keyed(
        move || store.activity.get(),
        move |activity| match activity {
            Activity::Searching => button("Stop", move || store.stop()),
            Activity::Stopped => button("Search on", move || store.search_on()),
            Activity::Broken => button("Try again", move || store.solve()),
            Activity::Done => when(
                move || store.method.get() != Method::Exact,
                move || button("Use the exact method", move || store.use_method(Method::Exact)),
            ),
            Activity::Waiting => ().into_any(),
        },
    );
    // The bar fills as the gap shrinks from 100% to the 0.01% of a proof, a quarter for each digit.
    let progress = move || {
        let gap = store.solved.get().and_then(|solved| solved.outcome.gap()).unwrap_or(1.0);
        format!("{:.0}%", (-25.0 * gap.log10()).clamp(2.0, 100.0))
    };
    view! {
        <div class="status row small"><p class=move || words.read().1>{move || words.get().0}</p>{action}</div>
        <div class="searching" style:opacity=move || if store.activity.get() == Activity::Searching { "1" } else { "0" }>
            <div style:width=progress></div>
        </div>
    }
    .into_any()
}

fn breakdown(Shown { measure, figures, traffic, .. }: &Shown) -> Vec<(String, String)> {
    let part = |part: &Part| {
        let unit = models::of(measure.model.kind).measure_of_part(measure, part)?;
        let value =
            if part.value.is_finite() { words::measured(measure, unit, part.value) } else { "No DC left".to_owned() };
        Some((models::of(measure.model.kind).label_of_part(part), value))
    };
    // A single part is the headline itself.
    let parts = figures.breakdown.iter().filter(|_| figures.breakdown.len() > 1);
    // Without flows these count every customer, so they are more than the lines on the map show.
    let served = if figures.unserved.is_empty() || traffic.is_some() { "" } else { ", served or not" };
    let served = if models::of(measure.model.kind).has_rivals() { ", to our nearest" } else { served };
    let note = format!("{served}{}", if scenario_count(measure) > 1 { ", over all scenarios" } else { "" });
    let distances =
        [("Average distance by demand", figures.average_distance), ("Largest distance", figures.largest_distance)];
    let distances = distances
        .into_iter()
        .filter_map(|(label, value)| Some((format!("{label}{note}"), words::distance(measure, value?))));
    parts.filter_map(part).chain(distances).collect()
}

/// For screen readers: said when the activity or the plan's label changes, not at each step of a drag or a search.
fn announcement(store: Store) -> AnyView {
    let occasion = Memo::new(move |_| (store.activity.get(), store.shown.get().and_then(|shown| shown.label())));
    let text = Memo::new(move |last: Option<&String>| match (occasion.get().0, store.shown.get_untracked()) {
        (activity, Some(shown)) if activity != Activity::Waiting => {
            let open = words::counted(shown.facilities().len() - shown.failed.len(), "DC");
            let value = shown.value().map(|value| format!("{} {value}, with {open} open.", shown.heading()));
            let value = value.or(shown.figures.reason.clone()).unwrap_or_default();
            match shown.is_solvers_answer() {
                true => format!("{}. {value}", status_in_words(store.solved.get_untracked().as_deref(), activity).0),
                false => value,
            }
        }
        _ => last.cloned().unwrap_or_default(),
    });
    view! { <p class="offscreen" role="status">{text}</p> }.into_any()
}
