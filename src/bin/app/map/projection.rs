//! From coordinates to the flat world that the camera looks at, in which y runs down.

use sitelab::Problem;
use sitelab::internal::editing;

use super::sketch::sketch;
use crate::svg::Xy;

/// About how many world units the data spans, so that a tenth of a unit is finer than anyone zooms.
pub const WORLD_SIZE: f64 = 20_000.0;
const LOWER_48: [Xy; 2] = [[-125.5, 24.0], [-66.0, 49.6]];
/// The points of the lower 48 states that reach farthest on a conic map.
const US_CORNERS: [Xy; 6] =
    [[-124.7, 48.4], [-124.4, 40.4], [-97.4, 25.8], [-80.9, 24.9], [-66.9, 44.8], [-69.2, 47.5]];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Albers's equal-area conic, with its cone constant n and its C.
    Conic {
        cone: f64,
        spread: f64,
    },
    /// Equidistant cylindrical, for data that straddles the equator or spans the world.
    Cylinder {
        squeeze: f64,
    },
    Plane,
    /// The sites have no coordinates, and are laid out from their distances.
    Sketch,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Projection {
    pub shape: Shape,
    /// The longitude in the middle.
    pub meridian: f64,
    origin: Xy,
    scale: f64,
    pub is_in_lower_48: bool,
    /// What "fit" shows besides the sites.
    pub landmarks: Vec<Xy>,
}

pub fn bounds(points: impl IntoIterator<Item = Xy>) -> [Xy; 2] {
    let widen = |[low, high]: [Xy; 2], at: Xy| {
        [[0, 1].map(|axis| low[axis].min(at[axis])), [0, 1].map(|axis| high[axis].max(at[axis]))]
    };
    points.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], widen)
}

/// An angle brought within ±180°.
pub fn wrapped(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

fn conic(south: f64, north: f64) -> Shape {
    let (south, north) = (south.to_radians(), north.to_radians());
    let cone = (south.sin() + north.sin()) / 2.0;
    Shape::Conic { cone, spread: south.cos().powi(2) + 2.0 * cone * south.sin() }
}

impl Projection {
    pub fn fitting(problem: &Problem) -> Self {
        match editing::coordinates(problem) {
            Some(points) => Self::around(&points, editing::is_geographic(problem)),
            None => Self { shape: Shape::Sketch, ..Self::around(&sketch(problem), false) },
        }
    }

    pub fn around(points: &[Xy], is_geographic: bool) -> Self {
        let mut projection = Self {
            shape: Shape::Plane,
            meridian: 0.0,
            origin: [0.0; 2],
            scale: 1.0,
            is_in_lower_48: false,
            landmarks: Vec::new(),
        };
        let corners = if is_geographic { projection.fit_globe(points) } else { &[] };
        let [low, high] = bounds(points.iter().chain(corners).map(|&at| projection.project(at)));
        let size = (high[0] - low[0]).max(high[1] - low[1]);
        let smallest = if projection.is_globe() {
            1e-3
        } else if size > 0.0 {
            size
        } else {
            1.0
        };
        (projection.origin, projection.scale) = (low, WORLD_SIZE / size.max(smallest));
        projection.landmarks = corners.iter().map(|&at| projection.project(at)).collect();
        projection
    }

    fn fit_globe(&mut self, points: &[Xy]) -> &'static [Xy] {
        let plain = bounds(points.iter().copied());
        let across_pacific = bounds(points.iter().map(|&[lon, lat]| [lon.rem_euclid(360.0), lat]));
        let width = |[low, high]: [Xy; 2]| high[0] - low[0];
        let [[west, south], [east, north]] =
            if width(across_pacific) < width(plain).min(150.0) { across_pacific } else { plain };
        self.is_in_lower_48 =
            (0..2).all(|axis| plain[0][axis] >= LOWER_48[0][axis] && plain[1][axis] <= LOWER_48[1][axis]);
        if self.is_in_lower_48 && (east - west > 25.0 || points.len() == 1) {
            (self.shape, self.meridian) = (conic(29.5, 45.5), -96.0);
            return &US_CORNERS;
        }
        let (middle, inset) = ((south + north) / 2.0, (north - south) / 6.0);
        self.meridian = if east - west > 200.0 { 0.0 } else { wrapped((west + east) / 2.0) };
        self.shape = if east - west < 130.0 && middle.abs() > 15.0 {
            conic(south + inset, north - inset)
        } else {
            Shape::Cylinder {
                squeeze: middle.abs().clamp(if east - west < 130.0 { 0.0 } else { 35.0 }, 45.0).to_radians().cos(),
            }
        };
        &[]
    }

    pub fn is_globe(&self) -> bool {
        matches!(self.shape, Shape::Conic { .. } | Shape::Cylinder { .. })
    }

    /// Where every site is in the world.
    pub fn sites(&self, problem: &Problem) -> Vec<Xy> {
        let points =
            editing::coordinates(problem).filter(|_| self.shape != Shape::Sketch).unwrap_or_else(|| sketch(problem));
        points.into_iter().map(|at| self.project(at)).collect()
    }

    pub fn project(&self, [x, y]: Xy) -> Xy {
        self.project_unwrapped([if self.is_globe() { wrapped(x - self.meridian) } else { x }, y])
    }

    /// Takes longitude as degrees east of the meridian, and lets it run past the map's edge.
    pub fn project_unwrapped(&self, [x, y]: Xy) -> Xy {
        let flat = match self.shape {
            Shape::Conic { cone, spread } => {
                let radius = (spread - 2.0 * cone * y.to_radians().sin()).max(0.0).sqrt() / cone;
                let (sine, cosine) = (cone * x.to_radians()).sin_cos();
                [radius * sine, radius * cosine]
            }
            Shape::Cylinder { squeeze } => [x.to_radians() * squeeze, -y.to_radians()],
            Shape::Plane | Shape::Sketch => [x, -y],
        };
        [0, 1].map(|axis| (flat[axis] - self.origin[axis]) * self.scale)
    }

    /// The coordinates of a point of the world.
    pub fn locate(&self, world: Xy) -> Xy {
        let [x, y] = [0, 1].map(|axis| world[axis] / self.scale + self.origin[axis]);
        let [east, north] = match self.shape {
            Shape::Conic { cone, spread } => {
                let sine = (spread - (x * x + y * y) * cone * cone) / (2.0 * cone);
                [(x * cone.signum()).atan2(y * cone.signum()) / cone, sine.clamp(-1.0, 1.0).asin()]
            }
            Shape::Cylinder { squeeze } => [x / squeeze, -y],
            Shape::Plane | Shape::Sketch => return [x, -y],
        };
        [wrapped(east.to_degrees() + self.meridian), north.to_degrees().clamp(-90.0, 90.0)]
    }
}
