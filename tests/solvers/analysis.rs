//! What-ifs and the curve against p.

use std::collections::BTreeMap;
use std::time::Duration;

use serde_json::json;
use sitelab::internal::lesson::{Figure, figures};
use sitelab::internal::{BestByCount, Operation, failure_measure, sweep, what_if};
use sitelab::{Kind, Options, Outcome, Plan, Status};

use crate::anytime::every_model;
use crate::brute::{close, optimum, problems};
use crate::evaluation::{pooling_model, towns};

#[test]
fn a_failure_is_priced_in_the_models_own_measure() {
    for (model, before, after) in [
        (json!({"kind": "p-median", "p": 2}), 70.0, 550.0),
        (json!({"kind": "fixed-charge"}), 270.0, 750.0),
        (json!({"kind": "p-center", "p": 2}), 50.0, 100.0),
        (json!({"kind": "set-cover", "radius": 50}), 12.0, 7.0),
        (json!({"kind": "max-cover", "p": 2, "radius": 10}), 11.0, 6.0),
        (json!({"kind": "ordered-median", "p": 2, "weights": {"kind": "median"}, "setup_costs": true}), 270.0, 450.0),
        (json!({"kind": "expected-failure", "alpha": 1, "failure_probability": 0, "penalty": 60}), 270.0, 560.0),
        (json!({"kind": "worst-failure", "limit": 1}), 270.0, 750.0),
        (pooling_model(3.0), 35_200.0 + 3.0 * (7_f64.sqrt() + 5_f64.sqrt()), 275_200.0 + 3.0 * 12_f64.sqrt()),
    ] {
        let problem = towns(model.clone());
        let measure = failure_measure(&problem).unwrap_or(problem.clone());
        let price = |down: &[usize]| what_if(&measure, &Operation::of(&problem, &Plan::opening(&[0, 4]), down), &[]);
        assert!(close(price(&[1]).objective.unwrap(), before), "{model}: {:?}", price(&[1]));
        assert!(close(price(&[4]).objective.unwrap(), after), "{model}: {:?}", price(&[4]));
        assert_eq!(price(&[0, 4]).objective, None);
    }
}

#[test]
fn a_plan_at_work_agrees_with_its_outcome() {
    let mut unserved = 0;
    for (problem, _) in every_model(20).filter(|(_, optimum)| optimum.is_some()) {
        let outcome = sitelab::solve(&problem, &Options::default()).unwrap();
        let operation = Operation::of(&problem, &outcome.plan, &[]);
        assert_eq!(what_if(&problem, &operation, &outcome.scenario_optima).objective, outcome.objective);
        let lacks_a_trip = |&site: &usize| problem.sites[site].demand > 0.0 && operation.trips[0][site].is_none();
        assert_eq!((0..problem.sites.len()).filter(lacks_a_trip).collect::<Vec<_>>(), outcome.unserved);
        if problem.model.kind == Kind::MaxCover {
            let served = operation.facilities(&problem, 0).iter().map(|facility| facility.demand).sum();
            assert!(close(served, outcome.objective.unwrap()));
        }
        unserved += outcome.unserved.len();
    }
    assert!(unserved > 20);
}

#[test]
fn a_lesson_quotes_failures_on_the_models_own_scale() {
    let problem = towns(pooling_model(0.0));
    let figures =
        figures(&problem, &sitelab::internal::price(&problem, &Plan::opening(&[0, 4]), &[]), &[4], Default::default());
    let quoted = |name: &str| match figures.iter().find(|figure| figure.0 == name) {
        Some((_, Figure::Number(value, _))) => *value,
        other => panic!("{other:?}"),
    };
    let quotes = ["transport", "transport_after_failures", "worst_failure"].map(quoted);
    assert_eq!(quotes, [70.0, 550.0, 650.0].map(|cost| 500.0 * cost));
}

#[test]
fn the_curve_against_p_is_the_optimum_at_each_count() {
    for problem in problems(30, |dice| dice.draft(Kind::PMedian, 8)) {
        let mut found = BTreeMap::new();
        sweep(&problem, 1..=9, &Options::default(), &mut (), |point| _ = found.insert(point.plan.open.len(), point));
        for p in 1..=9 {
            let expected = problem.edited(|draft| draft.model.p = Some(p)).ok().and_then(|problem| optimum(&problem));
            let point = found.get(&p).map(|point| (point.status, point.objective.unwrap()));
            assert_eq!(point.map(|point| point.0), expected.map(|_| Status::Optimal));
            assert!(point.zip(expected).is_none_or(|(point, expected)| point.1 <= expected * 1.0001 + 1e-9));
        }
    }
}

#[test]
fn with_no_time_the_curve_still_goes_through_the_shown_plan_and_falls() {
    let problem = sitelab::example("cities-150").unwrap();
    let shown = sitelab::solve(&problem, &Options::default()).unwrap();
    let mut options = Options::default();
    (options.start, options.time_limit) = (Some(shown.plan), Some(Duration::ZERO));
    let mut best = BestByCount::new(&problem);
    sweep(&problem, 1..=12, &options, &mut (), |point| assert!(best.offer(&point)));
    let values: Vec<f64> = best.points().map(|point| point.objective.unwrap()).collect();
    assert_eq!((values.len(), values[4]), (12, shown.objective.unwrap()));
    assert!(values.is_sorted_by(|a, b| a >= b), "{values:?}");
}

#[test]
fn a_point_that_fewer_facilities_beat_is_not_drawn() {
    let problem = towns(json!({"kind": "p-median", "p": 1}));
    let mut best = BestByCount::new(&problem);
    for open in [&[1][..], &[0, 4], &[1, 2, 3], &[0, 2, 3, 4]] {
        best.offer(&sitelab::internal::price(&problem, &Plan::opening(open), &[]));
    }
    assert_eq!(best.points().map(|point: &Outcome| point.plan.open.len()).collect::<Vec<_>>(), [1, 2, 4]);
}
