//! Cost against risk: a curve made of many solves.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::models::family::Tradeoff;
use crate::models::{price, sketch_tradeoff, solve_observed, tradeoff_of, with_search};
use crate::problem::{Draft, Invalid, Kind, Problem};
use crate::search::{Observer, Options};
use crate::solution::{Plan, Status};

/// Neighbouring points can be closer than the usual gap, and then a looser proof could let a dominated one in.
const CURVE_GAP: f64 = 1e-8;
/// How far below one point's risk the next must be.
const RESOLUTION: f64 = 1e-6;
const NO_LIMIT: f64 = 1e30;

/// A plan that no other beats on both cost and risk.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TradeoffPoint {
    /// The everyday cost, or with scenarios the expected cost.
    pub cost: f64,
    /// The expected failure cost, the worst failure cost, the largest regret, or the share served from afar.
    pub risk: f64,
    /// The `alpha`, `limit` or `max_regret` at which the model chooses this plan, or 1 − `service_share`.
    pub setting: f64,
    pub open: Vec<usize>,
}

/// Gives a model the setting of one of its trade-off points.
pub fn apply_setting(draft: &mut Draft, setting: f64) {
    if let Some(terms) = tradeoff_of(draft.model.kind) {
        (terms.apply)(&mut draft.model, setting);
    }
}

/// Traces cost against risk, from the cheapest plan to the safest, and passes on each point once it is proved.
/// Returns whether the curve is complete: the time limit is for the whole curve, and may cut it short.
/// It is an error if the model has no trade-off, or the options do not suit it.
///
/// ```
/// let problem = sitelab::example("capitals").unwrap().edited(|draft| {
///     draft.model.kind = sitelab::Kind::WorstFailure;
///     draft.model.limit = Some(1e9);
/// })?;
/// let mut points = Vec::new();
/// assert!(sitelab::tradeoff(&problem, &Default::default(), &mut (), |point| points.push(point))?);
/// assert!(points.windows(2).all(|pair| pair[0].cost < pair[1].cost && pair[0].risk > pair[1].risk));
/// # Ok::<(), sitelab::Invalid>(())
/// ```
pub fn tradeoff(
    problem: &Problem,
    options: &Options,
    observer: &mut dyn Observer,
    mut emit: impl FnMut(TradeoffPoint),
) -> Result<bool, Invalid> {
    tradeoff_from(problem, NO_LIMIT, options, observer, &mut emit)
}

/// A risk about halfway along the curve, if a second search can trace the same points from there.
pub fn splitting_risk(problem: &Problem, cheapest: &TradeoffPoint, sketch: &[TradeoffPoint]) -> Option<f64> {
    tradeoff_of(problem.model.kind).filter(|terms| !terms.is_weighted && terms.sampled_every.is_none())?;
    let ahead: Vec<f64> = sketch.iter().map(|point| point.risk).filter(|&risk| is_safer(risk, cheapest.risk)).collect();
    Some(ahead.get(ahead.len() / 2).map_or(cheapest.risk / 2.0, |risk| risk * (1.0 + RESOLUTION / 2.0)))
}

/// Whether two risks are those of different points, and the first is the lower.
pub fn is_safer(risk: f64, other: f64) -> bool {
    risk < other * (1.0 - RESOLUTION / 2.0)
}

/// [`tradeoff`], from a [`splitting_risk`] on.
pub fn tradeoff_from(
    problem: &Problem,
    risk: f64,
    options: &Options,
    observer: &mut dyn Observer,
    emit: &mut dyn FnMut(TradeoffPoint),
) -> Result<bool, Invalid> {
    let terms = tradeoff_of(problem.model.kind).ok_or_else(|| {
        let names: Vec<&str> =
            Kind::ALL.into_iter().filter(|&kind| tradeoff_of(kind).is_some()).map(Kind::name).collect();
        let complaint = format!("is {}, but a trade-off needs one of: {}", problem.model.kind.name(), names.join(", "));
        Invalid::new("model.kind", complaint)
    })?;
    let gap = if terms.sampled_every.is_some() { options.gap } else { options.gap.min(CURVE_GAP) };
    let options = Options { gap, method: Default::default(), ..options.sharing_tables() };
    let mut tracer =
        Tracer { problem, terms, time_limit: options.time_limit, options, observer, began: Instant::now() };
    let traced = if terms.is_weighted { tracer.by_weights(emit) } else { tracer.by_limits(risk, emit) };
    match traced {
        Ok(()) => Ok(true),
        Err(Halt::CutShort) => Ok(false),
        Err(Halt::Refused(invalid)) => Err(invalid),
    }
}

/// A whole curve at once, by tabu search (Snyder §5.10.4). No point of it is proved. Empty, for a model without one.
pub fn rough_tradeoff(problem: &Problem, options: &Options, observer: &mut dyn Observer) -> Vec<TradeoffPoint> {
    let (Some(terms), Ok(loose)) =
        (tradeoff_of(problem.model.kind), problem.edited(|draft| apply_setting(draft, NO_LIMIT)))
    else {
        return Vec::new();
    };
    let point = |plan: Plan| {
        let outcome = Some(price(&loose, &plan, &[])).filter(|outcome| outcome.reason.is_none())?;
        let risk = outcome.part(terms.risk)?;
        Some(TradeoffPoint { cost: outcome.objective?, risk, setting: risk, open: plan.open })
    };
    let plans = with_search(&loose, options, observer, |search| sketch_tradeoff(&loose, options, search));
    plans.into_iter().filter_map(point).collect()
}

/// Why a curve ends early.
enum Halt {
    /// By the time limit or the observer.
    CutShort,
    Refused(Invalid),
}

impl From<Invalid> for Halt {
    fn from(invalid: Invalid) -> Self {
        Self::Refused(invalid)
    }
}

struct Tracer<'a> {
    problem: &'a Problem,
    terms: Tradeoff,
    options: Options,
    observer: &'a mut dyn Observer,
    began: Instant,
    time_limit: Option<Duration>,
}

impl Tracer<'_> {
    /// `None` where the setting is proved impossible.
    fn solve_at(&mut self, setting: f64) -> Result<Option<TradeoffPoint>, Halt> {
        let problem = self.problem.edited(|draft| apply_setting(draft, setting))?;
        self.options.time_limit = self.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()));
        let outcome = solve_observed(&problem, &self.options, self.observer)?;
        match outcome.status {
            Status::Infeasible => return Ok(None),
            Status::Feasible | Status::Unknown => return Err(Halt::CutShort),
            Status::Optimal => {}
        }
        let cost = self.terms.cost.map_or(outcome.objective, |key| outcome.part(key));
        let (cost, risk) = cost.zip(outcome.part(self.terms.risk)).expect("a proved plan has a cost and a risk");
        let open = outcome.plan.open.clone();
        (self.options.start, self.options.scenario_optima) = (Some(outcome.plan), outcome.scenario_optima);
        Ok(Some(TradeoffPoint { cost, risk, setting, open }))
    }

    fn solve_weighted(&mut self, alpha: f64) -> Result<TradeoffPoint, Halt> {
        Ok(self.solve_at(alpha)?.expect("weights rule out no plan"))
    }

    /// The constraint method (Snyder §5.6): each limit is just under the last plan's risk.
    fn by_limits(&mut self, mut limit: f64, emit: &mut dyn FnMut(TradeoffPoint)) -> Result<(), Halt> {
        // A point waits until the next is known to cost more.
        let mut waiting = None::<TradeoffPoint>;
        let least_step = self.terms.sampled_every.unwrap_or(if self.terms.risk_is_fraction { RESOLUTION } else { 0.0 });
        while let Some(point) = self.solve_at(limit)? {
            let point = TradeoffPoint { setting: point.risk, ..point };
            limit = point.risk - (RESOLUTION * point.risk).max(least_step);
            let is_last = limit < 0.0 || point.risk == 0.0;
            if let Some(earlier) = waiting.replace(point.clone()).filter(|earlier| is_cheaper(earlier.cost, point.cost))
            {
                emit(earlier);
            }
            if is_last {
                break;
            }
        }
        waiting.map(emit);
        Ok(())
    }

    /// The weighting method (§6.4): between two points, the weights that make them tie find any point between.
    fn by_weights(&mut self, emit: &mut dyn FnMut(TradeoffPoint)) -> Result<(), Halt> {
        // Not quite 1 and 0, so that the other cost breaks ties.
        let mut left = self.solve_weighted(1.0 - 1e-5)?;
        let mut ahead = vec![self.solve_weighted(1e-5)?];
        emit(left.clone());
        while let Some(right) = ahead.pop() {
            if !is_cheaper(left.cost, right.cost) || !is_cheaper(right.risk, left.risk) {
                continue;
            }
            let alpha = (left.risk - right.risk) / (left.risk - right.risk + right.cost - left.cost);
            let weighted = |point: &TradeoffPoint| alpha * point.cost + (1.0 - alpha) * point.risk;
            let between = self.solve_weighted(alpha)?;
            if is_cheaper(weighted(&between), weighted(&left))
                && is_cheaper(between.cost, right.cost)
                && is_cheaper(right.risk, between.risk)
            {
                ahead.extend([right, between]);
            } else {
                emit(right.clone());
                left = right;
            }
        }
        Ok(())
    }
}

fn is_cheaper(a: f64, b: f64) -> bool {
    a < b - 3.0 * CURVE_GAP * b.abs()
}
