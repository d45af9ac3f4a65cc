//! A few named cities, to tell where a problem the size of a metro area is.

use sitelab::internal::examples::cities;

use super::projection::bounds;
use super::scene::Scene;
use crate::svg::Xy;

/// In degrees. Over a wider area, the states' outlines say where it is.
const WIDEST: f64 = 6.0;
const MOST: usize = 8;

/// The largest built-in cities in and just around the sites, each with its pixel.
pub fn around(scene: &Scene) -> Vec<(Xy, &'static str)> {
    let [low, high] = bounds(scene.problem.sites.iter().filter_map(|site| Some([site.lon?, site.lat?])));
    let width = (high[0] - low[0]).max(high[1] - low[1]);
    if !scene.projection.is_globe() || !(0.0..WIDEST).contains(&width) {
        return Vec::new();
    }
    let is_near = |at: Xy| (0..2).all(|axis| (low[axis] - 0.2 * width..high[axis] + 0.2 * width).contains(&at[axis]));
    let is_labelled = |name: &str| scene.facilities().any(|(site, _)| scene.problem.sites[site].name.starts_with(name));
    let near = cities().filter(|&(name, at)| is_near(at) && !is_labelled(name));
    near.take(MOST).map(|(name, at)| (scene.pixel(at), name)).collect()
}
