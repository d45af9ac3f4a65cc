//! Who serves each site, and from how far.

use super::Plan;
use crate::problem::lowest;
use crate::problem::{Kind, Point, Problem, Site, minus};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Service {
    pub server: Vec<usize>,
    pub distance: Vec<f64>,
}

/// An open site, and where its facility stands if that is not on the site itself: in the site's plane, or for one
/// that may be far from it, as a point of the map.
type Stand = (usize, Option<Point>);

fn is_free(problem: &Problem) -> bool {
    problem.model.kind == Kind::Greenfield
}

fn stands(problem: &Problem, plan: &Plan) -> Vec<Stand> {
    let stand = |(slot, &site): (usize, &usize)| {
        let position = plan.positions.get(slot).filter(|at| problem.to_plane(site, at) != [0.0; 3]);
        (site, position.map(|at| if is_free(problem) { problem.point_at(at) } else { problem.to_plane(site, at) }))
    };
    plan.open.iter().enumerate().map(stand).collect()
}

fn distance_to(problem: &Problem, customer: usize, (site, offset): Stand) -> f64 {
    match offset {
        Some(at) if is_free(problem) => problem.distance_between(problem.point(customer), at),
        Some(at) => problem.metric.travelled(problem.norm().length(minus(at, problem.offset(site, customer)))),
        None => problem.distance(customer, site),
    }
}

impl Service {
    /// A site that needs no service and has no route counts for nothing.
    fn new(problem: &Problem, server: Vec<usize>, mut distance: Vec<f64>) -> Self {
        let is_moot = |(distance, site): &(&mut f64, &Site)| site.demand == 0.0 && **distance == f64::INFINITY;
        distance.iter_mut().zip(&problem.sites).filter(is_moot).for_each(|(distance, _)| *distance = 0.0);
        Self { server, distance }
    }

    /// By the plan's first list of assignments, which must fit it, or else by nearness. `None` if it has no facility.
    pub fn of(problem: &Problem, plan: &Plan) -> Option<Self> {
        let Some(server) = plan.assignments.first() else { return Self::among(problem, plan, |_| true) };
        let mut offsets = vec![None; problem.sites.len()];
        stands(problem, plan).into_iter().for_each(|(site, offset)| offsets[site] = offset);
        let distance = |(customer, &site): (usize, &usize)| distance_to(problem, customer, (site, offsets[site]));
        Some(Self::new(problem, server.clone(), server.iter().enumerate().map(distance).collect()))
    }

    /// Each site uses the nearest facility that `working` accepts. `None` if there is none.
    pub fn among(problem: &Problem, plan: &Plan, working: impl Fn(usize) -> bool) -> Option<Self> {
        let mut facilities = stands(problem, plan);
        facilities.retain(|&(site, _)| working(site));
        let nearest = |customer: usize| {
            // On a tie, a site serves itself.
            let own_first = facilities.iter().filter(|(site, _)| *site == customer).chain(&facilities);
            lowest(own_first.map(|&stand| (stand.0, distance_to(problem, customer, stand))))
        };
        let (server, distance) = (0..problem.sites.len()).map(nearest).collect::<Option<_>>()?;
        Some(Self::new(problem, server, distance))
    }

    /// The customers of lost sites go to the nearest that is left, and the others stay. `None` if none is left.
    pub fn after_losing(&self, problem: &Problem, plan: &Plan, lost: &[usize]) -> Option<Self> {
        let mut after = Self::among(problem, plan, |site| !lost.contains(&site))?;
        for (customer, server) in self.server.iter().enumerate().filter(|(_, server)| !lost.contains(server)) {
            after.server[customer] = *server;
            after.distance[customer] = self.distance[customer];
        }
        Some(after)
    }

    /// Demand times distance times the transport rate.
    pub fn transport_cost(&self, problem: &Problem) -> f64 {
        problem.transport_rate
            * problem.sites.iter().zip(&self.distance).map(|(site, far)| site.demand * far).sum::<f64>()
    }

    /// The breach, in a model whose customers must use their nearest facility. `counts` says who matters.
    pub(crate) fn detour(&self, problem: &Problem, plan: &Plan, counts: impl Fn(usize) -> bool) -> Option<String> {
        plan.assignments.first()?;
        let nearest = Self::among(problem, plan, |_| true)?;
        let site = (0..self.server.len()).find(|&site| counts(site) && self.distance[site] > nearest.distance[site])?;
        Some(format!("{} must use its nearest facility.", problem.sites[site].name))
    }
}

/// Of `(demand, distance)` pairs, leaving out those without demand or without a route.
pub fn average_and_largest(trips: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    let (mut demand, mut travel, mut largest) = (0.0, 0.0, 0.0_f64);
    for (weight, distance) in trips.filter(|&(weight, distance)| weight > 0.0 && distance.is_finite()) {
        (demand, travel, largest) = (demand + weight, travel + weight * distance, largest.max(distance));
    }
    (if demand > 0.0 { travel / demand } else { 0.0 }, largest)
}
