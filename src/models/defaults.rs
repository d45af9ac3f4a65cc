//! Settings that give an interesting map, for a model that the problem has not been asked yet.

use crate::problem::{Draft, Kind, Problem, Role, Weights};

/// About the largest distance between two sites, and never 0.
pub fn span(problem: &Problem) -> f64 {
    let sites = problem.sites.len();
    let sample: Vec<usize> = (0..sites).step_by(sites.div_ceil(60)).collect();
    let pairs = sample.iter().flat_map(|&from| sample.iter().map(move |&to| (from, to)));
    let span = pairs.map(|(from, to)| problem.distance(from, to)).fold(0.0, f64::max);
    if span > 0.0 { span } else { 1.0 }
}

/// To two significant digits.
pub(super) fn rounded(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// The problem under another model, keeping every setting that it has and filling in those that it lacks.
pub fn switch_model(problem: &Problem, kind: Kind) -> Draft {
    let mut draft = Draft::clone(problem);
    let candidates = draft.sites.iter().filter(|site| site.may_open()).count();
    let pins = draft.sites.iter().filter(|site| site.role == Role::Open).count();
    let model = &mut draft.model;
    model.kind = kind;
    if kind.needs_p() {
        model.p.get_or_insert(5);
    }
    let most = candidates * if kind == Kind::ExpectedCover { model.site_capacity() } else { 1 };
    if model.facility_count().is_some() {
        model.p = model.p.map(|p| p.min(most).max(pins).max(1));
    }
    match kind {
        Kind::OrderedMedian => {
            model.weights.get_or_insert_with(Weights::default);
        }
        Kind::ExpectedFailure => {
            model.alpha.get_or_insert(0.5);
            model.failure_probability.get_or_insert(0.05);
            model.penalty.get_or_insert_with(|| rounded(3.0 * span(problem) * problem.transport_rate));
        }
        _ => {}
    }
    draft
}
