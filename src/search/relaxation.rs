//! What a model supplies to the shared Lagrangian branch and bound.
//!
//! Once its multipliers are given, a relaxation prices each site on its own. The search opens the cheapest sites
//! that the node allows, which gives a bound, and asks how the multipliers should move.

use super::local::Scorer;
use super::{Ascent, Search, Siting};

/// A part of the problem.
#[derive(Clone)]
pub struct Node<Region> {
    pub siting: Siting,
    /// Whatever else the model has branched on.
    pub region: Region,
    pub multipliers: Vec<f64>,
    /// No plan in this part costs less.
    pub bound: f64,
    /// The step size that its parent's ascent had come to.
    pub step: f64,
}

impl<Region: Clone> Node<Region> {
    pub fn root(siting: Siting, region: Region, multipliers: Vec<f64>) -> Self {
        Self { siting, region, multipliers, bound: f64::NEG_INFINITY, step: 1.0 }
    }

    /// The plans with more than `held` facilities on a site, and the rest.
    pub fn split_site(&self, site: usize, held: u16) -> [Self; 2] {
        let [mut more, mut fewer] = [self.clone(), self.clone()];
        more.siting.least[site] = held + 1;
        fewer.siting.most[site] = held;
        [more, fewer]
    }

    pub fn with_region(&self, region: Region) -> Self {
        Self {
            siting: self.siting.clone(),
            region,
            multipliers: self.multipliers.clone(),
            bound: self.bound,
            step: self.step,
        }
    }
}

/// Each multiplier's range, and how far it moves for a unit of slope.
#[derive(Default)]
pub struct Axes {
    pub low: Vec<f64>,
    pub high: Vec<f64>,
    pub scale: Vec<f64>,
}

impl Axes {
    pub fn push(&mut self, low: f64, high: f64, scale: f64) {
        self.low.push(low);
        self.high.push(high);
        self.scale.push(scale);
    }
}

/// What the ascent needs of a relaxation.
pub trait Prices {
    /// Writes the cost of one facility on each site, and returns the cost that no site bears.
    fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64;

    /// Writes the subgradient at the multipliers last priced, given the sites that open.
    fn slope(&mut self, multipliers: &[f64], open: &[usize], slope: &mut [f64]);

    /// Enforces what the axes cannot express.
    fn project(&mut self, _multipliers: &mut [f64]) {}

    /// Removes from a direction what [`Self::project`] would undo.
    fn confine(&self, _multipliers: &[f64], _direction: &mut [f64]) {}

    /// Moves the model's own running averages toward the last [`Self::slope`] by this share.
    fn blend(&mut self, _share: f64) {}

    /// Each customer's multiplier as a distance, for the page to draw.
    fn reach(&self, _multipliers: &[f64]) -> Vec<f64> {
        Vec::new()
    }
}

/// What the branch and bound needs as well.
pub trait Relaxation: Prices {
    type Region: Clone;

    /// Prepares a round of iterations at a node, with an axis for each multiplier. Returns a bound that needs no
    /// multipliers: infinity if the node has no feasible plan.
    fn enter(&mut self, node: &mut Node<Self::Region>, axes: &mut Axes, search: &mut Search) -> f64;

    /// Offers the search the plan that opens these sites. Where a node has nothing left to split, this settles it.
    fn try_plan(&mut self, open: &[usize], node: &Node<Self::Region>, search: &mut Search);

    /// Looks for better plans near these sites, at some expense.
    fn improve(&mut self, open: &[usize], search: &mut Search);

    /// A scorer that never overprices a feasible plan, for a model whose small nodes are best searched plan by plan.
    fn exact_scorer(&mut self) -> Option<&mut dyn Scorer> {
        None
    }

    /// Shrinks the node by what the ascent has shown. Says whether another round is worthwhile because of it.
    fn tighten(&mut self, _node: &mut Node<Self::Region>, _ascent: &Ascent, _search: &mut Search) -> bool {
        false
    }

    /// The model's own branching. `None` leaves it to the search, which branches on a site.
    fn split(
        &mut self,
        _node: &Node<Self::Region>,
        _ascent: &Ascent,
        _search: &mut Search,
    ) -> Option<[Node<Self::Region>; 2]> {
        None
    }

    /// Roughly what a region takes in memory, in bytes.
    fn region_bytes(_region: &Self::Region) -> usize {
        0
    }
}
