//! Offers polygons as neighbourhoods.

use std::collections::HashMap;

use geo::{Polygon, Validation};

use super::Fix;
use super::geometry::Location;
use super::projection::Frame;
use super::report::Reading;
use crate::problem::{Draft, Kind, Metric, MetricKind, Model, Neighbourhood, Problem, Site, convex_pieces};

/// More would make too many pieces.
const MOST_CORNERS: usize = 200;

/// By row number. Empty unless the user wants them.
pub fn neighbourhoods<'a>(
    file: &str,
    locations: impl Iterator<Item = (usize, &'a Location)>,
    frame: &Frame,
    reading: &mut Reading,
) -> HashMap<usize, Neighbourhood> {
    let (mut shapes, mut others) = (HashMap::new(), 0);
    for (number, location) in locations {
        let Location::Centroid { at, outline, .. } = location else { continue };
        let vertices: Vec<[f64; 2]> = outline.iter().map(|&corner| frame.convert(corner)).collect();
        let fits = |shape: &Neighbourhood| is_valid(frame.convert(*at), shape, frame);
        let in_pieces = || {
            let is_simple = (4..=MOST_CORNERS).contains(&vertices.len())
                && Polygon::new(vertices.clone().into(), Vec::new()).is_valid()
                && vertices
                    .windows(2)
                    .all(|edge| matches!(frame, Frame::Plane { .. }) || (edge[0][0] - edge[1][0]).abs() < 180.0);
            is_simple.then(|| Neighbourhood::Union { pieces: convex_pieces(&vertices) }).filter(fits)
        };
        if let Some(polygon) =
            Some(Neighbourhood::Polygon { vertices: vertices.clone() }).filter(fits).or_else(in_pieces)
        {
            shapes.insert(number, polygon);
        } else {
            others += 1;
        }
    }
    if shapes.is_empty() {
        return shapes;
    }
    let rest = if others > 0 { format!(" The other shapes ({others}) stay points.") } else { String::new() };
    let text = format!(
        "{file}: its polygons ({} in all) can be neighbourhoods, within which a DC may stand anywhere.{rest}",
        shapes.len()
    );
    let answer = reading.assume(text, &[Fix::KeepCentroids, Fix::UseNeighbourhoods]);
    if answer == Some(Fix::UseNeighbourhoods) { shapes } else { HashMap::new() }
}

/// A problem judges convexity in the site's own plane, so one is asked.
fn is_valid([x, y]: [f64; 2], polygon: &Neighbourhood, frame: &Frame) -> bool {
    let site = Site { neighbourhood: Some(polygon.clone()), ..Site::new("") };
    let (metric, site) = match frame {
        Frame::Plane { .. } => (MetricKind::Planar, Site { x: Some(x), y: Some(y), ..site }),
        _ => (MetricKind::GreatCircle, Site { lon: Some(x), lat: Some(y), ..site }),
    };
    Problem::new(Draft::new(Metric::new(metric), vec![site], Model::new(Kind::FixedCharge))).is_ok()
}
