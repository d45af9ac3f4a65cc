//! Who is likely to be the farthest caller, how far that is, and a simulation of it.

use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::numbers::{grouped, percent};
use sitelab::internal::probabilistic::{chances_of_being_farthest, counted_sites};
use sitelab::internal::simulation::Calls;

use crate::browser;
use crate::charts::{Axis, Chart, Plot, Touch};
use crate::panels::controls::{block, button, line, row, toggle};
use crate::state::{Shown, Store};
use crate::svg::{Xy, fill, stroke};
use crate::theme::Theme;
use crate::words;

const MOST_DAYS: usize = 50_000;
const MOST_BARS: usize = 25;
const BINS: usize = 24;

/// The customers from the farthest in, each with its distance and its chance of being the farthest caller.
fn outcomes(shown: &Shown) -> Vec<(usize, f64, f64)> {
    if shown.working.open.is_empty() {
        return Vec::new();
    }
    let distances = shown.distances();
    let chances = chances_of_being_farthest(&shown.problem, &distances);
    counted_sites(&shown.problem, &distances).into_iter().map(|site| (site, distances[site], chances[site])).collect()
}

fn draw_chances(store: Store, size: Xy, theme: &'static Theme) -> Option<Plot> {
    let shown = store.shown.get()?;
    let outcomes: Vec<_> = outcomes(&shown).into_iter().take(MOST_BARS).collect();
    let y = Axis::from_zero("Chance", outcomes.iter().map(|outcome| outcome.2)).in_percent();
    let mut plot = Plot::new(size, theme, &Axis::counting("Customers, from the farthest", outcomes.len()), &y);
    for (rank, &(site, _, chance)) in outcomes.iter().enumerate() {
        let colour = if store.view.selected.get() == Some(site) { theme.ink } else { shown.colour_of(site, theme) };
        plot.bar([rank as f64 + 0.6, rank as f64 + 1.4], chance, fill(colour, 1.0));
    }
    let &(likeliest, _, chance) = outcomes.iter().max_by(|a, b| a.2.total_cmp(&b.2))?;
    plot.key(
        &format!("{} {}", words::shortened(&shown.problem.sites[likeliest].name), percent(chance)),
        shown.colour_of(likeliest, theme),
    );
    Some(plot)
}

fn draw_distribution(store: Store, size: Xy, theme: &'static Theme) -> Option<Plot> {
    let shown = store.shown.get()?;
    let outcomes = outcomes(&shown);
    let width = (outcomes.first()?.1 * 1.001).max(1e-9) / BINS as f64;
    let mut bins = [0.0; BINS];
    // If no one calls, the largest distance is 0.
    bins[0] = 1.0 - outcomes.iter().map(|outcome| outcome.2).sum::<f64>();
    outcomes.iter().for_each(|&(_, distance, chance)| bins[(distance / width) as usize] += chance);
    let x = Axis::exactly(&format!("Largest distance, {}", shown.problem.metric.unit()), 0.0, width * BINS as f64);
    let mut plot = Plot::new(size, theme, &x, &Axis::from_zero("Chance", bins).in_percent());
    bins.iter().enumerate().for_each(|(bin, &chance)| {
        plot.bar([0.05, 0.95].map(|edge| (bin as f64 + edge) * width), chance, fill(theme.accent, 0.8))
    });
    plot.rule(0, shown.figures.objective?, theme.alarm);
    plot.key("Mean", theme.alarm);
    Some(plot)
}

#[derive(Clone)]
struct Run {
    calls: Calls,
    distances: Vec<f64>,
    days: usize,
    total: f64,
    /// The running mean after each batch of days.
    means: Vec<Xy>,
}

/// Draws more days, and shows the last on the map.
fn advance(store: Store, run: RwSignal<Option<Run>>, days: impl Fn(usize) -> usize) {
    let Some(shown) = store.shown.get_untracked().filter(|shown| !shown.working.open.is_empty()) else { return };
    let mut run = run.write();
    let run = run.get_or_insert_with(|| {
        let distances = shown.distances();
        Run {
            calls: Calls::new(&shown.problem, &distances, store.seed.get_untracked()),
            distances,
            days: 0,
            total: 0.0,
            means: Vec::new(),
        }
    });
    let mut marks = store.view.marks.write();
    for _ in 0..days(run.days) {
        (marks.callers, marks.farthest) = run.calls.next_day();
        run.total += marks.farthest.map_or(0.0, |site| run.distances[site]);
        run.days += 1;
    }
    run.means.push([run.days as f64, run.total / run.days as f64]);
}

pub fn view(store: Store) -> AnyView {
    let (run, is_playing, is_calm) =
        (RwSignal::new(None::<Run>), RwSignal::new(false), browser::prefers_reduced_motion());
    let clear_map = move || store.view.marks.update(|marks| (marks.callers, marks.farthest) = Default::default());
    Effect::new(move |_| {
        store.shown.track();
        store.seed.track();
        run.set(None);
        clear_map();
    });
    on_cleanup(clear_map);
    let is_over = move || run.read_untracked().as_ref().is_some_and(|run| run.days >= MOST_DAYS);
    // Slow enough at first to follow by eye, then ever faster.
    browser::repeat_while(is_playing, Duration::from_millis(160), move || {
        for _ in 0..if is_calm { 100 } else { 1 } {
            if is_over() {
                return is_playing.set(false);
            }
            advance(store, run, |days| (days / 4).clamp(1, MOST_DAYS - days));
        }
    });
    let play = move || {
        run.update(|run| _ = run.take_if(|run| run.days >= MOST_DAYS));
        is_playing.update(|playing| *playing = !*playing);
    };
    let summary = move || {
        let (shown, [days, mean]) = (store.shown.get()?, *run.read().as_ref()?.means.last()?);
        let [mean, expected] = [mean, shown.figures.objective?].map(|value| words::objective(&shown.problem, value));
        Some(format!(
            "After {} the mean is {mean}; the objective is {expected}.",
            if days == 1.0 { "1 day".to_owned() } else { grouped(days, 0) + " days" }
        ))
    };
    let draw_run = move |size, theme: &'static Theme| {
        let (expected, means) =
            (store.shown.get()?.figures.objective?, run.get().map(|run| run.means).unwrap_or_default());
        let y = Axis::around(
            "Mean largest distance",
            means.iter().map(|mean| mean[1]).chain([0.9 * expected, 1.1 * expected]),
        );
        let mut plot = Plot::new(size, theme, &Axis::powers_of_ten("Days", MOST_DAYS as f64), &y);
        plot.rule(1, expected, theme.alarm);
        plot.line(means.iter().map(|&[days, mean]| [days.log10(), mean]), stroke(theme.accent, 2.2));
        plot.key("Objective", theme.alarm);
        Some(plot)
    };
    let select = move |_: Touch, plot: &Plot, at: Xy| {
        let rank = (plot.value(at)[0].round() as usize).saturating_sub(1);
        store.view.selected.set(store.shown.get_untracked().and_then(|shown| Some(outcomes(&shown).get(rank)?.0)));
    };
    let charts = vec![
        Chart::new("Chance of being the farthest", move |size, theme| draw_chances(store, size, theme))
            .on_pointer(select)
            .view(store),
        Chart::new("The largest distance", move |size, theme| draw_distribution(store, size, theme)).view(store),
        Chart::new("Running mean", draw_run).view(store),
    ];
    let controls = row(vec![
        toggle("Simulate", move || is_playing.get(), play),
        button("One day", move || advance(store, run, |_| 1)),
        line("simulation", move || {
            summary()
                .unwrap_or_else(|| "Draw who calls each day, and watch the mean close in on the objective.".to_owned())
        }),
    ]);
    block("column", vec![controls, block("columns", charts)])
}
