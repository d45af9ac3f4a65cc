//! Where a geometry puts its site, whatever format it came in.

use geo::{Centroid, Coord, CoordsIter, Geometry, GeometryCollection, Polygon};

use super::antimeridian;
use super::number::unambiguous;
use super::projection::Frame;

#[derive(Default)]
pub enum Location {
    /// The geometry is null or empty.
    #[default]
    Nowhere,
    /// It has only lines, which are no sites.
    Line,
    Point([f64; 2]),
    /// A point whose coordinates are text, to be read as a table's cells are.
    Written([String; 2]),
    Centroid {
        at: [f64; 2],
        crosses_antimeridian: bool,
        /// The corners, if it is a single polygon without holes.
        outline: Vec<[f64; 2]>,
    },
}

impl Location {
    /// The error says what is wrong with the geometry.
    pub fn of(geometries: impl IntoIterator<Item = Geometry>) -> Result<Self, String> {
        let mut parts = Parts::default();
        geometries.into_iter().for_each(|geometry| parts.add(geometry));
        let mut coordinates = parts.areas.iter().chain(&parts.points).flat_map(CoordsIter::coords_iter);
        if !coordinates.all(|at| at.x.abs() <= 1e30 && at.y.abs() <= 1e30) {
            return Err("a coordinate is not a finite number up to 1e30".to_owned());
        }
        drop(coordinates);
        Ok(match (parts.areas.is_empty(), parts.points.as_slice()) {
            (false, _) => centroid(parts.areas),
            (true, []) if parts.has_lines => Self::Line,
            (true, []) => Self::Nowhere,
            (true, [Geometry::Point(point)]) => Self::Point([point.x(), point.y()]),
            (true, _) => centroid(parts.points),
        })
    }

    pub fn point(&self) -> Option<[f64; 2]> {
        match self {
            Self::Point(at) | Self::Centroid { at, .. } => Some(*at),
            Self::Written([x, y]) => Some([x.trim().parse().ok()?, y.trim().parse().ok()?]),
            Self::Nowhere | Self::Line => None,
        }
    }

    /// Its two coordinates, as a table's cells.
    pub fn cells(&self, frame: &Frame) -> [String; 2] {
        match (self.point(), self) {
            (Some(at), _) => frame.convert(at).map(unambiguous),
            (None, Self::Written(cells)) => cells.clone(),
            (None, _) => Default::default(),
        }
    }
}

/// A geometry taken apart into single points and polygons.
#[derive(Default)]
struct Parts {
    points: Vec<Geometry>,
    areas: Vec<Geometry>,
    has_lines: bool,
}

impl Parts {
    fn add(&mut self, geometry: Geometry) {
        match geometry {
            Geometry::GeometryCollection(members) => members.into_iter().for_each(|member| self.add(member)),
            Geometry::MultiPolygon(polygons) => polygons.into_iter().for_each(|polygon| self.add(polygon.into())),
            Geometry::MultiPoint(points) => self.points.extend(points.into_iter().map(Geometry::Point)),
            Geometry::Point(_) => self.points.push(geometry),
            Geometry::Polygon(ref polygon) if polygon.exterior().0.is_empty() => {}
            Geometry::Polygon(_) | Geometry::Rect(_) | Geometry::Triangle(_) => self.areas.push(geometry),
            Geometry::Line(_) | Geometry::LineString(_) | Geometry::MultiLineString(_) => self.has_lines = true,
        }
    }
}

fn centroid(mut parts: Vec<Geometry>) -> Location {
    let is_on_globe = antimeridian::are_in_degrees(&parts);
    if is_on_globe {
        antimeridian::join(&mut parts);
    }
    let wrapped = |at: Coord| [if is_on_globe { antimeridian::wrap(at.x) } else { at.x }, at.y];
    let outline = match &parts[..] {
        [Geometry::Polygon(polygon)] if polygon.interiors().is_empty() => corners(polygon).map(wrapped).collect(),
        _ => Vec::new(),
    };
    let shape = GeometryCollection(parts);
    let Some(centre) = shape.centroid() else { return Location::Nowhere };
    let crosses_antimeridian = is_on_globe && shape.coords_iter().any(|at| at.x.abs() > 180.0);
    Location::Centroid { at: wrapped(centre.0), crosses_antimeridian, outline }
}

/// Without repeated vertices and those along a straight edge, which would dent it once it is on the globe.
fn corners(polygon: &Polygon) -> impl Iterator<Item = Coord> {
    let mut ring = polygon.exterior().0.clone();
    ring.dedup();
    ring.pop();
    (0..ring.len()).filter_map(move |index| {
        let (at, count) = (ring[index], ring.len());
        let (before, after) = (at - ring[(index + count - 1) % count], ring[(index + 1) % count] - at);
        let turn = before.x * after.y - before.y * after.x;
        (turn.abs() > 1e-9 * (before.x * after.x + before.y * after.y)).then_some(at)
    })
}
