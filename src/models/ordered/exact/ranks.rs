//! Makes the ordered sum linear, with multipliers.
//!
//! For weights that never increase, the ordered sum is the largest weighted sum over all reorderings of the
//! weights. So any mixture of reorderings (a point of their permutahedron) bounds it from below.
//!
//! Where the weights have a single step, at rank k, the k-th largest cost is a threshold that the search can branch
//! on. Costs above its range then count in full, costs below count as the range's bottom, and only those within
//! it need a multiplier.

pub struct Ranks {
    /// The weight that every customer has.
    pub tail: f64,
    /// What each rank has on top of that.
    pub extra: Vec<f64>,
    /// The number of ranks before the only step, if there is exactly one.
    pub step: Option<usize>,
}

impl Ranks {
    pub fn new(by_rank: &[f64]) -> Self {
        let tail = by_rank.last().copied().unwrap_or(0.0);
        let extra: Vec<f64> = by_rank.iter().map(|weight| weight - tail).collect();
        let before = extra.iter().take_while(|&&weight| weight > 0.0).count();
        let step = (before > 0 && extra[before - 1] == extra[0]).then_some(before);
        Self { tail, extra, step }
    }

    /// The most extra weight that a customer can have. Zero for the median.
    pub fn height(&self) -> f64 {
        self.extra.first().copied().unwrap_or(0.0)
    }

    /// Moves a point to the nearest mixture of reorderings, by pooling adjacent violators.
    pub fn project(&self, point: &mut [f64]) {
        let mut order: Vec<usize> = (0..point.len()).collect();
        order.sort_unstable_by(|&a, &b| point[b].total_cmp(&point[a]));
        // Runs of ranks, with their sums of the excess over the rank's weight. Their means must not increase.
        let mut pools: Vec<(f64, f64)> = Vec::with_capacity(point.len());
        for (&customer, weight) in order.iter().zip(&self.extra) {
            let (mut sum, mut count) = (point[customer] - weight, 1.0);
            while let Some(earlier) = pools.pop_if(|earlier| earlier.0 * count < sum * earlier.1) {
                (sum, count) = (sum + earlier.0, count + earlier.1);
            }
            pools.push((sum, count));
        }
        let shifts = pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count, count as usize));
        for (customer, shift) in order.into_iter().zip(shifts) {
            point[customer] = (point[customer] - shift).clamp(0.0, self.height());
        }
    }
}
