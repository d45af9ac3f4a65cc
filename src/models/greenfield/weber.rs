//! The best point for one facility and its customers: Weber's problem.

use super::Map;
use crate::problem::{Norm, Point, dot, minus, plus, times};

/// A step that gains less than this share of the cost is the last.
const SETTLED: f64 = 1e-13;

/// To the last digits.
pub fn best_point(map: &Map, customers: &[usize], from: Point) -> Point {
    better_point(map, customers, from, 2_000)
}

/// No worse than `from`, after at most so many steps.
pub fn better_point(map: &Map, customers: &[usize], from: Point, steps: usize) -> Point {
    match customers {
        [] => from,
        &[only] => map.points[only],
        _ if map.norm == Norm::EUCLIDEAN => weiszfeld(map, customers, from, steps),
        _ => ellipsoid(map, customers, from, 60 + 5 * steps.min(100)),
    }
}

/// What the customers do to a facility at one point.
struct Forces {
    cost: f64,
    pull: Point,
    /// The sum of each weight over its distance.
    stiffness: f64,
    /// The weight of the customers at the point itself, who hold the facility there.
    hold: f64,
    nearest: Point,
}

fn forces(map: &Map, customers: &[usize], at: Point) -> Forces {
    let mut sum = Forces { cost: 0.0, pull: [0.0; 3], stiffness: 0.0, hold: 0.0, nearest: at };
    let mut least = f64::INFINITY;
    for &customer in customers {
        let (point, weight) = (map.points[customer], map.weights[customer]);
        let distance = map.distance(at, point);
        if distance < least {
            (least, sum.nearest) = (distance, point);
        }
        if distance > 0.0 {
            sum.cost += weight * distance;
            sum.pull = plus(sum.pull, times(map.heading(at, point), weight));
            sum.stiffness += weight / distance;
        } else {
            sum.hold += weight;
        }
    }
    sum
}

/// With Vardi and Zhang's step off a customer's own point. It would only creep toward such a point, so the nearest
/// customer is tried too.
fn weiszfeld(map: &Map, customers: &[usize], mut at: Point, steps: usize) -> Point {
    /// Any stretch under 2 still descends.
    const STRETCH: f64 = 1.7;
    let (mut here, mut tried) = (forces(map, customers, at), at);
    for _ in 0..steps {
        if here.nearest != tried && here.nearest != at {
            tried = here.nearest;
            let there = forces(map, customers, tried);
            if there.cost <= here.cost {
                (at, here) = (tried, there);
            }
        }
        let strength = Norm::EUCLIDEAN.length(here.pull);
        if strength <= here.hold {
            break;
        }
        let next = map.stepped(at, times(here.pull, STRETCH * (1.0 - here.hold / strength) / here.stiffness));
        let there = forces(map, customers, next);
        let gain = here.cost - there.cost;
        if gain > 0.0 {
            (at, here) = (next, there);
        }
        if gain.is_nan() || gain <= SETTLED * here.cost {
            break;
        }
    }
    at
}

/// The ellipsoid method, which needs no smoothness and so suits every norm.
fn ellipsoid(map: &Map, customers: &[usize], from: Point, steps: usize) -> Point {
    let is_flat = customers.iter().all(|&customer| map.points[customer][2] == from[2]);
    let (dimensions, steps) = if is_flat { (2.0_f64, steps) } else { (3.0, 2 * steps) };
    let farthest =
        |axis: usize| customers.iter().map(|&one| (map.points[one][axis] - from[axis]).abs()).fold(0.0, f64::max);
    // The ellipsoid is the image of the unit ball under these rows, around the centre.
    let mut shape: [Point; 3] =
        std::array::from_fn(|row| std::array::from_fn(|column| if row == column { 1.75 * farthest(row) } else { 0.0 }));
    let (mut centre, mut best, mut least) = (from, from, f64::INFINITY);
    let (grown, squeezed) = (dimensions / (dimensions * dimensions - 1.0).sqrt(), dimensions / (dimensions + 1.0));
    for _ in 0..steps {
        let here = forces(map, customers, centre);
        if here.cost < least {
            (best, least) = (centre, here.cost);
        }
        let downhill = (0..3).fold([0.0; 3], |sum, row| plus(sum, times(shape[row], here.pull[row])));
        if Norm::EUCLIDEAN.length(downhill) <= SETTLED * least {
            break;
        }
        let unit = Norm::EUCLIDEAN.gradient(downhill);
        let reach = shape.map(|row| dot(row, unit));
        centre = plus(centre, times(reach, 1.0 / (dimensions + 1.0)));
        shape =
            std::array::from_fn(|row| minus(times(shape[row], grown), times(unit, (grown - squeezed) * reach[row])));
    }
    let corner = forces(map, customers, best).nearest;
    if map.cost(customers, corner) <= least { corner } else { best }
}
