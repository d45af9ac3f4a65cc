//! Stopping, progress, seeds and starting plans, in every model.

use std::time::Duration;

use sitelab::internal::{growth, switch_model};
use sitelab::{Goal, Kind, Observer, Options, Outcome, Plan, Problem, Status, Termination};

use crate::brute::{assert_claims_hold, assert_honest, optimum, problems};
use crate::{hazards, market, pooling};

/// Each with its optimum. Risk pooling comes with scenarios, and with each of its three aims.
pub fn every_model(seeds: u64) -> impl Iterator<Item = (Problem, Option<f64>)> {
    let asked = |problem: Problem| {
        let ask = |kind: Kind| match Problem::new(switch_model(&problem, kind)) {
            // It needs two candidates.
            Err(_) if kind == Kind::Dispersion => None,
            asked => Some(asked.unwrap()),
        };
        // Trying every set of sites does not give the optimum of a model that builds anywhere.
        Kind::ALL
            .into_iter()
            .filter(|&kind| !kind.builds_anywhere() && kind != Kind::MarketShare)
            .filter_map(ask)
            .collect::<Vec<_>>()
    };
    let by_nearest = problems(seeds, |dice| dice.draft(Kind::PMedian, 8)).flat_map(asked);
    let by_nearest = by_nearest.filter(|problem| problem.model.kind != Kind::RiskPooling);
    let by_nearest = by_nearest.chain(problems(seeds, |dice| market::market(dice, 8)));
    let by_nearest = by_nearest.chain(problems(seeds, |dice| hazards::with_hazards(dice, 7)));
    let pooled = problems(seeds, |dice| pooling::pooling(dice, 5)).flat_map(pooling::with_each_aim);
    by_nearest.map(|problem| (problem.clone(), optimum(&problem))).chain(pooled)
}

struct Impatient {
    polls_left: usize,
    heard: Vec<Outcome>,
}

impl Observer for Impatient {
    fn progress(&mut self, so_far: &Outcome) {
        self.heard.push(so_far.clone());
    }

    fn wants_stop(&mut self) -> bool {
        self.polls_left = self.polls_left.saturating_sub(1);
        self.polls_left == 0
    }
}

#[test]
fn a_search_stopped_at_any_moment_is_honest() {
    let mut reports = 0;
    for (problem, optimum) in every_model(25) {
        for polls_left in [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 400] {
            let mut observer = Impatient { polls_left, heard: Vec::new() };
            let outcome = sitelab::solve_observed(&problem, &Options::default(), &mut observer).unwrap();
            let is_proved = matches!(outcome.status, Status::Optimal | Status::Infeasible);
            assert_eq!(outcome.termination, if is_proved { Termination::Finished } else { Termination::Stopped });
            reports += observer.heard.len();
            observer.heard.iter().for_each(|heard| assert_claims_hold(&problem, heard, optimum, 1e-4));
            assert_honest(&problem, &outcome, optimum, 1e-4);
        }
    }
    assert!(reports > 0);
}

#[test]
fn the_same_seed_gives_the_same_plan() {
    for (problem, _) in every_model(10) {
        let [first, second] = [(); 2].map(|()| sitelab::solve(&problem, &Options::default()).unwrap().plan);
        assert_eq!(first, second);
    }
}

#[test]
fn a_starting_plan_that_no_longer_fits_does_no_harm() {
    for (problem, optimum) in every_model(20) {
        let mut options = Options::default();
        options.start = Some(Plan::opening(&[0, 0, 1, 2, 3, 5, 6, 99]));
        assert_honest(&problem, &sitelab::solve(&problem, &options).unwrap(), optimum, 1e-4);
    }
}

/// Sleeps once, when it is first asked.
struct Drowsy(Option<Duration>);

impl Observer for Drowsy {
    fn wants_stop(&mut self) -> bool {
        std::thread::sleep(self.0.take().unwrap_or_default());
        false
    }
}

pub fn minimax_regret() -> Problem {
    let capitals = sitelab::example("capitals").unwrap();
    let mut draft = switch_model(&capitals, Kind::RiskPooling);
    [[-120.0, 40.0], [-100.0, 32.0], [-75.0, 42.0]].into_iter().for_each(|at| growth::add(&capitals, &mut draft, at));
    draft.model.objective = Goal::MinimaxRegret;
    Problem::new(draft).unwrap()
}

/// The first of four scenarios gets a third of the time. It loses all of that, and the search then ends early.
#[test]
fn a_scenario_that_runs_out_of_its_share_of_time_is_a_time_limit() {
    let mut options = Options::default();
    options.time_limit = Some(Duration::from_secs(3));
    let outcome =
        sitelab::solve_observed(&minimax_regret(), &options, &mut Drowsy(Some(Duration::from_millis(1100)))).unwrap();
    assert_ne!(outcome.status, Status::Optimal);
    assert_eq!(outcome.termination, Termination::TimeLimit);
}
