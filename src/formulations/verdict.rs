//! Checks what a solver claims against the plans that we hold. A plan priced by the evaluator outranks any proof.

use super::highs::{Ending, GAP, Searched};
use crate::problem::Problem;
use crate::solution::{Outcome, Status};

/// HiGHS keeps rows and whole numbers to 10⁻⁶, so values this close, as a fraction or outright, are the same.
const ROUNDING: f64 = 1e-6;

/// A statement about every plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Claim {
    NoPlan,
    NoneBetterThan(f64),
}

/// What one solver or relaxation has said so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    pub bound: Option<Claim>,
    /// What its search proved, if it ran to the end.
    pub proof: Option<Claim>,
    /// Our price for its plan, if that keeps every constraint.
    pub value: Option<f64>,
    /// Why the evaluator rejects its plan.
    pub breach: Option<String>,
    /// Whether it proved optimal a value that its plan does not reach.
    pub is_mispriced: bool,
}

impl Report {
    /// Of our own solver.
    pub fn of_outcome(outcome: &Outcome) -> Self {
        let bound = outcome.bound.map(Claim::NoneBetterThan);
        let proof = match outcome.status {
            Status::Optimal => bound,
            Status::Infeasible => Some(Claim::NoPlan),
            Status::Feasible | Status::Unknown => None,
        };
        Self { bound, proof, value: outcome.objective, ..Self::default() }
    }

    /// Takes in HiGHS's last word, and prices its plan.
    pub fn add_search(&mut self, problem: &Problem, searched: &Searched, scenario_optima: &[Outcome]) {
        let is_proved = searched.ending == Ending::Proved;
        let Some(solution) = &searched.solution else {
            self.proof = is_proved.then_some(Claim::NoPlan);
            return;
        };
        match solution.evaluate(problem, scenario_optima) {
            Ok(evaluation) => {
                self.value = evaluation.breach.is_none().then_some(evaluation.objective);
                self.breach = evaluation.breach;
            }
            Err(invalid) => self.breach = Some(invalid.to_string()),
        }
        if is_proved {
            let (sign, claimed) = (sign(problem), solution.objective);
            self.proof = Some(Claim::NoneBetterThan(claimed - sign * GAP * claimed.abs()));
            self.is_mispriced = self.value.is_some_and(|value| beats(sign, claimed, value));
        }
    }
}

/// What may be said of a report's search.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    Optimal,
    Impossible,
    Unproved,
    /// It called its plan optimal, but we hold one of this value.
    FalseOptimum(f64),
    /// It said that there is no plan, but we hold one of this value.
    FalseImpossibility(f64),
    /// Its bound rules out a plan of this value, which we hold.
    FalseBound(f64),
    /// It called its plan optimal, at a value that the plan does not reach.
    Mispriced,
    /// Its plan breaks a constraint.
    Breach(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    /// The report's bound, unless a plan contradicts it.
    pub bound: Option<Claim>,
    pub finding: Finding,
}

/// Knows the best plan that anyone has found for one problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Referee {
    sign: f64,
    best: Option<f64>,
}

impl Referee {
    /// From our own solver's outcomes and the other solvers' reports.
    pub fn new<'a>(
        problem: &Problem,
        outcomes: impl IntoIterator<Item = &'a Outcome>,
        reports: impl IntoIterator<Item = &'a Report>,
    ) -> Self {
        // Regret against a scenario that is not yet solved may be too low.
        let is_exact = |outcome: &&Outcome| outcome.scenario_optima.iter().all(|best| best.status == Status::Optimal);
        let ours = outcomes.into_iter().filter(is_exact).filter_map(|outcome| outcome.objective);
        let values = ours.chain(reports.into_iter().filter_map(|report| report.value));
        let sign = sign(problem);
        Self { sign, best: values.min_by(|a, b| (sign * a).total_cmp(&(sign * b))) }
    }

    pub fn judge(self, report: &Report) -> Verdict {
        let against_bound = report.bound.and_then(|bound| self.counterexample(bound));
        let against_proof = report.proof.and_then(|proof| self.counterexample(proof));
        let finding = match (&report.breach, report.proof, against_proof, against_bound) {
            (Some(breach), ..) => Finding::Breach(breach.clone()),
            (_, Some(Claim::NoPlan), Some(held), _) => Finding::FalseImpossibility(held),
            (_, _, Some(held), _) => Finding::FalseOptimum(held),
            (_, _, _, Some(held)) => Finding::FalseBound(held),
            _ if report.is_mispriced => Finding::Mispriced,
            (_, Some(Claim::NoPlan), ..) => Finding::Impossible,
            (_, Some(Claim::NoneBetterThan(_)), ..) => Finding::Optimal,
            _ => Finding::Unproved,
        };
        let bound = report.bound.filter(|_| against_bound.is_none()).map(|bound| self.without_rounding(bound));
        Verdict { bound, finding }
    }

    /// The value of a plan that the claim rules out.
    fn counterexample(self, claim: Claim) -> Option<f64> {
        self.best.filter(|&best| match claim {
            Claim::NoPlan => true,
            Claim::NoneBetterThan(bound) => beats(self.sign, best, bound),
        })
    }

    /// A bound that passes the best plan by rounding alone is that plan's value.
    fn without_rounding(self, claim: Claim) -> Claim {
        match (claim, self.best) {
            (Claim::NoneBetterThan(bound), Some(best)) if self.sign * best < self.sign * bound => {
                Claim::NoneBetterThan(best)
            }
            _ => claim,
        }
    }
}

/// Turns the objective into one to minimise.
fn sign(problem: &Problem) -> f64 {
    if problem.model.kind.maximises() { -1.0 } else { 1.0 }
}

fn beats(sign: f64, value: f64, other: f64) -> bool {
    sign * (other - value) > ROUNDING * value.abs().max(1.0)
}
