//! Simulated days of random failures, for this plan beside the one that ignores them.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::protocol::Task;
use sitelab::internal::simulation::days_of_failures;
use sitelab::internal::{sort_by_score, switch_model};
use sitelab::{Kind, Problem};

use crate::charts::{Axis, Chart, Plot};
use crate::drawer::table::{self, Row, Table};
use crate::panels::controls::{block, button, line, row};
use crate::state::Store;
use crate::svg::{Xy, fill};
use crate::theme::Theme;
use crate::words::{counted, money};

const BINS: usize = 30;
const NAMES: [&str; 2] = ["This plan", "Ignoring failures"];

/// A name, and how to get it from sorted costs.
type Figure = (&'static str, fn(&[f64]) -> f64);
/// Each plan's daily costs, sorted.
type Days = [Vec<f64>; 2];

fn quantile(sorted: &[f64], share: f64) -> f64 {
    sorted[((sorted.len() - 1) as f64 * share).round() as usize]
}

fn draw(days: &Days, size: Xy, theme: &'static Theme) -> Plot {
    let (low, high) = (days[0][0].min(days[1][0]), quantile(&days[0], 0.995).max(quantile(&days[1], 0.995)));
    let width = (high - low).max(0.01 * high).max(1e-9) / BINS as f64;
    let mut bins = [[0.0; 2]; BINS];
    for (plan, costs) in days.iter().enumerate() {
        costs.iter().for_each(|cost| bins[(((cost - low) / width) as usize).min(BINS - 1)][plan] += 1.0);
    }
    // Bad days are rare, and would vanish on a plain scale.
    let x = Axis::exactly(
        &crate::words::in_currency("Cost of a day, $. The last bar holds all dearer days"),
        low,
        low + width * BINS as f64,
    );
    let mut plot = Plot::new(size, theme, &x, &Axis::powers_of_ten("Days", days[0].len() as f64));
    for (bin, counts) in bins.iter().enumerate() {
        for (plan, count) in counts.iter().enumerate().filter(|(_, count)| **count > 0.0) {
            let start = low + width * (bin as f64 + 0.05 + 0.45 * plan as f64);
            plot.bar([start, start + 0.45 * width], f64::log10(*count), fill(theme.palette[plan], 1.0));
        }
    }
    [1, 0].into_iter().for_each(|plan| plot.key(NAMES[plan], theme.palette[plan]));
    plot
}

pub fn view(store: Store) -> AnyView {
    let ignoring = store.side_job(Task::Solve, Duration::from_secs(3), move || {
        let problem = store.problem.get();
        let kind = if problem.model.p.is_some() { Kind::PMedian } else { Kind::FixedCharge };
        let mut model = sitelab::Model::new(kind);
        model.p = problem.model.p;
        problem.edited(|draft| draft.model = model).ok()
    });
    let days = Memo::new(move |_| {
        let (shown, ignoring) = (store.shown.get()?, ignoring.get());
        // The worst-failure model has no probabilities or penalty of its own, so it borrows the other's.
        let problem = Problem::new(switch_model(&shown.problem, Kind::ExpectedFailure)).ok()?;
        let is_current = ignoring.problem?.sites.len() == problem.sites.len() && !shown.plan.open.is_empty();
        let count = (1_000_000 / problem.sites.len()).clamp(200, 5_000);
        let simulate = |open: &Vec<usize>| {
            let fixed: f64 =
                open.iter().filter(|_| problem.model.p.is_none()).map(|&site| problem.sites[site].fixed_cost).sum();
            let mut costs: Vec<f64> = days_of_failures(&problem, open, count, store.seed.get())
                .into_iter()
                .map(|cost| fixed + cost)
                .collect();
            sort_by_score(&mut costs, |&cost| cost);
            costs
        };
        let other = ignoring.outcomes.first().filter(|_| is_current)?;
        Some(Arc::new([&shown.plan.open, &other.plan.open].map(simulate)))
    });
    let summary = move || {
        let days = days.get()?;
        let row = |(name, figure): Figure| Row {
            cells: vec![name.to_owned(), money(figure(&days[0])), money(figure(&days[1]))],
            ..Row::default()
        };
        let figures: [Figure; 4] = [
            ("Best day", |costs| costs[0]),
            ("Mean", |costs| costs.iter().sum::<f64>() / costs.len() as f64),
            ("1 day in 20", |costs| quantile(costs, 0.95)),
            ("1 day in 100", |costs| quantile(costs, 0.99)),
        ];
        Some(Table::new(&["Cost", NAMES[0], NAMES[1]], figures.map(row)))
    };
    let count = line("hint", move || {
        days.get().map_or("Simulating…".to_owned(), |days| {
            let has_emergencies =
                store.kind.get() == Kind::WorstFailure && store.problem.read().model.emergency_factor > Some(1.0);
            let rate = if has_emergencies { " They leave out the emergency rate." } else { "" };
            format!("{}, with the same failures for both.{rate}", counted(days[0].len(), "day"))
        })
    });
    let side = vec![
        table::view("Daily costs", summary, |_| ()),
        row(vec![button("Draw again", move || store.seed.update(|seed| *seed += 1)), count]),
    ];
    block(
        "columns",
        vec![
            Chart::new("Simulated days", move |size, theme| Some(draw(&*days.get()?, size, theme))).view(store),
            block("stack wide", side),
        ],
    )
}
