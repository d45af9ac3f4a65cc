//! Putting down, dragging and taking away the student's own DCs.

use leptos::prelude::*;
use sitelab::internal::places_facilities;
use sitelab::{Plan, Role};

use super::pointing::facility_at;
use super::scene::Scene;
use crate::state::Store;
use crate::svg::{Xy, apart, encloses};

/// The last entry of the plan is the one in hand. This notes whether letting go of it unmoved is a click on it.
static IS_CLICK: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

fn was_click(is_click: bool) -> bool {
    IS_CLICK.swap(is_click, std::sync::atomic::Ordering::Relaxed)
}

/// Facilities with the coordinates of each.
type Placed = Vec<(usize, Xy)>;

fn change(store: Store, scene: &Scene, change: impl FnOnce(&mut Placed)) {
    store.view.attempt.update(|attempt| {
        let Some(attempt) = attempt else { return };
        let stands = |(slot, &site): (usize, &usize)| {
            Some((
                site,
                attempt.plan.positions.get(slot).map_or(scene.locate(*scene.spots.get(site)?), |at| [at[0], at[1]]),
            ))
        };
        let mut placed: Placed = attempt.plan.open.iter().enumerate().filter_map(stands).collect();
        change(&mut placed);
        attempt.plan = Plan::default();
        attempt.plan.open = placed.iter().map(|&(site, _)| site).collect();
        attempt
            .plan
            .positions
            .extend(placed.iter().filter(|_| places_facilities(&scene.problem)).map(|(_, at)| at.to_vec()));
    });
    store.claim();
}

fn has_room(scene: &Scene, placed: &Placed, site: usize) -> bool {
    let most = scene.problem.model.facilities_per_site();
    (scene.problem.model.kind.builds_anywhere()
        || matches!(scene.problem.sites[site].role, Role::Candidate | Role::Open))
        && placed.iter().filter(|one| one.0 == site).count() < most
}

/// Adds a facility on the nearest site with room, preferring one whose neighbourhood holds the point.
fn put(scene: &Scene, placed: &mut Placed, at: Xy) {
    let around: Vec<usize> =
        scene.neighbourhoods().filter(|(_, outline)| encloses(outline, at)).map(|(site, _)| site).collect();
    // A pinned site would hold a DC that is free to stand anywhere, so it takes only one that is dropped on it.
    let is_held = |site: usize| {
        scene.problem.model.kind.builds_anywhere()
            && scene.problem.sites[site].role == Role::Open
            && apart(scene.spots[site], at) > 12.0
    };
    let away = |site: usize| {
        apart(scene.spots[site], at) + 2e6 * f64::from(is_held(site)) + if around.contains(&site) { 0.0 } else { 1e6 }
    };
    let nearest = (0..scene.spots.len())
        .filter(|&site| has_room(scene, placed, site))
        .min_by(|&a, &b| away(a).total_cmp(&away(b)));
    placed.extend(nearest.map(|site| (site, scene.locate(at))));
}

fn is_full(scene: &Scene, placed: &Placed) -> bool {
    scene.problem.model.facility_count().is_some_and(|count| placed.len() >= count)
}

/// Takes hold of the DC under the pointer, or else of a new one. With all p down, the nearest one comes over.
pub fn press(store: Store, scene: &Scene, at: Xy) {
    let under = facility_at(scene, at, 4.0);
    was_click(under.is_some());
    store.note_placement();
    change(store, scene, |placed| {
        let away = |slot: usize| {
            if Some(placed[slot].0) == under { 0.0 } else { 1.0 + apart(scene.pixel(placed[slot].1), at) }
        };
        let nearest = (0..placed.len()).min_by(|&a, &b| away(a).total_cmp(&away(b)));
        match nearest.filter(|_| under.is_some() || is_full(scene, placed)).map(|slot| placed.remove(slot)) {
            Some(held) if under.is_some() => placed.push(held),
            _ => put(scene, placed, at),
        }
    });
}

pub fn drag(store: Store, scene: &Scene, at: Xy) {
    was_click(false);
    change(store, scene, |placed| _ = placed.pop().map(|_| put(scene, placed, at)));
}

/// A click on a DC takes it away, unless its site can take another vehicle.
pub fn release(store: Store, scene: &Scene) {
    if was_click(false) {
        change(store, scene, |placed| match placed.last().copied() {
            Some(held) if !is_full(scene, placed) && has_room(scene, placed, held.0) => placed.push(held),
            held => placed.retain(|one| Some(one.0) != held.map(|held| held.0)),
        });
    }
}
