//! The textbook programs of the classical models, and Zhang's linearised expected covering (§2.2).

use super::frame::{Frame, candidates, customers};
use super::program::{Domain, Sum, name, sum};

/// The p-median and fixed-charge problems.
pub fn median(frame: &mut Frame) {
    let mut cost = frame.fixed_costs();
    for customer in customers(frame.problem) {
        let links = frame.assignment(&name!("serve", customer), Domain::NotNegative, |_| true);
        cost = cost + frame.transport(customer, &links);
    }
    frame.program.set_objective(cost);
}

pub fn center(frame: &mut Frame) {
    let (problem, radius) = (frame.problem, frame.program.amount("radius"));
    let sites = candidates(problem);
    let distances = |customer| sites.iter().map(move |&site| problem.distance(customer, site));
    let unit = frame.unit("distances", customers(problem).into_iter().flat_map(distances));
    for customer in customers(problem) {
        let links = frame.assignment(&name!("serve", customer), Domain::NotNegative, |_| true);
        let distance = sum(links.iter().map(|link| link.share * problem.distance(customer, link.site)));
        frame.program.at_most(name!("within", customer), distance / unit, radius);
    }
    frame.program.set_objective(radius * unit);
}

fn covering(frame: &Frame, customer: usize) -> Sum {
    frame.open_among(|site| Some(frame.problem.distance(customer, site)) <= frame.problem.model.radius)
}

pub fn set_cover(frame: &mut Frame) {
    for customer in customers(frame.problem) {
        frame.program.at_most(name!("cover", customer), 1.0, covering(frame, customer));
    }
    frame.program.set_objective(frame.open_among(|_| true));
}

pub fn max_cover(frame: &mut Frame) {
    cover_by_levels(frame, &[1.0]);
}

/// The k-th vehicle in reach adds (1 − q)·q^(k − 1). The gains fall, so the levels fill in order by themselves.
pub fn expected_cover(frame: &mut Frame) {
    let model = &frame.problem.model;
    let busy = model.busy_probability.unwrap_or_default();
    let gains: Vec<f64> = (0..model.p.unwrap_or(1)).map(|level| (1.0 - busy) * busy.powi(level as i32)).collect();
    cover_by_levels(frame, &gains);
}

fn cover_by_levels(frame: &mut Frame, gains: &[f64]) {
    let mut covered = Sum::default();
    for customer in customers(frame.problem) {
        let levels: Vec<_> =
            (1..=gains.len()).map(|level| frame.program.binary(name!("covered", customer, level))).collect();
        frame.program.at_most(name!("cover", customer), sum(levels.iter().copied()), covering(frame, customer));
        let demand = frame.problem.sites[customer].demand;
        covered = covered + sum(levels.iter().zip(gains).map(|(&level, gain)| level * (demand * gain)));
    }
    frame.program.set_objective(covered);
}
