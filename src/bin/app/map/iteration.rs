//! What a step of a method adds to the map: its move, multipliers, fixed sites and tabu list, with their legend.

use sitelab::internal::{editing, span};

use super::marks::arc;
use super::painter::Painter;
use super::projection::WORLD_SIZE;
use super::scene::Scene;
use crate::state::{FEW_SITES, Watched};
use crate::svg::{Path, Svg, Xy, apart, solid, stroke};
use crate::theme::Theme;
use crate::words;

/// More marks than this would hide the plan.
const MOST_MARKS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Closed,
    Opened,
    Never,
    Twice,
    Rises,
    Falls,
    FixedOpen,
    FixedClosed,
    Tabu,
}

impl Mark {
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Closed => "Just closed",
            Self::Opened => "Just opened",
            Self::Never => "Never served",
            Self::Twice => "Served twice or more",
            Self::Rises => "Multiplier rises",
            Self::Falls => "Multiplier falls",
            Self::FixedOpen => "Fixed open in this node",
            Self::FixedClosed => "Fixed closed in this node",
            Self::Tabu => "Has a tabu move",
        }
    }

    /// Around a site whose own mark is this large. Without a size it is drawn alone, for the legend.
    pub fn draw(self, svg: &mut Svg, [x, y]: Xy, size: Option<f64>, theme: &Theme) {
        let (at, radius, good) = ([x, y], size.map_or(7.0, |size| size + 4.0), theme.palette[2]);
        let class = format!(r#" class="step-{}""#, self.meaning().to_lowercase().replace(' ', "-"));
        let (path, style) = match self {
            Self::Closed => (Path::diamond(at, radius), stroke(theme.alarm, 2.5) + r#" stroke-dasharray="4 4""#),
            Self::Opened => (Path::diamond(at, radius + size.map_or(0.0, |_| 3.0)), stroke(good, 3.0)),
            Self::Never => (Path::around(arc(at, radius - 1.0, 1.0)), stroke(theme.alarm, 2.5)),
            Self::Twice => {
                let mut rings = Path::around(arc(at, radius - 2.5, 1.0));
                rings.ring(arc(at, radius + 0.5, 1.0));
                (rings, stroke(theme.ink, 1.3))
            }
            Self::Rises | Self::Falls => {
                let (x, tip) = (x + size.map_or(0.0, |_| radius + 7.0), if self == Self::Rises { -6.0 } else { 6.0 });
                let colour = if self == Self::Rises { theme.alarm } else { theme.ink };
                (
                    Path::around([[x, y + tip], [x - 5.5, y - 0.7 * tip], [x + 5.5, y - 0.7 * tip]]),
                    solid(colour, 1.0, theme.paper, 1.0),
                )
            }
            Self::FixedOpen => {
                let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
                (
                    Path::around(corners.map(|[across, down]| [x + across * radius, y + down * radius])),
                    stroke(good, 3.0),
                )
            }
            Self::FixedClosed => (Path::default().cross(at, (0.7 * radius).max(5.0)).clone(), stroke(theme.ink, 2.5)),
            Self::Tabu => {
                let mut sign = Path::around(arc(at, radius, 1.0));
                sign.line([[x - 0.7 * radius, y - 0.7 * radius], [x + 0.7 * radius, y + 0.7 * radius]]);
                (sign, stroke(theme.ink, 2.0))
            }
        };
        svg.path(&path, style + &class);
    }
}

/// The marks that steps of this kind use, each with its sites. One with none stays, to keep the legend still.
pub fn marks(watched: &Watched) -> Vec<(Mark, Vec<usize>)> {
    let (step, mut marks) = (&watched.step, Vec::new());
    if step.before.is_some() {
        marks.extend([Mark::Closed, Mark::Opened].into_iter().zip(watched.changed_sites()));
    }
    marks.extend([Mark::Never, Mark::Twice].into_iter().zip(watched.misserved().into_iter().flatten()));
    if let Some(ascent) = step.ascent.as_ref().filter(|ascent| ascent.reach.len() + ascent.multipliers.len() > 0) {
        let moving = |shift: i8| (0..ascent.shifts.len()).filter(|&site| ascent.shifts[site] == shift).collect();
        marks.extend([(Mark::Rises, moving(1)), (Mark::Falls, moving(-1))]);
    }
    if let Some(node) = &watched.node {
        marks.extend([(Mark::FixedOpen, node.fixed_open.clone()), (Mark::FixedClosed, node.fixed_closed.clone())]);
    }
    marks.extend((!step.tabu.is_empty()).then(|| (Mark::Tabu, step.tabu.iter().map(|one| one.site).collect())));
    marks
}

fn ring_style(theme: &Theme, is_selected: bool) -> String {
    match is_selected {
        true => solid(theme.accent, 0.1, theme.accent, 2.5) + r#" class="own-ring""#,
        false => stroke(theme.accent, 1.1) + r#" stroke-opacity=".45" class="multipliers""#,
    }
}

/// What the rings mean, if the step has multipliers.
pub fn ring_meaning(scene: &Scene) -> Option<&'static str> {
    let ascent = scene.watched.as_ref()?.step.ascent.as_ref()?;
    match (ascent.reach.len(), ascent.multipliers.len()) {
        (0, 0) => None,
        (0, _) => Some("Multiplier, by area"),
        (sites, _) if sites > FEW_SITES => Some("Select a customer: how far it would pay to travel"),
        _ => Some("How far a customer would pay to travel"),
    }
}

impl Painter<'_> {
    /// A ring around a customer: as far as it would pay to travel, or else with the multiplier as its area.
    pub(super) fn multipliers(&mut self) {
        let (scene, across) = (self.scene, span(&self.scene.problem));
        let Some(ascent) = scene.watched.as_ref().and_then(|watched| watched.step.ascent.as_ref()) else { return };
        let largest = ascent.multipliers.iter().copied().fold(0.0, f64::max);
        let ring = |site: usize| {
            let at = scene.spots[site];
            let Some(reach) = ascent.reach.get(site).map(|reach| reach.min(across)) else {
                let multiplier = ascent.multipliers.get(site).filter(|multiplier| **multiplier > 0.0)?;
                return Some(arc(at, 30.0 * scene.emphasis * (multiplier / largest).sqrt(), 1.0));
            };
            Some(match scene.has_true_distances() {
                true => scene.pixels(editing::ring(&scene.problem, site, reach / scene.problem.metric.circuity, None)),
                false => arc(at, reach / across * WORLD_SIZE * scene.scale, 1.0),
            })
        };
        let mut rings = Path::default();
        match scene.selected {
            Some(site) => rings.ring(ring(site).unwrap_or_default()),
            None if ascent.reach.len() > FEW_SITES => {}
            None => (0..scene.spots.len()).filter_map(ring).for_each(|outline| rings.ring(outline)),
        }
        self.svg.path(&rings, ring_style(self.theme, scene.selected.is_some()));
    }

    /// The relaxation's own assignments, in place of the plan's. Says whether the step has any.
    pub(super) fn links(&mut self) -> bool {
        let (scene, Some(links)) = (self.scene, self.scene.watched.as_ref().and_then(|watched| watched.links())) else {
            return false;
        };
        for &[customer, site] in links.iter().step_by(links.len().div_ceil(5 * MOST_MARKS).max(1)) {
            let style = stroke(self.colour(site), 1.8 * scene.emphasis) + r#" class="link""#;
            self.svg.path(&Path::through([scene.spots[customer], scene.spots[site]]), style);
        }
        true
    }

    pub(super) fn step_marks(&mut self) {
        let (scene, Some(watched)) = (self.scene, &self.scene.watched) else { return };
        for (mark, sites) in marks(watched) {
            for site in sites.into_iter().take(MOST_MARKS) {
                let is_dc = scene.stands[site].is_some() || mark == Mark::Closed;
                let size = scene.radii[site].max(if is_dc { scene.marker_size() } else { 0.0 });
                let of_dc = scene.stands[site].filter(|_| matches!(mark, Mark::Opened | Mark::FixedOpen));
                mark.draw(&mut self.svg, of_dc.unwrap_or(scene.spots[site]), Some(size), self.theme);
            }
        }
        self.trails(watched);
        // The story names sites that are no DCs.
        let named = if scene.spots.len() <= FEW_SITES {
            (0..scene.spots.len()).collect()
        } else {
            watched.changed_sites().concat()
        };
        for site in named.into_iter().filter(|&site| scene.stands[site].is_none() && scene.selected != Some(site)) {
            self.named.push((
                scene.spots[site],
                scene.radii[site] + 6.0,
                words::shortened(&scene.problem.sites[site].name),
            ));
        }
    }

    /// From where each DC stood before the step, to where it stands.
    fn trails(&mut self, watched: &Watched) {
        let (scene, Some(before)) = (self.scene, &watched.step.before) else { return };
        for (&site, was) in before.open.iter().zip(&before.positions) {
            let was = scene.pixel([was[0], was[1]]);
            if let Some(stands) = scene.stands[site].filter(|&stands| apart(stands, was) > scene.marker_size()) {
                let mut trail = Path::diamond(was, 0.6 * scene.marker_size());
                trail.line([was, stands]);
                self.svg.path(&trail, stroke(self.theme.ink, 1.8) + r#" class="trail""#);
            }
        }
    }
}
