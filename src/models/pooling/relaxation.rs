//! Lagrangian branch and bound over the scenarios (Snyder §3.2, §4.2), on sites and then on assignments.

use std::sync::Arc;

use super::block::{Pooling, Rule};
use super::regret::Aim;
use super::scenario::ScenarioTerms;
use super::scorer::Pooled;
use crate::models::family::Instance;
use crate::models::median::Median;
use crate::problem::Distances;
use crate::search::coupled::Coupled;
use crate::search::{
    Branch, Decision, LagrangianSubproblem, MultiplierBounds, Node, Options, Relaxation, Search, SiteBounds,
    VolumeAlgorithm, local, lowest, tree,
};
use crate::solution::Plan;

/// Keeps the largest problems within a browser tab's memory.
const MOST_OFFERS: usize = 3_000_000;

struct Scenarios<'a> {
    coupled: Coupled<Pooling<'a>>,
    scorer: Pooled<'a>,
    site_bounds: &'a SiteBounds,
}

/// Returns the least that the largest regret was in any plan seen.
pub(super) fn solve(
    instance: &Instance,
    scenarios: &[ScenarioTerms],
    aim: &Aim,
    options: &Options,
    search: &mut Search,
) -> Option<f64> {
    // Scenarios without distances of their own share one table.
    let Instance { problem, site_bounds, fixed, .. } = instance;
    let (mut tables, mut shared) = (Vec::new(), None);
    for terms in scenarios {
        tables.push(match (terms.distances, &shared) {
            (Some(matrix), _) => {
                let distance = |customer: usize, site: usize| matrix[customer][site];
                Arc::new(Distances::measured(problem, distance, || search.must_stop())?)
            }
            (None, Some(table)) => Arc::clone(table),
            (None, None) => Arc::clone(shared.insert(instance.distances(search)?)),
        });
    }
    let mut scorer = Pooled::new(scenarios, tables.iter().map(Arc::as_ref).collect(), fixed, aim);
    if options.method.run_if_local(&mut scorer, site_bounds, search) {
        // A heuristic may end on sites that lack a route. The starting plan has them all.
        if search.best().is_none() && problem.longest_route_if_gaps().is_some() {
            let start = local::filled(site_bounds, site_bounds.salvage(options.start_sites()));
            scorer.offer_assigned(&start, |_, _| None, search);
        }
        return Some(scorer.lowest_regret);
    }
    search.raise_bound(0.0);
    let mut open = linearised(&scorer).starting_plan(site_bounds, options, search);
    scorer.offer_assigned(&open, |_, _| None, search);
    if open.len() * site_bounds.sites() * scenarios.len() < 20_000 {
        local::descend(&mut scorer, site_bounds, &mut open, search);
    }
    let Plan { assignments, .. } = scorer.offer_assigned(&open, |_, _| None, search);
    if search.target() == f64::INFINITY {
        return Some(scorer.lowest_regret);
    }

    let (mut blocks, mut multipliers) = (Vec::new(), Vec::new());
    for (index, (terms, servers)) in scenarios.iter().zip(&assignments).enumerate() {
        let (block, payments) = Pooling::near(
            terms,
            scorer.distances[index],
            servers,
            MOST_OFFERS / (site_bounds.sites() * scenarios.len()),
        );
        blocks.push((block, aim.terms(index, terms.weight)));
        multipliers.extend([f64::from(aim.is_minimax)].into_iter().chain(payments));
    }
    let mut relaxation =
        Scenarios { coupled: Coupled::new(blocks, fixed.clone(), aim.is_minimax), scorer, site_bounds };
    tree::search(
        &mut relaxation,
        Node::root(site_bounds.clone(), Vec::new(), multipliers),
        options.method.depth(),
        search,
    );
    Some(relaxation.scorer.lowest_regret)
}

/// A fixed-charge problem on expected demand, where each site is charged the stock for its own demand.
fn linearised<'a>(scorer: &Pooled<'a>) -> Median<'a> {
    let expected = |part: &dyn Fn(&ScenarioTerms) -> f64| {
        scorer.scenarios.iter().map(|terms| terms.weight * part(terms)).sum::<f64>()
    };
    let sites = 0..scorer.fixed.len();
    Median {
        distances: scorer.distances[0],
        weight: sites.clone().map(|site| expected(&|terms| terms.demand[site] * terms.rate)).collect(),
        fixed: sites
            .map(|site| scorer.fixed[site] + expected(&|terms| terms.site_cost(site, terms.demand[site])))
            .collect(),
    }
}

impl Scenarios<'_> {
    /// For each scenario and customer: how many open sites took it at the last pricing, and the last of them.
    fn takers(&self, open: &[usize]) -> Vec<Vec<(usize, Option<usize>)>> {
        let in_block = |(block, _): &(Pooling, _)| {
            let mut takers: Vec<_> = block.bound_to.iter().map(|&site| (usize::from(site.is_some()), site)).collect();
            open.iter().for_each(|&site| {
                block.taken(site).for_each(|customer| takers[customer] = (takers[customer].0 + 1, Some(site)))
            });
            takers
        };
        self.coupled.blocks.iter().map(in_block).collect()
    }

    /// Offers the relaxation's own assignments, mended.
    fn try_relaxed(&mut self, volume: &VolumeAlgorithm, search: &mut Search) -> Vec<Vec<(usize, Option<usize>)>> {
        self.coupled.price(&volume.multipliers, &mut vec![0.0; volume.prices.len()]);
        let takers = self.takers(&volume.open);
        self.scorer.offer_assigned(&volume.open, |scenario, customer| takers[scenario][customer].1, search);
        takers
    }

    fn is_linear(&self) -> bool {
        self.scorer.scenarios.iter().all(ScenarioTerms::is_linear)
    }
}

impl LagrangianSubproblem for Scenarios<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        self.coupled.price(multipliers, prices)
    }

    fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]) {
        self.coupled.subgradient(multipliers, open, subgradient);
    }

    fn reach(&self, multipliers: &[f64]) -> Vec<f64> {
        let terms = &self.scorer.scenarios[0];
        let reach =
            |(customer, paid): (usize, &f64)| (paid / terms.demand[customer] - terms.inbound[customer]) / terms.rate;
        multipliers[1..self.coupled.stride()]
            .iter()
            .enumerate()
            .map(reach)
            .map(|reach| if reach.is_finite() { reach.max(0.0) } else { 0.0 })
            .collect()
    }

    /// In the first scenario.
    fn links(&self, _: &[f64], open: &[usize], _: &SiteBounds) -> Option<Vec<[usize; 2]>> {
        let block = &self.coupled.blocks[0].0;
        let bound = block.bound_to.iter().enumerate().filter_map(|(customer, site)| Some([customer, (*site)?]));
        let taken = open.iter().flat_map(|&site| block.taken(site).map(move |customer| [customer, site]));
        Some(bound.chain(taken).collect())
    }
}

impl Relaxation for Scenarios<'_> {
    type Region = Vec<Rule>;

    fn enter(&mut self, node: &mut Node<Vec<Rule>>, multiplier_bounds: &mut MultiplierBounds, _: &mut Search) -> f64 {
        for (index, (block, _)) in self.coupled.blocks.iter_mut().enumerate() {
            block.rules = node.region.iter().copied().filter(|rule| rule.scenario == index).collect();
        }
        if self.coupled.blocks.iter().any(|(block, _)| block.strands_anyone(&node.site_bounds)) {
            return f64::INFINITY;
        }
        self.coupled.enter(&node.site_bounds, &node.multipliers, multiplier_bounds);
        0.0
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<Vec<Rule>>, search: &mut Search) {
        self.scorer.offer_assigned(open, |_, _| None, search);
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        local::descend(&mut self.scorer, self.site_bounds, &mut open.to_vec(), search);
    }

    fn tighten(&mut self, _: &mut Node<Vec<Rule>>, volume: &VolumeAlgorithm, search: &mut Search) -> bool {
        if !self.is_linear() {
            self.try_relaxed(volume, search);
        }
        false
    }

    /// With every site decided a gap can remain (§3.2.3). If the relaxation then serves each customer once, its
    /// assignments are the best in every scenario. Otherwise the largest customer that it does not is branched on.
    fn split(&mut self, node: &Node<Vec<Rule>>, volume: &VolumeAlgorithm, search: &mut Search) -> Branch<Vec<Rule>> {
        if !node.site_bounds.is_decided() || self.is_linear() {
            return Branch::OnSite;
        }
        let takers = self.try_relaxed(volume, search);
        let pairs = (0..takers.len())
            .flat_map(|scenario| (0..node.site_bounds.sites()).map(move |customer| (scenario, customer)));
        let demand = |(scenario, customer): (usize, usize)| self.scorer.scenarios[scenario].demand[customer];
        let misserved = pairs
            .filter(|&(scenario, customer)| takers[scenario][customer].0 != 1 && demand((scenario, customer)) > 0.0);
        let pressure = |scenario: usize| {
            self.coupled.blocks[scenario].1.weight + volume.multipliers[scenario * self.coupled.stride()] + 1e-9
        };
        let largest = lowest(misserved.map(|pair| (pair, -demand(pair) * pressure(pair.0))));
        let Some(((scenario, customer), _)) = largest else { return Branch::Leaf };
        let nearest = || Some(self.coupled.blocks[scenario].0.options(customer, &node.site_bounds).next()?.0);
        let Some(site) = takers[scenario][customer].1.or_else(nearest) else { return Branch::Leaf };
        Branch::Into([true, false].map(|is_forced| {
            node.with_region([&node.region[..], &[Rule { scenario, customer, site, is_forced }]].concat())
        }))
    }

    fn decision(_: &Vec<Rule>, child: &Vec<Rule>, _: bool) -> Decision {
        let Rule { customer, site, is_forced, .. } = child[child.len() - 1];
        Decision::Assignment { customer, site, is_forced }
    }

    fn region_bytes(region: &Vec<Rule>) -> usize {
        size_of_val(&region[..])
    }
}
