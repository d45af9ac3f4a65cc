//! The `harden` and `bounds` commands.

use sitelab::internal::tables::{BOUND_COLUMNS, HARDENING_COLUMNS, bound_row, csv_header, csv_line, hardening_row};
use sitelab::internal::{harden, paper_bounds};
use sitelab::{Invalid, Options, Problem};

pub fn hardening(problem: &Problem, most: usize, options: &Options) -> Result<String, Invalid> {
    let mut text = csv_header(&HARDENING_COLUMNS);
    harden(problem, most, options, &mut (), |point| text += &csv_line(&hardening_row(problem, &point)))?;
    Ok(text)
}

pub fn bounds(problem: &Problem, options: &Options) -> Result<String, Invalid> {
    let bounds = paper_bounds(problem, options, &mut ())?;
    Ok(bounds.iter().fold(csv_header(&BOUND_COLUMNS), |text, bound| text + &csv_line(&bound_row(bound))))
}
