use sitelab::{Kind, Metric, Options, Plan, Problem, Site};

use crate::brute::{assert_matches_brute_force, close};

#[test]
fn p_median_matches_brute_force() {
    assert_matches_brute_force(300, |dice| dice.draft(Kind::PMedian, 12));
}

#[test]
fn fixed_charge_matches_brute_force() {
    assert_matches_brute_force(200, |dice| dice.draft(Kind::FixedCharge, 10));
}

/// Costs with no geometry behind them leave a gap at the root, so these reach the branching.
#[test]
fn branching_closes_the_gap_on_random_costs() {
    assert_matches_brute_force(40, |dice| {
        let mut draft = dice.draft(Kind::PMedian, 1);
        draft.sites = (0..40).map(|index| Site::new(index.to_string())).collect();
        draft.metric = Metric::matrix((0..40).map(|_| (0..40).map(|_| dice.whole(10, 60) as f64).collect()).collect());
        draft.model.p = Some(2);
        draft
    });
}

#[test]
fn a_plan_costs_its_fixed_costs_plus_demand_times_distance() {
    let problem = sitelab::read_problem(
        br#"{"metric": {"kind": "planar"}, "transport_rate": 0.5, "model": {"kind": "fixed-charge"}, "sites": [
            {"name": "A", "x": 0, "y": 0, "fixed_cost": 7}, {"name": "B", "x": 3, "y": 4, "demand": 6},
            {"name": "C", "x": 0, "y": 90, "demand": 0}]}"#,
    );
    let evaluation = sitelab::evaluate(&problem.unwrap(), &Plan::opening(&[0])).unwrap();
    assert_eq!((evaluation.objective, evaluation.largest_distance), (7.0 + 0.5 * 6.0 * 5.0, 5.0));
}

#[test]
fn great_circles_are_measured_on_the_sphere() {
    let problem: Problem = sitelab::read_problem(
        br#"{"metric": {"kind": "great-circle", "earth_radius": 2}, "model": {"kind": "p-median", "p": 1},
            "sites": [{"name": "Pole", "lat": 90, "lon": 0}, {"name": "Equator", "lat": 0, "lon": 77}]}"#,
    )
    .unwrap();
    assert!(close(sitelab::solve(&problem, &Options::default()).unwrap().objective.unwrap(), std::f64::consts::PI));
}
