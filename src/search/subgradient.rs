//! The plain subgradient method, as courses teach it, with the parameters of Snyder's Table 6.1.
//!
//! Each iteration solves the subproblem, prices its sites as a plan, and moves every multiplier by
//! t × its subgradient, where t = β × (best plan − this bound) ÷ the sum of the squared subgradients.

use super::chooser::Chooser;
use super::vectors::keep_in_range;
use super::{Ascent, MultiplierBounds, Node, Relaxation, Search, Step, improves};

const MOST_ITERATIONS: usize = 1_200;
/// β starts here, and halves after so many iterations without a higher bound.
const FIRST_FACTOR: f64 = 2.0;
const PATIENCE: usize = 30;
const LEAST_FACTOR: f64 = 1e-8;

pub fn search<R: Relaxation>(relaxation: &mut R, mut node: Node<R::Region>, search: &mut Search) {
    let (mut prices, mut open) = (vec![0.0; node.site_bounds.sites()], Vec::new());
    let mut subgradient = vec![0.0; node.multipliers.len()];
    let (mut factor, mut highest, mut misses) = (FIRST_FACTOR, f64::NEG_INFINITY, 0);
    for _ in 0..MOST_ITERATIONS {
        // A relaxation lists only the costs near its multipliers, and these move far.
        let mut ranges = MultiplierBounds::default();
        let known = relaxation.enter(&mut node, &mut ranges, search);
        search.raise_bound(if node.site_bounds.settle() { known } else { f64::INFINITY });
        if search.is_proved() {
            return;
        }
        for ((multiplier, &low), &high) in node.multipliers.iter_mut().zip(&ranges.low).zip(&ranges.high) {
            *multiplier = multiplier.max(low).min(high);
        }
        relaxation.project(&mut node.multipliers);
        let value = relaxation.solve(&node.multipliers, &mut prices)
            + Chooser::new(&node.site_bounds).choose(&prices, &mut open);
        relaxation.subgradient(&node.multipliers, &open, &mut subgradient);
        keep_in_range(&ranges, &node.multipliers, &mut subgradient);
        relaxation.try_plan(&open, &node, search);
        search.raise_bound(value);

        misses = if improves(highest, value) { 0 } else { misses + 1 };
        highest = highest.max(value);
        if misses == PATIENCE {
            (factor, misses) = (factor / 2.0, 0);
        }
        let size = factor * (search.target() - value) / subgradient.iter().map(|part| part * part).sum::<f64>();
        let size = Some(size).filter(|size| size.is_finite() && factor >= LEAST_FACTOR && !search.is_proved());
        search.step(|| {
            let ascent = Ascent { value, step_factor: factor, step_size: size, ..Ascent::default() };
            Step::ascent(relaxation, &node.site_bounds, (&node.multipliers, &open), ascent)
        });
        let Some(size) = size.filter(|_| !search.must_stop()) else { return };
        node.multipliers.iter_mut().zip(&subgradient).for_each(|(multiplier, part)| *multiplier += size * part);
    }
}
