//! Gives each DC a colour that it keeps from one solve to the next.

use sitelab::Problem;

use crate::theme::COLOURS;

/// The colour of each site in `open`. One that was open before keeps its own. A newcomer takes over from the
/// nearest DC that closed, or else takes the colour whose nearest use is farthest away.
pub fn assign(problem: &Problem, open: &[usize], before: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let (mut kept, mut freed): (Vec<_>, Vec<_>) = before.iter().partition(|(site, _)| open.contains(site));
    for &site in open {
        if kept.iter().any(|&(other, _)| other == site) {
            continue;
        }
        let away = |&(other, _): &(usize, usize)| problem.distance(site, other);
        let heir_of = (0..freed.len()).min_by(|&a, &b| away(&freed[a]).total_cmp(&away(&freed[b])));
        let mut nearest_use = [f64::INFINITY; COLOURS];
        kept.iter().for_each(|used| nearest_use[used.1] = nearest_use[used.1].min(away(used)));
        let freshest = (0..COLOURS).min_by(|&a, &b| nearest_use[b].total_cmp(&nearest_use[a])).unwrap_or(0);
        kept.push((site, heir_of.map_or(freshest, |index| freed.swap_remove(index).1)));
    }
    kept
}
