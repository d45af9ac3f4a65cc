//! What HiGHS is asked, what it answers, and our own price for its plan.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::models::pooling::ScenarioTerms;
use crate::models::{evaluate_against, places_facilities, price};
use crate::problem::{Invalid, Problem, Sourcing, lowest};
use crate::program::units::{typical, unit_for};
use crate::program::{Program, name};
use crate::solution::{Evaluation, Outcome, Plan};

/// A plan proved within this fraction of the optimum counts as optimal, as with our own solver.
pub const GAP: f64 = 1e-4;
const SECONDS: f64 = 120.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// An LP file.
    pub text: String,
    /// HiGHS works with the objective in about this unit, and reports its true value.
    pub objective_unit: f64,
    pub gap: f64,
    /// For the relaxation, the search and any second tries together.
    pub seconds: f64,
}

impl Job {
    /// `text` is the program's LP file, and `known` is our own solver's outcome.
    pub fn new(text: String, program: &Program, known: &Outcome) -> Self {
        // An optimum can be 0, or unknown.
        let coefficient = typical(program.objective.coefficients());
        let size = coefficient.into_iter().chain(known.objective).reduce(f64::max);
        Self { text, objective_unit: unit_for(size), gap: GAP, seconds: SECONDS }
    }
}

/// HiGHS's last word. A proof without a solution says that there is no plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Searched {
    pub solution: Option<Solution>,
    pub ending: Ending,
    pub seconds: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    Proved,
    OutOfTime,
    /// For a reason of its own, such as numerical trouble.
    GaveUp,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solution {
    /// As HiGHS values it.
    pub objective: f64,
    /// The variables that are not 0, by name.
    pub columns: Vec<(String, f64)>,
}

impl Solution {
    /// Prices the plan that the variables describe.
    pub fn evaluate(&self, problem: &Problem, scenario_optima: &[Outcome]) -> Result<Evaluation, Invalid> {
        let columns: BTreeMap<&str, f64> = self.columns.iter().map(|(name, value)| (name.as_str(), *value)).collect();
        let value = |name: String| columns.get(name.as_str()).copied().unwrap_or(0.0);
        let held = |site: usize| std::iter::repeat_n(site, value(name!("open", site)).round() as usize);
        let mut plan = Plan::opening(&problem.candidates().into_iter().flat_map(held).collect::<Vec<_>>());
        if places_facilities(problem) {
            let shift = |site: usize| ["x", "y", "z"].map(|axis| value(name!("shift", axis, site)));
            // HiGHS may stray over a rim by its tolerance.
            let stand = |&site: &usize| problem.from_plane(site, problem.region(site).pull_inside(shift(site)));
            plan.positions = plan.open.iter().map(stand).collect();
        }
        if problem.model.kind.has_scenarios() {
            plan.assignments = pooled_assignments(problem, &plan, scenario_optima, value);
        } else if problem.model.kind.has_flows() && problem.model.sourcing == Sourcing::Single {
            // With split demand, the sites are enough: their best flows are solved exactly.
            let source =
                |customer: usize| lowest(plan.open.iter().map(|&site| (site, -value(name!("serve", customer, site)))));
            plan.assignments =
                vec![(0..problem.sites.len()).filter_map(|customer| Some(source(customer)?.0)).collect()];
        }
        evaluate_against(problem, &plan, scenario_optima)
    }
}

/// HiGHS's own assignments where pooling makes them a choice. Elsewhere its shares may be split, and each customer
/// takes its cheapest site.
fn pooled_assignments(
    problem: &Problem,
    plan: &Plan,
    scenario_optima: &[Outcome],
    value: impl Fn(String) -> f64,
) -> Vec<Vec<usize>> {
    let mut assignments = price(problem, plan, scenario_optima).plan.assignments;
    let scenarios = ScenarioTerms::all(problem);
    for (index, servers) in assignments.iter_mut().enumerate().filter(|(index, _)| !scenarios[*index].is_linear()) {
        for (customer, server) in servers.iter_mut().enumerate() {
            let serves = |site: &usize| value(name!("serve", index, customer, site)).round() == 1.0;
            *server = plan.open.iter().copied().find(serves).unwrap_or(*server);
        }
    }
    assignments
}
