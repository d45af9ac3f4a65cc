//! The pairs of customer and facility that a part of the search may still use.

use std::rc::Rc;

use super::costs::Costs;
use crate::search::{Decision, SiteBounds};

#[derive(Clone, Copy)]
pub struct Lane {
    /// For all of the customer's demand, with the cheapest supply.
    pub cost: f64,
    /// Its place among all lanes.
    pub id: u32,
    pub facility: u16,
    pub is_far: bool,
}

/// A bit for each lane, and the branch that last changed them.
#[derive(Clone)]
pub struct Allowed {
    bits: Rc<Vec<u64>>,
    pub decision: Option<Decision>,
}

impl Allowed {
    pub fn bytes(&self) -> usize {
        8 * self.bits.len()
    }
}

/// Each customer's lanes, the cheapest first.
#[derive(Default)]
pub struct Lanes {
    lanes: Vec<Lane>,
    spans: Vec<[usize; 2]>,
}

impl Lanes {
    pub fn all(costs: &Costs) -> Self {
        let inbound: Vec<f64> = (0..costs.facilities.len()).map(|facility| costs.least_inbound(facility)).collect();
        let mut all = Self::default();
        for (customer, &demand) in costs.demand.iter().enumerate() {
            let first = all.lanes.len();
            let lane = |facility: usize| Lane {
                cost: demand * (costs.outbound(facility, customer) + inbound[facility]),
                id: 0,
                facility: facility as u16,
                is_far: costs.is_far(facility, customer),
            };
            all.lanes.extend((0..inbound.len()).filter(|&facility| costs.can_serve(facility, customer)).map(lane));
            all.lanes[first..].sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost));
            all.spans.push([first, all.lanes.len()]);
        }
        all.lanes.iter_mut().zip(0..).for_each(|(lane, id)| lane.id = id);
        all
    }

    #[inline]
    pub fn of(&self, customer: usize) -> &[Lane] {
        &self.lanes[self.spans[customer][0]..self.spans[customer][1]]
    }

    #[inline]
    pub fn by_id(&self, id: u32) -> Lane {
        self.lanes[id as usize]
    }

    pub fn count(&self) -> usize {
        self.spans.iter().map(|[first, end]| end - first).sum()
    }

    /// Becomes those of `all` that are allowed, to facilities that may open. Returns how many bits are set.
    pub fn select(&mut self, all: &Self, allowed: &Allowed, costs: &Costs, site_bounds: &SiteBounds) -> usize {
        let may_open: Vec<bool> = costs.facilities.iter().map(|&site| site_bounds.may_open(site)).collect();
        self.lanes.clear();
        self.spans.clear();
        let (mut first, mut set) = (0, 0);
        for (word, &bits) in allowed.bits.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                let id = 64 * word + bits.trailing_zeros() as usize;
                (bits, set) = (bits & (bits - 1), set + 1);
                while id >= all.spans[self.spans.len()][1] {
                    self.spans.push([std::mem::replace(&mut first, self.lanes.len()), self.lanes.len()]);
                }
                if may_open[usize::from(all.lanes[id].facility)] {
                    self.lanes.push(all.lanes[id]);
                }
            }
        }
        while self.spans.len() < all.spans.len() {
            self.spans.push([std::mem::replace(&mut first, self.lanes.len()), self.lanes.len()]);
        }
        set
    }

    pub fn retain(&mut self, customer: usize, mut keep: impl FnMut(Lane) -> bool) {
        let [first, end] = self.spans[customer];
        let mut kept = first;
        for place in first..end {
            if keep(self.lanes[place]) {
                self.lanes[kept] = self.lanes[place];
                kept += 1;
            }
        }
        self.spans[customer][1] = kept;
    }

    /// These lanes, as a selection of `all`.
    pub fn allowed(&self, all: &Self) -> Allowed {
        let mut bits = vec![0_u64; all.lanes.len().div_ceil(64)];
        for lane in (0..self.spans.len()).flat_map(|customer| self.of(customer)) {
            bits[lane.id as usize / 64] |= 1 << (lane.id % 64);
        }
        Allowed { bits: Rc::new(bits), decision: None }
    }

    /// The part in which the customer uses this lane, or the part in which it does not. For the list of all lanes.
    pub fn branch(&self, allowed: &Allowed, customer: usize, lane: Lane, is_forced: bool, costs: &Costs) -> Allowed {
        let mut bits = Vec::clone(&allowed.bits);
        for other in self.of(customer).iter().filter(|other| (other.id == lane.id) != is_forced) {
            bits[other.id as usize / 64] &= !(1 << (other.id % 64));
        }
        let (customer, site) = (costs.customers[customer], costs.facilities[usize::from(lane.facility)]);
        Allowed { bits: Rc::new(bits), decision: Some(Decision::Assignment { customer, site, is_forced }) }
    }
}
