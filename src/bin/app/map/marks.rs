//! Marks that both the map and its legend draw.

use crate::svg::{Path, Svg, Xy, fill, solid, stroke};
use crate::theme::Theme;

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

/// A DC's marker. The legend draws it too.
pub fn marker(svg: &mut Svg, at: Xy, size: f64, colour: &str, is_pinned: bool, theme: &Theme) {
    svg.path(&Path::diamond(at, size + 1.5), solid(theme.paper, 1.0, theme.paper, 2.0));
    svg.path(&Path::diamond(at, size), solid(colour, 1.0, theme.ink, 1.8));
    if is_pinned {
        svg.circle(at, 0.3 * size, solid(theme.paper, 1.0, theme.ink, 1.5));
    }
}

pub fn unserved_style(theme: &Theme) -> String {
    solid(theme.paper, 1.0, theme.alarm, 2.0)
}

/// A frame, so that a DC that both plans have shows inside it.
pub fn rival_marker(svg: &mut Svg, [x, y]: Xy, size: f64, theme: &Theme) {
    svg.rect([x - size, y - size], [2.0 * size; 2], solid(theme.paper, 0.55, theme.ink, 2.0) + r#" class="rival""#);
}

/// Where the simpler model would open a DC.
pub fn parent_marker(svg: &mut Svg, at: Xy, size: f64, theme: &Theme) {
    let style = solid(theme.ink, 0.08, theme.muted, 2.0) + r#" stroke-dasharray="4 3" class="parent""#;
    svg.path(&Path::diamond(at, size), style);
}

/// A site that may open and has no demand: an empty DC's marker.
pub fn candidate_marker(svg: &mut Svg, at: Xy, size: f64, attributes: &str, theme: &Theme) {
    svg.path(
        &Path::diamond(at, size),
        format_args!(r#"{attributes} class="candidate" {}"#, solid(theme.paper, 1.0, theme.ink, 1.6)),
    );
}

/// A factory, with a saw-tooth roof and a chimney.
pub fn plant_marker(svg: &mut Svg, [x, y]: Xy, size: f64, attributes: &str, theme: &Theme) {
    const OUTLINE: [Xy; 9] = [
        [-1.0, 1.0],
        [-1.0, -0.1],
        [-0.3, -0.6],
        [-0.3, -0.1],
        [0.4, -0.6],
        [0.4, -1.0],
        [1.0, -1.0],
        [1.0, 1.0],
        [0.0, 1.0],
    ];
    let outline = Path::around(OUTLINE.map(|[across, down]| [x + size * across, y + size * down]));
    svg.path(&outline, format_args!(r#"{attributes} class="plant" {}"#, solid(theme.ink, 1.0, theme.paper, 1.5)));
}

/// A rival's store.
pub fn store_marker(svg: &mut Svg, [x, y]: Xy, size: f64, attributes: &str, theme: &Theme) {
    let outline = Path::around(
        [[-1.0, -0.75], [1.0, -0.75], [0.0, 1.05]].map(|[across, down]| [x + size * across, y + size * down]),
    );
    svg.path(
        &outline,
        format_args!(r#"{attributes} class="rival-store" {}"#, solid(theme.alarm, 1.0, theme.paper, 1.5)),
    );
}

/// A customer, filled by the share of its demand that we win.
pub fn won_share(svg: &mut Svg, at: Xy, radius: f64, share: f64, attributes: &str, theme: &Theme) {
    svg.circle(at, radius, format_args!(r#"{attributes} fill="{}" stroke="{}""#, theme.paper, theme.muted));
    pie(svg, at, radius, share, theme.accent);
}

/// For a line from a plant to a DC.
pub fn supply_style(width: f64, theme: &Theme) -> String {
    stroke(theme.ink, width) + r#" stroke-opacity=".25" class="supply""#
}

/// A tank that hangs from `top`. With no limit it has no fullness, and is drawn faint and dashed.
pub fn gauge(svg: &mut Svg, top: Xy, [width, height]: Xy, fullness: Option<f64>, colour: &str, theme: &Theme) {
    let (left, level) = (top[0] - width / 2.0, height * fullness.unwrap_or(1.0));
    svg.rect([left, top[1]], [width, height], fill(theme.paper, 1.0));
    svg.rect([left, top[1] + height - level], [width, level], fill(colour, fullness.map_or(0.35, |_| 1.0)));
    let dashes = fullness.map_or(r#" stroke-dasharray="2 3""#, |_| "");
    svg.rect([left, top[1]], [width, height], stroke(theme.ink, 1.2) + dashes);
    if fullness.is_some() {
        svg.path(&Path::through([[left - 1.5, top[1]], [left + width + 1.5, top[1]]]), stroke(theme.ink, 2.6));
    }
}

/// A pie of shares, each with its colour. What they leave is empty.
pub fn shares(svg: &mut Svg, at: Xy, radius: f64, slices: &[(f64, &str)], is_short: bool, theme: &Theme) {
    svg.circle(at, radius, fill(theme.paper, 1.0));
    // Each slice runs from the top, and the earlier ones cover its start.
    for (index, (_, colour)) in slices.iter().enumerate().rev() {
        pie(svg, at, radius, slices[..=index].iter().map(|(share, _)| share).sum::<f64>().min(1.0), colour);
    }
    svg.circle(at, radius, if is_short { stroke(theme.alarm, 2.0) } else { stroke(theme.ink, 1.2) });
}
