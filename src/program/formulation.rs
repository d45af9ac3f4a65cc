//! One of a model's formulations: what it is called, when it applies, and how large it grows.

use super::Frame;
use crate::problem::Problem;

pub const NEEDS_ROUTES: &str = "needs a route from every customer to every candidate";

/// `Settings` is the family's.
pub struct Formulation<Settings> {
    pub name: &'static str,
    pub title: &'static str,
    pub source: &'static str,
    pub build: fn(&Settings, &mut Frame),
    /// About how many variables and coefficients it has, known before any is made.
    size: [f64; 2],
    unsuited: Option<&'static str>,
}

impl<Settings> Formulation<Settings> {
    pub fn new([name, title, source]: [&'static str; 3], build: fn(&Settings, &mut Frame), size: [f64; 2]) -> Self {
        Self { name, title, source, build, size, unsuited: None }
    }

    pub fn textbook(build: fn(&Settings, &mut Frame), size: [f64; 2]) -> Self {
        Self::new(["textbook", "Textbook", "the usual program"], build, size)
    }

    pub fn needs(self, holds: bool, complaint: &'static str) -> Self {
        Self { unsuited: self.unsuited.or((!holds).then_some(complaint)), ..self }
    }

    /// For a formulation with a variable for each of these sites and each candidate.
    pub fn needs_routes(self, problem: &Problem, sites: impl IntoIterator<Item = usize>) -> Self {
        self.needs(problem.has_every_route(sites), NEEDS_ROUTES)
    }

    pub fn obstacle(&self, most_coefficients: f64) -> Option<String> {
        let [variables, coefficients] = self.size;
        let too_large = || {
            let variables =
                if variables < 1e6 { format!("{} thousand", (variables / 1e3).round()) } else { roughly(variables) };
            let (size, limit) = (roughly(coefficients), roughly(most_coefficients));
            format!(
                "is too large: about {variables} variables and {size} coefficients, where the limit is {limit} coefficients"
            )
        };
        self.unsuited.map(str::to_owned).or_else(|| (coefficients > most_coefficients).then(too_large))
    }
}

/// Of so many variables, each in about so many rows.
pub fn size(variables: f64, rows: f64) -> [f64; 2] {
    [variables, variables * rows]
}

/// Such as "3.2 million".
pub fn roughly(count: f64) -> String {
    let (size, word) =
        [(1e12, "trillion"), (1e9, "billion")].into_iter().find(|(size, _)| count >= *size).unwrap_or((1e6, "million"));
    format!("{} {word}", (10.0 * count / size).round() / 10.0)
}
