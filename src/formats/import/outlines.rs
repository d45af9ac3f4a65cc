//! Offers convex polygons as neighbourhoods.

use std::collections::HashMap;

use super::Fix;
use super::geometry::Location;
use super::projection::Frame;
use super::report::Reading;
use crate::problem::{Draft, Kind, Metric, MetricKind, Model, Neighbourhood, Problem, Site};

/// By row number. Empty unless the user wants them.
pub fn neighbourhoods<'a>(
    file: &str,
    locations: impl Iterator<Item = (usize, &'a Location)>,
    frame: &Frame,
    reading: &mut Reading,
) -> HashMap<usize, Neighbourhood> {
    let (mut convex, mut others) = (HashMap::new(), 0);
    for (number, location) in locations {
        let Location::Centroid { at, outline, .. } = location else { continue };
        let vertices = outline.iter().map(|&corner| frame.convert(corner)).collect();
        let polygon = Neighbourhood::Polygon { vertices };
        if is_valid(frame.convert(*at), &polygon, frame) {
            convex.insert(number, polygon);
        } else {
            others += 1;
        }
    }
    if convex.is_empty() {
        return convex;
    }
    let rest = if others > 0 { format!(" The other shapes ({others}) stay points.") } else { String::new() };
    let text = format!(
        "{file}: its convex polygons ({} in all) can be neighbourhoods, within which a DC may stand anywhere.{rest}",
        convex.len()
    );
    let answer = reading.assume(text, &[Fix::KeepCentroids, Fix::UseNeighbourhoods]);
    if answer == Some(Fix::UseNeighbourhoods) { convex } else { HashMap::new() }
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
