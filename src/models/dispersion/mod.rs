//! Dispersion (Kuby, 1987): keep the two closest facilities as far apart as can be.

mod gaps;
mod packing;
mod thresholds;

use self::gaps::{Gaps, gap};
use crate::models::family::{Count, Family, Instance, Parent, Pricing};
use crate::problem::{Invalid, Kind, Model, Problem};
use crate::program::{Formulation, Frame, Sum, name, size};
use crate::search::{Method, Search};
use crate::solution::{CostKey, Evaluation};

const SMALLEST_GAP: CostKey = CostKey::new("smallest-gap", "Smallest gap");

pub struct Dispersion;

impl Family for Dispersion {
    const KIND: Kind = Kind::Dispersion;
    const COUNT: Count = Count::Required;
    const MAXIMISES: bool = true;

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        if problem.model.p < Some(2) {
            return Err(Invalid::new("model.p", "is 1, but must be 2 or more: a gap needs two facilities"));
        }
        if problem.longest_route_if_gaps().is_none() {
            return Ok(Self);
        }
        let unknown = pairs(&problem.candidates()).find(|&(a, b)| gap(problem, a, b).is_infinite());
        unknown.map_or(Ok(Self), |(a, b)| {
            let [a, b] = [a, b].map(|site| &problem.sites[site].name);
            let complaint =
                format!("has no distance between {a} and {b}, but dispersion needs one for any two candidates");
            Err(Invalid::new("the distance table", complaint))
        })
    }

    /// A single facility has no gap, and so no objective.
    fn evaluate(&self, Pricing { problem, plan, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let smallest = pairs(&plan.open).map(|(a, b)| gap(problem, a, b)).fold(f64::INFINITY, f64::min);
        let parts = [(SMALLEST_GAP, smallest)];
        Ok(Evaluation::new(smallest, if smallest.is_finite() { &parts } else { &[] }))
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let gaps = Gaps::new(instance.problem, search)?;
        if !instance.run_if_local(&mut gaps.scorer(), search) {
            thresholds::solve(&gaps, instance, search);
        }
        None
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::cheapest(problem)
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::WITHOUT_RELAXATION
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        let sites = problem.candidates().len() as f64;
        vec![Formulation::new(["textbook", "Textbook", "Kuby"], |_, frame| textbook(frame), size(sites, 1.5 * sites))]
    }

    fn fill_defaults(_: &Problem, model: &mut Model) {
        model.p = model.p.max(Some(2));
    }

    fn gains_from_more_facilities(&self) -> bool {
        false
    }

    fn must_reach(&self, _: &Problem) -> Vec<usize> {
        Vec::new()
    }
}

fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().enumerate().flat_map(|(place, &later)| items[..place].iter().map(move |&earlier| (earlier, later)))
}

/// A pair limits the gap only while both are open. Otherwise its row relaxes to the widest gap of any pair.
fn textbook(frame: &mut Frame) {
    let (problem, sites, smallest) = (frame.problem, frame.sites.clone(), frame.program.amount("gap"));
    let gaps = || pairs(&sites).map(|((a, _), (b, _))| gap(problem, a, b));
    let (widest, unit) = (gaps().fold(0.0, f64::max), frame.unit("distances", gaps()));
    for (((a, a_is_open), (b, b_is_open)), gap) in pairs(&sites).zip(gaps()) {
        let slack = (widest - gap) / unit;
        let left = Sum::from(smallest) + a_is_open * slack + b_is_open * slack;
        frame.program.at_most(name!("apart", a, b), left, gap / unit + 2.0 * slack);
    }
    frame.program.set_objective(smallest * unit);
}
