//! The evaluator prices the plan that it is given.

use std::time::Duration;

use serde_json::{Value, json};
use sitelab::internal::evaluate_within;
use sitelab::{Options, Plan, Problem};

use crate::anytime::{every_model, minimax_regret};
use crate::brute::close;

/// Five towns on a line, at 0, 10, 50, 90 and 100, with demands of 5, 1, 1, 1 and 4.
pub fn towns(model: Value) -> Problem {
    let site = |(name, x, demand)| json!({"name": name, "x": x, "y": 0, "demand": demand, "fixed_cost": 100});
    let sites = [("A", 0, 5), ("B", 10, 1), ("C", 50, 1), ("D", 90, 1), ("E", 100, 4)].map(site);
    sitelab::read_problem(json!({"metric": {"kind": "planar"}, "sites": sites, "model": model}).to_string().as_bytes())
        .unwrap()
}

pub fn pooling_model(theta: f64) -> Value {
    json!({"kind": "risk-pooling", "beta": 2, "theta": theta, "order_cost": 0, "shipment_cost": 0, "inbound_cost": 0,
        "holding_cost": 1, "lead_time": 1, "z": 1, "days": 250, "variance_ratio": 1})
}

fn assigned(servers: [usize; 5]) -> Plan {
    let mut plan = Plan::opening(&[0, 4]);
    plan.assignments = vec![servers.to_vec()];
    plan
}

#[test]
fn a_customer_sent_past_its_nearest_facility_pays_for_it() {
    let failing = json!({"kind": "expected-failure", "p": 2, "alpha": 0, "failure_probability": 0.5, "penalty": 200});
    let chain = |first: f64, second: f64| 0.5 * first + 0.25 * second + 0.25 * 200.0;
    let expected = 9.0 * chain(0.0, 100.0) + chain(90.0, 10.0) + chain(50.0, 50.0) + chain(10.0, 90.0);
    // B goes 90 to E instead of 10 to A.
    for (model, objective, is_allowed) in [
        (json!({"kind": "p-median", "p": 2}), 150.0, true),
        (json!({"kind": "fixed-charge"}), 350.0, true),
        (json!({"kind": "p-center", "p": 2}), 90.0, true),
        (json!({"kind": "set-cover", "radius": 50}), 2.0, false),
        (json!({"kind": "max-cover", "p": 2, "radius": 10}), 10.0, true),
        (json!({"kind": "expected-cover", "p": 2, "radius": 10, "busy_probability": 0.5}), 5.0, true),
        (json!({"kind": "ordered-median", "p": 2, "weights": {"kind": "k-centrum", "k": 2}}), 140.0, true),
        (json!({"kind": "probabilistic-center", "p": 2}), 90.0, false),
        (failing, expected, true),
        (json!({"kind": "worst-failure", "p": 2, "limit": 1e6}), 150.0, false),
        (pooling_model(0.0), 200.0 + 500.0 * 150.0, true),
    ] {
        let evaluation = sitelab::evaluate(&towns(model.clone()), &assigned([0, 4, 0, 4, 4])).unwrap();
        assert!(close(evaluation.objective, objective), "{model}: {evaluation:?}");
        assert_eq!((evaluation.breach.is_none(), evaluation.largest_distance), (is_allowed, 90.0), "{model}");
        assert_eq!(evaluation.assignments, [[0, 4, 0, 4, 4]]);
        let refusal = sitelab::evaluate(&towns(model), &assigned([0, 1, 0, 4, 4])).unwrap_err();
        assert_eq!(refusal.to_string(), "assignments[0][1] is 1, but must be an open site");
    }
}

#[test]
fn the_solvers_own_assignments_change_nothing() {
    for (problem, _) in every_model(10).filter(|(_, optimum)| optimum.is_some()) {
        let outcome = sitelab::solve(&problem, &Options::default()).unwrap();
        let evaluation = sitelab::evaluate_against(&problem, &outcome.plan, &outcome.scenario_optima).unwrap();
        assert_eq!((Some(evaluation.objective), evaluation.breach), (outcome.objective, None));
    }
}

#[test]
fn regret_is_measured_within_a_time_limit_and_says_when_that_was_too_short() {
    let (problem, plan) = (minimax_regret(), Plan::opening(&[0, 1, 2]));
    assert_eq!(sitelab::evaluate(&problem, &plan).unwrap().caveat, None);
    let hurried = evaluate_within(&problem, &plan, Duration::ZERO);
    let excuse = hurried.map_or_else(|refusal| refusal.to_string(), |evaluation| evaluation.caveat.unwrap());
    assert!(excuse.contains("each scenario"), "{excuse}");
}
