use sitelab::{Draft, Kind, Role};

use crate::brute::{all_plans, assert_matches_brute_force, close, problems};
use crate::random::Dice;

pub fn probabilistic(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = dice.draft(Kind::ProbabilisticCenter, sites);
    let scale = dice.pick(&[1.0, 1.0, 0.1]);
    draft.sites.iter_mut().for_each(|site| site.demand_probability = scale * dice.probability());
    draft
}

#[test]
fn the_expected_largest_distance_is_the_mean_over_every_set_of_callers() {
    for problem in problems(60, |dice| probabilistic(dice, 8)) {
        let (plan, sites) = (all_plans(&problem).pop().unwrap(), problem.sites.len());
        let distance =
            |site: usize| plan.open.iter().map(|&open| problem.distance(site, open)).fold(f64::INFINITY, f64::min);
        let mut mean = 0.0;
        for callers in 0..1 << sites {
            let calls = |site: usize| callers >> site & 1 == 1;
            let chance = |site: usize| (f64::from(!calls(site)) - problem.sites[site].demand_probability).abs();
            mean += (0..sites).map(chance).product::<f64>()
                * (0..sites).filter(|&site| calls(site)).map(distance).fold(0.0, f64::max);
        }
        assert!(close(sitelab::evaluate(&problem, &plan).unwrap().objective, mean));
    }
}

#[test]
fn probabilistic_center_matches_brute_force() {
    assert_matches_brute_force(300, |dice| probabilistic(dice, 12));
}

#[test]
fn probabilistic_center_with_many_callers_matches_brute_force() {
    assert_matches_brute_force(20, |dice| {
        let mut draft = probabilistic(dice, 7);
        dice.add_crowd(&mut draft);
        draft
    });
}

#[test]
fn probabilistic_center_with_k_matches_brute_force() {
    assert_matches_brute_force(400, |dice| {
        let mut draft = probabilistic(dice, 12);
        draft.model.k = Some(dice.whole(1, draft.sites.len()).min(dice.pick(&[2, 3, 4, 12])));
        draft
    });
}

pub fn covering(dice: &mut Dice, kind: Kind, sites: usize) -> Draft {
    let mut draft = dice.draft(kind, sites);
    // The coarse grid puts sites exactly 25 and 50 apart.
    let any = dice.real(5.0, 60.0);
    draft.model.radius = Some(dice.pick(&[0.0, 25.0, 50.0, any, any, any]));
    draft
}

#[test]
fn p_center_matches_brute_force() {
    assert_matches_brute_force(400, |dice| dice.draft(Kind::PCenter, 12));
}

/// Many customers and more than twelve facilities get a local search and a bound of their own.
#[test]
fn p_center_with_many_customers_and_facilities_matches_brute_force() {
    let crowded = |dice: &mut Dice| {
        let mut draft = dice.draft(Kind::PCenter, 17);
        while draft.sites.len() < 17 {
            draft = dice.draft(Kind::PCenter, 17);
        }
        let spare = draft.sites.iter_mut().skip(1).filter(|site| site.role != Role::Open);
        spare.for_each(|site| site.role = Role::Candidate);
        (0..2).for_each(|_| dice.add_crowd(&mut draft));
        draft.model.p = Some(dice.whole(13, 17));
        draft
    };
    assert_matches_brute_force(16, crowded);
}

#[test]
fn set_cover_matches_brute_force() {
    assert_matches_brute_force(300, |dice| covering(dice, Kind::SetCover, 11));
}

#[test]
fn max_cover_matches_brute_force() {
    assert_matches_brute_force(300, |dice| covering(dice, Kind::MaxCover, 12));
}

#[test]
fn expected_cover_matches_brute_force() {
    assert_matches_brute_force(300, |dice| {
        let mut draft = covering(dice, Kind::ExpectedCover, 6);
        draft.model.busy_probability = Some(dice.probability());
        draft.model.max_per_site = dice.pick(&[None, None, Some(1), Some(2)]);
        draft.model.p = draft.model.p.map(|p| p + usize::from(draft.model.max_per_site != Some(1)));
        draft
    });
}

const OUTPOST: &str = r#"{"metric": {"kind": "planar"}, "sites": [{"name": "Town", "x": 0, "y": 0, "demand": 100},
    {"name": "Village", "x": 20, "y": 0, "demand": 2}, {"name": "Outpost", "x": 33, "y": 0, "role": "customer"}], "model": "#;

fn outpost(model: &str) -> sitelab::Outcome {
    sitelab::solve(&sitelab::read_problem(format!("{OUTPOST}{model}}}").as_bytes()).unwrap(), &Default::default())
        .unwrap()
}

#[test]
fn an_impossible_cover_names_the_customer_and_the_radius_that_works() {
    let reason = outpost(r#"{"kind": "set-cover", "radius": 5}"#).reason.unwrap();
    assert_eq!(reason, "No allowed site is within 5 units of: Outpost. The smallest radius that works is 13 units.");
    assert_eq!(outpost(r#"{"kind": "set-cover", "radius": 13}"#).objective, Some(2.0));
}

#[test]
fn busy_vehicles_share_a_site() {
    let outcome = outpost(r#"{"kind": "expected-cover", "p": 2, "radius": 5, "busy_probability": 0.5}"#);
    assert_eq!((outcome.plan.open, outcome.objective), (vec![0, 0], Some(75.0)));
}

pub fn partial_cover(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = covering(dice, Kind::SetCover, sites);
    let any = dice.real(0.3, 1.0);
    draft.model.coverage = Some(dice.pick(&[0.0, 0.5, 0.75, 0.9, any, any, any]));
    draft
}

#[test]
fn covering_a_share_of_demand_matches_brute_force() {
    assert_matches_brute_force(600, |dice| partial_cover(dice, 11));
}

#[test]
fn a_share_that_is_met_exactly_is_met() {
    let sites: Vec<_> = (0..10).map(|x| serde_json::json!({"name": "", "x": 10 * x, "y": 0})).collect();
    let file = serde_json::json!({"metric": {"kind": "planar"}, "sites": sites, "model": {"kind": "set-cover", "radius": 1, "coverage": 0.9}});
    let outcome =
        sitelab::solve(&sitelab::read_problem(file.to_string().as_bytes()).unwrap(), &Default::default()).unwrap();
    assert_eq!((outcome.objective, outcome.unserved.len()), (Some(9.0), 1));
}

#[test]
fn backup_covering_matches_brute_force() {
    assert_matches_brute_force(800, |dice| {
        let mut draft = covering(dice, Kind::BackupCover, 11);
        draft.model.radius = draft.model.radius.map(|radius| radius + dice.pick(&[0.0, 25.0]));
        draft
    });
}

#[test]
fn backup_covering_counts_only_the_demand_with_two_facilities_in_reach() {
    let problem = crate::evaluation::towns(serde_json::json!({"kind": "backup-cover", "p": 4, "radius": 10}));
    let outcome = sitelab::solve(&problem, &Default::default()).unwrap();
    assert_eq!((outcome.objective, &outcome.plan.open[..3]), (Some(6.0), &[0, 1, 2][..]));
    let too_few =
        sitelab::solve(&problem.edited(|draft| draft.model.p = Some(2)).unwrap(), &Default::default()).unwrap();
    assert!(too_few.reason.unwrap().ends_with("leaves out: C."));
}
