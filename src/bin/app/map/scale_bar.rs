//! A bar that shows a round distance, as it is in the middle of the view.

use sitelab::internal::editing;
use sitelab::{MetricKind, Problem};

use super::camera::Camera;
use super::projection::Projection;
use crate::svg::{Path, Svg, Xy, fill, stroke, ticks};
use crate::theme::Theme;
use crate::words;

/// In pixels.
const ROUGH_LENGTH: f64 = 80.0;

/// In screen pixels. Empty unless distances are measured on the globe: a plane has axes.
pub fn draw(problem: &Problem, projection: &Projection, camera: Camera, [width, height]: Xy, theme: &Theme) -> String {
    let mut svg = Svg::default();
    if problem.metric.kind == MetricKind::GreatCircle && projection.is_globe() && width > 0.0 {
        let ends = [-0.5, 0.5].map(|side| camera.to_world([width / 2.0 + side * ROUGH_LENGTH, height / 2.0]));
        let rough = editing::great_circle(problem, ends.map(|end| projection.locate(end)));
        // The step of an axis with one tick in this distance.
        if let Some(&round) = ticks(0.0, 10.0 * rough, 10.0).get(1) {
            let (left, right, level) = (10.0, 10.0 + ROUGH_LENGTH * round / rough, height - 7.0);
            let bar = Path::through([[left, level - 5.0], [left, level], [right, level], [right, level - 5.0]]);
            svg.path(&bar, stroke(theme.muted, 1.5) + r#" class="scale-bar""#);
            svg.text([right + 5.0, level + 1.0], 12.0, &words::distance(problem, round), fill(theme.muted, 1.0));
        }
    }
    svg.0
}
