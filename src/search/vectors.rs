//! The volume algorithm's arithmetic, in SIMD lanes. The worker is built for size, which vectorises nothing by itself.

use wide::{CmpGe, CmpGt, CmpLe, CmpLt, f64x2};

use super::MultiplierBounds;

/// Two values at a time. An odd one out is left to the caller.
#[inline(always)]
fn pairs(values: &[f64]) -> impl Iterator<Item = f64x2> {
    values.as_chunks().0.iter().map(|pair| f64x2::new(*pair))
}

/// Zeroes each part of the direction that leads out of its multiplier's bounds.
pub fn keep_in_range(multiplier_bounds: &MultiplierBounds, at: &[f64], direction: &mut [f64]) {
    #[inline(always)]
    fn kept([part, at, low, high]: [f64x2; 4]) -> [f64; 2] {
        let leaves = (part.cmp_gt(f64x2::ZERO) & at.cmp_ge(high)) | (part.cmp_lt(f64x2::ZERO) & at.cmp_le(low));
        leaves.blend(f64x2::ZERO, part).to_array()
    }
    let (parts, odd) = direction.as_chunks_mut();
    for (((part, at), low), high) in
        parts.iter_mut().zip(pairs(at)).zip(pairs(&multiplier_bounds.low)).zip(pairs(&multiplier_bounds.high))
    {
        *part = kept([f64x2::new(*part), at, low, high]);
    }
    if let [part] = odd {
        let last = 2 * parts.len();
        *part = kept([*part, at[last], multiplier_bounds.low[last], multiplier_bounds.high[last]].map(f64x2::splat))[0];
    }
}

pub fn weighted_dot(weights: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let mut sums = f64x2::ZERO;
    for ((weight, a), b) in pairs(weights).zip(pairs(a)).zip(pairs(b)) {
        sums += weight * a * b;
    }
    sums.reduce_add() + (a.len() & !1..a.len()).map(|last| weights[last] * a[last] * b[last]).sum::<f64>()
}

#[test]
fn an_odd_length_counts_its_last_value() {
    assert_eq!(weighted_dot(&[1.0, 2.0, 3.0], &[1.0, 1.0, 2.0], &[1.0, 5.0, 10.0]), 71.0);
    let multiplier_bounds = MultiplierBounds { low: vec![0.0; 5], high: vec![1.0; 5], scale: Vec::new() };
    let mut direction = [-1.0, 2.0, 3.0, -4.0, 5.0];
    keep_in_range(&multiplier_bounds, &[0.0, 0.0, 1.0, 1.0, 1.0], &mut direction);
    assert_eq!(direction, [0.0, 2.0, 0.0, -4.0, 0.0]);
}
