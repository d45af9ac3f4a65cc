//! The plan as the map and the panels show it: with the DCs that the user has failed taken out.

use std::sync::Arc;

use sitelab::internal::Service;
use sitelab::{Kind, Plan, Problem};

use super::Solved;

#[derive(Clone)]
pub struct Shown {
    pub problem: Arc<Problem>,
    pub plan: Plan,
    pub scenario: usize,
    /// For each open site, its index in the palette.
    pub colours: Vec<Option<usize>>,
    /// The open sites that are down.
    pub failed: Vec<usize>,
    /// Each site's DC as things stand, and how far it is. `None` where it goes unserved.
    pub served: Vec<Option<(usize, f64)>>,
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.problem, &other.problem)
            && (&self.plan, self.scenario, &self.failed) == (&other.plan, other.scenario, &other.failed)
    }
}

impl Shown {
    pub fn of(solved: &Solved, scenario: usize, failed: &[usize]) -> Self {
        let (problem, plan) = (solved.problem.clone(), solved.outcome.plan.clone());
        let scenario = scenario.min(plan.assignments.len().saturating_sub(1));
        let mut colours = vec![None; problem.sites.len()];
        solved.colours.iter().for_each(|&(site, colour)| colours[site] = Some(colour));
        let failed: Vec<usize> = failed.iter().copied().filter(|site| plan.open.contains(site)).collect();
        let nearest = Service::among(&problem, &plan, |site| !failed.contains(&site));
        let penalty = problem.model.penalty.filter(|_| problem.model.kind == Kind::ExpectedFailure);
        let served = |customer: usize| {
            let (nearest, assigned) = (nearest.as_ref()?, plan.assignments.get(scenario)?[customer]);
            let (server, distance) = if failed.contains(&assigned) || assigned == nearest.server[customer] {
                (nearest.server[customer], nearest.distance[customer])
            } else {
                (assigned, problem.distance(customer, assigned))
            };
            penalty.is_none_or(|penalty| problem.transport_rate * distance <= penalty).then_some((server, distance))
        };
        let served = (0..problem.sites.len()).map(served).collect();
        Self { problem, plan, scenario, colours, failed, served }
    }

    /// The DC that serves a site when nothing has failed.
    pub fn usual_server(&self, customer: usize) -> Option<usize> {
        self.plan.assignments.get(self.scenario)?.get(customer).copied()
    }

    pub fn is_open(&self, site: usize) -> bool {
        self.colours.get(site).is_some_and(Option::is_some)
    }
}
