//! Branch and bound over cells of the map, for a single free facility.
//!
//! Pinned facilities and the globe both make the cost other than convex, so a point where it is level proves nothing.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::f64::consts::{FRAC_PI_2, PI};

use super::{Layout, Map};
use crate::problem::{Norm, Point, dot, lowest, plus, times};
use crate::search::{Search, improves};

/// Only a cost that is level over a whole region needs more.
const MOST_CELLS: usize = 400_000;

/// A box of coordinates: on the globe, of longitude and latitude.
#[derive(Clone, Copy, PartialEq)]
struct Cell {
    middle: Point,
    half: Point,
    bound: f64,
}

impl Eq for Cell {}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl Cell {
    /// Moving a facility into the customers' box brings it nearer to them all, under any norm.
    fn whole(map: &Map) -> Self {
        let ends = |pick: fn(f64, f64) -> f64| -> Point {
            std::array::from_fn(|axis| map.points.iter().map(|point| point[axis]).reduce(pick).unwrap_or(0.0))
        };
        let [low, high] =
            if map.on_globe { [[-180.0, -90.0, 0.0], [180.0, 90.0, 0.0]] } else { [f64::min, f64::max].map(ends) };
        Self { middle: times(plus(low, high), 0.5), half: times(plus(high, times(low, -1.0)), 0.5), bound: 0.0 }
    }

    /// How far it reaches from its middle along each axis, at most.
    fn extent(&self, map: &Map) -> Point {
        if !map.on_globe {
            return self.half;
        }
        let widest = (self.middle[1].abs() - self.half[1]).max(0.0).to_radians().cos();
        [self.half[0].to_radians() * widest, self.half[1].to_radians(), 0.0]
    }

    fn halves(&self, map: &Map) -> [Self; 2] {
        let axis = lowest(self.extent(map).map(|reach| -reach).into_iter().enumerate()).map_or(0, |(axis, _)| axis);
        [-0.5, 0.5].map(|side| {
            let mut half = *self;
            half.middle[axis] += side * self.half[axis];
            half.half[axis] /= 2.0;
            half
        })
    }

    /// The cost at its middle, and a bound on the cost anywhere in it. `caps` are the distances to pinned facilities.
    ///
    /// A customer who uses the new facility wherever it stands in the cell has a convex cost, which lies above its
    /// tangent. On the globe, past a quarter turn, it bends down by the cotangent of the distance at most. Any other
    /// customer is no nearer than the cell's rim.
    fn costs(&self, map: &Map, caps: &[f64]) -> [f64; 2] {
        let (at, extent) = (map.problem.point_at(&self.middle), self.extent(map));
        let radius = if map.on_globe { extent[0] + extent[1] } else { map.norm.length(extent) };
        let (mut cost, mut tangents, mut rims, mut pull) = (0.0, 0.0, 0.0, [0.0; 3]);
        for ((&point, &weight), &cap) in map.points.iter().zip(&map.weights).zip(caps) {
            let distance = map.distance(at, point);
            let (farthest, rim) = (distance + radius, (distance - radius).clamp(0.0, cap));
            let bend = if map.on_globe && farthest > FRAC_PI_2 { 0.5 * radius * radius / -farthest.tan() } else { 0.0 };
            let is_smooth = distance > radius && (!map.on_globe || farthest + radius < PI);
            cost += weight * distance.min(cap);
            rims += weight * rim;
            if is_smooth && farthest <= cap {
                tangents += weight * (distance - bend);
                pull = plus(pull, times(map.heading(at, point), weight));
            } else {
                tangents += weight * rim;
            }
        }
        let fall = if map.on_globe { Norm::EUCLIDEAN.length(pull) * radius } else { dot(pull.map(f64::abs), extent) };
        [cost, rims.max(tangents - fall)]
    }
}

pub fn prove(map: &Map, search: &mut Search) {
    let cap = |&point: &Point| {
        map.pinned.iter().map(|&site| map.distance(point, map.problem.point(site))).fold(f64::INFINITY, f64::min)
    };
    let caps: Vec<f64> = map.points.iter().map(cap).collect();
    let (mut layout, mut cells) = (Layout::starting(map, None, search), BinaryHeap::from([Cell::whole(map)]));
    for visited in 0..MOST_CELLS {
        let Some(cell) = cells.pop() else { return search.raise_bound(f64::INFINITY) };
        search.raise_bound(cell.bound);
        if search.is_proved() || (visited % 16 == 0 && search.must_stop()) {
            return;
        }
        for half in cell.halves(map) {
            let [cost, bound] = half.costs(map, &caps);
            if improves(cost, search.value()) {
                layout.relocate(map.pinned.len(), map.problem.point_at(&half.middle));
                layout.settle(search);
                layout.offer(search);
            }
            if !search.prune(bound) {
                cells.push(Cell { bound: bound.max(cell.bound), ..half });
            }
        }
    }
}
