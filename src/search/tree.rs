//! Branch and bound over a Lagrangian relaxation, with variable fixing (Snyder 2003, §3.2.3 and §3.2.4).
//!
//! The node with the lowest bound goes first, so the proved bound rises all the time. When the waiting nodes
//! fill their memory allowance, new ones are searched depth first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::tracing::Tracer;
use super::{Branch, Fate, MultiplierBounds, Node, Relaxation, Search, VolumeAlgorithm, local, lowest, subgradient};

const FRONTIER_BYTES: usize = 64 << 20;
/// Below the root: the iterations in a round, and the share of the gap that it must close to earn another.
const NODE_ROUND: (usize, f64) = (16, 0.4);

/// How much of the tree to search.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// The root, by the plain subgradient method.
    PlainRoot,
    RootOnly,
    Whole,
}

pub fn search<R: Relaxation>(relaxation: &mut R, root: Node<R::Region>, depth: Depth, search: &mut Search) {
    if depth == Depth::PlainRoot {
        return subgradient::search(relaxation, root, search);
    }
    let tracer = Tracer::new((depth == Depth::Whole).then(|| root.site_bounds.clone()));
    let mut frontier = Frontier::<R> { by_bound: BinaryHeap::new(), overflow: Vec::new(), bytes: 0 };
    frontier.push(root);
    let (mut visited, mut made) = (0_usize, 0_usize);
    while let Some(mut node) = frontier.pop() {
        let elsewhere = frontier.bound();
        search.raise_bound(node.bound.min(elsewhere));
        if search.prune(node.bound) {
            tracer.finish::<R>((&node, &[]), pruned(&node, search), &[], search);
            continue;
        }
        if search.must_stop() || (depth == Depth::RootOnly && visited > 0) {
            return;
        }
        // Steps aim at the best plan's cost. Without one they aim far too high, and the parent knows by how much.
        let first_step = if search.best().is_none() { 3.0 * node.step } else { 1.0 };
        let mut volume = VolumeAlgorithm::new(node.site_bounds.sites(), first_step);
        if let Some(fate) = bound_node(relaxation, (&mut node, &mut volume), (visited, depth), elsewhere, search) {
            tracer.finish::<R>((&node, &volume.open), fate, &[], search);
        } else if search.must_stop() {
            return;
        } else if let Some(mut children) = branch(relaxation, &node, &volume, search) {
            for child in &mut children {
                made = made.saturating_add(1);
                child.number = made;
            }
            tracer.finish::<R>((&node, &volume.open), Fate::Branched, &children, search);
            children.into_iter().rev().for_each(|child| frontier.push(child));
        } else {
            tracer.finish::<R>((&node, &volume.open), Fate::Leaf, &[], search);
        }
        visited += 1;
    }
    search.raise_bound(f64::INFINITY);
}

/// Why the bound has finished a node.
fn pruned<Region>(node: &Node<Region>, search: &Search) -> Fate {
    if search.best().is_some() && node.bound.is_finite() { Fate::Bounded } else { Fate::Infeasible }
}

/// Climbs in rounds while that pays, fixing sites between them. Returns the node's fate, if that finishes it.
#[inline(never)]
fn bound_node<R: Relaxation>(
    relaxation: &mut R,
    (node, volume): (&mut Node<R::Region>, &mut VolumeAlgorithm),
    (visited, depth): (usize, Depth),
    elsewhere: f64,
    search: &mut Search,
) -> Option<Fate> {
    let (iterations, worthwhile) = if visited == 0 { relaxation.root_round() } else { NODE_ROUND };
    let mut reached = f64::NEG_INFINITY;
    for round in 0_usize.. {
        let emptied = if round == 0 { Fate::Infeasible } else { Fate::Fixed };
        if !node.site_bounds.settle() {
            return Some(emptied);
        }
        let mut multiplier_bounds = MultiplierBounds::default();
        node.bound = relaxation.enter(node, &mut multiplier_bounds, search).max(node.bound);
        if search.prune(node.bound) {
            return Some(if node.bound.is_finite() { pruned(node, search) } else { emptied });
        }
        if !node.site_bounds.settle() {
            return Some(emptied);
        }
        if node.site_bounds.is_decided() {
            relaxation.try_plan(&node.site_bounds.required(), node, search);
        }
        let on_rise = |search: &mut Search, bound: f64| search.raise_bound(bound.min(elsewhere));
        volume.climb(
            relaxation,
            (&node.site_bounds, &multiplier_bounds),
            &node.multipliers,
            iterations,
            search,
            on_rise,
        );
        node.multipliers.clone_from(&volume.multipliers);
        (node.bound, node.step) = (node.bound.max(volume.bound), volume.step);
        if !search.can_prune(node.bound) {
            relaxation.try_plan(&volume.open, node, search);
        }
        let improve_now = if visited == 0 { (round + 1).is_power_of_two() } else { round == 0 && is_square(visited) };
        if improve_now && !search.can_prune(node.bound) {
            relaxation.improve(&volume.open, search);
        }
        if search.prune(node.bound) {
            return Some(pruned(node, search));
        }
        let tightened = relaxation.tighten(node, volume, search);
        let fixed = R::OPENS_THE_CHEAPEST && fix_sites(node, volume, search);
        let closing = volume.bound - reached > worthwhile * (search.target() - volume.bound) && !volume.at_top;
        // After a branch the multipliers may have ground to make up before they show anything new.
        let recovering = volume.bound < node.bound && volume.bound - reached > 0.3 * (node.bound - volume.bound);
        if !(closing || recovering || tightened || fixed) || search.must_stop() {
            break;
        }
        reached = volume.bound;
    }
    let gap = (search.target() - node.bound) / search.target().abs();
    if let Some(scorer) = relaxation
        .exact_scorer()
        .filter(|_| depth == Depth::Whole && node.site_bounds.plans_left() <= plans_worth_listing(gap))
        && local::try_all(scorer, &node.site_bounds, search)
    {
        return Some(Fate::Enumerated);
    }
    None
}

/// Pricing a few plans is quicker than bounding them, and a wide gap would take many nodes to close.
fn plans_worth_listing(gap: f64) -> f64 {
    (300.0 * (gap / 0.02).powi(2)).clamp(300.0, 20_000.0)
}

/// Squares grow ever rarer, which keeps local search to a shrinking share of a large tree.
fn is_square(number: usize) -> bool {
    number.isqrt().pow(2) == number && number.isqrt().is_multiple_of(2)
}

/// Fixes each site that the bound forbids to change. Says whether that changed the node much.
fn fix_sites<Region>(node: &mut Node<Region>, volume: &VolumeAlgorithm, search: &mut Search) -> bool {
    let (saving, next_price) = volume.margins(&node.site_bounds);
    let site_bounds = &mut node.site_bounds;
    let held = site_bounds.tally(&volume.open);
    let free: Vec<usize> = site_bounds.free().collect();
    for &site in &free {
        if held[site] < site_bounds.upper[site] && search.prune(volume.bound + volume.prices[site] - saving) {
            site_bounds.upper[site] = held[site];
        }
        if held[site] > site_bounds.lower[site] && search.prune(volume.bound - volume.prices[site] + next_price) {
            site_bounds.lower[site] = held[site];
        }
    }
    site_bounds.settle();
    site_bounds.free().count() * 4 < free.len() * 3
}

/// The node's children. A leaf has none.
#[inline(never)]
fn branch<R: Relaxation>(
    relaxation: &mut R,
    node: &Node<R::Region>,
    volume: &VolumeAlgorithm,
    search: &mut Search,
) -> Option<[Node<R::Region>; 2]> {
    match relaxation.split(node, volume, search) {
        Branch::OnSite => branch_on_site(node, volume),
        Branch::Into(children) => Some(children),
        Branch::Leaf => None,
    }
}

fn branch_on_site<Region: Clone>(node: &Node<Region>, volume: &VolumeAlgorithm) -> Option<[Node<Region>; 2]> {
    let site_bounds = &node.site_bounds;
    // Closing a site that is nearly open changes the most, and more so if much is paid for it. Without a count,
    // every site in doubt has a price near zero.
    let doubt = |site: usize| {
        let fraction = volume.average[site].fract();
        let stake = if site_bounds.count.is_some() { volume.prices[site].abs().clamp(1e-100, 1e100) } else { 1.0 };
        (fraction.powi(6) * (1.0 - fraction) + 1e-6 * volume.average[site]) * stake * stake
    };
    let (site, _) = lowest(site_bounds.free().map(|site| (site, -doubt(site))))?;
    let held = (volume.average[site] as u16).clamp(site_bounds.lower[site], site_bounds.upper[site] - 1);
    Some(node.split_site(site, held))
}

/// The nodes that wait.
struct Frontier<R: Relaxation> {
    by_bound: BinaryHeap<LowestFirst<R::Region>>,
    /// Each with the lowest bound in the stack up to it.
    overflow: Vec<(Node<R::Region>, f64)>,
    bytes: usize,
}

impl<R: Relaxation> Frontier<R> {
    fn bytes_of(node: &Node<R::Region>) -> usize {
        200 + 4 * node.site_bounds.sites() + 8 * node.multipliers.len() + R::region_bytes(&node.region)
    }

    fn overflow_bound(&self) -> f64 {
        self.overflow.last().map_or(f64::INFINITY, |(_, lowest)| *lowest)
    }

    fn push(&mut self, node: Node<R::Region>) {
        if self.bytes < FRONTIER_BYTES && self.overflow.is_empty() {
            self.bytes += Self::bytes_of(&node);
            self.by_bound.push(LowestFirst(node));
        } else {
            let lowest = self.overflow_bound().min(node.bound);
            self.overflow.push((node, lowest));
        }
    }

    fn pop(&mut self) -> Option<Node<R::Region>> {
        self.overflow.pop().map(|(node, _)| node).or_else(|| {
            let LowestFirst(node) = self.by_bound.pop()?;
            self.bytes -= Self::bytes_of(&node);
            Some(node)
        })
    }

    fn bound(&self) -> f64 {
        self.by_bound.peek().map_or(f64::INFINITY, |top| top.0.bound).min(self.overflow_bound())
    }
}

struct LowestFirst<Region>(Node<Region>);

impl<Region> Ord for LowestFirst<Region> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.bound.total_cmp(&self.0.bound)
    }
}

impl<Region> PartialOrd for LowestFirst<Region> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Region> PartialEq for LowestFirst<Region> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<Region> Eq for LowestFirst<Region> {}
