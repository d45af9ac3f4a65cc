//! The paper's starting solution and its two heuristics (§4).
//!
//! Where the paper prices a set of sites by a mixed-integer cone program, these allocate and place in turn.

use super::ground::{Facility, Ground, sites_of};
use super::{discrete, placement};
use crate::models::Options;
use crate::problem::{Distances, Point, minus};
use crate::search::{Search, Siting, Step, improves, local, lowest};

/// The paper's heuristics stop on a count of iterations too.
const MOST_ITERATIONS: usize = 50;

type Priced = (Vec<Facility>, f64);

fn place(ground: &Ground, mut layout: Vec<Facility>, action: &str, search: &mut Search) -> Priced {
    let cost = placement::polish(ground, &mut layout, search);
    ground.offer(&layout, search);
    search.step(|| Step { plan: ground.plan(&layout), ..Step::new(action, &[]) });
    (layout, cost)
}

/// The best sites by a discrete solve, under some measure of distance.
fn best_sites(
    ground: &Ground,
    siting: &Siting,
    distance: impl Fn(usize, usize) -> f64,
    search: &mut Search,
) -> Option<Vec<usize>> {
    let mut inner = search.nested(1e-4);
    inner.use_share_of_time(0.5);
    let distances = Distances::measured(ground.problem, false, distance, || inner.must_stop())?;
    discrete::solve(ground.problem, &distances, siting, &Options::default(), &mut inner);
    inner.best().map(|plan| plan.open.clone())
}

/// Solves the discrete problem on distances halfway between their least and their most, then places.
pub fn start(ground: &Ground, siting: &Siting, search: &mut Search) -> Option<Priced> {
    let halfway = |customer: usize, site: usize| {
        let (region, at) = (&ground.regions[site], ground.problem.offset(site, customer));
        (region.least_distance(at, ground.norm) + region.most_distance(at, ground.norm)) / 2.0
    };
    let open = best_sites(ground, siting, halfway, search)?;
    Some(place(ground, ground.layout_from(&open, None), "Solve the discrete problem, then place", search))
}

/// Algorithm 1: replaces each facility by the best of all the closed sites, until none improves.
pub fn best_replacement(ground: &Ground, siting: &Siting, (mut layout, mut cost): Priced, search: &mut Search) {
    for _ in 0..MOST_ITERATIONS {
        let before = cost;
        for slot in 0..layout.len() {
            let spare = if siting.must_open(layout[slot].site) {
                Vec::new()
            } else {
                local::openings(siting, &sites_of(&layout))
            };
            let trials = spare.into_iter().map_while(|site| {
                let mut trial = layout.clone();
                trial[slot] = ground.facility(site, Point::default());
                (!search.must_stop()).then(|| place(ground, trial, "Try a replacement", search))
            });
            if let Some(better) = lowest(trials).filter(|(_, new_cost)| improves(*new_cost, cost)) {
                (layout, cost) = better;
            }
        }
        if cost >= before * (1.0 - 1e-7) {
            return;
        }
    }
}

/// Algorithm 2: alternates until stable, then escapes by doing so again without each open site in turn.
pub fn alternate(ground: &Ground, siting: &Siting, start: Priced, search: &mut Search) {
    let mut points: Vec<Point> = (0..ground.sites()).map(|site| ground.facility(site, Point::default()).at).collect();
    start.0.iter().for_each(|facility| points[facility.site] = facility.at);
    let mut best =
        until_stable(ground, siting, &mut points, search).filter(|stable| stable.1 < start.1).unwrap_or(start);
    for _ in 0..MOST_ITERATIONS {
        let escapes = sites_of(&best.0).into_iter().filter(|&site| !siting.must_open(site)).filter_map(|site| {
            let mut without = siting.clone();
            without.most[site] = 0;
            without.settle().then(|| until_stable(ground, &without, &mut points.clone(), search))?
        });
        let Some(better) = lowest(escapes).filter(|(_, cost)| *cost < best.1 * (1.0 - 1e-7)) else { return };
        better.0.iter().for_each(|facility| points[facility.site] = facility.at);
        best = better;
    }
}

/// Chooses sites with each at its current point, moves the chosen points by placement, and repeats.
fn until_stable(ground: &Ground, siting: &Siting, points: &mut [Point], search: &mut Search) -> Option<Priced> {
    let mut best: Option<Priced> = None;
    for _ in 0..MOST_ITERATIONS {
        let distance =
            |customer: usize, site: usize| ground.norm.length(minus(points[site], ground.customers(site)[customer]));
        let Some(open) = best_sites(ground, siting, distance, search) else { break };
        let layout = open.iter().map(|&site| Facility { site, at: points[site] }).collect();
        let (layout, cost) = place(ground, layout, "Choose sites, then place", search);
        if best.as_ref().is_some_and(|best| cost >= best.1 * (1.0 - 1e-7)) || search.must_stop() {
            break;
        }
        layout.iter().for_each(|facility| points[facility.site] = facility.at);
        best = Some((layout, cost));
    }
    best
}
