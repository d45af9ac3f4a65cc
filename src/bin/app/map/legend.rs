//! What the marks on the map mean. It lists only those in use.

use leptos::prelude::*;
use sitelab::internal::Trip;
use sitelab::{Role, Sourcing};

use super::iteration;
use super::marks::{
    candidate_marker, gauge, marker, parent_marker, pie, plant_marker, rival_marker, shares, store_marker,
    supply_style, unserved_style, won_share,
};
use super::scene::Scene;
use crate::state::Traffic;
use crate::svg::{Path, Svg, Xy, fill, solid, stroke};
use crate::theme::Theme;

/// Each mark is drawn around this point, in a box twice as far across.
const MIDDLE: Xy = [11.0, 9.0];

#[derive(Clone, PartialEq)]
pub struct Entry {
    pub mark: String,
    pub meaning: String,
}

pub struct Legend<'a> {
    pub theme: &'a Theme,
    entries: Vec<Entry>,
}

impl Legend<'_> {
    pub const MIDDLE: Xy = MIDDLE;

    pub fn add(&mut self, meaning: &str, draw: &dyn Fn(&mut Svg)) {
        let mut svg = Svg::default();
        draw(&mut svg);
        self.entries.push(Entry { mark: svg.0, meaning: meaning.to_owned() });
    }

    /// For the circles that a painter draws around DCs.
    pub fn rings(&mut self, scene: &Scene, meaning: &str) {
        let colour = self.theme.palette[0];
        if scene.has_true_distances() {
            self.add(meaning, &|svg| svg.circle(MIDDLE, 7.5, solid(colour, 0.11, colour, 1.2)));
        }
    }
}

pub fn entries(scene: &Scene, theme: &Theme) -> Vec<Entry> {
    let (mut legend, colour) = (Legend { theme, entries: Vec::new() }, theme.palette[0]);
    let mut add = |applies: bool, meaning: &str, draw: &dyn Fn(&mut Svg)| {
        if applies {
            legend.add(meaning, draw);
        }
    };
    let has_role = |role: Role| scene.problem.sites.iter().any(|site| site.role == role);
    let shown = scene.shown.as_ref().filter(|shown| !shown.plan.open.is_empty());
    let has_failure = shown.is_some_and(|shown| !shown.failed.is_empty());
    let dash = Path::through([[1.0, MIDDLE[1]], [21.0, MIDDLE[1]]]);
    let has_rivals = scene.family().has_rivals();
    add(true, if has_rivals { "Our store" } else { "Open DC" }, &|svg| marker(svg, MIDDLE, 6.5, colour, false, theme));
    add(has_role(Role::Open), "Pinned open", &|svg| marker(svg, MIDDLE, 6.5, colour, true, theme));
    add(scene.has_flows(), "How full it is", &|svg| {
        gauge(svg, [MIDDLE[0], 2.0], [8.0, 15.0], Some(0.6), colour, theme)
    });
    add(has_role(Role::Plant), "Plant", &|svg| plant_marker(svg, MIDDLE, 7.5, "", theme));
    add(has_role(Role::Rival), "Rival’s store", &|svg| store_marker(svg, MIDDLE, 7.5, "", theme));
    add(scene.rival.is_some(), scene.rival.as_ref().map_or("", |rival| rival.2), &|svg| {
        rival_marker(svg, MIDDLE, 6.5, theme)
    });
    if let Some(parent) =
        scene.parent.as_ref().filter(|_| scene.rival.is_none() && !has_failure && scene.watched.is_none())
    {
        let meaning = crate::words::sentence(parent.name);
        add(true, meaning.trim_end_matches('.'), &|svg| parent_marker(svg, MIDDLE, 7.5, theme));
    }
    if let Some(meaning) = iteration::ring_meaning(scene) {
        add(true, meaning, &|svg| svg.circle(MIDDLE, 7.5, stroke(theme.accent, 1.1)));
    }
    for (mark, _) in scene.watched.iter().flat_map(|watched| iteration::marks(watched)) {
        add(true, mark.meaning(), &|svg| mark.draw(svg, MIDDLE, None, theme));
    }
    let has_pies = scene.family().shows_chances_of_calling();
    add(has_pies, "Chance of calling", &|svg| {
        svg.circle(MIDDLE, 7.0, stroke(colour, 1.0));
        pie(svg, MIDDLE, 7.0, 0.35, colour);
    });
    add(has_rivals, "Customer, filled by our share", &|svg| won_share(svg, MIDDLE, 7.0, 0.65, "", theme));
    add(!has_pies && !has_rivals, "Customer, by demand", &|svg| {
        svg.circle([4.0, MIDDLE[1]], 3.0, fill(colour, 0.9));
        svg.circle([15.0, MIDDLE[1]], 6.5, fill(colour, 0.9));
    });
    let slices = [(0.6, colour), (0.4, theme.palette[1])];
    add(scene.has_flows() && scene.problem.model.sourcing == Sourcing::Split, "Split between DCs", &|svg| {
        shares(svg, MIDDLE, 7.0, &slices, false, theme)
    });
    let is_idle = |&site: &usize| scene.demands[site] == 0.0 && !scene.problem.sites[site].role.is_outsider();
    let idle = || (0..scene.spots.len()).filter(is_idle);
    add(idle().any(|site| scene.is_bare_candidate(site)), "May open, no demand", &|svg| {
        candidate_marker(svg, MIDDLE, 6.0, "", theme)
    });
    add(idle().any(|site| !scene.is_bare_candidate(site)), "No demand", &|svg| {
        svg.circle(MIDDLE, 3.5, solid(theme.paper, 1.0, theme.muted, 1.0))
    });
    let is_relaxed = scene.watched.as_ref().is_some_and(|watched| watched.links().is_some());
    let has_widths = scene.has_flows() && !is_relaxed;
    add(!has_widths && !has_rivals, if is_relaxed { "Served by, in the relaxation" } else { "Served by" }, &|svg| {
        svg.path(&dash, stroke(colour, 1.5))
    });
    let level = |y: f64| Path::through([[3.0, y], [19.0, y]]);
    add(has_widths, "Flow, by quantity", &|svg| {
        svg.path(&level(4.0), stroke(colour, 1.5));
        svg.path(&level(12.0), stroke(colour, 5.0));
    });
    add(has_widths && has_role(Role::Plant), "From a plant", &|svg| {
        svg.path(&level(MIDDLE[1]), supply_style(6.0, theme))
    });
    add(scene.has_neighbourhoods(), "Where a DC may stand", &|svg| {
        svg.circle(MIDDLE, 7.5, solid(colour, 0.16, colour, 1.5))
    });
    add(has_role(Role::Closed), "Pinned closed", &|svg| {
        svg.path(Path::default().cross(MIDDLE, 4.0), stroke(theme.ink, 1.8))
    });
    add(has_failure, "Failed", &|svg| svg.path(Path::default().cross(MIDDLE, 5.0), stroke(theme.alarm, 3.0)));
    add(has_failure && !has_rivals, "Rerouted", &|svg| {
        svg.path(&dash, stroke(colour, 2.0) + r#" stroke-dasharray="4 4""#)
    });
    let lacks_service = |(trip, &demand): (&Option<Trip>, &f64)| trip.is_none() && demand > 0.0;
    if let Some(shown) = shown.filter(|shown| shown.served().iter().zip(&scene.demands).any(lacks_service)) {
        add(true, shown.unserved_word(), &|svg| svg.circle(MIDDLE, 4.5, unserved_style(theme)));
    }
    let is_short =
        |traffic: &Traffic| (0..scene.spots.len()).any(|it| traffic.lacking[it] > 0.0 && traffic.is_divided(it));
    if scene.traffic().is_some_and(is_short) {
        legend.add("Partly served", &|svg| shares(svg, MIDDLE, 7.0, &slices[..1], true, theme));
    }
    scene.family().legend(scene, &mut legend);
    legend.entries
}

pub fn view(entries: Memo<Vec<Entry>>) -> AnyView {
    let item = |Entry { mark, meaning }| view! { <li><svg viewBox="0 0 22 18" aria-hidden="true" inner_html=mark></svg>{meaning}</li> };
    view! { <ul class="legend" aria-label="Legend">{move || entries.get().into_iter().map(item).collect_view()}</ul> }
        .into_any()
}
