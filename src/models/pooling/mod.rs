//! The location model with risk pooling (Zhang; Snyder 2003, §2.5), with scenarios (ch. 3) and regret (ch. 4).
//!
//! A facility's inventory costs grow with the square root of its demand, so a customer may be better served by a
//! busier facility than by its nearest. Sites are chosen once, and assignments in each scenario.

mod assign;
mod block;
mod formulations;
mod regret;
mod relaxation;
mod scenario;
mod scorer;
mod settings;

pub use assign::with_good_assignments;
pub use regret::regret;
pub(crate) use regret::regret_unit;
pub use scenario::{Inventory, ScenarioCosts, ScenarioTerms};
pub use settings::RiskPooling;

use super::family::charges;
use crate::models::family::{Count, Family, Instance, Parent, Pricing, Tradeoff};
use crate::problem::{Draft, Goal, Invalid, Kind, Model, Problem, ScenarioMeaning};
use crate::program::Formulation;
use crate::search::{Method, Options, Search};
use crate::solution::{CostKey, Evaluation, FIXED, Outcome, Plan, Status, TRANSPORT, average_and_largest};

pub const CYCLE_STOCK: CostKey = CostKey::new("cycle-stock", "Cycle stock");
pub const SAFETY_STOCK: CostKey = CostKey::new("safety-stock", "Safety stock");
const TOOLING: CostKey = CostKey::new("tooling", "Tooling");
pub const EXPECTED_COST: CostKey = CostKey::new("expected", "Expected cost");
pub const LARGEST_REGRET: CostKey = CostKey::new("largest-regret", "Largest regret");
/// A regret this far over the cap is rounding. The search keeps to half of it.
const CAP_SLACK: f64 = 1e-9;

pub fn measures_regret(problem: &Problem) -> bool {
    RiskPooling::of(problem).is_some_and(|settings| settings.measures_regret())
}

/// What the plan costs in each scenario. It must have its assignments.
pub fn scenario_costs(problem: &Problem, plan: &Plan) -> Vec<ScenarioCosts> {
    let charges = charges::<RiskPooling>(problem);
    costs_paying(&ScenarioTerms::all(problem), &plan.assignments, plan.open.iter().map(|&site| charges[site]).sum())
}

fn costs_paying(scenarios: &[ScenarioTerms], assignments: &[Vec<usize>], fixed: f64) -> Vec<ScenarioCosts> {
    scenarios.iter().zip(assignments).map(|(terms, servers)| ScenarioCosts { fixed, ..terms.costs(servers) }).collect()
}

impl Family for RiskPooling {
    const KIND: Kind = Kind::RiskPooling;
    const COUNT: Count = Count::Optional;
    const HAS_SCENARIOS: bool = true;
    const TRADEOFF: Option<Tradeoff> = Some(Tradeoff {
        cost: None,
        risk: LARGEST_REGRET,
        is_weighted: false,
        risk_is_fraction: true,
        apply: |model, cap| (model.objective, model.max_regret) = (Goal::ExpectedCost, Some(cap)),
    });

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        Self::checked(problem)
    }

    fn evaluate(&self, Pricing { problem, plan, fixed, scenario_optima, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let scenarios = self.scenarios(problem);
        let mut assignments = plan.assignments.clone();
        if assignments.is_empty() {
            assignments = scenarios.iter().map(|terms| terms.nearest_servers(&plan.open)).collect();
        }
        let is_stranded = |&customer: &usize| {
            let mut trips = scenarios.iter().zip(&assignments);
            trips.any(|(terms, servers)| {
                terms.demand[customer] > 0.0 && terms.distance(customer, servers[customer]).is_infinite()
            })
        };
        let unserved: Vec<usize> = (0..problem.sites.len()).filter(is_stranded).collect();
        if let Some(&customer) = unserved.first() {
            return Ok(Evaluation { assignments, unserved, ..Evaluation::stranding(&problem.sites[customer].name) });
        }
        let costs = costs_paying(&scenarios, &assignments, fixed);
        let expected = |part: fn(&ScenarioCosts) -> f64| {
            scenarios.iter().zip(&costs).map(|(terms, costs)| terms.weight * part(costs)).sum::<f64>()
        };
        let transport = expected(|costs| costs.transport);
        let mut parts = vec![
            (FIXED, fixed),
            (TRANSPORT, transport),
            (CYCLE_STOCK, expected(|costs| costs.cycle_stock)),
            (SAFETY_STOCK, expected(|costs| costs.safety_stock)),
        ];
        parts.extend(Some((TOOLING, expected(|costs| costs.tooling))).filter(|(_, tooling)| *tooling > 0.0));
        let (mut objective, mut breach, mut caveat) = (parts.iter().map(|(_, part)| part).sum(), None, None);
        if self.measures_regret() {
            let regret_in = |index: usize| Some(regret(costs[index].total(), scenario_optima.get(index)?.objective?));
            let regrets: Vec<f64> = (0..costs.len())
                .map(regret_in)
                .collect::<Option<_>>()
                .ok_or_else(|| Invalid::new("regret", "cannot be measured until each scenario is solved"))?;
            let over_cap =
                regrets.iter().position(|&regret| self.max_regret.is_some_and(|cap| regret > cap + CAP_SLACK));
            breach = over_cap.map(|index| format!("Its regret in scenario {} is over the cap.", index + 1));
            let is_unsure = scenario_optima.iter().any(|optimum| optimum.status != Status::Optimal);
            caveat = is_unsure.then(|| regret::UNPROVED_OPTIMA.to_owned());
            let largest = regrets.iter().copied().fold(0.0, f64::max);
            if self.is_minimax {
                parts.push((EXPECTED_COST, std::mem::replace(&mut objective, largest)));
            }
            parts.push((LARGEST_REGRET, largest));
        }
        let trips = scenarios.iter().zip(&assignments).flat_map(|(terms, servers)| {
            let trip = move |(customer, &site)| (terms.weight * terms.demand[customer], terms.distance(customer, site));
            servers.iter().enumerate().map(trip)
        });
        let (average_distance, largest_distance) = average_and_largest(trips);
        let evaluation = Evaluation { transport: Some(transport), ..Evaluation::new(objective, &parts) };
        Ok(Evaluation { assignments, average_distance, largest_distance, breach, caveat, ..evaluation })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let scenarios = self.scenarios(instance.problem);
        let aim = regret::Aim::new(self, &scenarios, instance.scenario_optima, search)?;
        let lowest_regret = relaxation::solve(instance, &scenarios, &aim, instance.options, search)?;
        aim.explain(search, lowest_regret)
    }

    fn suggest(problem: &Problem, example: Option<&Problem>, draft: &mut Draft) {
        // Pooling shows in how few facilities open.
        draft
            .model
            .p
            .take_if(|p| example.is_some_and(|example| example.model.p == Some(*p)) && problem.model.theta.is_none());
        settings::suggest(problem, &mut draft.model);
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        let mut draft = Draft::clone(problem);
        (draft.model.max_regret, draft.model.objective) = Default::default();
        if self.inventory_weight > 0.0 {
            draft.model.theta = Some(0.0);
            return Some(Parent { name: "the plan that ignores stock", measure: "cost without stock", draft });
        }
        let has_futures = draft.model.scenarios_are == ScenarioMeaning::Futures && draft.scenarios.len() > 1;
        draft.scenarios.clear();
        has_futures.then_some(Parent { name: "the plan for today’s demand", measure: "cost today", draft })
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::ASSIGNING_WITHOUT_COUNT
    }

    /// Regret needs each scenario's optimum, which every method finds first.
    fn method_before_formulating(&self, problem: &Problem) -> Option<Method> {
        measures_regret(problem).then_some(Method::Greedy)
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![formulations::strongest(self, problem)]
    }

    fn fill_defaults(problem: &Problem, model: &mut Model) {
        settings::fill_defaults(problem, model);
    }

    fn charges_fixed_costs(model: &Model) -> bool {
        !model.waive_fixed_costs
    }

    /// Each scenario's optimum moves with the number of facilities too.
    fn gains_from_more_facilities(&self) -> bool {
        !self.measures_regret()
    }

    fn must_reach(&self, problem: &Problem) -> Vec<usize> {
        let scenarios = self.scenarios(problem);
        let orders =
            |&site: &usize| scenarios.iter().any(|terms| terms.distances.is_none() && terms.demand[site] > 0.0);
        (0..problem.sites.len()).filter(orders).collect()
    }

    fn complete(&self, problem: &Problem, plan: Plan) -> Plan {
        with_good_assignments(problem, &plan.open)
    }

    /// They get up to two thirds of the time left.
    fn scenario_optima(&self, instance: &Instance, search: &mut Search) -> Vec<Outcome> {
        if !self.measures_regret() {
            return Vec::new();
        }
        let scenarios = self.scenarios(instance.problem);
        let (count, mut options) = (scenarios.len(), Options { method: Method::Exact, ..instance.options.clone() });
        let solve_alone = |(index, terms): (usize, ScenarioTerms)| {
            let mut inner = search.nested(regret::SCENARIO_GAP);
            inner.use_share_of_time((2.0 / (count - index + 2) as f64).min(2.0 / 3.0));
            relaxation::solve(instance, &[terms.certain()], &regret::Aim::default(), &options, &mut inner);
            // One scenario's best plan may lack a route to another's customers.
            if instance.problem.longest_route_if_gaps().is_none() {
                options.start = inner.best().cloned();
            }
            Some(Outcome {
                status: if inner.is_proved() { Status::Optimal } else { Status::Feasible },
                objective: Some(inner.value()),
                bound: Some(inner.bound().max(0.0)),
                plan: inner.best()?.clone(),
                termination: inner.termination(),
                ..Outcome::default()
            })
        };
        scenarios.into_iter().enumerate().map(solve_alone).collect::<Option<_>>().unwrap_or_default()
    }
}
