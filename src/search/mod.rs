//! What the models share: stopping and progress, swap search, the volume algorithm, and branch and bound.
//!
//! Everything here minimises. A model that maximises negates its objective.

mod chooser;
pub mod coupled;
pub mod local;
mod method;
mod options;
pub mod profile;
mod relaxation;
mod site_bounds;
mod sorted_costs;
mod step;
mod subgradient;
mod subproblem;
mod tracing;
pub mod tree;
mod vectors;
mod volume;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use web_time::Instant;

use crate::solution::{Plan, Termination};

pub use chooser::Chooser;
pub use method::Method;
pub use options::{Observer, Options};
pub use step::{Ascent, Decision, Fate, NodeReport, Step, TabuMove};

pub(crate) use crate::problem::lowest;
pub use relaxation::{Branch, Node, PATIENT_ROOT, Relaxation, USUAL_ROOT};
pub use site_bounds::SiteBounds;
pub use sorted_costs::SortedCosts;
pub use subproblem::{LagrangianSubproblem, MultiplierBounds};
pub use volume::VolumeAlgorithm;

/// Gaps smaller than this are rounding.
const SMALLEST_GAP: f64 = 1e-10;
/// Sums of thousands of floats differ by about this fraction when their order changes.
const ROUNDING: f64 = 1e-12;
/// A bound must clear the ceiling by this fraction, since it sums large terms that cancel.
const CEILING_MARGIN: f64 = 1e-9;
/// A bound this little over a whole number, outright or as a fraction, is not rounded up to the next.
const WHOLE_SLACK: [f64; 2] = [1e-6, 1e-11];
const REPORT_INTERVAL: Duration = Duration::from_millis(30);

/// Whoever waits for the search.
pub trait Watcher {
    fn wants_stop(&self) -> bool;
    fn report(&self, best: Option<&Plan>, bound: f64);
    fn wants_steps(&self) -> bool;
    fn step(&self, step: Step);
}

/// No one.
impl Watcher for () {
    fn wants_stop(&self) -> bool {
        false
    }

    fn report(&self, _: Option<&Plan>, _: f64) {}

    fn wants_steps(&self) -> bool {
        false
    }

    fn step(&self, _: Step) {}
}

/// One search in progress: when to stop, the best plan so far, and what is proved.
pub struct Search<'a> {
    pub rng: Pcg64Mcg,
    watcher: &'a dyn Watcher,
    deadline: Option<Instant>,
    stopped: bool,
    /// How many more times it may be asked whether to stop. Unlike a deadline, this ends a search alike on every run.
    pub polls_left: u64,
    /// Shared with nested searches: if one of them was cut short, so was this.
    termination: Rc<Cell<Termination>>,
    gap: f64,
    /// Whether the gap is a difference rather than a ratio.
    pub absolute_gap: bool,
    /// Whether every plan costs a whole number, so that bounds round up.
    pub whole_numbers: bool,
    /// No plan worth having costs more, so a bound above it proves that there is none.
    pub ceiling: f64,
    /// A constraint that the model's own search does not know of. A plan that fails it is not kept.
    pub admits: Option<&'a dyn Fn(&Plan) -> bool>,
    best: Option<Plan>,
    value: f64,
    bound: f64,
    /// The lowest bound of any part of the problem given up on.
    lowest_discarded: f64,
    /// Absent in a nested search, which reports to no one.
    next_report: Option<Instant>,
    unreported: bool,
}

impl<'a> Search<'a> {
    pub fn new(watcher: &'a dyn Watcher, deadline: Option<Instant>, gap: f64, seed: u64) -> Self {
        Self {
            rng: Pcg64Mcg::seed_from_u64(seed),
            watcher,
            deadline,
            stopped: false,
            polls_left: u64::MAX,
            termination: Rc::default(),
            gap: gap.max(SMALLEST_GAP),
            absolute_gap: false,
            whole_numbers: false,
            ceiling: f64::INFINITY,
            admits: None,
            best: None,
            value: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            lowest_discarded: f64::INFINITY,
            next_report: Some(Instant::now()),
            unreported: false,
        }
    }

    /// A search of a subproblem, which stops when this one must.
    pub fn nested(&mut self, gap: f64) -> Search<'a> {
        self.report();
        let seed = rand::Rng::random(&mut self.rng);
        Search {
            next_report: None,
            stopped: self.stopped,
            termination: self.termination.clone(),
            ..Search::new(self.watcher, self.deadline, gap, seed)
        }
    }

    /// Brings the deadline forward, so that only this share of the remaining time is used.
    pub fn use_share_of_time(&mut self, share: f64) {
        let now = Instant::now();
        self.deadline = self.deadline.map(|end| now + end.saturating_duration_since(now).mul_f64(share));
    }

    /// Every loop asks this often. It also passes on progress.
    pub fn must_stop(&mut self) -> bool {
        let now = Instant::now();
        if self.next_report.is_some_and(|due| now >= due) {
            self.report();
        }
        if !self.stopped {
            if self.deadline.is_some_and(|end| now >= end) {
                self.stop(Termination::TimeLimit);
            } else if self.watcher.wants_stop() {
                self.stop(Termination::Stopped);
            }
        }
        self.polls_left = self.polls_left.saturating_sub(1);
        self.stopped || self.polls_left == 0
    }

    fn stop(&mut self, cause: Termination) {
        self.stopped = true;
        self.termination.set(cause);
    }

    pub fn termination(&self) -> Termination {
        if self.is_proved() { Termination::Finished } else { self.termination.get() }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|end| end.saturating_duration_since(Instant::now()))
    }

    fn report(&mut self) {
        if self.unreported && self.next_report.is_some() {
            let began = Instant::now();
            self.watcher.report(self.best.as_ref(), self.bound);
            // Large plans are slow to price: keep reporting to a fiftieth of the time. Drawing them is slower still.
            self.next_report = Some(Instant::now() + REPORT_INTERVAL.max(began.elapsed() * 50));
            self.unreported = false;
        }
    }

    /// Shows one iteration, to a watcher that asked for them.
    pub fn step(&self, describe: impl FnOnce() -> Step) {
        if self.next_report.is_some() && self.watcher.wants_steps() {
            let [best, bound] = [self.value, self.bound].map(|number| Some(number).filter(|number| number.is_finite()));
            self.watcher.step(Step { best, bound, ..describe() });
        }
    }

    /// Keeps a feasible plan if it is the best so far, and says whether it was.
    pub fn offer(&mut self, value: f64, plan: impl FnOnce() -> Plan) -> bool {
        let is_better = improves(value, self.value) && value <= self.ceiling;
        let Some(plan) = is_better.then(plan).filter(|plan| self.admits.is_none_or(|admits| admits(plan))) else {
            return false;
        };
        // The first plan does not wait behind a report that held only a bound.
        if self.best.is_none() {
            self.next_report = self.next_report.map(|_| Instant::now());
        }
        (self.value, self.best, self.unreported) = (value, Some(plan), true);
        true
    }

    pub fn best(&self) -> Option<&Plan> {
        self.best.as_ref()
    }

    /// The best plan's cost, or infinity.
    pub fn value(&self) -> f64 {
        self.value
    }

    pub fn bound(&self) -> f64 {
        self.bound.min(self.value)
    }

    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// What a bound has to reach for the search to end.
    pub fn target(&self) -> f64 {
        self.value.min(self.ceiling)
    }

    fn rounded_up(&self, bound: f64) -> f64 {
        if self.whole_numbers && bound.is_finite() {
            (bound - WHOLE_SLACK[0] - WHOLE_SLACK[1] * bound.abs()).ceil()
        } else {
            bound
        }
    }

    fn above_ceiling(&self, bound: f64) -> bool {
        bound == f64::INFINITY || improves(self.ceiling, bound - CEILING_MARGIN * bound.abs())
    }

    /// Whether plans that cost `bound` or more are of no further interest.
    pub fn can_prune(&self, bound: f64) -> bool {
        let bound = self.rounded_up(bound);
        self.above_ceiling(bound) || (self.best.is_some() && bound >= self.cutoff())
    }

    /// Plans that cost this or more are within the gap of the best.
    fn cutoff(&self) -> f64 {
        self.value - self.gap * if self.absolute_gap { 1.0 } else { self.value.abs() }
    }

    /// The cost that a plan must be under to matter, for a caller that then never looks at the others.
    /// There must be a best plan.
    pub fn give_up_on_near_ties(&mut self) -> f64 {
        self.give_up_on(self.cutoff());
        self.cutoff()
    }

    /// [`Self::can_prune`], for a caller that then never looks at those plans.
    pub fn prune(&mut self, bound: f64) -> bool {
        let beaten = self.can_prune(bound);
        if beaten {
            self.give_up_on(bound);
        }
        beaten
    }

    /// Notes that plans which cost `bound` or more were left unexamined.
    pub fn give_up_on(&mut self, bound: f64) {
        let bound = self.rounded_up(bound);
        if !self.above_ceiling(bound) {
            self.lowest_discarded = self.lowest_discarded.min(bound);
        }
    }

    /// Notes that every plan not yet examined or discarded costs `bound` or more.
    pub fn raise_bound(&mut self, bound: f64) {
        let bound = self.rounded_up(bound);
        let bound = if self.above_ceiling(bound) { f64::INFINITY } else { bound };
        let bound = bound.min(self.lowest_discarded).min(self.value);
        if bound > self.bound {
            (self.bound, self.unreported) = (bound, true);
        }
    }

    /// Whether the best plan is proved optimal, or it is proved that there is none.
    pub fn is_proved(&self) -> bool {
        self.can_prune(self.bound)
    }
}

/// Whether `new` is lower than `old` by more than rounding.
#[inline]
pub fn improves(new: f64, old: f64) -> bool {
    new < old && old - new > ROUNDING * new.abs()
}
