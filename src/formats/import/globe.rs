//! Rough geography, for judging whether a position is likely. Points are `[lon, lat]`.

use crate::problem::Metric;

/// Squares of two degrees, from the north-west. A `#` has land in it.
const LAND: &[u8] = include_bytes!("../../../data/land.txt");

pub fn is_on_land([lon, lat]: [f64; 2]) -> bool {
    let (row, column) = ((90.0 - lat) as usize / 2, (lon + 180.0) as usize / 2);
    lat.abs() < 90.0 && lon.abs() < 180.0 && LAND[row * 181 + column] == b'#'
}

pub fn is_in_lower_48([lon, lat]: [f64; 2]) -> bool {
    (-125.5..-66.0).contains(&lon) && (24.0..49.6).contains(&lat) && is_on_land([lon, lat])
}

pub fn kilometres(from: [f64; 2], to: [f64; 2]) -> f64 {
    let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let across = from[1].to_radians().cos() * to[1].to_radians().cos() * haversine(to[0] - from[0]);
    2.0 * Metric::EARTH_KILOMETRES * (haversine(to[1] - from[1]) + across).clamp(0.0, 1.0).sqrt().asin()
}
