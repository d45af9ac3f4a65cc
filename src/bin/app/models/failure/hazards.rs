//! Making and editing hazards: events that take several sites down together.

use leptos::prelude::*;
use sitelab::internal::zones;
use sitelab::{Draft, Hazard};

use crate::panels::controls::{block, button, check, hint, keyed, line, row, stack, when};
use crate::panels::field::{Field, text_field};
use crate::state::{Store, Tool};
use crate::words;

const USUAL_CHANCE: f64 = 0.1;

pub fn add(draft: &mut Draft, sites: Vec<usize>) {
    let hazards = &mut draft.model.hazards;
    let name =
        (1..).map(|number| format!("Hazard {number}")).find(|name| hazards.iter().all(|other| other.name != *name));
    hazards.push(Hazard::new(name.unwrap_or_default(), USUAL_CHANCE, sites));
}

/// Turns the storm, or the DCs that were failed by hand, into a risk that the plan answers.
pub fn from_outage(store: Store) -> AnyView {
    let keep = move || {
        if store.edit_or_complain(|draft| add(draft, store.view.failed.get_untracked())) {
            store.view.repair_all();
            store.view.tool.set(Tool::Move);
        }
    };
    when(
        move || !store.view.failed.read().is_empty() && !store.view.rules().locks("settings"),
        move || row(vec![button("Plan for it, as a hazard", keep)]),
    )
}

fn editor(store: Store, index: usize) -> AnyView {
    let hazard = move || store.problem.read().model.hazards.get(index).cloned();
    let rename = move |name: String| _ = store.edit_or_complain(|draft| draft.model.hazards[index].name = name);
    let chance = Field::new("Chance that it strikes", "0 to 1").fraction().edits(
        store,
        move |problem| Some(problem.model.hazards.get(index)?.probability),
        move |draft, chance| draft.model.hazards[index].probability = chance,
    );
    let size = move || {
        hazard().map(|hazard| format!("Takes down {}", words::counted(hazard.sites.len(), "site"))).unwrap_or_default()
    };
    let remove = button("Remove", move || _ = store.edit_or_complain(|draft| _ = draft.model.hazards.remove(index)));
    block(
        "stack hazard",
        vec![
            text_field("Hazard", move || hazard().map(|hazard| hazard.name).unwrap_or_default(), rename),
            chance,
            row(vec![line("hint", size), remove]),
        ],
    )
}

pub fn list(store: Store) -> AnyView {
    let add_zones = move || match zones::hazards(&store.now()) {
        zones if zones.is_empty() => {
            store.complain("No site lies in a hurricane or earthquake zone of the United States")
        }
        zones if store.edit_or_complain(|draft| draft.model.hazards.clone_from(&zones)) => {
            store.tell("The zones are rough, and their chances illustrative")
        }
        _ => {}
    };
    let build = move |count: usize| match count {
        0 => stack(vec![
            hint("For sites that fail together, lasso a hazard or drag a storm."),
            row(vec![button("Add hurricane and earthquake zones", add_zones)]),
        ]),
        _ => stack((0..count).map(|index| editor(store, index)).collect()),
    };
    keyed(move || store.problem.read().model.hazards.len(), build)
}

/// The keyboard's way to put a site in a hazard.
pub fn membership(store: Store, site: usize) -> AnyView {
    let tick = move |index: usize, label: String| {
        let is_in =
            move || store.problem.read().model.hazards.get(index).is_some_and(|hazard| hazard.sites.contains(&site));
        let set_in = move |joins: bool| {
            store.edit_or_complain(|draft| {
                let Some(hazard) = draft.model.hazards.get_mut(index) else { return add(draft, vec![site]) };
                hazard.sites.retain(|&other| other != site);
                hazard.sites.extend(joins.then_some(site));
                draft.model.hazards.retain(|hazard| !hazard.sites.is_empty());
            });
        };
        check(&label, is_in, set_in)
    };
    let names =
        move || store.problem.read().model.hazards.iter().map(|hazard| words::shortened(&hazard.name)).collect();
    keyed(names, move |names: Vec<String>| {
        let labels = names.iter().map(|name| format!("Struck by {name}")).chain(["Struck by a new hazard".to_owned()]);
        stack(labels.enumerate().map(|(index, label)| tick(index, label)).collect())
    })
}
