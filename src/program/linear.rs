//! A mixed-integer program, with second-order cones where a model needs them.

use std::fmt::Display;
use std::ops::{Add, Div, Mul, Sub};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var(pub usize);

/// A constant plus multiples of variables.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub constant: f64,
    pub terms: Vec<(Var, f64)>,
}

impl Sum {
    pub fn coefficients(&self) -> impl Iterator<Item = f64> {
        self.terms.iter().map(|term| term.1)
    }

    /// With each variable once, and none that has cancelled out.
    fn merged(mut self) -> Self {
        self.terms.sort_by_key(|&(variable, _)| variable);
        let total = |same: &[(Var, f64)]| (same[0].0, same.iter().map(|term| term.1).sum::<f64>());
        let terms = self.terms.chunk_by(|a, b| a.0 == b.0).map(total).filter(|term| term.1 != 0.0).collect();
        Self { terms, ..self }
    }
}

impl From<f64> for Sum {
    fn from(constant: f64) -> Self {
        Self { constant, terms: Vec::new() }
    }
}

impl From<Var> for Sum {
    fn from(variable: Var) -> Self {
        variable * 1.0
    }
}

impl Mul<f64> for Var {
    type Output = Sum;

    fn mul(self, factor: f64) -> Sum {
        Sum { constant: 0.0, terms: vec![(self, factor)] }
    }
}

impl Mul<f64> for Sum {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 *= factor);
        Self { constant: self.constant * factor, ..self }
    }
}

impl Div<f64> for Sum {
    type Output = Self;

    fn div(mut self, divisor: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 /= divisor);
        Self { constant: self.constant / divisor, ..self }
    }
}

impl<T: Into<Self>> Add<T> for Sum {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        let other = other.into();
        self.terms.extend(other.terms);
        Self { constant: self.constant + other.constant, ..self }
    }
}

impl<T: Into<Self>> Sub<T> for Sum {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + other.into() * -1.0
    }
}

pub fn sum<T: Into<Sum>>(parts: impl IntoIterator<Item = T>) -> Sum {
    parts.into_iter().fold(Sum::default(), Add::add)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    Free,
    NotNegative,
    /// Whole numbers from 0 to this.
    Whole(usize),
}

pub struct Column {
    pub name: String,
    pub domain: Domain,
}

/// `sum ≤ 0`, or `sum = 0`.
pub struct Row {
    pub name: String,
    pub sum: Sum,
    pub is_equation: bool,
}

/// The Euclidean length of `parts` is at most `limit`.
pub struct Cone {
    pub name: String,
    pub parts: Vec<Var>,
    pub limit: Var,
}

#[derive(Default)]
pub struct Program {
    /// What a reader should know, a line each.
    pub notes: Vec<String>,
    pub maximises: bool,
    /// The share of assignments that variable fixing removed, where there is any.
    pub fixed_share: Option<f64>,
    pub objective: Sum,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub cones: Vec<Cone>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Size {
    pub variables: usize,
    pub whole_variables: usize,
    pub constraints: usize,
    pub cones: usize,
    pub coefficients: usize,
    pub fixed_share: Option<f64>,
}

/// A name with indices, such as `serve_3_7`.
macro_rules! name {
    ($stem:expr $(, $index:expr)*) => {{
        let parts: &[&dyn std::fmt::Display] = &[&$stem $(, &$index)*];
        parts.iter().map(ToString::to_string).collect::<Vec<_>>().join("_")
    }};
}
pub(crate) use name;

impl Program {
    pub fn variable(&mut self, name: impl Display, domain: Domain) -> Var {
        self.columns.push(Column { name: name.to_string(), domain });
        Var(self.columns.len() - 1)
    }

    pub fn binary(&mut self, name: impl Display) -> Var {
        self.variable(name, Domain::Whole(1))
    }

    /// A variable that is not negative.
    pub fn amount(&mut self, name: impl Display) -> Var {
        self.variable(name, Domain::NotNegative)
    }

    /// A variable that stands for a sum, so that rows need not repeat it.
    pub fn define(&mut self, name: impl Display, domain: Domain, value: impl Into<Sum>) -> Var {
        let variable = self.variable(&name, domain);
        self.equal(name!("define", name), variable, value);
        variable
    }

    pub fn at_most(&mut self, name: impl Display, left: impl Into<Sum>, right: impl Into<Sum>) {
        self.row(name.to_string(), left.into() - right, false);
    }

    pub fn equal(&mut self, name: impl Display, left: impl Into<Sum>, right: impl Into<Sum>) {
        self.row(name.to_string(), left.into() - right, true);
    }

    fn row(&mut self, name: String, sum: Sum, is_equation: bool) {
        let sum = sum.merged();
        let always_holds = sum.terms.is_empty() && (sum.constant == 0.0 || (sum.constant < 0.0 && !is_equation));
        if !always_holds {
            self.rows.push(Row { name, sum, is_equation });
        }
    }

    pub fn set_objective(&mut self, objective: impl Into<Sum>) {
        self.objective = objective.into().merged();
    }

    pub fn note_fixing(&mut self, kept: usize, all: usize) {
        let share = (all - kept) as f64 / all.max(1) as f64;
        self.notes.push(format!("Variable fixing leaves {kept} of {all} assignments: it fixes {:.1}%.", 100.0 * share));
        self.fixed_share = Some(share);
    }

    pub fn size(&self) -> Size {
        Size {
            fixed_share: self.fixed_share,
            variables: self.columns.len(),
            whole_variables: self.columns.iter().filter(|column| matches!(column.domain, Domain::Whole(_))).count(),
            constraints: self.rows.len() + self.cones.len(),
            cones: self.cones.len(),
            coefficients: self.rows.iter().map(|row| row.sum.terms.len()).sum(),
        }
    }
}
