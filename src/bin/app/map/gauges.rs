//! The gauge beside each DC and plant: as tall as its capacity is large, and filled as far as it is used.

use sitelab::Role;

use super::marks::gauge;
use super::painter::Painter;
use super::scene::Scene;
use crate::svg::Xy;
use crate::words;

/// In pixels, for a capacity that holds all demand. Heights go by the square root, as the customers' dots do.
const TALLEST: f64 = 76.0;
const SHORTEST: f64 = 10.0;
const WIDTH: f64 = 10.0;
/// With more DCs than this, only plants and the selected site have a gauge.
const MOST_GAUGES: usize = 60;
const MOST_CAPTIONS: usize = 20;

#[derive(Clone, Copy)]
pub struct Gauge {
    pub site: usize,
    /// The middle of its upper edge.
    pub top: Xy,
    size: Xy,
}

impl Gauge {
    /// How far a pixel is from it, or 0 inside.
    pub fn distance(self, [x, y]: Xy) -> f64 {
        let [width, height] = self.size;
        let beyond = |offset: f64, length: f64| (offset.abs() - length / 2.0).max(0.0);
        beyond(x - self.top[0], width).hypot(beyond(y - self.top[1] - height / 2.0, height))
    }

    /// Centres and radii that cover it, for labels to keep clear of.
    pub fn room(self) -> impl Iterator<Item = (Xy, f64)> {
        let ([x, y], [width, height]) = (self.top, self.size);
        let steps = (height / width).ceil();
        (0..steps as usize).map(move |step| ([x, y + (step as f64 + 0.5) * height / steps], width / 2.0))
    }
}

impl Scene {
    pub fn has_flows(&self) -> bool {
        self.problem.model.kind.has_flows()
    }

    fn total_demand(&self) -> f64 {
        self.demands.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// A site with no limit has a gauge that just holds what it ships.
    fn true_height(&self, site: usize) -> f64 {
        let shipped = || self.traffic().map_or(0.0, |traffic| traffic.shipped[site]);
        let amount = self.problem.sites[site].capacity.unwrap_or_else(shipped);
        TALLEST * self.emphasis * (amount / self.total_demand()).min(1.0).sqrt()
    }

    /// The capacity whose gauge is so many pixels taller than this site's, to three digits.
    pub fn capacity_raised(&self, site: usize, pixels: f64) -> f64 {
        let share = (self.true_height(site) + pixels).max(0.0) / (TALLEST * self.emphasis);
        let capacity = share * share * self.total_demand();
        format!("{capacity:.2e}").parse().unwrap_or(capacity)
    }

    /// The selected site keeps its gauge when it closes, so that a drag has something to hold.
    pub fn gauges(&self) -> impl Iterator<Item = Gauge> {
        let (marker, has_room) = (self.marker_size(), self.facilities().nth(MOST_GAUGES).is_none());
        let has_gauge = move |&site: &usize| match self.problem.sites[site].role {
            Role::Plant => true,
            Role::Candidate | Role::Open if self.selected == Some(site) => true,
            _ => has_room && self.stands[site].is_some() && !self.has_failed(site),
        };
        (0..if self.has_flows() { self.spots.len() } else { 0 }).filter(has_gauge).map(move |site| {
            let ([x, y], width) = (self.spots[site], (WIDTH * self.emphasis).max(8.0));
            let height = self.true_height(site).max(SHORTEST);
            let top = [x + marker.max(self.radii[site]) + 3.0 + width / 2.0, y + marker - height];
            Gauge { site, top, size: [width, height] }
        })
    }
}

impl Painter<'_> {
    pub(super) fn gauges(&mut self) {
        let (scene, theme) = (self.scene, self.theme);
        let has_captions = scene.gauges().nth(MOST_CAPTIONS).is_none();
        for Gauge { site, top, size } in scene.gauges() {
            let (data, traffic) = (&scene.problem.sites[site], scene.traffic());
            let is_plant = data.role == Role::Plant;
            let is_working = is_plant || (scene.stands[site].is_some() && !scene.has_failed(site));
            let fullness = |capacity| traffic.filter(|_| is_working).map_or(0.0, |it| it.fullness(site, capacity));
            let (fullness, colour) =
                (data.capacity.map(fullness), if is_plant { theme.muted } else { self.colour(site) });
            self.svg
                .group(format_args!(r#"data-gauge="{site}""#), |svg| gauge(svg, top, size, fullness, colour, theme));
            if let Some(fullness) = fullness.filter(|_| has_captions && is_working) {
                let caption = words::fullness(fullness);
                let caption = if is_plant { format!("Plant {}", caption.to_lowercase()) } else { caption };
                self.captions.push(([top[0] + size[0] / 2.0, top[1]], caption));
            }
        }
    }
}
