//! One facility for each customer, among given ones: a generalised assignment problem, by local search.
//!
//! Overloads are allowed at a price. It rises where they persist and falls when a plan fits, so the search keeps
//! crossing the edge of what is feasible (after Yagiura, Ibaraki and Glover). Moves are shifts and chains of two.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::costs::Costs;
use super::routing::Routing;
use crate::problem::{lowest, sort_by_score};

/// Of each customer's facilities, by reduced cost.
const MOST_OPTIONS: usize = 8;
const MOST_PASSES: usize = 30;

#[derive(Clone, Copy, Default)]
struct Offer {
    slot: usize,
    cost: f64,
    /// The customer's demand, if the facility is far from it.
    far: f64,
}

pub struct Sourcing<'a> {
    costs: &'a Costs,
    open: &'a [usize],
    offers: Vec<Vec<Offer>>,
    taken: Vec<Offer>,
    /// For each open facility, its customers that have another offer.
    movable: Vec<Vec<usize>>,
    /// For each open facility and then for service from afar: how far it is over its limit, and the price of that.
    excess: Vec<f64>,
    prices: Vec<f64>,
    least_gain: f64,
}

impl<'a> Sourcing<'a> {
    /// `split` is the best routing through `open`, which serves everyone. Offers that would add more than `budget` to
    /// its cost are left out. `start` may give a customer's first facility.
    pub fn new(costs: &'a Costs, open: &'a [usize], split: &Routing, budget: f64, start: &[Option<usize>]) -> Self {
        let mut largest = vec![(0.0, None); costs.customers.len()];
        for delivery in split.deliveries.iter() {
            if delivery.quantity > largest[delivery.to].0 {
                largest[delivery.to] = (delivery.quantity, Some(delivery.from));
            }
        }
        let (mut offers, mut taken, mut regret) = (Vec::new(), Vec::new(), 0.0);
        let reduced = |offer: &Offer, demand: f64| {
            let [price, inbound] = split.prices[offer.slot];
            offer.cost + demand * (price - inbound) + split.far_price * offer.far
        };
        for (customer, &demand) in costs.demand.iter().enumerate() {
            let offer = |(slot, &facility): (usize, &usize)| Offer {
                slot,
                cost: demand * (costs.outbound(facility, customer) + split.prices[slot][1]),
                far: if costs.is_far(facility, customer) { demand } else { 0.0 },
            };
            let mut own: Vec<Offer> =
                open.iter().enumerate().filter(|(_, it)| costs.can_serve(**it, customer)).map(offer).collect();
            let least = own.iter().map(|offer| reduced(offer, demand)).fold(f64::INFINITY, f64::min);
            own.retain(|offer| reduced(offer, demand) - least <= budget);
            if own.len() > MOST_OPTIONS {
                sort_by_score(&mut own, |offer| reduced(offer, demand));
                own.truncate(MOST_OPTIONS);
            }
            regret += own.iter().map(|offer| reduced(offer, demand) - least).sum::<f64>() / own.len() as f64;
            let wanted = [start.get(customer).copied().flatten(), largest[customer].1];
            let first = wanted.iter().find_map(|&facility| own.iter().find(|offer| Some(open[offer.slot]) == facility));
            taken.push(*first.unwrap_or(&own[0]));
            offers.push(own);
        }
        let scale = Some(regret / costs.total_demand).filter(|scale| *scale > 0.0).unwrap_or(1.0);
        let duals = split.prices.iter().map(|[price, inbound]| price - inbound).chain([split.far_price]);
        let limits = open.iter().map(|&facility| costs.capacity[facility]).chain([costs.most_far]);
        let mut sourcing = Self {
            costs,
            open,
            offers,
            taken,
            movable: vec![Vec::new(); open.len()],
            excess: limits.map(|limit| -limit - 0.5 * costs.slack).collect(),
            prices: duals.map(|dual| 1.5 * dual.max(0.0) + 0.5 * scale).collect(),
            least_gain: 1e-10 * (scale * costs.total_demand + split.cost),
        };
        (0..costs.demand.len()).for_each(|customer| sourcing.join(customer, sourcing.taken[customer]));
        sourcing
    }

    fn join(&mut self, customer: usize, offer: Offer) {
        self.taken[customer] = offer;
        self.excess[offer.slot] += self.costs.demand[customer];
        self.excess[self.open.len()] += offer.far;
        if self.offers[customer].len() > 1 {
            self.movable[offer.slot].push(customer);
        }
    }

    fn shift(&mut self, customer: usize, offer: Offer) {
        let old = self.taken[customer];
        self.excess[old.slot] -= self.costs.demand[customer];
        self.excess[self.open.len()] -= old.far;
        self.movable[old.slot].retain(|&other| other != customer);
        self.join(customer, offer);
    }

    /// What a change of load adds to the price of a limit's excess.
    #[inline]
    fn charge(&self, limit: usize, change: f64) -> f64 {
        let over = |excess: f64| if excess > 0.0 { excess } else { 0.0 };
        self.prices[limit] * (over(self.excess[limit] + change) - over(self.excess[limit]))
    }

    /// Makes the best shift of one customer, alone or ejecting another. Says whether one gained.
    fn improve(&mut self, customer: usize, may_eject: bool) -> bool {
        let (old, demand, service) = (self.taken[customer], self.costs.demand[customer], self.open.len());
        let (mut best, mut chosen, relief) = (-self.least_gain, None, self.charge(old.slot, -demand));
        for &new in self.offers[customer].iter().filter(|offer| offer.slot != old.slot) {
            let (cost, far) = (new.cost - old.cost, new.far - old.far);
            let alone = cost + relief + self.charge(service, far);
            let shifted = alone + self.charge(new.slot, demand);
            if shifted < best {
                (best, chosen) = (shifted, Some((new, None)));
            }
            if !may_eject || alone >= 0.0 || self.excess[new.slot] + demand <= 0.0 {
                continue;
            }
            for &other in &self.movable[new.slot] {
                let (left, size) = (self.taken[other], self.costs.demand[other]);
                let base = cost - left.cost + self.charge(new.slot, demand - size);
                for &next in self.offers[other].iter().filter(|offer| offer.slot != new.slot) {
                    let ends = match next.slot == old.slot {
                        true => self.charge(old.slot, size - demand),
                        false => relief + self.charge(next.slot, size),
                    };
                    let chained = base + next.cost + ends + self.charge(service, far + next.far - left.far);
                    if chained < best {
                        (best, chosen) = (chained, Some((new, Some((other, next)))));
                    }
                }
            }
        }
        let Some((new, ejected)) = chosen else { return false };
        self.shift(customer, new);
        ejected.into_iter().for_each(|(other, next)| self.shift(other, next));
        true
    }

    fn descend(&mut self, order: &[usize]) {
        let mut may_eject = false;
        for _ in 0..MOST_PASSES {
            let moved = order.iter().filter(|&&customer| self.improve(customer, may_eject)).count();
            if moved == 0 && may_eject {
                return;
            }
            may_eject |= moved == 0;
        }
    }

    fn sources(&self) -> Vec<Option<usize>> {
        self.taken.iter().map(|offer| Some(self.open[offer.slot])).collect()
    }

    /// The cheapest assignment that fits, of those met until so many rounds pass without one.
    pub fn search(
        &mut self,
        patience: usize,
        rng: &mut Pcg64Mcg,
        mut must_stop: impl FnMut() -> bool,
    ) -> Option<Routing> {
        let mut order: Vec<usize> = (0..self.taken.len()).filter(|&customer| self.offers[customer].len() > 1).collect();
        let (mut best, mut least, mut idle) = (None, f64::INFINITY, 0);
        let first_prices = self.prices.clone();
        while idle < patience {
            rand::seq::SliceRandom::shuffle(&mut order[..], rng);
            self.descend(&order);
            let cost: f64 = self.taken.iter().map(|offer| offer.cost).sum();
            let fits = self.excess.iter().all(|&excess| excess <= 0.0);
            idle += 1;
            if fits && cost < least - self.least_gain {
                (best, least, idle) = (Some(self.sources()), cost, 0);
            }
            if order.is_empty() || must_stop() {
                break;
            }
            for ((price, &excess), first) in self.prices.iter_mut().zip(&self.excess).zip(&first_prices) {
                let factor = match (fits || cost >= least, excess > 0.0) {
                    (true, _) => rng.random_range(0.3..0.9),
                    (false, true) => rng.random_range(1.3..2.5),
                    (false, false) => 0.95,
                };
                *price = (*price * factor).clamp(1e-3 * first, 1e9 * first);
            }
        }
        Some(Routing::assigned(self.costs, best?.into_iter()))
    }
}

/// For facilities that cannot serve everyone: the largest customers first, each from the cheapest that has room.
pub fn as_many_as_fit(costs: &Costs, open: &[usize]) -> Routing {
    let (mut room, mut supply) = (costs.capacity.clone(), costs.supply.clone());
    let mut order: Vec<usize> = (0..costs.demand.len()).collect();
    sort_by_score(&mut order, |&customer| -costs.demand[customer]);
    let mut sources = vec![None; order.len()];
    for customer in order {
        let demand = costs.demand[customer];
        let routes =
            |facility: usize| (0..costs.plants.len()).filter(move |&plant| costs.inbound(facility)[plant].is_finite());
        let fits = |&facility: &usize| {
            let is_supplied =
                costs.plants.is_empty() || routes(facility).map(|plant| supply[plant]).sum::<f64>() >= demand;
            costs.can_serve(facility, customer) && room[facility] + costs.slack >= demand && is_supplied
        };
        let offers = open.iter().copied().filter(fits).map(|facility| (facility, costs.outbound(facility, customer)));
        let Some((facility, _)) = lowest(offers) else { continue };
        (sources[customer], room[facility]) = (Some(facility), room[facility] - demand);
        routes(facility).fold(demand, |wanted, plant| {
            let drawn = wanted.min(supply[plant]);
            supply[plant] -= drawn;
            wanted - drawn
        });
    }
    Routing::assigned(costs, sources.into_iter())
}
