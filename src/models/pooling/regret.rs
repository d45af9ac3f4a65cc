//! Regret: how much more a plan costs in a scenario than that scenario's own best plan does.

use super::scenario::ScenarioTerms;
use super::settings::RiskPooling;
use crate::problem::rounded_up;
use crate::search::Search;
use crate::search::coupled::Terms;
use crate::solution::{Outcome, Status};

/// Regret is a small difference of large costs, so the scenarios are solved far closer than the usual gap.
pub const SCENARIO_GAP: f64 = 1e-9;

/// How far over the cap a regret may be. It is half of what the evaluator allows, so that the two agree.
const CAP_SLACK: f64 = 5e-10;
/// The ceiling sums several scenarios' costs, each of them proved only to within its gap.
const CEILING_SLACK: f64 = 2e-6;

pub const UNPROVED_OPTIMA: &str =
    "Time ran out before each scenario's own optimum was proved, so regret is measured against the best plans found.";

/// The cost that counts as a regret of 100%.
pub(crate) fn regret_unit(optimum: f64) -> f64 {
    optimum.max(1e-9)
}

pub fn regret(cost: f64, optimum: f64) -> f64 {
    ((cost - optimum) / regret_unit(optimum)).max(0.0)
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
    pub fn new(
        settings: &RiskPooling,
        scenarios: &[ScenarioTerms],
        optima: &[Outcome],
        search: &mut Search,
    ) -> Option<Self> {
        if !settings.measures_regret() {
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
        let aim = Self { is_minimax: settings.is_minimax, cap: settings.max_regret, optima };
        search.absolute_gap = aim.is_minimax;
        if !aim.is_sure() {
            search.give_up_on(f64::NEG_INFINITY);
        }
        // Theorem 4.1: a plan within the cap costs no more than this.
        let most = |(index, terms): (usize, &ScenarioTerms)| terms.weight * aim.most_cost(index);
        search.ceiling = match aim.cap {
            Some(cap) if aim.is_minimax => cap + 2.0 * CAP_SLACK,
            Some(_) => scenarios.iter().enumerate().map(most).sum::<f64>() * (1.0 + CEILING_SLACK),
            None => f64::INFINITY,
        };
        Some(aim)
    }

    fn is_sure(&self) -> bool {
        self.optima.iter().all(|[least, most]| least == most)
    }

    fn most_cost(&self, scenario: usize) -> f64 {
        self.cap.map_or(f64::INFINITY, |cap| {
            self.optima[scenario][1] + (cap + CAP_SLACK) * regret_unit(self.optima[scenario][1])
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
            self.cap.map_or(0.0, |cap| (cost - least - (cap + CAP_SLACK) * regret_unit(least)).max(0.0))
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
