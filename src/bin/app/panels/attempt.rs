//! Beat the solver: the student's cost as they place DCs, then the optimum and the gap.

use leptos::prelude::*;
use sitelab::internal::homework::{Assignment, Terms};
use sitelab::internal::numbers::percent;
use sitelab::{Draft, Status};

use super::controls::{block, button, button_if, keyed, line, row, when};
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
        _ => format!("{} placed. Drag to improve the plan.", counted(placed, noun)),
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

/// The student's progress while they place DCs, or their verdict. `lead` is a button that comes before Reveal.
pub fn body(store: Store, lead: impl Fn() -> Option<AnyView> + Send + Sync + 'static) -> AnyView {
    let judged = move || {
        let own = store.priced(store.problem.get(), &store.view.attempt.get()?.plan, None);
        let best = store.solved.get().filter(|_| !store.is_stale())?;
        // The student chooses only the sites, and the solver may have found better single sources for the same ones.
        let is_same = best.problem.model.kind.has_flows() && own.outcome.plan.open == best.outcome.plan.open;
        let is_undercut = own.outcome.reason.is_some() || best.outcome.objective < own.outcome.objective;
        Some(verdict(if is_same && is_undercut { &best } else { &own }, &best))
    };
    // The pressed button is about to go, and its focus with it.
    let switch = move |is_revealed: bool| {
        store.reveal(is_revealed);
        request_animation_frame(|| browser::focus(".trying button"));
    };
    let has_placed = move || store.view.attempt.read().as_ref().is_some_and(|attempt| !attempt.plan.open.is_empty());
    let build = move |is_hidden: bool| {
        let mut buttons: Vec<AnyView> = lead().into_iter().collect();
        if is_hidden {
            buttons.extend(store.may_reveal().then(|| button("Reveal the optimum", move || switch(true))));
            buttons.push(button_if("Clear", has_placed, move || store.begin_attempt()));
        } else {
            buttons.push(button("Try again", move || switch(false)));
        }
        let text = match is_hidden {
            true => line("", move || store.on_show().map(|own| progress(&own)).unwrap_or_default()),
            false => line("verdict", move || judged().unwrap_or_default()),
        };
        [text, block("row small lead", buttons)].into_any()
    };
    view! { <div class="stack trying" aria-live="polite">{keyed(move || store.hides_optimum(), build)}</div> }
        .into_any()
}

/// The map whose optimum was just seen is no test, so this draws other demands, as for a student of homework.
fn shuffle(store: Store) {
    let assignment = Assignment::new(Terms { title: "Practice".to_owned(), ..Terms::default() }, store.now());
    match assignment.and_then(|assignment| assignment.problem_for(&js_sys::Math::random().to_string())) {
        Ok(problem) if store.edit_or_complain(|draft| *draft = Draft::clone(&problem)) => store.begin_attempt(),
        Ok(_) => {}
        Err(invalid) => store.complain(invalid.to_string()),
    }
}

pub fn view(store: Store) -> AnyView {
    let card = move || {
        let may_shuffle = move || !store.view.rules().locks("sites");
        view! {
            <section class="card attempt stack" aria-label="Beat the solver">
                <div class="row small"><h2>"Beat the solver"</h2>{button("Leave", move || store.end_attempt())}</div>
                {body(store, || None)}
                {when(may_shuffle, move || row(vec![button("Play on other demands", move || shuffle(store))]))}
            </section>
        }
        .into_any()
    };
    when(move || store.view.attempt.read().is_some() && store.view.homework.read().is_none(), card)
}
