//! The network: capacities, service limits and plants.

use serde_json::{Value, json};
use sitelab::internal::network::{FAR_SHARE, UNSERVED_DEMAND, value_of_capacity};
use sitelab::internal::{Operation, price, what_if};
use sitelab::{Draft, Flow, Kind, Options, Outcome, Plan, Problem, Role, Sourcing, Status};

use crate::brute::{all_plans, assert_claims_hold, assert_solved, close, optimum, problems};
use crate::evaluation::towns;
use crate::random::Dice;

/// Any mix of the features, with capacities that are zero, exactly enough or loose.
pub fn network(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = dice.draft(Kind::Network, sites);
    let total: f64 = draft.sites.iter().map(|site| site.demand).sum();
    let share = total / draft.model.p.unwrap() as f64;
    let has_plants = dice.chance(0.4);
    for site in &mut draft.sites {
        let [tight, loose] = [dice.real(0.8, 1.5) * share, dice.real(1.0, 3.0) * share];
        site.capacity =
            dice.pick(&[None, Some(0.0), Some(share), Some(share), Some(tight), Some(tight), Some(loose), Some(loose)]);
        site.handling_cost = dice.pick(&[0.0, 0.0, 3.0, 20.0]);
        if has_plants && matches!(site.role, Role::Customer | Role::Closed) {
            (site.role, site.capacity) =
                (Role::Plant, dice.pick(&[None, Some(total), Some(0.5 * total), Some(0.7 * total)]));
        }
    }
    let model = &mut draft.model;
    (model.p, model.waive_fixed_costs) = (model.p.filter(|_| dice.chance(0.6)), dice.chance(0.3));
    model.sourcing = dice.pick(&[Sourcing::Split, Sourcing::Single]);
    model.max_distance = dice.pick(&[None, None, None, Some(50.0), Some(75.0)]);
    model.service_distance = dice.pick(&[None, None, Some(25.0), Some(40.0)]);
    model.service_share = model.service_distance.map(|_| dice.pick(&[0.0, 0.5, 0.7, 0.85, 1.0]));
    model.inbound_rate = dice.pick(&[None, Some(0.0), Some(0.4)]);
    if dice.chance(0.2) { crate::routes::with_gaps(dice, draft) } else { draft }
}

fn sourced(sourcing: Sourcing, seeds: u64, sites: usize) -> impl Iterator<Item = Problem> {
    problems(seeds, move |dice| {
        let mut draft = network(dice, sites);
        draft.model.sourcing = sourcing;
        draft
    })
}

/// Over every set of sites, and every assignment to them.
fn single_optimum(problem: &Problem) -> Option<f64> {
    let customers: Vec<usize> = (0..problem.sites.len()).filter(|&site| problem.sites[site].demand > 0.0).collect();
    let may_open = |&site: &usize| matches!(problem.sites[site].role, Role::Candidate | Role::Open);
    let mut costs = Vec::new();
    for mut plan in all_plans(problem).into_iter().filter(|plan| plan.open.iter().all(may_open)) {
        plan.assignments = vec![vec![plan.open[0]; problem.sites.len()]];
        for code in 0..plan.open.len().pow(customers.len() as u32) {
            customers.iter().fold(code, |code, &customer| {
                plan.assignments[0][customer] = plan.open[code % plan.open.len()];
                code / plan.open.len()
            });
            let evaluation = sitelab::evaluate(problem, &plan).unwrap();
            costs.extend(evaluation.breach.is_none().then_some(evaluation.objective));
        }
    }
    costs.into_iter().reduce(f64::min)
}

#[test]
fn split_demand_matches_brute_force() {
    sourced(Sourcing::Split, 800, 9).for_each(|problem| assert_solved(&problem, optimum(&problem)));
}

#[test]
fn single_sourcing_matches_brute_force() {
    sourced(Sourcing::Single, 500, 5).for_each(|problem| assert_solved(&problem, single_optimum(&problem)));
}

fn solved(problem: &Problem) -> Outcome {
    sitelab::solve(problem, &crate::brute::options(Default::default(), 1e-8)).unwrap()
}

#[test]
fn without_limits_it_is_the_fixed_charge_problem() {
    for problem in problems(100, |dice| dice.draft(Kind::FixedCharge, 14)) {
        let network = problem.edited(|draft| (draft.model.kind, draft.model.p) = (Kind::Network, None)).unwrap();
        assert!(close(solved(&network).objective.unwrap(), solved(&problem).objective.unwrap()));
    }
}

struct Patience(usize);

impl sitelab::Observer for Patience {
    fn wants_stop(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 == 0
    }
}

#[test]
fn a_search_stopped_at_any_moment_claims_only_what_is_true() {
    for problem in problems(150, |dice| network(dice, 12)) {
        let optimum = solved(&problem).objective;
        for polls in [1, 3, 8, 21, 55, 144] {
            let outcome = sitelab::solve_observed(&problem, &Options::default(), &mut Patience(polls)).unwrap();
            assert_claims_hold(&problem, &outcome, optimum, 1e-4);
        }
    }
}

fn assert_demands_are_met(problem: &Problem, outcome: &Outcome) {
    for (index, site) in problem.sites.iter().enumerate() {
        let arrives = |flow: &&Flow| flow.to == index && problem.sites[flow.from].role != Role::Plant;
        let received: f64 = outcome.plan.flows.iter().filter(arrives).map(|flow| flow.quantity).sum();
        assert!((received - site.demand).abs() <= 1e-12 * site.demand, "{received} of {}", site.demand);
    }
}

#[test]
fn the_unit_of_demand_changes_nothing() {
    for problem in problems(200, |dice| network(dice, 10)) {
        let usual = solved(&problem);
        for factor in [1e-6, 1e9] {
            let scaled = problem.edited(|draft| {
                (draft.transport_rate, draft.model.inbound_rate) =
                    (draft.transport_rate / factor, draft.model.inbound_rate.map(|rate| rate / factor));
                for site in &mut draft.sites {
                    (site.demand, site.capacity) = (site.demand * factor, site.capacity.map(|most| most * factor));
                    site.handling_cost /= factor;
                }
            });
            let (scaled, outcome) = scaled.map(|scaled| (scaled.clone(), solved(&scaled))).unwrap();
            assert_eq!(outcome.status, usual.status);
            if let Some(objective) = usual.objective {
                assert!(close(outcome.objective.unwrap(), objective));
                assert_demands_are_met(&scaled, &outcome);
            }
        }
    }
}

#[test]
fn tiny_demands_are_met_beside_huge_ones() {
    let mixed = |dice: &mut Dice| {
        let mut draft = network(dice, 9);
        for site in &mut draft.sites {
            (site.demand, site.capacity) =
                (site.demand * dice.pick(&[1e-6, 1e9, 1e9]), site.capacity.map(|most| most * 1e9));
        }
        draft
    };
    let mut plans = 0;
    for problem in problems(300, mixed) {
        let outcome = sitelab::solve(&problem, &crate::brute::options(Default::default(), 1e-4)).unwrap();
        assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "{}", sitelab::write_problem(&problem));
        if outcome.status == Status::Optimal {
            assert_demands_are_met(&problem, &outcome);
            plans += 1;
        }
    }
    assert!(plans > 100);
}

/// The towns stand at 0, 10, 50, 90 and 100, with demands of 5, 1, 1, 1 and 4.
fn limited(settings: Value, capacity: f64) -> Problem {
    let mut model = json!({"kind": "network", "waive_fixed_costs": true});
    model.as_object_mut().unwrap().extend(settings.as_object().unwrap().clone());
    towns(model).edited(|draft| draft.sites.iter_mut().for_each(|site| site.capacity = Some(capacity))).unwrap()
}

#[test]
fn a_full_dc_splits_a_customer_and_more_room_there_saves() {
    let problem = limited(json!({"p": 2}), 9.0).edited(|draft| draft.sites[0].capacity = Some(5.5)).unwrap();
    let outcome = price(&problem, &Plan::opening(&[0, 4]), &[]);
    let to_second: Vec<_> =
        outcome.plan.flows.iter().filter(|flow| flow.to == 1).map(|flow| (flow.from, flow.quantity)).collect();
    assert_eq!((to_second, outcome.objective), (vec![(0, 0.5), (4, 0.5)], Some(5.0 + 45.0 + 50.0 + 10.0)));
    let [full, spare] = [0, 4].map(|site| value_of_capacity(&problem, &outcome.plan, site).unwrap());
    assert!((full - 80.0).abs() < 1e-5 && spare == 0.0, "{full} {spare}");
}

#[test]
fn a_failure_is_rerouted_within_capacities() {
    for (sourcing, unserved) in [("split", 4.5), ("single", 5.0)] {
        let problem = limited(json!({"p": 2, "sourcing": sourcing}), 7.5);
        let operation = Operation::of(&problem, &solved(&problem).plan, &[0]);
        assert!(operation.flows(&problem, 0).iter().all(|flow| flow.from == 4));
        assert_eq!(what_if(&problem, &operation, &[]).part(UNSERVED_DEMAND), Some(unserved));
    }
}

#[test]
fn the_evaluator_names_each_limit_that_flows_break() {
    let problem =
        limited(json!({"sourcing": "single", "max_distance": 60, "service_distance": 5, "service_share": 0.9}), 6.0);
    let mut plan = Plan::opening(&[0]);
    plan.flows = [(0, 0, 5.0), (0, 1, 2.0), (0, 4, 1.0), (3, 4, 3.0)]
        .map(|(from, to, quantity)| Flow { from, to, quantity })
        .into();
    let breach = sitelab::evaluate(&problem, &plan).unwrap().breach.unwrap();
    for words in
        ["Not all demand", "More than the demand", "Over capacity", "but closed", "too far", "one source", "Only 41.6%"]
    {
        assert!(breach.contains(words), "{breach}");
    }
    plan.flows[0].to = 5;
    assert!(sitelab::evaluate(&problem, &plan).unwrap_err().to_string().starts_with("flows[0] must join two sites"));
}

#[test]
fn an_impossible_problem_says_why_and_what_would_do() {
    let edited = |problem: Problem, role: Role| problem.edited(|draft| draft.sites[2].role = role).unwrap();
    for (problem, words) in [
        (
            limited(json!({"p": 2}), 5.0),
            "2 DCs can ship at most 10, but the demand is 12: capacity is short by 2. It takes at least 3 DCs.",
        ),
        (limited(json!({"sourcing": "single"}), 4.0), "needs 5, but the largest DC in its reach can ship 4."),
        (edited(limited(json!({"max_distance": 30}), 12.0), Role::Customer), "It would have to be 40 or more."),
        (
            edited(limited(json!({}), 9.0), Role::Plant),
            "The plants can supply 9, but the demand is 12: they are short by 3.",
        ),
        (
            limited(json!({"p": 2, "service_distance": 10, "service_share": 0.95}), 12.0),
            "At most 91.7% of demand can be served from nearby. A share of 91.6% would do.",
        ),
        (limited(json!({"p": 2, "max_distance": 15}), 12.0), "allow more DCs, or allow a longer distance"),
    ] {
        let outcome = solved(&problem);
        assert!(
            outcome.status == Status::Infeasible && outcome.reason.as_ref().unwrap().contains(words),
            "{outcome:?}"
        );
    }
}

#[test]
fn more_service_costs_more_along_the_curve() {
    let problem = sitelab::example("network").unwrap();
    let mut points = Vec::new();
    assert!(sitelab::tradeoff(&problem, &Options::default(), &mut (), |point| points.push(point)).unwrap());
    assert!(
        points.len() > 2 && points.windows(2).all(|pair| pair[0].cost < pair[1].cost && pair[0].risk > pair[1].risk)
    );
    for point in points {
        let chosen = solved(&problem.edited(|draft| sitelab::internal::apply_setting(draft, point.setting)).unwrap());
        assert!(
            (chosen.objective.unwrap() / point.cost - 1.0).abs() < 1e-4
                && chosen.part(FAR_SHARE).unwrap() <= point.risk + 1e-9
        );
    }
}

#[test]
fn a_plant_has_no_demand_unless_it_says_so_and_the_network_takes_many_sites() {
    let file = |kind: &str, customers: usize| {
        let mut sites =
            vec![json!({"name": "P", "x": 0, "y": 0, "role": "plant"}), json!({"name": "DC", "x": 1, "y": 0})];
        sites.resize(2 + customers, json!({"name": "C", "x": 2, "y": 0, "role": "customer"}));
        let file = json!({"sites": sites, "metric": {"kind": "planar"}, "model": {"kind": kind}});
        sitelab::read_problem(file.to_string().as_bytes()).map_err(|invalid| invalid.to_string())
    };
    assert_eq!(solved(&file("network", 6_000).unwrap()).objective, Some(6_001.0 + 6_000.0));
    assert!(file("network", 20_000).unwrap_err().contains("20,000 sites in the network model"));
    assert!(file("p-center", 6_000).unwrap_err().contains("5,000 sites in the p-center model"));
}
