//! The range that the profile can take at each cost, within a node.

use super::curve::{Curve, Line};

/// What the search has assumed about the profile, which never rises with the cost.
#[derive(Clone, Copy)]
pub enum Cut {
    AtMost { cost: f64, weight: f64 },
    AtLeast { cost: f64, weight: f64 },
}

/// A customer's weight, and the least and most that it can cost.
pub struct Span {
    pub weight: f64,
    pub costs: [f64; 2],
}

/// A stretch of costs over which the range is the same.
#[derive(Clone, Copy, Default)]
pub struct Band {
    pub start: f64,
    pub end: f64,
    /// The weight of the customers who are sure to cost more.
    pub certain: f64,
    pub range: [f64; 2],
    pub line: Line,
    /// The integral of the lines' slopes, up to `start`.
    pub linearised_start: f64,
}

impl Band {
    pub fn linearised(&self, cost: f64) -> f64 {
        self.linearised_start + self.line.slope * (cost - self.start)
    }
}

/// The bands from 0 to the highest possible cost, still without lines. `None` if the cuts cannot hold.
pub fn bands(spans: &[Span], cuts: &[Cut]) -> Option<Vec<Band>> {
    // Going down from the highest cost, each event adds certain or possible weight.
    let mut events: Vec<(f64, [f64; 2])> = Vec::with_capacity(1 + 2 * spans.len() + cuts.len());
    events.push((0.0, [0.0; 2]));
    events.extend(spans.iter().filter(|span| span.costs[0] > 0.0).map(|span| (span.costs[0], [span.weight, 0.0])));
    events.extend(spans.iter().map(|span| (span.costs[1], [0.0, span.weight])));
    events.extend(cuts.iter().map(|(Cut::AtMost { cost, .. } | Cut::AtLeast { cost, .. })| (*cost, [0.0; 2])));
    events.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (mut bands, mut sums) = (Vec::with_capacity(events.len()), [0.0; 2]);
    for pair in events.windows(2) {
        let (start, end) = (pair[1].0, pair[0].0);
        sums = [0, 1].map(|side| sums[side] + pair[0].1[side]);
        if start < end {
            let [low, high] = cuts.iter().fold(sums, |[low, high], cut| match *cut {
                Cut::AtMost { cost, weight } if start >= cost => [low, high.min(weight)],
                Cut::AtLeast { cost, weight } if end <= cost => [low.max(weight), high],
                _ => [low, high],
            });
            if low > high + 1e-9 {
                return None;
            }
            bands.push(Band { start, end, certain: sums[0], range: [low.min(high), high], ..Band::default() });
        }
    }
    bands.reverse();
    Some(bands)
}

/// The curve at each band's certain weight, and at the bottom of its range.
pub fn floors(bands: &[Band], curve: &Curve) -> Vec<[f64; 2]> {
    let floor = |band: &Band| {
        let at_certain = curve.at(band.certain);
        [at_certain, if band.range[0] == band.certain { at_certain } else { curve.at(band.range[0]) }]
    };
    bands.iter().map(floor).collect()
}

/// The objective if the profile were at the bottom of its range throughout.
pub fn lowest_value(bands: &[Band], floors: &[[f64; 2]]) -> f64 {
    bands.iter().zip(floors).map(|(band, [_, floor])| (band.end - band.start) * floor).sum()
}

/// The cost past which this customer alone would break a cut, or add more than `slack` to the lowest value.
pub fn highest_cost(span: &Span, bands: &[Band], floors: &[[f64; 2]], curve: &Curve, mut slack: f64) -> f64 {
    let (first, alone) = (bands.partition_point(|band| band.start < span.costs[0]), curve.at(span.weight));
    for (band, &[at_certain, floor]) in bands[first..].iter().zip(&floors[first..]) {
        let with_it = band.certain + span.weight;
        if band.start >= span.costs[1] || with_it > band.range[1] + 1e-9 {
            return band.start.min(span.costs[1]);
        }
        if with_it > band.range[0] {
            let rate = curve.at_sum((band.certain, at_certain), (span.weight, alone)) - floor;
            if rate * (band.end - band.start) > slack {
                return (band.start + slack / rate).min(span.costs[1]);
            }
            slack -= rate * (band.end - band.start);
        }
    }
    span.costs[1]
}
