//! Units that keep a program's numbers near 1.
//!
//! A solver's tolerances are absolute, so rows of people times miles, in the billions, give it false proofs.

use std::ops::Range;

/// Far above a solver's tolerance of 10⁻⁶, and far below the 10⁹ at which rounding reaches that tolerance.
const COMFORTABLE: Range<f64> = 1.0..1e4;
/// What a typical number is brought to, within a factor of ten.
const RESCALED: f64 = 100.0;

/// The median size of the values that are not 0. A few huge ones, which stand for "never", do not move it.
pub fn typical(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut sizes: Vec<f64> = values.into_iter().map(f64::abs).filter(|size| size.is_normal()).collect();
    let middle = sizes.len().checked_sub(1)? / 2;
    Some(*sizes.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// A power of ten to count these values in. It is 1 where they need no other.
pub fn unit_for(values: impl IntoIterator<Item = f64>) -> f64 {
    match typical(values) {
        Some(size) if !COMFORTABLE.contains(&size) => libm::exp10(libm::log10(size / RESCALED).floor()),
        _ => 1.0,
    }
}
