//! The tools above the map, and a line on how to use the chosen one.

use leptos::prelude::*;
use sitelab::internal::places_facilities;
use sitelab::{Invalid, Kind, Problem};

use super::Map;
use crate::models;
use crate::panels::controls::{block, button, keyed, line, toggle, when};
use crate::panels::field::Field;
use crate::state::{Store, Tool};

fn tools(kind: Kind, is_by_hand: bool) -> Vec<Tool> {
    if is_by_hand {
        vec![Tool::Place, Tool::Move]
    } else {
        [&[Tool::Move, Tool::Add, Tool::Fail], models::of(kind).tools()].concat()
    }
}

fn label(tool: Tool, kind: Kind) -> &'static str {
    match tool {
        Tool::Move => "Move",
        Tool::Add => "Add a site",
        Tool::Plant => "Add a plant",
        Tool::Rival => "Add a rival",
        Tool::Fail if models::of(kind).has_rivals() => "Shut a store",
        Tool::Fail => "Fail a DC",
        Tool::Paint => "Paint chances",
        Tool::Storm => "Storm",
        Tool::Lasso => models::of(kind).lassoes().0,
        Tool::Grow => "Add a growth point",
        Tool::Place => "Place DCs",
    }
}

fn advice(tool: Tool, problem: &Problem) -> &'static str {
    match tool {
        Tool::Move if problem.model.kind.builds_anywhere() => "Drag a customer, and watch the DCs follow.",
        Tool::Move if models::of(problem.model.kind).has_rivals() => "Drag a rival, and watch our stores answer.",
        Tool::Move if places_facilities(problem) => "Drag a coloured shape’s rim, and watch its DC move.",
        Tool::Move if problem.model.kind.has_flows() => "Drag a site, or a gauge to change a capacity.",
        Tool::Move => "Drag a site, or click one to edit it.",
        Tool::Add => "Click where the new site goes.",
        Tool::Plant => "Click where the plant goes.",
        Tool::Rival => "Click where the rival’s store goes.",
        Tool::Fail => "Click a DC to fail it, and again to repair it.",
        Tool::Paint => "Drag over sites.",
        Tool::Storm => "Drag it over the DCs.",
        Tool::Lasso => "Draw around sites that fail together.",
        Tool::Place => "Click to place a DC. Drag one to move it, or click it to remove it.",
        Tool::Grow => "Press where demand grows, and drag.",
    }
}

fn fraction(value: f64) -> Result<f64, Invalid> {
    if (0.0..=1.0).contains(&value) {
        Ok(value)
    } else {
        Err(Invalid::new("", format!("is {value}, but must be a number from 0 to 1")))
    }
}

fn option(store: Store, tool: Tool) -> AnyView {
    match tool {
        Tool::Paint => Field::new("Probability to paint", "").fraction().controls(
            move || Some(store.view.brush.get()),
            move |value, _| fraction(value).map(|value| store.view.brush.set(value)),
        ),
        Tool::Storm => Field::new("Size of the storm", "").fraction().controls(
            move || Some(store.view.marks.read().storm_size),
            move |value, _| fraction(value).map(|value| store.view.marks.write().storm_size = value),
        ),
        _ => ().into_any(),
    }
}

/// Steps through the scenarios. The DCs stay, and the assignments change.
fn stepper(store: Store) -> AnyView {
    let count = move || store.problem.read().scenarios.len();
    let step =
        move |by: usize| store.view.scenario.update(|scenario| *scenario = (*scenario + by) % untrack(count).max(1));
    let name = move || {
        let (problem, index) = (store.problem.get(), store.view.scenario.get());
        problem
            .scenarios
            .get(index)
            .map(|scenario| format!("{} of {}: {}", index + 1, count(), crate::words::shortened(&scenario.name)))
            .unwrap_or_default()
    };
    let controls = move || {
        block(
            "row small stepper",
            vec![
                button("Previous", move || step(untrack(count) - 1)),
                line("scenario", name),
                button("Next", move || step(1)),
            ],
        )
    };
    when(move || store.kind.get().has_scenarios() && count() > 1, controls)
}

pub fn view(map: Map) -> AnyView {
    let store = map.store;
    let buttons = move |(kind, is_by_hand): (Kind, bool)| {
        let tools = tools(kind, is_by_hand);
        if !tools.contains(&store.view.tool.get()) {
            store.view.tool.set(Tool::Move);
        }
        let button =
            |tool| toggle(label(tool, kind), move || store.view.tool.get() == tool, move || store.view.tool.set(tool));
        tools.into_iter().map(button).collect_view().into_any()
    };
    let usual = move || match store.view.watched.read().is_some() {
        true => "The map shows one step of the method, not its result.",
        false => advice(store.view.tool.get(), &store.problem.read()),
    };
    view! {
        <div class="toolbar row small" role="group" aria-label="Map tools">
            {keyed(move || (store.kind.get(), store.hides_optimum()), buttons)}
            {keyed(move || store.view.tool.get(), move |tool| option(store, tool))}
            <p class="hint" class:bad=move || map.refusal.read().is_some()>
                {move || map.refusal.get().unwrap_or_else(|| usual().to_owned())}
            </p>
            {stepper(store)}
            <div class="zoom row">
                <button aria-label="Zoom in" on:click=move |_| map.zoom(1.5)>"+"</button>
                <button aria-label="Zoom out" on:click=move |_| map.zoom(1.0 / 1.5)>"−"</button>
                <button on:click=move |_| map.fit()>"Fit"</button>
            </div>
        </div>
    }
    .into_any()
}
