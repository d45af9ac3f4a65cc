//! Tables with gaps, circuity and rounding, in every model.

use std::sync::Arc;

use serde_json::{Value, json};
use sitelab::internal::editing;
use sitelab::{Draft, Kind, Metric, MetricKind, Options, Plan, Problem, Rounding, Status};

use crate::brute::{assert_matches_brute_force, assert_solved, close, optimum, problems};
use crate::random::Dice;
use crate::{failure, ordered, pooling, service};

/// Gives the draft a rectangular table, in any order and with gaps.
pub fn with_gaps(dice: &mut Dice, mut draft: Draft) -> Draft {
    let gaps = dice.pick(&[0.0, 0.15, 0.4, 0.6]);
    let mut side = |is_needed: &dyn Fn(usize) -> bool| {
        let mut side: Vec<usize> =
            (0..draft.sites.len()).filter(|&site| dice.chance(if is_needed(site) { 0.98 } else { 0.3 })).collect();
        side.reverse();
        side
    };
    let rows = side(&|site| draft.sites[site].demand > 0.0 || !draft.scenarios.is_empty());
    let columns = side(&|site| draft.sites[site].role != sitelab::Role::Customer);
    let distance = |dice: &mut Dice| if dice.chance(gaps) { f64::INFINITY } else { dice.whole(0, 20) as f64 * 5.0 };
    draft.metric = Metric::matrix(rows.iter().map(|_| columns.iter().map(|_| distance(dice)).collect()).collect());
    (draft.metric.rows, draft.metric.columns) = (Some(rows), Some(columns));
    draft.transport_rate = dice.pick(&[1.0, 1.0, 1.0, 0.0]);
    draft
}

fn assert_with_gaps(seeds: u64, make: impl Fn(&mut Dice) -> Draft) {
    assert_matches_brute_force(seeds, |dice| {
        let draft = make(dice);
        with_gaps(dice, draft)
    });
}

#[test]
fn the_classical_models_match_brute_force() {
    assert_with_gaps(600, |dice| {
        use Kind::*;
        let kind = dice.pick(&[
            PMedian,
            PMedian,
            FixedCharge,
            FixedCharge,
            PCenter,
            SetCover,
            MaxCover,
            ExpectedCover,
            BackupCover,
        ]);
        let mut draft = service::covering(dice, kind, 9);
        draft.model.busy_probability = Some(0.3);
        draft
    });
}

#[test]
fn the_ranked_models_match_brute_force() {
    assert_with_gaps(200, |dice| {
        let is_convex = dice.chance(0.5);
        ordered::ordered(dice, 8, is_convex)
    });
    assert_with_gaps(200, |dice| {
        let mut draft = service::probabilistic(dice, 8);
        draft.model.k = dice.chance(0.5).then(|| dice.whole(1, draft.sites.len()));
        draft
    });
}

#[test]
fn the_failure_models_match_brute_force() {
    assert_with_gaps(200, |dice| failure::expected(dice, 8));
    assert_with_gaps(300, |dice| failure::worst(dice, 8));
}

#[test]
fn risk_pooling_matches_brute_force() {
    let make = |dice: &mut Dice| {
        let draft = pooling::pooling(dice, 5);
        with_gaps(dice, draft)
    };
    for (problem, optimum) in problems(200, make).flat_map(pooling::with_each_aim) {
        assert_solved(&problem, optimum);
    }
}

/// Two customers and two depots. North has a route to West alone.
fn depots(model: Value, distances: Value) -> Problem {
    let sites = json!([{"name": "North", "role": "customer", "demand": 1}, {"name": "South", "role": "customer", "demand": 900},
        {"name": "West", "demand": 0}, {"name": "East", "demand": 0}]);
    let metric = json!({"kind": "matrix", "rows": [0, 1], "columns": [2, 3], "distances": distances});
    sitelab::read_problem(json!({"metric": metric, "sites": sites, "model": model}).to_string().as_bytes()).unwrap()
}

fn solved(problem: &Problem) -> sitelab::Outcome {
    sitelab::solve(problem, &Options::default()).unwrap()
}

#[test]
fn a_distance_is_never_invented() {
    let problem = depots(json!({"kind": "p-median", "p": 1}), json!([[7, null], [50, 1]]));
    assert_eq!((solved(&problem).plan.open, solved(&problem).objective), (vec![2], Some(45_007.0)));
    let cheaper = sitelab::evaluate(&problem, &Plan::opening(&[3])).unwrap();
    assert_eq!((cheaper.objective, cheaper.unserved), (f64::INFINITY, vec![0]));
    assert_eq!(cheaper.breach.as_deref(), Some("North has no route to its facility."));
    let pinned = problem.edited(|draft| draft.sites[1].role = sitelab::Role::Open).unwrap();
    assert_eq!(solved(&pinned).status, Status::Infeasible);
    assert_eq!(sitelab::read_problem(sitelab::write_problem(&problem).as_bytes()).unwrap(), problem);
}

#[test]
fn a_customer_with_no_route_is_named() {
    let reason = |model: Value, distances: Value| solved(&depots(model, distances)).reason.unwrap();
    let (none, one_each) = (json!([[null, null], [50, 1]]), json!([[7, null], [null, 1]]));
    assert_eq!(reason(json!({"kind": "fixed-charge"}), none.clone()), "No allowed site has a route to: North.");
    assert!(reason(json!({"kind": "set-cover", "radius": 99}), none.clone()).ends_with("none has a route to North."));
    assert!(reason(json!({"kind": "p-center", "p": 1}), one_each).ends_with("has none to: South."));
    let penalised = json!({"kind": "expected-failure", "p": 1, "alpha": 1, "failure_probability": 0, "penalty": 60});
    let outcome = solved(&depots(penalised, none));
    assert_eq!((outcome.objective, outcome.unserved), (Some(960.0), vec![0]));
}

#[test]
fn deleting_a_site_keeps_every_other_distance() {
    let make = |dice: &mut Dice| {
        let draft = dice.draft(Kind::FixedCharge, 6);
        with_gaps(dice, draft)
    };
    for problem in problems(50, make) {
        let sites = problem.sites.len();
        for (gone, after) in
            (0..sites).filter_map(|gone| Some((gone, problem.edited(|draft| editing::remove_site(draft, gone)).ok()?)))
        {
            let old = |site: usize| site + usize::from(site >= gone);
            let pairs = (0..sites - 1).flat_map(|from| (0..sites - 1).map(move |to| (from, to)));
            pairs.for_each(|(from, to)| assert_eq!(after.distance(from, to), problem.distance(old(from), old(to))));
        }
    }
}

#[test]
fn circuity_comes_before_rounding() {
    let towns = crate::evaluation::towns(json!({"kind": "p-median", "p": 2}));
    let distance = |rounding| {
        towns.edited(|draft| (draft.metric.circuity, draft.metric.rounding) = (1.25, rounding)).unwrap().distance(0, 1)
    };
    assert_eq!([None, Some(Rounding::Down), Some(Rounding::Nearest)].map(distance), [12.5, 12.0, 13.0]);
}

#[test]
fn circuity_and_rounding_are_the_table_that_they_give() {
    let make = |dice: &mut Dice| {
        let kind = dice.pick(&[Kind::PMedian, Kind::FixedCharge, Kind::PCenter, Kind::MaxCover]);
        let mut draft = service::covering(dice, kind, 8);
        draft.metric = Metric::new(dice.pick(&[MetricKind::Planar, MetricKind::GreatCircle]));
        draft.metric.circuity = dice.real(1.0, 1.5);
        draft.metric.rounding = dice.pick(&[None, Some(Rounding::Down), Some(Rounding::Nearest)]);
        draft
    };
    for problem in problems(100, make) {
        let sites = 0..problem.sites.len();
        let mut table = Metric::new(MetricKind::Matrix);
        table.distances = Some(Arc::new(
            sites.clone().map(|from| sites.clone().map(|to| problem.distance(from, to)).collect()).collect(),
        ));
        assert_solved(&problem, optimum(&problem.edited(|draft| draft.metric = table).unwrap()));
    }
}

#[test]
fn circuity_stretches_distances_from_a_neighbourhood_too() {
    for problem in problems(15, |dice| ordered::with_neighbourhoods(dice, 5, true)) {
        let straight = problem.edited(|draft| draft.model.setup_costs = false).unwrap();
        let winding = straight.edited(|draft| draft.metric.circuity = 1.5).unwrap();
        let [straight, winding] = [straight, winding].map(|problem| solved(&problem));
        let (expected, found) = (1.5 * straight.objective.unwrap(), winding.objective.unwrap());
        assert!(winding.status == Status::Optimal && (close(found, expected) || (found / expected - 1.0).abs() < 3e-4));
    }
}
