//! What to do when the volume algorithm stalls: drop cells, halve cells, or split the node.

use std::rc::Rc;

use super::{Cells, MOST_ENTRIES, Region};
use crate::models::ordered::cell::Cell;
use crate::problem::{Norm, Point, minus, sort_by_score};
use crate::search::{Node, Search, VolumeAlgorithm, lowest};

/// The share of the gap that a cell's size, or the threshold's range, must be to blame for before it is halved.
const WORTH_MENDING: f64 = 0.3;
/// How many cells a node may have beyond four a site.
const SPARE_CELLS: usize = 1_000;

impl Cells<'_> {
    /// What a customer would cost from a point of a site's plane.
    pub(super) fn cost_from(&self, site: usize, at: Point, customer: usize) -> f64 {
        let continuous = self.continuous;
        continuous.factors[customer] * continuous.norm.length(minus(at, continuous.customers(site)[customer]))
    }

    /// Anchors each customer at its cost in the relaxed plan, leaving its payment as it was.
    pub(super) fn move_anchors(&self, node: &mut Node<Region>, open: &[usize]) {
        let [low, high] = self.region.threshold;
        let anchor = |&customer: &usize| {
            let cells = open.iter().map(|&site| &self.region.cells[self.cheapest_cells[site]]);
            cells.map(|cell| self.cost_from(cell.site, cell.centre, customer)).fold(high, f64::min).max(low)
        };
        node.region.anchors = Rc::new(self.customers.iter().map(anchor).collect());
        for (customer, anchor) in node.region.anchors.iter().enumerate() {
            node.multipliers[customer] = self.paid[customer] - self.weights[customer] * anchor;
        }
    }

    /// The price of a facility at a real point of a cell: its cheapest corner or its centre. The site's true
    /// price is no higher.
    fn attainable(&self, index: usize) -> f64 {
        let (cell, terms) = (&self.region.cells[index], self.terms());
        let price_at = |point: Point| {
            let at = self.continuous.facility(cell.site, point).at;
            let margin = |(slot, &customer): (usize, &usize)| {
                let cost = self.cost_from(cell.site, at, customer);
                let (plain, ranked) = terms.at(cost, cost);
                if terms.bars(cost) { 0.0 } else { (plain + self.weights[slot] * ranked - self.paid[slot]).min(0.0) }
            };
            self.continuous.fixed[cell.site] + self.customers.iter().enumerate().map(margin).sum::<f64>()
        };
        price_at(cell.corners[self.cheapest_rows[index].0 - self.table.rows[index].start]).min(price_at(cell.centre))
    }

    /// Drops the cells that the bound rules out, and halves those that hold it back. Says whether it halved any.
    pub(super) fn refine(&mut self, node: &mut Node<Region>, volume: &VolumeAlgorithm, search: &mut Search) -> bool {
        let ((saving, _), held) = (volume.margins(&node.site_bounds), node.site_bounds.tally(&volume.open));
        let gap = search.target() - volume.bound;
        let tolerable = WORTH_MENDING * gap / volume.open.len() as f64;
        // How high each site's price could usefully be pushed.
        let mut ceilings: Vec<f64> =
            held.iter().map(|&held| if held > 0 { f64::INFINITY } else { saving + 0.1 * gap }).collect();
        for (index, cell) in self.region.cells.iter().enumerate() {
            if self.cheapest_rows[index].1 < ceilings[cell.site] - tolerable {
                ceilings[cell.site] = ceilings[cell.site].min(self.attainable(index));
            }
        }
        let most_cells = (MOST_ENTRIES / (6 * self.table.width)).min(SPARE_CELLS + 4 * node.site_bounds.sites());
        let (mut cells, mut room) = (Vec::new(), most_cells.saturating_sub(self.region.cells.len()));
        // Cells are halved to suit the threshold, so that comes first.
        room *= usize::from(self.threshold_to_cut(gap).is_none());
        let mut has_halved = false;
        for (cell, &(_, price)) in self.region.cells.iter().zip(&self.cheapest_rows) {
            let instead_of = if held[cell.site] > 0 { volume.prices[cell.site] } else { saving };
            if search.prune(volume.bound + price - instead_of) {
                continue;
            }
            if room > 0 && !self.is_flat && can_halve(cell) && price < ceilings[cell.site] - tolerable {
                cells.extend(cell.halves(&self.continuous.regions[cell.site]).map(Rc::new));
                (room, has_halved) = (room - 1, has_halved || price < instead_of + tolerable);
            } else {
                cells.push(cell.clone());
            }
        }
        if !cells.iter().map(Rc::as_ptr).eq(self.region.cells.iter().map(Rc::as_ptr)) {
            node.region.cells = Rc::new(cells);
        }
        has_halved
    }

    pub(super) fn branch(
        &self,
        node: &Node<Region>,
        volume: &VolumeAlgorithm,
        culprit: Option<usize>,
        search: &mut Search,
    ) -> Option<[Node<Region>; 2]> {
        if let Some(at) = self.threshold_to_cut(search.target() - node.bound) {
            let [low, high] = node.region.threshold;
            return Some(
                [[low, at], [at, high]].map(|threshold| node.with_region(Region { threshold, ..node.region.clone() })),
            );
        }
        let site_bounds = &node.site_bounds;
        // Where only the farthest customer counts, most sites hardly matter, and deciding them first is endless.
        let sites_first = self.ranks.step != Some(1) || self.ranks.tail > 0.0;
        if site_bounds.free().any(|site| sites_first || (volume.average[site] - 0.5).abs() < 0.4) {
            return None;
        }
        let splittable = |site: &usize| {
            !self.is_flat && cells_of(node, *site).enumerate().any(|(seen, cell)| seen > 0 || can_halve(cell))
        };
        let widest = || {
            lowest(volume.open.iter().copied().filter(splittable).map(|site| (site, -self.spread(site).1)))
                .map(|(site, _)| site)
        };
        let Some(site) = culprit.filter(splittable).or_else(widest) else {
            if site_bounds.is_decided() {
                search.give_up_on(node.bound);
            }
            return None;
        };
        Some(if site_bounds.must_open(site) { self.split_cells(node, site) } else { node.split_site(site, 0) })
    }

    /// Where to cut the threshold's range, if averaging costs within it loses a good part of the gap.
    fn threshold_to_cut(&self, gap: f64) -> Option<f64> {
        let (k, [low, high]) = (self.ranks.step?, self.region.threshold);
        if k == 1 && self.ranks.height() * (high - low) > 0.5 * gap {
            return Some((low + high) / 2.0);
        }
        let used: Vec<(&Rc<Cell>, f64)> =
            self.region.cells.iter().zip(self.usage.iter().copied()).filter(|used| used.1 > 0.01).collect();
        // Each customer takes its nearest cells, in the shares that they are used, until it is served.
        let mixture = |&customer: &usize| {
            let mut shares: Vec<(f64, f64)> = used
                .iter()
                .map(|(cell, usage)| (self.cost_from(cell.site, cell.centre, customer).clamp(low, high), *usage))
                .collect();
            sort_by_score(&mut shares, |share| share.0);
            let mut unserved = 1.0_f64;
            for (_, share) in &mut shares {
                *share = if unserved - *share < 0.05 { unserved } else { *share };
                unserved -= *share;
            }
            shares
        };
        let mixtures: Vec<Vec<(f64, f64)>> = self.customers.iter().map(mixture).collect();
        let mut means: Vec<f64> =
            mixtures.iter().map(|shares| shares.iter().map(|(cost, share)| cost * share).sum()).collect();
        let threshold = *means.select_nth_unstable_by(k - 1, |a, b| b.total_cmp(a)).1;
        let mean_excess: f64 = mixtures.iter().flatten().map(|(cost, share)| share * (cost - threshold).max(0.0)).sum();
        let loss = mean_excess - means.iter().map(|mean| (mean - threshold).max(0.0)).sum::<f64>();
        let inset = 0.25 * (high - low);
        (self.ranks.height() * loss.min(k as f64 * (high - low)) > WORTH_MENDING * gap)
            .then(|| threshold.clamp(low + inset, high - inset))
    }

    /// Where a site's cells have been used on average, and how widely.
    fn spread(&self, site: usize) -> (Point, f64) {
        let used = || {
            self.region
                .cells
                .iter()
                .zip(&self.usage)
                .filter(|(cell, _)| cell.site == site)
                .map(|(cell, usage)| (cell, usage + 1e-6))
        };
        let total: f64 = used().map(|(_, usage)| usage).sum();
        let mean: Point =
            std::array::from_fn(|axis| used().map(|(cell, usage)| usage * cell.centre[axis]).sum::<f64>() / total);
        let width = |cell: &Cell| Norm::EUCLIDEAN.length(minus(cell.centre, mean)) + 0.3 * cell.size();
        // A facility that no customer would pay for can stand anywhere.
        let worth = self.continuous.fixed[site] - self.cheapest_rows[self.cheapest_cells[site]].1;
        (mean, worth.max(1e-200) * used().map(|(cell, usage)| usage * width(cell)).sum::<f64>() / total)
    }

    /// Parts an open site's cells by a plane through where they have been used.
    fn split_cells(&self, node: &Node<Region>, site: usize) -> [Node<Region>; 2] {
        let mut own: Vec<Rc<Cell>> = cells_of(node, site).cloned().collect();
        let (mean, _) = self.spread(site);
        let used = || self.region.cells.iter().zip(&self.usage).filter(|(cell, _)| cell.site == site);
        // A cell that has taken nearly all the use must itself be cut.
        if let Some((favourite, _)) = used().find(|&(cell, &usage)| (usage > 0.9 || own.len() == 1) && can_halve(cell))
            && let Some(index) = own.iter().position(|cell| Rc::ptr_eq(cell, favourite))
        {
            own.swap_remove(index);
            own.extend(favourite.halves(&self.continuous.regions[site]).map(Rc::new));
        }
        let variance = |axis: usize| {
            let in_use: f64 = used().map(|(cell, usage)| usage * (cell.centre[axis] - mean[axis]).powi(2)).sum();
            in_use
                + 0.02 * own.iter().map(|cell| (cell.centre[axis] - mean[axis]).powi(2)).sum::<f64>() / own.len() as f64
        };
        let axis = lowest((0..3).map(|axis| (axis, -variance(axis)))).map_or(0, |(axis, _)| axis);
        sort_by_score(&mut own, |cell| cell.centre[axis]);
        let below = own
            .partition_point(|cell| cell.centre[axis] < mean[axis])
            .min(own.len().saturating_sub(1))
            .max(own.len().min(1));
        let others = || node.region.cells.iter().filter(|cell| cell.site != site);
        [&own[..below], &own[below..]].map(|part| {
            node.with_region(Region { cells: Rc::new(others().chain(part).cloned().collect()), ..node.region.clone() })
        })
    }
}

fn cells_of(node: &Node<Region>, site: usize) -> impl Iterator<Item = &Rc<Cell>> {
    node.region.cells.iter().filter(move |cell| cell.site == site)
}

/// Not once rounding is all that is left of it.
fn can_halve(cell: &Cell) -> bool {
    cell.size() > 1e-9 * (1e-3 + Norm::MAX.length(cell.centre))
}
