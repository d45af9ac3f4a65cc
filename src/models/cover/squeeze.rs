//! Local search for the p-center (after Zhang, Lü, Su and others, 2020).
//!
//! It swaps until everyone is within a radius just short of the best plan's, and then shortens the radius. A customer
//! who stays uncovered weighs more and more. Weights start at zero, so those who never bind cost next to nothing.

use rand::seq::IndexedRandom;
use wide::{CmpGt, i32x4};

use super::reach::Reach;
use crate::problem::{Distances, sort_by_score};
use crate::search::{Search, SiteBounds};

/// Past this total the weights are halved, so that no sum of them nears `BARRED`.
const MOST_WEIGHT: usize = 1 << 26;
/// The loss of a facility that may not close.
const BARRED: i32 = 1 << 29;

pub struct Squeeze<'a> {
    distances: &'a Distances,
    customers: &'a [usize],
    /// Each customer's sites, nearest first.
    reach: Reach,
    pub open: Vec<usize>,
    uncovered: Vec<usize>,
    /// For each customer: how many facilities cover it, the exclusive or of their slots, and its weight.
    counts: Vec<u16>,
    coverers: Vec<u16>,
    weights: Vec<i32>,
    total_weight: usize,
    /// For each site, the uncovered weight that it would cover.
    gains: Vec<i32>,
    /// For each slot, the weight that only it covers. Padded to whole SIMD lanes.
    losses: Vec<i32>,
    /// For each site and then each slot, the part of the slot's loss that the site would make good.
    rescues: Vec<i32>,
    last_moved: Vec<usize>,
    moves: usize,
    newest_slot: usize,
    is_changing: Vec<bool>,
}

impl<'a> Squeeze<'a> {
    /// `reach` must list each customer's sites nearest first, as far as any radius that will be asked for.
    pub fn new(
        distances: &'a Distances,
        customers: &'a [usize],
        reach: Reach,
        site_bounds: &SiteBounds,
        open: Vec<usize>,
    ) -> Self {
        let (sites, width) = (site_bounds.sites(), open.len().next_multiple_of(4));
        let is_barred = |slot: usize| open.get(slot).is_none_or(|&site| site_bounds.must_open(site));
        let (counts, mut coverers) = (reach.counts(&open), vec![0; customers.len()]);
        for (&site, slot) in open.iter().zip(0..) {
            reach.customers(site).for_each(|customer| coverers[customer] ^= slot);
        }
        Self {
            uncovered: (0..customers.len()).filter(|&customer| counts[customer] == 0).collect(),
            weights: vec![0; customers.len()],
            total_weight: 0,
            gains: vec![0; sites],
            losses: (0..width).map(|slot| if is_barred(slot) { BARRED } else { 0 }).collect(),
            rescues: vec![0; sites * width],
            last_moved: vec![0; sites],
            moves: 1,
            newest_slot: 0,
            is_changing: vec![false; customers.len()],
            distances,
            customers,
            reach,
            open,
            counts,
            coverers,
        }
    }

    /// Swaps until everyone is nearer than `radius` to a facility, and says whether that took no more than are left.
    pub fn cover_within(&mut self, radius: f64, swaps_left: &mut usize, search: &mut Search) -> bool {
        for customer in 0..self.customers.len() {
            if customer % 64 == 63 && search.must_stop() {
                return false;
            }
            self.forget_sites_from(radius, customer);
        }
        while let Some(&customer) = self.uncovered.choose(&mut search.rng) {
            if *swaps_left == 0 || (swaps_left.is_multiple_of(16) && search.must_stop()) {
                return false;
            }
            *swaps_left -= 1;
            if let Some((slot, site)) = self.best_swap(customer) {
                self.swap(slot, site);
            }
            self.moves += 1;
            for index in 0..self.uncovered.len() {
                self.set_weight(self.uncovered[index], self.weights[self.uncovered[index]] + 1);
            }
            if self.total_weight > MOST_WEIGHT {
                (0..self.customers.len()).for_each(|customer| self.set_weight(customer, self.weights[customer] / 2));
            }
        }
        true
    }

    /// So many of the customers who have been hardest to cover.
    pub fn heaviest(&self, count: usize) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.customers.len()).collect();
        sort_by_score(&mut places, |&place| -f64::from(self.weights[place]));
        places.into_iter().take(count).map(|place| self.customers[place]).collect()
    }

    fn forget_sites_from(&mut self, radius: f64, customer: usize) {
        let is_far = |site: &&u16| self.distances.between(self.customers[customer], usize::from(**site)) >= radius;
        let far = self.reach.sites_of[customer].iter().rev().take_while(is_far).count();
        if far == 0 {
            return;
        }
        let weight = self.weights[customer];
        self.set_weight(customer, 0);
        for _ in 0..far {
            let site = self.reach.drop_last_site(customer);
            if let Some(slot) = self.open.iter().position(|&open| open == site) {
                self.count(customer, slot, false);
            }
        }
        self.set_weight(customer, weight);
    }

    fn set_weight(&mut self, customer: usize, weight: i32) {
        let change = weight - std::mem::replace(&mut self.weights[customer], weight);
        self.total_weight = self.total_weight.wrapping_add_signed(change as isize);
        self.credit(customer, change);
    }

    /// Enters so much of a customer's weight in the tables.
    #[inline]
    fn credit(&mut self, customer: usize, weight: i32) {
        let sites = &self.reach.sites_of[customer];
        match self.counts[customer] {
            _ if weight == 0 => {}
            0 => sites.iter().for_each(|&site| self.gains[usize::from(site)] += weight),
            1 => {
                let (slot, width) = (usize::from(self.coverers[customer]), self.losses.len());
                self.losses[slot] += weight;
                let rescues = &mut self.rescues[slot..];
                sites.iter().for_each(|&site| rescues[usize::from(site) * width] += weight);
            }
            _ => {}
        }
    }

    /// Notes that a slot has begun or ceased to cover a customer.
    fn count(&mut self, customer: usize, slot: usize, covers: bool) {
        self.credit(customer, -self.weights[customer]);
        if self.counts[customer] == 0 {
            self.uncovered.retain(|&other| other != customer);
        }
        self.counts[customer] = if covers { self.counts[customer] + 1 } else { self.counts[customer] - 1 };
        self.coverers[customer] ^= slot as u16;
        if self.counts[customer] == 0 {
            self.uncovered.push(customer);
        }
        self.credit(customer, self.weights[customer]);
    }

    /// The slot and the site of the swap that covers this customer and leaves the least weight uncovered. It does not
    /// undo any of the last swap, and on a tie it moves what has been still the longest.
    #[inline(never)]
    fn best_swap(&mut self, customer: usize) -> Option<(usize, usize)> {
        let is_recent = |site: usize| self.last_moved[site] + 1 == self.moves;
        let bar = if is_recent(self.open[self.newest_slot]) && self.open.len() > 1 { BARRED } else { 0 };
        self.losses[self.newest_slot] += bar;
        let (mut best, mut least) = (None, (BARRED / 2, 0));
        for site in self.reach.sites(customer).filter(|&site| !is_recent(site)) {
            let (rescues, gain) = (&self.rescues[site * self.losses.len()..], self.gains[site]);
            let lanes = self.losses.as_chunks::<4>().0.iter().zip(rescues.as_chunks::<4>().0);
            let mut limit = i32x4::splat(least.0 + gain + 1);
            for (index, (losses, rescues)) in lanes.enumerate() {
                if limit.cmp_gt(i32x4::new(*losses) - i32x4::new(*rescues)).none() {
                    continue;
                }
                for (slot, (loss, rescue)) in (4 * index..self.open.len()).zip(losses.iter().zip(rescues)) {
                    let rank = (loss - rescue - gain, self.last_moved[site] + self.last_moved[self.open[slot]]);
                    if rank < least {
                        (best, least) = (Some((slot, site)), rank);
                    }
                }
                limit = i32x4::splat(least.0 + gain + 1);
            }
        }
        self.losses[self.newest_slot] -= bar;
        best
    }

    /// Touches only the customers whom one of the two sites covers and the other does not.
    #[inline(never)]
    fn swap(&mut self, slot: usize, opening: usize) {
        let closing = std::mem::replace(&mut self.open[slot], opening);
        for site in [opening, closing] {
            self.reach.customers(site).for_each(|customer| self.is_changing[customer] ^= true);
            self.last_moved[site] = self.moves;
        }
        for site in [opening, closing] {
            for index in 0..self.reach.customers_of[site].len() {
                let customer = usize::from(self.reach.customers_of[site][index]);
                if std::mem::take(&mut self.is_changing[customer]) {
                    self.count(customer, slot, site == opening);
                }
            }
        }
        self.newest_slot = slot;
    }
}
