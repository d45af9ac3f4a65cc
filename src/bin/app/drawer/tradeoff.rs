//! The curve of cost against risk. Choosing a point sets the model so that it picks that plan.

use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::numbers::{grouped, percent};
use sitelab::internal::protocol::Task;
use sitelab::internal::{CostKey, apply_setting, tables};
use sitelab::{Outcome, Problem, TradeoffPoint};
use web_sys::KeyboardEvent;

use crate::browser;
use crate::charts::{Axis, Chart, Plot, Touch};
use crate::panels::controls::{block, button_if, check, line, row};
use crate::state::{Findings, Store};
use crate::svg::{Xy, apart, stroke};
use crate::theme::Theme;
use crate::words::counted;

/// What a model calls its cost and its risk, in a sentence and on an axis.
#[derive(Clone, Copy)]
pub struct Names {
    pub cost: &'static str,
    pub cost_axis: &'static str,
    pub risk: &'static str,
    pub risk_axis: &'static str,
    pub risk_is_share: fn(&Problem) -> bool,
    /// Where the risk is the share of demand that is badly served, its part of the breakdown. The chart then shows
    /// the rest, which is a service level.
    pub shortfall: Option<CostKey>,
}

impl Names {
    fn place(self, point: &TradeoffPoint) -> Xy {
        [point.cost, if self.shortfall.is_some() { 1.0 - point.risk } else { point.risk }]
    }

    /// The same sites can give many service levels, by their flows, so those points are told by their figures.
    fn is_of(self, point: &TradeoffPoint, outcome: &Outcome) -> bool {
        let Some(key) = self.shortfall else { return point.open == outcome.plan.open };
        let is_near =
            |(cost, risk): (f64, f64)| (cost - point.cost).abs() <= 1e-3 * cost && (risk - point.risk).abs() < 5e-3;
        outcome.objective.zip(outcome.part(key)).is_some_and(is_near)
    }
}

fn bargain(names: Names, points: &[TradeoffPoint], chosen: usize, is_complete: bool) -> String {
    let Names { cost, risk, risk_axis, .. } = names;
    let (Some(cheapest), Some(chosen)) = (points.first(), points.get(chosen)) else { return String::new() };
    if points.len() == 1 {
        return match is_complete {
            true => format!("The cheapest plan also has the least {risk}, so there is nothing to trade."),
            false => "This is the cheapest plan. No safer one has been found yet.".to_owned(),
        };
    }
    if chosen == cheapest {
        let aim =
            if names.shortfall.is_some() { format!("raise the {risk_axis}") } else { format!("lower the {risk}") };
        return format!("This is the cheapest plan. Choose a point to its right to {aim}.");
    }
    let [more, less] = [chosen.cost / cheapest.cost - 1.0, 1.0 - chosen.risk / cheapest.risk]
        .map(|share| if (0.02..0.99).contains(&share) { grouped(100.0 * share, 0) + "%" } else { percent(share) });
    if names.shortfall.is_some() {
        let [before, after] = [cheapest, chosen].map(|point| percent(1.0 - point.risk));
        return format!("{more} more {cost} raises the {risk_axis} from {before} to {after}.");
    }
    format!("{more} more {cost} buys {less} less {risk}.")
}

fn draw(
    names: Names,
    is_share: bool,
    (points, proved): (&[TradeoffPoint], usize),
    chosen: Option<usize>,
    size: Xy,
    theme: &'static Theme,
) -> Plot {
    let label = crate::words::sentence(names.risk_axis).replace('.', if is_share { "" } else { ", $" });
    let y = Axis::around(&crate::words::in_currency(&label), points.iter().map(|point| names.place(point)[1]));
    let mut plot = Plot::new(
        size,
        theme,
        &Axis::around(&crate::words::in_currency(names.cost_axis), points.iter().map(|point| point.cost)),
        &if is_share { y.in_percent() } else { y },
    );
    plot.line(points.iter().map(|point| names.place(point)), stroke(theme.accent, 1.5));
    for (index, point) in points.iter().enumerate() {
        plot.dot(names.place(point), 4.0, if index < proved { theme.accent } else { theme.faint });
    }
    chosen.and_then(|index| points.get(index)).inspect(|point| plot.dot(names.place(point), 7.0, theme.alarm));
    plot.key("On the map", theme.alarm);
    if proved < points.len() {
        plot.key("Not proved", theme.faint);
    }
    plot
}

/// The proved points, and then those of the sketch that the proofs have not reached.
fn curve(found: &Findings) -> Vec<TradeoffPoint> {
    let reached = found.points.last().map_or(f64::INFINITY, |last| last.risk * (1.0 - 1e-9));
    let ahead = found.sketch.iter().filter(|point| !found.is_complete && point.risk < reached);
    found.points.iter().chain(ahead).cloned().collect()
}

pub fn view(store: Store, names: Names) -> AnyView {
    let found = store.side_job(Task::Tradeoff, Duration::from_secs(60), move || {
        store.problem.get().edited(|draft| apply_setting(draft, 1.0)).ok()
    });
    let points = Memo::new(move |_| curve(&found.read()));
    let chosen = Memo::new(move |_| {
        store.on_show().and_then(|solved| points.read().iter().position(|point| names.is_of(point, &solved.outcome)))
    });
    let choose = move |index: usize| {
        let setting = points.read_untracked().get(index).map(|point| point.setting);
        setting.map(|setting| store.drag(|draft| apply_setting(draft, setting)));
    };
    let step = move |by: isize| {
        choose(chosen.get_untracked().map_or(0, |index| index.saturating_add_signed(by)));
        store.end_drag();
    };
    // With fixed charges the curve runs on until nearly every site is open, which would squash the useful part.
    // A sketch is there to show both ends, so it is shown whole unless the user says otherwise.
    let wants_all = RwSignal::new(None::<bool>);
    let shows_all = Memo::new(move |_| wants_all.get().unwrap_or_else(|| !found.read().sketch.is_empty()));
    let visible = move || {
        let points = points.read();
        let near = points.iter().take_while(|point| point.cost <= 2.0 * points[0].cost).count();
        if shows_all.get() {
            points.len()
        } else {
            near.max(chosen.get().map_or(2, |index| index + 2)).min(points.len())
        }
    };
    let point_at = move |touch: Touch, plot: &Plot, at: Xy| {
        let distances: Vec<f64> =
            points.read_untracked().iter().map(|point| apart(plot.pixel(names.place(point)), at)).collect();
        match (0..distances.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b])) {
            Some(nearest) if touch != Touch::Up => choose(nearest),
            _ => store.end_drag(),
        }
    };
    let key = move |event: &KeyboardEvent| {
        [("ArrowLeft", -1), ("ArrowRight", 1)]
            .iter()
            .find(|(key, _)| *key == event.key())
            .map(|&(_, by)| step(by))
            .is_some()
    };
    let chart = Chart::new("Trade-off", move |size, theme| {
        Some(draw(
            names,
            (names.risk_is_share)(&store.problem.get()),
            (&points.read()[..visible()], found.read().points.len()),
            chosen.get(),
            size,
            theme,
        ))
    });
    let sentence = move || {
        let found = found.read();
        chosen
            .get()
            .map(|index| bargain(names, &points.read(), index, found.is_complete))
            .unwrap_or_else(|| "Choose a point to see its plan.".to_owned())
    };
    let progress = move || {
        let found = found.read();
        let state = if found.is_complete {
            "the whole curve"
        } else if found.has_died {
            "until the solver stopped"
        } else if found.is_finished {
            "all that a minute allowed"
        } else {
            "and counting…"
        };
        match points.read().len() - found.points.len() {
            0 => format!("{}, {state}", counted(found.points.len(), "plan")),
            rough => {
                format!("{rough} sketched by tabu search. Proved: {}, {state}", counted(found.points.len(), "plan"))
            }
        }
    };
    let save = move || {
        let found = found.get_untracked();
        found.problem.inspect(|problem| {
            browser::download("tradeoff.csv", "text/csv", &tables::tradeoff(problem, &found.points))
        });
    };
    let count = move || points.read().len();
    let side = vec![
        line("bargain", sentence),
        row(vec![
            button_if("Cheaper", move || count() > 0 && chosen.get() != Some(0), move || step(-1)),
            button_if(
                if names.shortfall.is_some() { "Nearer" } else { "Safer" },
                move || chosen.get().is_some_and(|index| index + 1 < count()),
                move || step(1),
            ),
            button_if("Save as CSV", move || !found.read().points.is_empty(), save),
        ]),
        line("hint progress", progress),
        check(
            "Show plans that cost over twice the cheapest",
            move || shows_all.get(),
            move |all| wants_all.set(Some(all)),
        ),
    ];
    block("columns", vec![chart.on_pointer(point_at).on_key(key).view(store), block("stack", side)])
}
