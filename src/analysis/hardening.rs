//! The expected failure cost as more sites become unable to fail (Snyder, Figure 6.3).

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;
use serde::{Deserialize, Serialize};

use crate::models::expected_failure::failure_probability;
use crate::models::{price, solve_observed};
use crate::problem::{Invalid, Kind, Problem, lowest};
use crate::search::{Observer, Options};
use crate::solution::{Plan, Status, Termination};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hardening {
    /// Whether each site was chosen from the plan before, or else drawn from all candidates.
    pub is_chosen: bool,
    /// The sites that have been made unable to fail, in that order.
    pub safe: Vec<usize>,
    pub objective: f64,
    pub is_proved: bool,
}

fn with_safe(problem: &Problem, safe: &[usize]) -> Result<Problem, Invalid> {
    problem.edited(|draft| safe.iter().for_each(|&site| draft.sites[site].failure_probability = Some(0.0)))
}

/// Passes on both series in turn, up to `most` sites. The time limit is for each solve.
pub fn harden(
    problem: &Problem,
    most: usize,
    options: &Options,
    observer: &mut dyn Observer,
    mut emit: impl FnMut(Hardening),
) -> Result<(), Invalid> {
    if problem.model.kind != Kind::ExpectedFailure {
        let complaint =
            format!("is {}, but only in expected-failure do sites have a chance of failing", problem.model.kind.name());
        return Err(Invalid::new("model.kind", complaint));
    }
    let mut options = Options { method: Default::default(), ..options.sharing_tables() };
    let failable: Vec<usize> =
        problem.candidates().into_iter().filter(|&site| failure_probability(problem, site) > 0.0).collect();
    let mut rng = Pcg64Mcg::seed_from_u64(options.seed);
    let mut series = [true, false].map(|is_chosen| (is_chosen, Vec::new(), options.start.clone().unwrap_or_default()));
    for count in 0..=most.min(failable.len()) {
        for (is_chosen, safe, plan) in &mut series {
            let left: Vec<usize> = failable.iter().copied().filter(|site| !safe.contains(site)).collect();
            if count > 0 {
                let next = if *is_chosen {
                    most_worth_hardening(problem, safe, plan, &left)
                } else {
                    left.choose(&mut rng).copied()
                };
                // The chosen series ends when no DC of its plan can fail.
                let Some(site) = next else { continue };
                safe.push(site);
            }
            options.start = Some(plan.clone());
            let outcome = solve_observed(&with_safe(problem, safe)?, &options, observer)?;
            let Some(objective) = outcome.objective.filter(|_| outcome.termination != Termination::Stopped) else {
                return Ok(());
            };
            emit(Hardening {
                is_chosen: *is_chosen,
                safe: safe.clone(),
                objective,
                is_proved: outcome.status == Status::Optimal,
            });
            *plan = outcome.plan;
        }
    }
    Ok(())
}

/// Of the plan's sites that can still fail, the one that would save it the most.
fn most_worth_hardening(problem: &Problem, safe: &[usize], plan: &Plan, left: &[usize]) -> Option<usize> {
    let cost =
        |site: usize| Some((site, price(&with_safe(problem, &[safe, &[site]].concat()).ok()?, plan, &[]).objective?));
    lowest(plan.open.iter().copied().filter(|site| left.contains(site)).filter_map(cost)).map(|(site, _)| site)
}
