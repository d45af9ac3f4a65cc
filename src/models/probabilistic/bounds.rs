//! The terms of the paper's bounds (§5). Both rest on κ: the chance that so many of the least likely sites are quiet.

use super::callers::Callers;
use crate::problem::{Problem, sort_by_score};

/// κ for 0 sites, 1 site, and so on.
fn most_quiet(problem: &Problem) -> Vec<f64> {
    let mut chances: Vec<f64> = problem.sites.iter().map(|site| site.demand_probability).collect();
    sort_by_score(&mut chances, |&chance| chance);
    let mut quiet = vec![1.0];
    chances.iter().for_each(|chance| quiet.push(quiet[quiet.len() - 1] * (1.0 - chance)));
    quiet
}

/// Theorem 5.2. The objective would be least if the farthest sites were the least likely to call, and then it is an
/// ordered median with these weights.
pub fn lower_weights(problem: &Problem) -> Vec<f64> {
    most_quiet(problem).windows(2).take(Callers::of(problem).counted).map(|pair| pair[0] - pair[1]).collect()
}

/// Theorem 5.1. From each site's distance, the objective with κ in place of the chance that the farther are quiet.
pub fn upper_objective(problem: &Problem) -> impl FnMut(&mut [f64]) -> f64 {
    let (mut callers, quiet) = (Callers::of(problem), most_quiet(problem));
    move |distances| {
        callers.rank(distances);
        let counted = callers.order[..callers.counted].iter().zip(&quiet);
        counted.map(|(&site, quiet)| quiet * callers.probability[site] * distances[site]).sum()
    }
}
