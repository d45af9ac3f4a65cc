//! The exact search when only the k farthest sites count.
//!
//! That objective is not monotone in the distances (Lemma 2.2): a site that rarely calls can lower it by being far
//! away, since it then pushes a likely caller out of the k. So "serve everyone from the nearest site not yet closed"
//! is no bound. The bound here lets the quietest sites that could still be far enough take the last places.

use super::callers::Callers;
use crate::problem::{Distances, sort_by_score};
use crate::search::{Search, SiteBounds, Step, local, lowest};
use crate::solution::Plan;

struct Tree<'a> {
    distances: &'a Distances,
    callers: Callers,
    /// The sites from the least likely to call to the most.
    quietest_first: Vec<usize>,
    site_bounds: SiteBounds,
    open: Vec<usize>,
    count: usize,
    allowed: usize,
    /// Each customer's nearest site that is not closed, and how far it is.
    nearest_allowed: Vec<usize>,
    least: Vec<f64>,
    /// Changes to those, for undoing.
    trail: Vec<(usize, usize)>,
    is_counted: Vec<bool>,
    visits: usize,
}

pub fn prove(distances: &Distances, callers: Callers, site_bounds: &SiteBounds, search: &mut Search) {
    let sites = site_bounds.sites();
    let mut quietest_first: Vec<usize> = (0..sites).collect();
    sort_by_score(&mut quietest_first, |&site| callers.probability[site]);
    let (nearest_allowed, least) = (0..sites).filter_map(|customer| distances.ranked(customer).next()).unzip();
    let (open, count, allowed) =
        (site_bounds.required(), site_bounds.count.unwrap_or(1), site_bounds.allowed().count());
    let most = distances.nearest(&open);
    let (site_bounds, trail, is_counted) = (site_bounds.clone(), Vec::new(), vec![false; sites]);
    let mut tree = Tree {
        distances,
        callers,
        quietest_first,
        site_bounds,
        open,
        count,
        allowed,
        nearest_allowed,
        least,
        trail,
        is_counted,
        visits: 0,
    };
    search.raise_bound(tree.bound(&most));
    if tree.visit(&most, search) {
        search.raise_bound(f64::INFINITY);
    }
}

impl Tree<'_> {
    /// The lowest objective of any distances from `least` to `most`.
    ///
    /// Let the k-th largest distance be t. The sites whose least distance exceeds t count, at that distance at
    /// best. The other places go, at t at best, to sites that can be that far: at best the quietest.
    fn bound(&mut self, most: &[f64]) -> f64 {
        self.callers.rank(&self.least);
        let Callers { probability, counted, order } = &self.callers;
        let (mut bound, mut expected, mut all_quiet) = (f64::INFINITY, 0.0, 1.0);
        self.is_counted.fill(false);
        for (rank, &site) in order[..*counted].iter().enumerate() {
            let threshold = self.least[site];
            let fillers =
                self.quietest_first.iter().filter(|&&other| !self.is_counted[other] && most[other] >= threshold);
            let (places, fillers_quiet) = fillers
                .take(counted - rank)
                .fold((0, 1.0), |(places, quiet), &other| (places + 1, quiet * (1.0 - probability[other])));
            if places == counted - rank {
                bound = bound.min(expected + all_quiet * (1.0 - fillers_quiet) * threshold);
            }
            expected += all_quiet * probability[site] * threshold;
            all_quiet *= 1.0 - probability[site];
            self.is_counted[site] = true;
        }
        bound
    }

    /// Searches the plans that add to `open`, whose distances are `most`. Returns false if it had to stop.
    fn visit(&mut self, most: &[f64], search: &mut Search) -> bool {
        if self.open.len() == self.count {
            let open = &self.open;
            if search.offer(self.callers.expected_largest(most), || Plan::opening(open)) {
                search.step(|| Step::new("Find a better plan", open));
            }
            return true;
        }
        let (trail_length, mut closed, mut finished) = (self.trail.len(), Vec::new(), true);
        let mut closer = most.to_vec();
        while finished && self.allowed >= self.count && !search.prune(self.bound(most)) {
            self.visits += 1;
            let Some(site) = self.site_to_decide(most) else {
                // Every distance is settled, whichever sites make up the count.
                let plan = local::filled(&self.site_bounds, self.open.clone());
                search.offer(self.callers.expected_largest(most), || Plan::opening(&plan));
                break;
            };
            closer
                .iter_mut()
                .zip(most)
                .zip(self.distances.column(site))
                .for_each(|((new, &old), &to_site)| *new = old.min(to_site));
            self.open.push(site);
            finished = !(self.visits % 64 == 1 && search.must_stop()) && self.visit(&closer, search);
            self.open.pop();
            self.close(site);
            closed.push(site);
        }
        for (customer, site) in self.trail.drain(trail_length..).rev() {
            (self.nearest_allowed[customer], self.least[customer]) = (site, self.distances.between(customer, site));
        }
        self.allowed += closed.len();
        closed.into_iter().for_each(|site| self.site_bounds.upper[site] = 1);
        finished
    }

    /// The nearest allowed site of the customer that could add the most to the objective.
    fn site_to_decide(&self, most: &[f64]) -> Option<usize> {
        let unsettled = (0..most.len()).filter(|&customer| most[customer] > self.least[customer]);
        let urgency = |customer: usize| {
            (most[customer].min(1e30) * (0.5 + self.callers.probability[customer])) + self.least[customer]
        };
        lowest(unsettled.map(|customer| (customer, -urgency(customer))))
            .map(|(customer, _)| self.nearest_allowed[customer])
    }

    fn close(&mut self, site: usize) {
        self.site_bounds.upper[site] = 0;
        self.allowed -= 1;
        for customer in 0..self.least.len() {
            if self.nearest_allowed[customer] == site
                && let Some(next) = self.distances.ranked(customer).find(|&(other, _)| self.site_bounds.may_open(other))
            {
                self.trail.push((customer, site));
                (self.nearest_allowed[customer], self.least[customer]) = next;
            }
        }
    }
}
