//! The ordered weighted sum, for the many plans that a search tries.

/// λ, seen as a flat tail with something more, or less, on the first ranks.
#[derive(Clone)]
pub struct RankWeights {
    pub by_rank: Vec<f64>,
    tail: f64,
    head: Vec<f64>,
    head_is_flat: bool,
}

impl RankWeights {
    pub fn new(by_rank: Vec<f64>) -> Self {
        let tail = by_rank[by_rank.len() - 1];
        let ranks = by_rank.iter().rposition(|&weight| weight != tail).map_or(0, |last| last + 1);
        let head = by_rank[..ranks].to_vec();
        Self { head_is_flat: head.iter().all(|&weight| weight == head[0]), by_rank, tail, head }
    }

    /// Only then is the objective convex in the costs.
    pub fn never_increase(&self) -> bool {
        self.by_rank.windows(2).all(|pair| pair[0] >= pair[1])
    }

    pub fn count_only_the_first(&self) -> bool {
        self.head.len() == 1 && self.tail == 0.0
    }

    pub fn are_equal(&self) -> bool {
        self.head.is_empty()
    }

    /// Reorders the costs.
    pub fn total(&self, costs: &mut [f64]) -> f64 {
        let larger_first = |a: &f64, b: &f64| b.to_bits().cmp(&a.to_bits());
        match self.head.len() {
            0 => {}
            1 => {
                let largest =
                    (0..costs.len()).fold(0, |best, index| if costs[index] > costs[best] { index } else { best });
                costs.swap(0, largest);
            }
            ranks => _ = costs.select_nth_unstable_by(ranks - 1, larger_first),
        }
        let (head, rest) = costs.split_at_mut(self.head.len());
        if !self.head_is_flat {
            head.sort_unstable_by(larger_first);
        }
        head.iter().zip(&self.head).map(|(cost, weight)| cost * weight).sum::<f64>()
            + self.tail * rest.iter().sum::<f64>()
    }
}
