//! Regret: how much more a plan costs in a scenario than that scenario's own best plan does.

use super::{ScenarioTerms, relaxation};
use crate::models::coupled::Terms;
use crate::models::defaults::rounded_up;
use crate::models::{Options, Outcome, Status};
use crate::problem::{Goal, Kind, Problem};
use crate::search::Search;

/// Regret is a small difference of large costs, so the scenarios are solved far closer than the usual gap.
const SCENARIO_GAP: f64 = 1e-9;

pub const UNPROVED_OPTIMA: &str =
    "Time ran out before each scenario's own optimum was proved, so regret is measured against the best plans found.";

pub fn measures_regret(problem: &Problem) -> bool {
    problem.model.kind == Kind::RiskPooling
        && (problem.model.max_regret.is_some() || problem.model.objective == Goal::MinimaxRegret)
}

/// The cost that counts as a regret of 100%.
pub(crate) fn regret_unit(optimum: f64) -> f64 {
    optimum.max(1e-9)
}

pub fn regret(cost: f64, optimum: f64) -> f64 {
    ((cost - optimum) / regret_unit(optimum)).max(0.0)
}

/// Solves each scenario alone, in up to two thirds of the time left.
pub(in crate::models) fn scenario_optima(problem: &Problem, options: &Options, search: &mut Search) -> Vec<Outcome> {
    let (scenarios, mut options) =
        (ScenarioTerms::all(problem), Options { start: options.start.clone(), ..Options::default() });
    let count = scenarios.len();
    let solve_alone = |(index, terms): (usize, ScenarioTerms)| {
        let mut inner = search.nested(SCENARIO_GAP);
        inner.use_share_of_time((2.0 / (count - index + 2) as f64).min(2.0 / 3.0));
        relaxation::solve(problem, &[terms.certain()], &Aim::default(), &options, &mut inner);
        options.start = inner.best().cloned();
        let status = if inner.is_proved() { Status::Optimal } else { Status::Feasible };
        Some(Outcome {
            status,
            objective: Some(inner.value()),
            bound: Some(inner.bound().max(0.0)),
            plan: inner.best()?.clone(),
            ..Outcome::default()
        })
    };
    scenarios.into_iter().enumerate().map(solve_alone).collect::<Option<_>>().unwrap_or_default()
}

/// What a search is after: the least expected cost, unless regret is capped or minimised.
#[derive(Default)]
pub(super) struct Aim {
    pub is_minimax: bool,
    cap: Option<f64>,
    /// For each scenario, the least and the most that its optimum can be. They are equal once it is proved.
    optima: Vec<[f64; 2]>,
}

impl Aim {
    /// `None` if there was no time to solve the scenarios.
    pub fn new(problem: &Problem, optima: &[Outcome], search: &mut Search) -> Option<Self> {
        if !measures_regret(problem) {
            return Some(Self::default());
        }
        let range = |optimum: &Outcome| {
            Some([
                if optimum.status == Status::Optimal { optimum.objective? } else { optimum.bound? },
                optimum.objective?,
            ])
        };
        let optima: Vec<[f64; 2]> =
            optima.iter().map(range).collect::<Option<_>>().filter(|ranges: &Vec<_>| !ranges.is_empty())?;
        let aim =
            Self { is_minimax: problem.model.objective == Goal::MinimaxRegret, cap: problem.model.max_regret, optima };
        search.absolute_gap = aim.is_minimax;
        if !aim.is_sure() {
            search.give_up_on(f64::NEG_INFINITY);
        }
        let scenarios = ScenarioTerms::all(problem);
        // Theorem 4.1: a plan within the cap costs no more than this.
        let most = |(index, terms): (usize, &ScenarioTerms)| terms.weight * aim.most_cost(index);
        search.ceiling = match aim.cap {
            Some(cap) if aim.is_minimax => cap + 1e-9,
            Some(_) => scenarios.iter().enumerate().map(most).sum::<f64>() * (1.0 + 2e-6),
            None => f64::INFINITY,
        };
        Some(aim)
    }

    fn is_sure(&self) -> bool {
        self.optima.iter().all(|[least, most]| least == most)
    }

    fn most_cost(&self, scenario: usize) -> f64 {
        self.cap.map_or(f64::INFINITY, |cap| {
            self.optima[scenario][1] + (cap + 5e-10) * regret_unit(self.optima[scenario][1])
        })
    }

    /// A scenario's part in the relaxation.
    pub fn terms(&self, scenario: usize, weight: f64) -> Terms {
        let optimum = self.optima.get(scenario).map_or(1.0, |range| range[1]);
        let (weight, limit) = if self.is_minimax { (0.0, optimum) } else { (weight, self.most_cost(scenario)) };
        Terms { weight, limit, unit: regret_unit(optimum), with_fixed: true }
    }

    /// Of a plan with these total costs, against the best plans known.
    pub fn largest_regret(&self, costs: &[f64]) -> f64 {
        costs.iter().zip(&self.optima).map(|(&cost, range)| regret(cost, range[1])).fold(0.0, f64::max)
    }

    /// By how much the costs are over the cap, in all. Where an optimum is unproved, this assumes the worst.
    pub fn excess(&self, costs: &[f64]) -> f64 {
        let over = |(cost, &[least, _]): (&f64, &[f64; 2])| {
            self.cap.map_or(0.0, |cap| (cost - least - (cap + 5e-10) * regret_unit(least)).max(0.0))
        };
        costs.iter().zip(&self.optima).map(over).sum()
    }

    pub fn explain(&self, search: &Search, lowest_regret: f64) -> Option<String> {
        if !self.is_sure() {
            return Some(UNPROVED_OPTIMA.to_owned());
        }
        (search.best().is_none() && search.is_proved()).then(|| {
            format!(
                "No plan keeps regret within this cap: the lowest reachable cap found is {}.",
                rounded_up(lowest_regret)
            )
        })
    }
}
