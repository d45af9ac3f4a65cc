//! What each tool does at a point of the map, whether a pointer or the keyboard put it there.

use leptos::prelude::*;
use sitelab::internal::{editing, growth};

use super::pointing::{Target, facility_at, target_at};
use super::scene::Scene;
use super::{placing, reshape};
use crate::state::{Store, Tool};
use crate::svg::{Xy, apart, encloses};
use crate::words;

/// In pixels.
pub const BRUSH_RADIUS: f64 = 34.0;

/// Whether dragging uses the tool. Otherwise it pans.
pub fn strokes(tool: Tool) -> bool {
    matches!(tool, Tool::Paint | Tool::Storm | Tool::Lasso | Tool::Grow | Tool::Place)
}

/// Shows a growth point's scenario, or returns the site to select.
pub fn choose(store: Store, target: Target) -> Option<usize> {
    if let Target::Growth(scenario) = target {
        store.view.scenario.set(scenario);
    }
    target.site()
}

pub fn click(store: Store, scene: &Scene, at: Xy, slack: f64) {
    match store.view.tool.get_untracked() {
        Tool::Move => store.view.selected.set(target_at(scene, at, slack).and_then(|target| choose(store, target))),
        Tool::Fail => facility_at(scene, at, slack + 4.0).into_iter().for_each(|site| store.view.toggle_failed(site)),
        tool @ (Tool::Add | Tool::Plant | Tool::Rival) => {
            let add = match tool {
                Tool::Plant => editing::add_plant,
                Tool::Rival => editing::add_rival,
                _ => editing::add_site,
            };
            reshape::add_site(store, scene, at, add);
            store.view.tool.set(Tool::Move);
        }
        _ => {}
    }
}

pub fn begin_stroke(store: Store, scene: &Scene, at: Xy) {
    if store.view.tool.get_untracked() == Tool::Place {
        placing::press(store, scene, at);
    } else if store.view.tool.get_untracked() == Tool::Grow {
        let is_here = |scenario: &sitelab::Scenario| {
            scenario.growth_point.is_some_and(|point| apart(scene.pixel(point), at) < 20.0)
        };
        let existing = scene.problem.scenarios.iter().position(is_here);
        match existing.map_or_else(
            || {
                editing::check_measurable(&store.now())
                    .and_then(|()| store.drag(|draft| growth::add(&store.now(), draft, scene.locate(at))))
            },
            |_| Ok(()),
        ) {
            Ok(()) => store.view.scenario.set(existing.unwrap_or(store.now().scenarios.len() - 1)),
            Err(invalid) => {
                store.complain(words::plainly(&invalid));
                store.view.tool.set(Tool::Move);
            }
        }
    } else {
        stroke(store, scene, at);
    }
}

pub fn stroke(store: Store, scene: &Scene, at: Xy) {
    let (problem, point) = (store.now(), scene.locate(at));
    match store.view.tool.get_untracked() {
        Tool::Paint => {
            let Some(value) = scene.family().painted_value() else { return };
            let painted = |site: usize| {
                (apart(*scene.spots.get(site)?, at) <= BRUSH_RADIUS).then(|| store.view.brush.get_untracked())
            };
            _ = store.drag(|draft| value.write(&problem, &mut draft.sites, painted));
        }
        Tool::Storm => {
            let rim = scene.storm_rim(point, store.view.marks.read_untracked().storm_size);
            store.view.failed.set((0..scene.spots.len()).filter(|&site| encloses(&rim, scene.spots[site])).collect());
            store.view.marks.write().storm = Some(point);
        }
        Tool::Place => placing::drag(store, scene, at),
        Tool::Lasso => store.view.marks.write().lasso.push(point),
        Tool::Grow => reshape::move_growth(store, store.view.scenario.get_untracked(), point),
        _ => {}
    }
}

pub fn end_stroke(store: Store, scene: &Scene) {
    match store.view.tool.get_untracked() {
        Tool::Lasso => {
            let outline = scene.pixels(std::mem::take(&mut store.view.marks.write().lasso));
            let set: Vec<usize> = (0..scene.spots.len())
                .filter(|&site| outline.len() > 2 && encloses(&outline, scene.spots[site]))
                .collect();
            if set.is_empty() {
                store.complain("There is no site in that loop. Draw right around the sites that fail together");
            } else {
                store.edit_or_complain(|draft| scene.family().lassoes().1(draft, set));
            }
        }
        Tool::Place => placing::release(store, scene),
        Tool::Grow => store.view.tool.set(Tool::Move),
        _ => {}
    }
}
