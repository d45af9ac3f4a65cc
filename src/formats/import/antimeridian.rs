//! Makes a shape that crosses the 180th meridian one piece, by letting its longitudes run past ±180°.

use geo::{BoundingRect, CoordsIter, Geometry, LineString, Polygon, Translate};

const TURN: f64 = 360.0;

/// Projected coordinates have no antimeridian. Some programs count longitude from 0 to 360.
pub fn are_in_degrees(parts: &[Geometry]) -> bool {
    parts.iter().flat_map(CoordsIter::coords_iter).all(|at| at.x.abs() <= TURN && at.y.abs() <= 90.0)
}

/// The same meridian, from -180° to 180°.
pub fn wrap(lon: f64) -> f64 {
    if lon.abs() > TURN / 2.0 { lon + shift_towards(lon, 0.0) } else { lon }
}

/// Moves points and polygons by whole turns, so that they lie as close together as they can.
pub fn join(parts: &mut [Geometry]) {
    for part in parts.iter_mut() {
        if let Geometry::Polygon(polygon) = part {
            unwrap_polygon(polygon);
        }
    }
    let centre = centre_of_narrowest_span(parts.iter().map(|part| wrap(middle(part))).collect());
    for part in parts {
        part.translate_mut(shift_towards(middle(part), centre), 0.0);
    }
}

/// The whole turns that bring a longitude nearest to another.
fn shift_towards(lon: f64, target: f64) -> f64 {
    TURN * ((target - lon) / TURN).round()
}

fn middle(shape: &impl BoundingRect<f64>) -> f64 {
    shape.bounding_rect().into().map_or(0.0, |bounds| bounds.center().x)
}

/// The narrowest span that holds them all is what the widest gap leaves of the circle.
fn centre_of_narrowest_span(mut lons: Vec<f64>) -> f64 {
    lons.sort_by(f64::total_cmp);
    let (Some(&west), Some(&east)) = (lons.first(), lons.last()) else { return 0.0 };
    // The last of equal gaps wins, so a tie leaves the shape as it was written.
    let gaps = lons.windows(2).map(|pair| (pair[0], pair[1])).chain([(east, west + TURN)]);
    let widest = gaps.max_by(|one, other| (one.1 - one.0).total_cmp(&(other.1 - other.0)));
    widest.map_or(0.0, |(from, to)| (from + to - TURN) / 2.0)
}

fn unwrap_polygon(polygon: &mut Polygon) {
    polygon.exterior_mut(unwrap_ring);
    let centre = middle(polygon.exterior());
    polygon.interiors_mut(|holes| {
        for hole in holes {
            unwrap_ring(hole);
            hole.translate_mut(shift_towards(middle(hole), centre), 0.0);
        }
    });
}

/// Takes each edge the short way round.
fn unwrap_ring(ring: &mut LineString) {
    let mut unwrapped = ring.0.clone();
    for index in 1..unwrapped.len() {
        let (lon, previous) = (unwrapped[index].x, unwrapped[index - 1].x);
        if (lon - previous).abs() > TURN / 2.0 {
            unwrapped[index].x += shift_towards(lon, previous);
        }
    }
    // A ring round a pole would not close, and a band round the world would have no width. Both are meant as written.
    let is_closed = unwrapped.first() == unwrapped.last();
    if is_closed && unwrapped.iter().any(|at| at.x != unwrapped[0].x) {
        ring.0 = unwrapped;
    }
}
