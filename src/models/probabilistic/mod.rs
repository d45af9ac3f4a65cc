//! The probabilistic p-center (Martínez-Merino, Albareda-Sambola and Rodríguez-Chía, 2017).
//!
//! Each site calls with its own probability (q), and the objective is the expected largest distance to a caller.

pub(crate) mod bounds;
mod callers;
mod farthest_few;
mod formulations;

use callers::Callers;
pub use callers::{chances_of_being_farthest, counted_sites};

use super::median::Median;
use crate::models::family::{Count, Family, Instance, Parent, Pricing, have_same};
use crate::problem::settings::rank_count;
use crate::problem::{Draft, Invalid, Kind, Problem};
use crate::program::Formulation;
use crate::search::local::{self, ByNearest};
use crate::search::profile::{Curve, Profile};
use crate::search::{Method, Search};
use crate::solution::{CostKey, Evaluation};

const EXPECTED_LARGEST: CostKey = CostKey::new("expected-largest-distance", "Expected largest distance");
/// A certain caller's weight is infinite. This one is as good, to the last digit that matters.
const CERTAIN_WEIGHT: f64 = 30.0;

pub struct ProbabilisticCenter {
    /// How many of the farthest sites count, where that is given.
    k: Option<usize>,
}

impl Family for ProbabilisticCenter {
    const KIND: Kind = Kind::ProbabilisticCenter;
    const COUNT: Count = Count::Required;

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        Ok(Self { k: problem.model.k.map(|k| rank_count(problem, k, "model.k")).transpose()? })
    }

    fn evaluate(&self, Pricing { problem, plan, service, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let chances = chances_of_being_farthest(problem, &service.distance);
        let expected = chances.iter().zip(&service.distance).map(|(chance, distance)| chance * distance).sum();
        let breach = service.detour(problem, plan, |_| true);
        Ok(Evaluation { breach, ..Evaluation::new(expected, &[(EXPECTED_LARGEST, expected)]) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (Instance { problem, options, site_bounds, fixed, .. }, distances) =
            (instance, instance.distances(search)?);
        let mut callers = Callers::of(problem);
        let median = Median { distances: &distances, weight: callers.probability.clone(), fixed: fixed.clone() };
        let mut scorer = ByNearest::new(&distances, fixed, |nearest: &mut [f64]| callers.expected_largest(nearest));
        if instance.run_if_local(&mut scorer, search) {
            return None;
        }
        let mut open = median.starting_plan(site_bounds, options, search);
        if self.k.is_some_and(|k| k < site_bounds.sites()) {
            local::descend(&mut scorer, site_bounds, &mut open, search);
            local::variable_neighbourhoods(&mut scorer, site_bounds, search);
            farthest_few::prove(&distances, Callers::of(problem), site_bounds, search);
        } else {
            let weights = median.weight.iter().map(|chance| (-(-chance).ln_1p()).min(CERTAIN_WEIGHT)).collect();
            let factors = vec![1.0; site_bounds.sites()];
            let profile =
                Profile { distances: &distances, factors: &factors, weights, fixed, curve: Curve::Saturating };
            profile.solve(&mut scorer, site_bounds, open, options.method.depth(), search);
        }
        None
    }

    /// Where most sites call on most days, the plan is the p-center's.
    fn suggest(problem: &Problem, example: Option<&Problem>, draft: &mut Draft) {
        if example.is_some_and(|example| have_same(problem, example, |site| site.demand_probability)) {
            let rarer = |chance: f64| (25.0 * chance).round() / 100.0;
            draft.sites.iter_mut().for_each(|site| site.demand_probability = rarer(site.demand_probability));
        }
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::plain(problem, Kind::PCenter, "the p-center’s plan", "largest distance")
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        if self.k.is_some() { Method::WITHOUT_RELAXATION } else { Method::WITH_COUNT }
    }

    /// Fixing variables needs a good plan, but no proof.
    fn method_before_formulating(&self, _: &Problem) -> Option<Method> {
        Some(Method::Vns)
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        let (customers, sites, pairs) =
            (problem.sites.len() as f64, problem.candidates().len() as f64, problem.pairs());
        let is_alike = problem.sites.iter().all(|site| site.demand_probability == problem.sites[0].demand_probability);
        // Closest assignment puts each pair in a row for every nearer site.
        let (nearest, chances) = (pairs * sites / 2.0, pairs * self.k.map_or(customers, |k| k as f64));
        [
            Formulation::new(
                ["chain", "Probability chain", "Martínez-Merino et al. §4.3"],
                |_, frame| formulations::chain(frame),
                [5.0 * pairs, nearest + 20.0 * pairs],
            ),
            Formulation::new(
                ["compact", "Compact", "Martínez-Merino et al. §4.2"],
                |_, frame| formulations::compact(frame, false),
                [2.0 * pairs + chances, nearest + 4.0 * chances],
            ),
            Formulation::new(
                ["three-index", "Three-index", "Martínez-Merino et al. §4.1"],
                |_, frame| formulations::three_index(frame, false),
                [pairs * customers + chances, customers * (nearest + 5.0 * pairs) + 4.0 * chances],
            ),
            Formulation::new(
                ["compact-cuts", "Compact, with valid inequalities", "after Martínez-Merino et al. §4.2.1"],
                |_, frame| formulations::compact(frame, true),
                [2.0 * pairs + chances, nearest + 6.0 * chances],
            ),
            Formulation::new(
                ["three-index-cuts", "Three-index, with valid inequalities", "after Martínez-Merino et al. §4.1.1"],
                |_, frame| formulations::three_index(frame, true),
                [pairs * customers + chances, customers * (nearest + 5.0 * pairs) + 7.0 * chances],
            ),
            Formulation::new(
                ["homogeneous", "Equal probabilities", "Martínez-Merino et al. §3"],
                |_, frame| formulations::homogeneous(frame),
                [pairs * customers, customers * (nearest + 5.0 * pairs)],
            )
            .needs(is_alike, "needs one chance of calling for all sites"),
        ]
        .map(|any| any.needs_routes(problem, 0..problem.sites.len()))
        .into()
    }

    /// A site may call whatever its demand. One without demand that has no route at all is left out.
    fn must_reach(&self, problem: &Problem) -> Vec<usize> {
        let candidates = problem.candidates();
        let counts = |&customer: &usize| {
            let site = &problem.sites[customer];
            let has_a_route = || candidates.iter().any(|&candidate| problem.has_route(customer, candidate));
            site.demand > 0.0 || ((site.demand_probability > 0.0 || self.k.is_some()) && has_a_route())
        };
        (0..problem.sites.len()).filter(counts).collect()
    }

    /// With `k`, the objective is not monotone in the distances (Lemma 2.2).
    fn gains_from_more_facilities(&self) -> bool {
        self.k.is_none()
    }
}
