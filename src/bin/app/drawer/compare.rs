//! A kept plan, A, beside the current one, B, under every objective.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::numbers::percent;
use sitelab::internal::{evaluate_against, places_facilities, price, sort_by_score, switch_model};
use sitelab::{Kind, Plan, Problem};

use super::against_p;
use super::table::{self, Row, Table};
use crate::models;
use crate::panels::controls::{block, button_if, line, row};
use crate::state::{Kept, Solved, Store};
use crate::words;

/// The current data under one model, asking for a plain cost. Settings that it lacks get their defaults.
fn asked(problem: &Problem, kind: Kind) -> Option<Problem> {
    let mut draft = switch_model(problem, kind);
    (draft.model.max_regret, draft.model.objective, draft.model.failure_measure) = Default::default();
    Problem::new(draft).ok()
}

struct NotAllowed;

type Score = Result<Option<f64>, NotAllowed>;

/// A plan is judged at its own size, so that plans of different sizes can be compared.
fn score(asked: &Problem, plan: &Plan) -> Score {
    let resized = asked.edited(|draft| draft.model.p = draft.model.p.map(|_| plan.open.len()));
    let priced = price(resized.as_ref().unwrap_or(asked), plan, &[]);
    let value = models::of(asked.model.kind).compared_value(&priced);
    // A figure other than the objective says how far a constraint is broken.
    if priced.reason.is_some() && value == priced.objective { Err(NotAllowed) } else { Ok(value) }
}

fn scores(label: String, scores: [Score; 2], say: &dyn Fn(f64) -> String, maximises: bool) -> Row {
    let values = scores.each_ref().map(|score| *score.as_ref().ok()?);
    let better = match values {
        [Some(a), Some(b)] if a == b || (a - b).abs() <= 1e-7 * a.min(b) => "Equal".to_owned(),
        [Some(a), Some(b)] => {
            format!("{}, by {}", if (a > b) == maximises { "A" } else { "B" }, percent(1.0 - a.min(b) / a.max(b)))
        }
        _ => String::new(),
    };
    let [a, b] = scores.map(|score| match score {
        Ok(value) => value.filter(|value| value.is_finite()).map_or_else(|| "–".to_owned(), say),
        Err(NotAllowed) => "Not allowed".to_owned(),
    });
    Row { cells: vec![label, a, b, better], ..Row::default() }
}

fn scorecard(problem: &Problem, plans: [Option<&Plan>; 2]) -> Table {
    let mut rows = Vec::new();
    for (kind, asked) in Kind::ALL.into_iter().filter_map(|kind| Some((kind, asked(problem, kind)?))) {
        let family = models::of(kind);
        // The solver's own assignments may beat those that pricing finds, and the headline is of those.
        let value = |plan: &Plan| match plans[1].filter(|now| kind == problem.model.kind && now.open == plan.open) {
            Some(now) if kind.has_scenarios() => Ok(evaluate_against(&asked, now, &[]).ok().map(|own| own.objective)),
            _ => score(&asked, plan),
        };
        let values = plans.map(|plan| plan.map_or(Ok(None), value));
        let name = family.compared_name(&asked);
        let moved =
            if places_facilities(problem) && !places_facilities(&asked) { ", with DCs on their sites" } else { "" };
        let row = scores(
            format!("{name} ({}){moved}", words::model_name(kind)),
            values,
            &|value| words::objective(&asked, value),
            kind.maximises(),
        );
        rows.push(Row { is_marked: kind == problem.model.kind, ..row });
    }
    sort_by_score(&mut rows, |row| f64::from(!row.is_marked));
    Table::new(&["Objective", "A, kept", "B, now", "Better"], rows)
}

pub fn view(store: Store) -> AnyView {
    let current = move || store.solved.get().filter(|solved| !solved.outcome.plan.open.is_empty());
    let keep = move || {
        let data_set = Some(store.data_set.get());
        let kept = |solved: Arc<Solved>| Kept {
            plan: solved.plan_for(&solved.problem),
            problem: solved.problem.clone(),
            data_set,
            method: store.method.get(),
        };
        store.view.kept.set(current().map(kept));
        store.claim();
    };
    let has_kept = move || store.view.kept.read().is_some();
    let go_back = move || {
        let Some(kept) = store.view.kept.get() else { return };
        store.return_to(&kept.problem, kept.data_set);
        // A now belongs to the data that is open, unless a lock refused the change.
        if store.now() == kept.problem {
            if store.method.get() != kept.method {
                store.use_method(kept.method);
            }
            store.view.kept.set(Some(Kept { data_set: Some(store.data_set.get()), ..kept }));
        }
    };
    let advice = move || match store.view.kept.get() {
        None => "Keep this plan, change anything, and compare.".to_owned(),
        Some(kept) if kept.plan_in(&store.problem.get()).is_none() => "A has a site that this data lacks.".to_owned(),
        Some(kept) => {
            format!("A answered {}. Both are scored on today’s data.", words::model_name(kept.problem.model.kind))
        }
    };
    // A search reports often, and most reports bring only a better bound.
    let plans = Memo::new(move |_| {
        let solved = current()?;
        Some((
            solved.problem.clone(),
            store.view.kept.get().and_then(|kept| kept.plan_in(&solved.problem)),
            solved.outcome.plan.clone(),
        ))
    });
    let table = move || plans.get().map(|(problem, kept, plan)| scorecard(&problem, [kept.as_ref(), Some(&plan)]));
    let controls = row(vec![
        button_if("Keep as A", move || current().is_some(), keep),
        button_if("Go back to A", has_kept, go_back),
        button_if("Forget A", has_kept, move || store.view.kept.set(None)),
        line("hint", advice),
    ]);
    block(
        "columns",
        vec![block("column major", vec![controls, table::view("Scores", table, |_| ())]), against_p::chart(store)],
    )
}
