//! What the failure models have beyond one chance, one penalty and one limit.

use sitelab::internal::{harden, rough_tradeoff};
use sitelab::{Draft, Hazard, Method, Plan, Problem};

use crate::brute::{all_plans, assert_matches_brute_force, close, optimum, options, problems};
use crate::failure::{assert_is_frontier, costs_and_risks, expected, worst};
use crate::random::Dice;

pub fn with_hazards(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = expected(dice, sites);
    let last = draft.sites.len() - 1;
    for _ in 0..dice.whole(0, 3) {
        let (chance, sites) = (dice.probability(), (0..dice.whole(0, 5)).map(|_| dice.whole(0, last)).collect());
        draft.model.hazards.push(Hazard::new("", chance, sites));
    }
    draft.model.full_fixed_costs = dice.chance(0.5);
    draft.sites.iter_mut().for_each(|site| site.penalty = dice.chance(0.3).then(|| dice.real(0.0, 200.0)));
    draft
}

pub fn with_levels(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = with_hazards(dice, sites);
    draft.model.levels = Some(dice.whole(1, 4));
    draft
}

#[test]
fn the_cost_is_the_mean_over_every_set_of_hazards_and_failures() {
    for problem in problems(150, |dice| with_hazards(dice, 6)) {
        let (open, model) = (all_plans(&problem).pop().unwrap().open, &problem.model);
        let cost = |working: &[usize]| -> f64 {
            let unit = |site: usize| {
                let penalty = problem.sites[site].penalty.or(model.penalty).unwrap();
                working.iter().map(|&dc| problem.transport_rate * problem.distance(site, dc)).fold(penalty, f64::min)
            };
            problem.sites.iter().enumerate().map(|(index, site)| site.demand * unit(index)).sum()
        };
        let own = open
            .iter()
            .map(|&dc| (problem.sites[dc].failure_probability.or(model.failure_probability).unwrap(), vec![dc]));
        let events: Vec<_> =
            own.chain(model.hazards.iter().map(|hazard| (hazard.probability, hazard.sites.clone()))).collect();
        let mut mean = 0.0;
        for struck in 0..1 << events.len() {
            let (mut chance, mut working) = (1.0, open.clone());
            for (index, (probability, sites)) in events.iter().enumerate() {
                let happens = struck >> index & 1 == 1;
                chance *= if happens { *probability } else { 1.0 - probability };
                working.retain(|dc| !(happens && sites.contains(dc)));
            }
            mean += chance * cost(&working);
        }
        let fixed: f64 = open.iter().filter(|_| model.p.is_none()).map(|&site| problem.sites[site].fixed_cost).sum();
        let alpha = model.alpha.unwrap();
        let objective =
            fixed * if model.full_fixed_costs { 1.0 } else { alpha } + alpha * cost(&open) + (1.0 - alpha) * mean;
        assert!(close(sitelab::evaluate(&problem, &Plan::opening(&open)).unwrap().objective, objective));
    }
}

#[test]
fn hazards_own_penalties_and_full_fixed_costs_match_brute_force() {
    assert_matches_brute_force(400, |dice| with_hazards(dice, 9));
}

#[test]
fn counting_only_some_levels_matches_brute_force() {
    assert_matches_brute_force(400, |dice| with_levels(dice, 9));
}

#[test]
fn levels_leave_out_the_rarest_days() {
    let cost = |levels: Option<usize>| {
        let model = serde_json::json!({"kind": "expected-failure", "p": 2, "alpha": 0, "failure_probability": 0.5, "penalty": 200, "levels": levels});
        sitelab::evaluate(&crate::evaluation::towns(model), &Plan::opening(&[0, 4])).unwrap().objective
    };
    // Half of the days at the nearest DC, a quarter at the other, and a quarter at the penalty.
    assert_eq!([Some(1), Some(2), Some(3), None].map(cost), [35.0, 35.0 + 282.5, 917.5, 917.5]);
}

#[test]
fn each_point_of_the_sweep_of_safe_sites_is_the_optimum_with_those_sites_safe() {
    let mut count = 0;
    for problem in problems(30, |dice| with_hazards(dice, 7)) {
        let check = |point: sitelab::internal::Hardening| {
            let safe = problem
                .edited(|draft| point.safe.iter().for_each(|&site| draft.sites[site].failure_probability = Some(0.0)));
            assert!(point.is_proved && close(point.objective, optimum(&safe.unwrap()).unwrap()));
            count += point.safe.len();
        };
        harden(&problem, 3, &options(Method::Exact, 1e-9), &mut (), check).unwrap();
    }
    assert!(count > 100);
}

pub fn with_own_terms(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = worst(dice, sites);
    let limit = draft.model.limit.unwrap();
    draft.model.emergency_factor = dice.pick(&[None, Some(1.0), Some(1.3), Some(3.0)]);
    draft.model.limit = Some(limit * draft.model.emergency_factor.unwrap_or(1.0));
    draft.sites.iter_mut().for_each(|site| site.failure_limit = dice.chance(0.3).then(|| limit * dice.real(0.5, 3.0)));
    draft
}

#[test]
fn own_limits_and_emergency_rates_match_brute_force() {
    assert_matches_brute_force(500, |dice| with_own_terms(dice, 9));
}

#[test]
fn a_dc_is_held_to_its_own_limit_and_a_detour_pays_the_emergency_rate() {
    let model = serde_json::json!({"kind": "worst-failure", "p": 2, "limit": 2000, "emergency_factor": 2});
    let (problem, plan) = (crate::evaluation::towns(model), Plan::opening(&[0, 4]));
    // Without A, towns A and B pay double for 500 and 90. C is as near to E, and D still pays 10.
    assert_eq!(sitelab::evaluate(&problem, &plan).unwrap().breakdown.last().unwrap().value, 1240.0);
    let keeps = |limit: f64| {
        let own = problem.edited(|draft| draft.sites[0].failure_limit = Some(limit)).unwrap();
        sitelab::evaluate(&own, &plan).unwrap().breach.is_none()
    };
    assert_eq!([keeps(1240.0), keeps(1239.0)], [true, false]);
}

#[test]
fn the_rough_curve_holds_real_plans_and_on_few_sites_is_nearly_always_the_frontier() {
    let (mut whole, mut all) = (0, 0);
    for problem in problems(60, |dice| worst(dice, 7)) {
        let loose = Problem::edited(&problem, |draft| draft.model.limit = Some(1e30)).unwrap();
        let plans = costs_and_risks(&loose);
        let points: Vec<_> =
            rough_tradeoff(&problem, &Default::default(), &mut ()).iter().map(|it| (it.cost, it.risk)).collect();
        assert!(points.iter().all(|point| plans.iter().any(|plan| close(plan.0, point.0) && close(plan.1, point.1))));
        assert!(points.windows(2).all(|pair| pair[0].0 < pair[1].0 && pair[0].1 > pair[1].1), "{points:?}");
        whole += usize::from(std::panic::catch_unwind(|| assert_is_frontier(&points, &plans)).is_ok());
        all += 1;
    }
    assert!(10 * whole >= 9 * all, "{whole} of {all}");
}
