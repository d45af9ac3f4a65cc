//! A neighbourhood as a set in its site's plane.

use std::borrow::Cow;

use geo::{BoundingRect, Closest, ClosestPoint, ConvexHull, MultiPoint, Polygon};

use super::union::{clipped, nearest_in};
use super::{Norm, Point, dot, minus, times};

#[derive(Clone, Debug)]
pub(crate) enum Region {
    Ball {
        radius: f64,
        norm: Norm,
    },
    Polygon(Polygon),
    /// Convex polygons, and the hull of them all.
    Union(Vec<Region>, Polygon),
}

/// The points with `normal · point ≤ limit`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HalfSpace {
    pub normal: Point,
    pub limit: f64,
}

impl HalfSpace {
    /// Positive outside.
    pub fn excess(&self, point: Point) -> f64 {
        dot(self.normal, point) - self.limit
    }
}

impl Region {
    /// The convex hull of the vertices.
    pub fn polygon(vertices: impl Iterator<Item = Point>) -> Self {
        Self::Polygon(vertices.map(|[x, y, _]| (x, y)).collect::<MultiPoint>().convex_hull())
    }

    pub fn union(pieces: Vec<Self>) -> Self {
        let hull = pieces.iter().flat_map(Self::corners).map(|[x, y, _]| (x, y)).collect::<MultiPoint>().convex_hull();
        Self::Union(pieces, hull)
    }

    /// Convex sets that make it up.
    pub fn pieces(&self) -> &[Self] {
        if let Self::Union(pieces, _) = self { pieces } else { std::slice::from_ref(self) }
    }

    fn hull(&self) -> Option<&Polygon> {
        if let Self::Polygon(hull) | Self::Union(_, hull) = self { Some(hull) } else { None }
    }

    /// Of its hull, counter-clockwise, with the first again at the end. A ball has none.
    pub fn corners(&self) -> impl Iterator<Item = Point> {
        self.hull().into_iter().flat_map(|hull| hull.exterior().coords()).map(|at| [at.x, at.y, 0.0])
    }

    /// A convex set that holds all of it that is in the box. `None` if that is known to be nothing.
    pub fn convex_within(&self, ends: [Point; 2]) -> Option<Cow<'_, Self>> {
        let Self::Union(pieces, _) = self else { return Some(Cow::Borrowed(self)) };
        let inside: Vec<Point> = pieces.iter().flat_map(|piece| clipped(piece.corners().collect(), ends)).collect();
        (!inside.is_empty()).then(|| Cow::Owned(Self::polygon(inside.into_iter())))
    }

    /// The convex piece that holds the point, or is nearest to it.
    pub fn piece_at(&self, point: Point) -> &Self {
        if let Self::Union(pieces, _) = self {
            &pieces[nearest_in(pieces.iter().filter_map(Self::hull), point).0]
        } else {
            self
        }
    }

    /// The sides of its hull, with unit normals. A ball has none.
    pub fn sides(&self) -> impl Iterator<Item = HalfSpace> {
        let polygon = self.hull();
        // A convex hull runs counter-clockwise.
        polygon.into_iter().flat_map(|polygon| polygon.exterior().lines()).filter(|side| side.start != side.end).map(
            |side| {
                let normal = times([side.dy(), -side.dx(), 0.0], 1.0 / side.dx().hypot(side.dy()));
                HalfSpace { normal, limit: dot(normal, [side.start.x, side.start.y, 0.0]) }
            },
        )
    }

    /// The lowest and highest corners of the box around it.
    pub fn bounds(&self, dimensions: usize) -> [Point; 2] {
        match self {
            Self::Ball { radius, .. } => {
                [-radius, *radius].map(|end| std::array::from_fn(|axis| if axis < dimensions { end } else { 0.0 }))
            }
            Self::Polygon(polygon) | Self::Union(_, polygon) => {
                polygon.bounding_rect().map_or_else(Default::default, |bounds| {
                    [bounds.min(), bounds.max()].map(|corner| [corner.x, corner.y, 0.0])
                })
            }
        }
    }

    /// The point itself if it is inside, and otherwise a point of the boundary that faces it.
    #[inline]
    pub fn pull_inside(&self, point: Point) -> Point {
        match self {
            Self::Ball { radius, norm } if *norm == Norm::MAX => point.map(|part| part.clamp(-radius, *radius)),
            Self::Ball { radius, norm } => {
                let length = norm.length(point);
                if length > *radius { times(point, radius / length) } else { point }
            }
            Self::Union(pieces, _) => nearest_in(pieces.iter().filter_map(Self::hull), point).1,
            Self::Polygon(polygon) => match polygon.closest_point(&(point[0], point[1]).into()) {
                Closest::Intersection(nearest) | Closest::SinglePoint(nearest) => [nearest.x(), nearest.y(), 0.0],
                Closest::Indeterminate => point,
            },
        }
    }

    /// A wall that keeps the whole region on one side, and touches it about where it faces the point.
    pub fn wall_facing(&self, point: Point) -> Option<HalfSpace> {
        match self {
            Self::Ball { radius, norm } => Some(HalfSpace { normal: norm.gradient(point), limit: *radius }),
            Self::Polygon(_) | Self::Union(..) => {
                self.sides().max_by(|a, b| a.excess(point).total_cmp(&b.excess(point)))
            }
        }
    }

    /// The largest `direction · point` within it.
    fn support(&self, direction: Point) -> f64 {
        match self {
            Self::Ball { radius, norm } => radius * norm.dual().length(direction),
            _ => self.corners().map(|corner| dot(direction, corner)).fold(f64::NEG_INFINITY, f64::max),
        }
    }

    /// No point of it is nearer to the given point. Exact for a ball of the same norm, and for Euclidean distance
    /// to a polygon.
    pub fn least_distance(&self, point: Point, norm: Norm) -> f64 {
        match self {
            Self::Union(..) if norm == Norm::EUCLIDEAN => return norm.length(minus(point, self.pull_inside(point))),
            Self::Union(pieces, _) => {
                return pieces.iter().map(|piece| piece.least_distance(point, norm)).fold(f64::INFINITY, f64::min);
            }
            _ => {}
        }
        let direction = norm.gradient(minus(point, self.pull_inside(point)));
        (dot(direction, point) - self.support(direction)).max(0.0)
    }

    /// About how far its farthest point is from the given point.
    pub fn most_distance(&self, point: Point, norm: Norm) -> f64 {
        let direction = if point == Point::default() { [1.0, 0.0, 0.0] } else { norm.gradient(point) };
        dot(direction, point) + self.support(times(direction, -1.0))
    }

    /// Whether the point is inside, give or take rounding.
    pub fn holds(&self, point: Point) -> bool {
        let slack = 1e-7 * (1.0 + Norm::EUCLIDEAN.length(point));
        Norm::EUCLIDEAN.length(minus(point, self.pull_inside(point))) <= slack
    }
}
