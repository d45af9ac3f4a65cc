//! Branch and bound on the linear program itself, for what the volume algorithm leaves of a large problem.
//!
//! The volume algorithm nears the program's bound quickly, but reaches it slowly. Where the gap is narrow, that last
//! stretch is most of it. The simplex method reaches the bound, and takes a few pivots from one node to the next.

mod branching;
mod core;
mod inverse;
mod regions;
mod simplex;
#[cfg(test)]
mod tests;
mod tree;

use self::tree::{Progress, Tree};
use super::Median;
use crate::search::{Node, Search, SiteBounds};

/// The tree's first turn. Each later one is twice as long.
const FIRST_PIVOTS: usize = 4_000;
const WIDE_GAP: f64 = 0.0015;

/// Whether the simplex method is likely to beat the volume algorithm below a root with these average shares. It does
/// not where a few facilities are spread thinly and the gap is wide, since each branch then changes the whole basis.
pub fn suits(shares: &[f64], search: &Search) -> bool {
    let facilities: f64 = shares.iter().sum();
    let typical_share = shares.iter().map(|share| share * share).sum::<f64>() / facilities;
    search.best().is_some() && (facilities > 40.0 || typical_share > 0.5 || search.bound() > 0.998 * search.value())
}

/// Searches all of the root, and says whether it finished. Between turns it looks for better plans within `whole`, the
/// problem's own bounds. There must be a plan.
pub fn settle(
    median: &Median,
    whole: &SiteBounds,
    root: &Node<()>,
    mut anneal: impl FnMut(&mut Search),
    search: &mut Search,
) -> bool {
    let Some(mut tree) = Tree::new(median, &root.site_bounds, &root.multipliers, search) else { return false };
    for turn in 0.. {
        let progress = tree.advance(FIRST_PIVOTS << turn.min(16), search);
        if progress == Progress::Finished {
            return true;
        }
        regions::improve(median, whole, &root.multipliers, turn, search);
        if progress == Progress::Failed {
            break;
        }
        // The wider the gap, the less the tree can do.
        let is_far = search.value() - search.bound() > WIDE_GAP * search.value();
        (0..1 + u8::from(is_far)).for_each(|_| anneal(search));
    }
    false
}
