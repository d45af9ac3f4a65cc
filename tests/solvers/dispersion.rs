//! Dispersion.

use serde_json::json;
use sitelab::{Draft, Kind, Plan, Problem};

use crate::brute::assert_matches_brute_force;
use crate::evaluation::towns;
use crate::random::Dice;

pub fn dispersion(dice: &mut Dice, sites: usize) -> Draft {
    loop {
        let draft = dice.draft(Kind::Dispersion, sites);
        if draft.model.p > Some(1) {
            return draft;
        }
    }
}

#[test]
fn dispersion_matches_brute_force() {
    assert_matches_brute_force(800, |dice| dispersion(dice, 13));
}

fn read(distances: serde_json::Value, p: usize) -> Result<Problem, String> {
    let sites = ["A", "B", "C"].map(|name| json!({"name": name}));
    let metric = json!({"kind": "matrix", "distances": distances});
    let file = json!({"sites": sites, "metric": metric, "model": {"kind": "dispersion", "p": p}});
    sitelab::read_problem(file.to_string().as_bytes()).map_err(|error| error.to_string())
}

#[test]
fn a_gap_is_the_shorter_of_the_directions_given() {
    let problem = read(json!([[0, 9, null], [2, 0, 5], [7, 6, 0]]), 2).unwrap();
    let outcome = sitelab::solve(&problem, &Default::default()).unwrap();
    assert_eq!((outcome.objective, outcome.plan.open), (Some(7.0), vec![0, 2]));
}

#[test]
fn a_gap_that_nobody_supplied_is_refused_and_so_is_one_facility() {
    let error = read(json!([[0, 9, null], [2, 0, 5], [null, 6, 0]]), 2).unwrap_err();
    assert!(error.contains("no distance between A and C"), "{error}");
    let error = read(json!([[0, 1, 1], [1, 0, 1], [1, 1, 0]]), 1).unwrap_err();
    assert!(error.contains("model.p") && error.contains("2 or more"), "{error}");
}

#[test]
fn a_lone_facility_has_no_gap() {
    let priced = sitelab::internal::price(&towns(json!({"kind": "dispersion", "p": 2})), &Plan::opening(&[0]), &[]);
    assert_eq!((priced.objective, priced.breakdown.len()), (None, 0));
}
