//! The dual simplex method on the multipliers of "each customer is served once".
//!
//! A customer takes every site that costs less than its multiplier. The linear program is solved when the shares of
//! the sites that each takes add up to one, or can be made to with a site that costs just its multiplier. Only the
//! customers for whom that sum is held at one are constraints of the basis, so the basis is about as large as the
//! number of sites in doubt. A multiplier passes the cost of a shut site without a pivot.

use super::core::Core;
use super::inverse::{Inverse, NEGLIGIBLE};
use crate::search::{Chooser, Search, SiteBounds, lowest};

/// A share this near to its bound is on it.
const TOLERANCE: f64 = 1e-6;
const SMALLEST_PIVOT: f64 = 1e-7;
/// The inverse takes eight times its square in bytes.
const LARGEST_BASIS: usize = 1_500;
/// Twenty bytes each.
const MOST_PAIRS: usize = 2_000_000;
const NONE: usize = usize::MAX;

#[derive(Clone)]
pub struct Simplex {
    /// One for each customer, and a last one for the count.
    pub multipliers: Vec<f64>,
    /// For each customer: how many of its offers it takes, and the sum of their shares.
    taken: Vec<u16>,
    served: Vec<f64>,
    /// The site that costs just what each customer would pay, or the spare site, whose share is zero.
    marginal: Vec<u16>,
    /// How much of each site is open. A spare site at the end stands for a customer's excess during a pivot.
    pub shares: Vec<f64>,
    /// Each site's reduced cost.
    pub prices: Vec<f64>,
    /// The bound, as the pivots have added it up. Only [`Self::proved_bound`] is proof.
    pub estimate: f64,
    inverse: Inverse,
    /// The site of each row of the inverse and the customer of each column, and the way back.
    basic: Vec<usize>,
    tight: Vec<usize>,
    row_of: Vec<usize>,
    column_of: Vec<usize>,
    /// Devex weights: roughly the squared length of the step that mends each customer, and then each site.
    lengths: Vec<f64>,
}

/// What ends a step of the multipliers.
#[derive(Clone, Copy)]
enum Block {
    /// This site's price comes to zero.
    Site(usize),
    /// This customer's multiplier comes to the cost in this place of its list.
    Customer(usize, usize),
}

#[derive(PartialEq)]
pub enum End {
    /// The program is solved, or its bound is high enough to prune.
    Solved,
    /// Out of pivots, time or memory.
    Exhausted,
    /// By rounding. The basis is then of no further use.
    Spoilt,
}

impl Simplex {
    /// Any multipliers will do, one for each of the core's customers. `None` if out of memory or time.
    pub fn new(core: &mut Core, bounds: &SiteBounds, mut multipliers: Vec<f64>, search: &mut Search) -> Option<Self> {
        let (sites, customers) = (core.sites.len(), core.customers.len());
        let mut taken = vec![0; customers];
        for (customer, taken) in taken.iter_mut().enumerate() {
            if core.pairs > MOST_PAIRS || (customer % 64 == 63 && search.must_stop()) {
                return None;
            }
            while core.offer(customer, usize::from(*taken)).is_some_and(|(_, cost)| cost < multipliers[customer]) {
                *taken += 1;
            }
        }
        multipliers.truncate(customers);
        multipliers.push(0.0);
        let mut this = Self {
            multipliers,
            taken,
            served: vec![0.0; customers],
            marginal: vec![sites as u16; customers],
            shares: vec![0.0; sites + 1],
            prices: Vec::new(),
            estimate: 0.0,
            inverse: Inverse::default(),
            basic: Vec::new(),
            tight: Vec::new(),
            row_of: vec![NONE; sites + 1],
            column_of: vec![NONE; customers + 1],
            lengths: vec![1.0; customers + sites],
        };
        this.proved_bound(core, bounds);
        if let Some(count) = bounds.count {
            // The count is always tight, at first with the dearest of the sites that open.
            let mut open = Vec::new();
            Chooser::new(bounds).choose(&this.prices, &mut open);
            let rank = |site: usize| if bounds.is_free(site) { -this.prices[site] } else { f64::MAX };
            let (site, _) = lowest(open.iter().map(|&site| (site, rank(site))))?;
            this.multipliers[customers] = this.prices[site];
            this.inverse.grow(std::iter::empty(), 1.0);
            this.join(site, customers);
            this.shift(core, &[(site, 1.0)], count as f64);
            this.proved_bound(core, bounds);
        }
        Some(this)
    }

    pub fn bytes(&self) -> usize {
        self.inverse.bytes() + 40 * self.lengths.len()
    }

    /// The free sites that are partly open.
    pub fn in_doubt(&self, bounds: &SiteBounds) -> impl Iterator<Item = usize> {
        let is_fraction = |share: f64| (share - 0.5).abs() < 0.5 - 10.0 * TOLERANCE;
        self.basic.iter().copied().filter(move |&site| bounds.is_free(site) && is_fraction(self.shares[site]))
    }

    /// The Lagrangian bound at the multipliers, worked out afresh with the prices, so it holds whatever the basis.
    #[inline(never)]
    pub fn proved_bound(&mut self, core: &Core, bounds: &SiteBounds) -> f64 {
        let for_count = self.multipliers[core.customers.len()];
        self.prices.clear();
        self.prices.extend(core.fixed.iter().map(|fixed| fixed - for_count));
        let mut bound = core.settled + for_count * bounds.count.unwrap_or(0) as f64;
        for (offers, &multiplier) in core.offers.iter().zip(&self.multipliers) {
            // Sites that are not yet listed cost no less than the last that is.
            let is_partial = offers.len() < core.sites.len();
            let paid = offers.last().filter(|_| is_partial).map_or(multiplier, |last| multiplier.min(last.1));
            offers.iter().take_while(|offer| offer.1 < paid).for_each(|&(site, cost)| self.prices[site] += cost - paid);
            bound += paid;
        }
        self.estimate = bound;
        for (site, &price) in self.prices.iter().enumerate() {
            self.estimate += price * self.shares[site];
            bound += price * f64::from(if price < 0.0 { bounds.upper[site] } else { bounds.lower[site] });
        }
        bound
    }

    /// Goes on from the present basis, whatever bounds that was for. Counts its pivots off `pivots_left`.
    pub fn solve(&mut self, core: &mut Core, bounds: &SiteBounds, pivots_left: &mut usize, search: &mut Search) -> End {
        for site in 0..core.sites.len() {
            let (price, share) = (self.prices[site], self.shares[site]);
            let wanted = if price.abs() <= 1e-3 * core.noise { share } else { f64::from(price < 0.0) };
            let wanted = wanted.clamp(bounds.lower[site].into(), bounds.upper[site].into());
            if self.row_of[site] == NONE && wanted != share {
                if search.must_stop() {
                    return End::Exhausted;
                }
                let mut changes = self.changes(&self.column(core, site));
                changes.push((site, 1.0));
                self.shift(core, &changes, wanted - share);
                self.shares[site] = wanted;
                self.estimate += price * (wanted - share);
            }
        }
        while !search.can_prune(self.estimate - core.noise) {
            let Some(worst) = self.worst_breach(bounds) else { break };
            let is_full = self.basic.len() >= LARGEST_BASIS || core.pairs > MOST_PAIRS;
            if is_full || *pivots_left == 0 || (pivots_left.is_multiple_of(4) && search.must_stop()) {
                return End::Exhausted;
            }
            *pivots_left -= 1;
            if self.mend(core, bounds, worst).is_none() {
                return End::Spoilt;
            }
        }
        End::Solved
    }

    /// The customer, or after them the site, that is furthest from feasible for the length of its step.
    #[inline(never)]
    fn worst_breach(&self, bounds: &SiteBounds) -> Option<usize> {
        let (mut worst, mut highest) = (None, 0.0);
        let mut consider = |index: usize, breach: f64| {
            if breach > TOLERANCE && breach * breach > highest * self.lengths[index] {
                (worst, highest) = (Some(index), breach * breach / self.lengths[index]);
            }
        };
        for (customer, (&served, &marginal)) in self.served.iter().zip(&self.marginal).enumerate() {
            let (over, under) = (served - 1.0, 1.0 - served - self.shares[usize::from(marginal)]);
            consider(customer, if over > under { over } else { under });
        }
        for &site in &self.basic {
            let share = self.shares[site];
            let breach = (share - f64::from(bounds.upper[site])).max(f64::from(bounds.lower[site]) - share);
            consider(self.served.len() + site, breach);
        }
        worst
    }

    /// One pivot. `None` if rounding has made it impossible.
    fn mend(&mut self, core: &mut Core, bounds: &SiteBounds, worst: usize) -> Option<()> {
        let (customers, spare) = (core.customers.len(), core.sites.len());
        let (leaving, breach) = match worst.checked_sub(customers) {
            Some(site) => {
                let share = self.shares[site];
                (site, share - share.clamp(bounds.lower[site].into(), bounds.upper[site].into()))
            }
            None => (spare, self.tighten(core, worst)?),
        };
        let row = self.row_of[leaving];
        let moving = self.tight.iter().zip(self.inverse.row(row)).filter(|(_, rate)| rate.abs() > NEGLIGIBLE);
        let rates: Vec<(usize, f64)> = moving.map(|(&customer, rate)| (customer, rate * breach.signum())).collect();
        let (length, block) = self.step(core, bounds, &rates)?;
        self.estimate += length * breach.abs();
        let column = match block {
            Block::Site(site) => self.column(core, site),
            Block::Customer(customer, _) => self.inverse.sum_of_columns(&[self.column_of[customer]]),
        };
        if column[row].abs() < 0.1 * SMALLEST_PIVOT {
            return None;
        }
        let mut changes = self.changes(&column);
        self.inverse.pivot(row, &column);
        self.row_of[leaving] = NONE;
        let entering = match block {
            Block::Site(site) => {
                changes.push((site, 1.0));
                (self.basic[row], self.row_of[site]) = (site, row);
                customers + site
            }
            Block::Customer(customer, place) => {
                self.release(core, customer, place, row);
                customer
            }
        };
        let squared = rates.iter().map(|(_, rate)| rate * rate).sum::<f64>() / (column[row] * column[row]);
        self.shift_and_weigh(core, &changes, breach / column[row], squared);
        self.shares[leaving] = self.shares[leaving].round();
        self.lengths[entering] = squared.max(1.0);
        Some(())
    }

    /// Makes a customer's sum a constraint of the basis, and returns its excess over one.
    fn tighten(&mut self, core: &mut Core, customer: usize) -> Option<f64> {
        let spare = core.sites.len();
        if self.column_of[customer] != NONE {
            return None;
        }
        let marginal = usize::from(std::mem::replace(&mut self.marginal[customer], spare as u16));
        if marginal != spare && self.served[customer] <= 1.0 + TOLERANCE {
            self.taken[customer] += 1;
            self.served[customer] += self.shares[marginal];
        }
        let rows = core.offers[customer][..self.taken[customer].into()].iter().map(|offer| self.row_of[offer.0]);
        self.inverse.grow(rows.filter(|&row| row != NONE), -1.0);
        self.join(spare, customer);
        Some(self.served[customer] - 1.0)
    }

    fn join(&mut self, site: usize, customer: usize) {
        (self.row_of[site], self.column_of[customer]) = (self.basic.len(), self.tight.len());
        self.basic.push(site);
        self.tight.push(customer);
    }

    /// Takes a row out of the basis, with a customer whose multiplier has come to the cost in this place.
    fn release(&mut self, core: &Core, customer: usize, place: usize, row: usize) {
        let (site, cost) = core.offers[customer][place];
        if place < self.taken[customer].into() {
            self.served[customer] -= self.shares[site];
        }
        (self.taken[customer], self.marginal[customer], self.multipliers[customer]) = (place as u16, site as u16, cost);
        let column = std::mem::replace(&mut self.column_of[customer], NONE);
        self.inverse.shrink(row, column);
        self.basic.swap_remove(row);
        self.tight.swap_remove(column);
        self.basic.get(row).inspect(|&&moved| self.row_of[moved] = row);
        self.tight.get(column).inspect(|&&moved| self.column_of[moved] = column);
    }

    /// The ratio test: moves these multipliers at these rates as far as the bound keeps its slope.
    #[inline(never)]
    fn step(&mut self, core: &mut Core, bounds: &SiteBounds, rates: &[(usize, f64)]) -> Option<(f64, Block)> {
        let customers = core.customers.len();
        // The count's column is the first, and never moves.
        let (for_count, customer_rates) = match rates {
            [(first, rate), rest @ ..] if *first == customers => (*rate, rest),
            _ => (0.0, rates),
        };
        let mut falls = vec![for_count; core.sites.len()];
        for &(customer, rate) in customer_rates {
            core.offers[customer][..self.taken[customer].into()].iter().for_each(|offer| falls[offer.0] += rate);
        }
        let (mut length, mut block) = (f64::INFINITY, None);
        for (site, &fall) in falls.iter().enumerate().filter(|(_, fall)| fall.abs() > SMALLEST_PIVOT) {
            let until = self.prices[site] / fall;
            if until < length && (fall > 0.0) == (self.shares[site] == 0.0) && self.may_enter(site, bounds) {
                (length, block) = (until.max(0.0), Some(Block::Site(site)));
            }
        }
        // Each with its time: a multiplier passes the cost of a shut site.
        let mut passings = Vec::new();
        for &(customer, rate) in customer_rates {
            let (mut place, stride) = (usize::from(self.taken[customer]), if rate > 0.0 { 1 } else { -1 });
            place = place.wrapping_sub(usize::from(rate < 0.0));
            while let Some((site, cost)) = (place != NONE).then(|| core.offer(customer, place)).flatten() {
                let until = ((cost - self.multipliers[customer]) / rate).max(0.0);
                if until >= length {
                    break;
                } else if self.row_of[site] == NONE && self.shares[site] == 0.0 {
                    passings.push((until, customer, site, rate));
                    place = place.wrapping_add_signed(stride);
                } else {
                    if rate.abs() > SMALLEST_PIVOT {
                        (length, block) = (until, Some(Block::Customer(customer, place)));
                    }
                    break;
                }
            }
        }
        passings.retain(|passing| passing.0 <= length);
        passings.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (time, customer, site, rate) in passings {
            if time > length || (time == length && matches!(block, Some(Block::Site(_)))) {
                break;
            }
            self.taken[customer] = if rate > 0.0 { self.taken[customer] + 1 } else { self.taken[customer] - 1 };
            // The price falls faster from here on, as if it had started higher.
            falls[site] += rate.abs();
            self.prices[site] += time * rate.abs();
            let until = self.prices[site] / falls[site];
            if falls[site] > SMALLEST_PIVOT && until < length && bounds.is_free(site) {
                (length, block) = (until.max(time), Some(Block::Site(site)));
            }
        }
        let block = block?;
        self.prices.iter_mut().zip(falls).for_each(|(price, fall)| *price -= length * fall);
        rates.iter().for_each(|&(customer, rate)| self.multipliers[customer] += length * rate);
        Some((length, block))
    }

    fn may_enter(&self, site: usize, bounds: &SiteBounds) -> bool {
        self.row_of[site] == NONE && bounds.is_free(site)
    }

    /// The inverse times a site's column.
    #[inline(never)]
    fn column(&self, core: &Core, site: usize) -> Vec<f64> {
        let takers = core.listings[site].iter().filter(|[customer, place]| *place < self.taken[usize::from(*customer)]);
        let takers = takers.map(|listing| usize::from(listing[0])).chain([core.customers.len()]);
        let columns: Vec<usize> = takers.map(|taker| self.column_of[taker]).filter(|&column| column != NONE).collect();
        self.inverse.sum_of_columns(&columns)
    }

    /// How the basic sites' shares make room for a unit of this column.
    fn changes(&self, column: &[f64]) -> Vec<(usize, f64)> {
        let moving = self.basic.iter().zip(column).filter(|(_, entry)| entry.abs() > NEGLIGIBLE);
        moving.filter(|(site, _)| **site < self.prices.len()).map(|(&site, entry)| (site, -entry)).collect()
    }

    fn shift(&mut self, core: &Core, changes: &[(usize, f64)], amount: f64) {
        self.shift_and_weigh(core, changes, amount, 0.0);
    }

    /// Makes so much of these changes to the shares. `squared` is the squared length of the step for each unit.
    #[inline(never)]
    fn shift_and_weigh(&mut self, core: &Core, changes: &[(usize, f64)], amount: f64, squared: f64) {
        let mut rates = vec![0.0; self.served.len()];
        let (customer_lengths, site_lengths) = self.lengths.split_at_mut(rates.len());
        for &(site, rate) in changes {
            self.shares[site] += amount * rate;
            site_lengths[site] = site_lengths[site].max(rate * rate * squared);
            for &[customer, place] in &core.listings[site] {
                rates[usize::from(customer)] += if place < self.taken[usize::from(customer)] { rate } else { 0.0 };
            }
        }
        for ((served, length), rate) in self.served.iter_mut().zip(customer_lengths).zip(rates) {
            *served += amount * rate;
            let new = rate * rate * squared;
            *length = if new > *length { new } else { *length };
        }
    }
}
