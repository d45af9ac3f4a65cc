//! Runs the right solver for a problem, and turns what it finds into outcomes.

use std::cell::RefCell;
use std::time::Duration;

use web_time::Instant;

use super::evaluation::evaluate_against;
use super::facts::{must_reach, site_bounds};
use super::registry::{with_family, with_settings};
use super::routes::routed_start;
use crate::models::family::{Family, Instance};
use crate::problem::{Invalid, Problem, shown, sort_by_score};
use crate::search::{Method, Observer, Options, Search, Step, Watcher, local};
use crate::solution::{Evaluation, Outcome, Plan, Status, check_shape};

/// How long [`evaluate`] may spend on the scenarios' own optima.
const SCENARIO_TIME: Duration = Duration::from_secs(10);
/// Above this many sites the distances take a moment, so a rough plan is reported first.
const MANY_SITES: usize = 600;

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
    let mut customers = must_reach(problem);
    if problem.has_every_route(customers.iter().copied()) {
        customers.clear();
    }
    let routes_everyone =
        |plan: &Plan| customers.iter().all(|&customer| plan.open.iter().any(|&site| problem.has_route(customer, site)));
    let mut search = Search::new(&reporter, deadline, options.gap, options.seed);
    let mut options = options.sharing_tables();
    let reason = if customers.is_empty() {
        reporter.run(&options, &mut search)
    } else {
        search.admits = Some(&routes_everyone);
        match routed_start(&instance(problem, &options), &customers, &mut search) {
            Ok(start) => {
                options.start = Some(start);
                reporter.run(&options, &mut search)
            }
            Err(reason) => reason,
        }
    };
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

fn instance<'a>(problem: &'a Problem, options: &'a Options) -> Instance<'a> {
    with_family!(problem.model.kind, F => Instance::new::<F>(problem, options))
}

/// Each scenario solved alone, if the model measures regret.
fn scenario_optima(problem: &Problem, options: &Options, search: &mut Search) -> Vec<Outcome> {
    let instance = instance(problem, options);
    with_settings!(problem, settings => settings.scenario_optima(&instance, search))
}

/// Does other work than solving, under the options' time limit and seed and the observer's right to stop it.
pub(crate) fn with_search<T>(
    problem: &Problem,
    options: &Options,
    observer: &mut dyn Observer,
    work: impl FnOnce(&mut Search) -> T,
) -> T {
    let began = Instant::now();
    let reporter = Reporter { problem, began, observer: RefCell::new(observer), scenario_optima: RefCell::default() };
    let deadline = options.time_limit.and_then(|limit| began.checked_add(limit));
    work(&mut Search::new(&reporter, deadline, options.gap, options.seed))
}

/// Unproved plans from all along the model's trade-off, if it has a quick way to them.
pub(crate) fn sketch_tradeoff(problem: &Problem, options: &Options, search: &mut Search) -> Vec<Plan> {
    with_settings!(problem, settings => settings.sketch_tradeoff(&instance(problem, options), search))
}

/// Prices any plan, and says if it breaks a constraint. It is an error if the plan does not fit the problem at all.
///
/// Customers go where the plan assigns them, or to their nearest facility if it has no assignments.
///
/// To measure regret, this first solves each scenario alone, for ten seconds at most in all. If that proves too
/// little, the result has a `caveat`. [`evaluate_against`] solves nothing.
pub fn evaluate(problem: &Problem, plan: &Plan) -> Result<Evaluation, Invalid> {
    evaluate_within(problem, plan, SCENARIO_TIME)
}

/// [`evaluate`], with another limit on the time for the scenarios.
pub fn evaluate_within(problem: &Problem, plan: &Plan, time_limit: Duration) -> Result<Evaluation, Invalid> {
    check_shape(problem, plan)?;
    let mut search = Search::new(&(), Instant::now().checked_add(time_limit), 0.0, 0);
    // Where routes are missing, the plan gives each scenario's search a start that has them.
    let options = Options { start: Some(plan.clone()), ..Options::default() }.sharing_tables();
    evaluate_against(problem, plan, &scenario_optima(problem, &options, &mut search))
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

    /// Runs the family's solver. Returns its reason.
    fn run(&self, options: &Options, search: &mut Search) -> Option<String> {
        let problem = self.problem;
        let is_known = !options.scenario_optima.is_empty();
        let optima = if is_known { options.scenario_optima.clone() } else { scenario_optima(problem, options, search) };
        self.scenario_optima.replace(optima.clone());
        if problem.sites.len() > MANY_SITES && options.method == Method::Exact {
            self.offer_rough_plan(options, search);
        }
        let instance = Instance { scenario_optima: &optima, ..instance(problem, options) };
        let reason = with_settings!(problem, settings => Family::solve(&settings, &instance, search));
        if search.best().is_none() && !search.is_proved() {
            self.offer_rough_plan(options, search);
        }
        reason
    }

    /// The starting plan, made up with the sites of most demand.
    fn offer_rough_plan(&self, options: &Options, search: &mut Search) {
        let (problem, site_bounds) = (self.problem, site_bounds(self.problem));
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
            let plan = with_settings!(self.problem, settings => settings.for_result(self.problem, plan.clone()));
            outcome = Outcome::of(plan, evaluation);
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
        self.observer.borrow_mut().step(step.signed(self.sign()));
    }
}
