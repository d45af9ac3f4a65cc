//! Scenarios made from a point of growth, and their probabilities.

use crate::models::switch_model;
use crate::problem::{Draft, Kind, Problem, Scenario, editing, sort_by_score, span};

/// At the point itself, demand grows by this many times itself.
const GROWTH: f64 = 4.0;

/// How far from its point a scenario's growth has fallen to about a third.
pub fn reach(problem: &Problem) -> f64 {
    0.2 * span(problem)
}

/// Centres a scenario's growth on a point: its demands become the sites' own, raised by a bell around it.
pub fn centre(problem: &Problem, scenario: &mut Scenario, at: [f64; 2]) {
    let reach = reach(problem);
    let grown = |(index, site): (usize, &crate::problem::Site)| {
        let [x, y, _] = problem.to_plane(index, &at);
        let factor = 1.0 + GROWTH * (-(x.hypot(y) / reach).powi(2)).exp();
        format!("{:.3e}", site.demand * factor).parse().unwrap_or(site.demand)
    };
    (scenario.demand, scenario.growth_point) = (problem.sites.iter().enumerate().map(grown).collect(), Some(at));
}

/// Adds a scenario as likely as the average one. The first comes with another, in which nothing changes.
pub fn add(problem: &Problem, draft: &mut Draft, at: [f64; 2]) {
    if draft.scenarios.is_empty() {
        draft.scenarios.push(Scenario::new("As today", 1.0, problem.sites.iter().map(|site| site.demand).collect()));
    }
    let count = draft.scenarios.len();
    let mut scenario = Scenario::new(format!("Growth {count}"), 1.0 / count as f64, Vec::new());
    centre(problem, &mut scenario, at);
    draft.scenarios.push(scenario);
    normalise(draft, None);
}

/// Scales the probabilities to sum to 1, leaving one as it is if that can be done.
pub fn normalise(draft: &mut Draft, kept: Option<usize>) {
    let kept = kept.filter(|&index| draft.scenarios.len() > 1 && draft.scenarios[index].probability <= 1.0);
    let room = 1.0 - kept.map_or(0.0, |index| draft.scenarios[index].probability);
    let mut others: Vec<&mut f64> = draft
        .scenarios
        .iter_mut()
        .enumerate()
        .filter(|(index, _)| Some(*index) != kept)
        .map(|(_, one)| &mut one.probability)
        .collect();
    let (total, count) = (others.iter().map(|probability| **probability).sum::<f64>(), others.len() as f64);
    others
        .iter_mut()
        .for_each(|probability| **probability = room * if total > 0.0 { **probability / total } else { 1.0 / count });
}

/// Turns risk pooling into the robust p-median or fixed-charge problem. Without scenarios there would be nothing to be
/// robust to, so it adds growth in the west, the middle and the east.
pub fn make_robust(problem: &Problem, draft: &mut Draft, is_median: bool) {
    (draft.model.theta, draft.model.waive_fixed_costs) = (Some(0.0), is_median);
    draft.model.p = switch_model(problem, Kind::PMedian).model.p.filter(|_| is_median);
    let is_wanted = draft.scenarios.is_empty() && editing::check_movable(problem).is_ok();
    if let Some(mut points) = editing::coordinates(problem).filter(|_| is_wanted) {
        sort_by_score(&mut points, |point| point[0]);
        [1, 3, 9].into_iter().for_each(|tenths| add(problem, draft, points[points.len() * tenths / 10]));
    }
}
