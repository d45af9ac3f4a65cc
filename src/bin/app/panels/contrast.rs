//! The plan of the simpler model that this one refines, and what the difference buys and costs.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::numbers::percent;
use sitelab::internal::protocol::Task;
use sitelab::internal::{evaluate_against, parent_of, price};
use sitelab::{Outcome, Plan, Problem, Status};

use super::controls::line;
use crate::models;
use crate::state::{ParentPlan, Shown, Store};
use crate::words;

/// A second search would need as much memory again.
const MOST_SITES: usize = 1_200;
const LONGEST_SEARCH: Duration = Duration::from_secs(3);

/// "12% lower ($70 against $80)".
fn against(ours: f64, theirs: f64, say: impl Fn(f64) -> String) -> String {
    if (ours - theirs).abs() <= 1e-7 * theirs.abs() {
        return format!("the same ({})", say(ours));
    }
    let share = if theirs == 0.0 { String::new() } else { percent((ours / theirs - 1.0).abs()) + " " };
    format!("{share}{} ({} against {})", if ours < theirs { "lower" } else { "higher" }, say(ours), say(theirs))
}

fn sentence(shown: &Shown, parent: &Problem, found: &Outcome) -> Option<String> {
    let (problem, family, names) = (&shown.problem, models::of(shown.problem.model.kind), parent_of(&shown.problem)?);
    if let Some(own_words) = family.own_contrast(shown, found) {
        return Some(own_words);
    }
    let name = format!("{}{}", names.name, if found.status == Status::Optimal { "" } else { " (the best found)" });
    if found.plan.open == shown.plan.open {
        return Some(words::sentence(&format!("these are also the sites of {name}")));
    }
    let theirs = price(problem, &Plan::opening(&found.plan.open), &shown.figures.scenario_optima);
    let gain = against(family.gain(&shown.figures)?, family.gain(&theirs)?, |value| {
        words::measured(problem, family.gain_measure(problem), value)
    });
    // With the assignments on the map, where the parent has the same scenarios.
    let as_shown = evaluate_against(parent, &shown.plan, &[]).map(|evaluation| evaluation.objective);
    let ours = as_shown.ok().or_else(|| price(parent, &shown.plan, &[]).objective)?;
    let cost = against(ours, found.objective?, |value| words::objective(parent, value));
    let gain_name = family.gain_name(problem).to_lowercase();
    Some(format!("Against {name}, drawn faintly: {gain_name} is {gain}, and {} is {cost}.", names.measure))
}

pub fn view(store: Store) -> AnyView {
    let parent = Memo::new(move |_| {
        let problem = Some(store.problem.get()).filter(|problem| problem.sites.len() <= MOST_SITES)?;
        let parent = parent_of(&problem)?;
        Some((parent.name, Arc::new(Problem::new(parent.draft).ok()?)))
    });
    let found = store.side_job(Task::Solve, LONGEST_SEARCH, move || Some(Problem::clone(&parent.get()?.1)));
    // The findings may be a step behind an edit.
    let current = Memo::new(move |_| {
        let shown = store.shown.get().filter(|shown| shown.is_solvers_answer() && !store.is_stale())?;
        let (found, (_, parent)) = (found.read(), parent.get()?);
        let is_current = found.problem.as_ref() == Some(&parent);
        let outcome = found.outcomes.first().filter(|outcome| is_current && outcome.objective.is_some())?;
        Some((sentence(&shown, &parent, outcome)?, outcome.plan.open.clone()))
    });
    // The name stays between solves, or the legend would change size under a drag.
    let plan = Memo::new(move |_| {
        let open = current.get().map(|(_, open)| open).unwrap_or_default();
        Some(Arc::new(ParentPlan { name: parent.get()?.0, open }))
    });
    Effect::new(move || store.view.parent.set(plan.get()));
    on_cleanup(move || store.view.parent.set(None));
    line("contrast", move || current.get().map(|(sentence, _)| sentence).unwrap_or_default())
}
