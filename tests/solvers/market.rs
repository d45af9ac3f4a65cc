//! Market share.

use sitelab::{Draft, Kind, Problem, Role};

use crate::brute::{all_plans, assert_matches_brute_force, close, problems};
use crate::random::Dice;

pub fn market(dice: &mut Dice, sites: usize) -> Draft {
    loop {
        let mut draft = dice.draft(Kind::MarketShare, sites);
        for site in &mut draft.sites {
            let any = dice.real(0.1, 5.0);
            site.attraction = dice.pick(&[1.0, 1.0, 1.0, any, any, 0.0]);
            site.role = if dice.chance(0.2) { Role::Rival } else { site.role };
        }
        let candidates = draft.sites.iter().filter(|site| matches!(site.role, Role::Candidate | Role::Open)).count();
        draft.model.p = draft.model.p.min(Some(candidates));
        draft.model.decay = Some(dice.pick(&[0.0, 0.5, 1.0, 2.0, 2.0, 6.0]));
        draft.model.min_distance = dice.pick(&[None, Some(0.01), Some(30.0)]);
        if Problem::new(draft.clone()).is_ok() {
            return draft;
        }
    }
}

#[test]
fn the_demand_won_is_huffs() {
    for problem in problems(150, |dice| market(dice, 8)) {
        let (plan, model, sites) = (all_plans(&problem).pop().unwrap(), &problem.model, &problem.sites);
        let won = |customer: usize| {
            let away = |store| problem.distance(customer, store).max(model.min_distance.unwrap_or(1.0));
            let pull = |store: usize| sites[store].attraction / away(store).powf(model.decay.unwrap());
            let ours: f64 = plan.open.iter().map(|&store| pull(store)).sum();
            let theirs: f64 = (0..sites.len()).filter(|&store| sites[store].role == Role::Rival).map(pull).sum();
            if ours > 0.0 { sites[customer].demand * ours / (ours + theirs) } else { 0.0 }
        };
        assert!(close(sitelab::evaluate(&problem, &plan).unwrap().objective, (0..sites.len()).map(won).sum()));
    }
}

#[test]
fn market_share_matches_brute_force() {
    assert_matches_brute_force(500, |dice| market(dice, 13));
}

#[test]
fn a_store_with_no_route_has_no_pull() {
    assert_matches_brute_force(150, |dice| {
        let draft = market(dice, 9);
        crate::routes::with_gaps(dice, draft)
    });
}

#[test]
fn a_decay_that_takes_every_pull_below_the_smallest_float_leaves_the_nearest_store_all() {
    let towns = crate::evaluation::towns(serde_json::json!({"kind": "p-median", "p": 1}));
    let steep = towns.edited(|draft| {
        draft.sites.iter_mut().for_each(|site| site.x = site.x.map(|x| 1e6 * x));
        (draft.model.kind, draft.model.decay, draft.sites[3].role) = (Kind::MarketShare, Some(100.0), Role::Rival);
    });
    assert!(close(sitelab::solve(&steep.unwrap(), &Default::default()).unwrap().objective.unwrap(), 7.0));
    let alone = towns.edited(|draft| (draft.model.kind, draft.model.decay) = (Kind::MarketShare, Some(2.0)));
    assert!(alone.unwrap_err().to_string().contains("has no rival"));
}
