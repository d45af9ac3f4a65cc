//! The location model with risk pooling (Zhang; Snyder 2003, §2.5), with scenarios (ch. 3) and regret (ch. 4).
//!
//! A facility's inventory costs grow with the square root of its demand, so a customer may be better served by a
//! busier facility than by its nearest. Sites are chosen once, and assignments in each scenario.

mod assign;
mod block;
mod regret;
mod relaxation;
mod scenario;
mod scorer;

pub use assign::with_good_assignments;
pub(crate) use regret::regret_unit;
pub(super) use regret::scenario_optima;
pub use regret::{UNPROVED_OPTIMA, measures_regret, regret};
pub use scenario::{Inventory, ScenarioCosts, ScenarioTerms};

use super::evaluation::{average_and_largest, charged};
use super::{Evaluation, Options, Outcome};
use crate::problem::{Goal, Invalid, Problem};
use crate::search::{Plan, Search};

/// The labels of parts of a breakdown.
pub const EXPECTED_COST: &str = "Expected cost";
pub const LARGEST_REGRET: &str = "Largest regret";

/// What the plan costs in each scenario. It must have its assignments.
pub fn scenario_costs(problem: &Problem, plan: &Plan) -> Vec<ScenarioCosts> {
    scenario_costs_paying(problem, plan, charged(problem, plan))
}

fn scenario_costs_paying(problem: &Problem, plan: &Plan, fixed: f64) -> Vec<ScenarioCosts> {
    let price = |(terms, servers): (&ScenarioTerms, &Vec<usize>)| ScenarioCosts { fixed, ..terms.costs(servers) };
    ScenarioTerms::all(problem).iter().zip(&plan.assignments).map(price).collect()
}

pub(super) fn evaluate(problem: &Problem, plan: &Plan, fixed: f64, optima: &[Outcome]) -> Result<Evaluation, Invalid> {
    let scenarios = ScenarioTerms::all(problem);
    let mut plan = plan.clone();
    if plan.assignments.is_empty() {
        plan.assignments = scenarios.iter().map(|terms| terms.nearest_servers(&plan.open)).collect();
    }
    let costs = scenario_costs_paying(problem, &plan, fixed);
    let expected = |part: fn(&ScenarioCosts) -> f64| {
        scenarios.iter().zip(&costs).map(|(terms, costs)| terms.weight * part(costs)).sum::<f64>()
    };
    let mut parts = vec![
        ("Fixed", costs[0].fixed),
        ("Transport", expected(|costs| costs.transport)),
        ("Cycle stock", expected(|costs| costs.cycle_stock)),
        ("Safety stock", expected(|costs| costs.safety_stock)),
    ];
    parts.extend(Some(("Tooling", expected(|costs| costs.tooling))).filter(|(_, tooling)| *tooling > 0.0));
    let (mut objective, mut breach) = (parts.iter().map(|(_, part)| part).sum(), None);
    if measures_regret(problem) {
        let regrets: Option<Vec<f64>> =
            (0..costs.len()).map(|index| Some(regret(costs[index].total(), optima.get(index)?.objective?))).collect();
        let regrets =
            regrets.ok_or_else(|| Invalid::new("regret", "cannot be measured until each scenario is solved"))?;
        let largest = regrets.iter().copied().fold(0.0, f64::max);
        if let Some(index) =
            regrets.iter().position(|&regret| problem.model.max_regret.is_some_and(|cap| regret > cap + 1e-9))
        {
            breach = Some(format!("Its regret in scenario {} is over the cap.", index + 1));
        }
        if problem.model.objective == Goal::MinimaxRegret {
            parts.push((EXPECTED_COST, std::mem::replace(&mut objective, largest)));
        }
        parts.push((LARGEST_REGRET, largest));
    }
    let trips = scenarios.iter().zip(&plan.assignments).flat_map(|(terms, servers)| {
        servers
            .iter()
            .enumerate()
            .map(move |(customer, &site)| (terms.weight * terms.demand[customer], terms.distance(customer, site)))
    });
    let (average_distance, largest_distance) = average_and_largest(trips);
    Ok(Evaluation {
        assignments: plan.assignments,
        average_distance,
        largest_distance,
        breach,
        ..Evaluation::new(objective, &parts)
    })
}

/// `optima` must hold each scenario's own optimum, if the model measures regret.
pub(super) fn solve(problem: &Problem, options: &Options, optima: &[Outcome], search: &mut Search) -> Option<String> {
    let goal = regret::Aim::new(problem, optima, search)?;
    let lowest_regret = relaxation::solve(problem, &ScenarioTerms::all(problem), &goal, options, search)?;
    goal.explain(search, lowest_regret)
}
