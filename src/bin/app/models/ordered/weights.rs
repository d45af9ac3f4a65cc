//! The ordered median's weights as bars to draw on, over the customers' sorted costs.

use leptos::prelude::*;
use sitelab::internal::ordered::cost_factors;
use sitelab::internal::sort_by_score;
use sitelab::{Problem, Weights, WeightsKind};
use web_sys::KeyboardEvent;

use crate::charts::{Axis, Chart, Plot, Touch};
use crate::panels::controls::{block, line};
use crate::state::{Shown, Store};
use crate::svg::{Xy, fill, solid};
use crate::theme::Theme;

fn weights_of(problem: &Problem) -> Vec<f64> {
    problem.model.weights.clone().unwrap_or_default().by_rank(problem.sites.len())
}

/// The weight that fills the chart.
fn full_weight(weights: &[f64]) -> f64 {
    weights.iter().copied().fold(1.0, f64::max)
}

/// Each customer and its cost, largest first.
fn ranked_costs(shown: &Shown) -> Vec<(usize, f64)> {
    let costs =
        cost_factors(&shown.problem).into_iter().zip(shown.distances()).map(|(factor, distance)| factor * distance);
    let mut ranked: Vec<(usize, f64)> = costs.enumerate().collect();
    sort_by_score(&mut ranked, |one| -one.1);
    ranked
}

fn draw(store: Store, cursor: Option<usize>, size: Xy, theme: &'static Theme) -> Option<Plot> {
    let (problem, shown) = (store.problem.get(), store.shown.get()?);
    let (weights, ranked) = (weights_of(&problem), ranked_costs(&shown));
    let unit = if problem.model.weighted {
        format!("Demand × {}", problem.metric.unit())
    } else {
        format!("Distance, {}", problem.metric.unit())
    };
    let y = Axis::exactly(&unit, 0.0, 1.15 * ranked[0].1.max(1e-9));
    let mut plot =
        Plot::new(size, theme, &Axis::counting("Customers, from the farthest to the nearest", weights.len()), &y);
    for (rank, (&weight, &(customer, cost))) in weights.iter().zip(&ranked).enumerate() {
        let (middle, is_cursor) = (rank as f64 + 1.0, cursor == Some(rank));
        let edge = solid(
            theme.accent,
            if is_cursor { 0.45 } else { 0.16 },
            theme.accent,
            if weights.len() > 200 { 0.0 } else { 0.6 },
        );
        plot.bar([middle - 0.5, middle + 0.5], weight / full_weight(&weights) * y.top(), edge);
        let colour = if store.view.selected.get() == Some(customer) {
            theme.ink
        } else if weight > 0.0 {
            shown.colour_of(customer, theme)
        } else {
            theme.border
        };
        plot.bar([middle - 0.22, middle + 0.22], cost, fill(colour, 1.0));
    }
    plot.key("Not counted", theme.border);
    plot.key(&format!("Weight, 0 to {}", full_weight(&weights)), theme.accent);
    Some(plot)
}

/// Sets the weights along a straight stroke between two (rank, weight) points.
fn stroke(store: Store, [from, to]: [Xy; 2]) {
    let mut values = weights_of(&store.now());
    let last = values.len() as f64 - 1.0;
    let [start, end] = [from[0], to[0]].map(|rank| rank.round().clamp(0.0, last));
    for (rank, value) in values.iter_mut().enumerate().take(start.max(end) as usize + 1).skip(start.min(end) as usize) {
        let along = if start == end { 1.0 } else { (rank as f64 - start) / (end - start) };
        *value = ((from[1] + along * (to[1] - from[1])).max(0.0) * 20.0).round() / 20.0;
    }
    _ = store.drag(|draft| {
        let weights = draft.model.weights.get_or_insert_with(Weights::default);
        (weights.kind, weights.values) = (WeightsKind::Custom, Some(values));
    });
}

pub fn view(store: Store) -> AnyView {
    let (cursor, pen) = (RwSignal::new(None::<usize>), StoredValue::new([0.0; 2]));
    let pointed = move |touch: Touch, plot: &Plot, at: Xy| {
        let full = full_weight(&weights_of(&store.now()));
        let here = [plot.value(at)[0] - 1.0, full * plot.share(at)[1].clamp(0.0, 1.0)];
        match touch {
            Touch::Down => stroke(store, [here; 2]),
            Touch::Move => stroke(store, [pen.get_value(), here]),
            Touch::Up => store.end_drag(),
        }
        pen.set_value(here);
    };
    let keyed = move |event: &KeyboardEvent| {
        let weights = weights_of(&store.now());
        let rank = cursor.get_untracked().unwrap_or(0).min(weights.len() - 1);
        let (moved, weight) = match event.key().as_str() {
            "ArrowLeft" => (rank.saturating_sub(1), None),
            "ArrowRight" => ((rank + 1).min(weights.len() - 1), None),
            "ArrowUp" => (rank, Some(weights[rank] + 0.1)),
            "ArrowDown" => (rank, Some(weights[rank] - 0.1)),
            _ => return false,
        };
        if let Some(weight) = weight.or(event.shift_key().then_some(weights[rank])) {
            stroke(store, [[moved as f64, weight]; 2]);
            store.end_drag();
        }
        cursor.set(Some(moved));
        true
    };
    let advice = move || {
        match cursor.get().and_then(|rank| Some((rank + 1, *weights_of(&store.problem.get()).get(rank)?))) {
        Some((rank, weight)) => format!("Rank {rank} has weight {weight}. Up and down change it; Shift with left or right copies it along."),
        None => "Draw on the wide bars, or use the arrow keys, to say how much each rank counts. The narrow bars are the customers.".to_owned(),
    }
    };
    let chart = Chart::new("Weights over sorted distances", move |size, theme| draw(store, cursor.get(), size, theme));
    block("column", vec![chart.on_pointer(pointed).on_key(keyed).view(store), line("hint", advice)])
}
