//! The simplex method takes over only on large problems, so these call it on ones small enough for brute force.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::regions;
use super::tree::{Progress, Tree};
use crate::models::median::Median;
use crate::problem::{Distances, Draft, Metric, MetricKind, Model, Problem, Site};
use crate::search::{Search, SiteBounds, local};
use crate::solution::Plan;

fn table(sites: usize, distance: impl Fn(usize, usize) -> f64) -> Distances {
    let site = Site { x: Some(0.0), y: Some(0.0), ..Site::new("") };
    let draft = Draft::new(Metric::new(MetricKind::Planar), vec![site; sites], Model::default());
    Distances::measured(&Problem::with_checked_data(draft).unwrap(), distance, || false).unwrap()
}

/// A search that knows only a poor plan.
fn begun<'a>(median: &Median, bounds: &SiteBounds, gap: f64) -> Search<'a> {
    let (mut search, open) = (Search::new(&(), None, gap, 0), local::filled(bounds, bounds.required()));
    search.offer(median.cost(&open), || Plan::opening(&open));
    search
}

fn is_allowed(bounds: &SiteBounds, open: &[usize]) -> bool {
    let held = bounds.tally(open);
    (0..held.len()).all(|site| (bounds.lower[site]..=bounds.upper[site]).contains(&held[site]))
        && bounds.count.map_or(!open.is_empty(), |count| count == open.len())
}

/// Pauses often, and checks the bound each time. Returns the most nodes that waited at once.
fn assert_proves(
    median: &Median,
    bounds: &SiteBounds,
    start: &[f64],
    is_whole: bool,
    optimum: f64,
    seed: u64,
) -> usize {
    let mut deepest = 0;
    for gap in [0.0, 1e-4, 0.05] {
        let mut search = begun(median, bounds, gap);
        search.whole_numbers = is_whole;
        let mut tree = Tree::new(median, bounds, start, &mut search).unwrap();
        loop {
            let progress = tree.advance(7, &mut search);
            assert!(progress != Progress::Failed && search.bound() <= optimum * (1.0 + 1e-12), "{seed}");
            deepest = deepest.max(tree.waiting());
            if progress == Progress::Finished {
                break;
            }
        }
        search.raise_bound(f64::INFINITY);
        let open = &search.best().unwrap().open;
        assert!(is_allowed(bounds, open) && (median.cost(open) - search.value()).abs() < 1e-9, "{seed}");
        assert!(search.is_proved() && search.bound() <= optimum * (1.0 + 1e-12), "{seed}");
    }
    deepest
}

/// Past the first twelve, sites are only customers. Many customers with costs that have no geometry leave a gap.
#[test]
fn the_tree_proves_what_brute_force_finds() {
    for seed in 0..1_000 {
        let mut dice = Pcg64Mcg::seed_from_u64(seed);
        let (sites, is_whole) = (dice.random_range(1..=if seed % 4 == 0 { 8 } else { 40 }), seed % 3 != 0);
        let mut draw = |count: usize, most: f64| -> Vec<f64> {
            let values = (0..count).map(|_| dice.random_range(0.0..most));
            values.map(|value| if is_whole { value.floor() } else { value }).collect()
        };
        let mut far = draw(sites * sites, if seed % 5 == 0 { 3.0 } else { 30.0 });
        if seed % 5 > 2 {
            // Nearly a covering problem, whose gap is wide.
            far.iter_mut().filter(|far| **far > 9.0).for_each(|far| *far += 200.0);
        }
        let distances = table(sites, |customer, site| far[customer * sites + site]);
        let fixed = if seed % 2 == 0 { draw(sites, 150.0) } else { vec![0.0; sites] };
        let (median, multipliers) =
            (Median { distances: &distances, weight: draw(sites, 4.0), fixed }, draw(sites, 40.0));
        let roles: Vec<u8> = (0..sites).map(|site| if site == 0 { 2 } else { dice.random_range(0..16) }).collect();
        let lower = (0..sites).map(|site| u16::from(site < 12 && roles[site] == 0)).collect();
        let upper = (0..sites).map(|site| u16::from(site < 12 && roles[site] != 1)).collect();
        let mut bounds = SiteBounds { lower, upper, count: None };
        let (least, most) = (bounds.required().len().max(1), bounds.allowed().count());
        let most = if seed % 7 < 2 { most } else { most.min(least + 3) };
        bounds.count = (seed % 2 == 1 || seed % 10 == 0).then(|| dice.random_range(least..=most));
        let plans = (0..1_u32 << sites.min(12)).map(|set| (0..12).filter(|site| set >> site & 1 == 1).collect());
        let costs = plans.filter(|open: &Vec<usize>| is_allowed(&bounds, open)).map(|open| median.cost(&open));
        let optimum = costs.fold(f64::INFINITY, f64::min);
        assert_proves(&median, &bounds, &multipliers, is_whole, optimum, seed);
    }
}

/// Each site is cheap for a few customers. Thin shares of many sites then cost far less than any plan.
#[test]
fn deep_trees_prove_what_brute_force_finds() {
    const CUSTOMERS: usize = 120;
    let mut deepest = 0;
    for seed in 0..24 {
        let mut dice = Pcg64Mcg::seed_from_u64(seed);
        let (sites, count) = if seed % 2 == 0 { (26, Some(4)) } else { (15, None) };
        let far: Vec<f64> = (0..CUSTOMERS * CUSTOMERS)
            .map(|_| f64::from(dice.random_range(0..5) + if dice.random_bool(0.3) { 0 } else { 100 }))
            .collect();
        let distances = table(CUSTOMERS, |customer, site| far[customer * CUSTOMERS + site]);
        let fixed = (0..CUSTOMERS).map(|_| f64::from(dice.random_range(700..710))).collect();
        let median = Median { distances: &distances, weight: vec![1.0; CUSTOMERS], fixed };
        let upper = (0..CUSTOMERS).map(|site| u16::from(site < sites)).collect();
        let bounds = SiteBounds { lower: vec![0; CUSTOMERS], upper, count };
        let mut plans = vec![Vec::new()];
        for site in 0..sites {
            let with_room = plans.iter().filter(|open: &&Vec<usize>| count.is_none_or(|count| open.len() < count));
            plans.extend(with_room.map(|open| [open.as_slice(), &[site]].concat()).collect::<Vec<_>>());
        }
        let costs = plans.iter().filter(|open| is_allowed(&bounds, open)).map(|open| median.cost(open));
        let optimum = costs.fold(f64::INFINITY, f64::min);
        deepest = deepest.max(assert_proves(&median, &bounds, &[20.0; CUSTOMERS], seed % 3 == 0, optimum, seed));
    }
    assert!(deepest >= 4, "no more than {deepest} nodes ever waited");
}

#[test]
fn regions_improve_a_plan_within_its_pins_and_prove_nothing() {
    const SITES: usize = 200;
    for (seed, count) in [(0, Some(50)), (1, None)] {
        let mut dice = Pcg64Mcg::seed_from_u64(seed);
        let points: Vec<[f64; 2]> = (0..SITES).map(|_| dice.random()).collect();
        let distances = table(SITES, |a, b| (points[a][0] - points[b][0]).hypot(points[a][1] - points[b][1]));
        let median = Median { distances: &distances, weight: vec![1.0; SITES], fixed: vec![0.08; SITES] };
        let [lower, upper] = [|site| site % 40 == 0, |site| site % 40 != 1]
            .map(|holds: fn(usize) -> bool| (0..SITES).map(|site| u16::from(holds(site))).collect());
        let bounds = SiteBounds { lower, upper, count };
        let start = local::filled(&SiteBounds { count: Some(50), ..bounds.clone() }, bounds.required());
        let mut search = Search::new(&(), None, 1e-4, seed);
        search.offer(median.cost(&start), || Plan::opening(&start));
        regions::improve(&median, &bounds, &[0.05; SITES], 0, &mut search);
        assert!(is_allowed(&bounds, &search.best().unwrap().open) && search.bound() == f64::NEG_INFINITY);
        let mut exact = begun(&median, &bounds, 1e-6);
        let mut tree = Tree::new(&median, &bounds, &[0.0; SITES], &mut exact).unwrap();
        assert!(tree.advance(100_000, &mut exact) == Progress::Finished);
        assert!((0.9999..1.003).contains(&(search.value() / exact.value())), "{} {}", search.value(), exact.value());
    }
}
