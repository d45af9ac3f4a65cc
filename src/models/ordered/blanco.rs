//! The paper's starting solution and its two heuristics (§4).
//!
//! Where the paper prices a set of sites by a mixed-integer cone program, these allocate and place in turn.

use super::continuous::{ContinuousProblem, Facility, sites_of};
use super::placement::{self, Half};
use crate::problem::{Distances, Point, minus};
use crate::search::{Options, Search, SiteBounds, Step, improves, local, lowest};
use crate::solution::Plan;

/// The paper's heuristics stop on a count of iterations too.
const MOST_ITERATIONS: usize = 50;

type Priced = (Vec<Facility>, f64);

/// Places a trial in one step, since best replacement makes hundreds.
fn try_layout(
    continuous: &ContinuousProblem,
    mut trial: Vec<Facility>,
    from: &[Facility],
    search: &mut Search,
) -> Priced {
    let cost = placement::polish(continuous, &mut trial, search);
    continuous.offer(&trial, search);
    search.step(|| {
        let (plan, before) = (continuous.plan(&trial), Some(continuous.plan(from)));
        Step { plan, before, ..Step::new("Try a replacement", &[]) }
    });
    (trial, cost)
}

/// Places newly chosen sites, with a step for each allocation and each placement.
fn place(continuous: &ContinuousProblem, mut layout: Vec<Facility>, choice: &str, search: &mut Search) -> Priced {
    let mut last = None::<Plan>;
    let mut show = |half: Half, layout: &[Facility], slots: &[usize], search: &mut Search| {
        search.step(|| {
            let assignments = vec![slots.iter().map(|&slot| layout[slot].site).collect()];
            let action = match (half, &last) {
                (Half::Allocated, None) => format!("{choice}, and allocate each customer to its nearest DC"),
                (Half::Allocated, Some(last)) if last.assignments == assignments => {
                    "Allocate: every customer already has its nearest DC, so the alternation stops".to_owned()
                }
                (Half::Allocated, Some(_)) => "Allocate: the DCs stay, and each customer takes its nearest".to_owned(),
                (Half::Placed, _) => "Place: the customers stay with their DCs, which move to suit them".to_owned(),
            };
            let plan = Plan { assignments, ..continuous.plan(layout) };
            Step { before: last.replace(plan.clone()), plan, ..Step::new(&action, &[]) }
        });
    };
    let cost = placement::polish_followed(continuous, &mut layout, search, &mut show);
    continuous.offer(&layout, search);
    (layout, cost)
}

/// The best sites by a discrete solve, under some measure of distance.
fn best_sites(
    continuous: &ContinuousProblem,
    site_bounds: &SiteBounds,
    distance: impl Fn(usize, usize) -> f64,
    search: &mut Search,
) -> Option<Vec<usize>> {
    let mut inner = search.nested(1e-4);
    inner.use_share_of_time(0.5);
    let distances = Distances::measured(continuous.problem, distance, || inner.must_stop())?;
    continuous.discrete().solve(&distances, site_bounds, &Options::default(), &mut inner);
    inner.best().map(|plan| plan.open.clone())
}

/// Solves the discrete problem on distances halfway between their least and their most, then places.
pub fn start(continuous: &ContinuousProblem, site_bounds: &SiteBounds, search: &mut Search) -> Option<Priced> {
    let halfway = |customer: usize, site: usize| {
        let (region, at) = (&continuous.regions[site], continuous.problem.offset(site, customer));
        (region.least_distance(at, continuous.norm) + region.most_distance(at, continuous.norm)) / 2.0
    };
    let open = best_sites(continuous, site_bounds, halfway, search)?;
    Some(place(continuous, continuous.layout_from(&open, None), "Choose sites as if they were points", search))
}

/// Algorithm 1: replaces each facility by the best of all the closed sites, until none improves.
pub fn best_replacement(
    continuous: &ContinuousProblem,
    site_bounds: &SiteBounds,
    (mut layout, mut cost): Priced,
    search: &mut Search,
) {
    for _ in 0..MOST_ITERATIONS {
        let before = cost;
        for slot in 0..layout.len() {
            let spare = if site_bounds.must_open(layout[slot].site) {
                Vec::new()
            } else {
                local::openings(site_bounds, &sites_of(&layout))
            };
            let trials = spare.into_iter().map_while(|site| {
                let mut trial = layout.clone();
                trial[slot] = continuous.facility(site, Point::default());
                (!search.must_stop()).then(|| try_layout(continuous, trial, &layout, search))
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
pub fn alternate(continuous: &ContinuousProblem, site_bounds: &SiteBounds, start: Priced, search: &mut Search) {
    let mut points: Vec<Point> =
        (0..continuous.sites()).map(|site| continuous.facility(site, Point::default()).at).collect();
    start.0.iter().for_each(|facility| points[facility.site] = facility.at);
    let mut best =
        until_stable(continuous, site_bounds, &mut points, "Choose sites again, from where the DCs now stand", search)
            .filter(|stable| stable.1 < start.1)
            .unwrap_or(start);
    for _ in 0..MOST_ITERATIONS {
        let escapes = sites_of(&best.0).into_iter().filter(|&site| !site_bounds.must_open(site)).filter_map(|site| {
            let mut without = site_bounds.clone();
            without.upper[site] = 0;
            let choice = format!("To escape, choose sites without {}", continuous.problem.sites[site].name);
            without.settle().then(|| until_stable(continuous, &without, &mut points.clone(), &choice, search))?
        });
        let Some(better) = lowest(escapes).filter(|(_, cost)| *cost < best.1 * (1.0 - 1e-7)) else { return };
        better.0.iter().for_each(|facility| points[facility.site] = facility.at);
        best = better;
    }
}

/// Chooses sites with each at its current point, moves the chosen points by placement, and repeats.
fn until_stable(
    continuous: &ContinuousProblem,
    site_bounds: &SiteBounds,
    points: &mut [Point],
    choice: &str,
    search: &mut Search,
) -> Option<Priced> {
    let mut best: Option<Priced> = None;
    for _ in 0..MOST_ITERATIONS {
        let distance = |customer: usize, site: usize| {
            continuous.norm.length(minus(points[site], continuous.customers(site)[customer]))
        };
        let Some(open) = best_sites(continuous, site_bounds, distance, search) else { break };
        let layout = open.iter().map(|&site| Facility { site, at: points[site] }).collect();
        let (layout, cost) = place(continuous, layout, choice, search);
        if best.as_ref().is_some_and(|best| cost >= best.1 * (1.0 - 1e-7)) || search.must_stop() {
            break;
        }
        layout.iter().for_each(|facility| points[facility.site] = facility.at);
        best = Some((layout, cost));
    }
    best
}
