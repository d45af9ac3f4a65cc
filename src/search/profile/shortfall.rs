//! Where the lines fall short of the curve at the relaxation's fractional plan, and the cut that best mends it.

use super::bands::{Band, Cut};
use super::{Curve, Profile};
use crate::problem::sort_by_score;
use crate::search::{SiteBounds, lowest};

/// How many places to try a cut.
const TRIALS: usize = 12;

pub struct Shortfall {
    band: Band,
    /// The fractional plan's profile here.
    weight: f64,
    pub area: f64,
}

/// Where the fractional plan's profile falls, and by how much, by rising cost.
fn falls(profile: &Profile, site_bounds: &SiteBounds, average: &[f64]) -> Vec<(f64, f64)> {
    let mut falls = Vec::new();
    for customer in profile.customers() {
        let mut unserved = 1.0_f64;
        for (site, cost) in profile.options(customer, site_bounds).filter(|&(site, _)| average[site] > 1e-3) {
            let served = if unserved - average[site] < 0.03 { unserved } else { average[site] };
            falls.push((cost, served * profile.weights[customer]));
            unserved -= served;
            if unserved == 0.0 {
                break;
            }
        }
    }
    sort_by_score(&mut falls, |fall| fall.0);
    falls
}

/// By rising cost, given the average number of facilities on each site.
pub fn shortfalls(profile: &Profile, bands: &[Band], site_bounds: &SiteBounds, average: &[f64]) -> Vec<Shortfall> {
    let falls = falls(profile, site_bounds, average);
    let mut weight: f64 = falls.iter().map(|fall| fall.1).sum();
    let (mut shortfalls, mut falls) = (Vec::new(), falls.iter().peekable());
    for &band in bands {
        let mut start = band.start;
        while start < band.end {
            while let Some(fall) = falls.next_if(|fall| fall.0 <= start) {
                weight -= fall.1;
            }
            let end = falls.peek().map_or(band.end, |fall| fall.0.min(band.end));
            let rate = profile.curve.at(weight) - band.line.intercept - band.line.slope * weight;
            if band.range[0] < weight && weight < band.range[1] && rate > 0.0 {
                shortfalls.push(Shortfall { band: Band { start, end, ..band }, weight, area: rate * (end - start) });
            }
            start = end;
        }
    }
    shortfalls
}

/// The pair of opposite cuts that gains the most on both sides, of a few spread evenly through the `total` area.
pub fn best_cuts(shortfalls: &[Shortfall], total: f64, curve: &Curve) -> Option<[Cut; 2]> {
    let trial = |index: usize| {
        let mut to_go = total * (index as f64 + 0.5) / TRIALS as f64;
        let Shortfall { band, weight, area } = shortfalls.iter().find(|shortfall| {
            to_go -= shortfall.area;
            to_go <= 0.0
        })?;
        let cost = band.end + to_go / area * (band.end - band.start);
        let [top, bottom] = curve.cut(band.range, band.line, *weight);
        // Under a parabola, the shortfall shrinks in step with either end of the range.
        let mut gains = [0.0; 2];
        for &Shortfall { band: Band { start, end, range: [low, high], .. }, weight, area } in shortfalls {
            let below = ((cost - start) / (end - start)).clamp(0.0, 1.0);
            gains[0] += (1.0 - below) * area * ((high - top) / (high - weight)).clamp(0.0, 2.0);
            gains[1] += below * area * ((bottom - low) / (weight - low)).clamp(0.0, 2.0);
        }
        Some(([Cut::AtMost { cost, weight: top }, Cut::AtLeast { cost, weight: bottom }], -gains[0] * gains[1]))
    };
    lowest((0..TRIALS).filter_map(trial)).map(|(cuts, _)| cuts)
}
