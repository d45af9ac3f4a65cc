//! The tiles and the center's covers against the proof by cells, which the solvers' tests hold to a grid search.
//!
//! Each starts from a poor plan. From a good one, the search would cap a false bound at the optimum and so hide it.

use std::cell::Cell;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;

use super::{ContinuousProblem, OrderedMedian, center, exact, tiles};
use crate::models::family::{Family, Instance};
use crate::problem::{Problem, editing};
use crate::search::tree::Depth;
use crate::search::{Options, Search, SiteBounds, local};

/// A few sites on a coarse grid, which on the globe spans the date line and nears a pole.
fn problem(seed: u64, weights: serde_json::Value) -> Problem {
    let mut dice = Pcg64Mcg::seed_from_u64(seed);
    let (sites, on_globe, has_costs) = (dice.random_range(3..8), dice.random_bool(0.4), dice.random_bool(0.5));
    let (unit, is_solid) = (if on_globe { 60.0 } else { 1.0 }, seed.is_multiple_of(11));
    let norms = [json!(2), json!(2), json!(1), json!("max")];
    let site = |index: usize| {
        let [x, y, z, demand, cost, radius] = [0; 6].map(|_| f64::from(dice.random_range(0..5)));
        let shape = json!({"shape": "ball", "radius": 3.0 * radius * unit, "norm": norms[dice.random_range(0..4)]});
        let role = if index == 0 && dice.random_bool(0.3) { "open" } else { "candidate" };
        json!({"name": "", "x": 10.0 * x, "y": 10.0 * y, "z": is_solid.then_some(10.0 * z), "lat": 40.0 + 10.0 * y,
            "lon": (340.0 + 10.0 * x) % 360.0 - 180.0, "demand": demand, "fixed_cost": 2.0 * cost * unit, "role": role,
            "neighbourhood": shape})
    };
    let sites: Vec<_> = (0..sites).map(site).collect();
    let (p, norm) = ([1, 2, 2, 3, sites.len()][dice.random_range(0..5)], &norms[dice.random_range(0..4)]);
    let metric = json!({"kind": if on_globe { "great-circle" } else { "planar" }, "norm": norm, "circuity": 1.2});
    let model = json!({"kind": "ordered-median", "p": p, "weights": weights, "weighted": dice.random_bool(0.3),
        "setup_costs": has_costs});
    let file = json!({"metric": metric, "sites": sites, "model": model}).to_string();
    let problem = crate::read_problem(file.as_bytes()).unwrap();
    let triangle = (!is_solid).then(|| editing::regular_polygon(&problem, 1, 9.0 * unit, 3));
    problem.edited(|draft| draft.sites[1].neighbourhood = triangle).unwrap()
}

/// Calls `check` with the optimum, and a search that holds a poor plan and stops after so many polls.
fn from_a_poor_plan(problem: &Problem, polls: u64, check: impl Fn(&ContinuousProblem, &SiteBounds, Search, f64)) {
    let options = Options::default();
    let instance = Instance::new::<OrderedMedian>(problem, &options);
    let continuous = ContinuousProblem::new(&OrderedMedian::read(problem).unwrap(), &instance);
    let site_bounds = &instance.site_bounds;
    let poor = continuous.layout_from(&local::filled(site_bounds, site_bounds.required()), None);
    // Where straight edges tie, the cells find the optimum long before they prove it.
    let [mut by_cells, search] = [100_000, polls].map(|polls| {
        let mut search = Search::new(&(), None, 1e-4, 0);
        search.polls_left = polls;
        continuous.offer(&poor, &mut search);
        search.raise_bound(0.0);
        search
    });
    exact::prove(&continuous, site_bounds, Depth::Whole, &mut by_cells);
    check(&continuous, site_bounds, search, by_cells.value());
}

#[test]
fn tiles_bound_every_plan() {
    let near_the_optimum = Cell::new(0);
    for seed in 0..48 {
        let kind = ["median", "center", "k-centrum", "cent-dian"][seed as usize % 4];
        let problem = problem(seed, json!({"kind": kind, "k": 2, "alpha": 0.6}));
        from_a_poor_plan(&problem, 3_000, |continuous, site_bounds, mut search, optimum| {
            search.admits = Some(&|_| false);
            tiles::bound(continuous, site_bounds, &mut search);
            assert!(search.bound() <= optimum + 1e-7, "seed {seed}: {} is over {optimum}", search.bound());
            near_the_optimum.update(|count| count + usize::from(search.bound() > 0.8 * optimum));
        });
    }
    assert!(near_the_optimum.get() >= 12, "{near_the_optimum:?}");
}

#[test]
fn covers_find_and_prove_the_center() {
    for seed in 0..100 {
        let problem = problem(seed, json!({"kind": "custom", "values": [1.5]}));
        from_a_poor_plan(&problem, u64::MAX, |continuous, site_bounds, mut search, optimum| {
            center::prove(continuous, site_bounds, &mut search);
            assert!(search.bound() <= optimum + 1e-7, "seed {seed}: {} is over {optimum}", search.bound());
            // Straight edges that touch are left to the cells.
            assert!(search.is_proved() || continuous.norm != crate::Norm::EUCLIDEAN, "seed {seed}");
        });
    }
}
