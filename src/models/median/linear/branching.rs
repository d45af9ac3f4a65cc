//! Reliability branching (Achterberg, Koch and Martin, 2005): a site is judged by what branching on it has done
//! before, or by a few pivots each way while it has too little history.

use super::core::Core;
use super::simplex::Simplex;
use crate::problem::sort_by_score;
use crate::search::{Search, SiteBounds, lowest};

/// So many rises each way make a site's history.
const RELIABLE: f64 = 1.0;
const TRIAL_PIVOTS: usize = 50;
/// The choice ends when so many sites in a row have failed to beat the best.
const LOOK_AHEAD: usize = 6;

/// For each site, closing and then opening: the sum of the bound's rises for a unit of share, and their number.
pub struct History(Vec<[(f64, f64); 2]>);

impl History {
    pub fn new(sites: usize) -> Self {
        Self(vec![Default::default(); sites])
    }

    pub fn learn(&mut self, site: usize, share: f64, opens: bool, rise: f64) {
        let (sum, count) = &mut self.0[site][usize::from(opens)];
        (*sum, *count) = (*sum + rise.max(0.0) / (f64::from(opens) - share).abs().max(1e-3), *count + 1.0);
    }

    /// The site to branch on. `None` if none is free, or a trial has fixed one, so that the node must be looked at again.
    pub fn choose(
        &mut self,
        (core, simplex): (&mut Core, &Simplex),
        bounds: &mut SiteBounds,
        pivots_left: &mut usize,
        search: &mut Search,
    ) -> Option<usize> {
        let least = core.error;
        let merit = |rises: [f64; 2]| rises[0].max(least) * rises[1].max(least);
        let usual = [0, 1].map(|side| {
            let sides = || self.0.iter().map(|sides| sides[side]);
            (least + sides().map(|side| side.0).sum::<f64>()) / sides().map(|side| side.1).sum::<f64>().max(1.0)
        });
        let expected = |site: usize| {
            let [down, up] = [0, 1].map(|side| match self.0[site][side] {
                (_, 0.0) => usual[side],
                (sum, count) => sum / count,
            });
            (site, merit([down * simplex.shares[site], up * (1.0 - simplex.shares[site])]))
        };
        let mut in_doubt: Vec<(usize, f64)> = simplex.in_doubt(bounds).map(expected).collect();
        sort_by_score(&mut in_doubt, |&(_, score)| -score);
        // A whole solution is left standing only by rounding, or by a missing route.
        let (mut best, _) = lowest(bounds.free().map(|site| (site, -simplex.shares[site])))?;
        let (mut highest, mut misses) = (f64::NEG_INFINITY, 0);
        for (site, mut score) in in_doubt {
            if self.0[site].iter().any(|side| side.1 < RELIABLE) {
                let mut rises = [0.0; 2];
                for opens in [false, true] {
                    let (mut trial, child, mut left) = (simplex.clone(), decided(bounds, site, opens), TRIAL_PIVOTS);
                    trial.solve(core, &child, &mut left, search);
                    *pivots_left = pivots_left.saturating_sub(TRIAL_PIVOTS - left);
                    rises[usize::from(opens)] = trial.estimate - simplex.estimate;
                    self.learn(site, simplex.shares[site], opens, rises[usize::from(opens)]);
                    if search.can_prune(trial.estimate) && search.prune(trial.proved_bound(core, &child)) {
                        decide(bounds, site, !opens);
                        return None;
                    }
                }
                score = merit(rises);
            }
            misses += 1;
            if score > highest {
                (best, highest, misses) = (site, score, 0);
            }
            if misses == LOOK_AHEAD || search.must_stop() {
                break;
            }
        }
        Some(best)
    }
}

pub fn decide(bounds: &mut SiteBounds, site: usize, opens: bool) {
    (bounds.lower[site], bounds.upper[site]) = (opens.into(), opens.into());
}

pub fn decided(bounds: &SiteBounds, site: usize, opens: bool) -> SiteBounds {
    let mut bounds = bounds.clone();
    decide(&mut bounds, site, opens);
    bounds
}
