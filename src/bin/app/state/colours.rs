//! Gives each DC a colour that it keeps from one solve to the next, and that no neighbour has. Plain Rust.

use sitelab::Problem;
use sitelab::internal::sort_by_score;

/// Finding neighbours takes a distance for each DC and each site looked at.
const MOST_DISTANCES: usize = 150_000;
/// So many of a DC's nearest are neighbours, even if no customer lies between them.
const NEAREST: usize = 3;

/// For each of the DCs, the places of those whose territories meet its own: they are some site's nearest two.
fn neighbours(problem: &Problem, open: &[usize]) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); open.len()];
    let step = (problem.sites.len() * open.len()).div_ceil(MOST_DISTANCES).max(1);
    let dcs = open.iter().filter(|_| open.len().pow(2) <= MOST_DISTANCES).map(|&site| (site, NEAREST));
    for (site, reach) in dcs.chain((0..problem.sites.len()).step_by(step).map(|site| (site, 1))) {
        let mut ranked: Vec<(usize, f64)> = open.iter().map(|&dc| problem.distance(site, dc)).enumerate().collect();
        sort_by_score(&mut ranked, |&(_, distance)| distance);
        for &(other, _) in ranked.iter().skip(1).take(reach).filter(|(_, distance)| distance.is_finite()) {
            neighbours[ranked[0].0].push(other);
            neighbours[other].push(ranked[0].0);
        }
    }
    neighbours
}

/// The colour of each site in `open`. One that was open before keeps its own, unless a neighbour has it. Another takes
/// over from the nearest DC that closed, or else takes the colour whose nearest use is farthest away.
pub fn assign(problem: &Problem, open: &[usize], before: &[(usize, usize)], palette: usize) -> Vec<(usize, usize)> {
    let (mut kept, mut freed): (Vec<(usize, usize)>, Vec<_>) = before.iter().partition(|(site, _)| open.contains(site));
    let mut sites = open.to_vec();
    sites.dedup();
    if freed.is_empty() && kept.len() == sites.len() && sites.len() > 4 * palette {
        return kept;
    }
    let (neighbours, mut colours) = (neighbours(problem, &sites), vec![None; sites.len()]);
    // While there are colours enough, no two DCs share one at all.
    let is_free = |colours: &[Option<usize>], slot: usize, colour: usize| match sites.len() <= palette {
        true => !colours.contains(&Some(colour)),
        false => neighbours[slot].iter().all(|&other| colours[other] != Some(colour)),
    };
    kept.retain(|&(site, colour)| {
        let slot = sites.iter().position(|&other| other == site).filter(|&slot| is_free(&colours, slot, colour));
        slot.inspect(|&slot| colours[slot] = Some(colour)).is_some()
    });
    for (slot, &site) in sites.iter().enumerate() {
        if colours[slot].is_some() {
            continue;
        }
        let away = |&(other, _): &(usize, usize)| problem.distance(site, other);
        let heirlooms = (0..freed.len()).filter(|&index| is_free(&colours, slot, freed[index].1));
        let heirloom = heirlooms.min_by(|&a, &b| away(&freed[a]).total_cmp(&away(&freed[b])));
        let mut nearest_use = vec![f64::INFINITY; palette];
        kept.iter().for_each(|used| nearest_use[used.1] = nearest_use[used.1].min(away(used)));
        let mut by_freshness: Vec<usize> = (0..palette).collect();
        sort_by_score(&mut by_freshness, |&colour| -nearest_use[colour]);
        let freshest = by_freshness.iter().find(|&&colour| is_free(&colours, slot, colour)).unwrap_or(&by_freshness[0]);
        let colour = heirloom.map_or(*freshest, |index| freed.swap_remove(index).1);
        colours[slot] = Some(colour);
        kept.push((site, colour));
    }
    kept
}
