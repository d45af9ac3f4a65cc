//! What each model adds to the map, under the customers or over them.

use geo::{ConvexHull, MultiPoint};
use sitelab::Kind;
use sitelab::internal::expected_failure::{backups, failure_probability};
use sitelab::internal::numbers::percent;
use sitelab::internal::{editing, growth};

use super::draw::Painter;
use crate::svg::{Path, Svg, Xy, fill, solid, stroke};
use crate::theme::Theme;

/// More sites than this leave no room for a mark on each.
const MOST_MARKED: usize = 200;

/// Part of a ring, clockwise from the top.
pub fn arc([x, y]: Xy, radius: f64, share: f64) -> Vec<Xy> {
    let steps = (24.0 * share).ceil().max(1.0);
    let point = |step: i32| {
        let (sine, cosine) = (std::f64::consts::TAU * share * f64::from(step) / steps).sin_cos();
        [x + radius * sine, y - radius * cosine]
    };
    (0..=steps as i32).map(point).collect()
}

/// A pie that shows a probability.
pub fn pie(svg: &mut Svg, at: Xy, radius: f64, share: f64, colour: &str) {
    svg.path(&Path::around(arc(at, radius, share).into_iter().chain([at])), fill(colour, 1.0) + r#" stroke="none""#);
}

pub fn star(svg: &mut Svg, [x, y]: Xy, radius: f64, colour: &str, theme: &Theme) {
    let point = |corner: i32| {
        let ((sine, cosine), length) =
            ((f64::from(corner) * std::f64::consts::PI / 5.0).sin_cos(), radius / f64::from(1 + corner % 2));
        [x + length * sine, y - length * cosine]
    };
    svg.path(&Path::around((0..10).map(point)), solid(colour, 1.0, theme.paper, 1.5) + r#" class="growth""#);
}

impl Painter<'_> {
    pub(super) fn underlays(&mut self) {
        let (scene, theme) = (self.scene, self.theme);
        match scene.problem.model.kind {
            Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => {
                self.radii(scene.problem.model.radius.unwrap_or_default())
            }
            Kind::PCenter => {
                self.radii(scene.shown.as_ref().and_then(|shown| shown.figures.largest_distance).unwrap_or(0.0))
            }
            Kind::WorstFailure => {
                scene.problem.model.hedge_sets.iter().enumerate().for_each(|(index, set)| self.hedge_set(index, set))
            }
            Kind::RiskPooling => {
                if let Some(at) = scene.problem.scenarios.get(scene.scenario).and_then(|scenario| scenario.growth_point)
                {
                    let reach = growth::reach(&scene.problem);
                    for share in [0.5, 1.0, 1.5] {
                        self.svg.path(&Path::around(scene.circle_around(at, share * reach)), fill(theme.accent, 0.06));
                    }
                }
            }
            _ => {}
        }
        if let Some(at) = scene.marks.storm {
            self.svg.path(
                &Path::around(scene.storm_rim(at, scene.marks.storm_size)),
                solid(theme.alarm, 0.16, theme.alarm, 2.0) + r#" class="storm""#,
            );
        }
    }

    pub(super) fn overlays(&mut self) {
        let (scene, theme) = (self.scene, self.theme);
        match scene.problem.model.kind {
            Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => self.cover_counts(),
            Kind::ProbabilisticCenter => self.callers(),
            Kind::ExpectedFailure => {
                self.failure_chances();
                self.backups();
            }
            Kind::WorstFailure => self.backups(),
            Kind::RiskPooling => {
                for &customer in scene.shown.iter().flat_map(|shown| &shown.detours) {
                    self.svg.circle(
                        scene.spots[customer],
                        scene.radii[customer] + 3.5,
                        stroke(theme.ink, 2.0) + r#" class="detour""#,
                    );
                }
                for (index, at) in scene.growth_points() {
                    star(
                        &mut self.svg,
                        at,
                        13.0 * scene.emphasis,
                        if index == scene.scenario { theme.accent } else { theme.faint },
                        theme,
                    );
                }
            }
            _ => {}
        }
        self.svg
            .path(&Path::around(scene.pixels(scene.marks.lasso.clone())), solid(theme.accent, 0.1, theme.accent, 2.0));
    }

    /// True-distance circles around the working DCs.
    fn radii(&mut self, radius: f64) {
        let (scene, Some(shown)) = (self.scene, &self.scene.shown) else { return };
        for (site, _) in
            scene.facilities().filter(|(site, _)| scene.has_true_distances() && !shown.failed.contains(site))
        {
            let ring = scene.pixels(editing::ring(&scene.problem, site, radius, None));
            self.svg.path(
                &Path::around(ring),
                solid(self.colour(site), 0.11, self.colour(site), 1.2) + r#" class="reach""#,
            );
        }
    }

    /// How many vehicles cover each customer. With plain covering, only where that is more than one.
    fn cover_counts(&mut self) {
        let (scene, Some(shown)) = (self.scene, &self.scene.shown) else { return };
        let least = if scene.problem.model.kind == Kind::ExpectedCover { 1 } else { 2 };
        let mut written: Vec<Xy> = Vec::new();
        for (site, &count) in shown
            .cover_counts
            .iter()
            .enumerate()
            .filter(|&(_, &count)| count >= least && scene.spots.len() <= MOST_MARKED)
        {
            let at = [scene.spots[site][0] + scene.radii[site] + 1.0, scene.spots[site][1] + 4.0];
            if scene.stands[site].is_none()
                && scene.demands[site] > 0.0
                && written.iter().all(|&other| crate::svg::apart(at, other) > 11.0)
            {
                self.svg.text(
                    at,
                    11.0 * scene.emphasis,
                    &count.to_string(),
                    fill(self.theme.ink, 1.0) + r#" class="count""#,
                );
                written.push(at);
            }
        }
    }

    /// The day that the simulation last drew.
    fn callers(&mut self) {
        let (scene, theme) = (self.scene, self.theme);
        for ((&at, radius), _) in
            scene.spots.iter().zip(&scene.radii).zip(&scene.marks.callers).filter(|(_, calls)| **calls)
        {
            self.svg.circle(at, radius + 2.5, stroke(theme.ink, 1.6) + r#" class="caller""#);
        }
        if let Some((site, &at)) = scene.marks.farthest.and_then(|site| Some((site, scene.spots.get(site)?))) {
            let trip = [at].into_iter().chain(self.server(site).and_then(|server| scene.stands[server]));
            self.svg.path(&Path::through(trip), stroke(theme.alarm, 4.0));
            self.svg.circle(at, scene.radii[site] + 5.0, stroke(theme.alarm, 4.0) + r#" class="farthest""#);
        }
    }

    /// An arc around each site, unless all are alike.
    fn failure_chances(&mut self) {
        let (scene, mut arcs) = (self.scene, Path::default());
        for (site, &at) in scene.spots.iter().enumerate().filter(|_| scene.has_own_failure_chances()) {
            let chance = failure_probability(&scene.problem, site);
            if chance > 0.0 {
                arcs.line(arc(
                    at,
                    scene.radii[site].max(scene.stands[site].map_or(0.0, |_| scene.marker_size())) + 3.0,
                    chance,
                ));
            }
        }
        self.svg.path(
            &arcs,
            stroke(self.theme.alarm, if scene.spots.len() > MOST_MARKED { 1.2 } else { 2.8 }) + r#" class="chances""#,
        );
    }

    /// The selected customer's first few backups.
    fn backups(&mut self) {
        let (scene, theme, Some(shown), Some(customer)) =
            (self.scene, self.theme, &self.scene.shown, self.scene.selected)
        else {
            return;
        };
        for (rank, backup) in backups(&shown.problem, &shown.working.open, customer).into_iter().take(4).enumerate() {
            let Some((from, to)) = backup
                .site
                .filter(|&site| site != customer)
                .and_then(|site| Some((scene.spots[customer], scene.stands[site]?)))
            else {
                continue;
            };
            self.svg.path(
                &Path::through([from, to]),
                stroke(theme.ink, 2.6 - 0.5 * rank as f64) + r#" stroke-dasharray="2 5" class="backup""#,
            );
            let chance = if scene.problem.model.kind == Kind::ExpectedFailure {
                format!(": {}", percent(backup.chance))
            } else {
                String::new()
            };
            self.captions.push((
                [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0),
                format!("{}{chance}", ["1st", "2nd", "3rd", "4th"][rank]),
            ));
        }
    }

    fn hedge_set(&mut self, index: usize, set: &[usize]) {
        let around = set.iter().flat_map(|&site| arc(self.scene.spots[site], 17.0, 1.0));
        let hull: Vec<Xy> =
            around.collect::<MultiPoint>().convex_hull().exterior().coords().map(|at| [at.x, at.y]).collect();
        let Some(top) = hull.iter().copied().min_by(|a, b| a[1].total_cmp(&b[1])) else { return };
        self.svg.path(
            &Path::around(hull),
            solid(self.theme.alarm, 0.07, self.theme.alarm, 1.5) + r#" stroke-dasharray="6 4" class="hedge""#,
        );
        self.captions.push((top, format!("Set {}", index + 1)));
    }
}
