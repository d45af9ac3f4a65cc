//! A solver's real iterations, recorded for playing back.

use crate::models::solve_observed;
use crate::problem::{Invalid, Problem};
use crate::search::{Ascent, Observer, Options, Step};
use crate::solution::{Status, Termination};

const MOST_STEPS: usize = 1_500;
/// Each step may hold a multiplier for every site.
const MOST_MULTIPLIERS: usize = 200_000;

struct Recorder<'a> {
    problem: &'a Problem,
    steps: Vec<Step>,
    most: usize,
    /// The last ascent at this node: its place among the steps, and its multipliers before rounding.
    last_ascent: Option<(usize, Vec<f64>)>,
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
        if let Some(ascent) = &mut step.ascent {
            self.note(ascent);
        } else if !step.nodes.is_empty() {
            self.last_ascent = None;
        }
        self.steps.push(step);
    }
}

impl Recorder<'_> {
    /// Gives each site its multiplier, and tells the ascent before this one which way they went.
    fn note(&mut self, ascent: &mut Ascent) {
        let sites = &self.problem.sites;
        if ascent.multipliers.len() != sites.len() {
            let is_by_customer = ascent.multipliers.len() == sites.iter().filter(|site| site.demand > 0.0).count();
            let mut values = std::mem::take(&mut ascent.multipliers).into_iter();
            let spread = sites.iter().map(|site| (site.demand > 0.0).then(|| values.next()).flatten().unwrap_or(0.0));
            ascent.multipliers.extend(spread.filter(|_| is_by_customer));
        }
        let values = [&ascent.reach[..], &ascent.multipliers].concat();
        if let Some((index, before)) = self.last_ascent.replace((self.steps.len(), values.clone())) {
            let shifts = values.iter().zip(before).map(|(&new, old)| i8::from(new > old) - i8::from(new < old));
            self.steps[index].ascent.as_mut().expect("it was noted as an ascent").shifts = shifts.collect();
        }
        // JSON has no infinity, and a drawing needs few digits.
        for value in ascent.reach.iter_mut().chain(&mut ascent.multipliers) {
            *value = format!("{value:.3e}").parse().ok().filter(|value: &f64| value.is_finite()).unwrap_or(0.0);
        }
    }
}

/// The steps of a solve from scratch. The last says how it ended.
pub fn watch(problem: &Problem, options: &Options, observer: &mut dyn Observer) -> Result<Vec<Step>, Invalid> {
    let most = MOST_STEPS.min(MOST_MULTIPLIERS / problem.sites.len());
    let mut recorder = Recorder { problem, steps: Vec::new(), most, last_ascent: None, inner: observer };
    let outcome = solve_observed(problem, &Options { start: None, ..options.clone() }, &mut recorder)?;
    let action = match outcome.status {
        Status::Optimal => "Done: the bound proves this plan optimal",
        Status::Infeasible => "Done: it is proved that there is no plan",
        _ if outcome.termination != Termination::Finished => "The recording ends before the search does",
        Status::Feasible => "Done: this method cannot prove its plan",
        Status::Unknown => "Done: this method found no plan",
    };
    recorder.steps.push(Step {
        plan: outcome.plan,
        best: outcome.objective,
        bound: outcome.bound,
        ..Step::new(action, &[])
    });
    Ok(recorder.steps)
}
