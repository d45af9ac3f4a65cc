//! One row's figures and status, in words, once the referee has checked its claims.

use sitelab::internal::numbers::{grouped, percent, significant};
use sitelab::internal::verdict::{Claim, Finding, Referee, Report};
use sitelab::{Outcome, Problem};

use super::trials::Trial;
use crate::words;

/// Variables, constraints, bound, value, time and status.
pub type Cells = [Option<String>; 6];

/// A linear bound of 0 comes back with rounding this small.
const NOISE: f64 = 1e-7;

pub fn of_trial(problem: &Problem, referee: Referee, trial: &Trial) -> Cells {
    let [bound, value, status] = judged(problem, referee, &trial.report);
    [
        trial.size.map(|size| grouped(size.variables as f64, 0) + &size.fixed_share.map(fixed).unwrap_or_default()),
        trial.size.map(|size| grouped(size.constraints as f64, 0)),
        bound,
        value,
        trial.seconds.map(time),
        status.filter(|_| trial.seconds.is_some()).or_else(|| Some(trial.state.clone())),
    ]
}

fn fixed(share: f64) -> String {
    format!(" ({} fixed)", percent(share))
}

pub fn of_own(problem: &Problem, referee: Referee, outcome: Option<&Outcome>) -> Cells {
    let Some(outcome) = outcome else { return [None, None, None, None, None, Some("Running…".to_owned())] };
    let [bound, value, status] = judged(problem, referee, &Report::of_outcome(outcome));
    let status = status.unwrap_or_else(|| "Not proved in ten seconds".to_owned());
    [None, None, bound, value, Some(time(outcome.seconds)), Some(status)]
}

/// The bound, the value, and the status if anything is proved or disproved.
fn judged(problem: &Problem, referee: Referee, report: &Report) -> [Option<String>; 3] {
    let say = |value: f64| words::objective(problem, if value.abs() < NOISE { 0.0 } else { value });
    let verdict = referee.judge(report);
    let bound = match verdict.bound {
        Some(Claim::NoneBetterThan(bound)) => Some(say(bound)),
        Some(Claim::NoPlan) => Some("No plan".to_owned()),
        None => report.bound.map(|_| "Wrong".to_owned()),
    };
    let status = match verdict.finding {
        Finding::Unproved => None,
        Finding::Optimal => Some("Proved optimal".to_owned()),
        Finding::Impossible => Some("Proved impossible".to_owned()),
        Finding::FalseOptimum(held) => Some(format!("Its proof is wrong: a plan reaches {}.", say(held))),
        Finding::FalseImpossibility(held) => {
            Some(format!("It wrongly says that there is no plan: one reaches {}.", say(held)))
        }
        Finding::FalseBound(held) => Some(format!("Its bound is wrong: a plan reaches {}.", say(held))),
        Finding::Mispriced => Some("Not proved: its plan is worse than HiGHS reckons.".to_owned()),
        Finding::Breach(breach) => Some(format!("Its plan is not allowed. {}", words::sentence(&breach))),
    };
    [bound, report.value.map(say), status]
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 {
        format!("{} ms", significant(1000.0 * seconds, 2))
    } else {
        format!("{} s", significant(seconds, 3))
    }
}
