//! A pair of axes, with bars, lines and dots drawn in the data's own units.

use std::fmt::Display;

use sitelab::internal::numbers::{compact, tick_labels};

use crate::svg::{Path, Svg, Xy, fill, solid, stroke, text_width, ticks};
use crate::theme::Theme;

const FONT_SIZE: f64 = 12.0;

#[derive(Clone)]
pub struct Axis {
    label: String,
    range: [f64; 2],
    labels: fn(&[f64]) -> Vec<String>,
    is_whole: bool,
}

impl Axis {
    /// Wide enough for all the values, with a little room to spare.
    pub fn around(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let [low, high] = finite
            .map(|value| [value; 2])
            .reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
            .unwrap_or([0.0; 2]);
        let room = if high - low > 1e-6 * high.abs() {
            0.05 * (high - low)
        } else {
            (0.05 * high.abs()).max(f64::from(high == 0.0))
        };
        Self::exactly(label, if low >= 0.0 { (low - room).max(0.0) } else { low - room }, high + room)
    }

    pub fn from_zero(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::around(label, values.into_iter().chain([0.0]))
    }

    pub fn exactly(label: &str, low: f64, high: f64) -> Self {
        Self { label: label.to_owned(), range: [low, high], labels: tick_labels, is_whole: false }
    }

    /// For bars or points at 1, 2, … `count`.
    pub fn counting(label: &str, count: usize) -> Self {
        Self::exactly(label, 0.4, count as f64 + 0.6).in_whole_numbers()
    }

    /// Plot the common logarithms of values from 1 to `most` on it.
    pub fn powers_of_ten(label: &str, most: f64) -> Self {
        Self {
            labels: |powers| powers.iter().map(|&power| compact(10_f64.powf(power))).collect(),
            ..Self::exactly(label, -0.2, most.log10() + 0.05).in_whole_numbers()
        }
    }

    pub fn in_whole_numbers(self) -> Self {
        Self { is_whole: true, ..self }
    }

    pub fn in_percent(self) -> Self {
        let labels = |ticks: &[f64]| {
            let percents: Vec<f64> = ticks.iter().map(|tick| 100.0 * tick).collect();
            tick_labels(&percents).into_iter().map(|label| label + "%").collect()
        };
        Self { labels, ..self }
    }

    pub fn top(&self) -> f64 {
        self.range[1]
    }

    fn ticks(&self, wanted: f64) -> impl Iterator<Item = (f64, String)> {
        let mut ticks = ticks(self.range[0], self.range[1], wanted);
        ticks.retain(|tick| !self.is_whole || (tick - tick.round()).abs() < 1e-9);
        let labels = (self.labels)(&ticks);
        ticks.into_iter().zip(labels)
    }
}

pub struct Plot {
    pub svg: Svg,
    pub theme: &'static Theme,
    ranges: [[f64; 2]; 2],
    /// For each axis, the pixels of its range's ends.
    ends: [[f64; 2]; 2],
    /// Where the next key goes: they fill the top line from the right.
    key_at: f64,
}

impl Plot {
    pub fn new([width, height]: Xy, theme: &'static Theme, x: &Axis, y: &Axis) -> Self {
        let y_ticks: Vec<_> = y.ticks(((height - 60.0) / 34.0).max(2.5)).collect();
        let left = 12.0 + y_ticks.iter().map(|(_, text)| text_width(text, FONT_SIZE)).fold(26.0, f64::max);
        let ends = [[left, width - 14.0], [height - 36.0, 24.0]];
        let mut plot = Self { svg: Svg::default(), theme, ranges: [x.range, y.range], ends, key_at: width - 14.0 };
        let (mut grid, ink) =
            (Path::default(), |anchor: &str| format!(r#"fill="{}" text-anchor="{anchor}""#, theme.muted));
        for (tick, text) in y_ticks {
            let [_, level] = plot.pixel([0.0, tick]);
            grid.line(ends[0].map(|across| [across, level]));
            plot.svg.text([left - 6.0, level + 4.0], FONT_SIZE, &text, ink("end"));
        }
        for (tick, text) in x.ticks((width - left) / 90.0) {
            let [across, _] = plot.pixel([tick, 0.0]);
            grid.line([[across, ends[1][0]], [across, ends[1][0] + 4.0]]);
            plot.svg.text([across, ends[1][0] + 16.0], FONT_SIZE, &text, ink("middle"));
        }
        plot.svg.path(&grid, stroke(theme.border, 0.7));
        plot.svg.path(&Path::through(ends[0].map(|across| [across, ends[1][0]])), stroke(theme.faint, 1.0));
        plot.svg.text([(left + width) / 2.0, height - 4.0], FONT_SIZE, &x.label, ink("middle"));
        plot.svg.text([2.0, 13.0], FONT_SIZE, &y.label, ink("start"));
        plot
    }

    pub fn pixel(&self, value: Xy) -> Xy {
        [0, 1].map(|axis| rescale(value[axis], self.ranges[axis], self.ends[axis]))
    }

    pub fn value(&self, pixel: Xy) -> Xy {
        [0, 1].map(|axis| rescale(pixel[axis], self.ends[axis], self.ranges[axis]))
    }

    /// How far along each axis a pixel is, from 0 to 1.
    pub fn share(&self, pixel: Xy) -> Xy {
        [0, 1].map(|axis| rescale(pixel[axis], self.ends[axis], [0.0, 1.0]))
    }

    /// Rises from the bottom of the plot, between two values of x.
    pub fn bar(&mut self, [from, to]: [f64; 2], height: f64, style: impl Display) {
        let ([left, top], [right, _]) = (self.pixel([from, height]), self.pixel([to, 0.0]));
        self.svg.rect([left, top], [(right - left).max(0.6), self.ends[1][0] - top], style);
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Xy>, style: impl Display) {
        let path = Path::through(points.into_iter().map(|point| self.pixel(point)));
        self.svg.path(&path, style);
    }

    pub fn dot(&mut self, point: Xy, radius: f64, colour: &str) {
        let tag = format!(r#" class="dot" data-x="{}" data-y="{}""#, point[0], point[1]);
        self.svg.circle(self.pixel(point), radius, solid(colour, 1.0, self.theme.paper, 1.0) + &tag);
    }

    /// A dashed line across the plot where one axis has this value.
    pub fn rule(&mut self, axis: usize, value: f64, colour: &str) {
        let ends = self.ranges[1 - axis].map(|other| if axis == 0 { [value, other] } else { [other, value] });
        self.line(ends, stroke(colour, 1.5) + r#" stroke-dasharray="5 4""#);
    }

    /// Adds an entry to the legend, to the left of those before it.
    pub fn key(&mut self, label: &str, colour: &str) {
        self.key_at -= text_width(label, FONT_SIZE) + 14.0;
        self.svg.rect([self.key_at, 4.0], [10.0, 10.0], fill(colour, 1.0));
        self.svg.text([self.key_at + 14.0, 13.0], FONT_SIZE, label, fill(self.theme.ink, 1.0));
        self.key_at -= 10.0;
    }
}

fn rescale(value: f64, [from_low, from_high]: [f64; 2], [to_low, to_high]: [f64; 2]) -> f64 {
    to_low + (value - from_low) / (from_high - from_low) * (to_high - to_low)
}
