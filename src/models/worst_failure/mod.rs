//! Worst failure cost (Snyder 2003, ch. 5): the cheapest plan whose every failure costs no more than a limit (V*).
//!
//! A failure is the loss of any one open facility, or of any one hedge set (§5.9).

mod relaxation;
mod scorer;
mod tabu;

use super::defaults::rounded_up;
use super::evaluation::charged;
use super::median::Median;
use super::{Evaluation, Method, Options, Service};
use crate::problem::{Distances, FailureMeasure, Problem};
use crate::search::{Plan, Search, SiteBounds, local};
use scorer::Penalised;

/// One way for a plan to fail.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub lost: Vec<usize>,
    /// How much the transport cost rises. Infinite where no facility is left.
    pub increase: f64,
}

/// The everyday costs, which some measures of failure build on.
#[derive(Clone, Copy)]
pub struct Everyday {
    pub fixed: f64,
    pub transport: f64,
}

impl Everyday {
    pub fn of(problem: &Problem, plan: &Plan, service: &Service) -> Self {
        Self { fixed: charged(problem, plan), transport: service.transport_cost(problem) }
    }

    /// The failure cost that the limit applies to (§5.8).
    pub fn measure(self, measure: FailureMeasure, increase: f64) -> f64 {
        match measure {
            FailureMeasure::Total => self.transport + increase,
            FailureMeasure::Increase => increase,
            FailureMeasure::RelativeIncrease if increase == 0.0 => 0.0,
            FailureMeasure::RelativeIncrease => increase / self.transport,
            FailureMeasure::WithFixedCosts => self.fixed + self.transport + increase,
        }
    }
}

/// The limit, with room for rounding.
fn lenient_limit(problem: &Problem) -> f64 {
    problem.model.limit.unwrap_or(f64::INFINITY) * (1.0 + 1e-11)
}

/// What losing each open facility alone would do, under any model.
pub fn single_failures(problem: &Problem, plan: &Plan, service: &Service) -> Vec<Failure> {
    let mut increases = vec![if plan.open.len() > 1 { 0.0 } else { f64::INFINITY }; problem.sites.len()];
    for (customer, site) in problem.sites.iter().enumerate().filter(|_| plan.open.len() > 1) {
        let others = plan.open.iter().filter(|&&open| open != service.server[customer]);
        let backup = others.map(|&open| problem.distance(customer, open)).fold(f64::INFINITY, f64::min);
        increases[service.server[customer]] +=
            site.demand * problem.transport_rate * (backup - service.distance[customer]);
    }
    plan.open.iter().map(|&site| Failure { lost: vec![site], increase: increases[site] }).collect()
}

/// The failures that the model guards against.
pub fn failures(problem: &Problem, plan: &Plan, service: &Service) -> Vec<Failure> {
    let losing = |lost: &Vec<usize>| {
        let increase = service.after_losing(problem, plan, lost).map_or(f64::INFINITY, |left| {
            let detours = left.distance.iter().zip(&service.distance).map(|(after, before)| after - before);
            problem.sites.iter().zip(detours).map(|(site, detour)| site.demand * problem.transport_rate * detour).sum()
        });
        Failure { lost: lost.clone(), increase }
    };
    let sets = &problem.model.hedge_sets;
    if sets.is_empty() { single_failures(problem, plan, service) } else { sets.iter().map(losing).collect() }
}

pub(super) fn evaluate(problem: &Problem, plan: &Plan, fixed: f64, service: &Service) -> Evaluation {
    let everyday = Everyday { fixed, transport: service.transport_cost(problem) };
    let worst = failures(problem, plan, service).into_iter().max_by(|a, b| a.increase.total_cmp(&b.increase));
    let (lost, increase) = worst.map_or((Vec::new(), 0.0), |worst| (worst.lost, worst.increase));
    let cost = everyday.measure(problem.model.failure_measure, increase);
    let parts = [("Fixed", everyday.fixed), ("Transport", everyday.transport), (WORST_FAILURE, cost)];
    let mut evaluation =
        Evaluation::new(everyday.fixed + everyday.transport, &parts[usize::from(problem.model.p.is_some())..]);
    if cost > lenient_limit(problem) * (1.0 + 1e-11) {
        let names: Vec<&str> = lost
            .iter()
            .filter(|site| plan.open.contains(site))
            .map(|&site| problem.sites[site].name.as_str())
            .collect();
        evaluation.breach = Some(match names[..] {
            [] => "It costs more than the limit even with nothing lost.".to_owned(),
            _ => format!("Losing {} breaks the limit.", names.join(" and ")),
        });
    }
    evaluation.breach = service.detour(problem, plan, |site| problem.sites[site].demand > 0.0).or(evaluation.breach);
    evaluation
}

/// The label of the failure cost in a breakdown.
pub const WORST_FAILURE: &str = "Worst failure";

pub(super) fn solve(problem: &Problem, options: &Options, search: &mut Search) -> Option<String> {
    let distances = Distances::of(problem, || search.must_stop())?;
    let (median, site_bounds) = (Median::of(problem, &distances), SiteBounds::of(problem));
    let mut scorer = Penalised::new(problem, &median);
    if options.method == Method::Tabu {
        tabu::search(&mut scorer, &site_bounds, search);
    } else if !options.method.run_if_local(&mut scorer, &site_bounds, search) {
        let open = median.starting_plan(&site_bounds, options, search);
        relaxation::prove(&mut scorer, &site_bounds, open, options.method.depth(), search);
    }
    if search.best().is_some() || !search.is_proved() {
        return None;
    }
    Some(match lowest_limit(&mut scorer, &site_bounds, search) {
        lowest if lowest.is_finite() => {
            format!("No plan can meet this limit: the lowest reachable limit found is {}.", rounded_up(lowest))
        }
        _ => "No plan can meet any limit: every plan has a failure that leaves no facility, or raises a cost of 0."
            .to_owned(),
    })
}

/// The least that the worst failure costs in any plan that local search finds.
fn lowest_limit(scorer: &mut Penalised, site_bounds: &SiteBounds, search: &mut Search) -> f64 {
    let mut inner = search.nested(0.0);
    scorer.aim_at_limit_alone();
    let mut open = if site_bounds.count.is_none() {
        site_bounds.allowed().collect()
    } else {
        local::greedy(scorer, site_bounds, site_bounds.required(), &mut inner)
    };
    local::descend(scorer, site_bounds, &mut open, &mut inner);
    for _ in 0..if site_bounds.count.is_some() { (300 / site_bounds.sites()).min(5) } else { 0 } {
        local::variable_neighbourhoods(scorer, site_bounds, &mut inner);
    }
    scorer.lowest_seen
}
