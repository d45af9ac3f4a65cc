//! The ordered median with neighbourhoods (Blanco, 2017).
//!
//! Choose p sites and a point in each one's neighbourhood. Customers' costs are sorted from largest to smallest,
//! and weighed by rank (λ).

mod blanco;
mod cell;
mod center;
mod cone;
mod continuous;
mod discrete;
mod exact;
mod formulations;
mod heuristic;
mod placement;
mod settings;
#[cfg(test)]
mod tests;
mod tiles;
mod weights;

use continuous::ContinuousProblem;
use discrete::DiscreteProblem;
pub use settings::OrderedMedian;

use super::median::Median;
use crate::models::family::{Count, Family, Instance, Parent, Pricing, have_same};
use crate::problem::{
    Distances, Draft, Invalid, Kind, MetricKind, Model, Neighbourhood, Problem, Weights, editing, sort_by_score,
};
use crate::program::Formulation;
use crate::search::profile::MANY_CUSTOMERS;
use crate::search::{Method, Options, Search};
use crate::solution::{CostKey, Evaluation, Plan};

const SETUP: CostKey = CostKey::new("set-up", "Set-up");
const ORDERED_DISTANCES: CostKey = CostKey::new("ordered-distances", "Ordered distances");

/// What each site's distance is multiplied by. Empty under another model.
pub fn cost_factors(problem: &Problem) -> Vec<f64> {
    OrderedMedian::of(problem).map(|settings| settings.cost_factors(problem)).unwrap_or_default()
}

impl Family for OrderedMedian {
    const KIND: Kind = Kind::OrderedMedian;
    const COUNT: Count = Count::Required;

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        Self::checked(problem)
    }

    fn evaluate(&self, Pricing { problem, plan, fixed, service, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let factors = self.cost_factors(problem);
        let mut costs: Vec<f64> = factors.iter().zip(&service.distance).map(|(factor, far)| factor * far).collect();
        sort_by_score(&mut costs, |cost| -cost);
        let travel: f64 = costs.iter().zip(self.by_rank(costs.len())).map(|(cost, weight)| cost * weight).sum();
        let stands =
            |slot: usize| plan.positions.get(slot).map_or([0.0; 3], |at| problem.to_plane(plan.open[slot], at));
        let strayed = (0..plan.open.len()).find(|&slot| !problem.region(plan.open[slot]).holds(stands(slot)));
        let breach =
            strayed.map(|slot| format!("{} is outside its neighbourhood.", problem.sites[plan.open[slot]].name));
        let parts = [(SETUP, fixed), (ORDERED_DISTANCES, travel)];
        let parts = &parts[usize::from(!Self::charges_fixed_costs(&problem.model))..];
        Ok(Evaluation { breach, ..Evaluation::new(fixed + travel, parts) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let Instance { options, site_bounds, .. } = instance;
        if !self.has_neighbourhoods {
            let distances = instance.distances(search)?;
            DiscreteProblem::new(self, instance).solve(&distances, site_bounds, options, search);
            return None;
        }
        let continuous = ContinuousProblem::new(self, instance);
        search.raise_bound(0.0);
        if matches!(options.method, Method::Exact | Method::Lagrangian) {
            return place_and_prove(&continuous, instance, search);
        }
        let start = blanco::start(&continuous, site_bounds, search)?;
        match options.method {
            Method::BlancoReplace => blanco::best_replacement(&continuous, site_bounds, start, search),
            Method::BlancoAlternate => blanco::alternate(&continuous, site_bounds, start, search),
            _ => {}
        }
        None
    }

    /// In large discs a facility finds its best spot well inside, and then dragging a rim changes nothing. The median's
    /// weights often hold it on its own site.
    fn suggest(problem: &Problem, example: Option<&Problem>, draft: &mut Draft) {
        let Some(example) = example else { return };
        if have_same(problem, example, |site| site.neighbourhood.clone())
            && draft.model.weights == example.model.weights
        {
            for (index, site) in draft.sites.iter_mut().enumerate() {
                site.neighbourhood = Some(Neighbourhood::disc((0.4 * editing::radius_of(problem, index)).round()));
            }
            draft.model.weights.iter_mut().for_each(|weights| weights.k = Some(problem.sites.len().div_ceil(2)));
        }
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        let mut draft = Draft::clone(problem);
        draft.sites.iter_mut().for_each(|site| site.neighbourhood = None);
        self.has_neighbourhoods.then_some(Parent { name: "the plan with every radius zero", measure: "sum", draft })
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        use Method::{BlancoAlternate, BlancoReplace, BlancoStart, Exact, Lagrangian};
        if self.has_neighbourhoods {
            &[Exact, Lagrangian, BlancoStart, BlancoReplace, BlancoAlternate]
        } else {
            Method::WITH_COUNT
        }
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        formulations::all(self, problem)
    }

    /// Fixing variables needs a good plan, but no proof.
    fn method_before_formulating(&self, _: &Problem) -> Option<Method> {
        Some(if self.has_neighbourhoods { Method::BlancoStart } else { Method::Swap })
    }

    fn fill_defaults(_: &Problem, model: &mut Model) {
        model.weights.get_or_insert_with(Weights::default);
    }

    fn charges_fixed_costs(model: &Model) -> bool {
        model.setup_costs
    }

    fn places_facilities(&self) -> bool {
        self.has_neighbourhoods
    }

    /// Positions are spelled out wherever the problem gives any site a neighbourhood, even one of no size.
    fn for_result(&self, problem: &Problem, mut plan: Plan) -> Plan {
        let is_placed =
            problem.metric.kind != MetricKind::Matrix && problem.sites.iter().any(|site| site.neighbourhood.is_some());
        if is_placed && plan.positions.is_empty() {
            plan.positions = plan.open.iter().map(|&site| problem.from_plane(site, [0.0; 3])).collect();
        }
        plan
    }
}

fn place_and_prove(continuous: &ContinuousProblem, instance: &Instance, search: &mut Search) -> Option<String> {
    let Instance { options, site_bounds, .. } = instance;
    let mut open = site_bounds.salvage(options.start_sites());
    if Some(open.len()) != site_bounds.count {
        let distances = instance.distances(search)?;
        let median =
            Median { distances: &distances, weight: continuous.factors.clone(), fixed: continuous.fixed.clone() };
        open = median.starting_plan(site_bounds, options, search);
    }
    let layout = continuous.layout_from(&open, options.start.as_ref());
    let is_convex = continuous.weights.never_increase();
    // Kicks cost more on a large map, where the bound is wanted soon.
    let kicks = if is_convex { 1_000 } else { 4_000 } / continuous.sites().max(40);
    heuristic::Explorer::new(continuous, site_bounds).explore(layout, kicks, search);
    // The median's cells stay quick for longer, since they have no ranks to relax.
    let many = MANY_CUSTOMERS * if continuous.weights.are_equal() { 2 } else { 1 };
    if continuous.factors.iter().filter(|&&factor| factor > 0.0).count() >= many {
        tiles::bound(continuous, site_bounds, search);
    }
    if options.method == Method::Exact && continuous.weights.count_only_the_first() {
        center::prove(continuous, site_bounds, search);
    }
    if search.is_proved() || search.must_stop() {
        return None;
    }
    if is_convex {
        exact::prove(continuous, site_bounds, options.method.depth(), search);
        return None;
    }
    // No facility is nearer to a customer than its neighbourhood is.
    let least = |customer: usize, site: usize| {
        continuous.regions[site].least_distance(continuous.problem.offset(site, customer), continuous.norm)
    };
    let mut relaxed = search.nested(search.gap());
    if let Some(distances) = Distances::measured(continuous.problem, least, || relaxed.must_stop()) {
        continuous.discrete().solve(
            &distances,
            site_bounds,
            &Options { start: None, ..Options::clone(options) },
            &mut relaxed,
        );
        search.raise_bound(relaxed.bound());
    }
    Some("Weights that increase make placement non-convex, so this plan is a heuristic answer.".to_owned())
}
