//! Runs the right solver for a problem, and turns what it finds into outcomes.

use std::cell::RefCell;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{
    Method, Outcome, Status, cover, evaluate_against, expected_failure, median, ordered, pooling, probabilistic,
    worst_failure,
};
use crate::problem::{Invalid, Kind, Problem, shown, sort_by_score};
use crate::search::{Plan, Search, SiteBounds, Step, Watcher, local};

/// Above this many sites the distances take a moment, so a rough plan is reported first.
const MANY_SITES: usize = 600;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Running out of time is a status, not an error. No limit by default.
    pub time_limit: Option<Duration>,
    /// The relative gap within which a plan counts as optimal: 0.0001 by default.
    pub gap: f64,
    pub seed: u64,
    pub method: Method,
    /// A plan to start from. Whatever in it no longer fits the problem is ignored.
    pub start: Option<Plan>,
    /// Saves solving the scenarios again, when only the cap on regret has changed.
    #[serde(skip)]
    pub(super) scenario_optima: Vec<Outcome>,
}

impl Default for Options {
    fn default() -> Self {
        Self { time_limit: None, gap: 1e-4, seed: 0, method: Method::Exact, start: None, scenario_optima: Vec::new() }
    }
}

impl Options {
    pub(super) fn start_sites(&self) -> &[usize] {
        self.start.as_ref().map_or(&[], |plan| &plan.open)
    }
}

/// Follows a solve, and may stop it.
pub trait Observer {
    /// A better plan or bound, at most about thirty times a second.
    fn progress(&mut self, _so_far: &Outcome) {}

    /// Asked very often. Once it says so, the solver returns its best plan.
    fn wants_stop(&mut self) -> bool {
        false
    }

    #[doc(hidden)]
    fn wants_steps(&self) -> bool {
        false
    }

    #[doc(hidden)]
    fn step(&mut self, _step: Step) {}
}

impl Observer for () {}

/// Finds the best plan that time allows. It is an error only if the options do not suit the problem.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Invalid> {
    solve_observed(problem, options, &mut ())
}

/// [`solve`], reporting progress on the way.
pub fn solve_observed(problem: &Problem, options: &Options, observer: &mut dyn Observer) -> Result<Outcome, Invalid> {
    check(problem, options)?;
    let began = Instant::now();
    let reporter = Reporter { problem, began, observer: RefCell::new(observer), scenario_optima: RefCell::default() };
    let deadline = options.time_limit.and_then(|limit| began.checked_add(limit));
    let mut search = Search::new(&reporter, deadline, options.gap, options.seed);
    if pooling::measures_regret(problem) {
        let known = Some(options.scenario_optima.clone()).filter(|known| !known.is_empty());
        reporter
            .scenario_optima
            .replace(known.unwrap_or_else(|| pooling::scenario_optima(problem, options, &mut search)));
    }
    if problem.sites.len() > MANY_SITES && options.method == Method::Exact {
        reporter.offer_rough_plan(options, &mut search);
    }
    let reason = match problem.model.kind {
        Kind::PMedian | Kind::FixedCharge => median::solve(problem, options, &mut search),
        Kind::PCenter | Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => {
            cover::solve(problem, options, &mut search)
        }
        Kind::OrderedMedian => ordered::solve(problem, options, &mut search),
        Kind::ProbabilisticCenter => probabilistic::solve(problem, options, &mut search),
        Kind::ExpectedFailure => expected_failure::solve(problem, options, &mut search),
        Kind::WorstFailure => worst_failure::solve(problem, options, &mut search),
        Kind::RiskPooling => pooling::solve(problem, options, &reporter.scenario_optima.borrow(), &mut search),
    };
    if search.best().is_none() && !search.is_proved() {
        reporter.offer_rough_plan(options, &mut search);
    }
    let mut outcome = reporter.outcome(search.best(), search.bound());
    if search.is_proved() {
        outcome.status = if search.best().is_some() { Status::Optimal } else { Status::Infeasible };
    }
    debug_assert!(
        outcome.objective.is_none_or(|objective| {
            (objective.abs() - search.value().abs()).abs() <= 1e-7 * (1.0 + objective.abs())
        })
    );
    outcome.termination = search.termination();
    outcome.reason = reason.filter(|_| outcome.status != Status::Optimal);
    Ok(outcome)
}

/// Each scenario solved alone, if the model measures regret.
pub(super) fn scenario_optima(problem: &Problem, time_limit: Duration) -> Vec<Outcome> {
    if !pooling::measures_regret(problem) {
        return Vec::new();
    }
    let mut search = Search::new(&(), Instant::now().checked_add(time_limit), 0.0, 0);
    pooling::scenario_optima(problem, &Options::default(), &mut search)
}

fn check(problem: &Problem, options: &Options) -> Result<(), Invalid> {
    if !(0.0..=1.0).contains(&options.gap) {
        return Err(Invalid::new("gap", format!("is {}, but must be a number from 0 to 1", shown(options.gap))));
    }
    let methods = Method::for_problem(problem);
    if !methods.contains(&options.method) {
        let names: Vec<_> = methods.iter().map(|method| method.name()).collect();
        let complaint = format!("is {}, but this problem takes one of: {}", options.method.name(), names.join(", "));
        return Err(Invalid::new("method", complaint));
    }
    Ok(())
}

struct Reporter<'a> {
    problem: &'a Problem,
    began: Instant,
    observer: RefCell<&'a mut dyn Observer>,
    scenario_optima: RefCell<Vec<Outcome>>,
}

impl Reporter<'_> {
    /// Between the model's objective and the search's, which always minimises.
    fn sign(&self) -> f64 {
        if self.problem.model.kind.maximises() { -1.0 } else { 1.0 }
    }

    /// The starting plan, made up with the sites of most demand.
    fn offer_rough_plan(&self, options: &Options, search: &mut Search) {
        let (problem, site_bounds) = (self.problem, SiteBounds::of(self.problem));
        let mut open = site_bounds.salvage(options.start_sites());
        let mut spare = local::openings(&site_bounds, &open);
        sort_by_score(&mut spare, |&site| -problem.sites[site].demand);
        open.extend(spare.iter().take(site_bounds.count.unwrap_or(1).saturating_sub(open.len())));
        let plan = Plan::opening(&local::filled(&site_bounds, open));
        // Whether a plan keeps a cap on regret is for the model to say.
        let priced = evaluate_against(problem, &plan, &[]);
        if let Some(evaluation) = priced.ok().filter(|evaluation| evaluation.breach.is_none()) {
            search.offer(self.sign() * evaluation.objective, || plan);
        }
    }

    fn outcome(&self, best: Option<&Plan>, bound: f64) -> Outcome {
        let scenario_optima = self.scenario_optima.borrow().clone();
        let mut outcome = Outcome::default();
        let mut bound = bound;
        if let Some(plan) = best {
            let evaluation = evaluate_against(self.problem, plan, &scenario_optima).expect("a solver's plan fits");
            debug_assert_eq!(evaluation.breach, None);
            bound = bound.min(self.sign() * evaluation.objective);
            outcome = Outcome::of(ordered::with_positions(self.problem, plan), evaluation);
        }
        let bound = Some(self.sign() * bound + 0.0).filter(|bound| bound.is_finite());
        Outcome { bound, scenario_optima, seconds: self.began.elapsed().as_secs_f64(), ..outcome }
    }
}

impl Watcher for Reporter<'_> {
    fn wants_stop(&self) -> bool {
        self.observer.borrow_mut().wants_stop()
    }

    fn report(&self, best: Option<&Plan>, bound: f64) {
        self.observer.borrow_mut().progress(&self.outcome(best, bound));
    }

    fn wants_steps(&self) -> bool {
        self.observer.borrow().wants_steps()
    }

    fn step(&self, step: Step) {
        let [best, bound] = [step.best, step.bound].map(|number| number.map(|number| self.sign() * number));
        self.observer.borrow_mut().step(Step { best, bound, ..step });
    }
}
