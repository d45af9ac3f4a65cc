//! Brute force here tries every assignment as well as every set of sites, and prices them by its own formula.

use std::sync::Arc;

use sitelab::{Draft, Goal, Kind, PerSite, Plan, Problem, Role, Scenario, ScenarioMeaning};

use crate::brute::{all_plans, assert_solved, close, problems};
use crate::failure::{assert_is_frontier, curve};
use crate::random::Dice;

pub fn pooling(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = dice.draft(Kind::RiskPooling, sites);
    let (count, model) = (draft.sites.len(), &mut draft.model);
    model.p = model.p.filter(|_| dice.chance(0.5));
    (model.beta, model.theta) = (Some(dice.pick(&[1.0, 0.5])), Some(dice.pick(&[0.0, 1.0, 10.0, 40.0, 40.0])));
    (model.order_cost, model.shipment_cost, model.inbound_cost) =
        (Some(10.0), Some(5.0), Some(dice.pick(&[0.0, 20.0])));
    (model.holding_cost, model.lead_time, model.z, model.days, model.variance_ratio) =
        (Some(1.5), Some(2.0), Some(1.96), Some(2.0), Some(0.5));
    model.scenarios_are = dice.pick(&[ScenarioMeaning::Futures, ScenarioMeaning::Futures, ScenarioMeaning::Products]);
    let (variety, cheap) = (dice.pick(&[0.0, 0.3]), dice.pick(&[1.0, 0.1, 0.0]));
    let sometimes = |dice: &mut Dice, high: f64| dice.chance(variety).then(|| dice.real(0.0, high));
    for site in &mut draft.sites {
        (site.order_cost, site.inbound_cost, site.lead_time) =
            (sometimes(dice, 50.0), sometimes(dice, 50.0), sometimes(dice, 9.0));
        site.fixed_cost *= cheap;
    }
    for &probability in dice.pick(&[&[][..], &[0.5, 0.5], &[0.7, 0.3, 0.0], &[0.2, 0.3, 0.5]]) {
        let mut scenario = Scenario::new("", probability, (0..count).map(|_| 9.0 * dice.probability()).collect());
        (scenario.transport_rate, scenario.variance_ratio) = (sometimes(dice, 2.0), sometimes(dice, 3.0));
        scenario.tooling_cost = sometimes(dice, 150.0).map(PerSite::All);
        scenario.shipment_cost =
            dice.chance(variety).then(|| PerSite::Each((0..count).map(|_| dice.real(0.0, 30.0)).collect()));
        scenario.distances = dice
            .chance(variety)
            .then(|| Arc::new((0..count).map(|_| (0..count).map(|_| dice.real(0.0, 100.0)).collect()).collect()));
        draft.scenarios.push(scenario);
    }
    draft
}

fn scenarios(problem: &Problem) -> Vec<Scenario> {
    let alone = Scenario::new("", 1.0, problem.sites.iter().map(|site| site.demand).collect());
    if problem.scenarios.is_empty() { vec![alone] } else { problem.scenarios.clone() }
}

/// All but the fixed costs.
fn cost(problem: &Problem, scenario: &Scenario, servers: &[usize]) -> f64 {
    let model = &problem.model;
    let [beta, theta, holding, z, days] =
        [model.beta, model.theta, model.holding_cost, model.z, model.days].map(Option::unwrap);
    let at_site = |(index, site): (usize, &sitelab::Site)| {
        let served = || (0..servers.len()).filter(|&customer| servers[customer] == index);
        let distance = |customer: usize| {
            scenario.distances.as_ref().map_or(problem.distance(customer, index), |matrix| matrix[customer][index])
        };
        let unit = |customer| {
            scenario.transport_rate.unwrap_or(problem.transport_rate) * distance(customer)
                + site.inbound_cost.or(model.inbound_cost).unwrap()
        };
        let demand: f64 = served().map(|customer| scenario.demand[customer]).sum();
        let ordering = site.order_cost.or(model.order_cost).unwrap()
            + beta * scenario.shipment_cost.as_ref().map_or(5.0, |costs| costs.at(index));
        let variance =
            site.lead_time.or(model.lead_time).unwrap() * scenario.variance_ratio.or(model.variance_ratio).unwrap();
        let tooling = scenario.tooling_cost.as_ref().filter(|_| demand > 0.0).map_or(0.0, |costs| costs.at(index));
        if served().any(|customer| scenario.demand[customer] > 0.0 && distance(customer).is_infinite()) {
            return f64::INFINITY;
        }
        let transport: f64 = served()
            .filter(|&customer| scenario.demand[customer] > 0.0)
            .map(|customer| scenario.demand[customer] * unit(customer))
            .sum();
        beta * days * transport
            + ((2.0 * theta * holding * days * ordering).sqrt() + theta * holding * z * variance.sqrt()) * demand.sqrt()
            + tooling
    };
    problem.sites.iter().enumerate().map(at_site).sum()
}

/// The expected cost and the largest regret of every allowed set of sites, each with its best assignments.
fn costs_and_regrets(problem: &Problem) -> Vec<(f64, f64)> {
    let (scenarios, sites) = (scenarios(problem), problem.sites.len() as u32);
    let is_allowed = |plan: &Plan| {
        let obeys = |(index, site): (usize, &sitelab::Site)| {
            site.role == Role::Candidate || plan.open.contains(&index) == (site.role == Role::Open)
        };
        problem.sites.iter().enumerate().all(obeys)
    };
    let price = |Plan { open, .. }: Plan| {
        let servers = |choice: usize| -> Vec<usize> {
            (0..sites).map(|digit| open[choice / open.len().pow(digit) % open.len()]).collect()
        };
        let best = |scenario| {
            (0..open.len().pow(sites))
                .map(|choice| cost(problem, scenario, &servers(choice)))
                .fold(f64::INFINITY, f64::min)
        };
        (
            open.iter().map(|&site| problem.sites[site].fixed_cost).sum::<f64>(),
            scenarios.iter().map(best).collect::<Vec<_>>(),
        )
    };
    let plans: Vec<_> = all_plans(problem).into_iter().filter(is_allowed).map(price).collect();
    let optimum = |index: usize| plans.iter().map(|(fixed, costs)| fixed + costs[index]).fold(f64::INFINITY, f64::min);
    let weight = |index: usize| {
        if problem.model.scenarios_are == ScenarioMeaning::Futures { scenarios[index].probability } else { 1.0 }
    };
    let summary = |(fixed, costs): &(f64, Vec<f64>)| {
        let regrets = (0..costs.len()).map(|index| (fixed + costs[index] - optimum(index)) / optimum(index).max(1e-9));
        (fixed + (0..costs.len()).map(|index| weight(index) * costs[index]).sum::<f64>(), regrets.fold(0.0, f64::max))
    };
    plans.iter().filter(|(_, costs)| costs.iter().all(|cost| cost.is_finite())).map(summary).collect()
}

fn least(values: impl Iterator<Item = f64>) -> Option<f64> {
    values.reduce(f64::min)
}

/// With the least expected cost, a cap on regret and the least regret, each with its optimum.
pub fn with_each_aim(problem: Problem) -> Vec<(Problem, Option<f64>)> {
    let plans = costs_and_regrets(&problem);
    let mut aims = vec![(problem.clone(), least(plans.iter().map(|plan| plan.0)))];
    if let Some(minimax) = least(plans.iter().map(|plan| plan.1)).filter(|&regret| regret < 100.0) {
        let capped = problem.edited(|draft| draft.model.max_regret = Some(1.3 * minimax)).unwrap();
        aims.push((capped.clone(), capped_optimum(&capped)));
        aims.push((problem.edited(|draft| draft.model.objective = Goal::MinimaxRegret).unwrap(), Some(minimax)));
    }
    aims
}

pub fn capped_optimum(problem: &Problem) -> Option<f64> {
    let cap = problem.model.max_regret.unwrap() + 1e-9;
    least(costs_and_regrets(problem).into_iter().filter(|&(_, regret)| regret <= cap).map(|(cost, _)| cost))
}

#[test]
fn expected_cost_matches_brute_force() {
    for problem in problems(400, |dice| pooling(dice, 5)) {
        assert_solved(&problem, least(costs_and_regrets(&problem).into_iter().map(|(cost, _)| cost)));
    }
}

#[test]
fn minimax_regret_and_caps_around_it_match_brute_force() {
    for problem in problems(150, |dice| pooling(dice, 5)) {
        let plans = costs_and_regrets(&problem);
        let minimax = least(plans.iter().map(|plan| plan.1)).filter(|&regret| regret < 100.0);
        let Some(minimax) = minimax else { continue };
        assert_solved(&problem.edited(|draft| draft.model.objective = Goal::MinimaxRegret).unwrap(), Some(minimax));
        for cap in [0.9 * minimax, minimax, 1.3 * minimax] {
            let optimum = least(plans.iter().filter(|plan| plan.1 <= cap + 1e-12).map(|plan| plan.0));
            assert_solved(&problem.edited(|draft| draft.model.max_regret = Some(cap)).unwrap(), optimum);
        }
    }
}

#[test]
fn the_regret_curve_is_the_whole_frontier() {
    for problem in problems(60, |dice| pooling(dice, 5)) {
        let plans = costs_and_regrets(&problem);
        if plans.iter().all(|plan| plan.1 < 100.0) {
            assert_is_frontier(&curve(&problem), &plans);
        }
    }
}

#[test]
fn a_customer_may_skip_its_nearest_facility() {
    let problem = sitelab::read_problem(
        br#"{"metric": {"kind": "planar"}, "sites": [{"name": "Big", "x": 0, "y": 0, "demand": 400},
            {"name": "Between", "x": 26, "y": 0, "demand": 4, "role": "customer"}, {"name": "Small", "x": 50, "y": 0, "demand": 9}],
            "model": {"kind": "risk-pooling", "beta": 1, "theta": 40, "order_cost": 0, "shipment_cost": 0, "inbound_cost": 0,
                "holding_cost": 1, "lead_time": 1, "z": 1, "days": 1, "variance_ratio": 1}}"#,
    );
    let outcome = sitelab::solve(&problem.unwrap(), &Default::default()).unwrap();
    assert_eq!(outcome.plan.assignments, [[0, 0, 2]]);
    assert!(close(outcome.objective.unwrap(), 4.0 * 26.0 + 40.0 * (404_f64.sqrt() + 3.0)));
}
