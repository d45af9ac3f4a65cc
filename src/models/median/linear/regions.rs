//! Improves a plan by solving a part of the map again, with the facilities elsewhere left where they are.

use rand::seq::IndexedRandom;

use super::tree::Tree;
use crate::models::median::{Median, swap};
use crate::search::{Search, SiteBounds};

/// How many facilities a region frees at first, and how many more at each later turn.
const FACILITIES: [usize; 2] = [20, 5];
/// With more sites to a facility, a region is slow to solve, and annealing does better.
const MOST_SITES_EACH: usize = 25;
/// A turn ends when the regions that failed in a row have freed each facility about this often.
const PASSES: usize = 4;
const PIVOTS_EACH: usize = 150;

/// `multipliers` should suit the whole problem.
pub fn improve(median: &Median, whole: &SiteBounds, multipliers: &[f64], turn: usize, search: &mut Search) {
    let (facilities, mut misses) = (FACILITIES[0] + FACILITIES[1] * turn.min(8), 0);
    let fewest = (2 * facilities).max(whole.allowed().count() / MOST_SITES_EACH);
    while let Some(best) = search.best().cloned().filter(|_| !search.is_proved() && !search.must_stop()) {
        if best.open.len() < fewest || misses * facilities >= PASSES * best.open.len() {
            return;
        }
        let region = region(median, whole, &best.open, facilities, search);
        let mut inner = search.nested(0.1 * search.gap());
        (inner.whole_numbers, inner.admits) = (search.whole_numbers, search.admits);
        inner.offer(search.value(), || best);
        if let Some(mut tree) = Tree::new(median, &region, multipliers, &mut inner) {
            tree.advance(PIVOTS_EACH * facilities, &mut inner);
        }
        misses += 1;
        if let Some(better) = inner.best().filter(|_| inner.value() < search.value()) {
            swap::improved(median, whole, better.open.clone(), search);
            misses = 0;
        }
    }
}

/// Frees about so many facilities and the sites among them, around two places so that one can gain from the other.
fn region(median: &Median, whole: &SiteBounds, open: &[usize], facilities: usize, search: &mut Search) -> SiteBounds {
    let held = whole.tally(open);
    let mut region = SiteBounds { lower: held.clone(), upper: held.clone(), count: whole.count };
    for (&centre, mut left) in open.choose_multiple(&mut search.rng, 2).zip([facilities * 2 / 3, facilities / 3]) {
        for (site, _) in median.distances.ranked(centre) {
            let Some(fewer) = left.checked_sub(held[site].into()) else { break };
            (region.lower[site], region.upper[site], left) = (whole.lower[site], whole.upper[site], fewer);
        }
    }
    region
}
