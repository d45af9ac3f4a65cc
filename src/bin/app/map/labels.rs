//! Places labels so that none covers another, or a marker.

use crate::svg::{Xy, text_width};

type Rect = [Xy; 2];

fn overlap([low, high]: Rect, [other_low, other_high]: Rect) -> f64 {
    (0..2).map(|axis| (high[axis].min(other_high[axis]) - low[axis].max(other_low[axis])).max(0.0)).product()
}

fn square([x, y]: Xy, half: f64) -> Rect {
    [[x - half, y - half], [x + half, y + half]]
}

pub struct Labels {
    taken: Vec<Rect>,
    /// What a label would rather not cover.
    crowd: Vec<Rect>,
    /// What a label would rather stay inside.
    frame: Rect,
}

impl Labels {
    /// Markers and crowd are centres with radii.
    pub fn new(markers: impl Iterator<Item = (Xy, f64)>, crowd: impl Iterator<Item = (Xy, f64)>, frame: Rect) -> Self {
        let squares = |(at, half): (Xy, f64)| square(at, half);
        Self { taken: markers.map(squares).collect(), crowd: crowd.map(squares).collect(), frame }
    }

    /// Where the middle of the text's baseline goes, if there is room near `at`.
    pub fn place(&mut self, text: &str, size: f64, at: Xy, clearance: f64) -> Option<Xy> {
        let half = [text_width(text, size) / 2.0, 0.6 * size];
        let sides =
            [[0.0, -1.0], [0.0, 1.0], [1.0, 0.0], [-1.0, 0.0], [0.8, -1.0], [-0.8, -1.0], [0.8, 1.0], [-0.8, 1.0]];
        let rects = sides.map(|side: Xy| {
            let centre = [0, 1].map(|axis| at[axis] + side[axis] * (clearance + half[axis] + 1.0));
            [-1.0, 1.0].map(|sign| [0, 1].map(|axis| centre[axis] + sign * half[axis]))
        });
        let clutter = |rect: &Rect| {
            let outside = 4.0 * half[0] * half[1] - overlap(*rect, self.frame);
            (self.crowd.iter().map(|&other| overlap(*rect, other)).sum::<f64>() + 5.0 * outside).round() as i64
        };
        let free = rects.into_iter().filter(|&rect| self.taken.iter().all(|&other| overlap(rect, other) == 0.0));
        let rect = free.min_by_key(clutter)?;
        self.taken.push(rect);
        Some([rect[0][0] + half[0], rect[1][1] - 0.25 * size])
    }
}
