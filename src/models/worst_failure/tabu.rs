//! The thesis's tabu search (Algorithm 5.1), with the parameters of its Table 5.2.

use rand::Rng;

use super::scorer::Penalised;
use crate::search::local::{self, Scorer};
use crate::search::{Search, SiteBounds, Step, TabuMove, improves, lowest};

const TENURE: usize = 6;
/// Iterations without a better plan before the number of facilities may stray one further from p.
const PATIENCE: usize = 25;
/// Iterations between changes to the penalty.
const PENALTY_PERIOD: usize = 10;

pub fn search(scorer: &mut Penalised, site_bounds: &SiteBounds, search: &mut Search) {
    let mut open = start(scorer, site_bounds, search);
    let most_iterations = (2 * site_bounds.allowed().count()).max(100);
    // For adding and for dropping: the iteration until which each site's move is tabu.
    let mut tabu_until = [vec![0; site_bounds.sites()], vec![0; site_bounds.sites()]];
    let (mut since_better, mut infeasible) = (0, 0);
    for iteration in 1..=most_iterations {
        if search.must_stop() || (search.best().is_some() && since_better >= most_iterations / 2) {
            break;
        }
        let (spare, slack) = (local::openings(site_bounds, &open), since_better / PATIENCE);
        let adds = match site_bounds.count {
            _ if spare.is_empty() => false,
            _ if open.len() <= 2 => true,
            Some(count) if open.len() + slack < count => true,
            Some(count) if open.len() > count + slack => false,
            _ => search.rng.random(),
        };
        let after = |site: usize| -> Vec<usize> {
            open.iter().copied().filter(|&other| other != site).chain(adds.then_some(site)).collect()
        };
        let moves = if adds {
            spare
        } else {
            open.iter().copied().filter(|&site| !site_bounds.must_open(site) && open.len() > 1).collect()
        };
        let best_value = search.value();
        let allowed = moves.into_iter().take_while(|_| !search.must_stop()).filter_map(|site| {
            let plan = after(site);
            let cost = scorer.cost_of(&plan);
            let aspires = improves(cost, best_value) && has_count(site_bounds, &plan) && scorer.is_feasible(&plan);
            (tabu_until[usize::from(adds)][site] < iteration || aspires).then_some((site, cost))
        });
        let (before, mut action) = (open.clone(), "Wait, since every move is tabu");
        if let Some((site, _)) = lowest(allowed) {
            let until = std::mem::replace(&mut tabu_until[usize::from(adds)][site], iteration + TENURE);
            action = match (until < iteration, adds) {
                (true, true) => "Make the best addition that is not tabu",
                (true, false) => "Make the best drop that is not tabu",
                (false, _) => "Make a tabu move, since it gives the best plan yet",
            };
            open = after(site);
        }
        if has_count(site_bounds, &open) {
            scorer.offer(&open, search);
        }
        search.step(|| Step { tabu: tabu_moves(&tabu_until, iteration), ..Step::moved(action, &before, &open) });
        since_better = if search.value() < best_value { 0 } else { since_better + 1 };
        infeasible += usize::from(!scorer.is_feasible(&open));
        if iteration.is_multiple_of(PENALTY_PERIOD) {
            scorer.penalty = (scorer.penalty * (infeasible as f64 / 5.0 - 1.0).exp2()).clamp(1e-9, 1e9);
            infeasible = 0;
        }
    }
}

fn tabu_moves(tabu_until: &[Vec<usize>; 2], iteration: usize) -> Vec<TabuMove> {
    let moves = [false, true].into_iter().zip(tabu_until).flat_map(|(is_addition, untils)| {
        let waiting = untils.iter().enumerate().filter(|(_, until)| **until > iteration);
        waiting.map(move |(site, until)| TabuMove { site, is_addition, iterations_left: until - iteration })
    });
    moves.collect()
}

fn has_count(site_bounds: &SiteBounds, open: &[usize]) -> bool {
    site_bounds.count.is_none_or(|count| count == open.len())
}

/// Greedy on the everyday cost. With fixed charges it goes on adding until the plan is feasible (§5.7).
fn start(scorer: &mut Penalised, site_bounds: &SiteBounds, search: &mut Search) -> Vec<usize> {
    let penalty = std::mem::take(&mut scorer.penalty);
    let mut open = local::greedy(scorer, site_bounds, site_bounds.required(), search);
    while site_bounds.count.is_none()
        && open.len() < site_bounds.allowed().count()
        && !scorer.is_feasible(&open)
        && !search.must_stop()
    {
        open = local::greedy(scorer, &SiteBounds { count: Some(open.len() + 1), ..site_bounds.clone() }, open, search);
    }
    scorer.penalty = penalty;
    open
}
