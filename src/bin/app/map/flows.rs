//! A plan of flows on the map: lines as thick as what they carry, and the shares of divided customers.

use std::collections::BTreeMap;

use sitelab::Flow;
use sitelab::internal::numbers::percent;

use super::draw::MOST_LINES;
use super::marks::{shares, supply_style};
use super::painter::Painter;
use crate::state::Delivery;
use crate::svg::{Path, apart, stroke};

/// More divided customers than this leave no room to write their shares.
const MOST_CAPTIONED: usize = 10;

impl Painter<'_> {
    /// Says whether the plan is one of flows.
    pub(super) fn flows(&mut self) -> bool {
        let (scene, theme, Some(traffic)) = (self.scene, self.theme, self.scene.traffic()) else { return false };
        let all = traffic.deliveries.iter().map(|delivery| &delivery.flow).chain(&traffic.supplies);
        let largest = all.fold(f64::MIN_POSITIVE, |largest, flow| flow.quantity.max(largest));
        let is_crowded = scene.spots.len() > 300;
        let thickest = scene.emphasis * if traffic.supplies.is_empty() { 7.0 } else { 12.0 };
        // In half pixels, so that lines of one width can share a path.
        let halves = |flow: &Flow| (1.2 + 2.0 * thickest * (flow.quantity / largest).sqrt()).round() as u32;
        let ends = |flow: &Flow| [scene.spots[flow.to], scene.spots[flow.from]];
        for flow in &traffic.supplies {
            self.svg.path(&Path::through(ends(flow)), supply_style(f64::from(halves(flow)) / 2.0, theme));
        }
        let mut paths: BTreeMap<(u32, &str, bool), Path> = BTreeMap::new();
        let step = scene.spots.len().div_ceil(MOST_LINES);
        for Delivery { flow, is_rerouted } in &traffic.deliveries {
            if flow.from != flow.to && (flow.to % step == 0 || traffic.is_divided(flow.to)) {
                paths.entry((halves(flow), self.colour(flow.from), *is_rerouted)).or_default().line(ends(flow));
            }
        }
        for ((halves, colour, is_rerouted), path) in paths {
            let (width, opacity) = (f64::from(halves) / 2.0, if is_crowded { 0.35 } else { 0.6 });
            let style = match is_rerouted {
                true => format!(r#"stroke-dasharray="5 {}" class="flow rerouted""#, 5.0 + width),
                false => format!(r#"stroke-opacity="{opacity}" class="flow""#),
            };
            self.svg.path(&path, format_args!("{} {style}", stroke(colour, width)));
        }
        true
    }

    /// A pie in the colours of its DCs over each customer that has several, or that gets only a part of its demand.
    pub(super) fn divided_customers(&mut self) {
        let (scene, theme, Some(traffic)) = (self.scene, self.theme, self.scene.traffic()) else { return };
        if scene.watched.as_ref().is_some_and(|watched| watched.links().is_some()) {
            return;
        }
        let divided: Vec<usize> = (0..scene.spots.len()).filter(|&site| traffic.is_divided(site)).collect();
        for &site in &divided {
            // A DC's own marker would hide it.
            let least = if scene.stands[site].is_some() { scene.marker_size() + 2.0 } else { 7.0 * scene.emphasis };
            let (at, radius, is_short) = (scene.spots[site], scene.radii[site].max(least), traffic.lacking[site] > 0.0);
            let slices: Vec<_> = traffic.sources[site].iter().map(|&(dc, share)| (share, self.colour(dc))).collect();
            let class = if is_short { "short" } else { "split" };
            self.svg.group(format_args!(r#"class="{class}" data-divided="{site}""#), |svg| {
                shares(svg, at, radius, &slices, is_short, theme);
            });
            for &(dc, share) in traffic.sources[site].iter().filter(|_| divided.len() <= MOST_CAPTIONED) {
                let (to, length) = (scene.spots[dc], apart(at, scene.spots[dc]));
                if length > 2.0 * radius {
                    let along = ((radius + 16.0) / length).min(0.5);
                    self.captions.push(([0, 1].map(|axis| at[axis] + along * (to[axis] - at[axis])), percent(share)));
                }
            }
        }
    }
}
