//! "This vector is no longer than that" in any rational norm, as rows and second-order cones (Blanco §2).

use crate::problem::Norm;
use crate::program::{Cone, Domain, Program, Sum, Var, name};

/// The norm's exponent as a small fraction, if it is one. The largest coordinate is 1/0.
pub fn as_fraction(norm: Norm) -> Option<[usize; 2]> {
    if norm == Norm::MAX {
        return Some([1, 0]);
    }
    let above = |below: usize| norm.0 * below as f64;
    (1..=20)
        .find(|&below| (above(below) - above(below).round()).abs() < 1e-9 && above(below) <= 64.0)
        .map(|below| [above(below).round() as usize, below])
}

pub fn within(program: &mut Program, stem: &str, norm: Norm, vector: Vec<Sum>, limit: Var) {
    if norm == Norm::EUCLIDEAN {
        return cone(program, stem, vector, limit);
    }
    let mut unshared = Sum::from(limit);
    for (axis, part) in vector.into_iter().enumerate() {
        let stem = name!(stem, axis);
        let size = if norm == Norm::MAX { limit } else { program.amount(name!("size", stem)) };
        program.at_most(name!("above", stem), part.clone(), size);
        program.at_most(name!("below", stem), part * -1.0, size);
        match as_fraction(norm) {
            Some([_, 0]) | None => {}
            Some([1, 1]) => unshared = unshared - size,
            // Each coordinate takes a share of the limit, with size^r ≤ share^s · limit^(r − s).
            Some([r, s]) => {
                let share = program.amount(name!("share", stem));
                let factors = [vec![share; s], vec![limit; r - s], vec![size; r.next_power_of_two() - r]].concat();
                let mean = geometric_mean(program, &stem, &factors);
                program.at_most(name!("power", stem), size, mean);
                unshared = unshared - share;
            }
        }
    }
    program.at_most(name!("shared", stem), 0.0, unshared);
}

/// A variable that is at most the geometric mean of the factors, whose number is a power of two.
fn geometric_mean(program: &mut Program, stem: &str, factors: &[Var]) -> Var {
    if factors.iter().all(|&factor| factor == factors[0]) {
        return factors[0];
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let [a, b] = [("l", left), ("r", right)].map(|(side, half)| geometric_mean(program, &name!(stem, side), half));
    // mean² ≤ a·b is ‖(2·mean, a − b)‖ ≤ a + b.
    let mean = program.amount(name!("mean", stem));
    let total = program.define(name!("total", stem), Domain::NotNegative, Sum::from(a) + b);
    cone(program, stem, vec![mean * 2.0, Sum::from(a) - b], total);
    mean
}

/// LP files take only plain variables in a cone.
fn cone(program: &mut Program, stem: &str, vector: Vec<Sum>, limit: Var) {
    let parts = vector
        .into_iter()
        .enumerate()
        .map(|(axis, part)| program.define(name!("part", stem, axis), Domain::Free, part))
        .collect();
    program.cones.push(Cone { name: name!("cone", stem), parts, limit });
}
