//! Independent solvers for the formulations: HiGHS on LP files, and Clarabel with binaries fixed by branching.

use std::io::Write;
use std::process::{Command, Stdio};

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT::*};
use sitelab::internal::highs::{Job, Searched};
use sitelab::internal::program::{Domain, Program, Sum, Var};
use sitelab::internal::protocol::Reply;
use sitelab::internal::verdict::Claim;

/// What the page's worker says of one job.
#[derive(Debug)]
pub struct Heard {
    /// Of the linear relaxation.
    pub bound: Option<Claim>,
    pub searched: Searched,
    /// For the whole job.
    pub seconds: f64,
}

/// An LP file just as it is exported, to be solved all but exactly.
pub fn exported(text: String) -> Job {
    Job { text, objective_unit: 1.0, gap: 1e-9, seconds: 120.0 }
}

pub fn highs(jobs: &[Job]) -> Vec<Heard> {
    slow_highs(jobs, 0.0)
}

/// On a clock by which each run of HiGHS takes this much longer.
pub fn slow_highs(jobs: &[Job], seconds_a_run: f64) -> Vec<Heard> {
    let mut node = Command::new("node")
        .args(["tests/solvers/highs.js", &seconds_a_run.to_string()])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    node.stdin.take().unwrap().write_all(&serde_json::to_vec(jobs).unwrap()).unwrap();
    let results: Vec<(Vec<Reply>, f64)> = serde_json::from_slice(&node.wait_with_output().unwrap().stdout)
        .expect("HiGHS should answer: has `npm ci` run?");
    let hear = |(mut answers, seconds): (Vec<Reply>, f64)| {
        let Some(Reply::Searched(searched)) = answers.pop() else { panic!("a job ends with its search") };
        let bound = match answers.pop() {
            Some(Reply::Bounded { bound, .. }) => Some(bound.map_or(Claim::NoPlan, Claim::NoneBetterThan)),
            _ => None,
        };
        Heard { bound, searched, seconds }
    };
    results.into_iter().map(hear).collect()
}

/// Lowers `best` to the program's minimum.
pub fn clarabel(program: &Program, fixed: &[(Var, f64)], best: &mut f64) {
    // Each expression must lie in its cone.
    let mut rows: Vec<Sum> = Vec::new();
    let mut cones = Vec::new();
    let mut add = |cone, expressions: Vec<Sum>| {
        cones.push(cone);
        rows.extend(expressions);
    };
    for row in &program.rows {
        add(if row.is_equation { ZeroConeT(1) } else { NonnegativeConeT(1) }, vec![row.sum.clone() * -1.0]);
    }
    for (index, column) in program.columns.iter().enumerate() {
        match (fixed.iter().find(|(variable, _)| variable.0 == index), column.domain) {
            (Some(&(variable, value)), _) => add(ZeroConeT(1), vec![Sum::from(variable) - value]),
            (None, Domain::Free) => {}
            (None, Domain::NotNegative) => add(NonnegativeConeT(1), vec![Var(index).into()]),
            (None, Domain::Whole(most)) => {
                add(NonnegativeConeT(2), vec![Var(index).into(), Sum::from(most as f64) - Var(index)])
            }
        }
    }
    for cone in &program.cones {
        add(
            SecondOrderConeT(1 + cone.parts.len()),
            [&cone.limit].into_iter().chain(&cone.parts).map(|&part| part.into()).collect(),
        );
    }
    let entries = rows
        .iter()
        .enumerate()
        .flat_map(|(row, sum)| sum.terms.iter().map(move |&(variable, factor)| (row, variable.0, -factor)));
    let (down, across, values) = entries.collect();
    let (count, constants) = (program.columns.len(), rows.iter().map(|sum| sum.constant).collect::<Vec<_>>());
    let mut costs = vec![0.0; count];
    program.objective.terms.iter().for_each(|&(variable, cost)| costs[variable.0] = cost);
    let (matrix, settings) = (
        CscMatrix::new_from_triplets(rows.len(), count, down, across, values),
        DefaultSettings { verbose: false, ..Default::default() },
    );
    let mut solver =
        DefaultSolver::new(&CscMatrix::zeros((count, count)), &costs, &matrix, &constants, &cones, settings).unwrap();
    solver.solve();
    let solution = solver.solution;
    let is_solved = matches!(solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved);
    let is_infeasible =
        matches!(solution.status, SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible);
    if is_infeasible || (is_solved && solution.obj_val >= *best * (1.0 - 1e-6)) {
        return;
    }
    let is_open = |index: &usize| {
        let is_fractional = !is_solved || (solution.x[*index] - solution.x[*index].round()).abs() > 1e-6;
        program.columns[*index].domain == Domain::Whole(1)
            && is_fractional
            && fixed.iter().all(|(variable, _)| variable.0 != *index)
    };
    match (0..count).find(is_open) {
        Some(index) => {
            [1.0, 0.0].into_iter().for_each(|value| clarabel(program, &[fixed, &[(Var(index), value)]].concat(), best))
        }
        None if is_solved => *best = solution.obj_val,
        None => panic!("Clarabel ended with {:?}", solution.status),
    }
}
