//! A kept plan, A, beside the current one, B, under every objective.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::numbers::{grouped, percent};
use sitelab::internal::{evaluate_against, places_facilities, price, switch_model};
use sitelab::{Kind, Part, Plan, Problem};

use super::against_p;
use super::table::{self, Row, Table};
use crate::models;
use crate::panels::controls::{block, button_if, line, row, toggle};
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

const HEADINGS: [&str; 4] = ["Measure", "A, kept", "B, now", "Better"];

/// The parts of the current objective, the distances, and the number of DCs.
fn essentials(problem: &Problem, plans: [Option<&Plan>; 2]) -> Vec<Row> {
    let (Some(asked), family) = (asked(problem, problem.model.kind), models::of(problem.model.kind)) else {
        return Vec::new();
    };
    let priced = |plan: &Plan| match evaluate_against(&asked, plan, &[]) {
        Ok(own) if !plan.assignments.is_empty() && Some(plan) == plans[1] => {
            (own.breakdown, Some(own.average_distance), Some(own.largest_distance))
        }
        _ => {
            let priced = price(&asked, plan, &[]);
            (priced.breakdown, priced.average_distance, priced.largest_distance)
        }
    };
    let both = plans.map(|plan| plan.map(priced).unwrap_or_default());
    let unranked = |row: Row| Row { cells: [&row.cells[..3], &[String::new()]].concat(), ..row };
    let part = |part: &Part| {
        let measure = family.measure_of_part(&asked, part).filter(|_| both[1].0.len() > 1)?;
        let values =
            both.each_ref().map(|one| Ok(one.0.iter().find(|other| other.key == part.key).map(|part| part.value)));
        Some(unranked(scores(
            family.label_of_part(part),
            values,
            &|value| words::measured(&asked, measure, value),
            false,
        )))
    };
    let distance = |label: &str, values: [Option<f64>; 2]| {
        scores(label.to_owned(), values.map(Ok), &|value| words::distance(problem, value), false)
    };
    let counts = plans.map(|plan| Ok(plan.map(|plan| plan.open.len() as f64)));
    let rest = [
        distance("Average distance by demand", both.each_ref().map(|one| one.1)),
        distance("Largest distance", both.each_ref().map(|one| one.2)),
        unranked(scores(format!("Number of {}s", family.facility_noun()), counts, &|count| grouped(count, 0), false)),
    ];
    both[1].0.iter().filter_map(part).chain(rest).collect()
}

/// A row for each of these models' objectives.
fn objectives(problem: &Problem, plans: [Option<&Plan>; 2], is_wanted: impl Fn(Kind) -> bool) -> Vec<Row> {
    let mut rows = Vec::new();
    for (kind, asked) in
        Kind::ALL.into_iter().filter(|&kind| is_wanted(kind)).filter_map(|kind| Some((kind, asked(problem, kind)?)))
    {
        let family = models::of(kind);
        // The solver's own assignments or flows may beat those that pricing finds, and the headline is of those.
        let value = |plan: &Plan| match plans[1].filter(|now| kind == problem.model.kind && now.open == plan.open) {
            Some(now) if kind.has_scenarios() || kind.has_flows() => {
                Ok(evaluate_against(&asked, now, &[]).ok().map(|own| own.objective))
            }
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
    rows
}

/// It leads with the current objective. The models that the user has not asked come last, if at all.
fn scorecard(problem: &Problem, plans: [Option<&Plan>; 2], seen: &[Kind], shows_all: bool) -> Table {
    let own = problem.model.kind;
    let (headline, mut essentials) = (objectives(problem, plans, |kind| kind == own), essentials(problem, plans));
    // A row that is the objective itself would only repeat it.
    essentials.retain(|row| headline.iter().all(|own| own.cells[1..3] != row.cells[1..3]));
    let rows = [
        headline,
        essentials,
        objectives(problem, plans, |kind| kind != own && seen.contains(&kind)),
        objectives(problem, plans, |kind| kind != own && !seen.contains(&kind) && shows_all),
    ];
    Table::new(&HEADINGS, rows.concat())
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
    let shows_all = RwSignal::new(false);
    let advice = move || match store.view.kept.get() {
        _ if shows_all.get() => "Models that you have not asked take default settings.".to_owned(),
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
    let table = move || {
        let (problem, kept, plan) = plans.get()?;
        let mut seen = store.view.kinds_seen.get();
        seen.extend(store.view.kept.read().as_ref().map(|kept| kept.problem.model.kind));
        Some(scorecard(&problem, [kept.as_ref(), Some(&plan)], &seen, shows_all.get()))
    };
    let controls = row(vec![
        button_if("Keep as A", move || current().is_some(), keep),
        button_if("Go back to A", has_kept, go_back),
        button_if("Forget A", has_kept, move || store.view.kept.set(None)),
        toggle("All models", move || shows_all.get(), move || shows_all.update(|shows_all| *shows_all ^= true)),
        line("hint", advice),
    ]);
    block(
        "columns",
        vec![block("column major", vec![controls, table::view("Scores", table, |_| ())]), against_p::chart(store)],
    )
}
