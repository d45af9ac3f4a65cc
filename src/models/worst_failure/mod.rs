//! Worst failure cost (Snyder 2003, ch. 5): the cheapest plan whose every failure costs no more than a limit (V*).
//!
//! A failure is the loss of any one open facility, or of any one hedge set (§5.9).

mod failures;
mod formulations;
mod front;
mod limits;
mod relaxation;
mod scorer;
mod settings;
mod sketch;
mod tabu;

pub use failures::{Everyday, Failure, emergency_surcharge, failures, single_failures};
use scorer::Penalised;
pub use settings::WorstFailure;

use super::median::Median;
use crate::models::family::{Count, Family, Instance, Parent, Pricing, Tradeoff};
use crate::problem::{Draft, FailureMeasure, Invalid, Kind, Model, Problem, rounded, rounded_up};
use crate::program::Formulation;
use crate::search::{Method, Search, SiteBounds, local};
use crate::solution::{CostKey, Evaluation, FIXED, Plan, TRANSPORT};

pub const WORST_FAILURE: CostKey = CostKey::new("worst-failure", "Worst failure");
/// Where some sites have limits of their own: the worst among the others.
const WORST_OF_THE_REST: CostKey = CostKey::new("worst-failure", "Worst failure under the shared limit");

/// With every digit kept, so that it can be typed back as the limit.
fn in_thousands(value: f64) -> String {
    let mut text = value.to_string();
    let whole = text.find('.').unwrap_or(text.len());
    (1..whole).rev().filter(|at| (whole - at).is_multiple_of(3)).for_each(|at| text.insert(at, ','));
    text
}

impl Family for WorstFailure {
    const KIND: Kind = Kind::WorstFailure;
    const COUNT: Count = Count::Optional;
    const TRADEOFF: Option<Tradeoff> = Some(Tradeoff {
        cost: None,
        risk: WORST_FAILURE,
        is_weighted: false,
        risk_is_fraction: false,
        sampled_every: None,
        apply: |model, limit| model.limit = Some(limit),
    });

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        Self::checked(problem)
    }

    fn evaluate(&self, Pricing { problem, plan, fixed, service, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let everyday = Everyday { fixed, transport: service.transport_cost(problem) };
        let failures = failures(problem, &self.hedge_sets, plan, service);
        let own_limit = |failure: &Failure| self.own_limit(*failure.lost.first()?);
        let cost_of = |failure: &Failure| everyday.measure(self.measure, failure.increase);
        let cost = failures.iter().filter(|failure| own_limit(failure).is_none()).map(cost_of).fold(0.0, f64::max);
        let is_over = |failure: &&Failure| {
            cost_of(failure) > own_limit(failure).unwrap_or(self.lenient_limit()) * (1.0 + settings::ROUNDING)
        };
        let worst = failures.iter().filter(is_over).max_by(|a, b| a.increase.total_cmp(&b.increase));
        let over_limit = worst.map(|Failure { lost, .. }| {
            let open = lost.iter().filter(|site| plan.open.contains(site));
            match open.map(|&site| problem.sites[site].name.as_str()).collect::<Vec<_>>() {
                names if names.is_empty() => "It costs more than the limit even with nothing lost.".to_owned(),
                names => format!("Losing {} breaks the limit.", names.join(" and ")),
            }
        });
        let breach = service.detour(problem, plan, |site| problem.sites[site].demand > 0.0).or(over_limit);
        let key = if self.own_limits.is_empty() { WORST_FAILURE } else { WORST_OF_THE_REST };
        let parts = [(FIXED, fixed), (TRANSPORT, everyday.transport), (key, cost)];
        let parts = &parts[usize::from(!Self::charges_fixed_costs(&problem.model))..];
        Ok(Evaluation { breach, ..Evaluation::new(fixed + everyday.transport, parts) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (Instance { options, site_bounds, .. }, distances) = (instance, instance.distances(search)?);
        let median = Median::of(instance, &distances);
        let mut scorer = Penalised::new(instance.problem, self, &median);
        if options.method == Method::Tabu {
            tabu::search(&mut scorer, site_bounds, search);
        } else if !instance.run_if_local(&mut scorer, search) {
            let open = median.starting_plan(site_bounds, options, search);
            relaxation::prove(&mut scorer, site_bounds, open, options.method.depth(), search);
        }
        if search.best().is_some() || !search.is_proved() {
            return None;
        }
        Some(match lowest_limit(&mut scorer, site_bounds, search) {
            lowest if lowest.is_finite() => {
                format!("No plan can meet this limit: the lowest reachable limit found is {}.", in_thousands(rounded_up(lowest)))
            }
            _ if !self.own_limits.is_empty() => "No plan can meet these limits. Raise those of the sites that have their own.".to_owned(),
            _ => "No plan can meet any limit: every plan has a failure that leaves a customer no facility, or raises a cost of 0."
                .to_owned(),
        })
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::cheapest(problem)
    }

    fn suggest(problem: &Problem, _: Option<&Problem>, draft: &mut Draft) {
        draft.model.limit = draft.model.limit.or_else(|| limits::binding_limit(problem));
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        &[Method::Exact, Method::Lagrangian, Method::Greedy, Method::Swap, Method::Tabu]
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        formulations::all(self, problem)
    }

    fn fill_defaults(problem: &Problem, model: &mut Model) {
        model.p = model.p.map(|p| p.max(2).min(problem.candidates().len()));
        model.limit = model.limit.or_else(|| Some(rounded(limits::reachable_limit(problem, model.p))));
    }

    fn charges_fixed_costs(model: &Model) -> bool {
        model.p.is_none()
    }

    /// Another facility can make a failure a larger share of a smaller cost.
    fn gains_from_more_facilities(&self) -> bool {
        self.is_uniform() && matches!(self.measure, FailureMeasure::Total | FailureMeasure::WithFixedCosts)
    }

    fn sketch_tradeoff(&self, instance: &Instance, search: &mut Search) -> Vec<Plan> {
        let Some(distances) = instance.distances(search) else { return Vec::new() };
        let median = Median::of(instance, &distances);
        sketch::plans(Penalised::new(instance.problem, self, &median), &instance.site_bounds, search)
    }
}

/// The least that the worst failure costs in any plan that local search finds.
fn lowest_limit(scorer: &mut Penalised, site_bounds: &SiteBounds, search: &mut Search) -> f64 {
    let mut inner = search.nested(0.0);
    scorer.aim_at_limit_alone();
    let mut open = if site_bounds.count.is_none() {
        site_bounds.allowed().collect()
    } else {
        local::greedy(scorer, site_bounds, site_bounds.required(), &mut inner)
    };
    local::descend(scorer, site_bounds, &mut open, &mut inner);
    for _ in 0..if site_bounds.count.is_some() { (300 / site_bounds.sites()).min(5) } else { 0 } {
        local::variable_neighbourhoods(scorer, site_bounds, &mut inner);
    }
    scorer.lowest_seen
}
