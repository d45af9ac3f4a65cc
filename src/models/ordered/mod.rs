//! The ordered median with neighbourhoods (Blanco, 2017).
//!
//! Choose p sites and a point in each one's neighbourhood. Customers' costs are sorted from largest to smallest,
//! and weighed by rank (λ).

mod ground;
mod heuristic;
mod weights;

use super::evaluation::{charged, charges};
use super::median::Median;
use super::{Evaluation, Options, Service};
use crate::problem::{Distances, Kind, Problem};
use crate::search::local::{self, ByNearest};
use crate::search::{Plan, Search, Siting};
use ground::Ground;
use weights::RankWeights;

/// Whether any facility is free to stand off its site.
pub fn has_neighbourhoods(problem: &Problem) -> bool {
    problem.model.kind == Kind::OrderedMedian && problem.sites.iter().any(|site| site.may_open() && site.has_room())
}

/// What each site's distance is multiplied by.
pub fn cost_factors(problem: &Problem) -> Vec<f64> {
    let factor = |demand: f64| if problem.model.weighted { demand } else { f64::from(demand > 0.0) };
    problem.sites.iter().map(|site| factor(site.demand)).collect()
}

pub(super) fn evaluate(problem: &Problem, plan: &Plan, service: &Service) -> Evaluation {
    let mut costs: Vec<f64> =
        cost_factors(problem).iter().zip(&service.distance).map(|(factor, far)| factor * far).collect();
    costs.sort_by(|a, b| b.total_cmp(a));
    let travel: f64 = costs.iter().zip(RankWeights::of(problem).by_rank).map(|(cost, weight)| cost * weight).sum();
    let setup = charged(problem, plan);
    let parts = [("Set-up", setup), ("Ordered distances", travel)];
    let mut evaluation = Evaluation::new(setup + travel, &parts[usize::from(!problem.model.setup_costs)..]);
    let stands = |slot: usize| plan.positions.get(slot).map_or([0.0; 3], |at| problem.to_plane(plan.open[slot], at));
    let strayed = (0..plan.open.len()).find(|&slot| !problem.region(plan.open[slot]).holds(stands(slot)));
    evaluation.breach =
        strayed.map(|slot| format!("{} is outside its neighbourhood.", problem.sites[plan.open[slot]].name));
    evaluation
}

/// The plan with its positions spelled out, where the problem gives any site a neighbourhood.
pub(super) fn with_positions(problem: &Problem, plan: &Plan) -> Plan {
    let mut plan = plan.clone();
    let placed = problem.model.kind == Kind::OrderedMedian && problem.metric.kind != crate::problem::MetricKind::Matrix;
    if placed && plan.positions.is_empty() && problem.sites.iter().any(|site| site.neighbourhood.is_some()) {
        plan.positions = plan.open.iter().map(|&site| problem.from_plane(site, [0.0; 3])).collect();
    }
    plan
}

pub(super) fn solve(problem: &Problem, options: &Options, search: &mut Search) -> Option<String> {
    let distances = Distances::of(problem, || search.must_stop())?;
    let (siting, weights) = (Siting::of(problem), RankWeights::of(problem));
    let median = Median { distances: &distances, weight: cost_factors(problem), fixed: charges(problem) };
    if has_neighbourhoods(problem) {
        let ground = Ground::of(problem);
        let open = median.starting_plan(&siting, options, search);
        heuristic::Explorer::new(&ground, &siting).explore(
            ground.layout_from(&open, options.start.as_ref()),
            40,
            search,
        );
        return None;
    }
    let mut scorer = ByNearest::new(&distances, &median.fixed, |nearest: &mut [f64]| {
        nearest.iter_mut().zip(&median.weight).for_each(|(distance, factor)| *distance *= factor);
        weights.total(nearest)
    });
    if !options.method.run_if_local(&mut scorer, &siting, search) {
        let mut open = median.starting_plan(&siting, options, search);
        local::descend(&mut scorer, &siting, &mut open, search);
    }
    None
}
