//! What a model supplies to the shared Lagrangian branch and bound.
//!
//! Once its multipliers are given, a relaxation prices each site on its own. The search opens the cheapest sites
//! that the node allows, which gives a bound, and asks how the multipliers should move.

use super::local::Scorer;
use super::{Decision, LagrangianSubproblem, MultiplierBounds, Search, SiteBounds, VolumeAlgorithm};

pub const USUAL_ROOT: (usize, f64) = (40, 0.03);
/// For problems so large that a tree is of little use until the root has nothing more to give.
pub const PATIENT_ROOT: (usize, f64) = (40, 0.003);

/// A part of the problem.
#[derive(Clone)]
pub struct Node<Region> {
    pub site_bounds: SiteBounds,
    /// Whatever else the model has branched on.
    pub region: Region,
    pub multipliers: Vec<f64>,
    /// No plan in this part costs less.
    pub bound: f64,
    /// The step size that its parent's volume algorithm had come to.
    pub step: f64,
    /// For those who watch the tree.
    pub number: usize,
}

impl<Region: Clone> Node<Region> {
    pub fn root(site_bounds: SiteBounds, region: Region, multipliers: Vec<f64>) -> Self {
        Self { site_bounds, region, multipliers, bound: f64::NEG_INFINITY, step: 1.0, number: 0 }
    }

    /// The plans with more than `held` facilities on a site, and the rest.
    pub fn split_site(&self, site: usize, held: u16) -> [Self; 2] {
        let [mut more, mut fewer] = [self.clone(), self.clone()];
        more.site_bounds.lower[site] = held + 1;
        fewer.site_bounds.upper[site] = held;
        [more, fewer]
    }

    pub fn with_region(&self, region: Region) -> Self {
        Self {
            site_bounds: self.site_bounds.clone(),
            region,
            multipliers: self.multipliers.clone(),
            bound: self.bound,
            step: self.step,
            number: self.number,
        }
    }
}

#[allow(clippy::large_enum_variant, reason = "it is returned and taken apart at once, never stored")]
pub enum Branch<Region> {
    /// On the site that is most in doubt. A node with no free site is then a leaf, whose one plan has been tried.
    OnSite,
    /// By the model's own rule.
    Into([Node<Region>; 2]),
    /// Nothing in the node is left to search.
    Leaf,
}

/// What the branch and bound needs as well.
pub trait Relaxation: LagrangianSubproblem {
    type Region: Clone;
    /// Whether the cheapest sites open, so that prices alone show which can be fixed. Otherwise `tighten` must.
    const OPENS_THE_CHEAPEST: bool = true;

    /// The iterations in a round at the root, and the share of the gap that it must close to earn another. The root's
    /// multipliers and plans serve the whole tree, so it gets more patience than other nodes.
    fn root_round(&self) -> (usize, f64) {
        USUAL_ROOT
    }

    /// Prepares a round of iterations at a node, with bounds for each multiplier. Returns a bound that needs no
    /// multipliers: infinity if the node has no feasible plan.
    fn enter(
        &mut self,
        node: &mut Node<Self::Region>,
        multiplier_bounds: &mut MultiplierBounds,
        search: &mut Search,
    ) -> f64;

    /// Offers the search the plan that opens these sites. Where a node has nothing left to split, this settles it.
    fn try_plan(&mut self, open: &[usize], node: &Node<Self::Region>, search: &mut Search);

    /// Looks for better plans near these sites, at some expense.
    fn improve(&mut self, open: &[usize], search: &mut Search);

    /// A scorer that never overprices a feasible plan, for a model whose small nodes are best searched plan by plan.
    fn exact_scorer(&mut self) -> Option<&mut dyn Scorer> {
        None
    }

    /// Shrinks the node by what the volume algorithm has shown. Says whether another round is worthwhile because of it.
    fn tighten(&mut self, _node: &mut Node<Self::Region>, _ascent: &VolumeAlgorithm, _search: &mut Search) -> bool {
        false
    }

    /// How to divide a node that the bound did not prune.
    fn split(
        &mut self,
        _node: &Node<Self::Region>,
        _volume: &VolumeAlgorithm,
        _search: &mut Search,
    ) -> Branch<Self::Region> {
        Branch::OnSite
    }

    /// How a child that [`Self::split`] made differs from its parent, where no site does.
    fn decision(_parent: &Self::Region, _child: &Self::Region, is_first: bool) -> Decision {
        Decision::Other(if is_first { "One part" } else { "The other part" }.to_owned())
    }

    /// Roughly what a region takes in memory, in bytes.
    fn region_bytes(_region: &Self::Region) -> usize {
        0
    }
}
