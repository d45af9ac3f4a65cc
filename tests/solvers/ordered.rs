use sitelab::internal::editing;
use sitelab::{
    Draft, Kind, Method, Metric, MetricKind, Neighbourhood, Norm, Outcome, Plan, Problem, Role, Site, Status, Weights,
    WeightsKind,
};

use crate::brute::{all_plans, assert_honest, assert_matches_brute_force, optimum, options, problems};
use crate::random::Dice;

/// Custom weights are in any order, unless they must be `convex`.
pub fn ordered(dice: &mut Dice, sites: usize, convex: bool) -> Draft {
    use WeightsKind::*;
    let mut draft = dice.draft(Kind::OrderedMedian, sites);
    let mut weights = Weights::new(dice.pick(&[Median, Center, KCentrum, CentDian, Custom, Custom]));
    let mut values: Vec<f64> = (0..dice.whole(0, draft.sites.len())).map(|_| 3.0 * dice.probability()).collect();
    if convex {
        values.sort_by(|a, b| b.total_cmp(a));
    }
    (weights.k, weights.alpha, weights.values) =
        (Some(dice.whole(1, draft.sites.len())), Some(dice.probability()), Some(values));
    (draft.model.weights, draft.model.weighted, draft.model.setup_costs) =
        (Some(weights), dice.chance(0.5), dice.chance(0.4));
    draft.sites.iter_mut().for_each(|site| site.fixed_cost /= 5.0);
    draft
}

#[test]
fn the_discrete_ordered_median_matches_brute_force_for_any_weights() {
    assert_matches_brute_force(400, |dice| ordered(dice, 12, false));
}

#[test]
fn the_discrete_ordered_median_with_many_customers_matches_brute_force() {
    assert_matches_brute_force(30, |dice| {
        let mut draft = ordered(dice, 7, false);
        dice.add_crowd(&mut draft);
        draft
    });
}

/// A few sites with balls of any norm, polygons, or nothing.
pub fn with_neighbourhoods(dice: &mut Dice, sites: usize, convex: bool) -> Draft {
    let mut draft = ordered(dice, sites, convex);
    if draft.metric.kind == MetricKind::Matrix {
        draft.metric = Metric::new(MetricKind::Planar);
    }
    let problem = Problem::new(draft.clone()).unwrap();
    for (index, site) in draft.sites.iter_mut().enumerate() {
        let (radius, norm) = (dice.real(0.0, 35.0), Norm(dice.pick(&[2.0, 2.0, 1.0, 1.5, 4.0, f64::INFINITY])));
        let (ball, polygon) = (
            Neighbourhood::Ball { radius, norm },
            editing::regular_polygon(&problem, index, 1.0 + radius, dice.whole(3, 6)),
        );
        site.neighbourhood =
            dice.pick(&[Some(ball.clone()), Some(ball), Some(polygon), Some(Neighbourhood::disc(0.0)), None]);
    }
    draft
}

fn proved(problem: &Problem) -> Outcome {
    let outcome = sitelab::solve(problem, &options(Method::Exact, 1e-4)).unwrap();
    assert_eq!(outcome.status, Status::Optimal, "{outcome:?}\n{}", sitelab::write_problem(problem));
    outcome
}

/// Whether a point of a site's plane is in its neighbourhood, worked out apart from the library's geometry.
fn is_inside(problem: &Problem, site: usize, [x, y, z]: [f64; 3]) -> bool {
    match &problem.sites[site].neighbourhood {
        Some(Neighbourhood::Ball { radius, norm }) if *norm == Norm::MAX => {
            x.abs().max(y.abs()).max(z.abs()) <= radius + 1e-6
        }
        Some(Neighbourhood::Ball { radius, norm }) => {
            [x, y, z].iter().map(|part| part.abs().powf(norm.0)).sum::<f64>().powf(1.0 / norm.0) <= radius + 1e-6
        }
        Some(Neighbourhood::Polygon { vertices }) => {
            let corners: Vec<_> =
                vertices.iter().chain(&vertices[..1]).map(|vertex| problem.to_plane(site, vertex)).collect();
            corners.windows(2).all(|side| {
                (side[1][0] - side[0][0]) * (y - side[0][1]) - (side[1][1] - side[0][1]) * (x - side[0][0]) <= 1e-6
            })
        }
        Some(Neighbourhood::Union { pieces }) => pieces.iter().any(|piece| {
            let corners: Vec<_> =
                piece.iter().chain(&piece[..1]).map(|vertex| problem.to_plane(site, vertex)).collect();
            corners.windows(2).all(|side| {
                (side[1][0] - side[0][0]) * (y - side[0][1]) - (side[1][1] - side[0][1]) * (x - side[0][0]) >= -1e-5
            })
        }),
        _ => x.hypot(y).hypot(z) <= 1e-6,
    }
}

/// The best plan whose facilities stand on a grid with this many steps from the site to the rim.
fn grid_optimum(problem: &Problem, steps: i32) -> f64 {
    let heights = if problem.sites[0].z.is_some() { -steps..=steps } else { 0..=0 };
    let grid = |site: usize| -> Vec<Vec<f64>> {
        let step = editing::radius_of(problem, site) / f64::from(steps);
        let points = (-steps..=steps)
            .flat_map(|x| (-steps..=steps).map(move |y| (x, y)))
            .flat_map(|(x, y)| heights.clone().map(move |z| [x, y, z]));
        let points = points.filter(|&at| step > 0.0 || at == [0; 3]).map(|at| at.map(|part| f64::from(part) * step));
        points.filter(|&at| is_inside(problem, site, at)).map(|at| problem.from_plane(site, at)).collect()
    };
    let mut best = f64::INFINITY;
    for mut plan in all_plans(problem) {
        let grids: Vec<_> = plan.open.iter().map(|&site| grid(site)).collect();
        for mut choice in 0..grids.iter().map(Vec::len).product() {
            plan.positions =
                grids.iter().map(|grid| (grid[choice % grid.len()].clone(), choice /= grid.len()).0).collect();
            let evaluation = sitelab::evaluate(problem, &plan).unwrap();
            best = if evaluation.breach.is_none() { best.min(evaluation.objective) } else { best };
        }
    }
    best
}

fn with_at_most(mut draft: Draft, p: usize) -> Draft {
    draft.sites.iter_mut().skip(p).filter(|site| site.role == Role::Open).for_each(|site| site.role = Role::Candidate);
    draft.model.p = draft.model.p.min(Some(p));
    draft
}

/// No grid plan may beat the proved plan or its bound. The evaluator vouches that the proved plan is real.
fn assert_agrees_with_grid(problem: &Problem, steps: i32) {
    let (outcome, grid) = (proved(problem), grid_optimum(problem, steps));
    assert_honest(problem, &outcome, Some(grid.min(outcome.objective.unwrap())), 1e-4);
}

#[test]
fn norms_and_polygons_agree_with_a_grid_search() {
    problems(120, |dice| with_at_most(with_neighbourhoods(dice, 5, true), 1))
        .for_each(|problem| assert_agrees_with_grid(&problem, 25));
    problems(60, |dice| with_at_most(with_neighbourhoods(dice, 5, true), 2))
        .for_each(|problem| assert_agrees_with_grid(&problem, 4));
}

#[test]
fn many_customers_agree_with_a_grid_search() {
    let crowded = |dice: &mut Dice| {
        let mut draft = with_at_most(with_neighbourhoods(dice, 4, true), 1);
        dice.add_crowd(&mut draft);
        draft
    };
    problems(6, crowded).for_each(|problem| assert_agrees_with_grid(&problem, 5));
}

/// Stars, which are not convex, at most sites.
fn with_stars(dice: &mut Dice, sites: usize) -> Draft {
    let mut draft = with_neighbourhoods(dice, sites, true);
    let problem = Problem::new(draft.clone()).unwrap();
    for (index, site) in draft.sites.iter_mut().enumerate() {
        let (corners, radius) = (2 * dice.whole(3, 5), dice.real(5.0, 45.0));
        let corner = |corner: usize| {
            let (sine, cosine) = (std::f64::consts::TAU * corner as f64 / corners as f64).sin_cos();
            let length = radius * if corner.is_multiple_of(2) { dice.real(0.7, 1.0) } else { dice.real(0.15, 0.3) };
            editing::place(&problem, index, [length * cosine, length * sine])
        };
        let pieces = sitelab::internal::convex_pieces(&(0..corners).map(corner).collect::<Vec<_>>());
        if dice.chance(0.8) {
            site.neighbourhood = Some(Neighbourhood::Union { pieces });
        }
    }
    draft
}

#[test]
fn neighbourhoods_in_pieces_agree_with_a_grid_search_and_hold_their_facilities() {
    problems(80, |dice| with_at_most(with_stars(dice, 5), 1)).for_each(|problem| assert_agrees_with_grid(&problem, 25));
    for problem in problems(40, |dice| with_at_most(with_stars(dice, 5), 2)) {
        assert_agrees_with_grid(&problem, 5);
        for &method in Method::for_problem(&problem) {
            let plan = sitelab::solve(&problem, &options(method, 1e-4)).unwrap().plan;
            let mut stands = plan.open.iter().zip(&plan.positions);
            assert!(stands.all(|(&site, at)| is_inside(&problem, site, problem.to_plane(site, at))), "{method:?}");
        }
    }
}

#[test]
fn balls_in_three_dimensions_agree_with_a_grid_search() {
    let solid = |dice: &mut Dice| {
        let mut draft = with_at_most(ordered(dice, 5, true), 1);
        draft.metric = Metric::new(MetricKind::Planar);
        draft.metric.norm = Norm(dice.pick(&[2.0, 1.0, 3.0]));
        for site in &mut draft.sites {
            site.z = Some(dice.real(0.0, 100.0));
            site.neighbourhood = Some(Neighbourhood::Ball {
                radius: dice.real(1.0, 40.0),
                norm: Norm(dice.pick(&[2.0, 1.0, f64::INFINITY])),
            });
        }
        draft
    };
    problems(30, solid).for_each(|problem| assert_agrees_with_grid(&problem, 7));
}

#[test]
fn every_method_keeps_facilities_inside_and_none_beats_the_default() {
    for problem in problems(60, |dice| with_neighbourhoods(dice, 8, true)) {
        let best = proved(&problem);
        for &method in Method::for_problem(&problem) {
            let outcome = sitelab::solve(&problem, &options(method, 1e-4)).unwrap();
            for (&site, position) in outcome.plan.open.iter().zip(&outcome.plan.positions) {
                assert!(is_inside(&problem, site, problem.to_plane(site, position)));
            }
            assert_honest(&problem, &outcome, best.objective, 1e-4);
            assert!(
                outcome.objective.unwrap() >= best.bound.unwrap() * (1.0 - 1e-9) - 1e-9,
                "{}",
                sitelab::write_problem(&problem)
            );
        }
    }
}

#[test]
fn radii_that_shrink_to_zero_give_the_discrete_optimum() {
    for problem in problems(60, |dice| with_neighbourhoods(dice, 8, true)) {
        let with = |shape: Option<Neighbourhood>| {
            problem.edited(|draft| draft.sites.iter_mut().for_each(|site| site.neighbourhood = shape.clone())).unwrap()
        };
        let discrete = optimum(&with(None)).unwrap();
        for radius in [0.0, 1e-7] {
            assert!(
                (proved(&with(Some(Neighbourhood::disc(radius)))).objective.unwrap() - discrete).abs()
                    <= 1e-4 * (1.0 + discrete)
            );
        }
    }
}

#[test]
fn a_larger_radius_never_raises_the_optimum() {
    for problem in problems(60, |dice| with_neighbourhoods(dice, 7, true)) {
        let grow = |(index, site): (usize, &mut Site)| {
            site.neighbourhood = Some(editing::resized(&problem, index, 1.5 * editing::radius_of(&problem, index)))
        };
        let larger = problem.edited(|draft| draft.sites.iter_mut().enumerate().for_each(grow)).unwrap();
        assert!(proved(&larger).bound.unwrap() <= proved(&problem).objective.unwrap() + 1e-7);
    }
}

#[test]
fn increasing_weights_get_a_valid_bound_and_say_that_they_are_heuristic() {
    let mut unproved = 0;
    for problem in problems(100, |dice| with_at_most(with_neighbourhoods(dice, 5, false), 1)) {
        let outcome = sitelab::solve(&problem, &options(Method::Exact, 1e-4)).unwrap();
        assert_honest(&problem, &outcome, Some(grid_optimum(&problem, 12).min(outcome.objective.unwrap())), 1e-4);
        assert!(
            outcome.bound.is_some()
                && (outcome.status == Status::Optimal || outcome.reason.unwrap().contains("heuristic"))
        );
        unproved += usize::from(outcome.status == Status::Feasible);
    }
    assert!(unproved > 0);
}

#[test]
fn rank_weights_apply_from_the_largest_cost_down() {
    let problem = sitelab::read_problem(
        br#"{"metric": {"kind": "planar"}, "sites": [{"name": "A", "x": 0, "y": 0, "fixed_cost": 100},
            {"name": "B", "x": 1, "y": 0, "demand": 9}, {"name": "C", "x": 4, "y": 0}, {"name": "D", "x": 50, "y": 0, "demand": 0}],
            "model": {"kind": "ordered-median", "p": 1, "weights": {"kind": "custom", "values": [2, 0.5]}}}"#,
    )
    .unwrap();
    let cost = |problem: &Problem| sitelab::evaluate(problem, &Plan::opening(&[0])).unwrap().objective;
    assert_eq!(cost(&problem), 2.0 * 4.0 + 0.5 * 1.0);
    assert_eq!(
        cost(&problem.edited(|draft| (draft.model.weighted, draft.model.setup_costs) = (true, true)).unwrap()),
        2.0 * 9.0 + 0.5 * 4.0 + 100.0
    );
}
