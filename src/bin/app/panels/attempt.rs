//! Beat the solver: the student's cost as they place DCs, then the optimum and the gap.

use leptos::prelude::*;
use sitelab::Status;
use sitelab::internal::numbers::percent;

use super::controls::{block, button, button_if, keyed, line, row};
use crate::browser;
use crate::models::{self, Measure};
use crate::state::{Solved, Store};
use crate::words::{self, counted};

fn progress(Solved { problem, outcome, .. }: &Solved) -> String {
    let (placed, noun) = (outcome.plan.open.len(), models::of(problem.model.kind).facility_noun());
    match (problem.model.facility_count(), &outcome.reason) {
        (Some(p), _) if placed < p => format!("{placed} of {} placed. Click the map to place one.", counted(p, noun)),
        (None, _) if placed == 0 => "Click the map to place as many DCs as you think best.".to_owned(),
        (_, Some(breach)) => format!("Not allowed yet. {breach}"),
        _ => format!("{} placed. Drag to improve the plan, then reveal.", counted(placed, noun)),
    }
}

fn verdict(own: &Solved, best: &Solved) -> String {
    let (problem, say) = (&own.problem, |value| words::objective(&own.problem, value));
    let Some(optimum) = best.outcome.objective else { return "The solver has no plan either.".to_owned() };
    let rival = if best.outcome.status == Status::Optimal { "the optimum" } else { "the solver’s best so far" };
    match (own.outcome.objective, &own.outcome.reason) {
        (None, Some(breach)) => format!("Your plan is not allowed. {breach}"),
        (None, None) => "You placed no DC.".to_owned(),
        (Some(value), Some(breach)) => format!("Your plan scores {}, but is not allowed. {breach}", say(value)),
        (Some(value), None) => {
            let behind = if problem.model.kind.maximises() { optimum - value } else { value - optimum };
            let is_share = models::of(problem.model.kind).measure(problem) == Measure::Fraction;
            let gap = if is_share || optimum == 0.0 {
                say(behind.abs())
            } else {
                format!("{} ({})", percent(behind.abs() / optimum), say(behind.abs()))
            };
            match behind {
                _ if behind.abs() <= 1e-4 * optimum => format!("You matched {rival}: {}.", say(value)),
                ..0.0 => format!("You beat {rival} by {gap}."),
                _ => format!("Your plan scores {}: a gap of {gap} to {rival}.", say(value)),
            }
        }
    }
}

pub fn view(store: Store) -> AnyView {
    let card = move |body: Vec<AnyView>| {
        let title = block(
            "row small",
            vec![
                view! { <h2>"Beat the solver"</h2> }.into_any(),
                button("Leave", move || store.view.attempt.set(None)),
            ],
        );
        view! { <section class="card attempt stack" aria-label="Beat the solver">{title}<div class="stack" aria-live="polite">{body}</div></section> }.into_any()
    };
    let judged = move || {
        let own = store.priced(store.problem.get(), &store.view.attempt.get()?.plan, None);
        store.solved.get().filter(|_| !store.is_stale()).map(|best| verdict(&own, &best))
    };
    // The pressed button is about to go, and its focus with it.
    let switch = move |is_revealed: bool| {
        store.reveal(is_revealed);
        request_animation_frame(|| browser::focus(".attempt > .stack button"));
    };
    let has_placed = move || store.view.attempt.read().as_ref().is_some_and(|attempt| !attempt.plan.open.is_empty());
    keyed(
        move || store.view.attempt.read().as_ref().map(|attempt| attempt.is_revealed),
        move |is_revealed| match is_revealed {
            None => ().into_any(),
            Some(false) => card(vec![
                line("", move || store.on_show().map(|own| progress(&own)).unwrap_or_default()),
                block(
                    "row small lead",
                    vec![
                        button("Reveal the optimum", move || switch(true)),
                        button_if("Clear", has_placed, move || store.begin_attempt()),
                    ],
                ),
            ]),
            Some(true) => card(vec![
                line("verdict", move || judged().unwrap_or_default()),
                row(vec![button("Try again", move || switch(false))]),
            ]),
        },
    )
}
