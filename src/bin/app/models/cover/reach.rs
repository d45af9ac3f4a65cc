//! Who is in reach, in figures and on the map.

use leptos::prelude::*;
use sitelab::internal::cover::busy_probability;
use sitelab::internal::numbers::percent;

use crate::map::{Legend, MOST_MARKED, Painter, Scene};
use crate::panels::controls::figures;
use crate::state::{Shown, Store};
use crate::svg::{Xy, fill};
use crate::words;

pub fn findings(store: Store) -> AnyView {
    figures(move || store.shown.get().map(|shown| coverage(&shown)).unwrap_or_default())
}

/// As things stand, with any failed DCs left out.
fn coverage(shown: &Shown) -> Vec<(String, String)> {
    let customers = || {
        shown
            .problem
            .sites
            .iter()
            .zip(&shown.cover_counts)
            .filter(|(site, _)| site.demand > 0.0)
            .map(|(site, &count)| (site.demand, count))
    };
    let (total, sites) = (customers().map(|(demand, _)| demand).sum::<f64>(), customers().count());
    let share = |busy: f64| {
        percent(customers().map(|(demand, count)| demand * (1.0 - busy.powi(count as i32))).sum::<f64>() / total)
    };
    let covered = customers().filter(|&(_, count)| count > 0).count();
    let mut rows = vec![
        ("Share of demand in reach".to_owned(), share(0.0)),
        (
            "Share of sites in reach".to_owned(),
            format!("{} ({covered} of {sites})", percent(covered as f64 / sites as f64)),
        ),
    ];
    let twice: f64 = customers().filter(|&(_, count)| count > 1).map(|(demand, _)| demand).sum();
    rows.push(("Share of demand in reach twice".to_owned(), percent(twice / total)));
    rows.extend(busy_probability(&shown.problem).map(|busy| ("Share with one free".to_owned(), share(busy))));
    if sites == 0 || shown.plan.open.is_empty() { Vec::new() } else { rows }
}

pub fn note(shown: &Shown, site: usize, noun: &str) -> Option<String> {
    Some(format!("Covered by {}", words::counted(*shown.cover_counts.get(site)?, noun)))
}

/// Writes how many facilities cover each customer, where that is at least `least`.
pub fn cover_counts(painter: &mut Painter, least: usize) {
    let (scene, Some(shown)) = (painter.scene, &painter.scene.shown) else { return };
    let mut written: Vec<Xy> = Vec::new();
    for (site, &count) in
        shown.cover_counts.iter().enumerate().filter(|&(_, &count)| count >= least && scene.spots.len() <= MOST_MARKED)
    {
        let at = [scene.spots[site][0] + scene.radii[site] + 1.0, scene.spots[site][1] + 4.0];
        if scene.stands[site].is_none()
            && scene.demands[site] > 0.0
            && written.iter().all(|&other| crate::svg::apart(at, other) > 11.0)
        {
            painter.svg.text(
                at,
                11.0 * scene.emphasis,
                &count.to_string(),
                fill(painter.theme.ink, 1.0) + r#" class="count""#,
            );
            written.push(at);
        }
    }
}

pub fn legend(scene: &Scene, legend: &mut Legend) {
    let ink = legend.theme.ink;
    legend.rings(scene, "Reach");
    legend.add("Times covered", &|svg| svg.text([7.0, 13.0], 12.0, "2", fill(ink, 1.0)));
}
