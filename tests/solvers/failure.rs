use sitelab::{Draft, Evaluation, FailureMeasure, Kind, Problem};

use crate::brute::{all_plans, assert_matches_brute_force, close, problems};
use crate::random::Dice;

pub fn expected(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = dice.draft(Kind::ExpectedFailure, sites);
    let model = &mut draft.model;
    model.p = model.p.filter(|_| dice.chance(0.6));
    model.alpha = Some(dice.probability());
    model.failure_probability = Some(dice.probability());
    model.penalty = Some(dice.pick(&[0.0, 20.0, 50.0, 150.0, 150.0, 5000.0]));
    let share = dice.pick(&[0.0, 0.3, 1.0]);
    draft.sites.iter_mut().for_each(|site| site.failure_probability = dice.chance(share).then(|| dice.probability()));
    draft
}

#[test]
fn the_expected_failure_cost_is_the_mean_over_every_set_of_failures() {
    for problem in problems(80, |dice| expected(dice, 7)) {
        let (plan, model) = (all_plans(&problem).pop().unwrap(), &problem.model);
        let cost = |is_down: &dyn Fn(usize) -> bool| -> f64 {
            let working = || (0..plan.open.len()).filter(|&slot| !is_down(slot)).map(|slot| plan.open[slot]);
            let unit = |site| {
                working()
                    .map(|open| problem.transport_rate * problem.distance(site, open))
                    .fold(model.penalty.unwrap(), f64::min)
            };
            problem.sites.iter().enumerate().map(|(index, site)| site.demand * unit(index)).sum()
        };
        let mut mean = 0.0;
        for failures in 0..1 << plan.open.len() {
            let is_down = |slot: usize| failures >> slot & 1 == 1;
            let fails =
                |slot: usize| problem.sites[plan.open[slot]].failure_probability.or(model.failure_probability).unwrap();
            let chance: f64 =
                (0..plan.open.len()).map(|slot| if is_down(slot) { fails(slot) } else { 1.0 - fails(slot) }).product();
            mean += chance * cost(&is_down);
        }
        let fixed: f64 =
            plan.open.iter().filter(|_| model.p.is_none()).map(|&site| problem.sites[site].fixed_cost).sum();
        let alpha = model.alpha.unwrap();
        assert!(close(
            sitelab::evaluate(&problem, &plan).unwrap().objective,
            alpha * (fixed + cost(&|_| false)) + (1.0 - alpha) * mean
        ));
    }
}

#[test]
fn expected_failure_matches_brute_force() {
    assert_matches_brute_force(300, |dice| expected(dice, 9));
}

/// The limit is some plan's worst failure, or a little under, so that it binds, ties or cannot be met.
pub fn worst(dice: &mut Dice, sites: usize) -> Draft {
    use FailureMeasure::*;
    let mut draft = dice.draft(Kind::WorstFailure, sites);
    let last = draft.sites.len() - 1;
    draft.model.p = draft.model.p.filter(|_| dice.chance(0.6));
    draft.model.failure_measure = dice.pick(&[Total, Total, Increase, RelativeIncrease, WithFixedCosts]);
    if dice.chance(0.3) {
        draft.model.hedge_sets =
            (0..dice.whole(1, 3)).map(|_| (0..dice.whole(0, 4)).map(|_| dice.whole(0, last)).collect()).collect();
    }
    draft.model.limit = Some(1e30);
    let mut risks: Vec<f64> =
        costs_and_risks(&Problem::new(draft.clone()).unwrap()).into_iter().map(|(_, risk)| risk).collect();
    risks.sort_by(f64::total_cmp);
    risks.truncate(1 + risks.len() / 4);
    draft.model.limit = Some(if risks.is_empty() { 100.0 } else { dice.pick(&risks) * dice.pick(&[1.0, 1.0, 0.9]) });
    draft
}

/// Of every allowed plan.
pub fn costs_and_risks(problem: &Problem) -> Vec<(f64, f64)> {
    let evaluations = all_plans(problem)
        .into_iter()
        .map(|plan| sitelab::evaluate(problem, &plan).unwrap())
        .filter(|one| one.breach.is_none());
    let cost = |one: &Evaluation| {
        if problem.model.kind == Kind::WorstFailure { one.objective } else { one.breakdown[0].value }
    };
    evaluations.map(|one| (cost(&one), one.breakdown.last().unwrap().value)).collect()
}

#[test]
fn worst_failure_matches_brute_force() {
    assert_matches_brute_force(500, |dice| worst(dice, 9));
}

const PAIR: &str = r#"{"metric": {"kind": "planar"}, "sites": [{"name": "A", "x": 0, "y": 0, "demand": 3, "fixed_cost": 100},
    {"name": "B", "x": 10, "y": 0, "fixed_cost": 50}, {"name": "C", "x": 14, "y": 0, "role": "customer"}],
    "model": {"kind": "worst-failure", "limit": 1000}}"#;

#[test]
fn each_measure_of_failure_is_as_defined() {
    // Every day, C travels 4. Losing A sends 3 units 10 further.
    use FailureMeasure::*;
    for (measure, expected) in [(Total, 34.0), (Increase, 30.0), (RelativeIncrease, 7.5), (WithFixedCosts, 184.0)] {
        let problem = sitelab::read_problem(PAIR.as_bytes())
            .unwrap()
            .edited(|draft| draft.model.failure_measure = measure)
            .unwrap();
        assert_eq!(costs_and_risks(&problem), [(154.0, expected)]);
    }
}

#[test]
fn an_impossible_limit_gives_the_lowest_reachable() {
    let problem =
        sitelab::read_problem(PAIR.as_bytes()).unwrap().edited(|draft| draft.model.limit = Some(33.0)).unwrap();
    let reason = sitelab::solve(&problem, &Default::default()).unwrap().reason.unwrap();
    assert_eq!(reason, "No plan can meet this limit: the lowest reachable limit found is 34.");
}

pub fn curve(problem: &Problem) -> Vec<(f64, f64)> {
    let mut points = Vec::new();
    assert!(
        sitelab::tradeoff(problem, &Default::default(), &mut (), |point| points.push((point.cost, point.risk)))
            .unwrap()
    );
    assert!(points.windows(2).all(|pair| pair[0].0 < pair[1].0 && pair[0].1 > pair[1].1), "{points:?}");
    points
}

/// No plan beats a point on both counts, and some point is as good as each plan.
pub fn assert_is_frontier(points: &[(f64, f64)], plans: &[(f64, f64)]) {
    let no_worse = |a: f64, b: f64| a <= b + 1e-5 * (1.0 + b);
    let beats = |a: (f64, f64), b: (f64, f64)| a.0 <= b.0 && a.1 <= b.1 && !(no_worse(b.0, a.0) && no_worse(b.1, a.1));
    assert!(!points.iter().any(|&point| plans.iter().any(|&plan| beats(plan, point))), "{points:?} {plans:?}");
    assert!(
        plans.iter().all(|plan| points.iter().any(|point| no_worse(point.0, plan.0) && no_worse(point.1, plan.1))),
        "{points:?} {plans:?}"
    );
}

#[test]
fn the_worst_failure_curve_is_the_whole_frontier() {
    for problem in problems(80, |dice| worst(dice, 7)) {
        assert_is_frontier(
            &curve(&problem),
            &costs_and_risks(&problem.edited(|draft| draft.model.limit = Some(1e30)).unwrap()),
        );
    }
}

#[test]
fn a_curve_traced_from_its_middle_is_the_rest_of_the_whole() {
    use sitelab::internal::{rough_tradeoff, splitting_risk, tradeoff_from};
    let mut proper_parts = 0;
    for problem in problems(80, |dice| worst(dice, 7)) {
        let (options, mut whole) = (Default::default(), Vec::new());
        sitelab::tradeoff(&problem, &options, &mut (), |point| whole.push(point)).unwrap();
        let Some(cheapest) = whole.first() else { continue };
        for sketch in [Vec::new(), rough_tradeoff(&problem, &options, &mut ())] {
            let (middle, mut rest) = (splitting_risk(&problem, cheapest, &sketch).unwrap(), Vec::new());
            assert!(tradeoff_from(&problem, middle, &options, &mut (), &mut |point| rest.push(point)).unwrap());
            let expected: Vec<_> = whole.iter().filter(|point| point.risk <= middle * (1.0 + 1e-12)).collect();
            assert_eq!(rest.len(), expected.len(), "from {middle}: {rest:?} of {whole:?}");
            assert!(rest.iter().zip(expected).all(|(a, b)| close(a.cost, b.cost) && close(a.risk, b.risk)));
            proper_parts += usize::from((1..whole.len()).contains(&rest.len()));
        }
    }
    assert!(proper_parts > 10, "{proper_parts}");
}

#[test]
fn the_expected_failure_curve_holds_the_best_plan_for_every_weight() {
    for problem in problems(80, |dice| expected(dice, 7)) {
        let (points, plans) = (curve(&problem), costs_and_risks(&problem));
        for alpha in (1..20).map(|step| f64::from(step) / 20.0) {
            let best = |pairs: &[(f64, f64)]| {
                pairs.iter().map(|(cost, risk)| alpha * cost + (1.0 - alpha) * risk).fold(f64::INFINITY, f64::min)
            };
            assert!(
                (best(&points) - best(&plans)).abs() <= 1e-6 * (1.0 + best(&plans)),
                "{}",
                sitelab::write_problem(&problem)
            );
        }
    }
}
