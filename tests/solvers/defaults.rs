//! On the built-in data, the settings that a model opens with show its point. Ten sites are too few for that.

use sitelab::internal::examples::{EXAMPLES, FOR_ONE_MODEL, SMALL, ask};
use sitelab::internal::pooling::ScenarioTerms;
use sitelab::internal::{editing, growth, parent_of, price};
use sitelab::{Kind, Method, Outcome, Problem, Status};

use crate::brute::options;

fn opened(kind: Kind) -> impl Iterator<Item = Problem> {
    let examples = EXAMPLES.into_iter().filter(|(name, _)| *name != SMALL && !FOR_ONE_MODEL.contains(name));
    examples.map(move |(name, _)| Problem::new(ask(&sitelab::example(name).unwrap(), kind)).unwrap())
}

/// A good plan: a proof would take minutes on the largest data.
fn good_plan(problem: &Problem, start: Option<&Outcome>) -> Outcome {
    let mut options = options(Method::Exact, 1e-4);
    options.start = start.map(|start| start.plan.clone());
    let mut patience = Patience(if problem.sites.len() < 60 { usize::MAX } else { 1_500 });
    sitelab::solve_observed(problem, &options, &mut patience).unwrap()
}

/// Stops a search after so many polls, which is the same place on any machine.
struct Patience(usize);

impl sitelab::Observer for Patience {
    fn wants_stop(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 == 0
    }
}

/// Some plan beats the parent's at the model's own question, so the optimum cannot be the parent's plan.
fn assert_departs_from_parent(problem: &Problem) {
    let parent = Problem::new(parent_of(problem).unwrap().draft).unwrap();
    let patience = if parent.model.kind == Kind::OrderedMedian { 5_000 } else { usize::MAX };
    let theirs = sitelab::solve_observed(&parent, &options(Method::Exact, 1e-4), &mut Patience(patience)).unwrap();
    // The ordered median gains from any neighbourhood, whichever plan it is compared with.
    assert!(theirs.status == Status::Optimal || parent.model.kind == Kind::OrderedMedian, "{:?}", parent.model);
    let (priced, ours) = (price(problem, &theirs.plan, &[]), good_plan(problem, Some(&theirs)));
    let sign = if problem.model.kind.maximises() { -1.0 } else { 1.0 };
    let context =
        format!("{:?} on {}: {:?} and {:?}", problem.model.kind, problem.title, ours.plan.open, theirs.plan.open);
    assert!(matches!(ours.status, Status::Optimal | Status::Feasible), "{context}");
    assert!(priced.reason.is_some() || sign * ours.objective.unwrap() < sign * priced.objective.unwrap(), "{context}");
    assert!(ours.plan.open != theirs.plan.open || ours.plan.positions != theirs.plan.positions, "{context}");
}

#[test]
fn every_model_opens_on_another_plan_than_its_parents() {
    let mut compared = 0;
    for problem in Kind::ALL.into_iter().flat_map(opened).filter(|problem| parent_of(problem).is_some()) {
        assert_departs_from_parent(&problem);
        compared += 1;
    }
    assert_eq!(
        compared,
        (Kind::ALL.len() - 3) * (EXAMPLES.len() - 1 - FOR_ONE_MODEL.len()),
        "only the three plainest models have no parent"
    );
}

#[test]
fn the_robust_models_open_on_another_plan_than_todays() {
    for problem in opened(Kind::RiskPooling) {
        for is_median in [true, false] {
            let robust = problem.edited(|draft| growth::make_robust(&problem, draft, is_median)).unwrap();
            assert_departs_from_parent(&robust);
        }
    }
}

#[test]
fn widening_an_open_neighbourhood_shortens_the_trips() {
    for problem in opened(Kind::OrderedMedian) {
        let before = good_plan(&problem, None);
        let helps = |&&site: &&usize| {
            let wider = editing::resized(&problem, site, 1.5 * editing::radius_of(&problem, site));
            let wider = problem.edited(|draft| draft.sites[site].neighbourhood = Some(wider)).unwrap();
            let after = sitelab::solve_observed(&wider, &starting_from(&before), &mut Patience(300)).unwrap();
            after.objective.unwrap() < (1.0 - 1e-6) * before.objective.unwrap()
        };
        let helping = before.plan.open.iter().filter(helps).count();
        // The page opens on the states, where any rim must do.
        let needed = if problem.title == EXAMPLES[0].1 { before.plan.open.len() } else { 1 };
        assert!(helping >= needed, "{}: {helping} rims help", problem.title);
    }
}

fn starting_from(outcome: &Outcome) -> sitelab::Options {
    let mut options = options(Method::Exact, 1e-4);
    options.start = Some(outcome.plan.clone());
    options
}

#[test]
fn stock_is_ordered_every_few_weeks_with_days_of_safety_stock() {
    for problem in opened(Kind::RiskPooling) {
        let (terms, outcome) = (ScenarioTerms::all(&problem).remove(0), good_plan(&problem, None));
        assert!((200.0..=365.0).contains(&problem.model.days.unwrap()) && problem.model.lead_time > Some(1.0));
        let pooled = terms.pooled(&outcome.plan.assignments[0]);
        for &site in &outcome.plan.open {
            let stock = terms.inventory(site, pooled[site]);
            assert!((6.0..=52.0).contains(&stock.orders_a_year), "{}: {}", problem.title, stock.orders_a_year);
            assert!((0.05..=10.0).contains(&(stock.safety_stock / pooled[site])), "{}", problem.title);
        }
    }
}

#[test]
fn suggestions_leave_a_users_own_values_alone() {
    let own = sitelab::example("capitals").unwrap().edited(|draft| draft.title = "Mine".to_owned()).unwrap();
    let edited = sitelab::example("capitals").unwrap().edited(|draft| {
        (draft.sites[3].demand_probability, draft.sites[3].neighbourhood) = (0.77, None);
        (draft.model.p, draft.model.failure_probability, draft.model.days) = (Some(4), Some(0.3), Some(1.0));
    });
    for problem in [own, edited.unwrap()] {
        for kind in Kind::ALL {
            let asked = ask(&problem, kind);
            if problem.title == "Mine" || kind != Kind::Network {
                let (own, added) = asked.sites.split_at(problem.sites.len());
                assert_eq!((own, added.is_empty()), (&problem.sites[..], kind != Kind::MarketShare));
            }
            let (before, after) = (serde_json::json!(problem.model), serde_json::json!(asked.model));
            let mut kept = before.as_object().unwrap().iter().filter(|(field, _)| *field != "kind");
            assert!(kept.all(|(field, value)| after[field] == *value), "{before} became {after}");
        }
    }
}

#[test]
fn built_in_data_gets_capacities_only_while_it_has_none() {
    let capitals = sitelab::example("capitals").unwrap();
    let mut asked = ask(&capitals, Kind::Network);
    assert!(asked.sites.iter_mut().all(|site| site.capacity.take().is_some()) && asked.sites == capitals.sites);
    let edited = capitals.edited(|draft| draft.sites[3].capacity = Some(7.0)).unwrap();
    assert_eq!(ask(&edited, Kind::Network).sites, edited.sites);
}

#[test]
fn set_covering_opens_on_a_radius_that_reaches_every_customer() {
    let towns = crate::evaluation::towns(serde_json::json!({"kind": "p-median", "p": 1}));
    let remote = towns.edited(|draft| draft.sites[2].role = sitelab::Role::Customer).unwrap();
    assert_eq!(good_plan(&Problem::new(ask(&remote, Kind::SetCover)).unwrap(), None).status, Status::Optimal);
}

#[test]
fn the_network_example_fills_some_dcs_and_a_plant() {
    let problem = sitelab::example("network").unwrap();
    let flows = good_plan(&problem, None).plan.flows;
    let is_full = |site: usize| {
        let shipped: f64 = flows.iter().filter(|flow| flow.from == site).map(|flow| flow.quantity).sum();
        shipped > 0.999_999 * problem.sites[site].capacity.unwrap()
    };
    let full: Vec<_> =
        (0..problem.sites.len()).filter(|&site| is_full(site)).map(|site| problem.sites[site].role).collect();
    assert!(full.contains(&sitelab::Role::Plant) && full.len() > 2, "{full:?}");
    assert_departs_from_parent(&problem);
}

#[test]
fn the_hazards_of_the_example_move_its_dcs() {
    let problem = sitelab::example("hazards").unwrap();
    let calm = problem.edited(|draft| draft.model.hazards.clear()).unwrap();
    assert_eq!(problem.model.hazards.len(), 5);
    assert_ne!(good_plan(&problem, None).plan.open, good_plan(&calm, None).plan.open);
}

#[test]
fn every_experiment_of_the_papers_has_a_plan() {
    for experiment in sitelab::internal::experiments::all() {
        let problem = experiment.set.alone().unwrap();
        assert!(experiment.set.method.is_none_or(|method| Method::for_problem(&problem).contains(&method)));
        let outcome = sitelab::solve_observed(&problem, &options(Method::Exact, 0.01), &mut Patience(3_000)).unwrap();
        assert!(outcome.objective.is_some(), "{}", experiment.title);
    }
}
