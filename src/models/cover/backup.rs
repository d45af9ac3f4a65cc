//! Backup covering (Hogan and ReVelle, 1986): cover every customer once, and as much demand as possible twice.

use super::coverage::{self, counts_as_assigned, covering};
use super::everyone::{Everyone, named, reach_everyone};
use super::twice;
use crate::models::family::{Count, Family, Instance, Parent, Pricing};
use crate::problem::{Invalid, Kind, Model, Problem, Role, rounded, span};
use crate::program::{Formulation, Frame, Sum, name};
use crate::search::{Method, Search, lowest};
use crate::solution::{CostKey, Evaluation};

const COVERED_TWICE: CostKey = CostKey::new("covered-twice", "Demand covered twice");
const NO_BACKUP: CostKey = CostKey::new("no-backup", "Demand with no backup");

pub struct BackupCover {
    radius: f64,
}

impl Family for BackupCover {
    const KIND: Kind = Kind::BackupCover;
    const COUNT: Count = Count::Required;
    const MAXIMISES: bool = true;
    // A backup is there so that a failure leaves customers covered.
    const FAILURE_MEASURE: Option<Kind> = Some(Kind::MaxCover);

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        Ok(Self { radius: coverage::read_radius(problem)? })
    }

    fn evaluate(&self, pricing: Pricing) -> Result<Evaluation, Invalid> {
        let (problem, counts) = (pricing.problem, counts_as_assigned(pricing, self.radius));
        let demand_where = |holds: fn(usize) -> bool| -> f64 {
            problem.sites.iter().zip(&counts).filter(|(_, count)| holds(**count)).map(|(site, _)| site.demand).sum()
        };
        let (twice, rest) = (demand_where(|count| count > 1), demand_where(|count| count < 2));
        let missed = problem.customers().into_iter().find(|&customer| counts[customer] == 0);
        let breach = missed.map(|customer| format!("{} is not covered.", problem.sites[customer].name));
        Ok(Evaluation { breach, ..Evaluation::new(twice, &[(COVERED_TWICE, twice), (NO_BACKUP, rest)]) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (problem, (reach, demand)) = (instance.problem, coverage::reach_and_demand(instance, self.radius, search)?);
        let reason = match reach_everyone(&reach, &instance.site_bounds, instance.options.start_sites(), search) {
            Everyone::Reached(cover) => {
                twice::solve(&reach, &demand, cover, instance, search);
                return None;
            }
            Everyone::Unknown => return None,
            Everyone::OutOfReach(_) => coverage::explain(problem, self.radius),
            Everyone::TooFewFacilities(places) => {
                let customers = problem.customers();
                let names = named(problem, places.into_iter().map(|place| customers[place]));
                let (radius, unit) = (self.radius, problem.metric.unit());
                format!(
                    "It takes more facilities, or a larger radius, to put everyone within {radius} {unit} of one. \
                    The plan found to reach the most leaves out: {names}."
                )
            }
        };
        search.raise_bound(f64::INFINITY);
        Some(reason)
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::plain(problem, Kind::PCenter, "the p-center’s plan", "largest distance")
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::WITH_COUNT
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        let size = [(problem.candidates().len() + problem.sites.len()) as f64, problem.pairs()];
        vec![Formulation::new(["textbook", "Textbook", "Hogan and ReVelle"], Self::textbook, size)]
    }

    fn fill_defaults(problem: &Problem, model: &mut Model) {
        // Rounding may lower it by up to 5%.
        let p = model.p.unwrap_or(1);
        model.radius.get_or_insert_with(|| rounded(1.06 * covering_radius(problem, p)));
    }

    fn radius(&self) -> Option<f64> {
        Some(self.radius)
    }
}

impl BackupCover {
    fn textbook(&self, frame: &mut Frame) {
        let mut twice = Sum::default();
        for customer in frame.problem.customers() {
            let has_backup = frame.program.binary(name!("twice", customer));
            frame.program.at_most(
                name!("cover", customer),
                Sum::from(has_backup) + 1.0,
                covering(frame, self.radius, customer),
            );
            twice = twice + has_backup * frame.problem.sites[customer].demand;
        }
        frame.program.set_objective(twice);
    }
}

/// A radius with which so many facilities can cover everyone: each in turn goes to the farthest customer.
fn covering_radius(problem: &Problem, count: usize) -> f64 {
    let (customers, mut spare) = (problem.customers(), problem.candidates());
    let mut nearest = vec![f64::INFINITY; customers.len()];
    for _ in 0..count {
        let pinned = spare.iter().position(|&site| problem.sites[site].role == Role::Open);
        let farthest = lowest(customers.iter().zip(&nearest).map(|(&customer, distance)| (customer, -distance)));
        let closest = |(customer, _)| lowest(spare.iter().map(|&site| problem.distance(customer, site)).enumerate());
        let Some(place) = pinned.or_else(|| Some(farthest.and_then(closest)?.0)) else { break };
        let site = spare.swap_remove(place);
        customers
            .iter()
            .zip(&mut nearest)
            .for_each(|(&customer, old)| *old = old.min(problem.distance(customer, site)));
    }
    nearest.into_iter().fold(0.0, f64::max).min(2.0 * span(problem))
}
