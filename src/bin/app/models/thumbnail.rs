//! The small pictures in the gallery. Every model draws on the same dozen towns.

use crate::svg::{Path, Svg, Xy, apart, fill, solid, stroke};
use crate::theme::Theme;

/// Each with the radius of its dot.
const TOWNS: [(Xy, f64); 12] = [
    ([12.0, 14.0], 1.6),
    ([26.0, 34.0], 3.4),
    ([14.0, 46.0], 2.0),
    ([38.0, 16.0], 1.8),
    ([44.0, 48.0], 1.8),
    ([60.0, 30.0], 1.6),
    ([72.0, 10.0], 1.8),
    ([74.0, 50.0], 2.2),
    ([88.0, 26.0], 2.6),
    ([98.0, 38.0], 3.4),
    ([108.0, 14.0], 2.0),
    ([110.0, 52.0], 1.8),
];

pub struct Thumbnail {
    pub svg: Svg,
    pub theme: &'static Theme,
    open: Vec<usize>,
}

impl Thumbnail {
    pub const VIEW_BOX: &str = "0 0 120 62";

    pub fn draw(picture: fn(&mut Self), theme: &'static Theme) -> String {
        let mut thumbnail = Self { svg: Svg::default(), theme, open: Vec::new() };
        picture(&mut thumbnail);
        let Self { mut svg, open, .. } = thumbnail;
        TOWNS.into_iter().for_each(|(at, radius)| svg.circle(at, radius, fill(theme.muted, 1.0)));
        for (town, colour) in open.into_iter().zip(theme.palette) {
            svg.path(&Path::diamond(Self::at(town), 5.5), solid(colour, 1.0, theme.ink, 1.0));
        }
        svg.0
    }

    pub fn at(town: usize) -> Xy {
        TOWNS[town].0
    }

    pub fn open(&mut self, towns: &[usize]) -> &mut Self {
        self.open = towns.to_vec();
        self
    }

    /// From each town to its nearest DC.
    pub fn lines(&mut self) -> &mut Self {
        for (at, _) in TOWNS {
            let away = |&slot: &usize| apart(at, Self::at(self.open[slot]));
            let slot = (0..self.open.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0);
            self.svg.path(&Path::through([at, Self::at(self.open[slot])]), stroke(self.theme.palette[slot], 0.9));
        }
        self
    }

    /// Around each DC.
    pub fn rings(&mut self, radius: f64) -> &mut Self {
        for (&town, colour) in self.open.iter().zip(self.theme.palette) {
            self.svg.circle(Self::at(town), radius, solid(colour, 0.16, colour, 0.8));
        }
        self
    }

    /// The trip that the model is about.
    pub fn stress(&mut self, from: usize, to: usize) -> &mut Self {
        self.svg.path(&Path::through([from, to].map(Self::at)), stroke(self.theme.alarm, 2.2));
        self
    }

    /// A failed DC.
    pub fn cross(&mut self, town: usize) -> &mut Self {
        self.svg.path(Path::default().cross(Self::at(town), 5.0), stroke(self.theme.alarm, 2.2));
        self
    }

    /// Beside each of these towns.
    pub fn note(&mut self, towns: &[usize], text: &str) -> &mut Self {
        for [x, y] in towns.iter().map(|&town| Self::at(town)) {
            self.svg.text([x + 4.0, y - 4.0], 11.0, text, fill(self.theme.ink, 1.0) + r#" font-weight="700""#);
        }
        self
    }
}
