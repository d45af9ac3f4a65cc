//! Capacities, handling costs and plants, from the tables to the exports.

use sitelab::internal::import::{Choices, Fix, Report};
use sitelab::internal::plan_files::PlanFiles;
use sitelab::internal::{Ledger, Operation};
use sitelab::{Draft, Kind, Model, Options, Role};

use crate::reading::{draft, report, report_of, report_of_texts, roles};

const CUSTOMERS: (&str, &str) = ("customers.csv", "Name,x,y,Annual demand\nA,0,0,50\nB,10,0,70\n");

fn capacities(draft: &Draft) -> Vec<Option<f64>> {
    draft.sites.iter().map(|site| site.capacity).collect()
}

fn depots(heading: &str, [first, second]: [&str; 2]) -> String {
    format!("Depot,x,y,{heading}\nP,1,0,{first}\nQ,9,0,{second}\n")
}

fn with_depots(text: &str) -> Report {
    report_of_texts(&[CUSTOMERS, ("depots.csv", text)], &[])
}

fn for_model(kind: Kind, text: &str) -> Report {
    let choices = Choices { intended_model: Some(Box::new(Model::new(kind))), ..Choices::default() };
    report_of(&[(CUSTOMERS.0, CUSTOMERS.1.as_bytes()), ("depots.csv", text.as_bytes())], &choices)
}

#[test]
fn a_capacity_is_known_by_its_words_and_takes_the_period_of_demand() {
    for (heading, factor) in [
        ("Capacity", 1.0),
        ("max_throughput", 1.0),
        ("Kapazität", 1.0),
        ("Capacity (000s)", 1e3),
        ("Monthly capacity", 12.0),
    ] {
        let read = with_depots(&depots(heading, ["60", "unlimited"]));
        assert_eq!(read.proposed_model, Some(Kind::Network), "{heading}");
        assert_eq!(capacities(&read.draft.unwrap())[2..], [Some(60.0 * factor), None], "{heading}");
    }
    for heading in ["Capacity (sq ft)", "Capacity used", "Min capacity", "Capacity growth"] {
        assert_eq!(capacities(&with_depots(&depots(heading, ["60", "70"])).draft.unwrap()), [None; 4], "{heading}");
    }
}

#[test]
fn only_a_cost_for_one_unit_is_a_handling_cost() {
    for (heading, cost) in [
        ("Handling cost", 1.5),
        ("Variable cost ($/unit)", 1.5),
        ("Cost per pallet", 1.5),
        ("Handling time", 0.0),
        ("Annual handling", 0.0),
    ] {
        let read = with_depots(&depots(heading, ["1.5", "2"])).draft.unwrap();
        assert_eq!((read.sites[2].handling_cost, read.sites[2].fixed_cost), (cost, 0.0), "{heading}");
    }
}

#[test]
fn a_doubtful_capacity_stops_only_a_model_that_uses_it() {
    for text in [depots("Capacity", ["60", "ask Sam"]), depots("Capacity 2026,Capacity 2030", ["60,90", "70,80"])] {
        assert!(for_model(Kind::Network, &text).draft.is_err(), "{text}");
        assert!(for_model(Kind::PCenter, &text).draft.is_ok(), "{text}");
    }
    let blank = for_model(Kind::Network, &depots("Capacity", ["60", ""]));
    assert_eq!((blank.doubts[0].answer, blank.draft.unwrap().model.p), (Some(Fix::BlankIsUnlimited), None));
}

#[test]
fn capacities_may_have_a_table_of_their_own() {
    let files =
        [CUSTOMERS, ("depots.csv", "Depot,x,y\nP,1,0\nQ,9,0\n"), ("limits.csv", "Depot,Capacity\nQ,80\nP,60\n")];
    assert_eq!(capacities(&report_of_texts(&files, &[]).draft.unwrap())[2..], [Some(60.0), Some(80.0)]);
}

#[test]
fn plants_supply_the_dcs_unless_nothing_else_could_open() {
    let (plants, depots) = (("plants.csv", "Name,x,y,Capacity\nM,5,5,200\n"), depots("Rent", ["5", "6"]));
    let read = report_of_texts(&[CUSTOMERS, ("depots.csv", &depots), plants], &[]).draft.unwrap();
    assert_eq!((read.sites[4].role, read.sites[4].demand, read.sites[4].capacity), (Role::Plant, 0.0, Some(200.0)));
    assert_eq!(roles(&report_of_texts(&[CUSTOMERS, plants], &[]).draft.unwrap())[2], Role::Candidate);

    let table = "Name,x,y,Demand,Type\nA,0,0,5,Customer\nM,5,5,,Factory\n";
    assert_eq!(roles(&draft(table)), [Role::Customer, Role::Candidate]);
    let read = report(format!("{table}P,1,0,,Warehouse\nS,2,2,,Supplier\n"), &[]).draft.unwrap();
    assert_eq!(roles(&read), [Role::Customer, Role::Plant, Role::Candidate, Role::Plant]);
}

#[test]
fn exports_follow_the_flows_and_add_up_to_the_objective() {
    let problem = sitelab::example("network").unwrap();
    let problem = problem.edited(|draft| draft.sites.iter_mut().for_each(|site| site.handling_cost = 1e-4)).unwrap();
    let outcome = sitelab::solve(&problem, &Options::default()).unwrap();
    let operation = Operation::of(&problem, &outcome.plan, &[]);
    let ledger = Ledger::of(&problem, &operation);
    let total: f64 = ledger.accounts.iter().map(|one| one.fixed + one.transport + one.inbound + one.handling).sum();
    assert!((total / outcome.objective.unwrap() - 1.0).abs() < 1e-12);

    let files = PlanFiles { problem: &problem, operation: &operation, label: None };
    let rows = files.assignments_csv().lines().count() + files.supplies_csv().lines().count() - 2;
    assert!(ledger.deliveries.len() > 49, "no customer is split");
    assert_eq!(rows, outcome.plan.flows.len());

    let crippled = Ledger::of(&problem, &Operation::of(&problem, &outcome.plan, &outcome.plan.open[1..]));
    let demand: f64 = problem.sites.iter().map(|site| site.demand).sum();
    let left = problem.sites[outcome.plan.open[0]].capacity.unwrap();
    assert!((crippled.unserved().map(|one| one.demand).sum::<f64>() - (demand - left)).abs() < 1.0);
}

#[test]
fn a_table_of_competitors_holds_the_rivals_of_the_market_share_model() {
    let rivals = ("competitors.csv", "Name,x,y,Attraction\nBig,5,5,3\n");
    let files =
        [CUSTOMERS, ("depots.csv", "Depot,x,y\nP,1,0\nQ,9,0\n"), rivals].map(|(name, text)| (name, text.as_bytes()));
    let rival =
        report_of(&files, &Choices { wants_rivals: true, ..Choices::default() }).draft.unwrap().sites.pop().unwrap();
    assert_eq!((rival.role, rival.attraction, rival.demand), (Role::Rival, 3.0, 0.0));
}

#[test]
fn todays_network_serves_everyone_even_past_the_longest_trip() {
    let file = r#"{"metric": {"kind": "planar"}, "model": {"kind": "network", "max_distance": 5},
        "sites": [{"name": "A", "x": 0, "y": 0, "existing": true}, {"name": "B", "x": 10, "y": 0, "demand": 2}]}"#;
    let problem = sitelab::read_problem(file.as_bytes()).unwrap();
    let today = sitelab::internal::today::priced(&problem, &[]).unwrap();
    assert_eq!((today.objective, today.largest_distance, today.reason.is_some()), (Some(20.0), Some(10.0), true));
    assert_eq!(Ledger::of(&problem, &Operation::of(&problem, &today.plan, &[])).transport(), 20.0);
}
