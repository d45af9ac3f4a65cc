//! The edits that dragging something on the map makes, by pointer or by keyboard.

use leptos::prelude::*;
use sitelab::internal::{editing, growth};
use sitelab::{Draft, Invalid, Neighbourhood};

use super::pointing::Target;
use super::scene::Scene;
use crate::state::Store;
use crate::svg::{Xy, apart};

/// Drags a target of the scene, as it stood when the drag began, from one pixel to another.
pub fn drag(store: Store, scene: &Scene, target: Target, from: Xy, to: Xy) -> Result<(), Invalid> {
    if let Target::Apart(_) = target {
        return Err(Invalid::new("the solver", "places this DC. To move it yourself, pin it first"));
    }
    let (problem, Some(site)) = (&scene.problem, target.site()) else {
        move_growth(store, store.view.scenario.get_untracked(), scene.locate(to));
        return Ok(());
    };
    if problem.sites.len() != store.now().sites.len() {
        return Ok(());
    }
    let carried = |start: Xy| scene.locate([0, 1].map(|axis| start[axis] + to[axis] - from[axis]));
    match (target, &problem.sites[site].neighbourhood) {
        (Target::Handle(_, corner), Some(Neighbourhood::Polygon { vertices })) => {
            let mut vertices = vertices.clone();
            vertices[corner] = carried(scene.pixel(vertices[corner]));
            store.drag(|draft| draft.sites[site].neighbourhood = Some(Neighbourhood::Polygon { vertices }))
        }
        (Target::Gauge(_), _) => {
            store.drag(|draft| draft.sites[site].capacity = Some(scene.capacity_raised(site, from[1] - to[1])))
        }
        (Target::Handle(..) | Target::Rim(_), _) => {
            let [before, after] = [from, to].map(|at| editing::radius_through(problem, site, scene.locate(at)));
            let radius = (editing::radius_of(problem, site) + after - before).max(0.0);
            let radius = if apart(to, scene.spots[site]) < 6.0 { 0.0 } else { radius };
            let resized = editing::resized(problem, site, format!("{radius:.2e}").parse().unwrap_or(radius));
            store.drag(|draft| draft.sites[site].neighbourhood = Some(resized))
        }
        _ => {
            editing::check_movable(problem)?;
            store.drag(|draft| editing::move_site(draft, site, carried(scene.spots[site])))
        }
    }
}

/// `add` puts a site of some kind last in the draft.
pub fn add_site(store: Store, scene: &Scene, at: Xy, add: fn(&mut Draft, Xy)) {
    if let Err(invalid) = editing::check_movable(&scene.problem) {
        store.complain(invalid.to_string());
    } else if store.edit_or_complain(|draft| add(draft, scene.locate(at))) {
        store.view.selected.set(Some(store.now().sites.len() - 1));
    }
}

/// A point that would make the problem invalid is passed over, and the drag goes on.
pub fn move_growth(store: Store, scenario: usize, to: Xy) {
    let problem = store.now();
    _ = store.drag(|draft| {
        if let Some(scenario) = draft.scenarios.get_mut(scenario) {
            growth::centre(&problem, scenario, to);
        }
    });
}
