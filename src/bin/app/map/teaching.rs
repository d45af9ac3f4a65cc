//! What the classroom adds to the map: another plan's markers.

use super::marks::{parent_marker, rival_marker};
use super::painter::Painter;
use crate::svg::fill;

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
                .filter(|_| scene.places_facilities())
                .map_or(spot, |at| scene.pixel([at[0], at[1]]));
            let width = 6.0 + 7.0 * letter.len() as f64;
            rival_marker(&mut self.svg, [x, y], size, self.theme);
            self.svg.rect([x - size - width, y - size - 1.0], [width, 15.0], fill(self.theme.ink, 1.0));
            let style = fill(self.theme.paper, 1.0) + r#" text-anchor="middle" font-weight="700""#;
            self.svg.text([x - size - width / 2.0, y - size + 10.5], 11.0, letter, style);
        }
    }
}
