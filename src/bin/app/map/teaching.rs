//! What the classroom adds to the map: another plan's markers, and an algorithm's multipliers.

use sitelab::internal::{editing, span};

use super::marks::{arc, multiplier_style, parent_marker, rival_marker};
use super::painter::Painter;
use super::projection::WORLD_SIZE;
use crate::svg::{Path, fill};

impl Painter<'_> {
    pub(super) fn parent(&mut self) {
        for site in self.scene.parents_sites() {
            let size = self.scene.marker_size().max(1.4 * self.scene.radii[site]) + 4.0;
            parent_marker(&mut self.svg, self.scene.spots[site], size, self.theme);
        }
    }

    pub(super) fn rival(&mut self) {
        let (scene, Some((plan, letter, _))) = (self.scene, &self.scene.rival) else { return };
        let size = scene.marker_size() + 2.0;
        for (slot, &spot) in
            plan.open.iter().enumerate().filter_map(|(slot, &site)| Some((slot, scene.spots.get(site)?)))
        {
            let [x, y] = plan
                .positions
                .get(slot)
                .filter(|_| scene.has_neighbourhoods())
                .map_or(spot, |at| scene.pixel([at[0], at[1]]));
            let width = 6.0 + 7.0 * letter.len() as f64;
            rival_marker(&mut self.svg, [x, y], size, self.theme);
            self.svg.rect([x - size - width, y - size - 1.0], [width, 15.0], fill(self.theme.ink, 1.0));
            let style = fill(self.theme.paper, 1.0) + r#" text-anchor="middle" font-weight="700""#;
            self.svg.text([x - size - width / 2.0, y - size + 10.5], 11.0, letter, style);
        }
    }

    /// A ring around each customer: as far as it would pay to travel, or else with the multiplier as its area.
    pub(super) fn multipliers(&mut self) {
        let (scene, Some(watched)) = (self.scene, &self.scene.watched) else { return };
        let (step, across, mut rings) = (&watched.step, span(&scene.problem), Path::default());
        for (site, (&at, &reach)) in
            scene.spots.iter().zip(&step.reach).enumerate().filter(|(_, (_, reach))| **reach > 0.0)
        {
            rings.ring(if scene.has_true_distances() {
                scene.pixels(editing::ring(
                    &scene.problem,
                    site,
                    reach.min(across) / scene.problem.metric.circuity,
                    None,
                ))
            } else {
                arc(at, (reach / across).min(1.0) * WORLD_SIZE * scene.scale, 1.0)
            });
        }
        let largest = step.multipliers.iter().copied().fold(0.0, f64::max);
        for (&at, multiplier) in scene.spots.iter().zip(&step.multipliers).filter(|(_, multiplier)| **multiplier > 0.0)
        {
            rings.ring(arc(at, 45.0 * scene.emphasis * (multiplier / largest).sqrt(), 1.0));
        }
        self.svg.path(&rings, multiplier_style(self.theme));
    }
}
