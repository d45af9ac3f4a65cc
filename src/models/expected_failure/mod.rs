//! Expected failure cost (Snyder 2003, ch. 6), with a probability of failure (q) for each site.
//!
//! A customer uses its nearest working facility, or goes unserved at the penalty when that is cheaper.

mod backups;
mod costs;
mod formulation;
mod relaxation;
mod scorer;

pub use backups::{Backup, backups, cost_and_increases, failure_probability};
use costs::Costs;

use crate::models::family::{Count, Family, Instance, Parent, Pricing, Tradeoff};
use crate::problem::settings::{PROBABILITY, Range, required};
use crate::problem::{Draft, Invalid, Kind, Model, Problem, rounded, span};
use crate::program::{Formulation, size};
use crate::search::{Method, Node, Search, local, tree};
use crate::solution::{CostKey, Evaluation};

/// The fixed, transport and penalty cost when nothing fails (w1).
const EVERYDAY_COST: CostKey = CostKey::new("everyday", "Everyday cost");
/// The expected transport and penalty cost (w2).
pub const EXPECTED_COST: CostKey = CostKey::new("expected-failure", "Expected failure cost");

pub struct ExpectedFailure {
    /// The weight on the everyday cost.
    alpha: f64,
    /// For each unit of demand that goes unserved.
    penalty: f64,
}

/// What going unserved costs. It is infinite in the other models, where no one may.
pub fn penalty(problem: &Problem) -> f64 {
    ExpectedFailure::of(problem).map_or(f64::INFINITY, |settings| settings.penalty)
}

impl Family for ExpectedFailure {
    const KIND: Kind = Kind::ExpectedFailure;
    const COUNT: Count = Count::Optional;
    const TRADEOFF: Option<Tradeoff> = Some(Tradeoff {
        cost: Some(EVERYDAY_COST),
        risk: EXPECTED_COST,
        is_weighted: true,
        risk_is_fraction: false,
        apply: |model, alpha| model.alpha = Some(alpha),
    });

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        let model = &problem.model;
        let alpha = required(problem, "alpha", model.alpha, PROBABILITY)?;
        let penalty = required(problem, "penalty", model.penalty, Range::NotNegative)?;
        let all_have_their_own =
            || problem.sites.iter().all(|site| !site.may_open() || site.failure_probability.is_some());
        let shared = model.failure_probability.or_else(|| all_have_their_own().then_some(0.0));
        required(problem, "failure_probability", shared, PROBABILITY)?;
        Ok(Self { alpha, penalty })
    }

    fn evaluate(&self, Pricing { problem, plan, fixed, service, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let (mut transport, mut expected) = (0.0, 0.0);
        for (customer, site) in problem.sites.iter().enumerate() {
            let chain = backups(problem, self.penalty, &plan.open, customer, Some(service.server[customer]));
            transport += site.demand * chain[0].cost;
            expected += site.demand * chain.iter().map(|backup| backup.chance * backup.cost).sum::<f64>();
        }
        let objective = self.alpha * (fixed + transport) + (1.0 - self.alpha) * expected;
        let parts = [(EVERYDAY_COST, fixed + transport), (EXPECTED_COST, expected)];
        Ok(Evaluation { transport: Some(transport), ..Evaluation::new(objective, &parts) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (Instance { options, site_bounds, .. }, distances) = (instance, instance.distances(search)?);
        let costs = Costs::new(instance, &distances, self.alpha, self.penalty);
        let mut scorer = scorer::Chains::new(&costs);
        if instance.run_if_local(&mut scorer, search) {
            return None;
        }
        let mut open = costs.median.starting_plan(site_bounds, options, search);
        search.raise_bound(0.0);
        local::descend(&mut scorer, site_bounds, &mut open, search);
        if search.must_stop() {
            return None;
        }
        let (mut levels, multipliers) = relaxation::Levels::near(&costs, site_bounds, &open, search.gap());
        tree::search(&mut levels, Node::root(site_bounds.clone(), (), multipliers), options.method.depth(), search);
        None
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::cheapest(problem)
    }

    /// Rare failures, or few facilities to spare, seldom change the cheapest plan.
    fn suggest(_: &Problem, example: Option<&Problem>, draft: &mut Draft) {
        let model = &mut draft.model;
        if let Some(example) = example.filter(|_| model.alpha.is_none()) {
            model.failure_probability.take_if(|chance| Some(*chance) == example.model.failure_probability);
            model.p = if model.p == example.model.p { Some(6) } else { model.p };
        }
        model.failure_probability.get_or_insert(0.1);
        model.alpha.get_or_insert(0.2);
    }

    fn methods(&self, problem: &Problem) -> &'static [Method] {
        if problem.model.p.is_some() { Method::ASSIGNING_WITH_COUNT } else { Method::ASSIGNING_WITHOUT_COUNT }
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        let by_levels = Formulation::new(
            ["levels", "By levels", "Snyder §6.2"],
            |settings: &Self, frame| formulation::levels(frame, settings.alpha, settings.penalty),
            size(problem.pairs() * formulation::level_count(problem) as f64, 3.0),
        );
        let is_alike = formulation::shared_probability(problem).is_some();
        vec![by_levels.needs(is_alike, "needs one probability of failure for all sites that can fail")]
    }

    fn fill_defaults(problem: &Problem, model: &mut Model) {
        model.alpha.get_or_insert(0.5);
        model.failure_probability.get_or_insert(0.05);
        model.penalty.get_or_insert_with(|| rounded(3.0 * span(problem) * problem.transport_rate));
    }

    fn charges_fixed_costs(model: &Model) -> bool {
        model.p.is_none()
    }

    /// A customer with no route pays the penalty.
    fn must_reach(&self, _: &Problem) -> Vec<usize> {
        Vec::new()
    }

    fn serves(&self, problem: &Problem, distance: f64) -> bool {
        problem.transport_rate * distance <= self.penalty
    }
}
