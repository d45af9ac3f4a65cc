//! The bounds of Martínez-Merino et al. (§5) on the probabilistic p-center, beside our own.

use serde::{Deserialize, Serialize};

use crate::models::probabilistic::bounds::{lower_weights, upper_objective};
use crate::models::{site_bounds, solve_observed, with_search};
use crate::problem::{Distances, Invalid, Kind, Model, Problem, Weights, WeightsKind};
use crate::search::local::{self, ByNearest};
use crate::search::{Observer, Options};
use crate::solution::Status;

/// With no more plans than this, each is tried.
const MOST_PLANS: f64 = 3e6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    pub name: String,
    pub is_upper: bool,
    pub value: Option<f64>,
    /// Whether its own problem was solved to the end. Otherwise it is valid, but may be looser than it need be.
    pub is_exact: bool,
}

/// From the lowest to the highest. The time limit is for each search.
pub fn paper_bounds(problem: &Problem, options: &Options, observer: &mut dyn Observer) -> Result<Vec<Bound>, Invalid> {
    if problem.model.kind != Kind::ProbabilisticCenter {
        let complaint = format!("is {}, but these bounds are for probabilistic-center", problem.model.kind.name());
        return Err(Invalid::new("model.kind", complaint));
    }
    if !problem.has_every_route(0..problem.sites.len()) {
        return Err(Invalid::new("metric", "lacks some routes, and these bounds need them all"));
    }
    let options = Options { method: Default::default(), ..options.sharing_tables() };
    let ordered = problem.edited(|draft| {
        draft.sites.iter_mut().for_each(|site| (site.demand, site.neighbourhood) = (1.0, None));
        let weights = Weights { values: Some(lower_weights(problem)), ..Weights::new(WeightsKind::Custom) };
        draft.model = Model { p: draft.model.p, weights: Some(weights), ..Model::new(Kind::OrderedMedian) };
    })?;
    let (lower, own) = (solve_observed(&ordered, &options, observer)?, solve_observed(problem, &options, observer)?);
    let (upper, is_exact) = with_search(problem, &options, observer, |search| {
        // The plans here are not priced by the model's own objective, so none is reported.
        let (site_bounds, mut search) = (site_bounds(problem), search.nested(0.0));
        let distances =
            Distances::measured(problem, |customer, site| problem.distance(customer, site), || search.must_stop());
        let (Some(distances), fixed) = (distances, vec![0.0; problem.sites.len()]) else { return (None, false) };
        let mut scorer = ByNearest::new(&distances, &fixed, upper_objective(problem));
        local::variable_neighbourhoods(&mut scorer, &site_bounds, &mut search);
        let plans = site_bounds.plans_left();
        let is_exact = plans <= 1.0 || (plans <= MOST_PLANS && local::try_all(&mut scorer, &site_bounds, &mut search));
        (Some(search.value()).filter(|value| value.is_finite()), is_exact)
    });
    let bound = |name: &str, is_upper, value, is_exact| Bound { name: name.to_owned(), is_upper, value, is_exact };
    Ok(vec![
        bound("Theorem 5.2", false, lower.bound, lower.status == Status::Optimal),
        bound("Sitelab’s bound", false, own.bound, own.status == Status::Optimal),
        bound("Sitelab’s plan", true, own.objective, own.status == Status::Optimal),
        bound("Theorem 5.1", true, upper, is_exact),
    ])
}
