//! The ordered median with neighbourhoods (Blanco, 2017).
//!
//! Choose p sites and a point in each one's neighbourhood. Customers' costs are sorted from largest to smallest,
//! and weighed by rank (λ).

mod blanco;
mod cone;
mod continuous;
mod discrete;
mod exact;
mod heuristic;
mod placement;
mod weights;

use super::median::Median;
use super::{Evaluation, Method, Options, Service};
use crate::problem::{Distances, Kind, Problem, sort_by_score};
use crate::search::{Plan, Search, SiteBounds};
use continuous::ContinuousProblem;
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

pub(super) fn evaluate(problem: &Problem, plan: &Plan, setup: f64, service: &Service) -> Evaluation {
    let mut costs: Vec<f64> =
        cost_factors(problem).iter().zip(&service.distance).map(|(factor, far)| factor * far).collect();
    sort_by_score(&mut costs, |cost| -cost);
    let travel: f64 = costs.iter().zip(RankWeights::of(problem).by_rank).map(|(cost, weight)| cost * weight).sum();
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
    let site_bounds = SiteBounds::of(problem);
    if !has_neighbourhoods(problem) {
        discrete::solve(problem, &Distances::of(problem, || search.must_stop())?, &site_bounds, options, search);
        return None;
    }
    let continuous = ContinuousProblem::of(problem);
    search.raise_bound(0.0);
    match options.method {
        Method::BlancoStart => _ = blanco::start(&continuous, &site_bounds, search),
        Method::BlancoReplace => blanco::best_replacement(
            &continuous,
            &site_bounds,
            blanco::start(&continuous, &site_bounds, search)?,
            search,
        ),
        Method::BlancoAlternate => {
            blanco::alternate(&continuous, &site_bounds, blanco::start(&continuous, &site_bounds, search)?, search)
        }
        _ => return place_and_prove(&continuous, &site_bounds, options, search),
    }
    None
}

fn place_and_prove(
    continuous: &ContinuousProblem,
    site_bounds: &SiteBounds,
    options: &Options,
    search: &mut Search,
) -> Option<String> {
    let mut open = site_bounds.salvage(options.start_sites());
    if Some(open.len()) != site_bounds.count {
        let distances = Distances::of(continuous.problem, || search.must_stop())?;
        let median =
            Median { distances: &distances, weight: continuous.factors.clone(), fixed: continuous.fixed.clone() };
        open = median.starting_plan(site_bounds, options, search);
    }
    let layout = continuous.layout_from(&open, options.start.as_ref());
    let is_convex = continuous.weights.never_increase();
    // Kicks cost more on a large map, where the bound is wanted soon.
    let kicks = if is_convex { 1_000 } else { 4_000 } / continuous.sites().max(40);
    heuristic::Explorer::new(continuous, site_bounds).explore(layout, kicks, search);
    if is_convex {
        exact::prove(continuous, site_bounds, options.method.depth(), search);
        return None;
    }
    // No facility is nearer to a customer than its neighbourhood is.
    let least = |customer: usize, site: usize| {
        continuous.regions[site].least_distance(continuous.problem.offset(site, customer), continuous.norm)
    };
    let mut relaxed = search.nested(search.gap());
    if let Some(distances) = Distances::measured(continuous.problem, false, least, || relaxed.must_stop()) {
        discrete::solve(
            continuous.problem,
            &distances,
            site_bounds,
            &Options { start: None, ..options.clone() },
            &mut relaxed,
        );
        search.raise_bound(relaxed.bound());
    }
    Some("Weights that increase make placement non-convex, so this plan is a heuristic answer.".to_owned())
}
