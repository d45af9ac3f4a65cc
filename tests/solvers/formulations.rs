//! Every formulation must have the optimum that our own solver proves.

use std::collections::BTreeSet;

use sitelab::internal::highs::Ending;
use sitelab::internal::places_facilities;
use sitelab::internal::program::Program;
use sitelab::internal::verdict::{Claim, Finding, Referee, Report};
use sitelab::internal::{MOST_IN_A_TAB, choose, formulate, formulations, lp};
use sitelab::{Draft, Goal, Kind, Method, Metric, MetricKind, Neighbourhood, Norm, Outcome, Problem};

use crate::brute::{options, problems};
use crate::judges::Heard;
use crate::random::Dice;
use crate::{failure, hazards, judges, ordered, pooling, service};

pub fn proved(problem: &Problem, gap: f64) -> Outcome {
    sitelab::solve(problem, &options(Method::Exact, gap)).unwrap()
}

pub fn programs(problem: &Problem, known: &Outcome) -> Vec<(String, Program)> {
    let usable = formulations(problem, MOST_IN_A_TAB).into_iter().filter(|entry| entry.obstacle.is_none());
    usable.map(|entry| (entry.name.clone(), formulate(problem, &entry, known).unwrap())).collect()
}

/// HiGHS must prove our optimum with a true bound, and its plan must have that price.
pub fn disagreement(problem: &Problem, known: &Outcome, heard: &Heard, gap: f64) -> Option<String> {
    let mut report = Report { bound: heard.bound, ..Report::default() };
    report.add_search(problem, &heard.searched, &known.scenario_optima);
    let finding = Referee::new(problem, [known], [&report]).judge(&report).finding;
    let claimed = heard.searched.solution.as_ref().map(|solution| solution.objective);
    let is_optimum = |found: Option<f64>| match (found, known.objective) {
        (Some(found), Some(optimum)) => (found - optimum).abs() <= gap * (1.0 + optimum.abs()),
        (found, optimum) => found == optimum,
    };
    let is_proved = matches!(finding, Finding::Optimal | Finding::Impossible) && heard.bound.is_some();
    (!(is_proved && is_optimum(claimed) && is_optimum(report.value)))
        .then(|| format!("{finding:?}: HiGHS {claimed:?}, ours {:?}, {report:?}", known.objective))
}

fn assert_highs_agrees(seeds: u64, names: &[&str], make: impl Fn(&mut Dice) -> Draft) {
    let (mut jobs, mut cases, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
    for problem in problems(seeds, make) {
        // Where facilities can move, a closer proof takes our solver minutes.
        let known = proved(&problem, if places_facilities(&problem) { 1e-5 } else { 1e-8 });
        // Regret against an optimum of 0 is a billion times a cost, which is past HiGHS's tolerances.
        if known.scenario_optima.iter().all(|best| best.objective > Some(1e-3)) {
            for (name, program) in programs(&problem, &known) {
                jobs.push(judges::exported(lp::write(&problem, &program)));
                cases.push((name.clone(), problem.clone(), known.clone()));
                seen.insert(name);
            }
        }
    }
    assert_eq!(seen, names.iter().map(|name| name.to_string()).collect());
    for (heard, (name, problem, known)) in judges::highs(&jobs).iter().zip(cases) {
        if let Some(fault) = disagreement(&problem, &known, heard, 2e-5) {
            panic!("{name}: {fault}\n{}", sitelab::write_problem(&problem));
        }
    }
}

#[test]
fn the_classical_programs() {
    assert_highs_agrees(150, &["textbook", "linearised"], |dice| {
        use Kind::*;
        let kind = dice.pick(&[PMedian, FixedCharge, PCenter, SetCover, MaxCover, ExpectedCover]);
        let mut draft = service::covering(dice, kind, 9);
        draft.model.busy_probability = Some(dice.probability());
        draft.model.max_per_site = dice.pick(&[None, Some(1), Some(2)]);
        draft
    });
}

#[test]
fn the_partial_and_backup_covering_programs() {
    assert_highs_agrees(60, &["textbook"], |dice| service::partial_cover(dice, 9));
    assert_highs_agrees(60, &["textbook"], |dice| service::covering(dice, Kind::BackupCover, 9));
}

#[test]
fn the_dispersion_program() {
    assert_highs_agrees(60, &["textbook"], |dice| crate::dispersion::dispersion(dice, 9));
}

#[test]
fn the_programs_leave_out_pairs_with_no_route() {
    assert_highs_agrees(150, &["textbook", "levels", "robust"], |dice| {
        let mut draft = match dice.whole(0, 4) {
            0 => failure::expected(dice, 7),
            1 => pooling::pooling(dice, 6),
            _ => {
                let kind = dice.pick(&[Kind::PMedian, Kind::FixedCharge, Kind::PCenter, Kind::MaxCover]);
                service::covering(dice, kind, 8)
            }
        };
        draft.model.theta = Some(0.0);
        crate::routes::with_gaps(dice, draft)
    });
}

#[test]
fn the_worst_failure_programs() {
    assert_highs_agrees(100, &["weak", "strong", "separable", "hedge-sets"], |dice| failure::worst(dice, 6));
}

#[test]
fn expected_failure_by_levels() {
    assert_highs_agrees(100, &["levels"], |dice| {
        let mut draft = failure::expected(dice, 8);
        draft.sites.iter_mut().for_each(|site| site.failure_probability = site.failure_probability.map(|_| 0.0));
        draft
    });
}

#[test]
fn the_failure_programs_follow_levels_penalties_own_limits_and_emergency_rates() {
    assert_highs_agrees(60, &["levels"], |dice| {
        let mut draft = if dice.chance(0.5) { hazards::with_levels(dice, 7) } else { hazards::with_hazards(dice, 7) };
        draft.model.hazards.clear();
        draft.sites.iter_mut().for_each(|site| site.failure_probability = None);
        draft
    });
    assert_highs_agrees(60, &["weak", "strong", "separable", "hedge-sets"], |dice| hazards::with_own_terms(dice, 6));
}

#[test]
fn the_market_share_program() {
    assert_highs_agrees(60, &["shares"], |dice| {
        let mut draft = crate::market::market(dice, 8);
        // Odds of a million to one are past HiGHS's tolerances.
        (draft.model.decay, draft.model.min_distance) = (Some(dice.pick(&[0.0, 1.0, 2.0])), Some(5.0));
        draft
    });
}

#[test]
fn risk_pooling_and_the_robust_programs() {
    assert_highs_agrees(120, &["linearised", "robust"], |dice| {
        let mut draft = pooling::pooling(dice, 6);
        if draft.model.theta != Some(0.0) {
            let demands = draft
                .sites
                .iter_mut()
                .map(|site| &mut site.demand)
                .chain(draft.scenarios.iter_mut().flat_map(|one| &mut one.demand));
            demands.for_each(|demand| *demand = if *demand > 2.0 { 3.0 } else { 0.0 });
        }
        draft.model.max_regret = dice.pick(&[None, None, Some(0.02), Some(0.3)]);
        draft.model.objective = dice.pick(&[Goal::ExpectedCost, Goal::ExpectedCost, Goal::MinimaxRegret]);
        draft
    });
}

#[test]
fn the_probabilistic_center_programs() {
    assert_highs_agrees(
        100,
        &["three-index", "three-index-cuts", "compact", "compact-cuts", "chain", "homogeneous"],
        |dice| {
            let mut draft = service::probabilistic(dice, 6);
            if let Some(chance) = dice.chance(0.3).then(|| dice.probability()) {
                draft.sites.iter_mut().for_each(|site| site.demand_probability = chance);
            }
            draft.model.k = dice.chance(0.6).then(|| dice.whole(1, draft.sites.len()));
            draft
        },
    );
}

#[test]
fn the_discrete_ordered_median_programs() {
    assert_highs_agrees(60, &["three-index", "two-index", "k-sum", "bep"], |dice| {
        let is_convex = dice.chance(0.6);
        ordered::ordered(dice, 6, is_convex)
    });
}

#[test]
fn neighbourhoods_without_cones_give_plans_that_stand_off_their_sites() {
    assert_highs_agrees(10, &["three-index", "two-index", "k-sum", "bep"], |dice| {
        let mut draft = ordered::ordered(dice, 4, true);
        draft.metric = Metric::new(MetricKind::Planar);
        draft.metric.norm = Norm(1.0);
        for site in &mut draft.sites {
            site.neighbourhood = Some(Neighbourhood::Ball { radius: dice.real(1.0, 30.0), norm: Norm::MAX });
        }
        draft
    });
}

#[test]
fn one_time_limit_covers_the_relaxation_the_search_and_their_second_tries() {
    // No whole number is a half, so HiGHS runs three times. Nothing is both 0 and 1, so it runs four times.
    let texts = ["half: 2 x = 1", "low: x <= 0\n high: x >= 1"]
        .map(|rows| format!("Minimize\n value: x\nSubject To\n {rows}\nBinary\n x\nEnd\n"));
    let jobs = texts.map(judges::exported);
    for seconds_a_run in [50.0, 100.0, 200.0] {
        for (heard, job) in judges::slow_highs(&jobs, seconds_a_run).iter().zip(&jobs) {
            assert!(heard.seconds < 1.05 * job.seconds && heard.searched.ending == Ending::OutOfTime, "{heard:?}");
        }
    }
    assert!(judges::slow_highs(&jobs, 20.0).iter().all(|heard| heard.searched.ending == Ending::Proved));
}

#[test]
fn the_cone_programs_of_neighbourhoods() {
    let solid = |dice: &mut Dice| {
        let mut draft = ordered::with_neighbourhoods(dice, 4, true);
        if dice.chance(0.2)
            && draft.metric.norm == Norm::EUCLIDEAN
            && draft.sites.iter().all(|site| !matches!(site.neighbourhood, Some(Neighbourhood::Polygon { .. })))
        {
            draft.sites.iter_mut().for_each(|site| site.z = Some(dice.real(0.0, 50.0)));
        }
        draft
    };
    let mut cones = 0;
    for problem in problems(25, solid) {
        let known = proved(&problem, 1e-5);
        for (name, program) in programs(&problem, &known) {
            let (mut found, optimum) = (f64::INFINITY, known.objective.unwrap());
            judges::clarabel(&program, &[], &mut found);
            assert!(
                (found - optimum).abs() <= 2e-4 * (1.0 + optimum),
                "{name}: {found} against {optimum}\n{}",
                sitelab::write_problem(&problem)
            );
            cones += program.cones.len();
        }
    }
    assert!(cones > 100);
}

/// Snyder's Theorem 5.2.
#[test]
fn the_weak_formulation_has_a_linear_bound_of_0_and_the_strong_a_better_one() {
    let twelve = sitelab::example("capitals")
        .unwrap()
        .edited(|draft| _ = (draft.sites.truncate(12), draft.model.p = Some(3)))
        .unwrap();
    let problem = Problem::new(sitelab::internal::switch_model(&twelve, Kind::WorstFailure)).unwrap();
    let job = |name| {
        let entry = choose(&problem, Some(name), MOST_IN_A_TAB).unwrap();
        judges::exported(lp::write(&problem, &formulate(&problem, &entry, &Outcome::default()).unwrap()))
    };
    let heard = judges::highs(&["weak", "strong", "separable"].map(job));
    let [weak, strong, separable] = [0, 1, 2].map(|index| match heard[index].bound {
        Some(Claim::NoneBetterThan(bound)) => bound,
        other => panic!("{other:?}"),
    });
    let optimum = proved(&problem, 1e-8).objective.unwrap();
    assert!(
        weak.abs() < 1e-6 && strong > 0.5 * optimum && strong <= separable + 1e-3 && separable <= optimum + 1e-3,
        "{weak} {strong} {separable} {optimum}"
    );
}

#[test]
fn a_formulation_that_does_not_fit_says_why() {
    let refusal = |name: &str, kind, formulation| {
        let problem = Problem::new(sitelab::internal::switch_model(&sitelab::example(name).unwrap(), kind)).unwrap();
        choose(&problem, formulation, MOST_IN_A_TAB).unwrap_err().to_string()
    };
    assert!(refusal("capitals", Kind::RiskPooling, None).contains("needs equal demands"));
    assert!(refusal("cities-1000", Kind::WorstFailure, Some("weak")).contains("about 1 billion variables"));
    assert!(refusal("capitals", Kind::ProbabilisticCenter, Some("weak")).contains("has: chain, compact, three-index"));
}

#[test]
fn a_name_cannot_break_out_of_its_comment() {
    let hostile = "A\nMaximize\r x\u{2028}\\* End";
    let problem = sitelab::example("capitals").unwrap().edited(|draft| {
        draft.sites.truncate(8);
        (draft.title, draft.sites[0].name) = (hostile.into(), hostile.repeat(40));
    });
    let (problem, known) = problem.map(|problem| (problem.clone(), proved(&problem, 1e-8))).unwrap();
    let file = lp::write(&problem, &programs(&problem, &known)[0].1);
    assert!(file.lines().all(|line| line.len() < 255 && (line.starts_with("\\ ") || !line.contains("Maximize"))));
    assert_eq!(disagreement(&problem, &known, &judges::highs(&[judges::exported(file)])[0], 1e-7), None);
}

#[test]
fn the_network_program_agrees() {
    assert_highs_agrees(400, &["textbook"], |dice| crate::network::network(dice, 12));
}
