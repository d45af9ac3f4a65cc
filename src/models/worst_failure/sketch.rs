//! A whole trade-off curve by tabu search, which is how the thesis traces it (§5.6, §5.10.4).
//!
//! It searches at both ends and then at limits that halve the range, and keeps every plan met that no other beats.

use super::front::Front;
use super::scorer::Penalised;
use super::{lowest_limit, tabu};
use crate::search::local::Scorer;
use crate::search::{Search, SiteBounds};
use crate::solution::Plan;

/// A power of two.
const LIMITS: u32 = 32;

pub fn plans(mut scorer: Penalised, site_bounds: &SiteBounds, search: &mut Search) -> Vec<Plan> {
    scorer.front = Some(Front::default());
    let search_within = |limit: f64, scorer: &mut Penalised, search: &mut Search| {
        (scorer.limit, scorer.penalty) = (limit, 2.0);
        tabu::search(scorer, site_bounds, &mut search.nested(0.0));
    };
    // On a large map, the time may run out before any search ends.
    let cheap = scorer.median.starting_plan(site_bounds, &Default::default(), search);
    scorer.offer(&cheap, &mut search.nested(0.0));
    let (loose, least) = (scorer.limit, lowest_limit(&mut scorer, site_bounds, search));
    search_within(loose, &mut scorer, search);
    let most = scorer.front.iter().flat_map(|front| front.0.first()).map(|cheapest| cheapest.1).fold(least, f64::max);
    for turn in (0..LIMITS).take_while(|_| least < most) {
        // Reversed bits count 0, 1/2, 1/4, 3/4 and so on. Plans crowd toward the safe end, so the limits do too.
        let share = f64::from(turn.reverse_bits()) / f64::from(u32::MAX);
        if !search.must_stop() {
            search_within((least + (most - least) * share * share) * (1.0 + 1e-9), &mut scorer, search);
        }
    }
    scorer.front.into_iter().flat_map(|front| front.0).map(|(.., open)| Plan::opening(&open)).collect()
}
