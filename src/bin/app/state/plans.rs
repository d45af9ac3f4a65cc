//! Plans other than the solver's.

use std::sync::Arc;

use sitelab::internal::Step;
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
}

/// The plan of the simpler model that the current one refines.
#[derive(PartialEq)]
pub struct ParentPlan {
    pub name: &'static str,
    pub open: Vec<usize>,
}
