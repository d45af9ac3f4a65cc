//! The ways in which a plan can fail, and what each would cost.

use crate::problem::{FailureMeasure, Problem};
use crate::solution::{Plan, Service};

/// One way for a plan to fail.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub lost: Vec<usize>,
    /// How much the transport cost rises. Infinite where a customer has no facility left.
    pub increase: f64,
}

/// The everyday costs, which some measures of failure build on.
#[derive(Clone, Copy)]
pub struct Everyday {
    pub fixed: f64,
    pub transport: f64,
}

impl Everyday {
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

/// Having no route is infinitely dear, even where transport is free.
fn detour_cost(problem: &Problem, customer: usize, detour: f64) -> f64 {
    if detour.is_finite() { problem.sites[customer].demand * problem.transport_rate * detour } else { f64::INFINITY }
}

/// What losing each open facility alone would do, under any model.
pub fn single_failures(problem: &Problem, plan: &Plan, service: &Service) -> Vec<Failure> {
    let mut increases = vec![if plan.open.len() > 1 { 0.0 } else { f64::INFINITY }; problem.sites.len()];
    for customer in problem.customers().into_iter().filter(|_| plan.open.len() > 1) {
        let others = plan.open.iter().filter(|&&open| open != service.server[customer]);
        let backup = others.map(|&open| problem.distance(customer, open)).fold(f64::INFINITY, f64::min);
        increases[service.server[customer]] += detour_cost(problem, customer, backup - service.distance[customer]);
    }
    plan.open.iter().map(|&site| Failure { lost: vec![site], increase: increases[site] }).collect()
}

/// The loss of each hedge set, or with none of each open facility.
pub fn failures(problem: &Problem, sets: &[Vec<usize>], plan: &Plan, service: &Service) -> Vec<Failure> {
    let losing = |lost: &Vec<usize>| {
        let increase = service.after_losing(problem, plan, lost).map_or(f64::INFINITY, |left| {
            let detours = left.distance.iter().zip(&service.distance).map(|(after, before)| after - before);
            detours.enumerate().map(|(customer, detour)| detour_cost(problem, customer, detour)).sum()
        });
        Failure { lost: lost.clone(), increase }
    };
    if sets.is_empty() { single_failures(problem, plan, service) } else { sets.iter().map(losing).collect() }
}
