//! The exact search that the thesis lacked.
//!
//! A limit on losing one site is no use while that site is only partly open, which is why the thesis's relaxations
//! are weak. So the search branches first on a site whose failure breaks the limit. Where that site is open, its
//! failure joins the relaxation as an assignment problem of its own, with the limit on its cost.

use super::scorer::Penalised;
use crate::models::median::Assignment;
use crate::problem::FailureMeasure;
use crate::search::coupled::{Block, Coupled, Terms};
use crate::search::local::{self, Scorer};
use crate::search::tree::{self, Depth};
use crate::search::{
    Branch, LagrangianSubproblem, MultiplierBounds, Node, Relaxation, Search, SiteBounds, VolumeAlgorithm, lowest,
};

const MOST_FAILURES: usize = 30;

/// The failures in the relaxation: indices of hedge sets, or else sites.
type RelaxedFailures = Vec<usize>;

/// The assignment problem once some sites are lost.
struct Outage<'a> {
    assignment: Assignment<'a>,
    lost: Vec<usize>,
}

impl Block for Outage<'_> {
    fn list(
        &mut self,
        site_bounds: &SiteBounds,
        multipliers: &[f64],
        emphasis: f64,
        multiplier_bounds: &mut MultiplierBounds,
    ) {
        let mut left = site_bounds.clone();
        self.lost.iter().for_each(|&site| left.upper[site] = 0);
        self.assignment.list(&left, multipliers, emphasis, multiplier_bounds);
    }

    fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        self.assignment.price(multipliers, prices)
    }

    fn shortfall(&mut self, open: &[usize], subgradient: &mut [f64]) {
        self.assignment.shortfall(open.iter().copied().filter(|site| !self.lost.contains(site)), subgradient);
    }
}

struct OutageRelaxation<'a, 'b> {
    scorer: &'b mut Penalised<'a>,
    site_bounds: &'b SiteBounds,
    /// The first block is the everyday one.
    coupled: Coupled<Outage<'a>>,
    unused: Vec<Assignment<'a>>,
    /// The relaxed plan's worst failure over the limit, if that is the loss of a site not yet fixed open.
    culprit: Option<usize>,
}

pub fn prove(scorer: &mut Penalised, site_bounds: &SiteBounds, open: Vec<usize>, depth: Depth, search: &mut Search) {
    let median = scorer.median;
    let all_fixed: f64 = site_bounds.allowed().map(|site| median.fixed[site]).sum();
    let any_transport = median.weight.iter().sum::<f64>() * scorer.beyond / 2.0;
    let limit = site_bounds.allowed().map(|site| scorer.limit_on(site)).fold(0.0, f64::max);
    // No failure is cheaper than the everyday transport (§5.4).
    search.ceiling = match scorer.measure {
        FailureMeasure::Total => all_fixed + any_transport.min(limit),
        FailureMeasure::WithFixedCosts => limit.min(all_fixed + any_transport),
        _ => all_fixed + any_transport,
    } * (1.0 + 1e-12);
    search.raise_bound(0.0);
    let (assignment, payments) = Assignment::near(median, &open);
    let everyday = (
        Outage { assignment, lost: Vec::new() },
        Terms { weight: 1.0, limit: f64::INFINITY, unit: 1.0, with_fixed: false },
    );
    let coupled = Coupled::new(vec![everyday], median.fixed.clone(), false);
    let mut relaxation = OutageRelaxation { scorer, site_bounds, coupled, unused: Vec::new(), culprit: None };
    relaxation.improve(&open, search);
    tree::search(
        &mut relaxation,
        Node::root(site_bounds.clone(), RelaxedFailures::new(), [&[0.0], &payments[..]].concat()),
        depth,
        search,
    );
}

impl OutageRelaxation<'_, '_> {
    fn lost(&self, failure: usize) -> Vec<usize> {
        self.scorer.hedge_sets.get(failure).cloned().unwrap_or_else(|| vec![failure])
    }

    /// Each failure of the plan last inspected, with its increase, and whether every plan in the node has it.
    fn failures(&self, open: &[usize], site_bounds: &SiteBounds) -> impl Iterator<Item = (usize, f64, bool)> {
        let by_site = self.scorer.hedge_sets.is_empty();
        let failure = move |(index, &increase): (usize, &f64)| {
            if by_site { (open[index], increase, site_bounds.must_open(open[index])) } else { (index, increase, true) }
        };
        self.scorer.increases.iter().enumerate().map(failure)
    }
}

impl LagrangianSubproblem for OutageRelaxation<'_, '_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        self.coupled.price(multipliers, prices)
    }

    fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]) {
        self.coupled.subgradient(multipliers, open, subgradient);
    }

    fn reach(&self, multipliers: &[f64]) -> Vec<f64> {
        self.coupled.blocks[0].0.assignment.as_distances(&multipliers[1..])
    }

    fn links(&self, multipliers: &[f64], open: &[usize], site_bounds: &SiteBounds) -> Option<Vec<[usize; 2]>> {
        Some(self.coupled.blocks[0].0.assignment.links(&multipliers[1..], open, site_bounds))
    }
}

impl Relaxation for OutageRelaxation<'_, '_> {
    type Region = RelaxedFailures;

    fn enter(
        &mut self,
        node: &mut Node<RelaxedFailures>,
        multiplier_bounds: &mut MultiplierBounds,
        search: &mut Search,
    ) -> f64 {
        let (site_bounds, median, measure) = (&node.site_bounds, self.scorer.median, self.scorer.measure);
        let (required, allowed) = (site_bounds.required(), site_bounds.allowed().collect::<Vec<_>>());
        let fixed = median.fixed_cost(&required);
        // Of plans that could beat the best, that is.
        let most_transport = (search.target() - fixed).min(if required.is_empty() {
            f64::INFINITY
        } else {
            median.cost(&required) - fixed
        });
        let most_increase = |limit: f64| match measure {
            FailureMeasure::RelativeIncrease => limit * most_transport,
            _ => limit,
        };
        // With every allowed site open, the transport cost after a failure is as low as it can be. So is the
        // increase from losing one open site, though not from losing a hedge set.
        // Opening a site of a hedge set can only add to the emergency trips, so there they go at the usual rate.
        let factor = self.scorer.emergency_factor;
        self.scorer.emergency_factor = if self.scorer.hedge_sets.is_empty() { factor } else { 1.0 };
        let mut best_case = self.scorer.inspect(&allowed);
        self.scorer.emergency_factor = factor;
        best_case.fixed = fixed;
        let by_total = matches!(measure, FailureMeasure::Total | FailureMeasure::WithFixedCosts);
        let cost_limit = |limit: f64| if by_total { limit } else { most_increase(limit) + most_transport };
        let is_hopeless = |(failure, increase, is_certain): (usize, f64, bool)| {
            let limit = self.scorer.limit_on(failure);
            let total = best_case.measure(if by_total { measure } else { FailureMeasure::Total }, increase);
            is_certain
                && (total > cost_limit(limit) * (1.0 + 1e-12)
                    || (self.scorer.hedge_sets.is_empty() && increase > most_increase(limit) * (1.0 + 1e-12)))
        };
        if (self.scorer.hedge_sets.is_empty() && site_bounds.count == Some(1))
            || self.failures(&allowed, site_bounds).any(is_hopeless)
        {
            return f64::INFINITY;
        }
        self.unused.extend(self.coupled.blocks.drain(1..).map(|(outage, _)| outage.assignment));
        for &failure in &node.region {
            let limit = cost_limit(self.scorer.limit_on(failure));
            let unit = limit.max(1e-9 * search.target()).max(f64::MIN_POSITIVE.sqrt());
            let with_fixed = measure == FailureMeasure::WithFixedCosts;
            let terms = Terms { weight: 0.0, limit: limit * (1.0 + 1e-12), unit, with_fixed };
            let assignment =
                self.unused.pop().unwrap_or_else(|| self.coupled.blocks[0].0.assignment.sibling(MOST_FAILURES));
            self.coupled.blocks.push((Outage { assignment, lost: self.lost(failure) }, terms));
        }
        self.coupled.enter(site_bounds, &node.multipliers, multiplier_bounds);
        fixed + best_case.transport
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<RelaxedFailures>, search: &mut Search) {
        self.scorer.offer(open, search);
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        let mut open = open.to_vec();
        for penalty in [1.0, 20.0, 1e4] {
            self.scorer.penalty = penalty;
            local::descend(self.scorer, self.site_bounds, &mut open, search);
            if self.scorer.is_feasible(&open) {
                break;
            }
        }
    }

    fn exact_scorer(&mut self) -> Option<&mut dyn Scorer> {
        // A high penalty keeps infeasible plans from being offered.
        self.scorer.penalty = 1e4;
        Some(self.scorer)
    }

    fn tighten(&mut self, node: &mut Node<RelaxedFailures>, volume: &VolumeAlgorithm, _: &mut Search) -> bool {
        let everyday = self.scorer.inspect(&volume.open);
        let is_broken = |&(failure, increase, _): &(usize, f64, bool)| {
            everyday.measure(self.scorer.measure, increase) > self.scorer.limit_on(failure)
        };
        let broken: Vec<_> = self.failures(&volume.open, &node.site_bounds).filter(is_broken).collect();
        let worst = |is_certain: bool| {
            let new = broken.iter().filter(|failure| failure.2 == is_certain && !node.region.contains(&failure.0));
            lowest(new.map(|&(failure, increase, _)| (failure, -increase))).map(|(failure, _)| failure)
        };
        self.culprit = worst(false);
        let Some(failure) = worst(true).filter(|_| node.region.len() < MOST_FAILURES) else { return false };
        self.add_failure(node, failure, &volume.open);
        true
    }

    fn split(
        &mut self,
        node: &Node<RelaxedFailures>,
        volume: &VolumeAlgorithm,
        _: &mut Search,
    ) -> Branch<RelaxedFailures> {
        let Some(site) = self.culprit.filter(|&site| node.site_bounds.is_free(site)) else { return Branch::OnSite };
        let [mut with, without] = node.split_site(site, 0);
        if node.region.len() < MOST_FAILURES {
            self.add_failure(&mut with, site, &volume.open);
        }
        Branch::Into([with, without])
    }
}

impl OutageRelaxation<'_, '_> {
    /// Adds a failure to the relaxation. Its customers start by paying what they do every day, or what is left costs.
    fn add_failure(&self, node: &mut Node<RelaxedFailures>, failure: usize, open: &[usize]) {
        let (median, lost) = (self.scorer.median, self.lost(failure));
        let left =
            median.distances.nearest(&open.iter().copied().filter(|site| !lost.contains(site)).collect::<Vec<_>>());
        let paid = |customer: usize| {
            node.multipliers[1 + customer].max(0.8 * median.weight[customer] * left[customer].min(self.scorer.beyond))
        };
        let payments: Vec<f64> = (0..left.len()).map(paid).collect();
        node.multipliers.extend([0.0].into_iter().chain(payments));
        node.region.push(failure);
    }
}
