//! Every formulation on the page's HiGHS, with numbers as large as the built-in data's: people times miles.

use std::collections::BTreeSet;

use sitelab::internal::highs::{GAP, Job};
use sitelab::internal::{growth, lp, switch_model};
use sitelab::{Draft, FailureMeasure, Goal, Kind, Problem, Status, Weights, WeightsKind};

use crate::formulations::{disagreement, programs, proved};
use crate::judges;

/// The built-in rate makes costs of about a million. A rate of 1, as an imported table has, makes them 10¹¹.
const RATES: [f64; 2] = [1e-5, 1.0];

/// Sites spread evenly through a data set, from the most people to the fewest, with the page's defaults.
fn sample(name: &str, sites: usize, kind: Kind, rate: f64) -> Problem {
    let sampled = sitelab::example(name).unwrap().edited(|draft| {
        draft.sites = draft.sites.iter().step_by(draft.sites.len() / sites).take(sites).cloned().collect();
        for site in &mut draft.sites {
            site.neighbourhood = None;
            site.fixed_cost *= rate / draft.transport_rate;
        }
        draft.transport_rate = rate;
        draft.model.p = Some(3);
        draft.model.weights.as_mut().unwrap().k = Some(3);
    });
    Problem::new(switch_model(&sampled.unwrap(), kind)).unwrap()
}

fn samples(sites: usize, kind: Kind) -> impl Iterator<Item = Problem> {
    ["states", "cities-88"].into_iter().flat_map(move |name| RATES.map(|rate| sample(name, sites, kind, rate)))
}

fn with(problem: &Problem, change: impl FnOnce(&mut Draft)) -> Problem {
    problem.edited(change).unwrap()
}

/// Each named formulation must be right both as the page runs it and as it is exported.
fn assert_right(names: &[&str], problems: impl IntoIterator<Item = Problem>) {
    let (mut jobs, mut cases, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
    for problem in problems {
        let known = proved(&problem, 1e-8);
        assert!(matches!(known.status, Status::Optimal | Status::Infeasible));
        for (name, program) in programs(&problem, &known).into_iter().filter(|(name, _)| names.contains(&&**name)) {
            let job = Job::new(lp::write(&problem, &program), &program, &known);
            for objective_unit in std::iter::once(1.0).chain((job.objective_unit != 1.0).then_some(job.objective_unit))
            {
                jobs.push(Job { objective_unit, ..job.clone() });
                let model = serde_json::to_string(&problem.model).unwrap();
                let case = format!("{name}, {}, rate {}, unit {objective_unit}", problem.title, problem.transport_rate);
                cases.push((format!("{case}, {model}"), problem.clone(), known.clone()));
            }
            seen.insert(name);
        }
    }
    assert_eq!(seen.len(), names.len());
    let fault = |(heard, (case, problem, known)): (&judges::Heard, &(String, Problem, _))| {
        disagreement(problem, known, heard, GAP).map(|fault| format!("{case}\n  {fault}"))
    };
    let faults: Vec<String> = judges::highs(&jobs).iter().zip(&cases).filter_map(fault).collect();
    assert!(faults.is_empty(), "{} of {} are wrong:\n{}", faults.len(), jobs.len(), faults.join("\n"));
}

#[test]
fn the_network_program() {
    let limited = |(problem, sourcing): (Problem, sitelab::Sourcing)| {
        with(&problem, |draft| {
            let total: f64 = draft.sites.iter().map(|site| site.demand).sum();
            draft.sites.iter_mut().for_each(|site| site.capacity = Some(0.42 * total));
            (draft.sites[11].role, draft.sites[11].capacity) = (sitelab::Role::Plant, Some(0.6 * total));
            (draft.sites[10].role, draft.sites[10].capacity) = (sitelab::Role::Plant, Some(0.6 * total));
            (draft.model.service_distance, draft.model.service_share) = (Some(400.0), Some(0.6));
            draft.model.sourcing = sourcing;
        })
    };
    let sourcings = [sitelab::Sourcing::Split, sitelab::Sourcing::Single];
    assert_right(
        &["textbook"],
        samples(12, Kind::Network).flat_map(|one| sourcings.map(|it| (one.clone(), it))).map(limited),
    );
}

#[test]
fn the_classical_programs() {
    use Kind::*;
    let kinds = [PMedian, FixedCharge, PCenter, SetCover, MaxCover, ExpectedCover];
    assert_right(&["textbook", "linearised"], kinds.into_iter().flat_map(|kind| samples(12, kind)));
}

#[test]
fn the_center_in_any_unit_of_distance() {
    let center = sample("states", 12, Kind::PCenter, 1.0);
    let radii = [1e-6, 6.371e6, 6.371e12];
    assert_right(&["textbook"], radii.map(|radius| with(&center, |draft| draft.metric.earth_radius = Some(radius))));
}

fn weighted_by_demand(sites: usize) -> Vec<Problem> {
    let mut problems = Vec::new();
    for name in ["states", "cities-88"] {
        for kind in [WeightsKind::KCentrum, WeightsKind::CentDian] {
            let mut weights = Weights::new(kind);
            weights.k = Some(sites.div_ceil(5));
            weights.alpha = Some(0.9);
            problems.push(with(&sample(name, sites, Kind::OrderedMedian, 1.0), |draft| {
                draft.model.weights = Some(weights);
                draft.model.weighted = true;
                draft.model.setup_costs = kind == WeightsKind::CentDian;
            }));
        }
    }
    problems
}

#[test]
fn the_convex_ordered_median_programs() {
    assert_right(&["k-sum"], weighted_by_demand(12));
    assert_right(&["bep"], weighted_by_demand(8));
}

#[test]
fn the_ordered_median_programs_that_sort() {
    assert_right(&["two-index", "three-index"], weighted_by_demand(6));
}

#[test]
fn the_probabilistic_center_programs() {
    let problems = ["states", "cities-88"].map(|name| sample(name, 6, Kind::ProbabilisticCenter, 1.0));
    assert_right(&["chain", "compact", "three-index"], problems);
}

#[test]
fn expected_failure_by_levels() {
    let with_and_without_p = |problem: Problem| [with(&problem, |draft| draft.model.p = None), problem];
    assert_right(&["levels"], samples(10, Kind::ExpectedFailure).flat_map(with_and_without_p));
}

#[test]
fn the_worst_failure_programs() {
    use FailureMeasure::*;
    let mut problems = Vec::new();
    for (problem, measure) in samples(6, Kind::WorstFailure).zip([WithFixedCosts, RelativeIncrease, Total, Increase]) {
        for measure in std::iter::once(measure).chain((measure != Total).then_some(Total)) {
            let limited = |limit: f64| {
                with(&problem, |draft| {
                    draft.model.failure_measure = measure;
                    draft.model.limit = Some(limit);
                    draft.model.p = draft.model.p.filter(|_| measure != WithFixedCosts);
                })
            };
            // One limit rules out the cheapest plan, and the other nearly or wholly every plan.
            let unlimited = proved(&limited(1e30), 1e-8).part(sitelab::internal::worst_failure::WORST_FAILURE).unwrap();
            problems.extend([0.95, 0.3].map(|share| limited(share * unlimited)));
        }
    }
    assert_right(&["separable", "hedge-sets", "strong", "weak"], problems);
}

/// With an aim of expected cost, with a cap on regret, and with an aim of least regret.
fn with_each_goal(problem: Problem) -> [Problem; 3] {
    let least_regret = with(&problem, |draft| draft.model.objective = Goal::MinimaxRegret);
    let cap = 1.01 * proved(&least_regret, 1e-8).objective.unwrap() + 0.001;
    [with(&problem, |draft| draft.model.max_regret = Some(cap)), least_regret, problem]
}

#[test]
fn the_robust_programs() {
    let growing = |problem: Problem| {
        let mut problem = with(&problem, |draft| draft.model.theta = Some(0.0));
        for at in [[-120.0, 38.0], [-75.0, 42.0]] {
            problem = with(&problem, |draft| growth::add(&problem, draft, at));
        }
        problem
    };
    assert_right(&["robust"], samples(12, Kind::RiskPooling).map(growing).flat_map(with_each_goal));
}

#[test]
fn risk_pooling_with_equal_demands() {
    let equal = |problem: Problem| {
        with(&problem, |draft| {
            let largest = draft.sites[0].demand;
            draft.sites.iter_mut().for_each(|site| site.demand = largest);
        })
    };
    assert_right(&["linearised"], samples(7, Kind::RiskPooling).map(equal).flat_map(with_each_goal));
}
