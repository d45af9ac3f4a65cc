//! Where hurricanes and earthquakes strike in the United States. The zones are rough, and their chances illustrative.

use geo::{Contains, Point, Polygon};

use crate::problem::{Draft, Hazard, editing};

/// A name, a probability, and corners as `[lon, lat]`. A built-in data set is made from these, so they never change.
const ZONES: [(&str, f64, &[[f64; 2]]); 5] = [
    (
        "Gulf hurricane",
        0.15,
        &[[-98.3, 25.5], [-97.2, 29.6], [-95.5, 30.6], [-87.0, 31.5], [-83.0, 31.0], [-81.6, 27.0], [-83.0, 25.5]],
    ),
    (
        "Atlantic hurricane",
        0.1,
        &[[-81.2, 24.5], [-82.0, 31.0], [-79.0, 36.2], [-75.5, 40.3], [-73.8, 41.4], [-69.5, 42.0], [-78.5, 25.0]],
    ),
    (
        "California earthquake",
        0.15,
        &[
            [-124.5, 40.0],
            [-121.8, 38.5],
            [-118.5, 35.8],
            [-115.3, 33.8],
            [-115.3, 32.5],
            [-118.5, 32.3],
            [-122.5, 35.5],
        ],
    ),
    ("Cascadia earthquake", 0.05, &[[-125.5, 49.0], [-121.5, 49.0], [-122.0, 41.0], [-125.0, 41.0]]),
    ("New Madrid earthquake", 0.03, &[[-92.6, 34.2], [-91.0, 39.0], [-87.0, 38.5], [-86.4, 35.8], [-89.5, 34.2]]),
];

/// A hazard for each zone that holds a site.
pub fn hazards(draft: &Draft) -> Vec<Hazard> {
    let points = editing::coordinates(draft).filter(|_| editing::is_geographic(draft)).unwrap_or_default();
    let hazard = |(name, probability, corners): (&str, f64, &[[f64; 2]])| {
        let zone = Polygon::new(corners.to_vec().into(), Vec::new());
        Hazard::new(
            name,
            probability,
            (0..points.len()).filter(|&site| zone.contains(&Point::from(points[site]))).collect(),
        )
    };
    ZONES.into_iter().map(hazard).filter(|hazard| !hazard.sites.is_empty()).collect()
}
