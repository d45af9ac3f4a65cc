//! A solver's real iterations, recorded for playing back.

use crate::models::solve_observed;
use crate::problem::{Invalid, Problem};
use crate::search::{Observer, Options, Step};
use crate::solution::{Plan, Status, Termination};

const MOST_STEPS: usize = 1_500;
/// Each step may hold a multiplier for every site.
const MOST_MULTIPLIERS: usize = 200_000;

struct Recorder<'a> {
    problem: &'a Problem,
    steps: Vec<Step>,
    most: usize,
    inner: &'a mut dyn Observer,
}

impl Observer for Recorder<'_> {
    fn wants_stop(&mut self) -> bool {
        self.steps.len() >= self.most || self.inner.wants_stop()
    }

    fn wants_steps(&self) -> bool {
        self.steps.len() < self.most
    }

    fn step(&mut self, mut step: Step) {
        let sites = &self.problem.sites;
        if step.multipliers.len() != sites.len() {
            let is_by_customer = step.multipliers.len() == sites.iter().filter(|site| site.demand > 0.0).count();
            let mut values = std::mem::take(&mut step.multipliers).into_iter();
            let spread = sites.iter().map(|site| (site.demand > 0.0).then(|| values.next()).flatten().unwrap_or(0.0));
            step.multipliers.extend(spread.filter(|_| is_by_customer));
        }
        // JSON has no infinity, and a drawing needs few digits.
        for value in step.reach.iter_mut().chain(&mut step.multipliers) {
            *value = format!("{value:.2e}").parse().ok().filter(|value: &f64| value.is_finite()).unwrap_or(0.0);
        }
        self.steps.push(step);
    }
}

/// The steps of a solve from scratch. The last says how it ended.
pub fn watch(problem: &Problem, options: &Options, observer: &mut dyn Observer) -> Result<Vec<Step>, Invalid> {
    let most = MOST_STEPS.min(MOST_MULTIPLIERS / problem.sites.len());
    let mut recorder = Recorder { problem, steps: Vec::new(), most, inner: observer };
    let outcome = solve_observed(problem, &Options { start: None, ..options.clone() }, &mut recorder)?;
    let action = match outcome.status {
        Status::Optimal => "Done: the bound proves this plan optimal",
        Status::Infeasible => "Done: it is proved that there is no plan",
        _ if outcome.termination != Termination::Finished => "The recording ends before the search does",
        Status::Feasible => "Done: this method cannot prove its plan",
        Status::Unknown => "Done: this method found no plan",
    };
    let plan = Plan { assignments: Vec::new(), ..outcome.plan };
    recorder.steps.push(Step { plan, best: outcome.objective, bound: outcome.bound, ..Step::new(action, &[]) });
    Ok(recorder.steps)
}
