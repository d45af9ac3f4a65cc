//! The tools above the map, and a line on how to use the chosen one.

use leptos::prelude::*;
use sitelab::Kind;

use super::Map;
use crate::panels::controls::{keyed, toggle};
use crate::state::Tool;

fn tools(_kind: Kind) -> Vec<(Tool, &'static str)> {
    vec![(Tool::Move, "Move"), (Tool::Add, "Add a site"), (Tool::Fail, "Fail a DC")]
}

fn advice(tool: Tool, kind: Kind) -> &'static str {
    match tool {
        Tool::Move if kind == Kind::OrderedMedian => "Drag a circle’s rim or centre, and watch the DCs move.",
        Tool::Move => "Drag a site, and watch the DCs move. Click one to edit it.",
        Tool::Add => "Click where the new site goes.",
        Tool::Fail => "Click a DC to fail it, and again to repair it.",
    }
}

pub fn view(map: Map) -> AnyView {
    let store = map.store;
    let buttons = move |kind: Kind| {
        let tools = tools(kind);
        if !tools.iter().any(|&(tool, _)| tool == store.tool.get()) {
            store.tool.set(Tool::Move);
        }
        let button = |(tool, label)| toggle(label, move || store.tool.get() == tool, move || store.tool.set(tool));
        tools.into_iter().map(button).collect_view().into_any()
    };
    view! {
        <div class="toolbar row small" role="group" aria-label="Map tools">
            {keyed(move || store.kind.get(), buttons)}
            <p class="hint" class:bad=move || map.refusal.read().is_some()>
                {move || map.refusal.get().unwrap_or_else(|| advice(store.tool.get(), store.kind.get()).to_owned())}
            </p>
        </div>
    }
    .into_any()
}
