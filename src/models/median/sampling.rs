//! A start for the relaxation without a table, where a few facilities have very many candidates.
//!
//! Neighbouring candidates have nearly the same price, so the multipliers climb on a sample of them. Only a pricing of
//! every candidate gives a bound. It also shows which the sample lacks, and which can be closed.

use rand::seq::IndexedRandom;

use super::nearby::Strip;
use super::untabled::Untabled;
use crate::problem::sort_by_score;
use crate::search::{Chooser, MultiplierBounds, Node, Relaxation, Search, SiteBounds, VolumeAlgorithm};

/// For each facility: the candidates in the first sample, and the most that join it at once.
const SAMPLED: [usize; 2] = [30, 12];
/// Once the sample is this share of the candidates that are left, it saves too little.
const LARGEST_SAMPLE: f64 = 0.4;
/// A climb on one sample: its rounds, and the iterations in each. The lists are widened between rounds.
const ROUNDS: usize = 4;
const ROUND: usize = 40;

/// A relaxation whose multipliers are distances, and which prices sites from lists.
pub trait Listing: Relaxation<Region = ()> {
    /// From the next round on, the lists hold only the sites that these bounds allow.
    fn list_only(&mut self, site_bounds: &SiteBounds);
}

/// Raises the bound, and leaves the root with better multipliers and fewer sites. `open` is a good plan.
pub fn narrow(sparse: &mut impl Listing, costs: &Untabled, root: &mut Node<()>, open: &[usize], search: &mut Search) {
    let all: Vec<usize> = root.site_bounds.allowed().collect();
    let mut sample = SiteBounds { upper: root.site_bounds.tally(open), ..root.site_bounds.clone() };
    let mut joining: Vec<usize> = all.choose_multiple(&mut search.rng, SAMPLED[0] * open.len()).copied().collect();
    let mut reached = f64::NEG_INFINITY;
    while !search.is_proved() {
        joining.iter().for_each(|&site| sample.upper[site] = 1);
        sample.upper.iter_mut().zip(&root.site_bounds.upper).for_each(|(own, &most)| *own = most.min(*own));
        if sample.allowed().count() as f64 > LARGEST_SAMPLE * root.site_bounds.allowed().count() as f64 {
            return;
        }
        let volume = climb(sparse, &sample, &root.multipliers, search);
        if search.must_stop() {
            return;
        }
        root.multipliers.clone_from(&volume.multipliers);
        sparse.improve(&volume.open, search);
        let Some((bound, prices, chosen)) = price_all(costs, &root.site_bounds, &root.multipliers, search) else {
            return;
        };
        root.bound = root.bound.max(bound);
        search.raise_bound(bound);
        let dearest = |open: &[usize]| {
            let free = open.iter().filter(|&&site| !sample.must_open(site)).map(|&site| prices[site]);
            free.fold(if sample.count.is_some() { f64::NEG_INFINITY } else { 0.0 }, f64::max)
        };
        let (saving, held) = (dearest(&chosen), sample.tally(&chosen));
        for site in root.site_bounds.allowed().filter(|&site| held[site] == 0).collect::<Vec<_>>() {
            if search.prune(bound + prices[site] - saving) {
                root.site_bounds.upper[site] = 0;
            }
        }
        // The very cheapest lie side by side, so the rest are drawn from all that would have opened.
        let margin = dearest(&volume.open);
        let mut lacking: Vec<usize> =
            root.site_bounds.allowed().filter(|&site| !sample.may_open(site) && prices[site] < margin).collect();
        if lacking.is_empty() && bound - reached < 0.05 * (search.value() - bound) {
            return;
        }
        sort_by_score(&mut lacking, |&site| prices[site]);
        joining = lacking.choose_multiple(&mut search.rng, SAMPLED[1] * open.len()).copied().collect();
        joining.extend(lacking.iter().take(open.len()).chain(&chosen));
        reached = reached.max(bound);
    }
}

/// What the volume algorithm comes to on the sample, which bounds nothing.
fn climb(sparse: &mut impl Listing, sample: &SiteBounds, start: &[f64], search: &mut Search) -> VolumeAlgorithm {
    let mut inner = search.nested(0.0);
    inner.ceiling = search.value();
    sparse.list_only(sample);
    let (mut node, mut volume) =
        (Node::root(sample.clone(), (), start.to_vec()), VolumeAlgorithm::new(start.len(), 1.0));
    for _ in 0..ROUNDS {
        let mut ranges = MultiplierBounds::default();
        sparse.enter(&mut node, &mut ranges, &mut inner);
        volume.climb(sparse, (sample, &ranges), &node.multipliers, ROUND, &mut inner, |_, _| ());
        node.multipliers.clone_from(&volume.multipliers);
    }
    volume
}

/// The bound at these multipliers, each site's price, and the sites that open. `None` if the search must stop first.
fn price_all(
    costs: &Untabled,
    site_bounds: &SiteBounds,
    multipliers: &[f64],
    search: &mut Search,
) -> Option<(f64, Vec<f64>, Vec<usize>)> {
    let (strip, mut prices, mut paid) = (Strip::new(costs.problem, site_bounds.allowed()), costs.fixed.to_vec(), 0.0);
    for (customer, (&reach, &weight)) in multipliers.iter().zip(costs.weight).enumerate() {
        if customer % 16 == 15 && search.must_stop() {
            return None;
        }
        strip.within(customer, reach).for_each(|(site, distance)| prices[site] += weight * (distance - reach));
        paid += weight * reach;
    }
    let mut open = Vec::new();
    Some((paid + Chooser::new(site_bounds).choose(&prices, &mut open), prices, open))
}
