//! Expected failure cost (Snyder 2003, ch. 6), with a probability of failure (q) for each site.
//!
//! A customer uses its nearest working facility, or goes unserved at the penalty when that is cheaper.

mod relaxation;
mod scorer;

use super::median::Median;
use super::{Evaluation, Options, Service};
use crate::problem::{Distances, Kind, Problem, lesser, sort_by_score};
use crate::search::{Node, Plan, Search, SiteBounds, local, tree};

/// The chance that a facility on this site is down.
pub fn failure_probability(problem: &Problem, site: usize) -> f64 {
    problem.sites[site].failure_probability.or(problem.model.failure_probability).unwrap_or(0.0)
}

/// One link in a customer's chain of backups.
pub struct Backup {
    /// `None` for going unserved.
    pub site: Option<usize>,
    /// The chance that the customer ends up here.
    pub chance: f64,
    /// For one unit of demand.
    pub cost: f64,
}

/// The facilities that a customer would try, nearest first, ending with going unserved.
pub fn backups(problem: &Problem, open: &[usize], customer: usize) -> Vec<Backup> {
    backups_from(problem, open, customer, None)
}

/// [`backups`], for a customer who tries the site that it is assigned to first.
fn backups_from(problem: &Problem, open: &[usize], customer: usize, assigned: Option<usize>) -> Vec<Backup> {
    let penalty =
        problem.model.penalty.filter(|_| problem.model.kind == Kind::ExpectedFailure).unwrap_or(f64::INFINITY);
    let mut trips: Vec<(f64, usize)> = open.iter().map(|&site| (problem.distance(customer, site), site)).collect();
    sort_by_score(&mut trips, |&(distance, site)| if Some(site) == assigned { -1.0 } else { distance });
    let (mut chain, mut all_down) = (Vec::new(), 1.0);
    for (distance, site) in trips {
        let (cost, fails) = (problem.transport_rate * distance, failure_probability(problem, site));
        if cost > penalty {
            break;
        }
        chain.push(Backup { site: Some(site), chance: all_down * (1.0 - fails), cost });
        all_down *= fails;
    }
    chain.push(Backup { site: None, chance: all_down, cost: penalty });
    chain
}

/// The label of the fixed, transport and penalty cost when nothing fails.
pub const EVERYDAY_COST: &str = "Everyday cost";

/// The transport and penalty cost when nothing fails, and by how much losing each site alone would raise it.
pub fn cost_and_increases(problem: &Problem, open: &[usize]) -> (f64, Vec<f64>) {
    let (mut cost, mut increases) = (0.0, vec![0.0; problem.sites.len()]);
    for (customer, site) in problem.sites.iter().enumerate() {
        let chain = backups(problem, open, customer);
        cost += site.demand * chain[0].cost;
        if let Some(server) = chain[0].site {
            increases[server] += site.demand * (chain[1].cost - chain[0].cost);
        }
    }
    (cost, increases)
}

/// Weighs the everyday cost (w1) against the expected transport and penalty cost (w2).
pub(super) fn evaluate(problem: &Problem, plan: &Plan, fixed: f64, service: &Service) -> Evaluation {
    let (mut everyday, mut expected) = (fixed, 0.0);
    for (customer, site) in problem.sites.iter().enumerate() {
        let chain = backups_from(problem, &plan.open, customer, Some(service.server[customer]));
        everyday += site.demand * chain[0].cost;
        expected += site.demand * chain.iter().map(|backup| backup.chance * backup.cost).sum::<f64>();
    }
    let alpha = problem.model.alpha.unwrap_or_default();
    let parts = [(EVERYDAY_COST, everyday), ("Expected failure cost", expected)];
    Evaluation::new(alpha * everyday + (1.0 - alpha) * expected, &parts)
}

/// The model's numbers, laid out for the search.
struct Costs<'a> {
    /// Its fixed costs are already weighted by α.
    median: Median<'a>,
    demand: Vec<f64>,
    fails: Vec<f64>,
    alpha: f64,
    rate: f64,
    penalty: f64,
}

impl<'a> Costs<'a> {
    fn of(problem: &Problem, distances: &'a Distances) -> Self {
        let alpha = problem.model.alpha.unwrap_or_default();
        let mut median = Median::of(problem, distances);
        median.fixed.iter_mut().for_each(|fixed| *fixed *= alpha);
        Self {
            median,
            demand: problem.sites.iter().map(|site| site.demand).collect(),
            fails: (0..problem.sites.len()).map(|site| failure_probability(problem, site)).collect(),
            alpha,
            rate: problem.transport_rate,
            penalty: problem.model.penalty.unwrap_or_default(),
        }
    }

    /// For one unit of demand.
    fn unit_cost(&self, distance: f64) -> f64 {
        lesser(self.rate * distance, self.penalty)
    }
}

pub(super) fn solve(problem: &Problem, options: &Options, search: &mut Search) -> Option<String> {
    let distances = Distances::of(problem, || search.must_stop())?;
    let (costs, site_bounds) = (Costs::of(problem, &distances), SiteBounds::of(problem));
    let mut scorer = scorer::Chains::new(&costs);
    if options.method.run_if_local(&mut scorer, &site_bounds, search) {
        return None;
    }
    let mut open = costs.median.starting_plan(&site_bounds, options, search);
    search.raise_bound(0.0);
    local::descend(&mut scorer, &site_bounds, &mut open, search);
    if search.must_stop() {
        return None;
    }
    let (mut levels, multipliers) = relaxation::Levels::near(&costs, &site_bounds, &open, search.gap());
    tree::search(&mut levels, Node::root(site_bounds.clone(), (), multipliers), options.method.depth(), search);
    None
}
