//! The rising curve that turns the weight beyond a cost into a rate of cost.

#[derive(Clone, Copy, Default)]
pub struct Line {
    pub intercept: f64,
    pub slope: f64,
}

pub enum Curve {
    /// 1 − exp(−W).
    Saturating,
    /// Its value at each whole number, from 0.
    Steps(Vec<f64>),
}

impl Curve {
    /// The sums of the first 0, 1, 2, … rank weights.
    pub fn of_ranks(by_rank: &[f64]) -> Self {
        let sums = by_rank.iter().scan(0.0, |sum, weight| {
            *sum += weight;
            Some(*sum)
        });
        Self::Steps([0.0].into_iter().chain(sums).collect())
    }

    /// Whether the line under a range is its chord, wherever in the range the weight is likely to be.
    pub fn is_smooth(&self) -> bool {
        matches!(self, Self::Saturating)
    }

    #[inline]
    pub fn at(&self, weight: f64) -> f64 {
        match self {
            Self::Saturating => -(-weight).exp_m1(),
            Self::Steps(values) => {
                let whole = (weight as usize).min(values.len() - 2);
                values[whole] + (weight - whole as f64).min(1.0) * (values[whole + 1] - values[whole])
            }
        }
    }

    /// The curve at the sum of two weights, each given with the curve's value at it. That spares an exponential.
    #[inline(always)]
    pub fn at_sum(&self, (a, at_a): (f64, f64), (b, at_b): (f64, f64)) -> f64 {
        match self {
            Self::Saturating => at_a + at_b * (1.0 - at_a),
            Self::Steps(_) => self.at(a + b),
        }
    }

    /// Pairs (κ, share) for which Σ share × min(W, κ) is nowhere above the curve up to the weight `all`, and close to
    /// it where the curve is concave.
    pub fn mixture(&self, all: f64) -> Vec<(f64, f64)> {
        let next = |knot: f64| all.min(if self.is_smooth() { 1.1 * knot + 0.01 * all.min(1.0) } else { knot + 1.0 });
        let (mut mixture, mut knot, mut slope) = (Vec::new(), 0.0, f64::INFINITY);
        while knot < all {
            let onward = (self.at(next(knot)) - self.at(knot)) / (next(knot) - knot);
            if onward < slope {
                mixture.extend((knot > 0.0).then_some((knot, slope - onward)));
                slope = onward;
            }
            knot = next(knot);
        }
        mixture.extend((knot > 0.0 && slope > 0.0).then_some((knot, slope)));
        mixture
    }

    /// A line that is nowhere above the curve from `low` to `high`, and as high as can be at `likely`.
    pub fn line_under(&self, [low, high]: [f64; 2], likely: f64) -> Line {
        let [mut left, mut right] = [low, high];
        if let Self::Steps(values) = self {
            // Walk the lower convex hull to the edge over `likely`.
            let (mut from, last) = (low as usize, high as usize);
            while from < last {
                let slope = |to: &usize| (values[*to] - values[from]) / (to - from) as f64;
                let to = (from + 1..=last).rev().min_by(|a, b| slope(a).total_cmp(&slope(b))).unwrap_or(last);
                ([left, right], from) = ([from as f64, to as f64], to);
                if right >= likely {
                    break;
                }
            }
        }
        let at_left = self.at(left);
        let slope = if right - left > 1e-9 { (self.at(right) - at_left) / (right - left) } else { 0.0 };
        Line { intercept: at_left - slope * left, slope }
    }

    /// The share of the objective under which a shortfall is left for branching on sites to remove. A cut can
    /// straighten a concave kink for good, but under any other curve it doubles the nodes for ever less gain.
    pub fn tolerable_shortfall(&self) -> f64 {
        match self {
            Self::Steps(values)
                if values.windows(3).all(|three| three[0] + three[2] <= 2.0 * three[1] * (1.0 + 1e-12)) =>
            {
                0.001
            }
            _ => 0.035,
        }
    }

    /// Where to cut a range in two, given the weight that the relaxation has there: the top of the lower part,
    /// and the bottom of the upper.
    pub fn cut(&self, [low, high]: [f64; 2], line: Line, weight: f64) -> [f64; 2] {
        match self {
            Self::Saturating => {
                let widest_gap = (-line.slope.ln()).clamp(low, high);
                [widest_gap + 0.3 * (weight - widest_gap); 2]
            }
            Self::Steps(_) => {
                let gap = |whole: &usize| self.at(*whole as f64) - line.slope * *whole as f64;
                let widest_gap =
                    (low as usize..=high as usize).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0) as f64;
                let top = (if weight < widest_gap { widest_gap - 1.0 } else { widest_gap }).clamp(low, high - 1.0);
                [top, top + 1.0]
            }
        }
    }
}
