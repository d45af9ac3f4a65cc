//! Expected failure cost (Snyder 2003, ch. 6), with a probability of failure (q) for each site.
//!
//! A customer uses its nearest working facility, or goes unserved at the penalty when that is cheaper.
//! Hazards, which the thesis leaves open, take several sites down together.

mod backups;
mod costs;
mod formulation;
mod relaxation;
mod scorer;
mod streams;
mod walks;

pub use backups::{Backup, Risks, cost_and_increases, cost_with, failure_probability, penalty};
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
/// The same with the fixed costs, where they are charged in full (§6.8).
const TOTAL_EXPECTED_COST: CostKey = CostKey::new("expected-failure", "Total expected cost");
/// The same again, where only the everyday cost has fixed costs in it.
const EXPECTED_TRANSPORT: CostKey = CostKey::new("expected-failure", "Expected failure cost, without fixed costs");
/// Each doubles the cases that a customer may have.
pub const MOST_HAZARDS: usize = 10;

pub struct ExpectedFailure {
    /// The weight on the everyday cost.
    alpha: f64,
    cuts_chains: bool,
}

fn check_hazards(problem: &Problem) -> Result<(), Invalid> {
    let (hazards, last) = (&problem.model.hazards, problem.sites.len() - 1);
    if hazards.len() > MOST_HAZARDS {
        return Err(Invalid::new(
            "model.hazards",
            format!("would number {}, but the limit is {MOST_HAZARDS}", hazards.len()),
        ));
    }
    for (index, hazard) in hazards.iter().enumerate() {
        PROBABILITY.check(hazard.probability, || format!("model.hazards[{index}].probability"))?;
        if let Some(site) = hazard.sites.iter().find(|&&site| site > last) {
            let complaint = format!("holds {site}, but a site's index must be from 0 to {last}");
            return Err(Invalid::new(format!("model.hazards[{index}].sites"), complaint));
        }
    }
    Ok(())
}

impl Family for ExpectedFailure {
    const KIND: Kind = Kind::ExpectedFailure;
    const COUNT: Count = Count::Optional;
    const TRADEOFF: Option<Tradeoff> = Some(Tradeoff {
        cost: Some(EVERYDAY_COST),
        risk: EXPECTED_COST,
        is_weighted: true,
        risk_is_fraction: false,
        sampled_every: None,
        apply: |model, alpha| model.alpha = Some(alpha),
    });

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        let model = &problem.model;
        let alpha = required(problem, "alpha", model.alpha, PROBABILITY)?;
        let all_have_a_penalty = || problem.sites.iter().all(|site| site.demand == 0.0 || site.penalty.is_some());
        required(
            problem,
            "penalty",
            model.penalty.or_else(|| all_have_a_penalty().then_some(0.0)),
            Range::NotNegative,
        )?;
        if model.levels == Some(0) {
            return Err(Invalid::new("model.levels", "is 0, but must be a whole number of 1 or more"));
        }
        check_hazards(problem)?;
        let all_have_their_own =
            || problem.sites.iter().all(|site| !site.may_open() || site.failure_probability.is_some());
        let shared = model.failure_probability.or_else(|| all_have_their_own().then_some(0.0));
        required(problem, "failure_probability", shared, PROBABILITY)?;
        Ok(Self { alpha, cuts_chains: model.levels.is_some() })
    }

    fn evaluate(&self, Pricing { problem, plan, fixed, service, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let (risks, mut transport, mut expected) = (Risks::of(problem), 0.0, 0.0);
        for (customer, site) in problem.sites.iter().enumerate() {
            let chain = risks.backups(problem, &plan.open, customer, Some(service.server[customer]));
            transport += site.demand * chain[0].cost;
            expected += site.demand * chain.iter().map(|backup| backup.chance * backup.cost).sum::<f64>();
        }
        let (key, expected) = match (problem.model.p, problem.model.full_fixed_costs) {
            (None, true) => (TOTAL_EXPECTED_COST, fixed + expected),
            (None, false) => (EXPECTED_TRANSPORT, expected),
            (Some(_), _) => (EXPECTED_COST, expected),
        };
        let objective = self.alpha * (fixed + transport) + (1.0 - self.alpha) * expected;
        let parts = [(EVERYDAY_COST, fixed + transport), (key, expected)];
        Ok(Evaluation { transport: Some(transport), ..Evaluation::new(objective, &parts) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let (Instance { options, site_bounds, .. }, distances) = (instance, instance.distances(search)?);
        let costs = Costs::new(instance, &distances, self.alpha);
        let mut scorer = scorer::scorer_for(&costs);
        if instance.run_if_local(&mut *scorer, search) {
            return None;
        }
        let mut open = costs.median.starting_plan(site_bounds, options, search);
        search.raise_bound(0.0);
        local::descend(&mut *scorer, site_bounds, &mut open, search);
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
            |settings: &Self, frame| formulation::levels(frame, settings.alpha),
            size(problem.pairs() * formulation::level_count(problem) as f64, 3.0),
        );
        let is_alike = formulation::shared_probability(problem).is_some();
        let all_can_fail = || problem.candidates().into_iter().all(|site| failure_probability(problem, site) > 0.0);
        vec![
            by_levels
                .needs(problem.model.hazards.is_empty(), "needs independent failures, with no hazards")
                .needs(is_alike, "needs one probability of failure for all sites that can fail")
                // It would pass over a site that cannot fail, to reach the levels that do not count.
                .needs(
                    problem.model.levels.is_none() || all_can_fail(),
                    "needs every level, where some site cannot fail",
                ),
        ]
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

    fn serves(&self, problem: &Problem, customer: usize, distance: f64) -> bool {
        problem.transport_rate * distance <= penalty(problem, customer)
    }

    /// A facility that fails often moves demand to the levels that do not count.
    fn gains_from_more_facilities(&self) -> bool {
        !self.cuts_chains
    }
}
