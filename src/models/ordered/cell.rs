//! A piece of a neighbourhood: a box, less what one tangent plane cuts off.

use crate::problem::{Norm, Point, Region, dot, lowest, minus, plus, times};

pub struct Cell {
    pub site: usize,
    pub low: Point,
    pub high: Point,
    /// Their convex hull holds every point of the neighbourhood that is in the box.
    pub corners: Vec<Point>,
    pub centre: Point,
}

impl Cell {
    /// `None` if the box misses the region.
    pub fn new(site: usize, region: &Region, ends: [Point; 2]) -> Option<Self> {
        let is_union = region.pieces().len() > 1;
        let region = region.convex_within(ends)?;
        let [low, high] = if is_union { region.bounds(2) } else { ends };
        let mut corners = vec![low];
        let mut edges = Vec::new();
        for axis in (0..3).filter(|&axis| high[axis] > low[axis]) {
            let raised = |mut corner: Point| {
                corner[axis] = high[axis];
                corner
            };
            edges.extend(edges.clone().into_iter().map(|edge: [Point; 2]| edge.map(raised)));
            edges.extend(corners.iter().map(|&corner| [corner, raised(corner)]));
            corners.extend(corners.clone().into_iter().map(raised));
        }
        let wall = match is_union {
            // The box is now as small as it can be, so the best wall is the one that cuts off the most. It is set back
            // a little, or rounding could cut off all of a sliver.
            true => lowest(region.sides().flat_map(|side| corners.iter().map(move |&at| (side, -side.excess(at)))))
                .map(|(mut side, _)| {
                    side.limit += 1e-12 * (Norm::MAX.length(low) + Norm::MAX.length(high));
                    side
                }),
            false => region.wall_facing(times(plus(low, high), 0.5)),
        };
        if let Some(wall) = wall.filter(|_| corners.len() > 1) {
            corners.retain(|&corner| wall.excess(corner) <= 0.0);
            for [from, to] in edges {
                let [start, end] = [from, to].map(|corner| wall.excess(corner));
                if start * end < 0.0 {
                    corners.push(plus(from, times(minus(to, from), start / (start - end))));
                }
            }
        }
        let extreme = |pick: fn(f64, f64) -> f64| {
            corners.iter().copied().reduce(|a, b| std::array::from_fn(|axis| pick(a[axis], b[axis])))
        };
        let (low, high) = (extreme(f64::min)?, extreme(f64::max)?);
        let centre = times(corners.iter().copied().fold(Point::default(), plus), 1.0 / corners.len() as f64);
        Some(Self { site, low, high, corners, centre })
    }

    /// The length of its longest side.
    pub fn size(&self) -> f64 {
        Norm::MAX.length(minus(self.high, self.low))
    }

    /// The farthest that any of its points is from its centre.
    pub fn radius(&self, norm: Norm) -> f64 {
        self.corners.iter().map(|&corner| norm.length(minus(corner, self.centre))).fold(0.0, f64::max)
    }

    /// No point of it is nearer to the given point.
    pub fn least_distance(&self, point: Point, norm: Norm) -> f64 {
        let to_box =
            norm.length(std::array::from_fn(|axis| point[axis] - point[axis].clamp(self.low[axis], self.high[axis])));
        let direction = norm.gradient(minus(self.centre, point));
        self.corners
            .iter()
            .map(|&corner| dot(direction, minus(corner, point)))
            .fold(f64::INFINITY, f64::min)
            .max(to_box)
    }

    /// Its two halves, across the longest side.
    pub fn halves(&self, region: &Region) -> impl Iterator<Item = Self> {
        let axis = (0..3).find(|&axis| self.high[axis] - self.low[axis] == self.size()).unwrap_or(0);
        let (mut top, mut bottom) = (self.high, self.low);
        top[axis] = (self.low[axis] + self.high[axis]) / 2.0;
        bottom[axis] = top[axis];
        [[self.low, top], [bottom, self.high]].into_iter().filter_map(|half| Self::new(self.site, region, half))
    }
}
