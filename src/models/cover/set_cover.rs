//! Set covering: the fewest facilities that put every customer within the radius.

use super::coverage::{self, counts_as_assigned, covering};
use super::smallest_cover;
use crate::models::family::{Count, Family, Instance, Pricing};
use crate::problem::{Invalid, Kind, Model, Problem};
use crate::program::{Formulation, Frame, name};
use crate::search::{Method, Search};
use crate::solution::{CostKey, Evaluation};

const FACILITIES: CostKey = CostKey::new("facilities", "Facilities");

pub struct SetCover {
    radius: f64,
}

impl Family for SetCover {
    const KIND: Kind = Kind::SetCover;
    const COUNT: Count = Count::Ignored;
    // A failure would lower the count of facilities. What it harms is the demand covered.
    const FAILURE_MEASURE: Option<Kind> = Some(Kind::MaxCover);

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        Ok(Self { radius: coverage::read_radius(problem)? })
    }

    fn evaluate(&self, pricing: Pricing) -> Result<Evaluation, Invalid> {
        let (problem, counts) = (pricing.problem, counts_as_assigned(pricing, self.radius));
        let missed = problem.customers().into_iter().find(|&customer| counts[customer] == 0);
        let breach = missed.map(|customer| format!("{} is not covered.", problem.sites[customer].name));
        let count = pricing.plan.open.len() as f64;
        Ok(Evaluation { breach, ..Evaluation::new(count, &[(FACILITIES, count)]) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (reach, _) = coverage::reach_and_demand(instance, self.radius, search)?;
        if reach.sites_of.iter().any(Vec::is_empty) {
            search.raise_bound(f64::INFINITY);
            return Some(coverage::explain(instance.problem, self.radius));
        }
        let options = instance.options;
        smallest_cover::solve(reach, instance.site_bounds.clone(), options.start_sites(), options.method, search);
        None
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        &[Method::Exact, Method::Lagrangian, Method::Greedy]
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::textbook(Self::textbook, [problem.candidates().len() as f64, problem.pairs()])]
    }

    fn fill_defaults(problem: &Problem, model: &mut Model) {
        coverage::fill_radius(problem, model);
    }

    fn radius(&self) -> Option<f64> {
        Some(self.radius)
    }
}

impl SetCover {
    fn textbook(&self, frame: &mut Frame) {
        for customer in frame.problem.customers() {
            frame.program.at_most(name!("cover", customer), 1.0, covering(frame, self.radius, customer));
        }
        frame.program.set_objective(frame.open_among(|_| true));
    }
}
