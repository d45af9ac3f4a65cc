//! What a covering model's tree does with the simplex method: takes each node's multipliers from it, and branches on
//! its fractions.

use super::reach::Reach;
use super::simplex::{Rewards, Simplex};
use crate::problem::lowest;
use crate::search::tree::Depth;
use crate::search::{Branch, Node, Search, SiteBounds, VolumeAlgorithm};

/// With more customers times sites, the volume algorithm is quicker than the simplex method.
const LARGEST_TABLEAU: usize = 1_000_000;
/// A number of facilities this near to a whole one is whole.
const WHOLE: f64 = 1e-6;

/// By default it solves nothing, and leaves every node to the volume algorithm.
#[derive(Default)]
pub struct LinearRelaxation {
    simplex: Option<Simplex>,
    /// The facilities on each site at the optimum of the last node, if it was found.
    held: Option<Vec<f64>>,
}

impl LinearRelaxation {
    /// `None` where the simplex method would not pay. It starts from the prices that suit the plan `open`.
    pub fn new(
        reach: &Reach,
        rewards: Rewards,
        site_bounds: &SiteBounds,
        open: &[usize],
        depth: Depth,
    ) -> Option<Self> {
        let pays = depth == Depth::Whole && rewards.demand.len() * site_bounds.allowed().count() <= LARGEST_TABLEAU;
        pays.then(|| Self { simplex: Some(Simplex::new(reach, rewards, site_bounds, open)), held: None })
    }

    /// Gives the node its best multipliers, and says whether it is worth rounding. If the simplex method fails, the
    /// volume algorithm takes over for good.
    pub fn solve(&mut self, node: &mut Node<()>, search: &mut Search) -> bool {
        self.held = None;
        self.simplex.take_if(|simplex| !simplex.solve(&node.site_bounds, search));
        let Some(simplex) = &self.simplex else { return false };
        let held = self.held.insert(vec![0.0; node.site_bounds.sites()]);
        simplex.read(&mut node.multipliers, held);
        node.number == 0 || held.iter().all(|&held| is_whole(held))
    }

    /// Whether the node's multipliers are the best, so that there is nothing to climb.
    pub fn is_solved(&self) -> bool {
        self.held.is_some()
    }

    /// The site of each whole facility at the optimum.
    pub fn whole_facilities(&self) -> Option<Vec<usize>> {
        let held = self.held.as_ref()?.iter().enumerate();
        Some(held.flat_map(|(site, held)| std::iter::repeat_n(site, (held + WHOLE) as usize)).collect())
    }

    pub fn split(&self, node: &Node<()>, volume: &VolumeAlgorithm) -> Branch<()> {
        let (Some(held), site_bounds) = (&self.held, &node.site_bounds) else { return Branch::OnSite };
        let doubt = |site: usize| held[site].fract() * (1.0 - held[site].fract()) * volume.prices[site].abs();
        let in_part = site_bounds.free().filter(|&site| !is_whole(held[site]));
        lowest(in_part.map(|site| (site, -doubt(site)))).map_or(Branch::OnSite, |(site, _)| {
            let most = (held[site] as u16).clamp(site_bounds.lower[site], site_bounds.upper[site] - 1);
            Branch::Into(node.split_site(site, most))
        })
    }
}

fn is_whole(held: f64) -> bool {
    (held - f64::from((held + 0.5) as u16)).abs() < WHOLE
}
