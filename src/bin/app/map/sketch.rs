//! Places sites that have no coordinates, so that straight lines roughly match their distances (FastMap, after
//! Faloutsos and Lin).

use sitelab::Problem;
use sitelab::internal::{sort_by_score, span};

use crate::svg::Xy;

/// How many of a site's nearest neighbours are tried as a way round a gap in the table.
const WAYS_ROUND: usize = 8;

/// From one site to every other, for drawing only: a gap is guessed by way of a site between.
fn distances_from(problem: &Problem, from: usize) -> Vec<f64> {
    let given = |a: usize, b: usize| if a == b { 0.0 } else { problem.distance(a, b).min(problem.distance(b, a)) };
    let direct: Vec<f64> = (0..problem.sites.len()).map(|site| given(from, site)).collect();
    if direct.iter().all(|distance| distance.is_finite()) {
        return direct;
    }
    let mut neighbours: Vec<usize> = (0..direct.len()).filter(|&site| site != from).collect();
    sort_by_score(&mut neighbours, |&site| direct[site]);
    neighbours.truncate(WAYS_ROUND);
    let farthest = span(problem);
    let guess = |site: usize| neighbours.iter().map(|&via| direct[via] + given(via, site)).fold(farthest, f64::min);
    (0..direct.len()).map(|site| if direct[site].is_finite() { direct[site] } else { guess(site) }).collect()
}

pub fn sketch(problem: &Problem) -> Vec<Xy> {
    let mut points = vec![[0.0_f64; 2]; problem.sites.len()];
    for axis in 0..2 {
        // The squared distances that the first axis leaves unexplained.
        let left_over = |from: usize| -> Vec<f64> {
            let each =
                |(distance, point): (f64, &Xy)| (distance.powi(2) - (points[from][0] - point[0]).powi(2)).max(0.0);
            distances_from(problem, from).into_iter().zip(&points).map(each).collect()
        };
        let farthest =
            |squares: &[f64]| (0..squares.len()).max_by(|&a, &b| squares[a].total_cmp(&squares[b])).unwrap_or(0);
        let from_start = left_over(farthest(&left_over(0)));
        let end = farthest(&from_start);
        let (from_end, length) = (left_over(end), from_start[end].sqrt().max(f64::MIN_POSITIVE));
        for (site, point) in points.iter_mut().enumerate() {
            point[axis] = (from_start[site] + from_start[end] - from_end[site]) / (2.0 * length);
        }
    }
    points
}
