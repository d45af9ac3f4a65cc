//! Stopping, progress, seeds and starting plans, in every model.

use sitelab::internal::switch_model;
use sitelab::{Kind, Observer, Options, Outcome, Plan, Problem};

use crate::brute::{assert_honest, optimum, problems};

const KINDS: [Kind; 10] = [
    Kind::WorstFailure,
    Kind::PMedian,
    Kind::FixedCharge,
    Kind::PCenter,
    Kind::SetCover,
    Kind::MaxCover,
    Kind::ExpectedCover,
    Kind::OrderedMedian,
    Kind::ProbabilisticCenter,
    Kind::ExpectedFailure,
];

fn every_model(seeds: u64) -> impl Iterator<Item = Problem> {
    let asked = |problem: Problem| KINDS.map(|kind| Problem::new(switch_model(&problem, kind)).unwrap());
    problems(seeds, |dice| dice.draft(Kind::PMedian, 8)).flat_map(asked)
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
    for problem in every_model(25) {
        let optimum = optimum(&problem);
        for polls_left in [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 400] {
            let mut observer = Impatient { polls_left, heard: Vec::new() };
            let outcome = sitelab::solve_observed(&problem, &Options::default(), &mut observer).unwrap();
            reports += observer.heard.len();
            observer.heard.iter().chain([&outcome]).for_each(|outcome| assert_honest(&problem, outcome, optimum, 1e-4));
        }
    }
    assert!(reports > 0);
}

#[test]
fn the_same_seed_gives_the_same_plan() {
    for problem in every_model(10) {
        let [first, second] = [(); 2].map(|()| sitelab::solve(&problem, &Options::default()).unwrap().plan);
        assert_eq!(first, second);
    }
}

#[test]
fn a_starting_plan_that_no_longer_fits_does_no_harm() {
    for problem in every_model(20) {
        let mut options = Options::default();
        options.start = Some(Plan::opening(&[0, 0, 1, 2, 3, 5, 6, 99]));
        assert_honest(&problem, &sitelab::solve(&problem, &options).unwrap(), optimum(&problem), 1e-4);
    }
}
