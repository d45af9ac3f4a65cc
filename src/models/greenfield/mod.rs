//! Greenfield: facilities anywhere on the map, at the least transport cost (the multi-source Weber problem).

mod layout;
mod map;
mod proof;
mod relocation;
mod weber;

use self::layout::Layout;
use self::map::Map;
use crate::models::family::{Count, Family, Instance, Parent, Pricing};
use crate::problem::{Invalid, Kind, MAX_SITES, MetricKind, Model, Problem, Role};
use crate::program::Formulation;
use crate::search::{Method, Search};
use crate::solution::{Evaluation, Plan, TRANSPORT};

const NO_BOUND: &str = "With several DCs free to stand anywhere there is no bound, so this is the best plan found.";

pub struct Greenfield;

impl Family for Greenfield {
    const KIND: Kind = Kind::Greenfield;
    const COUNT: Count = Count::Required;
    const MOST_SITES: usize = MAX_SITES;
    const BUILDS_ANYWHERE: bool = true;

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        if problem.metric.kind == MetricKind::Matrix {
            let complaint = "is a table, but the greenfield model needs the distance to any point of the map";
            return Err(Invalid::new("metric", complaint));
        }
        if problem.metric.rounding.is_some() {
            return Err(Invalid::new("metric.rounding", "is given, but the greenfield model needs exact distances"));
        }
        Ok(Self)
    }

    fn evaluate(&self, Pricing { problem, plan, service, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let transport = service.transport_cost(problem);
        let has_moved = |&(&site, at): &(&usize, &Vec<f64>)| {
            problem.sites[site].role == Role::Open
                && problem.distance_between(problem.point(site), problem.point_at(at)) > 1e-6
        };
        let moved = plan.open.iter().zip(&plan.positions).find(has_moved);
        let breach = moved.map(|(&site, _)| format!("{} is pinned, so it may not move.", problem.sites[site].name));
        Ok(Evaluation { breach, ..Evaluation::new(transport, &[(TRANSPORT, transport)]) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (map, options) = (Map::of(instance), instance.options);
        let start = options.start.as_ref().filter(|_| options.method == Method::Exact);
        let mut layout = Layout::starting(&map, start, search);
        match options.method {
            Method::CentreOfGravity => {
                layout.show_alternating("Move each DC to its centre of gravity", Map::mean, search)
            }
            Method::Cooper => layout.show_alternating("Move each DC to its best point", weber::best_point, search),
            _ => relocation::search(layout, search),
        }
        if map.free == 0 || search.value() == 0.0 {
            search.raise_bound(f64::INFINITY);
        } else if map.free == 1 && options.method == Method::Exact {
            proof::prove(&map, search);
        }
        (map.free > 1 && options.method == Method::Exact).then(|| NO_BOUND.to_owned())
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        &[Method::Exact, Method::Cooper, Method::CentreOfGravity]
    }

    fn formulations(&self, _: &Problem) -> Vec<Formulation<Self>> {
        Vec::new()
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::cheapest(problem)
    }

    fn most_facilities(_: &Model, sites: usize) -> Result<(usize, &'static str), Invalid> {
        Ok((sites, "the number of sites"))
    }

    fn places_facilities(&self) -> bool {
        true
    }

    fn for_result(&self, problem: &Problem, mut plan: Plan) -> Plan {
        if plan.positions.is_empty() {
            plan.positions = plan.open.iter().map(|&site| problem.from_plane(site, [0.0; 3])).collect();
        }
        plan
    }
}
