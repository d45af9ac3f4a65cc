//! The ways in which a plan can fail, and what each would cost.

use crate::problem::{FailureMeasure, Kind, Problem};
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

/// The extra distance that a customer pays for. One who must go farther pays for the whole trip at the emergency rate.
#[inline(always)]
pub fn detour(emergency_factor: f64, before: f64, after: f64) -> f64 {
    if after > before { emergency_factor * after - before } else { 0.0 }
}

/// Having no route is infinitely dear, even where transport is free.
fn detour_cost(problem: &Problem, customer: usize, before: f64, after: f64) -> f64 {
    let factor = problem.model.emergency_factor.filter(|_| problem.model.kind == Kind::WorstFailure).unwrap_or(1.0);
    match after.is_finite() {
        true => problem.sites[customer].demand * problem.transport_rate * detour(factor, before, after),
        false => f64::INFINITY,
    }
}

/// What the emergency rate adds to the transport cost after a loss.
pub fn emergency_surcharge(problem: &Problem, plan: &Plan, lost: &[usize]) -> Option<f64> {
    problem.model.emergency_factor.filter(|&factor| factor > 1.0 && problem.model.kind == Kind::WorstFailure)?;
    let before = Service::among(problem, plan, |_| true)?;
    let usual_rise = before.after_losing(problem, plan, lost)?.transport_cost(problem) - before.transport_cost(problem);
    Some(failures(problem, &[lost.to_vec()], plan, &before)[0].increase - usual_rise).filter(|extra| extra.is_finite())
}

/// What losing each open facility alone would do, under any model.
pub fn single_failures(problem: &Problem, plan: &Plan, service: &Service) -> Vec<Failure> {
    let mut increases = vec![if plan.open.len() > 1 { 0.0 } else { f64::INFINITY }; problem.sites.len()];
    for customer in problem.customers().into_iter().filter(|_| plan.open.len() > 1) {
        let others = plan.open.iter().filter(|&&open| open != service.server[customer]);
        let backup = others.map(|&open| problem.distance(customer, open)).fold(f64::INFINITY, f64::min);
        increases[service.server[customer]] += detour_cost(problem, customer, service.distance[customer], backup);
    }
    plan.open.iter().map(|&site| Failure { lost: vec![site], increase: increases[site] }).collect()
}

/// The loss of each hedge set, or with none of each open facility.
pub fn failures(problem: &Problem, sets: &[Vec<usize>], plan: &Plan, service: &Service) -> Vec<Failure> {
    let losing = |lost: &Vec<usize>| {
        let increase = service.after_losing(problem, plan, lost).map_or(f64::INFINITY, |left| {
            let trips = service.distance.iter().zip(&left.distance).enumerate();
            trips.map(|(customer, (&before, &after))| detour_cost(problem, customer, before, after)).sum()
        });
        Failure { lost: lost.clone(), increase }
    };
    if sets.is_empty() { single_failures(problem, plan, service) } else { sets.iter().map(losing).collect() }
}
