//! The plan as the map and the panels show it: with the DCs that the user has failed taken out.

use std::sync::Arc;

use sitelab::internal::pooling::ScenarioTerms;
use sitelab::internal::{Service, cover};
use sitelab::{Kind, Plan, Problem};

use super::Solved;
use crate::theme::Theme;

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
    /// In a covering model, how many working facilities cover each site.
    pub cover_counts: Vec<usize>,
    /// With risk pooling, the customers who skip their nearest DC.
    pub detours: Vec<usize>,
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
        let working: Vec<usize> = plan.open.iter().copied().filter(|site| !failed.contains(site)).collect();
        let is_cover = problem.model.kind.is_cover();
        let cover_counts = if is_cover { cover::cover_counts(&problem, &working) } else { Vec::new() };
        let detours =
            if problem.model.kind == Kind::RiskPooling { detours(&problem, &plan, scenario) } else { Vec::new() };
        Self { problem, plan, scenario, colours, failed, served, cover_counts, detours }
    }

    /// Each site's distance from its DC, or 0 if it has none.
    pub fn distances(&self) -> Vec<f64> {
        self.served.iter().map(|served| served.map_or(0.0, |(_, distance)| distance)).collect()
    }

    pub fn largest_distance(&self) -> f64 {
        self.distances()
            .into_iter()
            .zip(&self.problem.sites)
            .filter(|(_, site)| site.demand > 0.0)
            .map(|(distance, _)| distance)
            .fold(0.0, f64::max)
    }

    /// The colour of the DC that serves a site.
    pub fn colour_of(&self, customer: usize, theme: &Theme) -> &'static str {
        self.served[customer]
            .and_then(|(server, _)| self.colours[server])
            .map_or(theme.faint, |index| theme.palette[index])
    }

    /// The DC that serves a site when nothing has failed.
    pub fn usual_server(&self, customer: usize) -> Option<usize> {
        self.plan.assignments.get(self.scenario)?.get(customer).copied()
    }

    pub fn is_open(&self, site: usize) -> bool {
        self.colours.get(site).is_some_and(Option::is_some)
    }
}

fn detours(problem: &Problem, plan: &Plan, scenario: usize) -> Vec<usize> {
    let (terms, Some(servers)) = (ScenarioTerms::all(problem).swap_remove(scenario), plan.assignments.get(scenario))
    else {
        return Vec::new();
    };
    let skips = |&(customer, nearest): &(usize, usize)| {
        terms.demand[customer] > 0.0 && terms.distance(customer, servers[customer]) > terms.distance(customer, nearest)
    };
    terms.nearest_servers(&plan.open).into_iter().enumerate().filter(skips).map(|(customer, _)| customer).collect()
}
