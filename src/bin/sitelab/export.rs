//! A formulation as an LP file.

use std::time::Duration;

use sitelab::internal::pooling::measures_regret;
use sitelab::internal::{MOST_IN_A_FILE, choose, formulate, lp};
use sitelab::{Invalid, Kind, Method, Options, Outcome, Problem};

pub fn lp_file(problem: &Problem, name: Option<&str>) -> Result<String, Invalid> {
    let entry = choose(problem, name, MOST_IN_A_FILE)?;
    let mut options = Options::default();
    options.time_limit = Some(Duration::from_secs(120));
    // Regret needs each scenario's optimum, and variable fixing needs a good plan. Neither needs a proof.
    options.method = if measures_regret(problem) { Method::Greedy } else { Method::Vns };
    let needs_solve = measures_regret(problem) || problem.model.kind == Kind::ProbabilisticCenter;
    let known = if needs_solve { sitelab::solve(problem, &options)? } else { Outcome::default() };
    Ok(lp::write(problem, &formulate(problem, &entry, &known)?))
}
