//! The geometry of a neighbourhood in pieces. It runs in the searches' inner loops.

use geo::Polygon;

use super::{Point, dot, minus, plus, times};

/// The piece that is nearest to a point, and its nearest point.
pub fn nearest_in<'a>(pieces: impl Iterator<Item = &'a Polygon>, [x, y, _]: Point) -> (usize, Point) {
    let (point, mut best, mut least) = ([x, y, 0.0], (0, [x, y, 0.0]), f64::INFINITY);
    for (index, polygon) in pieces.enumerate() {
        let mut is_inside = true;
        for side in polygon.exterior().lines() {
            let (start, along) = ([side.start.x, side.start.y, 0.0], [side.dx(), side.dy(), 0.0]);
            let away = minus(point, start);
            // Only a side that faces the point can hold the nearest one.
            if along[0] * away[1] < along[1] * away[0] {
                is_inside = false;
                let nearest = plus(start, times(along, (dot(away, along) / dot(along, along)).clamp(0.0, 1.0)));
                let squared = dot(minus(point, nearest), minus(point, nearest));
                if squared < least {
                    (best, least) = ((index, nearest), squared);
                }
            }
        }
        if is_inside {
            return (index, point);
        }
    }
    best
}

/// What a box leaves of a convex ring (Sutherland and Hodgman).
pub fn clipped(mut ring: Vec<Point>, [low, high]: [Point; 2]) -> Vec<Point> {
    for (axis, limit, sign) in [(0, low[0], -1.0), (0, high[0], 1.0), (1, low[1], -1.0), (1, high[1], 1.0)] {
        let excess = |point: Point| sign * (point[axis] - limit);
        let mut kept = Vec::new();
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let [start, end] = [from, to].map(excess);
            kept.extend((start <= 0.0).then_some(from));
            if start * end < 0.0 {
                let mut crossing = plus(from, times(minus(to, from), start / (start - end)));
                crossing[axis] = limit;
                kept.push(crossing);
            }
        }
        ring = kept;
    }
    ring
}

/// The rings around pieces that meet edge to edge.
pub fn boundary(pieces: &[Vec<[f64; 2]>]) -> Vec<Vec<[f64; 2]>> {
    let edges_of = |piece: &Vec<[f64; 2]>| {
        let edges: Vec<[[f64; 2]; 2]> = piece.iter().zip(piece.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]).collect();
        let is_clockwise = edges.iter().map(|[a, b]| a[0] * b[1] - a[1] * b[0]).sum::<f64>() < 0.0;
        edges.into_iter().map(move |[a, b]| if is_clockwise { [b, a] } else { [a, b] })
    };
    let all: Vec<[[f64; 2]; 2]> = pieces.iter().flat_map(edges_of).collect();
    let mut outer: Vec<_> = all.iter().copied().filter(|&[a, b]| !all.contains(&[b, a])).collect();
    let mut rings = Vec::new();
    while let Some([first, mut last]) = outer.pop() {
        let mut ring = vec![first];
        while let Some(next) = outer.iter().position(|edge| edge[0] == last).filter(|_| last != first) {
            ring.push(last);
            last = outer.swap_remove(next)[1];
        }
        rings.push(ring);
    }
    rings
}
