//! The worst-failure relaxations that keep a primary and a backup for each customer: LLR, ALR and hybrid (§5.3).

use super::dual::{BRANCHES, Dual, typical_cost};
use super::knapsack::{Item, Knapsack};
use crate::problem::Problem;
use crate::program::trip_cost;
use crate::search::{MultiplierBounds, lowest};

/// One variable Y_ijk. A backup is never nearer than its primary (Theorem 5.1).
struct Route {
    /// An index into the customers.
    row: usize,
    primary: usize,
    backup: usize,
    cost: f64,
    /// What the backup costs on top.
    extra: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Variant {
    /// Relaxes both links and the reliability rows.
    Llr,
    /// Relaxes assignment, the backup link and the reliability rows.
    Alr,
    /// Relaxes assignment and the backup link, and keeps a weakened reliability row for each site as a knapsack.
    Hybrid,
}

/// Its multipliers are: one for each route's backup link (μ); then one for each site's reliability row (π); then one
/// for each route's primary link in LLR, or else one for each customer (λ).
pub struct Backups {
    variant: Variant,
    /// In order of customer, then primary.
    routes: Vec<Route>,
    typical: Vec<f64>,
    sites: usize,
    limit: f64,
    /// No plan's transport costs less (L). Without fixed costs, the bound itself raises it.
    floor: f64,
    bootstraps: bool,
    /// The routes of the last pricing, with their shares.
    chosen: Vec<(usize, f64)>,
}

impl Backups {
    pub fn new(problem: &Problem, variant: Variant) -> Self {
        let (sites, mut routes, mut typical, mut floor) = (problem.candidates(), Vec::new(), Vec::new(), 0.0);
        for (row, customer) in problem.customers().into_iter().enumerate() {
            let costs: Vec<(usize, f64)> =
                sites.iter().map(|&site| (site, trip_cost(problem, customer, site))).collect();
            for &(primary, cost) in &costs {
                let backups = costs.iter().filter(|&&(backup, dearer)| backup != primary && dearer >= cost);
                routes.extend(backups.map(|&(backup, dearer)| Route {
                    row,
                    primary,
                    backup,
                    cost,
                    extra: dearer - cost,
                }));
            }
            typical.push(typical_cost(problem, costs.iter().map(|trip| trip.1)));
            floor += lowest(costs).map_or(0.0, |(_, cost)| cost);
        }
        let (limit, bootstraps) =
            (problem.model.limit.unwrap_or_default() * (1.0 + 1e-9), !problem.model.charges_fixed_costs());
        Self { variant, routes, typical, sites: problem.sites.len(), limit, floor, bootstraps, chosen: Vec::new() }
    }

    /// The routes that share what `same` compares, each run with the index of its first.
    fn runs(&self, same: fn(&Route, &Route) -> bool) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.routes.chunk_by(same).scan(0, |start, run| Some(std::mem::replace(start, *start + run.len())..*start))
    }
}

impl Dual for Backups {
    fn start(&self, multiplier_bounds: &mut MultiplierBounds) -> Vec<f64> {
        let link = |multiplier_bounds: &mut MultiplierBounds| {
            self.routes
                .iter()
                .for_each(|route| multiplier_bounds.push(0.0, f64::INFINITY, self.typical[route.row].powi(2)))
        };
        link(multiplier_bounds);
        // A reliability row is in money, where the others count customers.
        let most = if self.variant == Variant::Hybrid { 0.0 } else { 100.0 };
        (0..self.sites).for_each(|_| multiplier_bounds.push(0.0, most, 0.01));
        let mut start = vec![0.0; multiplier_bounds.low.len()];
        if self.variant == Variant::Llr {
            link(multiplier_bounds);
            start.resize(multiplier_bounds.low.len(), 0.0);
        } else {
            self.typical
                .iter()
                .for_each(|typical| multiplier_bounds.push(f64::NEG_INFINITY, f64::INFINITY, typical.powi(2)));
            start.extend(&self.typical);
        }
        start
    }

    fn price(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        let (backup_links, rest) = multipliers.split_at(self.routes.len());
        let (reliability, own) = rest.split_at(self.sites);
        let all_rows: f64 = reliability.iter().sum();
        let is_llr = self.variant == Variant::Llr;
        let cost = |index: usize| {
            let route = &self.routes[index];
            let relaxed = if is_llr { own[index] } else { -own[route.row] };
            (
                index,
                route.cost * (1.0 + all_rows)
                    + route.extra * reliability[route.primary]
                    + backup_links[index]
                    + relaxed,
            )
        };
        for (index, route) in self.routes.iter().enumerate() {
            prices[route.backup] -= backup_links[index];
            prices[route.primary] -= if is_llr { own[index] } else { 0.0 };
        }
        let (mut rest, mut chosen) = (if is_llr { 0.0 } else { own.iter().sum() } - self.limit * all_rows, Vec::new());
        let at_primary = |a: &Route, b: &Route| (a.row, a.primary) == (b.row, b.primary);
        match self.variant {
            Variant::Llr => {
                for (index, cost) in self.runs(|a, b| a.row == b.row).filter_map(|run| lowest(run.map(cost))) {
                    rest += cost;
                    chosen.push((index, 1.0));
                }
            }
            Variant::Alr => {
                for (index, cost) in
                    self.runs(at_primary).filter_map(|run| lowest(run.map(cost))).filter(|best| best.1 < 0.0)
                {
                    prices[self.routes[index].primary] += cost;
                    chosen.push((index, 1.0));
                }
            }
            Variant::Hybrid => {
                let mut knapsacks: Vec<Knapsack> = (0..self.sites).map(|_| Knapsack::default()).collect();
                let unused = Item { cost: 0.0, weight: 0.0, label: usize::MAX };
                for run in self.runs(at_primary) {
                    let gains = run.clone().map(cost).filter(|route| route.1 < 0.0);
                    let items = gains.map(|(label, cost)| Item { cost, weight: self.routes[label].extra, label });
                    knapsacks[self.routes[run.start].primary].add_class(items.chain([unused]));
                }
                for (site, knapsack) in knapsacks.iter().enumerate() {
                    let Some(packing) = knapsack.pack(self.limit - self.floor, BRANCHES) else { return f64::INFINITY };
                    prices[site] += packing.cost;
                    chosen.extend(packing.chosen.into_iter().filter(|&(label, _)| label != unused.label));
                }
            }
        }
        self.chosen = chosen;
        rest
    }

    fn subgradient(&self, _: &[f64], is_open: &[f64], subgradient: &mut [f64]) {
        let is_llr = self.variant == Variant::Llr;
        let (backup_links, rest) = subgradient.split_at_mut(self.routes.len());
        let (reliability, own) = rest.split_at_mut(self.sites);
        own.fill(1.0);
        reliability.fill(-self.limit);
        for (index, route) in self.routes.iter().enumerate() {
            backup_links[index] = -is_open[route.backup];
            if is_llr {
                own[index] = -is_open[route.primary];
            }
        }
        let mut transport = 0.0;
        for &(index, share) in &self.chosen {
            let route = &self.routes[index];
            let share = if is_llr { share } else { share * is_open[route.primary] };
            backup_links[index] += share;
            own[if is_llr { index } else { route.row }] += if is_llr { share } else { -share };
            reliability[route.primary] += share * route.extra;
            transport += share * route.cost;
        }
        reliability.iter_mut().for_each(|excess| *excess += transport);
    }

    fn hear_bound(&mut self, bound: f64) {
        if self.bootstraps {
            self.floor = self.floor.max(bound);
        }
    }
}
