//! Simulated annealing on swaps, for many sites and many facilities.
//!
//! As in Resende and Werneck's tables, a swap changes the cost by what closing loses, less what opening gains, less a
//! correction. Only the customers near the opening site share in the last two, so a try costs a neighbourhood's work.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::nearby::{Lists, Strip, two_lowest};
use super::untabled::{Nearest, Untabled};
use crate::problem::{lesser, lowest, sort_by_score};
use crate::search::Search;

/// More candidates than this for each facility are sampled: half beside the facilities, and half anywhere.
const CANDIDATES_EACH: usize = 50;
/// A customer lists the sites within this many times the distance to its second facility.
const SLACK: f64 = 1.15;
const MOST_ENTRIES: usize = 10_000_000;
/// The first temperature, as a share of what one facility costs with its customers.
const HEAT: f64 = 0.04;
/// The last temperature, as a share of the first.
const COOLING: f64 = 0.06;

struct Annealing<'a> {
    costs: &'a Untabled<'a>,
    sites_of: Lists,
    customers_of: Lists,
    open: Vec<usize>,
    is_open: Vec<bool>,
    /// Where a list is too short, these may not be the nearest. Then the cost is only overstated.
    nearest: Vec<Nearest>,
    /// The same sites, packed to be scanned.
    servers: Vec<[u16; 2]>,
    /// What closing each open site would add to the cost.
    losses: Vec<f64>,
    /// The free facility whose loss is least.
    least_missed: Option<usize>,
    corrections: Vec<f64>,
    touched: Vec<usize>,
}

/// Cools from `heat`, a share of one facility's cost, over so many sweeps of the candidates, and offers the plan.
pub fn anneal(costs: &Untabled, open: &[usize], heat: f64, sweeps: usize, search: &mut Search) -> Option<Vec<usize>> {
    let (mut candidates, nearest) = (sampled(costs, open, search), costs.nearest(open));
    let first = heat * costs.cost(open, &nearest) / open.len() as f64;
    let mut state = Annealing::new(costs, open, nearest, &candidates, search)?;
    for sweep in 0.. {
        let temperature = if sweep < sweeps { first * COOLING.powf(sweep as f64 / sweeps as f64) } else { 0.0 };
        candidates.shuffle(&mut search.rng);
        let mut has_moved = false;
        for some in candidates.chunks(64) {
            if search.must_stop() {
                break;
            }
            for &site in some {
                let tolerated = -temperature * search.rng.random::<f64>().max(f64::MIN_POSITIVE).ln();
                has_moved |= state.try_site(site, tolerated - 1e-6 * first);
            }
        }
        if search.must_stop() || (sweep >= sweeps && !has_moved) || sweep > sweeps + 50 {
            break;
        }
    }
    costs.offer(&state.open, search);
    Some(state.open)
}

fn sampled(costs: &Untabled, open: &[usize], search: &mut Search) -> Vec<usize> {
    let all: Vec<usize> = costs.site_bounds.allowed().collect();
    if all.len() <= CANDIDATES_EACH * open.len() {
        return all;
    }
    let mut some: Vec<usize> =
        all.choose_multiple(&mut search.rng, CANDIDATES_EACH / 2 * open.len()).copied().collect();
    for &facility in open {
        // Each round looks at another scale, from the very nearest outward.
        let mut near: Vec<(usize, f64)> =
            all.iter().map(|&site| (site, costs.problem.distance(facility, site))).collect();
        let count =
            search.rng.random_range(CANDIDATES_EACH / 2..=(all.len() / open.len() / 8).max(CANDIDATES_EACH / 2));
        near.select_nth_unstable_by(count - 1, |a, b| a.1.total_cmp(&b.1));
        some.extend(
            near[..count].choose_multiple(&mut search.rng, CANDIDATES_EACH / 2).map(|near| near.0).chain([facility]),
        );
    }
    sort_by_score(&mut some, |&site| site as f64);
    some.dedup();
    some
}

impl<'a> Annealing<'a> {
    fn new(
        costs: &'a Untabled<'a>,
        open: &[usize],
        nearest: Vec<Nearest>,
        candidates: &[usize],
        search: &mut Search,
    ) -> Option<Self> {
        let radius =
            |(two, &weight): (&Nearest, &f64)| if weight > 0.0 { SLACK * two[1].1.max(1.3 * two[0].1) } else { 0.0 };
        let mut radii: Vec<f64> = nearest.iter().zip(costs.weight).map(radius).collect();
        let sites_of = Strip::new(costs.problem, candidates.iter().copied()).lists(&mut radii, MOST_ENTRIES, search)?;
        let sites = nearest.len();
        let mut state = Self {
            costs,
            customers_of: sites_of.reversed(),
            sites_of,
            open: open.to_vec(),
            is_open: costs.site_bounds.tally(open).into_iter().map(|held| held > 0).collect(),
            nearest: vec![[(0, 0.0); 2]; sites],
            servers: vec![[u16::MAX; 2]; sites],
            losses: costs.fixed.iter().map(|fixed| -fixed).collect(),
            least_missed: None,
            corrections: vec![0.0; sites],
            touched: Vec::new(),
        };
        for (customer, two) in nearest.into_iter().enumerate().filter(|&(customer, _)| costs.weight[customer] > 0.0) {
            state.assign(customer, two);
        }
        state.find_least_missed();
        Some(state)
    }

    fn assign(&mut self, customer: usize, two: Nearest) {
        let (weight, [first, second]) =
            (self.costs.weight[customer], std::mem::replace(&mut self.nearest[customer], two));
        self.losses[first.0] -= weight * (second.1 - first.1);
        self.losses[two[0].0] += weight * (two[1].1 - two[0].1);
        self.servers[customer] = two.map(|(site, _)| site as u16);
    }

    fn find_least_missed(&mut self) {
        let free = self.open.iter().filter(|&&site| !self.costs.site_bounds.must_open(site));
        self.least_missed = lowest(free.map(|&site| (site, self.losses[site]))).map(|least| least.0);
    }

    /// Makes the best move that opens or closes this site, if it costs less than is tolerated.
    #[inline(never)]
    fn try_site(&mut self, site: usize, tolerated: f64) -> bool {
        let (costs, is_counted) = (self.costs, self.costs.site_bounds.count.is_some());
        if self.is_open[site] {
            let drops = !is_counted
                && self.open.len() > 2
                && !costs.site_bounds.must_open(site)
                && self.losses[site] < tolerated;
            return drops && self.swap(Some(site), None);
        }
        let mut change = costs.fixed[site];
        for (customer, distance) in self.customers_of.of(site) {
            let [first, second] = self.nearest[customer];
            if distance < second.1 {
                let (weight, nearer) = (costs.weight[customer], lesser(distance, first.1));
                change -= weight * (first.1 - nearer);
                if self.corrections[first.0] == 0.0 {
                    self.touched.push(first.0);
                }
                self.corrections[first.0] += weight * (second.1 - (distance + first.1 - nearer));
            }
        }
        let near = self.touched.drain(..).map(|other| (other, std::mem::take(&mut self.corrections[other])));
        let closings = near
            .chain(self.least_missed.map(|other| (other, 0.0)))
            .filter(|closing| !costs.site_bounds.must_open(closing.0));
        let closings = closings.map(|(other, correction)| (Some(other), self.losses[other] - correction));
        let best = lowest(closings.chain((!is_counted).then_some((None, 0.0))));
        best.is_some_and(|(closing, loss)| change + loss < tolerated && self.swap(closing, Some(site)))
    }

    #[inline(never)]
    fn swap(&mut self, closing: Option<usize>, opening: Option<usize>) -> bool {
        if let Some(site) = opening {
            self.open.push(site);
            self.is_open[site] = true;
            let customers_of = std::mem::take(&mut self.customers_of);
            for (customer, distance) in customers_of.of(site) {
                if distance < self.nearest[customer][1].1 {
                    self.assign(customer, two_lowest(self.nearest[customer].into_iter().chain([(site, distance)])));
                }
            }
            self.customers_of = customers_of;
        }
        if let Some(site) = closing {
            self.open.retain(|&other| other != site);
            self.is_open[site] = false;
            let has_lost = |servers: &[u16; 2]| (servers[0] == site as u16) | (servers[1] == site as u16);
            for start in (0..self.servers.len()).step_by(64) {
                let block = start..self.servers.len().min(start + 64);
                if self.servers[block.clone()].iter().fold(false, |any, servers| any | has_lost(servers)) {
                    block.for_each(|customer| {
                        if has_lost(&self.servers[customer]) {
                            self.assign(customer, self.nearest_open(customer));
                        }
                    });
                }
            }
        }
        self.find_least_missed();
        true
    }

    fn nearest_open(&self, customer: usize) -> Nearest {
        let listed = Some(self.sites_of.of(customer)).filter(|listed| listed.len() < 8 * self.open.len());
        let two = listed.map(|listed| two_lowest(listed.filter(|near| self.is_open[near.0])));
        two.filter(|two| two[1].1.is_finite()).unwrap_or_else(|| {
            two_lowest(self.open.iter().map(|&site| (site, self.costs.problem.distance(customer, site))))
        })
    }
}

/// Anneals the best plan again and again, for longer each time.
#[derive(Default)]
pub struct Reheating {
    rounds: u32,
}

impl Reheating {
    pub fn has_begun(&self) -> bool {
        self.rounds > 0
    }

    pub fn next(&mut self, costs: &Untabled, search: &mut Search) {
        let can_anneal = |open: &Vec<usize>| open.len() > 1 && costs.problem.longest_route_if_gaps().is_none();
        let Some(best) = search.best().map(|plan| plan.open.clone()).filter(can_anneal) else { return };
        let sweeps = 20 << self.rounds.min(5);
        self.rounds += 1;
        // The lists suit the plan that they were made for, so they are made again as it cools.
        let warm = anneal(costs, &best, HEAT, sweeps / 4, search);
        let cool = warm.and_then(|open| anneal(costs, &open, HEAT / 2.0, sweeps, search));
        cool.and_then(|open| anneal(costs, &open, HEAT / 20.0, 2, search));
    }
}
