//! The thesis's other relaxations, and their knapsack, against brute force.

use std::time::Duration;

use sitelab::internal::relaxations::knapsack::{Item, Knapsack};
use sitelab::internal::relaxations::{bound, list};
use sitelab::{FailureMeasure, Problem};

use crate::brute::{close, optimum, problems};
use crate::formulations::proved;
use crate::random::Dice;
use crate::{failure, pooling};

#[test]
fn the_knapsack_bounds_from_below_and_branching_makes_it_exact() {
    for mut dice in (0..500).map(Dice::new) {
        let mut items: Vec<Item> = Vec::new();
        let (mut knapsack, mut totals) = (Knapsack::default(), vec![[0.0; 2]]);
        for _ in 0..dice.whole(0, 5) {
            let first = items.len();
            for label in first..first + dice.whole(1, 5) {
                items.push(Item { cost: dice.whole(0, 20) as f64 - 10.0, weight: dice.whole(0, 9) as f64, label });
            }
            knapsack.add_class(items[first..].iter().copied());
            totals = totals
                .iter()
                .flat_map(|[cost, weight]| {
                    items[first..].iter().map(move |item| [cost + item.cost, weight + item.weight])
                })
                .collect();
        }
        let capacity = dice.whole(0, 25) as f64;
        let best = totals.iter().filter(|total| total[1] <= capacity).map(|total| total[0]).reduce(f64::min);
        for branches in [0, 2, usize::MAX] {
            let packing = knapsack.pack(capacity, branches);
            assert_eq!(packing.is_some(), best.is_some());
            let Some((packing, best)) = packing.zip(best) else { continue };
            let total = |part: fn(&Item) -> f64| {
                packing.chosen.iter().map(|&(label, share)| share * part(&items[label])).sum::<f64>()
            };
            assert!(close(total(|item| item.cost), packing.cost) && total(|item| item.weight) <= capacity + 1e-9);
            assert!(packing.cost <= best + 1e-9 && (branches < usize::MAX || close(packing.cost, best)));
        }
    }
}

/// Each relaxation's mean share of the optimum. A bound must hold whether or not a plan is known.
fn mean_shares(cases: impl Iterator<Item = (Problem, Option<f64>)>) -> Vec<f64> {
    let (mut shares, mut count) = (Vec::new(), 0.0);
    for (problem, optimum) in cases {
        let (known, entries) = (proved(&problem, 1e-8), list(&problem));
        let mut planless = known.clone();
        planless.objective = None;
        shares.resize(entries.len(), 0.0);
        count += f64::from(optimum > Some(0.0));
        for (entry, share) in entries.iter().zip(&mut shares) {
            let bounds =
                [&known, &planless].map(|known| bound(&problem, &entry.name, known, Duration::from_secs(60)).unwrap());
            let is_valid = |bound: &f64| optimum.is_none_or(|optimum| *bound <= optimum + 1e-6 * (1.0 + optimum));
            assert!(
                bounds.iter().all(is_valid),
                "{}: {bounds:?} against {optimum:?}\n{}",
                entry.name,
                sitelab::write_problem(&problem)
            );
            *share += optimum.filter(|&optimum| optimum > 0.0).map_or(0.0, |optimum| bounds[0] / optimum);
        }
    }
    shares.iter().map(|share| share / count).collect()
}

#[test]
fn the_worst_failure_bounds_are_valid_and_useful() {
    let is_plain = |problem: &Problem| {
        problem.model.hedge_sets.is_empty() && problem.model.failure_measure == FailureMeasure::Total
    };
    let cases = problems(300, |dice| failure::worst(dice, 8))
        .filter(is_plain)
        .map(|problem| (problem.clone(), optimum(&problem)));
    let [llr, alr, hybrid, splitting] = mean_shares(cases)[..] else { panic!() };
    assert!(llr > 0.3 && llr < alr && alr.min(hybrid).min(splitting) > 0.85, "{llr} {alr} {hybrid} {splitting}");
}

#[test]
fn the_robust_splitting_bound_is_valid_and_useful() {
    let robust = |dice: &mut Dice| {
        let mut draft = pooling::pooling(dice, 5);
        (draft.model.theta, draft.model.max_regret) = (Some(0.0), Some(dice.pick(&[0.01, 0.1, 0.4])));
        draft.model.waive_fixed_costs = draft.model.p.is_some() && dice.chance(0.7);
        draft.sites.iter_mut().filter(|_| draft.model.waive_fixed_costs).for_each(|site| site.fixed_cost = 0.0);
        draft.scenarios.iter_mut().for_each(|scenario| scenario.tooling_cost = None);
        draft
    };
    let cases = problems(100, robust).map(|problem| (problem.clone(), pooling::capped_optimum(&problem)));
    assert!(mean_shares(cases)[0] > 0.95);
}
