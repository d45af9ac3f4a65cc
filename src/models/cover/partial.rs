//! Covering a share of demand, by asking of one count after another whether maximal covering reaches that share.

use super::reach::Reach;
use super::vehicles;
use crate::models::family::Instance;
use crate::search::{Method, Options, Search, SiteBounds, Step, local, lowest};
use crate::solution::Plan;

/// So wide that any plan which reaches the share ends the question.
const ANY_PLAN: f64 = 1e9;

/// It must be possible to leave no more than `most_uncovered` out.
pub fn solve(reach: &Reach, demand: &[f64], most_uncovered: f64, instance: &Instance, search: &mut Search) {
    let Instance { options, site_bounds, .. } = instance;
    let question = Question { reach, demand, most_uncovered, site_bounds };
    search.whole_numbers = true;
    let is_greedy = options.method == Method::Greedy;
    question.complete(site_bounds.required(), search);
    if is_greedy {
        return;
    }
    question.complete(site_bounds.salvage(options.start_sites()), search);
    search.raise_bound(site_bounds.required().len().max(1) as f64);
    // Bisect with the relaxation alone, and then settle the hard counts from above.
    let mut undecided = search.bound() as usize;
    while (undecided as f64) < search.value() && !search.must_stop() {
        let count = (undecided + search.value() as usize - 1).div_ceil(2);
        if !question.ask(count, Method::Lagrangian, search) {
            undecided = count + 1;
        }
    }
    let mut may_go_lower = options.method == Method::Exact;
    while may_go_lower && !search.is_proved() && !search.must_stop() {
        may_go_lower = question.ask(search.value() as usize - 1, Method::Exact, search);
    }
}

struct Question<'a> {
    reach: &'a Reach,
    demand: &'a [f64],
    most_uncovered: f64,
    site_bounds: &'a SiteBounds,
}

impl Question<'_> {
    fn is_enough(&self, counts: &[u16]) -> bool {
        let uncovered = self.demand.iter().zip(counts).filter(|(_, count)| **count == 0).map(|(demand, _)| demand);
        uncovered.sum::<f64>() <= self.most_uncovered
    }

    /// Adds the site that covers the most until the share is reached, and offers that.
    fn complete(&self, mut open: Vec<usize>, search: &mut Search) {
        let mut counts = self.reach.counts(&open);
        while open.is_empty() || !self.is_enough(&counts) {
            let gain = |site: usize| {
                self.reach.customers(site).filter(|&one| counts[one] == 0).map(|one| self.demand[one]).sum::<f64>()
            };
            let spare = local::openings(self.site_bounds, &open).into_iter();
            let Some((site, _)) = lowest(spare.map(|site| (site, -gain(site)))).filter(|_| !search.must_stop()) else {
                return;
            };
            open.push(site);
            self.reach.customers(site).for_each(|customer| counts[customer] += 1);
            search.step(|| Step::added("Add the site that covers the most", &open));
        }
        search.offer(open.len() as f64, || Plan::opening(&open));
    }

    /// Whether so many facilities were found to reach the share. If it is proved that they cannot, the bound rises.
    fn ask(&self, count: usize, method: Method, search: &mut Search) -> bool {
        let mut inner = search.nested(ANY_PLAN);
        inner.ceiling = self.most_uncovered - self.demand.iter().sum::<f64>();
        let site_bounds = SiteBounds { count: Some(count), ..self.site_bounds.clone() };
        let options = Options { method, start: search.best().cloned(), ..Options::default() };
        vehicles::solve(self.reach, self.demand.to_vec(), 0.0, &site_bounds, &options, &mut inner);
        if inner.best().is_none() && inner.is_proved() {
            search.raise_bound(count as f64 + 1.0);
            search.step(|| Step::new("Prove a count too small", options.start_sites()));
        }
        let Some(plan) = inner.best().filter(|plan| self.is_enough(&self.reach.counts(&plan.open))) else {
            return false;
        };
        search.offer(count as f64, || plan.clone());
        search.step(|| Step::new("Reach the share with fewer", &plan.open));
        true
    }
}
