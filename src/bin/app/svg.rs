//! Builds SVG as text, for the screen and for export alike. Users' words enter only through [`Svg::text`].

use std::fmt::{self, Display, Write};

use geo::{Contains, Point, Polygon};

/// In pixels.
pub type Xy = [f64; 2];

pub const FONT: &str = "Inter, system-ui, Segoe UI, Helvetica, Arial, sans-serif";

pub fn apart(a: Xy, b: Xy) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// About how wide a text is drawn, erring on the wide side.
pub fn text_width(text: &str, size: f64) -> f64 {
    text.chars().map(|letter| if letter < '\u{2e80}' { 0.6 * size } else { size }).sum()
}

/// A length to a tenth of a pixel. A frame has thousands, and `format!` would take much of its time.
pub struct Px(pub f64);

impl Px {
    fn write(&self, out: &mut impl Write) -> fmt::Result {
        let tenths = (self.0 * 10.0).round() as i32;
        let (mut text, mut rest) = ([b'-'; 12], tenths.unsigned_abs() / 10);
        text[10..].copy_from_slice(&[b'.', b'0' + (tenths.unsigned_abs() % 10) as u8]);
        let mut start = 10;
        while rest > 0 || start == 10 {
            start -= 1;
            (text[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        out.write_str(str::from_utf8(&text[start - usize::from(tenths < 0)..]).unwrap_or_default())
    }
}

impl Display for Px {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out)
    }
}

/// The `d` of a path.
#[derive(Clone, Default)]
pub struct Path(String);

impl Path {
    pub fn through(points: impl IntoIterator<Item = Xy>) -> Self {
        let mut path = Self::default();
        path.line(points);
        path
    }

    pub fn around(points: impl IntoIterator<Item = Xy>) -> Self {
        let mut path = Self::default();
        path.ring(points);
        path
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Xy>) {
        for (index, [x, y]) in points.into_iter().enumerate() {
            self.0.push(if index == 0 { 'M' } else { 'L' });
            _ = Px(x).write(&mut self.0);
            self.0.push(' ');
            _ = Px(y).write(&mut self.0);
        }
    }

    pub fn ring(&mut self, points: impl IntoIterator<Item = Xy>) {
        self.line(points);
        self.0.push_str(if self.0.is_empty() { "" } else { "Z" });
    }

    pub fn cross(&mut self, [x, y]: Xy, arm: f64) -> &Self {
        self.line([[x - arm, y - arm], [x + arm, y + arm]]);
        self.line([[x - arm, y + arm], [x + arm, y - arm]]);
        self
    }

    pub fn diamond([x, y]: Xy, arm: f64) -> Self {
        Self::around([[x, y - arm], [x + arm, y], [x, y + arm], [x - arm, y]])
    }
}

/// Attributes for a shape with only an outline.
pub fn stroke(colour: &str, width: f64) -> String {
    format!(
        r#"fill="none" stroke="{colour}" stroke-width="{}" stroke-linecap="round" stroke-linejoin="round""#,
        Px(width)
    )
}

pub fn fill(colour: &str, opacity: f64) -> String {
    let hundredths = (opacity * 100.0).round() as i32;
    format!(r#"fill="{colour}" fill-opacity="{}.{:02}""#, hundredths / 100, hundredths % 100)
}

/// Attributes for a filled shape with an outline.
pub fn solid(colour: &str, opacity: f64, edge: &str, width: f64) -> String {
    format!(r#"{} stroke="{edge}" stroke-width="{}" stroke-linejoin="round""#, fill(colour, opacity), Px(width))
}

#[derive(Default)]
pub struct Svg(pub String);

impl Svg {
    pub fn path(&mut self, path: &Path, style: impl Display) {
        if !path.0.is_empty() {
            _ = write!(self.0, r#"<path d="{}" {style}/>"#, path.0);
        }
    }

    pub fn circle(&mut self, [x, y]: Xy, radius: f64, style: impl Display) {
        _ = write!(self.0, r#"<circle cx="{}" cy="{}" r="{}" {style}/>"#, Px(x), Px(y), Px(radius));
    }

    pub fn rect(&mut self, [x, y]: Xy, [width, height]: Xy, style: impl Display) {
        let [width, height] = [width, height].map(|length| Px(length.max(0.0)));
        _ = write!(self.0, r#"<rect x="{}" y="{}" width="{width}" height="{height}" {style}/>"#, Px(x), Px(y));
    }

    pub fn text(&mut self, [x, y]: Xy, size: f64, text: &str, style: impl Display) {
        _ = write!(self.0, r#"<text x="{}" y="{}" font-size="{}" {style}>"#, Px(x), Px(y), Px(size));
        for letter in text.chars() {
            match letter {
                '<' => self.0.push_str("&lt;"),
                '>' => self.0.push_str("&gt;"),
                '&' => self.0.push_str("&amp;"),
                // XML has no way to write these.
                '\0'..' ' | '\u{fffe}' | '\u{ffff}' => self.0.push(' '),
                _ => self.0.push(letter),
            }
        }
        self.0.push_str("</text>");
    }

    pub fn group(&mut self, style: impl Display, draw: impl FnOnce(&mut Self)) {
        _ = write!(self.0, "<g {style}>");
        draw(self);
        self.0.push_str("</g>");
    }
}

/// About `wanted` round numbers from `low` to `high`.
pub fn ticks(low: f64, high: f64, wanted: f64) -> Vec<f64> {
    let rough = (high - low) / wanted.max(1.0);
    let power = 10_f64.powf(rough.log10().floor());
    let step = power * [1.0, 2.0, 5.0].into_iter().find(|size| size * power >= 0.75 * rough).unwrap_or(10.0);
    let first = (low / step - 1e-9).ceil();
    (0..100).map(|index| (first + f64::from(index)) * step).take_while(|tick| *tick <= high + 1e-9 * step).collect()
}

pub fn encloses(outline: &[Xy], at: Xy) -> bool {
    // Most outlines lie wholly to one side, and are not worth copying into a polygon.
    let straddles = |axis: usize| {
        outline.iter().any(|point| point[axis] <= at[axis]) && outline.iter().any(|point| point[axis] >= at[axis])
    };
    straddles(0) && straddles(1) && Polygon::new(outline.to_vec().into(), Vec::new()).contains(&Point::from(at))
}
