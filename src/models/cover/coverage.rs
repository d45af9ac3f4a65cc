//! Who is within the radius: what the covering models' evaluators, explanations and programs share.

use std::cell::Cell;

use super::everyone::named;
use super::reach::Reach;
use crate::models::family::{Instance, Pricing};
use crate::problem::settings::{Range, required};
use crate::problem::{Invalid, MetricKind, Model, Problem, minus, rounded, rounded_up, sort_by_score, span};
use crate::program::{Frame, Sum};
use crate::search::Search;
use crate::solution::CostKey;

/// The usual radius, as a share of the map's width. It takes about ten facilities to cover the map.
const USUAL_RADIUS: f64 = 0.14;
/// Two lines that differ by less than this fraction may be measured in either order.
const ROUNDING: f64 = 1e-12;

pub const COVERED: CostKey = CostKey::new("covered", "Demand covered");
pub const NOT_COVERED: CostKey = CostKey::new("not-covered", "Demand not covered");

pub fn read_radius(problem: &Problem) -> Result<f64, Invalid> {
    required(problem, "radius", problem.model.radius, Range::NotNegative)
}

pub fn fill_radius(problem: &Problem, model: &mut Model) {
    model.radius.get_or_insert_with(|| rounded(USUAL_RADIUS * span(problem)));
}

/// How many of these facilities cover each site.
pub fn cover_counts(problem: &Problem, radius: f64, open: &[usize]) -> Vec<usize> {
    let count = |customer| open.iter().filter(|&&site| problem.distance(customer, site) <= radius).count();
    (0..problem.sites.len()).map(count).collect()
}

/// [`cover_counts`], where a customer who is sent beyond the radius is not covered, whatever else is near.
pub fn counts_as_assigned(Pricing { problem, plan, service, .. }: Pricing, radius: f64) -> Vec<usize> {
    let counts = cover_counts(problem, radius, &plan.open).into_iter().zip(&service.distance);
    counts.map(|(count, &distance)| if distance <= radius { count } else { 0 }).collect()
}

/// Which sites cover which customers, and those customers' demands. `None` if the search must stop first.
pub fn reach_and_demand(instance: &Instance, radius: f64, search: &mut Search) -> Option<(Reach, Vec<f64>)> {
    let (problem, customers) = (instance.problem, instance.problem.customers());
    // Distance grows with the straight line between two points, so the pairs already measured settle most others.
    let (norm, longest_within, shortest_beyond) = (problem.norm(), Cell::new(-1.0), Cell::new(f64::INFINITY));
    let covers = |customer, site| {
        if problem.metric.kind == MetricKind::Matrix {
            return problem.distance(customer, site) <= radius;
        }
        let straight = norm.length(minus(problem.point(customer), problem.point(site)));
        let is_within = straight < longest_within.get();
        if is_within | (straight > shortest_beyond.get()) {
            return is_within;
        }
        let is_within = problem.distance(customer, site) <= radius;
        let (known, margin) = if is_within { (&longest_within, -ROUNDING) } else { (&shortest_beyond, ROUNDING) };
        known.set(straight * (1.0 + margin));
        is_within
    };
    let reach = Reach::new(&customers, &instance.site_bounds, covers, search)?;
    Some((reach, customers.iter().map(|&customer| problem.sites[customer].demand).collect()))
}

/// How many facilities cover a customer, in a program.
pub fn covering(frame: &Frame, radius: f64, customer: usize) -> Sum {
    frame.open_among(|site| frame.problem.distance(customer, site) <= radius)
}

/// The customers that no allowed site reaches, each with its distance from the nearest, farthest first.
pub fn out_of_reach(problem: &Problem, radius: f64) -> Vec<(usize, f64)> {
    let nearest_allowed = |customer: usize| {
        let own_first =
            [customer].into_iter().chain(0..problem.sites.len()).filter(|&site| problem.sites[site].may_open());
        let mut distances = own_first.map(|site| problem.distance(customer, site));
        let nearest =
            distances.try_fold(f64::INFINITY, |nearest, distance| (distance > radius).then_some(nearest.min(distance)));
        Some((customer, nearest?))
    };
    let mut stranded: Vec<(usize, f64)> = problem.customers().into_iter().filter_map(nearest_allowed).collect();
    sort_by_score(&mut stranded, |&(_, distance)| -distance);
    stranded
}

/// Names the customers out of reach, of whom there must be some.
pub fn explain(problem: &Problem, radius: f64) -> String {
    let stranded = out_of_reach(problem, radius);
    let (unit, names) = (problem.metric.unit(), named(problem, stranded.iter().map(|&(customer, _)| customer)));
    let remedy = match stranded[0] {
        (customer, f64::INFINITY) => format!("No radius works: none has a route to {}.", problem.sites[customer].name),
        (_, distance) => format!("The smallest radius that works is {} {unit}.", rounded_up(distance)),
    };
    format!("No allowed site is within {radius} {unit} of: {names}. {remedy}")
}
