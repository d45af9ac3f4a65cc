//! No proof or bound stands against a plan that we hold.

use sitelab::internal::highs::{Ending, Searched, Solution};
use sitelab::internal::verdict::{Claim, Finding, Referee, Report, Verdict};
use sitelab::{Kind, Outcome, Problem, Status};

use crate::formulations::proved;

/// One facility costs 36 at West, 27 in the Middle and 34 at East. Within 1, it covers a demand of 2, 2 and 3.
fn line(kind: Kind) -> Problem {
    let file = br#"{"metric": {"kind": "planar"}, "model": {"kind": "p-median", "p": 1, "radius": 1}, "sites": [
        {"name": "West", "x": 0, "y": 0, "demand": 2}, {"name": "Middle", "x": 3, "y": 0, "demand": 2},
        {"name": "East", "x": 10, "y": 0, "demand": 3}]}"#;
    sitelab::read_problem(file).unwrap().edited(|draft| draft.model.kind = kind).unwrap()
}

/// HiGHS opens these sites, and gives them this value.
fn report(problem: &Problem, ending: Ending, found: Option<(&[usize], f64)>) -> Report {
    let solution = found.map(|(open, objective)| Solution {
        objective,
        columns: open.iter().map(|site| (format!("open_{site}"), 0.999_999_9)).collect(),
    });
    let mut report = Report::default();
    report.add_search(problem, &Searched { solution, ending, seconds: 0.0 }, &[]);
    report
}

fn against_our_solver(problem: &Problem, report: &Report) -> Verdict {
    Referee::new(problem, [&proved(problem, 1e-8)], [report]).judge(report)
}

#[test]
fn the_value_is_our_price() {
    let problem = line(Kind::PMedian);
    let unfinished = report(&problem, Ending::OutOfTime, Some((&[0], 99.0)));
    assert_eq!(unfinished.value, Some(36.0));
    assert_eq!(against_our_solver(&problem, &unfinished).finding, Finding::Unproved);
}

#[test]
fn a_proof_stands_only_if_no_plan_contradicts_it() {
    let cases: [(_, Option<(&[usize], _)>, _); 8] = [
        (Kind::PMedian, Some((&[1], 27.0)), Finding::Optimal),
        (Kind::PMedian, Some((&[1], 27.002)), Finding::Optimal),
        (Kind::PMedian, Some((&[0], 36.0)), Finding::FalseOptimum(27.0)),
        (Kind::PMedian, Some((&[0], 27.0)), Finding::Mispriced),
        (Kind::PMedian, None, Finding::FalseImpossibility(27.0)),
        (Kind::MaxCover, Some((&[2], 3.0)), Finding::Optimal),
        (Kind::MaxCover, Some((&[0], 2.0)), Finding::FalseOptimum(3.0)),
        (Kind::MaxCover, Some((&[0], 3.0)), Finding::Mispriced),
    ];
    for (kind, found, expected) in cases {
        let problem = line(kind);
        assert_eq!(against_our_solver(&problem, &report(&problem, Ending::Proved, found)).finding, expected);
    }
}

#[test]
fn a_plan_that_breaks_a_constraint_has_no_value_and_refutes_nothing() {
    let problem = line(Kind::PMedian);
    let optimal = report(&problem, Ending::Proved, Some((&[1], 27.0)));
    for open in [&[0, 2][..], &[]] {
        let broken = report(&problem, Ending::Proved, Some((open, 6.0)));
        let referee = Referee::new(&problem, [], [&broken, &optimal]);
        assert!(broken.value.is_none() && matches!(referee.judge(&broken).finding, Finding::Breach(_)));
        assert_eq!(referee.judge(&optimal).finding, Finding::Optimal);
    }
}

#[test]
fn another_trials_plan_refutes_any_solver() {
    let problem = line(Kind::PMedian);
    let unproved = report(&problem, Ending::OutOfTime, Some((&[2], 34.0)));
    let mut ours = Outcome::default();
    ours.status = Status::Infeasible;
    for impossible in [report(&problem, Ending::Proved, None), Report::of_outcome(&ours)] {
        let finding = |held: &Report| Referee::new(&problem, [], [held]).judge(&impossible).finding;
        assert_eq!(finding(&impossible), Finding::Impossible);
        assert_eq!(finding(&unproved), Finding::FalseImpossibility(34.0));
    }
}

#[test]
fn a_bound_that_rules_out_a_plan_is_withheld() {
    use Claim::*;
    for (kind, claimed, bound, finding) in [
        (Kind::PMedian, NoneBetterThan(20.0), Some(NoneBetterThan(20.0)), Finding::Unproved),
        (Kind::PMedian, NoneBetterThan(27.000_001), Some(NoneBetterThan(27.0)), Finding::Unproved),
        (Kind::PMedian, NoneBetterThan(27.001), None, Finding::FalseBound(27.0)),
        (Kind::PMedian, NoPlan, None, Finding::FalseBound(27.0)),
        (Kind::MaxCover, NoneBetterThan(4.0), Some(NoneBetterThan(4.0)), Finding::Unproved),
        (Kind::MaxCover, NoneBetterThan(2.5), None, Finding::FalseBound(3.0)),
    ] {
        let report = Report { bound: Some(claimed), ..Report::default() };
        assert_eq!(against_our_solver(&line(kind), &report), Verdict { bound, finding });
    }
}

#[test]
fn regret_against_unsolved_scenarios_refutes_nothing() {
    let problem = line(Kind::PMedian);
    let mut early = proved(&problem, 1e-8);
    early.scenario_optima = vec![Outcome::default()];
    let report = Report { bound: Some(Claim::NoneBetterThan(30.0)), ..Report::default() };
    assert_eq!(Referee::new(&problem, [&early], []).judge(&report).finding, Finding::Unproved);
}
