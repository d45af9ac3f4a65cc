//! Set covering: the fewest facilities that put a share of demand, usually all of it, within the radius.

use super::coverage::{self, NOT_COVERED, counts_as_assigned, covering};
use super::everyone::named;
use super::{partial, smallest_cover};
use crate::models::family::{Count, Family, Instance, Pricing};
use crate::problem::settings::{PROBABILITY, required};
use crate::problem::{Draft, Invalid, Kind, Model, Problem, rounded_up};
use crate::program::{Formulation, Frame, Sum, name};
use crate::search::{Method, Search};
use crate::solution::{CostKey, Evaluation};

const FACILITIES: CostKey = CostKey::new("facilities", "Facilities");

/// 1 − 0.9 is a little under a tenth, and a tenth of the demand must still be allowed to go without.
const ROUNDING: f64 = 1e-10;

pub struct SetCover {
    radius: f64,
    /// The share of demand to cover.
    coverage: f64,
}

impl Family for SetCover {
    const KIND: Kind = Kind::SetCover;
    const COUNT: Count = Count::Ignored;
    // A failure would lower the count of facilities. What it harms is the demand covered.
    const FAILURE_MEASURE: Option<Kind> = Some(Kind::MaxCover);

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        let coverage = required(problem, "coverage", problem.model.coverage.or(Some(1.0)), PROBABILITY)?;
        Ok(Self { radius: coverage::read_radius(problem)?, coverage })
    }

    fn evaluate(&self, pricing: Pricing) -> Result<Evaluation, Invalid> {
        let (problem, counts) = (pricing.problem, counts_as_assigned(pricing, self.radius));
        let missed: Vec<usize> = problem.customers().into_iter().filter(|&customer| counts[customer] == 0).collect();
        let lost: f64 = missed.iter().map(|&customer| problem.sites[customer].demand).sum();
        let breach = match missed.first() {
            Some(&customer) if self.is_total() => Some(format!("{} is not covered.", problem.sites[customer].name)),
            _ => (lost > self.most_uncovered(problem)).then(|| "It covers too little of the demand.".to_owned()),
        };
        let count = pricing.plan.open.len() as f64;
        let parts = [(FACILITIES, count), (NOT_COVERED, lost)];
        Ok(Evaluation { breach, ..Evaluation::new(count, &parts[..if self.is_total() { 1 } else { 2 }]) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (problem, (reach, demand)) = (instance.problem, coverage::reach_and_demand(instance, self.radius, search)?);
        let out_of_reach: f64 =
            reach.sites_of.iter().zip(&demand).filter(|(sites, _)| sites.is_empty()).map(|one| one.1).sum();
        if out_of_reach > self.most_uncovered(problem) {
            search.raise_bound(f64::INFINITY);
            return Some(if self.is_total() {
                coverage::explain(problem, self.radius)
            } else {
                self.explain(problem, out_of_reach)
            });
        }
        if !self.is_total() {
            partial::solve(&reach, &demand, self.most_uncovered(problem), instance, search);
            return None;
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

    /// Where customers are no candidates, the usual radius may leave some out of every site's reach.
    fn suggest(problem: &Problem, _: Option<&Problem>, draft: &mut Draft) {
        if draft.model.radius.is_none() {
            coverage::fill_radius(problem, &mut draft.model);
            let stranded = coverage::out_of_reach(problem, draft.model.radius.unwrap_or_default());
            let enough = stranded.into_iter().map(|(_, distance)| distance).find(|distance| distance.is_finite());
            draft.model.radius = enough.map(rounded_up).or(draft.model.radius);
        }
    }

    fn fill_defaults(problem: &Problem, model: &mut Model) {
        coverage::fill_radius(problem, model);
    }

    fn radius(&self) -> Option<f64> {
        Some(self.radius)
    }
}

fn total_demand(problem: &Problem) -> f64 {
    problem.sites.iter().map(|site| site.demand).sum()
}

impl SetCover {
    fn is_total(&self) -> bool {
        self.coverage == 1.0
    }

    fn most_uncovered(&self, problem: &Problem) -> f64 {
        (1.0 - self.coverage) * total_demand(problem) * (1.0 + ROUNDING)
    }

    fn explain(&self, problem: &Problem, out_of_reach: f64) -> String {
        let stranded = coverage::out_of_reach(problem, self.radius).into_iter().map(|(customer, _)| customer);
        let most = (1e4 * (1.0 - out_of_reach / total_demand(problem))).floor() / 100.0;
        let (radius, unit, names) = (self.radius, problem.metric.unit(), named(problem, stranded));
        format!("At most {most}% of demand can be covered. No allowed site is within {radius} {unit} of: {names}.")
    }

    fn textbook(&self, frame: &mut Frame) {
        let (problem, mut lost) = (frame.problem, Sum::default());
        for customer in problem.customers() {
            let mut covers = covering(frame, self.radius, customer);
            if !self.is_total() {
                let missed = frame.program.binary(name!("missed", customer));
                lost = lost + missed * problem.sites[customer].demand;
                covers = covers + missed;
            }
            frame.program.at_most(name!("cover", customer), 1.0, covers);
        }
        let unit = frame.unit("demand", lost.coefficients());
        frame.program.at_most("share", lost / unit, self.most_uncovered(problem) / unit);
        frame.program.set_objective(frame.open_among(|_| true));
    }
}
