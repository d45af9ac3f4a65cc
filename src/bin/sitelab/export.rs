//! A formulation as an LP file.

use std::time::Duration;

use sitelab::internal::{MOST_IN_A_FILE, choose, formulate, lp, method_before_formulating};
use sitelab::{Invalid, Options, Outcome, Problem};

pub fn lp_file(problem: &Problem, name: Option<&str>) -> Result<String, Invalid> {
    let entry = choose(problem, name, MOST_IN_A_FILE)?;
    let mut known = Outcome::default();
    if let Some(method) = method_before_formulating(problem) {
        let mut options = Options::default();
        (options.method, options.time_limit) = (method, Some(Duration::from_secs(120)));
        known = sitelab::solve(problem, &options)?;
    }
    Ok(lp::write(problem, &formulate(problem, &entry, &known)?))
}
