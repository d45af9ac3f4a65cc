//! What the chosen model adds to the result: coverage, the saving from freedom or from pooling.

use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::messages::Task;
use sitelab::internal::numbers::percent;
use sitelab::internal::ordered::has_neighbourhoods;
use sitelab::internal::pooling::ScenarioTerms;
use sitelab::{Kind, Status};

use super::controls::{figures, keyed, line, stack};
use crate::state::{Shown, Store};
use crate::words::{self, money};

pub fn view(store: Store) -> AnyView {
    let from_shown = move |say: fn(&Shown) -> Option<String>| {
        move || store.shown.get().and_then(|shown| say(&shown)).unwrap_or_default()
    };
    keyed(
        move || store.kind.get(),
        move |kind| match kind {
            Kind::OrderedMedian => freedom(store),
            Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => {
                figures(move || store.shown.get().map(|shown| coverage(&shown)).unwrap_or_default())
            }
            Kind::RiskPooling => stack(vec![line("saving", from_shown(pooling)), line("detours", from_shown(detours))]),
            _ => ().into_any(),
        },
    )
}

fn freedom(store: Store) -> AnyView {
    let without = store.side_job(Task::Solve, Duration::from_secs(3), move || {
        let problem = Some(store.problem.get()).filter(|problem| has_neighbourhoods(problem))?;
        problem.edited(|draft| draft.sites.iter_mut().for_each(|site| site.neighbourhood = None)).ok()
    });
    let saving = move || {
        let shown = store.shown.get().filter(|shown| shown.is_solvers_answer() && !store.is_stale())?;
        let without = without.read().outcomes.first()?.clone();
        let (free, fixed) = (shown.figures.objective?, without.objective?);
        let [saved, total] = [(fixed - free).max(0.0), fixed].map(|value| words::objective(&shown.problem, value));
        let found = if without.status == Status::Optimal { "the best is" } else { "the best found is" };
        Some(format!(
            "The freedom saves {saved} ({}). With every radius zero, {found} {total}.",
            percent((1.0 - free / fixed).max(0.0))
        ))
    };
    line("saving", move || saving().unwrap_or_default())
}

/// As things stand, with any failed DCs left out.
fn coverage(shown: &Shown) -> Vec<(String, String)> {
    let model = &shown.problem.model;
    let customers = || {
        shown
            .problem
            .sites
            .iter()
            .zip(&shown.cover_counts)
            .filter(|(site, _)| site.demand > 0.0)
            .map(|(site, &count)| (site.demand, count))
    };
    let (total, sites) = (customers().map(|(demand, _)| demand).sum::<f64>(), customers().count());
    let share = |busy: f64| {
        percent(customers().map(|(demand, count)| demand * (1.0 - busy.powi(count as i32))).sum::<f64>() / total)
    };
    let covered = customers().filter(|&(_, count)| count > 0).count();
    let mut rows = vec![
        ("Share of demand in reach".to_owned(), share(0.0)),
        (
            "Share of sites in reach".to_owned(),
            format!("{} ({covered} of {sites})", percent(covered as f64 / sites as f64)),
        ),
    ];
    rows.extend(
        model
            .busy_probability
            .filter(|_| model.kind == Kind::ExpectedCover)
            .map(|busy| ("Share with one free".to_owned(), share(busy))),
    );
    if sites == 0 || shown.plan.open.is_empty() { Vec::new() } else { rows }
}

/// Against every customer's holding its own stock, on its DC's terms.
fn pooling(shown: &Shown) -> Option<String> {
    let (mut apart, mut pooled) = (0.0, 0.0);
    for (terms, servers) in ScenarioTerms::all(&shown.problem).iter().zip(&shown.working.assignments) {
        let costs = terms.costs(servers);
        pooled += terms.weight * (costs.cycle_stock + costs.safety_stock);
        apart += terms.weight
            * servers.iter().zip(&terms.demand).map(|(&site, demand)| terms.root[site] * demand.sqrt()).sum::<f64>();
    }
    let saved = (apart - pooled).max(0.0);
    (apart > 0.0).then(|| {
        format!(
            "Pooling saves {}, or {} of what stock would cost if each customer held its own.",
            money(saved),
            percent(saved / apart)
        )
    })
}

fn detours(shown: &Shown) -> Option<String> {
    match shown.detours.len() {
        0 => None,
        1 => Some("1 customer, ringed on the map, skips its nearest DC. Select it to see why.".to_owned()),
        count => Some(format!("{count} customers, ringed on the map, skip their nearest DC. Select one to see why.")),
    }
}
