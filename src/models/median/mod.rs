//! The p-median and fixed-charge problems: the least fixed and transport cost.
//!
//! Other models start from its plans, and bound themselves with its relaxation.

mod annealing;
mod costs;
mod linear;
mod nearby;
mod relaxation;
mod sampling;
mod sparse;
mod swap;
mod untabled;

pub use costs::Median;
pub use relaxation::Assignment;

use self::untabled::Untabled;
use crate::models::family::{Count, Family, Instance, Pricing};
use crate::problem::{Invalid, Kind, MAX_SITES, MAX_TABLED_SITES, MetricKind, Model, Problem};
use crate::program::{Domain, Formulation, Frame, name, size};
use crate::search::local::ByNearest;
use crate::search::{Method, Search};
use crate::solution::{Evaluation, FIXED, TRANSPORT};

const WITHOUT_TABLE: &[Method] = &[Method::Exact, Method::Lagrangian];

pub struct PMedian;
pub struct FixedCharge;

impl Family for PMedian {
    const KIND: Kind = Kind::PMedian;
    const COUNT: Count = Count::Required;
    const MOST_SITES: usize = MAX_SITES;

    fn read(_: &Problem) -> Result<Self, Invalid> {
        Ok(Self)
    }

    fn evaluate(&self, Pricing { problem, service, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let transport = service.transport_cost(problem);
        Ok(Evaluation::new(transport, &[(TRANSPORT, transport)]))
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        solve(instance, search)
    }

    fn methods(&self, problem: &Problem) -> &'static [Method] {
        if has_table(problem) { Method::ASSIGNING_WITH_COUNT } else { WITHOUT_TABLE }
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::textbook(|_, frame| textbook(frame), size(problem.pairs(), 3.0))]
    }
}

impl Family for FixedCharge {
    const KIND: Kind = Kind::FixedCharge;
    const COUNT: Count = Count::Ignored;
    const MOST_SITES: usize = MAX_SITES;

    fn read(_: &Problem) -> Result<Self, Invalid> {
        Ok(Self)
    }

    fn evaluate(&self, Pricing { problem, service, fixed, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let transport = service.transport_cost(problem);
        Ok(Evaluation::new(fixed + transport, &[(FIXED, fixed), (TRANSPORT, transport)]))
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        solve(instance, search)
    }

    fn methods(&self, problem: &Problem) -> &'static [Method] {
        if has_table(problem) { Method::ASSIGNING_WITHOUT_COUNT } else { WITHOUT_TABLE }
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::textbook(|_, frame| textbook(frame), size(problem.pairs(), 3.0))]
    }

    fn charges_fixed_costs(_: &Model) -> bool {
        true
    }
}

/// Whether there is room for every distance from a site to a candidate.
fn has_table(problem: &Problem) -> bool {
    problem.metric.kind == MetricKind::Matrix || problem.pairs() <= (MAX_TABLED_SITES as f64).powi(2)
}

fn solve(instance: &Instance, search: &mut Search) -> Option<String> {
    let Instance { problem, site_bounds, options, fixed, .. } = instance;
    let weight: Vec<f64> = problem.sites.iter().map(|site| site.demand * problem.transport_rate).collect();
    let untabled = Untabled { problem, site_bounds, weight: &weight, fixed };
    if !has_table(problem) {
        sparse::prove(&untabled, options, search);
        return None;
    }
    let distances = instance.distances(search)?;
    let median = Median::of(instance, &distances);
    let mut scorer = ByNearest::new(&distances, &median.fixed, |nearest: &mut [f64]| median.transport(nearest));
    if !instance.run_if_local(&mut scorer, search) {
        relaxation::prove(&median, &untabled, options, search);
    }
    None
}

fn textbook(frame: &mut Frame) {
    let (problem, mut cost) = (frame.problem, frame.fixed_costs());
    for customer in frame.problem.customers() {
        let links =
            frame.assignment(&name!("serve", customer), Domain::NotNegative, |site| problem.has_route(customer, site));
        cost = cost + frame.transport(customer, &links);
    }
    frame.program.set_objective(cost);
}
