//! What is under the pointer.

use geo::{Distance, Euclidean, LineString, Point};

use super::scene::Scene;
use crate::svg::{Xy, apart, encloses};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// One of the selected neighbourhood's handles.
    Handle(usize, usize),
    Facility(usize),
    /// A DC that stands between sites, by the open site that is its handle.
    Apart(usize),
    Site(usize),
    Gauge(usize),
    Rim(usize),
    Inside(usize),
    /// A scenario's growth point.
    Growth(usize),
}

impl Target {
    pub fn site(self) -> Option<usize> {
        match self {
            Self::Handle(site, _)
            | Self::Facility(site)
            | Self::Site(site)
            | Self::Gauge(site)
            | Self::Rim(site)
            | Self::Inside(site) => Some(site),
            Self::Growth(_) | Self::Apart(_) => None,
        }
    }
}

/// The item with the smallest distance, if that is within `reach`.
fn nearest(items: impl Iterator<Item = (usize, f64)>, reach: f64) -> Option<usize> {
    items.filter(|&(_, distance)| distance <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(item, _)| item)
}

/// The DC at a pixel. A finger gets more `slack` than a mouse.
pub fn facility_at(scene: &Scene, at: Xy, slack: f64) -> Option<usize> {
    nearest(scene.facilities().map(|(site, stands)| (site, apart(stands, at))), scene.marker_size() + slack)
}

pub fn target_at(scene: &Scene, at: Xy, slack: f64) -> Option<Target> {
    let handle = || nearest(scene.handles().into_iter().map(|handle| apart(handle, at)).enumerate(), 6.0 + slack);
    let site = |slack: f64| {
        let distances = scene.spots.iter().map(|&spot| apart(spot, at)).enumerate();
        nearest(distances.filter(|&(site, distance)| distance <= scene.radii[site] + slack), f64::INFINITY)
            .map(Target::Site)
    };
    // Where neighbourhoods cross, the ones drawn boldest win.
    let standing =
        |site: usize| if scene.selected == Some(site) { 2.0 } else { f64::from(scene.stands[site].is_some()) };
    let rim = || {
        let rims = scene.neighbourhoods().map(|(site, outline)| {
            let mut ring = LineString::from(outline);
            ring.close();
            (site, Euclidean.distance(&Point::from(at), &ring) - 2.0 * standing(site))
        });
        nearest(rims, slack + 1.0).map(Target::Rim)
    };
    let inside = || {
        let around = scene.neighbourhoods().filter_map(|(site, outline)| encloses(&outline, at).then_some(site));
        nearest(around.map(|site| (site, apart(scene.spots[site], at) - 1e9 * standing(site))), f64::INFINITY)
            .map(Target::Inside)
    };
    let gauge =
        |slack: f64| nearest(scene.gauges().map(|gauge| (gauge.site, gauge.distance(at))), slack).map(Target::Gauge);
    let on_handle = scene
        .selected
        .filter(|_| scene.has_neighbourhoods())
        .zip(handle())
        .map(|(site, handle)| Target::Handle(site, handle));
    let on_facility = |slack: f64| {
        facility_at(scene, at, slack)
            .map(|site| if scene.stands_apart(site) { Target::Apart(site) } else { Target::Facility(site) })
    };
    let growth = || {
        nearest(scene.growth_points().map(|(index, point)| (index, apart(point, at))), 8.0 + slack).map(Target::Growth)
    };
    on_handle
        .or_else(growth)
        // A customer can be dragged and such a DC cannot, so the customer wins where they overlap.
        .or_else(|| site(0.0).filter(|_| matches!(on_facility(0.0), Some(Target::Apart(_)))))
        .or_else(|| on_facility(0.0))
        .or_else(|| gauge(2.0))
        .or_else(|| site(2.0))
        .or_else(rim)
        .or_else(|| on_facility(slack))
        .or_else(|| gauge(slack))
        .or_else(|| site(slack + 2.0))
        .or_else(inside)
}
