//! A small front for Clarabel: linear expressions that must lie in cones.

use std::time::Duration;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

use crate::problem::Norm;

/// A constant plus multiples of variables.
#[derive(Clone, Default)]
pub struct Affine {
    pub constant: f64,
    pub terms: Vec<(usize, f64)>,
}

impl Affine {
    pub fn new(constant: f64, terms: &[(usize, f64)]) -> Self {
        Self { constant, terms: terms.to_vec() }
    }

    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let scaled = other.terms.iter().map(|&(variable, coefficient)| (variable, factor * coefficient));
        Self {
            constant: self.constant + factor * other.constant,
            terms: self.terms.iter().copied().chain(scaled).collect(),
        }
    }
}

#[derive(Default)]
pub struct ConeProgram {
    costs: Vec<f64>,
    rows: Vec<Affine>,
    cones: Vec<SupportedConeT<f64>>,
}

impl ConeProgram {
    /// A new free variable.
    pub fn variable(&mut self, cost: f64) -> usize {
        self.costs.push(cost);
        self.costs.len() - 1
    }

    pub fn not_negative(&mut self, expression: Affine) {
        self.rows.push(expression);
        self.cones.push(SupportedConeT::NonnegativeConeT(1));
    }

    /// ‖vector‖ ≤ limit.
    pub fn within(&mut self, norm: Norm, vector: Vec<Affine>, limit: Affine) {
        if norm == Norm::EUCLIDEAN {
            self.cones.push(SupportedConeT::SecondOrderConeT(vector.len() + 1));
            self.rows.extend([limit].into_iter().chain(vector));
            return;
        }
        // Each coordinate takes a share of the limit, with |x|^τ ≤ share · limit^(τ − 1).
        let mut unshared = limit.clone();
        for coordinate in vector {
            let share = if norm == Norm::MAX { limit.clone() } else { Affine::new(0.0, &[(self.variable(0.0), 1.0)]) };
            unshared = unshared.plus(-1.0, &share);
            if norm == Norm::MAX || norm == Norm::MANHATTAN {
                [1.0, -1.0].into_iter().for_each(|sign| self.not_negative(share.plus(sign, &coordinate)));
            } else {
                self.cones.push(SupportedConeT::PowerConeT(1.0 / norm.0));
                self.rows.extend([share, limit.clone(), coordinate]);
            }
        }
        if norm != Norm::MAX {
            self.not_negative(unshared);
        }
    }

    /// The variables at the minimum, or as near as the solver came, which the caller must check. Also a bound on
    /// the minimum, if the solver converged.
    pub fn minimise(self, time_limit: Option<Duration>) -> Option<(Vec<f64>, Option<f64>)> {
        let (mut rows, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (row, expression) in self.rows.iter().enumerate() {
            for &(variable, coefficient) in &expression.terms {
                rows.push(row);
                columns.push(variable);
                values.push(-coefficient);
            }
        }
        let variables = self.costs.len();
        let matrix = CscMatrix::new_from_triplets(self.rows.len(), variables, rows, columns, values);
        let constants: Vec<f64> = self.rows.iter().map(|expression| expression.constant).collect();
        let time_limit = time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        let settings = DefaultSettings { verbose: false, time_limit, max_iter: 60, ..DefaultSettings::default() };
        let no_squares = CscMatrix::zeros((variables, variables));
        let mut solver =
            DefaultSolver::new(&no_squares, &self.costs, &matrix, &constants, &self.cones, settings).ok()?;
        solver.solve();
        let solution = solver.solution;
        // Ten times the solver's own tolerance.
        let bound = solution.obj_val.min(solution.obj_val_dual) - 1e-7 * (1.0 + solution.obj_val.abs());
        solution
            .x
            .iter()
            .all(|value| value.is_finite())
            .then_some((solution.x, (solution.status == SolverStatus::Solved).then_some(bound)))
    }
}
