//! Maximal and expected covering (Zhang §2.1). Maximal covering is expected covering with no vehicle busy.

use super::coverage::{self, COVERED, NOT_COVERED, counts_as_assigned, covering};
use super::vehicles;
use crate::models::family::{Count, Family, Instance, Parent, Pricing};
use crate::problem::settings::{PROBABILITY, count, missing, required};
use crate::problem::{Invalid, Kind, MAX_TABLED_SITES, Model, Problem};
use crate::program::{Formulation, Frame, Sum, name, sum};
use crate::search::{Method, Search};
use crate::solution::Evaluation;

pub struct ExpectedCover {
    radius: f64,
    /// The chance that a vehicle is out on another call (q).
    busy: f64,
    /// How many vehicles can count for one customer.
    levels: usize,
}

pub struct MaxCover(ExpectedCover);

/// The chance that a vehicle is busy, in the model that has one.
pub fn busy_probability(problem: &Problem) -> Option<f64> {
    ExpectedCover::of(problem).map(|settings| settings.busy)
}

impl Family for ExpectedCover {
    const KIND: Kind = Kind::ExpectedCover;
    const COUNT: Count = Count::Required;
    const MAXIMISES: bool = true;

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        Ok(Self {
            radius: coverage::read_radius(problem)?,
            busy: required(problem, "busy_probability", problem.model.busy_probability, PROBABILITY)?,
            levels: problem.model.p.ok_or_else(|| missing(problem, "p"))?,
        })
    }

    fn evaluate(&self, pricing: Pricing) -> Result<Evaluation, Invalid> {
        let (mut covered, mut missed) = (0.0, 0.0);
        for (site, count) in pricing.problem.sites.iter().zip(counts_as_assigned(pricing, self.radius)) {
            let all_busy = self.busy.powi(count as i32);
            covered += site.demand * (1.0 - all_busy);
            missed += site.demand * all_busy;
        }
        Ok(Evaluation::new(covered, &[(COVERED, covered), (NOT_COVERED, missed)]))
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (reach, demand) = coverage::reach_and_demand(instance, self.radius, search)?;
        vehicles::solve(&reach, demand, self.busy, &instance.site_bounds, instance.options, search);
        None
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::plain(problem, Kind::MaxCover, "maximal covering’s plan", "demand covered")
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::WITH_COUNT
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::new(["linearised", "Linearised", "Zhang §2.2"], Self::by_levels, self.size(problem))]
    }

    fn fill_defaults(problem: &Problem, model: &mut Model) {
        coverage::fill_radius(problem, model);
        model.busy_probability.get_or_insert(0.4);
    }

    fn per_site(model: &Model) -> usize {
        let p = model.p.unwrap_or(1);
        model.max_per_site.unwrap_or(p).min(p)
    }

    fn most_facilities(model: &Model, candidates: usize) -> Result<(usize, &'static str), Invalid> {
        let Some(each) = model.max_per_site else { return Ok((MAX_TABLED_SITES, "the limit")) };
        count(each, MAX_TABLED_SITES, "the limit", "model.max_per_site")?;
        Ok(((each * candidates).min(MAX_TABLED_SITES), "the vehicles that the candidate sites hold"))
    }

    fn radius(&self) -> Option<f64> {
        Some(self.radius)
    }
}

impl ExpectedCover {
    fn size(&self, problem: &Problem) -> [f64; 2] {
        let levels = problem.sites.len() as f64 * self.levels as f64;
        [problem.candidates().len() as f64 + levels, problem.pairs() + levels]
    }

    /// The k-th vehicle in reach adds (1 − q)·q^(k − 1). The gains fall, so the levels fill in order by themselves.
    fn by_levels(&self, frame: &mut Frame) {
        let gains: Vec<f64> = (0..self.levels).map(|level| (1.0 - self.busy) * self.busy.powi(level as i32)).collect();
        let mut covered = Sum::default();
        for customer in frame.problem.customers() {
            let levels: Vec<_> =
                (1..=gains.len()).map(|level| frame.program.binary(name!("covered", customer, level))).collect();
            frame.program.at_most(
                name!("cover", customer),
                sum(levels.iter().copied()),
                covering(frame, self.radius, customer),
            );
            let demand = frame.problem.sites[customer].demand;
            covered = covered + sum(levels.iter().zip(&gains).map(|(&level, gain)| level * (demand * gain)));
        }
        frame.program.set_objective(covered);
    }
}

impl Family for MaxCover {
    const KIND: Kind = Kind::MaxCover;
    const COUNT: Count = Count::Required;
    const MAXIMISES: bool = true;

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        // Only a customer's first vehicle counts.
        Ok(Self(ExpectedCover { radius: coverage::read_radius(problem)?, busy: 0.0, levels: 1 }))
    }

    fn evaluate(&self, pricing: Pricing) -> Result<Evaluation, Invalid> {
        self.0.evaluate(pricing)
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        self.0.solve(instance, search)
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::cheapest(problem)
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::WITH_COUNT
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::textbook(|settings: &Self, frame| settings.0.by_levels(frame), self.0.size(problem))]
    }

    fn fill_defaults(problem: &Problem, model: &mut Model) {
        coverage::fill_radius(problem, model);
    }

    fn radius(&self) -> Option<f64> {
        self.0.radius()
    }
}
