//! What the page says about the site under the pointer.

use leptos::prelude::*;
use sitelab::Role;
use sitelab::internal::naming::free_position;
use sitelab::internal::numbers::{percent, significant};
use sitelab::internal::{Trip, editing};

use super::Map;
use super::pointing::Target;
use super::scene::Scene;
use crate::models;
use crate::state::Shown;
use crate::words;

fn work_of(shown: &Shown, site: usize) -> Option<String> {
    let facility = shown.facilities().into_iter().find(|facility| facility.site == site)?;
    let (customers, share) = (words::counted(facility.customers, "customer"), percent(facility.share));
    Some(if facility.has_failed { "Failed".to_owned() } else { format!("Open. Serves {customers}, {share} of demand") })
}

/// A DC that stands between sites: its name, its coordinates and its work.
fn describe_apart(scene: &Scene, site: usize) -> Option<Vec<String>> {
    let shown = scene.shown.as_ref()?;
    let at = free_position(&shown.problem, &shown.plan, site)?;
    let at = match editing::is_geographic(&shown.problem) {
        true => format!("Latitude {:.3}, longitude {:.3}", at[1], at[0]),
        false => format!("At {}, {}", significant(at[0], 5), significant(at[1], 5)),
    };
    Some([shown.dc_name(site).to_owned(), at].into_iter().chain(work_of(shown, site)).collect())
}

/// The site's name, then a few facts.
pub fn describe(scene: &Scene, site: usize) -> Vec<String> {
    let (problem, mut lines) = (&scene.problem, Vec::new());
    let Some(data) = problem.sites.get(site) else { return lines };
    let is_bare_outsider = data.role.is_outsider() && scene.demands[site] == 0.0;
    lines.push(data.name.clone());
    lines.extend((data.role == Role::Plant).then(|| "Plant".to_owned()));
    lines.extend((data.role == Role::Rival).then(|| "Rival’s store".to_owned()));
    lines.extend((!is_bare_outsider).then(|| format!("Demand {}", significant(scene.demands[site], 4))));
    if problem.model.charges_fixed_costs() && !matches!(data.role, Role::Customer | Role::Plant | Role::Rival) {
        lines.push(format!("Fixed cost {}", words::money(data.fixed_cost)));
    }
    lines.extend(scene.family().site_fact(problem, site));
    let Some(shown) = scene.shown.as_ref().filter(|shown| !shown.plan.open.is_empty()) else { return lines };
    lines.extend(work_of(shown, site).filter(|_| !shown.stands_apart(site)));
    lines.extend(match shown.served()[site] {
        // The family's note gives the shares of a divided demand.
        _ if is_bare_outsider
            || scene.family().has_rivals()
            || scene.traffic().is_some_and(|traffic| traffic.is_divided(site)) =>
        {
            None
        }
        Some(Trip { server, distance }) if server == site && distance == 0.0 => None,
        Some(Trip { server, distance }) => {
            Some(format!("Served by {}, {} away", shown.dc_name(server), words::distance(problem, distance)))
        }
        None => Some(shown.unserved_word().to_owned()),
    });
    lines.extend(models::of(shown.problem.model.kind).site_note(shown, site));
    lines
}

pub fn view(map: Map) -> AnyView {
    let lines = Memo::new(move |_| match map.hover.get() {
        Some((Target::Apart(site), _)) => describe_apart(&map.scene.get(), site).unwrap_or_default(),
        Some((Target::Site(site) | Target::Facility(site), _)) => describe(&map.scene.get(), site),
        Some((Target::Rim(site) | Target::Handle(site, _), _)) => {
            describe(&map.scene.get(), site).into_iter().take(1).chain(["Drag to resize".to_owned()]).collect()
        }
        Some((Target::Gauge(site), _)) => {
            [describe(&map.scene.get(), site), vec!["Drag up or down to change its capacity".to_owned()]].concat()
        }
        Some((Target::Growth(index), _)) => map
            .store
            .problem
            .read()
            .scenarios
            .get(index)
            .map(|scenario| vec![scenario.name.clone(), "Drag to move its growth".to_owned()])
            .unwrap_or_default(),
        _ => Vec::new(),
    });
    // It opens toward the middle of the map, so that it never runs off the edge.
    let place = move || {
        let (at, size) = (map.hover.get().map(|(_, at)| at).unwrap_or_default(), map.size.get());
        let [x, y] = [0, 1].map(|axis| {
            if at[axis] > 0.6 * size[axis] {
                format!("calc({}px - 100%)", at[axis] - 14.0)
            } else {
                format!("{}px", at[axis] + 14.0)
            }
        });
        format!("translate({x},{y})")
    };
    let selected = Memo::new(move |_| map.store.view.selected.get());
    view! {
        <div class="tooltip" role="tooltip" hidden=move || lines.read().is_empty() style:transform=place>
            {move || lines.get().into_iter().map(|line| view! { <p>{line}</p> }).collect_view()}
        </div>
        <p class="offscreen" aria-live="polite">{move || selected.get().map(|site| describe(&map.scene.get_untracked(), site).join(". "))}</p>
    }
    .into_any()
}
