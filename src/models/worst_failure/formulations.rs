//! The worst-failure programs of Snyder (2003): weak, strong and separable (§5.2), and hedge sets (§5.9).

use super::settings::WorstFailure;
use crate::problem::{FailureMeasure, Problem};
use crate::program::{Domain, Formulation, Frame, Link, Sum, name, shares, size, sum, trip_cost};

/// The strongest first.
pub fn all(settings: &WorstFailure, problem: &Problem) -> Vec<Formulation<WorstFailure>> {
    let (sites, pairs) = (problem.candidates().len() as f64, problem.pairs());
    let after_losses = pairs * (1.0 + losses(settings, problem).len() as f64);
    let rows = 6.0 + if rewards_detours(settings) { sites / 2.0 } else { 0.0 };
    let [strong, weak] = [
        Formulation::new(["strong", "Strong", "Snyder §5.2.3"], strong, size(pairs * sites, rows)),
        Formulation::new(["weak", "Weak", "Snyder §5.2.2"], weak, size(pairs * sites, rows + 1.0)),
    ]
    .map(|single| single.needs(settings.hedge_sets.is_empty(), "knows one backup only, so it cannot guard hedge sets"));
    let mut all = vec![
        Formulation::new(["separable", "Separable", "Snyder §5.2.4"], separable, size(after_losses, 4.0)),
        Formulation::new(["hedge-sets", "Hedge sets", "Snyder §5.9"], hedge_sets, size(after_losses, 5.0)),
        strong,
        weak,
    ];
    if !settings.hedge_sets.is_empty() {
        all.swap(0, 1);
    }
    let uniform =
        |any: Formulation<_>| any.needs(settings.is_uniform(), "needs one limit for all sites, and no emergency rate");
    all.into_iter().map(|any| uniform(any).needs_routes(problem, problem.customers())).collect()
}

/// Each set of sites that may be lost.
fn losses(settings: &WorstFailure, problem: &Problem) -> Vec<Vec<usize>> {
    match &settings.hedge_sets[..] {
        [] => problem.candidates().into_iter().map(|site| vec![site]).collect(),
        sets => sets.to_vec(),
    }
}

/// A limit on the increase could be met by inflating the everyday cost, so customers are held to their nearest.
fn rewards_detours(settings: &WorstFailure) -> bool {
    matches!(settings.measure, FailureMeasure::Increase | FailureMeasure::RelativeIncrease)
}

/// Minimises the everyday cost, and limits each loss. `increases` gives each one's rise in transport cost, from the
/// everyday transport cost.
fn finish(settings: &WorstFailure, frame: &mut Frame, everyday: Sum, increases: impl FnOnce(&Sum) -> Vec<Sum>) {
    let fixed = frame.fixed_costs();
    let unit = frame.unit("costs", everyday.coefficients());
    let transport = frame.program.define("transport", Domain::NotNegative, everyday / unit) * unit;
    let limit = settings.limit;
    let allowed = match settings.measure {
        FailureMeasure::Total => Sum::from(limit) - transport.clone(),
        FailureMeasure::Increase => limit.into(),
        FailureMeasure::RelativeIncrease => transport.clone() * limit,
        FailureMeasure::WithFixedCosts => Sum::from(limit) - transport.clone() - fixed.clone(),
    };
    for (index, (lost, increase)) in losses(settings, frame.problem).iter().zip(increases(&transport)).enumerate() {
        frame.program.at_most(name!("reliable", index), increase / unit, allowed.clone() / unit);
        frame.program.at_most(name!("one_left", index), 1.0, frame.open_among(|site| !lost.contains(&site)));
    }
    frame.program.set_objective(fixed + transport);
}

fn weak(settings: &WorstFailure, frame: &mut Frame) {
    with_backups(settings, frame, false);
}

fn strong(settings: &WorstFailure, frame: &mut Frame) {
    with_backups(settings, frame, true);
}

/// A variable for each customer, primary and backup (Y_ijk). Failure rows are in the short form of (5.46).
fn with_backups(settings: &WorstFailure, frame: &mut Frame, is_strong: bool) {
    let (problem, sites) = (frame.problem, frame.sites.clone());
    let (mut everyday, mut increases) = (Sum::default(), vec![Sum::default(); sites.len()]);
    for customer in problem.customers() {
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
        if rewards_detours(settings) {
            frame.forbid_detours(customer, &served);
        }
    }
    finish(settings, frame, everyday, |_| increases);
}

fn usual_assignment(settings: &WorstFailure, frame: &mut Frame, customer: usize) -> Vec<Link> {
    let links = frame.assignment(&name!("serve", customer), Domain::NotNegative, |_| true);
    if rewards_detours(settings) {
        frame.forbid_detours(customer, &links.iter().map(|link| (link.site, link.share)).collect::<Vec<_>>());
    }
    links
}

/// An everyday assignment, and a whole new one after each loss.
fn separable(settings: &WorstFailure, frame: &mut Frame) {
    let (problem, losses) = (frame.problem, losses(settings, frame.problem));
    let (mut everyday, mut after) = (Sum::default(), vec![Sum::default(); losses.len()]);
    for customer in problem.customers() {
        let usual = usual_assignment(settings, frame, customer);
        everyday = everyday + frame.transport(customer, &usual);
        for (index, lost) in losses.iter().enumerate() {
            let links =
                frame.assignment(&name!("after", index, customer), Domain::NotNegative, |site| !lost.contains(&site));
            after[index].terms.extend(frame.transport(customer, &links).terms);
        }
    }
    finish(settings, frame, everyday, |transport| after.into_iter().map(|cost| cost - transport.clone()).collect());
}

/// An everyday assignment, and after each loss a backup (Z) for those who used a lost site.
fn hedge_sets(settings: &WorstFailure, frame: &mut Frame) {
    let (problem, losses) = (frame.problem, losses(settings, frame.problem));
    let (mut everyday, mut increases) = (Sum::default(), vec![Sum::default(); losses.len()]);
    for customer in problem.customers() {
        let usual = usual_assignment(settings, frame, customer);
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
    finish(settings, frame, everyday, |_| increases);
}
