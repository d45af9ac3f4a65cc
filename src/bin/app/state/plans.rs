//! Plans other than the solver's.

use std::sync::Arc;

use sitelab::internal::{NodeReport, Step};
use sitelab::{Method, Plan, Problem};

/// A student's try at beating the solver.
#[derive(Clone, Default, PartialEq)]
pub struct Attempt {
    pub plan: Plan,
    pub is_revealed: bool,
}

/// Plan A, with the problem that it answered.
#[derive(Clone, PartialEq)]
pub struct Kept {
    pub problem: Arc<Problem>,
    pub plan: Plan,
    /// The data set that it was kept from. A snapshot does not say.
    pub data_set: Option<u32>,
    /// The method that found it. Nor does a snapshot say this.
    pub method: Method,
}

impl Kept {
    /// Its facilities among another problem's sites, which are matched by name. `None` if one is not there.
    pub fn plan_in(&self, problem: &Problem) -> Option<Plan> {
        let find = |&site: &usize| {
            let has_name = |index: &usize| {
                problem.sites.get(*index).is_some_and(|other| other.name == self.problem.sites[site].name)
            };
            [site].into_iter().chain(0..problem.sites.len()).find(has_name)
        };
        let mut plan = self.plan.clone();
        plan.open = plan.open.iter().map(find).collect::<Option<_>>()?;
        Some(plan)
    }
}

/// An algorithm's step, with the problem that it was working on.
#[derive(Clone, PartialEq)]
pub struct Watched {
    pub problem: Arc<Problem>,
    pub step: Step,
    /// Counted from 1.
    pub number: usize,
    pub of: usize,
    /// The node of branch and bound that it belongs to.
    pub node: Option<NodeReport>,
}

/// Up to so many sites, every customer's multiplier can be drawn at once.
pub const FEW_SITES: usize = 12;

impl Watched {
    /// The sites that its move closed, and those that it opened.
    pub fn changed_sites(&self) -> [Vec<usize>; 2] {
        let Some(before) = self.step.before.as_ref().filter(|_| !self.problem.model.kind.builds_anywhere()) else {
            return Default::default();
        };
        let (mut closed, mut opened) = (before.open.clone(), Vec::new());
        for &site in &self.step.plan.open {
            match closed.iter().position(|&other| other == site) {
                Some(index) => _ = closed.remove(index),
                None => opened.push(site),
            }
        }
        [closed, opened]
    }

    /// Each customer with a site that serves it, where "served once" is relaxed.
    pub fn links(&self) -> Option<&[[usize; 2]]> {
        self.step.ascent.as_ref()?.links.as_deref()
    }

    /// The customers that the relaxation never serves, and those that it serves more than once.
    pub fn misserved(&self) -> Option<[Vec<usize>; 2]> {
        let (demands, mut times) = (sitelab::internal::demands(&self.problem, 0), vec![0; self.problem.sites.len()]);
        self.links()?.iter().for_each(|&[customer, _]| times[customer] += 1);
        let customers = || (0..times.len()).filter(|&site| demands[site] > 0.0);
        Some([
            customers().filter(|&site| times[site] == 0).collect(),
            customers().filter(|&site| times[site] > 1).collect(),
        ])
    }
}

/// The plan of the simpler model that the current one refines.
#[derive(PartialEq)]
pub struct ParentPlan {
    pub name: &'static str,
    pub open: Vec<usize>,
}
