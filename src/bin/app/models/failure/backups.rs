//! A customer's backups, hedge sets and chances of failing, on the site's card and on the map.

use geo::{ConvexHull, MultiPoint};
use leptos::prelude::*;
use sitelab::Problem;
use sitelab::internal::expected_failure::{Backup, Risks, failure_probability};
use sitelab::internal::numbers::percent;

use crate::map::{MOST_MARKED, Painter, arc};
use crate::panels::controls::{check, figures, keyed, stack};
use crate::state::{Shown, Store};
use crate::svg::{Path, Xy, solid, stroke};
use crate::words;

fn backups_of(shown: &Shown, site: usize) -> Vec<Backup> {
    Risks::of(&shown.problem).backups(&shown.problem, &shown.working.open, site, None)
}

pub fn has_own_chances(problem: &Problem) -> bool {
    problem.sites.iter().any(|site| site.failure_probability.is_some())
}

/// With the chance of ending up at each, or else with its distance.
pub fn list(store: Store, site: usize, has_chances: bool) -> AnyView {
    let shown = move || store.shown.get().filter(|shown| site < shown.served().len() && !shown.working.open.is_empty());
    let rows = figures(move || shown().map(|shown| chain(&shown, site, has_chances)).unwrap_or_default());
    view! { <section class="backups"><h3>"Its backups, in order"</h3>{rows}</section> }.into_any()
}

fn chain(shown: &Shown, site: usize, has_chances: bool) -> Vec<(String, String)> {
    let (problem, chain) = (&shown.problem, backups_of(shown, site));
    let links =
        chain.iter().enumerate().filter(|(rank, backup)| if backup.site.is_some() { *rank < 6 } else { has_chances });
    let row = |(_, backup): (usize, &Backup)| {
        let distance =
            backup.site.filter(|_| !has_chances).map(|server| words::distance(problem, problem.distance(site, server)));
        (
            backup.site.map_or("Unserved", |server| &problem.sites[server].name).to_owned(),
            distance.unwrap_or_else(|| percent(backup.chance)),
        )
    };
    links.map(row).collect()
}

/// The keyboard's way to build a hedge set.
pub fn join_hedge_set(store: Store, site: usize) -> AnyView {
    let tick = move |index: usize, sets: usize| {
        let is_in = move || store.problem.read().model.hedge_sets.get(index).is_some_and(|set| set.contains(&site));
        let set_in = move |joins: bool| {
            store.edit_or_complain(|draft| {
                let sets = &mut draft.model.hedge_sets;
                sets.resize(sets.len().max(index + 1), Vec::new());
                sets[index].retain(|&other| other != site);
                sets[index].extend(joins.then_some(site));
                sets.retain(|set| !set.is_empty());
            });
        };
        check(
            &if index < sets { format!("In hedge set {}", index + 1) } else { "In a new hedge set".to_owned() },
            is_in,
            set_in,
        )
    };
    keyed(
        move || store.problem.read().model.hedge_sets.len(),
        move |sets| stack((0..=sets).map(|index| tick(index, sets)).collect()),
    )
}

/// An arc around each site, unless all are alike.
pub fn failure_chances(painter: &mut Painter) {
    let (scene, mut arcs) = (painter.scene, Path::default());
    for (site, &at) in scene.spots.iter().enumerate().filter(|_| has_own_chances(&scene.problem)) {
        let chance = failure_probability(&scene.problem, site);
        if chance > 0.0 {
            arcs.line(arc(
                at,
                scene.radii[site].max(scene.stands[site].map_or(0.0, |_| scene.marker_size())) + 3.0,
                chance,
            ));
        }
    }
    painter.svg.path(
        &arcs,
        stroke(painter.theme.alarm, if scene.spots.len() > MOST_MARKED { 1.2 } else { 2.8 }) + r#" class="chances""#,
    );
}

/// The selected customer's first few backups.
pub fn backups(painter: &mut Painter, has_chances: bool) {
    let (scene, theme, Some(shown), Some(customer)) =
        (painter.scene, painter.theme, &painter.scene.shown, painter.scene.selected)
    else {
        return;
    };
    for (rank, backup) in backups_of(shown, customer).into_iter().take(4).enumerate() {
        let Some((from, to)) = backup
            .site
            .filter(|&site| site != customer)
            .and_then(|site| Some((scene.spots[customer], scene.stands[site]?)))
        else {
            continue;
        };
        painter.svg.path(
            &Path::through([from, to]),
            stroke(theme.ink, 2.6 - 0.5 * rank as f64) + r#" stroke-dasharray="2 5" class="backup""#,
        );
        let chance = if has_chances { format!(": {}", percent(backup.chance)) } else { String::new() };
        painter.captions.push((
            [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0),
            format!("{}{chance}", ["1st", "2nd", "3rd", "4th"][rank]),
        ));
    }
}

/// An outline around sites that fail together.
pub fn together(painter: &mut Painter, caption: String, set: &[usize]) {
    let around = set.iter().flat_map(|&site| arc(painter.scene.spots[site], 17.0, 1.0));
    let hull: Vec<Xy> =
        around.collect::<MultiPoint>().convex_hull().exterior().coords().map(|at| [at.x, at.y]).collect();
    let Some(top) = hull.iter().copied().min_by(|a, b| a[1].total_cmp(&b[1])) else { return };
    painter.svg.path(
        &Path::around(hull),
        solid(painter.theme.alarm, 0.07, painter.theme.alarm, 1.5) + r#" stroke-dasharray="6 4" class="hedge""#,
    );
    // The outline may also take in sites that are not of the set.
    let mut members = Path::default();
    for &site in set.iter().filter(|_| painter.scene.spots.len() <= MOST_MARKED) {
        members.ring(arc(painter.scene.spots[site], painter.scene.radii[site] + 2.0, 1.0));
    }
    painter.svg.path(&members, stroke(painter.theme.alarm, 1.5));
    painter.captions.push((top, caption));
}
