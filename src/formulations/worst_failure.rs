//! The worst-failure programs of Snyder (2003): weak, strong and separable (§5.2), and hedge sets (§5.9).

use super::frame::{Frame, Link, candidates, customers, shares, trip_cost};
use super::program::{Domain, Sum, name, sum};
use crate::problem::{FailureMeasure, Problem};

/// Each set of sites that may be lost.
pub fn losses(problem: &Problem) -> Vec<Vec<usize>> {
    match &problem.model.hedge_sets[..] {
        [] => candidates(problem).into_iter().map(|site| vec![site]).collect(),
        sets => sets.to_vec(),
    }
}

/// A limit on the increase could be met by inflating the everyday cost, so customers are held to their nearest.
pub fn rewards_detours(problem: &Problem) -> bool {
    matches!(problem.model.failure_measure, FailureMeasure::Increase | FailureMeasure::RelativeIncrease)
}

/// Minimises the everyday cost, and limits each loss. `increases` gives each one's rise in transport cost, from the
/// everyday transport cost.
fn finish(frame: &mut Frame, everyday: Sum, increases: impl FnOnce(&Sum) -> Vec<Sum>) {
    let (model, fixed) = (&frame.problem.model, frame.fixed_costs());
    let unit = frame.unit("costs", everyday.coefficients());
    let transport = frame.program.define("transport", Domain::NotNegative, everyday / unit) * unit;
    let limit = model.limit.unwrap_or_default();
    let allowed = match model.failure_measure {
        FailureMeasure::Total => Sum::from(limit) - transport.clone(),
        FailureMeasure::Increase => limit.into(),
        FailureMeasure::RelativeIncrease => transport.clone() * limit,
        FailureMeasure::WithFixedCosts => Sum::from(limit) - transport.clone() - fixed.clone(),
    };
    for (index, (lost, increase)) in losses(frame.problem).iter().zip(increases(&transport)).enumerate() {
        frame.program.at_most(name!("reliable", index), increase / unit, allowed.clone() / unit);
        frame.program.at_most(name!("one_left", index), 1.0, frame.open_among(|site| !lost.contains(&site)));
    }
    frame.program.set_objective(fixed + transport);
}

pub fn weak(frame: &mut Frame) {
    with_backups(frame, false);
}

pub fn strong(frame: &mut Frame) {
    with_backups(frame, true);
}

/// A variable for each customer, primary and backup (Y_ijk). Failure rows are in the short form of (5.46).
fn with_backups(frame: &mut Frame, is_strong: bool) {
    let (problem, sites) = (frame.problem, frame.sites.clone());
    let (mut everyday, mut increases) = (Sum::default(), vec![Sum::default(); sites.len()]);
    for customer in customers(problem) {
        let mut served = Vec::new();
        for (&(primary, open), increase) in sites.iter().zip(&mut increases) {
            let stem = name!("serve", customer, primary);
            let (backups, cost) = (
                frame.links(&stem, Domain::NotNegative, |site| site != primary),
                trip_cost(problem, customer, primary),
            );
            for backup in &backups {
                frame.program.at_most(name!("backup", stem, backup.site), backup.share, backup.open);
                if !is_strong {
                    frame.program.at_most(name!("link", stem, backup.site), backup.share, open);
                }
                increase.terms.push((backup.share, trip_cost(problem, customer, backup.site) - cost));
                served.push((primary, backup.share));
            }
            if is_strong {
                frame.program.at_most(name!("link", stem), shares(&backups), open);
            }
            everyday = everyday + shares(&backups) * cost;
        }
        frame.program.equal(name!("once", customer), sum(served.iter().map(|used| used.1)), 1.0);
        if rewards_detours(problem) {
            frame.forbid_detours(customer, &served);
        }
    }
    finish(frame, everyday, |_| increases);
}

fn usual_assignment(frame: &mut Frame, customer: usize) -> Vec<Link> {
    let links = frame.assignment(&name!("serve", customer), Domain::NotNegative, |_| true);
    if rewards_detours(frame.problem) {
        frame.forbid_detours(customer, &links.iter().map(|link| (link.site, link.share)).collect::<Vec<_>>());
    }
    links
}

/// An everyday assignment, and a whole new one after each loss.
pub fn separable(frame: &mut Frame) {
    let (problem, losses) = (frame.problem, losses(frame.problem));
    let (mut everyday, mut after) = (Sum::default(), vec![Sum::default(); losses.len()]);
    for customer in customers(problem) {
        let usual = usual_assignment(frame, customer);
        everyday = everyday + frame.transport(customer, &usual);
        for (index, lost) in losses.iter().enumerate() {
            let links =
                frame.assignment(&name!("after", index, customer), Domain::NotNegative, |site| !lost.contains(&site));
            after[index].terms.extend(frame.transport(customer, &links).terms);
        }
    }
    finish(frame, everyday, |transport| after.into_iter().map(|cost| cost - transport.clone()).collect());
}

/// An everyday assignment, and after each loss a backup (Z) for those who used a lost site.
pub fn hedge_sets(frame: &mut Frame) {
    let (problem, losses) = (frame.problem, losses(frame.problem));
    let (mut everyday, mut increases) = (Sum::default(), vec![Sum::default(); losses.len()]);
    for customer in customers(problem) {
        let usual = usual_assignment(frame, customer);
        everyday = everyday + frame.transport(customer, &usual);
        for (index, lost) in losses.iter().enumerate() {
            let (stranded, kept): (Vec<_>, Vec<_>) = usual.iter().partition(|link| lost.contains(&link.site));
            let stem = name!("backup", index, customer);
            let backups = frame.links(&stem, Domain::NotNegative, |site| !lost.contains(&site));
            frame.program.equal(name!("once", stem), shares(&backups), shares(&stranded));
            for (backup, usual) in backups.iter().zip(&kept) {
                frame.program.at_most(
                    name!("link", stem, backup.site),
                    Sum::from(backup.share) + usual.share,
                    backup.open,
                );
            }
            increases[index]
                .terms
                .extend((frame.transport(customer, &backups) - frame.transport(customer, &stranded)).terms);
        }
    }
    finish(frame, everyday, |_| increases);
}
