//! The p-median and fixed-charge problems: the least fixed and transport cost.
//!
//! Other models start from its plans, and bound themselves with its relaxation.

mod costs;
mod relaxation;
mod swap;

pub use costs::Median;
pub use relaxation::Assignment;

use crate::models::family::{Count, Family, Instance, Pricing};
use crate::problem::{Invalid, Kind, Model, Problem};
use crate::program::{Domain, Formulation, Frame, name, size};
use crate::search::local::ByNearest;
use crate::search::{Method, Search};
use crate::solution::{Evaluation, FIXED, TRANSPORT};

pub struct PMedian;
pub struct FixedCharge;

impl Family for PMedian {
    const KIND: Kind = Kind::PMedian;
    const COUNT: Count = Count::Required;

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

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::ASSIGNING_WITH_COUNT
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::textbook(|_, frame| textbook(frame), size(problem.pairs(), 3.0))]
    }
}

impl Family for FixedCharge {
    const KIND: Kind = Kind::FixedCharge;
    const COUNT: Count = Count::Ignored;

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

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::ASSIGNING_WITHOUT_COUNT
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::textbook(|_, frame| textbook(frame), size(problem.pairs(), 3.0))]
    }

    fn charges_fixed_costs(_: &Model) -> bool {
        true
    }
}

fn solve(instance: &Instance, search: &mut Search) -> Option<String> {
    let distances = instance.distances(search)?;
    let median = Median::of(instance, &distances);
    let mut scorer = ByNearest::new(&distances, &median.fixed, |nearest: &mut [f64]| median.transport(nearest));
    if !instance.run_if_local(&mut scorer, search) {
        relaxation::prove(&median, &instance.site_bounds, instance.options, search);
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
