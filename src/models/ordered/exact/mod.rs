//! Bounds and proofs with neighbourhoods, for weights that never increase.
//!
//! Each neighbourhood is covered by cells. Assignment and ranking are both relaxed, and a site's price is that of
//! its cheapest cell. Cells that the bound rules out are dropped, and those whose tangent planes hold the bound
//! back are halved. The search branches on the threshold, on a site, or on an open site's cells.

mod branching;
mod convex;
mod ranks;
mod table;

use std::collections::HashSet;
use std::rc::Rc;

use ranks::Ranks;
use table::{Table, Terms};

use super::cell::Cell;
use super::continuous::{ContinuousProblem, Facility};
use super::heuristic::Explorer;
use super::placement;
use crate::problem::rounded_up;
use crate::search::tree::{self, Depth};
use crate::search::{
    Branch, Decision, LagrangianSubproblem, MultiplierBounds, Node, Relaxation, Search, SiteBounds, VolumeAlgorithm,
    lowest,
};

/// Keeps the table, and so an iteration, to a bearable size.
const MOST_ENTRIES: usize = 6_000_000;
/// A layout that costs this much more than the best may beat it once placed exactly. Local search places roughly.
const EXPLORED_ROUGHNESS: f64 = 0.02;
/// Every node settles a layout, so only the near ties among those are worth an exact placement.
const SETTLED_ROUGHNESS: f64 = 0.001;
/// A bound under this share of the best plan's cost comes from a relaxation that is a poor guide to plans.
const WEAK_BOUND: f64 = 0.9;

#[derive(Clone)]
pub struct Region {
    cells: Rc<Vec<Rc<Cell>>>,
    /// The range of the k-th largest cost.
    threshold: [f64; 2],
    /// What each customer cost when last seen. A rank multiplier moves the customer's payment by this much with
    /// it, which lets the volume algorithm follow the ridge between the two.
    anchors: Rc<Vec<f64>>,
}

struct Cells<'a> {
    continuous: &'a ContinuousProblem<'a>,
    explorer: Explorer<'a>,
    /// The sites with demand. The multipliers are their payments, then their rank weights.
    customers: Vec<usize>,
    ranks: Ranks,
    scales: Vec<f64>,
    is_flat: bool,
    region: Region,
    table: Table,
    /// At the last pricing: the payments and rank weights, each cell's cheapest row, and each site's cheapest cell.
    paid: Vec<f64>,
    weights: Vec<f64>,
    cheapest_rows: Vec<(usize, f64)>,
    cheapest_cells: Vec<usize>,
    chosen_cells: Vec<usize>,
    /// The running average of the cells chosen.
    usage: Vec<f64>,
    /// The sites and allocations already placed exactly.
    polished: HashSet<Vec<usize>>,
}

pub fn prove(continuous: &ContinuousProblem, site_bounds: &SiteBounds, depth: Depth, search: &mut Search) {
    let customers: Vec<usize> =
        (0..continuous.sites()).filter(|&customer| continuous.factors[customer] > 0.0).collect();
    let ranks = Ranks::new(&continuous.weights.by_rank[..customers.len()]);
    let whole = |site: usize| {
        Cell::new(site, &continuous.regions[site], continuous.regions[site].bounds(continuous.problem.dimensions()))
    };
    let cells: Vec<Rc<Cell>> = site_bounds.allowed().filter_map(whole).map(Rc::new).collect();
    let Some(best) = search.best() else { return };
    let (mut slots, mut costs) = Default::default();
    continuous.allocate(&continuous.layout_from(&best.open, Some(best)), &mut slots, &mut costs);
    let costs: Vec<f64> = customers.iter().map(|&customer| costs[customer]).collect();

    let count = customers.len() as f64;
    let mean_extra = ranks.extra.iter().sum::<f64>() / count;
    let total_factor: f64 = continuous.factors.iter().sum();
    let typical = (costs.iter().sum::<f64>() / total_factor)
        .max(1e-6 * cells.iter().map(|cell| cell.size()).fold(1e-9, f64::max));
    let mut scales: Vec<f64> = customers.iter().map(|&customer| typical * continuous.factors[customer]).collect();
    let mut multipliers: Vec<f64> = costs
        .iter()
        .zip(&scales)
        .map(|(cost, scale)| ranks.tail * cost + (ranks.tail + mean_extra) * 0.3 * scale)
        .collect();
    if ranks.height() > 0.0 {
        scales.extend(vec![count / (typical * total_factor); customers.len()]);
        multipliers.extend(vec![mean_extra; customers.len()]);
    }
    let is_flat = cells.iter().map(|cell| cell.corners.len()).sum::<usize>() * customers.len() > MOST_ENTRIES;
    let region = Region { cells: Rc::new(cells), threshold: [0.0, f64::INFINITY], anchors: Rc::new(costs) };
    let root = Node::root(site_bounds.clone(), region.clone(), multipliers);
    let (table, paid, weights, cheapest_rows, cheapest_cells, chosen_cells, usage, polished) = Default::default();
    let explorer = Explorer::new(continuous, site_bounds);
    let mut relaxation = Cells {
        continuous,
        explorer,
        customers,
        ranks,
        scales,
        is_flat,
        region,
        table,
        paid,
        weights,
        cheapest_rows,
        cheapest_cells,
        chosen_cells,
        usage,
        polished,
    };
    relaxation.polish_best(search);
    tree::search(&mut relaxation, root, depth, search);
}

impl Cells<'_> {
    fn terms(&self) -> Terms<'_> {
        Terms { ranks: &self.ranks, threshold: self.region.threshold }
    }

    /// The most that each customer can cost, given the sites that must open.
    fn most_costs(&self, site_bounds: &SiteBounds) -> Vec<f64> {
        let mut most = vec![f64::INFINITY; self.customers.len()];
        for site in site_bounds.required() {
            let corners: Vec<_> =
                self.region.cells.iter().filter(|cell| cell.site == site).flat_map(|cell| &cell.corners).collect();
            for (most, &customer) in most.iter_mut().zip(&self.customers) {
                *most =
                    most.min(corners.iter().map(|&&corner| self.cost_from(site, corner, customer)).fold(0.0, f64::max));
            }
        }
        most
    }

    /// A facility in the cell that its site has used most.
    fn usual_place(&self, site: usize) -> Facility {
        let cells = self.region.cells.iter().zip(&self.usage).filter(|(cell, _)| cell.site == site);
        let most_used = lowest(cells.map(|(cell, usage)| (cell.centre, -usage)));
        self.continuous.facility(site, most_used.map(|(centre, _)| centre).unwrap_or_default())
    }

    /// Places a layout exactly, unless its sites have been placed for this allocation before.
    fn polish(&mut self, mut layout: Vec<Facility>, search: &mut Search) {
        let (mut slots, mut costs) = Default::default();
        self.continuous.allocate(&layout, &mut slots, &mut costs);
        if self.polished.len() > 10_000 {
            self.polished.clear();
        }
        if self.polished.insert(slots.iter().map(|&slot| layout[slot].site).collect()) {
            placement::polish(self.continuous, &mut layout, search);
        }
        self.continuous.offer(&layout, search);
    }

    fn best_layout(&self, search: &Search) -> Option<Vec<Facility>> {
        search.best().map(|best| self.continuous.layout_from(&best.open, Some(best)))
    }

    fn polish_best(&mut self, search: &mut Search) {
        if let Some(layout) = self.best_layout(search) {
            self.polish(layout, search);
        }
    }

    fn polish_if_near_best(&mut self, layout: Vec<Facility>, roughness: f64, search: &mut Search) {
        if self.continuous.cost(&layout) < search.value() * (1.0 + roughness) {
            self.polish(layout, search);
        }
    }
}

impl LagrangianSubproblem for Cells<'_> {
    fn reach(&self, _: &[f64]) -> Vec<f64> {
        let mut reach = vec![0.0; self.continuous.sites()];
        self.customers
            .iter()
            .zip(&self.paid)
            .for_each(|(&customer, paid)| reach[customer] = paid / self.continuous.factors[customer]);
        reach
    }

    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        let (payments, weights) = multipliers.split_at(self.customers.len());
        self.weights.clear();
        self.weights.extend(weights);
        self.weights.resize(self.table.width, 0.0);
        self.paid.clear();
        self.paid.extend(
            payments
                .iter()
                .zip(&self.weights)
                .zip(&*self.region.anchors)
                .map(|((paid, weight), anchor)| paid + weight * anchor),
        );
        self.paid.resize(self.table.width, 0.0);
        prices.fill(f64::INFINITY);
        self.cheapest_rows.clear();
        self.cheapest_cells.resize(prices.len(), 0);
        for (index, (cell, rows)) in self.region.cells.iter().zip(&self.table.rows).enumerate() {
            let priced = rows
                .clone()
                .map(|row| (row, self.continuous.fixed[cell.site] + self.table.price(row, &self.paid, &self.weights)));
            let (row, price) = lowest(priced).unwrap_or_default();
            self.cheapest_rows.push((row, price));
            if price < prices[cell.site] {
                (prices[cell.site], self.cheapest_cells[cell.site]) = (price, index);
            }
        }
        self.paid.iter().sum()
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        let (shortfalls, by_weight) = subgradient.split_at_mut(self.customers.len());
        shortfalls.fill(1.0);
        by_weight.iter_mut().zip(&*self.region.anchors).for_each(|(subgradient, anchor)| *subgradient = *anchor);
        self.chosen_cells.clear();
        self.chosen_cells.extend(open.iter().map(|&site| self.cheapest_cells[site]));
        for &cell in &self.chosen_cells {
            for (customer, (plain, ranked)) in self.table.row(self.cheapest_rows[cell].0).enumerate() {
                if plain + self.weights[customer] * ranked < self.paid[customer] {
                    shortfalls[customer] -= 1.0;
                    if let Some(subgradient) = by_weight.get_mut(customer) {
                        *subgradient += ranked - self.region.anchors[customer];
                    }
                }
            }
        }
    }

    fn project(&mut self, multipliers: &mut [f64]) {
        self.ranks.project(&mut multipliers[self.customers.len()..]);
    }

    fn confine(&self, multipliers: &[f64], direction: &mut [f64]) {
        let (weights, direction) = (&multipliers[self.customers.len()..], &mut direction[self.customers.len()..]);
        let nudge = 1e-5 * self.ranks.height()
            / direction.iter().fold(f64::MIN_POSITIVE.sqrt(), |most, part| part.abs().max(most));
        direction.iter_mut().zip(weights).for_each(|(part, weight)| *part = weight + nudge * *part);
        self.ranks.project(direction);
        direction.iter_mut().zip(weights).for_each(|(part, weight)| *part = (*part - weight) / nudge);
    }

    fn blend(&mut self, share: f64) {
        let share = if self.usage.iter().all(|&usage| usage == 0.0) { 1.0 } else { share };
        self.usage.iter_mut().for_each(|usage| *usage *= 1.0 - share);
        self.chosen_cells.iter().for_each(|&cell| self.usage[cell] += share);
    }
}

impl Relaxation for Cells<'_> {
    type Region = Region;

    fn enter(&mut self, node: &mut Node<Region>, multiplier_bounds: &mut MultiplierBounds, search: &mut Search) -> f64 {
        let (site_bounds, region) = (&mut node.site_bounds, &mut node.region);
        if region.cells.iter().any(|cell| !site_bounds.may_open(cell.site)) {
            Rc::make_mut(&mut region.cells).retain(|cell| site_bounds.may_open(cell.site));
        }
        let mut has_cells = vec![0; site_bounds.sites()];
        region.cells.iter().for_each(|cell| has_cells[cell.site] = 1);
        if site_bounds.required().iter().any(|&site| has_cells[site] == 0) {
            return f64::INFINITY;
        }
        site_bounds.upper = has_cells;
        let mut free_fixed: Vec<f64> = site_bounds.free().map(|site| self.continuous.fixed[site]).collect();
        free_fixed.sort_unstable_by(f64::total_cmp);
        let required = site_bounds.required().into_iter().map(|site| self.continuous.fixed[site]);
        let mut lowest: f64 = required.chain(free_fixed).take(site_bounds.count.unwrap_or(0)).sum();
        if let Some(k) = self.ranks.step {
            let per_threshold = k as f64 * (self.ranks.tail + self.ranks.height());
            region.threshold[1] = region.threshold[1].min((search.give_up_on_near_ties() - lowest) / per_threshold);
            lowest += per_threshold * region.threshold[0];
            if region.threshold[1] < region.threshold[0] {
                return lowest;
            }
        }
        if !Rc::ptr_eq(&region.cells, &self.region.cells) || self.usage.is_empty() {
            self.usage = vec![0.0; region.cells.len()];
        }
        let [low, high] = region.threshold;
        region.anchors = Rc::new(region.anchors.iter().map(|anchor| anchor.clamp(low, high)).collect());
        self.region = region.clone();
        let terms = Terms { ranks: &self.ranks, threshold: region.threshold };
        let most = self.most_costs(site_bounds);
        self.table.fill(self.continuous, (&self.customers, &most), &region.cells, &terms, self.is_flat);
        self.scales.iter().for_each(|&scale| multiplier_bounds.push(f64::NEG_INFINITY, f64::INFINITY, scale));
        lowest
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<Region>, search: &mut Search) {
        let mut layout: Vec<Facility> = open.iter().map(|&site| self.usual_place(site)).collect();
        self.explorer.settle(&mut layout, 0.5, search);
        self.polish_if_near_best(layout, SETTLED_ROUGHNESS, search);
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        let layout = open.iter().map(|&site| self.usual_place(site)).collect();
        let best = self.best_layout(search).filter(|_| search.bound() < WEAK_BOUND * search.value());
        for layout in [layout].into_iter().chain(best) {
            let layout = self.explorer.explore(layout, 4, search);
            self.polish_if_near_best(layout, EXPLORED_ROUGHNESS, search);
        }
        self.polish_best(search);
    }

    fn tighten(&mut self, node: &mut Node<Region>, volume: &VolumeAlgorithm, search: &mut Search) -> bool {
        self.solve(&volume.multipliers, &mut vec![0.0; node.site_bounds.sites()]);
        self.move_anchors(node, &volume.open);
        self.refine(node, volume, search)
    }

    fn split(&mut self, node: &Node<Region>, volume: &VolumeAlgorithm, search: &mut Search) -> Branch<Region> {
        let (bound, culprit) = self.convex_bound(&node.site_bounds, search).unwrap_or((node.bound, None));
        if search.prune(bound) {
            return Branch::Leaf;
        }
        let node = Node { bound: bound.max(node.bound), ..node.clone() };
        self.branch(&node, volume, culprit, search).map_or(Branch::OnSite, Branch::Into)
    }

    fn decision(parent: &Region, child: &Region, is_first: bool) -> Decision {
        let ([low, high], is_same) = (child.threshold, child.threshold == parent.threshold);
        Decision::Other(match (is_same, is_first) {
            (true, true) => "A DC in one part of its area".to_owned(),
            (true, false) => "That DC in the other part".to_owned(),
            (false, true) => format!("k-th longest under {}", rounded_up(high)),
            (false, false) => format!("k-th longest over {}", rounded_up(low)),
        })
    }

    fn region_bytes(region: &Region) -> usize {
        // Most cells are shared with other nodes.
        40 * region.cells.len() + 8 * region.anchors.len()
    }
}
