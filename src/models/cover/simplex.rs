//! The linear relaxation of covering with so many vehicles or facilities, by the dual simplex method on a dense tableau.
//!
//! The variables are the vehicles on each site, those in reach of each customer, and their total. Each has a convex
//! cost that bends only at whole numbers, so a customer takes one row however many vehicles count for it. Any basis
//! suits any node, so one tableau serves the whole tree. Its multipliers are priced afresh, so rounding here can weaken
//! a bound but not break it.

use wide::f64x4;

use super::reach::Reach;
use crate::search::{Search, SiteBounds};

const LANES: usize = 4;
/// Smaller entries, and smaller breaches of a range, are rounding.
const TINY: f64 = 1e-7;
/// Among near ties this favours the larger pivot. The largest demand is 1.
const LENIENCE: f64 = 1e-11;

/// What covering is worth.
pub struct Rewards<'a> {
    pub demand: &'a [f64],
    /// The share of a demand that each further vehicle covers.
    pub shares: Vec<f64>,
    /// What a customer's first vehicle earns besides. With it, no vehicle may earn less than the next.
    pub for_the_first: f64,
}

impl<'a> Rewards<'a> {
    /// Of so many vehicles, each busy with this probability.
    pub fn expected(demand: &'a [f64], busy: f64, count: usize) -> Self {
        Self {
            demand,
            shares: (0..count as i32).map(|level| (1.0 - busy) * busy.powi(level)).collect(),
            for_the_first: 0.0,
        }
    }

    /// A customer pays for its second facility, and this penalty for having none. It is no less than any demand.
    pub fn backup(demand: &'a [f64], penalty: f64) -> Self {
        Self { demand, shares: vec![0.0, 1.0], for_the_first: penalty }
    }
}

#[derive(Clone, Copy, Default)]
struct Variable {
    /// A site, or past the sites a customer, or past those the total.
    index: usize,
    demand: f64,
    for_the_first: f64,
    range: [i32; 2],
    /// Its value. A basic variable is priced as if it lay from here to one more.
    level: i32,
}

pub struct Simplex {
    sites: usize,
    unit: f64,
    /// The share of a demand that each further vehicle covers. The last is zero.
    shares: Vec<f64>,
    /// Each basic variable is its row times the others.
    basic: Vec<Variable>,
    others: Vec<Variable>,
    rows: Vec<Vec<f64>>,
    /// Each basic variable's value, and its row's squared length.
    values: Vec<f64>,
    lengths: Vec<f64>,
    /// What the basic variables' cost gains by a unit of each other.
    rates: Vec<f64>,
}

/// Adds a multiple of one row to another, and returns its new squared length.
#[inline]
fn add(row: &mut [f64], factor: f64, other: &[f64]) -> f64 {
    let mut squares = f64x4::ZERO;
    for (own, other) in row.as_chunks_mut::<LANES>().0.iter_mut().zip(other.as_chunks::<LANES>().0) {
        let sum = f64x4::new(*own) + f64x4::splat(factor) * f64x4::new(*other);
        (*own, squares) = (sum.to_array(), squares + sum * sum);
    }
    squares.reduce_add()
}

impl Simplex {
    /// It starts from the prices that suit the plan `open`.
    pub fn new(reach: &Reach, rewards: Rewards, site_bounds: &SiteBounds, open: &[usize]) -> Self {
        let Rewards { demand, mut shares, for_the_first } = rewards;
        let (sites, count) = (site_bounds.sites(), open.len() as i32);
        let unit = demand.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let others: Vec<Variable> =
            site_bounds.allowed().map(|index| Variable { index, ..Variable::default() }).collect();
        let width = others.len().next_multiple_of(LANES);
        let customer = |(customer, level): (usize, u16)| {
            let level = i32::from(level.saturating_sub(1));
            let (demand, for_the_first) = (demand[customer] / unit, for_the_first / unit);
            Variable { index: sites + customer, demand, for_the_first, range: [0, i32::MAX], level }
        };
        let total = Variable { index: usize::MAX, range: [count; 2], level: count, ..Variable::default() };
        let basic: Vec<Variable> = reach.counts(open).into_iter().enumerate().map(customer).chain([total]).collect();
        let mut rows = vec![vec![0.0; width]; basic.len()];
        for (column, site) in others.iter().enumerate() {
            reach.customers(site.index).chain([demand.len()]).for_each(|row| rows[row][column] = 1.0);
        }
        shares.push(0.0);
        let lengths = rows.iter().map(|row| row.iter().sum()).collect();
        let (values, rates) = (vec![0.0; basic.len()], vec![0.0; width]);
        let mut simplex = Self { sites, unit, shares, basic, others, rows, values, lengths, rates };
        for (variable, row) in simplex.basic.iter().zip(&simplex.rows) {
            let slope = simplex.slope(variable, variable.level);
            add(&mut simplex.rates, slope, row);
        }
        // The best site makes up the total, which leaves the others empty.
        let best =
            (0..simplex.others.len()).min_by(|&a, &b| simplex.rates[a].total_cmp(&simplex.rates[b])).unwrap_or(0);
        let rate = simplex.rates[best];
        add(&mut simplex.rates, -rate, &simplex.rows[demand.len()]);
        simplex.rates[best] = 0.0;
        simplex.pivot(demand.len(), best, rate);
        simplex
    }

    /// Of a variable's cost, from this level to the next.
    #[inline(always)]
    fn slope(&self, variable: &Variable, level: i32) -> f64 {
        let besides = if level == 0 { variable.for_the_first } else { 0.0 };
        -variable.demand * self.shares[(level as usize).min(self.shares.len() - 1)] - besides
    }

    /// The same just above or below a level, where leaving the range is infinitely dear.
    #[inline(always)]
    fn slope_beside(&self, variable: &Variable, level: i32, is_above: bool) -> f64 {
        match is_above {
            true if level >= variable.range[1] => f64::INFINITY,
            false if level <= variable.range[0] => f64::NEG_INFINITY,
            _ => self.slope(variable, level - i32::from(!is_above)),
        }
    }

    /// Says whether it reached the optimum.
    pub fn solve(&mut self, site_bounds: &SiteBounds, search: &mut Search) -> bool {
        let sites = self.sites;
        let range = |site: usize| [site_bounds.lower[site], site_bounds.upper[site]].map(i32::from);
        for site in self.basic.iter_mut().filter(|variable| variable.index < sites) {
            site.range = range(site.index);
            site.level = site.level.min(site.range[1] - 1).max(site.range[0]);
        }
        for column in 0..self.others.len() {
            let (site, rate) = (&mut self.others[column], self.rates[column]);
            if site.index < sites {
                let ([low, high], before) = (range(site.index), site.level);
                site.range = [low, high];
                site.level = if rate.abs() > 1e3 * LENIENCE { site.range[usize::from(rate < 0.0)] } else { before };
                site.level = site.level.clamp(low, high);
                let change = f64::from(site.level - before);
                if change != 0.0 {
                    self.values.iter_mut().zip(&self.rows).for_each(|(value, row)| *value += change * row[column]);
                }
            }
        }
        let between_polls = 1 + 1_000_000 / (self.rows.len() * self.rates.len());
        for step in 1..20 * (self.basic.len() + self.others.len() + self.shares.len()) {
            let Some((row, is_over)) = self.worst_row() else { return true };
            if !self.mend(row, is_over) || (step % between_polls == 0 && search.must_stop()) {
                break;
            }
        }
        false
    }

    /// The basic variable that is farthest from where it is priced, by the steepest edge, and whether it is over.
    fn worst_row(&self) -> Option<(usize, bool)> {
        let (mut worst, mut steepest) = (None, 0.0);
        for (row, ((variable, value), length)) in self.basic.iter().zip(&self.values).zip(&self.lengths).enumerate() {
            let over = value - f64::from((variable.level + 1).min(variable.range[1]));
            let breach = if over > 0.0 { over } else { f64::from(variable.level) - value };
            if breach > TINY && breach * breach > steepest * (1.0 + length) {
                (worst, steepest) = (Some((row, over > 0.0)), breach * breach / (1.0 + length));
            }
        }
        worst
    }

    /// Moves a basic variable's price until it is that of its next stretch, or another variable is worth moving
    /// instead. Returns false if neither ever happens.
    fn mend(&mut self, row: usize, is_over: bool) -> bool {
        let (leaving, sign) = (self.basic[row], if is_over { 1.0 } else { -1.0 });
        let (end, slope) =
            ((leaving.level + i32::from(is_over)).min(leaving.range[1]), self.slope(&leaving, leaving.level));
        let mut step = sign * (self.slope_beside(&leaving, end, is_over) - slope);
        let (mut entering, mut least) = (None, step);
        for (column, ((other, entry), rate)) in self.others.iter().zip(&self.rows[row]).zip(&self.rates).enumerate() {
            if entry.abs() > TINY {
                let rises = sign * entry < 0.0;
                let slack = (self.slope_beside(other, other.level, rises) + rate) * if rises { 1.0 } else { -1.0 };
                let slack = if slack > 0.0 { slack } else { 0.0 };
                if slack + LENIENCE < least * entry.abs() {
                    (entering, least, step) =
                        (Some((column, rises)), (slack + LENIENCE) / entry.abs(), slack / entry.abs());
                }
            }
        }
        if step == f64::INFINITY {
            return false;
        }
        add(&mut self.rates, sign * step, &self.rows[row]);
        let Some((column, rises)) = entering else {
            self.basic[row].level += sign as i32;
            return true;
        };
        self.basic[row].level = end;
        self.pivot(row, column, -slope - sign * step);
        self.basic[row].level -= i32::from(!rises);
        true
    }

    /// Swaps a basic variable, which goes to its level at this rate, for another.
    fn pivot(&mut self, row: usize, column: usize, rate: f64) {
        let mut own = std::mem::take(&mut self.rows[row]);
        let inverse = 1.0 / own[column];
        let change = (f64::from(self.basic[row].level) - self.values[row]) * inverse;
        own.iter_mut().for_each(|entry| *entry *= -inverse);
        own[column] = inverse;
        for ((other, value), length) in self.rows.iter_mut().zip(&mut self.values).zip(&mut self.lengths) {
            let factor = other.get_mut(column).map_or(0.0, std::mem::take);
            if factor.abs() > LENIENCE {
                *value += factor * change;
                *length = add(other, factor, &own);
            }
        }
        self.values[row] = f64::from(self.others[column].level) + change;
        self.lengths[row] = own.iter().map(|entry| entry * entry).sum();
        (self.rows[row], self.rates[column]) = (own, rate);
        std::mem::swap(&mut self.basic[row], &mut self.others[column]);
    }

    /// Writes what each customer would pay for a vehicle, and the vehicles on each site.
    pub fn read(&self, multipliers: &mut [f64], vehicles: &mut [f64]) {
        let basic = self.basic.iter().zip(&self.values).map(|(own, &value)| (own, value, -self.slope(own, own.level)));
        let others = self.others.iter().zip(&self.rates).map(|(own, &rate)| (own, f64::from(own.level), rate));
        for (variable, value, paid) in basic.chain(others) {
            if variable.index < self.sites {
                vehicles[variable.index] = value;
            } else if let Some(multiplier) = multipliers.get_mut(variable.index - self.sites) {
                *multiplier = paid * self.unit;
            }
        }
    }
}

/// A feasible point and multipliers that give the same value prove each other optimal.
#[test]
fn each_node_of_a_series_ends_with_no_duality_gap() {
    use rand::Rng;

    for seed in 0..200 {
        let mut search = Search::new(&(), None, 0.0, seed);
        let dice = &mut search.rng;
        let (customers, sites, most) = (dice.random_range(0..30), dice.random_range(1..20), dice.random_range(1..4));
        let (count, busy) = (dice.random_range(1..=sites * most), [0.0, 0.3, 0.8, 1.0][seed as usize % 4]);
        let demand: Vec<f64> = (0..customers).map(|_| dice.random_range(1..4).into()).collect();
        let covers: Vec<bool> = (0..customers * sites).map(|_| dice.random_bool(0.25)).collect();
        let root = SiteBounds { lower: vec![0; sites], upper: vec![most as u16; sites], count: Some(count) };
        let everyone: Vec<usize> = (0..customers).collect();
        let reach = Reach::new(&everyone, &root, |one, site| covers[one * sites + site], &mut search).unwrap();
        let is_backup = seed % 5 == 4;
        let rewards = if is_backup { Rewards::backup(&demand, 9.0) } else { Rewards::expected(&demand, busy, count) };
        let mut simplex = Simplex::new(&reach, rewards, &root, &crate::search::local::filled(&root, Vec::new()));
        for _ in 0..8 {
            let mut node = root.clone();
            for site in 0..sites {
                node.upper[site] -= u16::from(search.rng.random_bool(0.2));
                node.lower[site] = node.upper[site].min(search.rng.random_bool(0.1).into());
            }
            if !node.settle() {
                continue;
            }
            assert!(simplex.solve(&node, &mut search), "seed {seed}");
            let (mut paid, mut held, mut prices) = (vec![0.0; customers], vec![0.0; sites], vec![0.0; sites]);
            simplex.read(&mut paid, &mut held);
            let fits = |site: usize| held[site].clamp(node.lower[site].into(), node.upper[site].into()) - held[site];
            assert!((0..sites).all(|site| fits(site).abs() < 1e-6));
            assert!((held.iter().sum::<f64>() - count as f64).abs() < 1e-6);
            let mut gap = 0.0;
            for (one, paid) in paid.into_iter().enumerate() {
                let covered = |vehicles: f64| match is_backup {
                    true => [0.0, 9.0, 9.0 + demand[one]][(vehicles as usize).min(2)],
                    false => demand[one] * (1.0 - busy.powi(vehicles as i32)),
                };
                let near: f64 = reach.sites(one).map(|site| held[site]).sum();
                gap += (0..=count).map(|wanted| covered(wanted as f64) - paid * wanted as f64).fold(0.0, f64::max);
                gap -= covered(near) + near.fract() * (covered(near.trunc() + 1.0) - covered(near));
                reach.sites(one).for_each(|site| prices[site] -= paid);
            }
            gap -= crate::search::Chooser::new(&node).choose(&prices, &mut Vec::new());
            assert!(gap.abs() < 1e-6, "seed {seed}: {gap}");
        }
    }
}
