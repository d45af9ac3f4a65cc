//! The size of a problem's map, and round numbers for settings.

use super::Problem;

/// About the largest distance between two sites, and never 0.
pub fn span(problem: &Problem) -> f64 {
    let sites = problem.sites.len();
    let sample: Vec<usize> = (0..sites).step_by(sites.div_ceil(60)).collect();
    let pairs = sample.iter().flat_map(|&from| sample.iter().map(move |&to| (from, to)));
    let span = pairs.map(|(from, to)| problem.distance(from, to)).fold(0.0, f64::max);
    let span = problem.longest_route_if_gaps().unwrap_or(span);
    if span > 0.0 { span } else { 1.0 }
}

/// To two significant digits.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// The nearest number of six significant digits that is no smaller, for a limit that has to hold.
pub fn rounded_up(value: f64) -> f64 {
    let to_six_digits = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
    let nearest = to_six_digits(value);
    if nearest >= value { nearest } else { to_six_digits(nearest + 10_f64.powf(value.log10().floor() - 5.0)) }
}
