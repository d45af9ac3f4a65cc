//! Choose the algorithm, and play back its real iterations.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::Step;
use sitelab::internal::protocol::Task;
use sitelab::{Method, Problem};

use crate::charts::{Axis, Chart, Plot, Touch};
use crate::panels::controls::{block, button, button_if, choice, group, keyed, line, row};
use crate::panels::settings::seed;
use crate::state::{Store, Watched};
use crate::svg::{Xy, stroke};
use crate::theme::Theme;
use crate::{browser, words};

const TICK: Duration = Duration::from_millis(70);

fn describe(method: Method) -> [&'static str; 2] {
    match method {
        Method::Lagrangian => {
            ["Lagrangian", "Prices each customer’s service to raise a bound. It never branches, so a gap may remain."]
        }
        Method::Greedy => ["Greedy", "Adds the site that helps most, and never takes one back."],
        Method::Swap => ["Swap", "Starts from the greedy plan, then exchanges one site at a time while that helps."],
        Method::Vns => ["Variable neighbourhood search", "Shakes ever more DCs loose at random, and swaps back down."],
        Method::Tabu => ["Tabu search", "Adds and drops DCs, even uphill, and forbids undoing a recent move."],
        Method::BlancoStart => ["Blanco’s start", "Chooses sites as if they were points, then places each DC."],
        Method::BlancoReplace => {
            ["Blanco’s best replacement", "Replaces one site at a time, placing the DCs anew for each."]
        }
        Method::BlancoAlternate => {
            ["Blanco’s alternation", "Chooses sites and places DCs in turn, forbidding a site to escape."]
        }
        _ => ["Exact", "Finds a good plan by swaps, then bounds and branches until the two meet."],
    }
}

fn draw(problem: &Problem, steps: &[Step], cursor: Option<usize>, size: Xy, theme: &'static Theme) -> Plot {
    let series = |value: fn(&Step) -> Option<f64>| -> Vec<Xy> {
        steps.iter().enumerate().filter_map(|(index, step)| Some([index as f64 + 1.0, value(step)?])).collect()
    };
    let (best, mut bound) = (series(|step| step.best), series(|step| step.bound));
    // The first bound is often a bare 0, which would flatten the rest.
    bound.retain(|point| point[1] != 0.0 || best.last().is_some_and(|last| last[1] == 0.0));
    let y = Axis::around(words::objective_name(problem), best.iter().chain(&bound).map(|point| point[1]));
    let mut plot = Plot::new(size, theme, &Axis::counting("Iteration", steps.len().max(2)), &y);
    for (points, label, colour) in [(bound, "Bound", theme.palette[1]), (best, "Best plan", theme.accent)] {
        let Some(&last) = points.last() else { continue };
        plot.line(
            points.windows(2).flat_map(|two| [two[0], [two[1][0], two[0][1]]]).chain([last]),
            stroke(colour, 2.2),
        );
        let now = points.iter().find(|point| Some(point[0] as usize - 1) == cursor);
        plot.dot(*now.unwrap_or(&last), 4.5, colour);
        plot.key(label, colour);
    }
    cursor.inspect(|&cursor| plot.rule(0, cursor as f64 + 1.0, theme.muted));
    plot
}

fn narrate(problem: &Problem, steps: &[Step], cursor: usize) -> Option<String> {
    let (step, say) = (steps.get(cursor)?, |label: &str, value: Option<f64>| {
        value.map(|value| format!(" {label} {}.", words::objective(problem, value)))
    });
    let figures: String = say("Best so far", step.best).into_iter().chain(say("Bound", step.bound)).collect();
    Some(format!("{} of {}. {}.{figures}", cursor + 1, steps.len(), step.action))
}

pub fn view(store: Store) -> AnyView {
    let found = store.side_job(Task::Watch, Duration::from_secs(4), move || Some(Problem::clone(&store.problem.get())));
    let (cursor, is_playing) = (RwSignal::new(None::<usize>), RwSignal::new(false));
    let count = Memo::new(move |_| found.read().steps.len());
    let rewind = move || {
        cursor.set(None);
        is_playing.set(false);
    };
    Effect::new(move || count.with(|_| rewind()));
    Effect::new(move || {
        let (cursor, found) = (cursor.get(), found.read_untracked());
        let watched = |cursor: usize| {
            let (problem, step) = (found.problem.clone()?, found.steps.get(cursor)?.clone());
            Some(Arc::new(Watched { problem, step, number: cursor + 1, of: found.steps.len() }))
        };
        store.view.watched.set(cursor.and_then(watched));
    });
    on_cleanup(move || store.view.watched.set(None));
    let go_to = move |index: usize| cursor.set(count.get_untracked().checked_sub(1).map(|last| index.min(last)));
    let step = move |by: isize| {
        is_playing.set(false);
        go_to(cursor.get_untracked().map_or(0, |index| index.saturating_add_signed(by)));
    };
    // A short run is played slowly enough to follow.
    let ticks = StoredValue::new(0);
    browser::repeat_while(is_playing, TICK, move || {
        ticks.update_value(|ticks| *ticks += 1);
        let (next, count) = (cursor.get_untracked().map_or(0, |index| index + 1), count.get_untracked());
        if next >= count {
            is_playing.set(false);
        } else if ticks.get_value() >= (120 / count).min(10) {
            ticks.set_value(0);
            go_to(next);
        }
    });
    let play = move || {
        if cursor.get_untracked().is_none_or(|index| index + 1 >= count.get_untracked()) {
            go_to(0);
        }
        is_playing.update(|is_playing| *is_playing = !*is_playing);
    };
    let methods = Memo::new(move |_| Method::for_problem(&store.problem.get()));
    let method = move || Some(store.method.get()).filter(|method| methods.get().contains(method)).unwrap_or_default();
    let picker = move |methods: &'static [Method]| {
        let options: Vec<_> = methods.iter().map(|&method| (method, describe(method)[0])).collect();
        choice("Method", &options, method, move |method| {
            store.use_method(method);
            Ok(())
        })
    };
    let story = move || match (cursor.get(), count.get()) {
        (_, 0) => "Recording…".to_owned(),
        (None, count) => {
            let ending = found.read().steps.last().map(|step| step.action.clone()).unwrap_or_default();
            format!("Press Play to see {} on the map. {ending}.", words::counted(count, "iteration"))
        }
        (Some(cursor), _) => narrate(&store.problem.get(), &found.read().steps, cursor).unwrap_or_default(),
    };
    let (is_ready, has_begun) = (move || count.get() > 0, move || cursor.get().is_some());
    let player = view! { <button class="primary" disabled=move || !is_ready() on:click=move |_| play()>{move || if is_playing.get() { "Pause" } else { "Play" }}</button> };
    let side = vec![
        keyed(move || methods.get(), picker),
        line("hint", move || describe(method())[1].to_owned()),
        row(vec![
            player.into_any(),
            button_if("Back", has_begun, move || step(-1)),
            button_if("Step", is_ready, move || step(1)),
            button_if("Show the result", has_begun, rewind),
        ]),
        line("story", story),
        group(
            "Random choices",
            vec![
                seed(store),
                row(vec![button("Solve again from this seed", move || store.use_method(store.method.get_untracked()))]),
            ],
        ),
    ];
    let chart = Chart::new("Best plan and bound", move |size, theme| {
        Some(draw(&store.problem.get(), &found.read().steps, cursor.get(), size, theme))
    })
    .on_pointer(move |_: Touch, plot: &Plot, at: Xy| {
        is_playing.set(false);
        go_to((plot.value(at)[0] - 0.5) as usize);
    })
    .on_key(move |event| {
        [("ArrowLeft", -1), ("ArrowRight", 1)]
            .iter()
            .find(|(key, _)| *key == event.key())
            .map(|&(_, by)| step(by))
            .is_some()
    });
    block("columns", vec![block("stack wide", side), chart.view(store)])
}
