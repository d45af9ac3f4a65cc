//! What lies under the sites: land for a globe, axes for a plane.

use sitelab::internal::numbers::tick_labels;

use super::camera::Camera;
use super::projection::{Projection, Shape, wrapped};
use crate::outlines::Area;
use crate::svg::{Path, Svg, Xy, stroke, ticks};
use crate::theme::Theme;

const BEYOND_LOWER_48: [&str; 6] = [
    "Hawaii",
    "Puerto Rico",
    "Guam",
    "American Samoa",
    "United States Virgin Islands",
    "Commonwealth of the Northern Mariana Islands",
];

/// In world units, to be scaled by the camera. Without `countries`, it draws the states' neighbours around them.
pub fn land(projection: &Projection, [countries, neighbours, states]: [&[Area]; 3], theme: &Theme) -> String {
    let is_wanted = |area: &&Area| {
        let is_drawn_by_state = !states.is_empty() && area.name == "United States of America";
        let is_remote = countries.is_empty() && BEYOND_LOWER_48.contains(&area.name.as_str());
        !(is_drawn_by_state || is_remote || area.name == "Antarctica")
    };
    let (lakes, abroad): (Vec<&Area>, Vec<&Area>) = neighbours.iter().partition(|area| area.name == "Great Lakes");
    let layers = [
        ("abroad", theme.abroad, if countries.is_empty() { abroad } else { Vec::new() }),
        ("countries", theme.land, countries.iter().filter(is_wanted).collect()),
        // Canada's outline takes in its side of the lakes, and the states' outlines follow the shore.
        ("lakes", theme.sea, lakes),
        ("states", theme.land, states.iter().filter(is_wanted).collect()),
    ];
    let mut svg = Svg::default();
    for (class, colour, areas) in layers {
        let style = format!(r#"class="{class}" fill="{colour}" stroke="{}""#, theme.border);
        svg.group(style, |svg| outlines(svg, projection, &areas));
    }
    svg.0
}

fn outlines(svg: &mut Svg, projection: &Projection, areas: &[&Area]) {
    for area in areas {
        let mut path = Path::default();
        for ring in &area.rings {
            let ring = unwrapped(ring, projection.meridian);
            // A cone shows only its own side of the world.
            let is_near = |&[east, north]: &Xy| match projection.shape {
                Shape::Conic { cone, .. } => east.abs() < 110.0 && north * cone.signum() > -40.0,
                _ => true,
            };
            if ring.iter().any(is_near) {
                path.ring(ring.into_iter().map(|at| projection.project_unwrapped(at)));
            }
        }
        svg.path(&path, "");
    }
}

/// The ring in degrees east of the meridian, kept in one piece where it crosses the map's edge.
fn unwrapped(ring: &[Xy], meridian: f64) -> Vec<Xy> {
    let follow = |east: &mut f64, &[lon, lat]: &Xy| {
        *east += wrapped(lon - meridian - *east);
        Some([*east, lat])
    };
    let ring: Vec<Xy> = ring.iter().scan(0.0, follow).collect();
    let middle = ring.iter().map(|at| at[0]).sum::<f64>() / ring.len() as f64;
    ring.into_iter().map(|[east, north]| [east + wrapped(middle) - middle, north]).collect()
}

/// In screen pixels. Empty unless the data is planar.
pub fn axes(projection: &Projection, camera: Camera, size: Xy, theme: &Theme) -> String {
    let mut svg = Svg::default();
    if projection.shape == Shape::Plane {
        let [[left, top], [right, bottom]] = [[0.0; 2], size].map(|corner| projection.locate(camera.to_world(corner)));
        let (mut grid, ink) = (Path::default(), format!(r#"fill="{}""#, theme.muted));
        let step_ticks = |low: f64, high: f64, length: f64| {
            let ticks = ticks(low, high, length / 90.0);
            tick_labels(&ticks).into_iter().zip(ticks)
        };
        for (label, value) in step_ticks(left, right, size[0]) {
            let [x, _] = camera.to_screen(projection.project([value, top]));
            grid.line([[x, 0.0], [x, size[1]]]);
            svg.text([x + 3.0, 13.0], 11.0, &label, &ink);
        }
        for (label, value) in step_ticks(bottom, top, size[1]) {
            let [_, y] = camera.to_screen(projection.project([left, value]));
            grid.line([[0.0, y], [size[0], y]]);
            svg.text([3.0, y - 3.0], 11.0, &label, &ink);
        }
        svg.path(&grid, stroke(theme.border, 0.7));
    }
    svg.0
}
