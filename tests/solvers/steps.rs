//! What the Method tab says of a solve must be true of it.

use sitelab::internal::{Decision, Fate, NodeReport, Step, price_as_assigned, watch};
use sitelab::{Draft, Kind, Method, Metric, Problem, Status};

use crate::brute::{all_plans, close, options, problems};
use crate::random::Dice;

struct Bystander;

impl sitelab::Observer for Bystander {}

fn steps(problem: &Problem, method: Method) -> Vec<Step> {
    watch(problem, &options(method, 1e-4), &mut Bystander).unwrap()
}

fn cost(problem: &Problem, plan: &sitelab::Plan) -> f64 {
    price_as_assigned(problem, plan, &[]).objective.unwrap()
}

/// Costs that obey no triangle inequality leave a gap at the root.
fn rough(dice: &mut Dice, kind: Kind) -> Draft {
    let sites = (0..12).map(|index| sitelab::Site::new(format!("Site {index}"))).collect();
    let rows = (0..12).map(|_| (0..12).map(|_| dice.real(50.0, 100.0)).collect()).collect();
    let mut draft = Draft::new(Metric::matrix(rows), sites, sitelab::Model::new(kind));
    draft.sites.iter_mut().for_each(|site| (site.demand, site.fixed_cost) = (1.0, 25.0));
    draft.model.p = Some(3);
    draft
}

#[test]
fn each_method_has_something_to_show_on_the_small_example() {
    let problem = sitelab::example("small").unwrap();
    let [greedy, swap, plain, exact] = [Method::Greedy, Method::Swap, Method::Subgradient, Method::Exact]
        .map(|method| sitelab::solve(&problem, &options(method, 1e-4)).unwrap());
    assert!(greedy.objective > swap.objective && swap.objective > exact.objective);
    assert!(plain.gap().unwrap() > 0.01 && exact.status == Status::Optimal);
    let fates: Vec<Fate> =
        steps(&problem, Method::Exact).iter().filter_map(|step| Some(step.nodes.first()?.fate)).collect();
    assert!(
        (3..=15).contains(&fates.len()) && fates.contains(&Fate::Branched) && fates.contains(&Fate::Bounded),
        "{fates:?}"
    );
}

#[test]
fn each_move_of_swap_begins_where_the_last_ended_and_saves() {
    let mut swaps = 0;
    for problem in problems(40, |dice| dice.draft(Kind::PMedian, 14)) {
        for pair in steps(&problem, Method::Swap).windows(2).filter(|pair| pair[1].before.is_some()) {
            assert_eq!(pair[1].before.as_ref(), Some(&pair[0].plan));
            if pair[1].action == "Swap" {
                assert!(cost(&problem, &pair[1].plan) < cost(&problem, &pair[0].plan));
                swaps += 1;
            }
        }
    }
    assert!(swaps > 5);
}

#[test]
fn plain_multipliers_move_as_the_textbook_says() {
    let mut moves = 0;
    for problem in
        [Kind::PMedian, Kind::FixedCharge].into_iter().flat_map(|kind| problems(6, move |dice| rough(dice, kind)))
    {
        let optimum = crate::brute::optimum(&problem).unwrap();
        for step in steps(&problem, Method::Subgradient) {
            let Some(ascent) = step.ascent.filter(|ascent| !ascent.shifts.is_empty()) else { continue };
            assert!(ascent.value <= optimum + 1e-6 && step.bound.is_none_or(|bound| bound <= optimum + 1e-6));
            let links = ascent.links.unwrap();
            assert!(links.iter().all(|link| step.plan.open.contains(&link[1])));
            let violation = |customer| 1 - links.iter().filter(|link| link[0] == customer).count() as i8;
            assert_eq!(ascent.shifts, (0..12).map(|customer| violation(customer).signum()).collect::<Vec<_>>());
            let squares: f64 = (0..12).map(|customer| f64::from(violation(customer)).powi(2)).sum();
            assert!(close(
                ascent.step_size.unwrap(),
                ascent.step_factor * (step.best.unwrap() - ascent.value) / squares
            ));
            moves += 1;
        }
    }
    assert!(moves > 100);
}

/// Whether a plan meets every decision from the root down to a node.
fn is_under(made: &[NodeReport], node: usize, open: &[usize]) -> bool {
    let Some((parent, decision)) = made.iter().find(|one| one.number == node).and_then(|one| one.origin.clone()) else {
        return true;
    };
    let holds = match decision {
        Decision::AtLeast { site, .. } => open.contains(&site),
        Decision::AtMost { site, .. } => !open.contains(&site),
        other => panic!("{other:?}"),
    };
    holds && is_under(made, parent, open)
}

#[test]
fn every_node_ends_once_and_hides_no_better_plan() {
    let mut branches = 0;
    for problem in
        [Kind::PMedian, Kind::FixedCharge].into_iter().flat_map(|kind| problems(8, move |dice| rough(dice, kind)))
    {
        let steps = steps(&problem, Method::Exact);
        let plans: Vec<_> = all_plans(&problem).into_iter().map(|plan| (cost(&problem, &plan), plan.open)).collect();
        let made: Vec<NodeReport> = steps.iter().flat_map(|step| step.nodes.iter().skip(1).cloned()).collect();
        let mut ended = Vec::new();
        for (node, best) in steps.iter().filter_map(|step| Some((step.nodes.first()?, step.best?))) {
            ended.push(node.number);
            branches += usize::from(node.fate == Fate::Branched);
            // Sites are also fixed by the bound, which keeps every plan that beats the best.
            for (cost, open) in
                plans.iter().filter(|(cost, open)| *cost < best * (1.0 - 1e-4) && is_under(&made, node.number, open))
            {
                assert!(node.fate == Fate::Branched && node.bound.unwrap() <= cost + 1e-6, "{node:?} hides {open:?}");
                assert!(
                    node.fixed_open.iter().all(|site| open.contains(site))
                        && !node.fixed_closed.iter().any(|site| open.contains(site))
                );
            }
        }
        ended.sort();
        if steps.last().unwrap().action.contains("proves") && !ended.is_empty() {
            assert_eq!(ended, (0..=made.len()).collect::<Vec<_>>());
        }
    }
    assert!(branches > 5, "{branches}");
}

#[test]
fn tabu_search_makes_no_move_that_it_shows_as_tabu() {
    let mut moves = 0;
    for problem in problems(30, |dice| crate::failure::worst(dice, 10)) {
        for pair in steps(&problem, Method::Tabu).windows(2).filter(|pair| pair[1].action.contains("not tabu")) {
            let (before, after) = (&pair[1].before.as_ref().unwrap().open, &pair[1].plan.open);
            let was_made = |site: usize, is_addition: bool| {
                after.contains(&site) == is_addition && before.contains(&site) != is_addition
            };
            assert!(!pair[0].tabu.iter().any(|tabu| was_made(tabu.site, tabu.is_addition)), "{pair:?}");
            assert!(pair[1].tabu.iter().any(|tabu| was_made(tabu.site, tabu.is_addition)), "{pair:?}");
            moves += 1;
        }
    }
    assert!(moves > 30);
}

#[test]
fn blancos_alternation_allocates_and_places_in_separate_steps() {
    let small = sitelab::example("small").unwrap();
    let problem = Problem::new(sitelab::internal::switch_model(&small, Kind::OrderedMedian)).unwrap();
    let steps = steps(&problem, Method::BlancoAlternate);
    let halves = |start: &'static str| {
        steps
            .iter()
            .filter(move |step| step.action.starts_with(start))
            .map(|step| (step.before.as_ref().unwrap(), &step.plan))
    };
    assert!(halves("Place").count() > 1 && halves("Allocate").count() > 0);
    assert!(
        halves("Place").all(|(before, after)| before.assignments == after.assignments && before.open == after.open)
    );
    assert!(halves("Place").any(|(before, after)| before.positions != after.positions));
    assert!(halves("Allocate").all(|(before, after)| before.positions == after.positions));
}
