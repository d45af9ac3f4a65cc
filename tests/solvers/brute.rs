//! The optimum by trying every plan, and the comparison of a solver with it.

use sitelab::internal::pooling::measures_regret;
use sitelab::{Draft, Kind, Method, Options, Outcome, Plan, Problem, Role, Status, Termination};

use crate::random::{CROWD, Dice};

/// Every set of sites, or with vehicles every multiset, of the right size.
pub fn all_plans(problem: &Problem) -> Vec<Plan> {
    let (sites, count) = (problem.sites.len(), problem.model.facility_count());
    let mut sets: Vec<Vec<usize>> = vec![Vec::new()];
    let copies = if problem.model.kind == Kind::ExpectedCover { count.unwrap() } else { 1 };
    // A crowd of customers would make the sets too many, and none of them can open.
    for site in (0..sites).filter(|&site| sites < CROWD || problem.sites[site].role != Role::Customer) {
        let grown = sets.iter().flat_map(|set| (0..=copies).map(move |held| [set.clone(), vec![site; held]].concat()));
        sets = grown.filter(|set| count.is_none_or(|count| set.len() <= count)).collect();
    }
    sets.iter()
        .filter(|set| count.map_or(!set.is_empty(), |count| set.len() == count))
        .map(|set| Plan::opening(set))
        .collect()
}

/// `None` where no plan is feasible.
pub fn optimum(problem: &Problem) -> Option<f64> {
    let priced = all_plans(problem).into_iter().map(|plan| sitelab::evaluate(problem, &plan).unwrap());
    let feasible = priced.filter(|evaluation| evaluation.breach.is_none()).map(|evaluation| evaluation.objective);
    feasible.reduce(if problem.model.kind.maximises() { f64::max } else { f64::min })
}

pub fn options(method: Method, gap: f64) -> Options {
    let mut options = Options::default();
    (options.method, options.gap) = (method, gap);
    // Only so that a search that never ends fails its test.
    options.time_limit = Some(std::time::Duration::from_secs(120));
    options
}

pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-7 * (1.0 + a.abs())
}

/// Any set of sites will do, unless the model has a constraint that a heuristic or a hurried search can miss.
fn may_lack_a_plan(problem: &Problem, outcome: &Outcome) -> bool {
    let was_cut_short = outcome.termination != Termination::Finished;
    match problem.model.kind {
        _ if was_cut_short && problem.metric.rows.is_some() => true,
        Kind::WorstFailure => true,
        Kind::Network => {
            was_cut_short
                || outcome.status == Status::Unknown && problem.sites.iter().any(|site| site.capacity.is_some())
        }
        Kind::RiskPooling => problem.model.max_regret.is_some() || (was_cut_short && measures_regret(problem)),
        Kind::SetCover | Kind::BackupCover => was_cut_short,
        _ => false,
    }
}

/// A result must claim only what is true, however early it stopped, and have a plan wherever one is easy to come by.
pub fn assert_honest(problem: &Problem, outcome: &Outcome, optimum: Option<f64>, gap: f64) {
    assert_claims_hold(problem, outcome, optimum, gap);
    let is_excused = outcome.objective.is_some() || optimum.is_none() || may_lack_a_plan(problem, outcome);
    assert!(is_excused, "no plan, and no excuse: {outcome:?}\n{}", sitelab::write_problem(problem));
}

/// All that can be asked of a report of progress, which may hold only a bound.
pub fn assert_claims_hold(problem: &Problem, outcome: &Outcome, optimum: Option<f64>, gap: f64) {
    let context = || format!("{outcome:?}\noptimum {optimum:?}\n{}", sitelab::write_problem(problem));
    let has_plan = matches!(outcome.status, Status::Optimal | Status::Feasible);
    assert_eq!([outcome.objective.is_some(), !outcome.plan.open.is_empty()], [has_plan; 2], "{}", context());
    let Some(optimum) = optimum else {
        return assert!(!has_plan, "a plan for an impossible problem: {}", context());
    };
    assert_ne!(outcome.status, Status::Infeasible, "{}", context());
    let (sign, slack) = (if problem.model.kind.maximises() { -1.0 } else { 1.0 }, 1e-7 * (1.0 + optimum.abs()));
    assert!(outcome.bound.is_none_or(|bound| sign * (bound - optimum) <= slack), "invalid bound: {}", context());
    let Some(objective) = outcome.objective else { return };
    // Regret against unproved optima is said to be so, and is judged against the same.
    let evaluation = if outcome.scenario_optima.iter().any(|own| own.status != Status::Optimal) {
        sitelab::evaluate_against(problem, &outcome.plan, &outcome.scenario_optima).unwrap()
    } else {
        assert!(sign * (optimum - objective) <= slack, "better than the optimum: {}", context());
        sitelab::evaluate(problem, &outcome.plan).unwrap()
    };
    assert!(evaluation.breach.is_none() && close(evaluation.objective, objective), "{evaluation:?} {}", context());
    if outcome.status == Status::Optimal {
        let scale = if problem.model.objective == sitelab::Goal::MinimaxRegret { 1.0 } else { objective.abs() };
        assert!((objective - outcome.bound.unwrap()).abs() <= gap * scale + slack, "false proof: {}", context());
    }
}

/// The exact method must prove the optimum, and every other method must be honest.
pub fn assert_solved(problem: &Problem, optimum: Option<f64>) {
    for gap in [1e-8, 0.05] {
        let outcome = sitelab::solve(problem, &options(Method::Exact, gap)).unwrap();
        assert_honest(problem, &outcome, optimum, gap);
        let expected = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!(outcome.status, expected, "{outcome:?}\n{}", sitelab::write_problem(problem));
        assert_eq!(outcome.reason.is_some(), optimum.is_none());
    }
    for &method in &Method::for_problem(problem)[1..] {
        assert_honest(problem, &sitelab::solve(problem, &options(method, 1e-8)).unwrap(), optimum, 1e-8);
    }
}

/// The problems made from seeds 0, 1, …. `SITELAB_SEEDS=10` tries ten times as many.
pub fn problems(seeds: u64, make: impl Fn(&mut Dice) -> Draft) -> impl Iterator<Item = Problem> {
    let factor = std::env::var("SITELAB_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    (0..seeds * factor).map(move |seed| Problem::new(make(&mut Dice::new(seed))).unwrap())
}

pub fn assert_matches_brute_force(seeds: u64, make: impl Fn(&mut Dice) -> Draft) {
    for problem in problems(seeds, make) {
        assert_solved(&problem, optimum(&problem));
    }
}

#[test]
#[should_panic = "no plan, and no excuse"]
fn an_empty_answer_is_not_honest() {
    assert_honest(&sitelab::example("capitals").unwrap(), &Outcome::default(), Some(1.0), 0.0);
}
