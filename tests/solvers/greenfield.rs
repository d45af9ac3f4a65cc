//! Greenfield, against searches that know nothing of its methods.

use serde_json::json;
use sitelab::internal::naming::facility_name;
use sitelab::{Draft, Kind, Method, Metric, MetricKind, Observer, Plan, Problem, Role, Status};

use crate::brute::{assert_honest, close, options, problems};
use crate::evaluation::towns;
use crate::random::Dice;

fn greenfield(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = dice.draft(Kind::Greenfield, sites);
    if draft.metric.kind == MetricKind::Matrix {
        draft.metric = Metric::new(MetricKind::Planar);
    }
    draft.metric.circuity = dice.pick(&[1.0, 1.2]);
    draft
}

fn pins(draft: &Draft) -> Vec<usize> {
    (0..draft.sites.len()).filter(|&site| draft.sites[site].role == Role::Open).collect()
}

fn position(problem: &Problem, site: usize) -> Vec<f64> {
    problem.from_plane(site, [0.0; 3])
}

/// The least cost with one facility beside the pinned ones, on ever finer grids around the best point so far.
fn least_on_grids(problem: &Problem, mut middle: Vec<f64>, mut reach: f64) -> f64 {
    let mut plan = Plan::default();
    plan.open = pins(problem);
    plan.open.push((0..).find(|site| !plan.open.contains(site)).unwrap());
    plan.positions = plan.open.iter().map(|&site| position(problem, site)).collect();
    let mut least = f64::INFINITY;
    for _ in 0..16 {
        let steps = (-5..=5).flat_map(|x| (-5..=5).map(move |y| [x, y].map(|step| f64::from(step) * reach / 5.0)));
        for at in steps.map(|[x, y]| [&[middle[0] + x, middle[1] + y], &middle[2..]].concat()).collect::<Vec<_>>() {
            *plan.positions.last_mut().unwrap() = at.clone();
            let cost = sitelab::evaluate(problem, &plan).unwrap().objective;
            if cost < least {
                (least, middle) = (cost, at);
            }
        }
        reach /= 2.0;
    }
    least
}

fn least_from_every_site(problem: &Problem, reach: f64) -> f64 {
    (0..problem.sites.len())
        .map(|site| least_on_grids(problem, position(problem, site), reach))
        .fold(f64::INFINITY, f64::min)
}

fn with_one_free(dice: &mut Dice) -> Draft {
    let mut draft = greenfield(dice, 8);
    let last = draft.sites.len() - 1;
    draft.sites[last].role = Role::Customer;
    draft.model.p = Some(pins(&draft).len() + 1);
    draft
}

fn assert_proved(problem: &Problem, grid: f64) {
    // In three dimensions, a cost that is level over a region takes too many cells for more digits.
    let gap = if problem.sites[0].z.is_some() { 1e-3 } else { 1e-6 };
    let outcome = sitelab::solve(problem, &options(Method::Exact, gap)).unwrap();
    assert_eq!(outcome.status, Status::Optimal, "{outcome:?}\n{}", sitelab::write_problem(problem));
    assert_honest(problem, &outcome, Some(grid.min(outcome.objective.unwrap())), gap);
}

#[test]
fn one_free_facility_is_proved_and_no_grid_beats_it() {
    for problem in problems(150, with_one_free) {
        assert_proved(
            &problem,
            least_from_every_site(&problem, if problem.metric.kind == MetricKind::Planar { 50.0 } else { 1.0 }),
        );
    }
}

#[test]
fn the_proof_holds_all_round_the_globe_and_in_three_dimensions() {
    let worldwide = |dice: &mut Dice| {
        let mut draft = Draft::clone(&Problem::new(with_one_free(dice)).unwrap());
        draft.metric = Metric::new(MetricKind::GreatCircle);
        draft
            .sites
            .iter_mut()
            .for_each(|site| (site.lon, site.lat) = (Some(dice.real(-180.0, 180.0)), Some(dice.real(-90.0, 90.0))));
        draft
    };
    problems(40, worldwide).for_each(|problem| assert_proved(&problem, least_from_every_site(&problem, 90.0)));
    let solid = |dice: &mut Dice| {
        let mut draft = with_one_free(dice);
        draft.metric.kind = MetricKind::Planar;
        draft.sites.iter_mut().for_each(|site| site.z = Some(dice.real(0.0, 100.0)));
        draft
    };
    problems(40, solid).for_each(|problem| assert_proved(&problem, least_from_every_site(&problem, 50.0)));
}

#[test]
fn two_facilities_reach_the_best_of_every_division_of_the_customers() {
    let pair = |dice: &mut Dice| {
        let mut draft = greenfield(dice, 7);
        draft.sites.iter_mut().for_each(|site| site.role = Role::Candidate);
        draft.model.p = Some(draft.sites.len().min(2));
        draft
    };
    for problem in problems(60, pair) {
        let alone = |members: usize| {
            let part = problem.edited(|draft| {
                draft.model.p = Some(1);
                draft
                    .sites
                    .iter_mut()
                    .enumerate()
                    .for_each(|(index, site)| site.demand *= (members >> index & 1) as f64);
            });
            sitelab::solve(&part.unwrap(), &options(Method::Exact, 1e-6)).unwrap().objective.unwrap()
        };
        let best =
            (0..1 << (problem.sites.len() - 1)).map(|some| alone(some) + alone(!some)).fold(f64::INFINITY, f64::min);
        let found = sitelab::solve(&problem, &options(Method::Exact, 1e-6)).unwrap().objective.unwrap();
        assert!((found - best).abs() <= 1e-5 * (1.0 + best), "{found} {best}\n{}", sitelab::write_problem(&problem));
    }
}

struct StopAfter(usize);

impl Observer for StopAfter {
    fn wants_stop(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 == 0
    }
}

#[test]
fn every_method_keeps_the_pins_and_claims_no_more_than_it_knows_whenever_it_stops() {
    for problem in problems(150, |dice| greenfield(dice, 9)) {
        let mut own = options(Method::Exact, 1e-6);
        let best = sitelab::solve(&problem, &own).unwrap();
        let is_provable = problem.model.p <= Some(pins(&problem).len() + 1) || best.objective == Some(0.0);
        assert_eq!([best.status == Status::Optimal, best.bound.is_some(), best.reason.is_none()], [is_provable; 3]);
        own.start = Some(Plan::opening(&[0, 0, 1, 5, 99]));
        for (&method, polls) in
            Method::for_problem(&problem).iter().flat_map(|method| [1, 3, 20, usize::MAX].map(|polls| (method, polls)))
        {
            own.method = method;
            let outcome = sitelab::solve_observed(&problem, &own, &mut StopAfter(polls)).unwrap();
            assert_honest(&problem, &outcome, Some(best.objective.unwrap().min(outcome.objective.unwrap())), 1e-6);
            assert!(
                outcome.objective.unwrap() >= best.objective.unwrap() * (1.0 - 1e-5) - 1e-9,
                "{}",
                sitelab::write_problem(&problem)
            );
        }
    }
}

#[test]
fn the_centre_of_gravity_is_the_mean_and_the_optimum_is_not() {
    let problem = towns(json!({"kind": "greenfield", "p": 1})).edited(|draft| draft.sites[0].demand = 8.0).unwrap();
    let [mean, best] = [Method::CentreOfGravity, Method::Exact]
        .map(|method| sitelab::solve(&problem, &options(method, 1e-6)).unwrap());
    assert!(close(mean.plan.positions[0][0], 550.0 / 15.0) && mean.status == Status::Feasible);
    assert_eq!((&best.plan.positions[0][..], best.objective), (&[0.0, 0.0][..], Some(550.0)));
    assert_eq!([&mean, &best].map(|it| facility_name(&problem, &it.plan, it.plan.open[0])), ["Near C", "A"]);
}

#[test]
fn a_table_of_distances_is_refused() {
    let tabled = towns(json!({"kind": "greenfield", "p": 1}))
        .edited(|draft| draft.metric = Metric::matrix(vec![vec![1.0; 5]; 5]));
    assert!(tabled.unwrap_err().to_string().contains("any point of the map"));
}
