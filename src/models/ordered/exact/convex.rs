//! The bound for a node whose sites are all decided.
//!
//! Small cells settle which facility serves nearly every customer, and what is left is a cone program. Clarabel
//! finds its last digits far sooner than the volume algorithm would.

use super::Cells;
use crate::models::ordered::continuous::Facility;
use crate::models::ordered::placement::{self, Serving};
use crate::problem::{Norm, Point, minus};
use crate::search::{Search, SiteBounds, lowest};

impl Cells<'_> {
    /// Also offers the plan that attains it, and names the site whose cells most need splitting, if any does.
    pub(super) fn convex_bound(
        &mut self,
        site_bounds: &SiteBounds,
        search: &mut Search,
    ) -> Option<(f64, Option<usize>)> {
        if !site_bounds.is_decided() {
            return None;
        }
        let (continuous, open) = (self.continuous, site_bounds.required());
        let cells_of = |site: usize| self.region.cells.iter().filter(move |cell| cell.site == site);
        let (most, mut allocation) = (self.most_costs(site_bounds), vec![Serving::AtLeast(0.0); continuous.sites()]);
        // The customers that more than one facility might serve, with their least costs and those facilities' slots.
        let mut disputed: Vec<(usize, f64, Vec<usize>)> = Vec::new();
        for (&customer, most) in self.customers.iter().zip(most) {
            let least_from = |&site: &usize| {
                let place = continuous.customers(site)[customer];
                let in_cells = cells_of(site)
                    .map(|cell| cell.least_distance(place, continuous.norm))
                    .fold(f64::INFINITY, f64::min);
                continuous.factors[customer] * in_cells.max(continuous.least_distances(site)[customer])
            };
            let rivals: Vec<(usize, f64)> =
                open.iter().map(least_from).enumerate().filter(|&(_, least)| least <= most * (1.0 + 1e-9)).collect();
            allocation[customer] = match rivals[..] {
                [(slot, _)] => Serving::By(slot),
                _ => {
                    let least = rivals.iter().map(|rival| rival.1).fold(most, f64::min);
                    disputed.push((customer, least, rivals.iter().map(|rival| rival.0).collect()));
                    Serving::AtLeast(least)
                }
            };
        }
        let around = |&site: &usize| {
            let widen = |[low, high]: [Point; 2], [other_low, other_high]: [Point; 2]| {
                [
                    std::array::from_fn(|axis| low[axis].min(other_low[axis])),
                    std::array::from_fn(|axis| high[axis].max(other_high[axis])),
                ]
            };
            cells_of(site).map(|cell| [cell.low, cell.high]).reduce(widen)
        };
        let boxes: Vec<[Point; 2]> = open.iter().map(around).collect::<Option<_>>()?;
        let layout: Vec<Facility> = open.iter().map(|&site| self.usual_place(site)).collect();
        let placed = placement::place(continuous, &layout, &allocation, &boxes, search)?;
        if continuous.offer(&placed.layout, search) {
            self.polish_best(search);
        }
        let (mut slots, mut costs) = Default::default();
        continuous.allocate(&placed.layout, &mut slots, &mut costs);
        // Each facility is blamed for what its disputed customers really cost above their least, by its size.
        let mut blame = vec![0.0; open.len()];
        for (customer, least, rivals) in disputed {
            let rank = costs.iter().filter(|&&other| other > costs[customer]).count();
            let understated = (costs[customer] - least) * continuous.weights.by_rank[rank];
            rivals.into_iter().for_each(|slot| {
                blame[slot] += understated * Norm::EUCLIDEAN.length(minus(boxes[slot][1], boxes[slot][0]))
            });
        }
        let culprit =
            lowest(open.into_iter().zip(blame).map(|(site, blame)| (site, -blame))).filter(|&(_, blame)| blame < 0.0);
        Some((placed.bound?, culprit.map(|(site, _)| site)))
    }
}
