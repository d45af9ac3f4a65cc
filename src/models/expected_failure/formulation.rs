//! Expected failure cost by levels of backup (Snyder 2003, §6.2).

use super::backups::{failure_probability, penalty};
use crate::problem::Problem;
use crate::program::{Domain, Frame, Sum, name, shares, sum, trip_cost};

/// A level reached this rarely is left out: it is far below any solver's tolerance.
const NEGLIGIBLE: f64 = 1e-12;

/// The one probability of every site that can fail (q), if they have one.
pub fn shared_probability(problem: &Problem) -> Option<f64> {
    let mut chances =
        problem.candidates().into_iter().map(|site| failure_probability(problem, site)).filter(|&chance| chance > 0.0);
    let first = chances.next().unwrap_or(0.0);
    chances.all(|chance| chance == first).then_some(first)
}

/// One for each facility that may be open, and one for going unserved.
pub fn level_count(problem: &Problem) -> usize {
    let (fails, most) =
        (shared_probability(problem).unwrap_or(0.0), problem.model.p.unwrap_or(problem.candidates().len()));
    (0..=most)
        .take(problem.model.levels.unwrap_or(usize::MAX))
        .take_while(|&level| fails.powi(level as i32) > NEGLIGIBLE)
        .count()
}

pub fn levels(frame: &mut Frame, alpha: f64) {
    let (problem, fails) = (frame.problem, shared_probability(frame.problem).unwrap_or(0.0));
    let mut cost = frame.fixed_costs() * if problem.model.full_fixed_costs { 1.0 } else { alpha };
    // Shares could be spread thinly over the levels, to carry most of a demand past the last that counts.
    let domain = if problem.model.levels.is_some() { Domain::Whole(1) } else { Domain::NotNegative };
    for customer in problem.customers() {
        let penalty = problem.sites[customer].demand * penalty(problem, customer);
        // A chain ends at a site that cannot fail, or at the penalty.
        let (mut has_ended, mut chain) = (Sum::default(), Vec::new());
        for level in 0..level_count(problem) {
            let weight = |works: f64| alpha * f64::from(level == 0) + (1.0 - alpha) * fails.powi(level as i32) * works;
            let is_useful = |site| trip_cost(problem, customer, site) < penalty;
            let links = frame.links(&name!("serve", customer, level), domain, is_useful);
            let unserved = frame.program.amount(name!("unserved", customer, level));
            frame.program.equal(name!("level", customer, level), shares(&links) + unserved + has_ended.clone(), 1.0);
            (cost, has_ended) = (cost + unserved * (penalty * weight(1.0)), has_ended + unserved);
            for link in &links {
                let chance = failure_probability(problem, link.site);
                cost = cost + link.share * (trip_cost(problem, customer, link.site) * weight(1.0 - chance));
                has_ended = has_ended + sum((chance == 0.0).then_some(link.share));
            }
            chain.push(links);
        }
        if problem.model.levels != Some(chain.len()) {
            frame.program.equal(name!("ends", customer), has_ended, 1.0);
        }
        for (slot, link) in chain[0].iter().enumerate() {
            frame.program.at_most(
                name!("link", customer, link.site),
                sum(chain.iter().map(|links| links[slot].share)),
                link.open,
            );
        }
    }
    frame.program.set_objective(cost);
}
