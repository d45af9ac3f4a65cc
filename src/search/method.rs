//! The algorithms that can be asked for by name.

use serde::{Deserialize, Serialize};

use crate::search::local::{self, Scorer};
use crate::search::tree::Depth;
use crate::search::{Search, SiteBounds};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Local search for a good plan at once, then branch and bound to prove it.
    #[default]
    Exact,
    /// The same, without branching.
    Lagrangian,
    /// Add the best site until there are enough.
    Greedy,
    /// Greedy, then exchange sites while that helps.
    Swap,
    /// Variable neighbourhood search (Martínez-Merino et al., §6).
    Vns,
    /// Tabu search (Snyder, §5.5).
    Tabu,
    /// Blanco's starting solution: a discrete solve, then placement.
    BlancoStart,
    /// Blanco's first heuristic: best replacement.
    BlancoReplace,
    /// Blanco's second heuristic: discrete solves and placement in turn.
    BlancoAlternate,
    /// Lagrangian relaxation by the plain subgradient method (Snyder, §6.4), without branching.
    Subgradient,
    /// Cooper's method: allocate customers and place facilities in turn.
    Cooper,
    /// The same, with each facility at its customers' weighted mean.
    CentreOfGravity,
}

impl Method {
    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Lagrangian => "lagrangian",
            Self::Greedy => "greedy",
            Self::Swap => "swap",
            Self::Vns => "vns",
            Self::Tabu => "tabu",
            Self::BlancoStart => "blanco-start",
            Self::BlancoReplace => "blanco-replace",
            Self::BlancoAlternate => "blanco-alternate",
            Self::Subgradient => "subgradient",
            Self::Cooper => "cooper",
            Self::CentreOfGravity => "centre-of-gravity",
        }
    }

    /// For a model with a relaxation, whose plans have a given number of facilities.
    pub(crate) const WITH_COUNT: &[Self] = &[Self::Exact, Self::Lagrangian, Self::Greedy, Self::Swap, Self::Vns];
    /// For one whose paper relaxes its assignments, and follows the plain subgradient.
    pub(crate) const ASSIGNING_WITH_COUNT: &[Self] =
        &[Self::Exact, Self::Lagrangian, Self::Subgradient, Self::Greedy, Self::Swap, Self::Vns];
    /// Variable neighbourhood search only exchanges sites, so it needs a count.
    pub(crate) const ASSIGNING_WITHOUT_COUNT: &[Self] =
        &[Self::Exact, Self::Lagrangian, Self::Subgradient, Self::Greedy, Self::Swap];
    pub(crate) const WITHOUT_RELAXATION: &[Self] = &[Self::Exact, Self::Greedy, Self::Swap, Self::Vns];

    pub(crate) fn depth(self) -> Depth {
        match self {
            Self::Subgradient => Depth::PlainRoot,
            Self::Lagrangian => Depth::RootOnly,
            _ => Depth::Whole,
        }
    }

    /// Runs this method if it is one of the local searches that all models share, and says whether it was.
    pub(crate) fn run_if_local(self, scorer: &mut dyn Scorer, site_bounds: &SiteBounds, search: &mut Search) -> bool {
        match self {
            Self::Greedy | Self::Swap => {
                let mut open = local::greedy(scorer, site_bounds, site_bounds.required(), search);
                if self == Self::Swap {
                    local::descend(scorer, site_bounds, &mut open, search);
                }
            }
            Self::Vns => local::variable_neighbourhoods(scorer, site_bounds, search),
            _ => return false,
        }
        true
    }
}
