//! The papers' mixed-integer programs and other relaxations, for comparing. The default solvers use none of this.

pub mod highs;
pub mod relaxations;
pub mod verdict;

use serde::{Deserialize, Serialize};

use crate::models::family::Family;
use crate::models::pooling::measures_regret;
use crate::models::registry::with_settings;
use crate::models::{charges, site_bounds};
use crate::problem::{Invalid, Problem};
use crate::program::{Formulation, Frame, Program};
use crate::solution::{Outcome, Status};

/// The most coefficients that HiGHS can hold in a browser tab, with the text that it reads them from.
pub const MOST_IN_A_TAB: f64 = 3e6;
/// About a gigabyte of memory while the file is written.
pub const MOST_IN_A_FILE: f64 = 2e7;

/// A formulation or a relaxation, as a list shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    pub title: String,
    pub source: String,
    /// Why it cannot be used on this problem.
    pub obstacle: Option<String>,
}

/// Those of the problem's model, the strongest first.
pub fn formulations(problem: &Problem, most_coefficients: f64) -> Vec<Entry> {
    fn entry<F>(formulation: &Formulation<F>, most_coefficients: f64) -> Entry {
        Entry {
            name: formulation.name.to_owned(),
            title: formulation.title.to_owned(),
            source: formulation.source.to_owned(),
            obstacle: formulation.obstacle(most_coefficients),
        }
    }
    with_settings!(problem, settings => {
        Family::formulations(&settings, problem).iter().map(|one| entry(one, most_coefficients)).collect()
    })
}

/// The named formulation, or else the strongest that suits the problem. It says why, if there is none.
pub fn choose(problem: &Problem, name: Option<&str>, most_coefficients: f64) -> Result<Entry, Invalid> {
    pick(formulations(problem, most_coefficients), name, "formulation")
}

fn pick(entries: Vec<Entry>, name: Option<&str>, noun: &str) -> Result<Entry, Invalid> {
    let chosen = match name {
        Some(name) => entries.iter().find(|entry| entry.name == name),
        None => entries.iter().find(|entry| entry.obstacle.is_none()).or(entries.first()),
    };
    match chosen {
        Some(Entry { name, obstacle: Some(obstacle), .. }) => Err(Invalid::new(format!("the {name} {noun}"), obstacle)),
        Some(entry) => Ok(entry.clone()),
        None if entries.is_empty() => Err(Invalid::new("the model", format!("is not linear, so it has no {noun}"))),
        None => {
            let names: Vec<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
            Err(Invalid::new(
                format!("the {noun}"),
                format!("is \"{}\", but this model has: {}", name.unwrap_or(""), names.join(", ")),
            ))
        }
    }
}

/// `known` is our own solver's outcome. Regret is measured against its scenarios, and the probabilistic center
/// fixes variables by its value.
pub fn formulate(problem: &Problem, entry: &Entry, known: &Outcome) -> Result<Program, Invalid> {
    check_known(problem, known)?;
    let mut frame = Frame::new(problem, &site_bounds(problem), charges(problem), known);
    frame.program.maximises = problem.model.kind.maximises();
    frame.program.notes.push(format!("{}: {} formulation ({})", problem.model.kind.name(), entry.name, entry.source));
    with_settings!(problem, settings => {
        let named = settings.formulations(problem).into_iter().filter(|one| one.name == entry.name);
        named.for_each(|one| (one.build)(&settings, &mut frame));
    });
    Ok(frame.program)
}

fn check_known(problem: &Problem, known: &Outcome) -> Result<(), Invalid> {
    let proved = known.scenario_optima.iter().filter(|optimum| optimum.status == Status::Optimal).count();
    if measures_regret(problem) && proved != problem.scenarios.len().max(1) {
        return Err(Invalid::new("regret", "cannot be measured until each scenario's own optimum is proved"));
    }
    Ok(())
}
