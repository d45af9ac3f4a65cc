//! What a search shows on its way.

use serde::{Deserialize, Serialize};

use super::{LagrangianSubproblem, SiteBounds};
use crate::solution::Plan;

/// One iteration of an algorithm.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub action: String,
    /// The facilities in hand, which need not be a feasible plan.
    pub plan: Plan,
    /// The plan that a move began from.
    pub before: Option<Plan>,
    pub ascent: Option<Ascent>,
    /// What became of a node of branch and bound, followed by any children that it got.
    pub nodes: Vec<NodeReport>,
    pub tabu: Vec<TabuMove>,
    pub best: Option<f64>,
    pub bound: Option<f64>,
}

/// One solve of a Lagrangian subproblem.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ascent {
    /// The bound that these multipliers give, which may be below an earlier one.
    pub value: f64,
    /// The share of the way to the best plan's cost that the next step aims to cover.
    pub step_factor: f64,
    /// What the subgradient is multiplied by, in the plain method.
    pub step_size: Option<f64>,
    /// Each customer's multiplier, as the distance that it would pay for.
    pub reach: Vec<f64>,
    /// Where the multipliers are no distances: one for each site, or for each site with demand.
    pub multipliers: Vec<f64>,
    /// Where "each customer is served once" is relaxed: each customer, with a site that serves it.
    pub links: Option<Vec<[usize; 2]>>,
    /// Whether each site's multiplier is next higher (1) or lower (−1). Empty where no iteration follows.
    pub shifts: Vec<i8>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NodeReport {
    /// The root is 0, and the others count up as they are made.
    pub number: usize,
    /// Given once, when the node is made: its parent, and how it differs from it.
    pub origin: Option<(usize, Decision)>,
    pub bound: Option<f64>,
    pub fate: Fate,
    /// The sites that branching or the bound has fixed, beyond the problem's own pins.
    pub fixed_open: Vec<usize>,
    pub fixed_closed: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Decision {
    AtLeast {
        site: usize,
        facilities: u16,
    },
    AtMost {
        site: usize,
        facilities: u16,
    },
    Assignment {
        customer: usize,
        site: usize,
        is_forced: bool,
    },
    /// A model's own kind of branch, in a few words.
    Other(String),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Fate {
    #[default]
    Waiting,
    Branched,
    /// Its bound is within the gap of the best plan, or worse.
    Bounded,
    /// It has no feasible plan.
    Infeasible,
    /// The bound ruled out so many sites that no plan was left.
    Fixed,
    /// It had so few plans that each was priced.
    Enumerated,
    /// It had nothing left to decide.
    Leaf,
}

/// A move that tabu search may not make for now.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TabuMove {
    pub site: usize,
    /// Otherwise it is the dropping of the site.
    pub is_addition: bool,
    pub iterations_left: usize,
}

impl Step {
    pub(crate) fn new(action: &str, open: &[usize]) -> Self {
        Self { action: action.to_owned(), plan: Plan::opening(open), ..Self::default() }
    }

    pub(crate) fn moved(action: &str, before: &[usize], open: &[usize]) -> Self {
        Self { before: Some(Plan::opening(before)), ..Self::new(action, open) }
    }

    /// The last of `open` has just been added.
    pub(crate) fn added(action: &str, open: &[usize]) -> Self {
        Self::moved(action, &open[..open.len() - 1], open)
    }

    /// `open` solves the subproblem at these multipliers, which are the last that it was solved at.
    pub(crate) fn ascent(
        subproblem: &impl LagrangianSubproblem,
        site_bounds: &SiteBounds,
        (multipliers, open): (&[f64], &[usize]),
        ascent: Ascent,
    ) -> Self {
        let (reach, links) = (subproblem.reach(multipliers), subproblem.links(multipliers, open, site_bounds));
        let multipliers = if reach.is_empty() { multipliers.to_vec() } else { Vec::new() };
        let ascent = Some(Ascent { reach, multipliers, links, ..ascent });
        Self { ascent, ..Self::new("Solve the relaxed problem", open) }
    }

    /// With every figure in the model's own direction, which is the opposite of the search's if it maximises.
    pub(crate) fn signed(mut self, sign: f64) -> Self {
        let nodes = self.nodes.iter_mut().flat_map(|node| &mut node.bound);
        let ascent = self.ascent.iter_mut().map(|ascent| &mut ascent.value);
        self.best.iter_mut().chain(&mut self.bound).chain(nodes).chain(ascent).for_each(|figure| *figure *= sign);
        self
    }
}
