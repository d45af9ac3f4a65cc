//! Local search for a small cover (after Gao, Yao, Weise and Li, 2015).
//!
//! It keeps one facility fewer than the best cover, and swaps. A customer who stays uncovered weighs more and more,
//! until some swap has to serve it.

use std::cmp::Reverse;

use rand::seq::IndexedRandom;

use super::reach::Reach;
use crate::search::{Search, SiteBounds, Step};
use crate::solution::Plan;

pub struct Weighting<'a> {
    reach: &'a Reach,
    site_bounds: &'a SiteBounds,
    open: Vec<usize>,
    uncovered: Vec<usize>,
    /// For each customer: how many facilities cover it, the sum of their indices, and its weight.
    counts: Vec<usize>,
    coverers: Vec<usize>,
    weights: Vec<i64>,
    /// For a closed site, the weight that it would cover; for an open one, the weight that only it covers.
    stakes: Vec<i64>,
    last_moved: Vec<usize>,
    moves: usize,
}

impl<'a> Weighting<'a> {
    /// Every customer must have a site that covers it.
    pub fn new(reach: &'a Reach, site_bounds: &'a SiteBounds, start: &[usize]) -> Self {
        let customers = reach.sites_of.len();
        let mut this = Self {
            reach,
            site_bounds,
            open: Vec::new(),
            uncovered: (0..customers).collect(),
            counts: vec![0; customers],
            coverers: vec![0; customers],
            weights: vec![1; customers],
            stakes: reach.customers_of.iter().map(|customers| customers.len() as i64).collect(),
            last_moved: vec![0; site_bounds.sites()],
            moves: 0,
        };
        site_bounds.salvage(start).into_iter().for_each(|site| this.add(site));
        this
    }

    fn add(&mut self, site: usize) {
        self.open.push(site);
        self.shift(site, true);
        self.uncovered.retain(|&customer| self.counts[customer] == 0);
    }

    fn shift(&mut self, site: usize, opens: bool) {
        self.moves += 1;
        self.last_moved[site] = self.moves;
        for customer in self.reach.customers(site) {
            let change = if opens { -self.weights[customer] } else { self.weights[customer] };
            // Leave this site out, and see who else covers the customer.
            self.counts[customer] -= usize::from(!opens);
            self.coverers[customer] -= if opens { 0 } else { site };
            match self.counts[customer] {
                0 => {
                    self.reach
                        .sites(customer)
                        .filter(|&other| other != site)
                        .for_each(|other| self.stakes[other] += change);
                    self.uncovered.extend((!opens).then_some(customer));
                }
                1 => self.stakes[self.coverers[customer]] += change,
                _ => {}
            }
            self.counts[customer] += usize::from(opens);
            self.coverers[customer] += if opens { site } else { 0 };
        }
    }

    /// The slot of the facility that is least missed, other than one just opened.
    fn least_missed(&self, may_be_newest: bool) -> Option<usize> {
        let is_free = |&slot: &usize| {
            !self.site_bounds.must_open(self.open[slot])
                && (may_be_newest || self.last_moved[self.open[slot]] < self.moves)
        };
        (0..self.open.len())
            .filter(is_free)
            .min_by_key(|&slot| (self.stakes[self.open[slot]], self.last_moved[self.open[slot]]))
    }

    fn remove(&mut self, slot: usize) {
        let site = self.open.swap_remove(slot);
        self.shift(site, false);
    }

    fn best_of(&self, sites: impl Iterator<Item = usize>) -> Option<usize> {
        sites
            .max_by_key(|&site| (self.last_moved[site] < self.moves, self.stakes[site], Reverse(self.last_moved[site])))
    }

    /// Adds the site that covers the most until all are covered, drops what is then not needed, and offers that.
    pub fn complete(&mut self, search: &mut Search) {
        while !self.uncovered.is_empty() || self.open.is_empty() {
            let held = self.site_bounds.tally(&self.open);
            let Some(site) = self.best_of(self.site_bounds.allowed().filter(|&site| held[site] == 0)) else { return };
            self.add(site);
            search.step(|| Step::added("Add the site that covers the most", &self.open));
        }
        while let Some(slot) =
            self.least_missed(true).filter(|&slot| self.stakes[self.open[slot]] == 0 && self.open.len() > 1)
        {
            self.remove(slot);
        }
        search.offer(self.open.len() as f64, || Plan::opening(&self.open));
    }

    /// Looks for a cover that beats the search's best, or its ceiling.
    pub fn shrink(&mut self, swaps: usize, search: &mut Search) {
        for swap in 0..swaps {
            if self.uncovered.is_empty() {
                self.complete(search);
            }
            let wanted = (search.value() - 1.0).min(search.ceiling) as usize;
            if search.is_proved() || (swap % 16 == 0 && search.must_stop()) {
                return;
            }
            while self.open.len() >= wanted {
                let Some(slot) = self.least_missed(false).or_else(|| self.least_missed(true)) else { return };
                self.remove(slot);
            }
            let Some(site) =
                self.uncovered.choose(&mut search.rng).and_then(|&customer| self.best_of(self.reach.sites(customer)))
            else {
                return;
            };
            self.add(site);
            for &customer in &self.uncovered {
                self.weights[customer] += 1;
                self.reach.sites(customer).for_each(|site| self.stakes[site] += 1);
            }
        }
    }
}
