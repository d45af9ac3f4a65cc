//! Each customer's chain of backups.

use crate::problem::{Problem, sort_by_score};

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

/// The facilities that a customer would try, ending with going unserved: the one that it is assigned to, if that is
/// given, and then the nearest first.
pub fn backups(
    problem: &Problem,
    penalty: f64,
    open: &[usize],
    customer: usize,
    assigned: Option<usize>,
) -> Vec<Backup> {
    let mut trips: Vec<(f64, usize)> = open.iter().map(|&site| (problem.distance(customer, site), site)).collect();
    sort_by_score(&mut trips, |&(distance, site)| if Some(site) == assigned { -1.0 } else { distance });
    let (mut chain, mut all_down) = (Vec::new(), 1.0);
    for (distance, site) in trips {
        let (cost, fails) = (problem.transport_rate * distance, failure_probability(problem, site));
        if distance == f64::INFINITY || cost > penalty {
            break;
        }
        chain.push(Backup { site: Some(site), chance: all_down * (1.0 - fails), cost });
        all_down *= fails;
    }
    chain.push(Backup { site: None, chance: all_down, cost: penalty });
    chain
}

/// The transport and penalty cost when nothing fails, and by how much losing each site alone would raise it.
pub fn cost_and_increases(problem: &Problem, penalty: f64, open: &[usize]) -> (f64, Vec<f64>) {
    let (mut cost, mut increases) = (0.0, vec![0.0; problem.sites.len()]);
    for (customer, site) in problem.sites.iter().enumerate() {
        let chain = backups(problem, penalty, open, customer, None);
        cost += site.demand * chain[0].cost;
        if let Some(server) = chain[0].site {
            increases[server] += site.demand * (chain[1].cost - chain[0].cost);
        }
    }
    (cost, increases)
}
