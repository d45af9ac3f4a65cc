//! A drawing of the scene in progress.

use sitelab::internal::editing;

use super::scene::Scene;
use crate::svg::{Path, Svg, Xy, solid};
use crate::theme::Theme;

/// More sites than this leave no room for a mark on each.
pub const MOST_MARKED: usize = 200;

pub struct Painter<'a> {
    pub scene: &'a Scene,
    pub theme: &'a Theme,
    pub svg: Svg,
    /// Small labels, which get what room the DCs' names leave.
    pub captions: Vec<(Xy, String)>,
    /// Sites to name though they are no DCs, each with the room that its marks take.
    pub named: Vec<(Xy, f64, String)>,
}

impl<'a> Painter<'a> {
    /// The colour of an open site.
    pub fn colour(&self, site: usize) -> &'a str {
        let index = self.scene.shown.as_ref().and_then(|shown| shown.colours[site]);
        index.map_or(self.theme.faint, |index| self.theme.palette[index])
    }

    pub fn server(&self, customer: usize) -> Option<usize> {
        Some(self.scene.shown.as_ref()?.served()[customer]?.server)
    }

    /// True-distance circles around the working DCs.
    pub fn rings(&mut self, radius: f64) {
        let (scene, Some(shown)) = (self.scene, &self.scene.shown) else { return };
        for (site, _) in
            scene.facilities().filter(|(site, _)| scene.has_true_distances() && !shown.failed.contains(site))
        {
            let ring = scene.pixels(editing::ring(&scene.problem, site, radius / scene.problem.metric.circuity, None));
            self.svg.path(
                &Path::around(ring),
                solid(self.colour(site), 0.11, self.colour(site), 1.2) + r#" class="reach""#,
            );
        }
    }
}
