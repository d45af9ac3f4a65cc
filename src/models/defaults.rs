//! Settings that give an interesting map, for a model that the problem has not been asked yet.

use super::Service;
use super::worst_failure::single_failures;
use crate::problem::{Draft, Kind, Model, Problem, Role, Weights};
use crate::search::{Plan, SiteBounds, lowest};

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

/// The nearest number of six significant digits that is no smaller, for a limit that has to hold.
pub fn rounded_up(value: f64) -> f64 {
    let to_six_digits = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
    let nearest = to_six_digits(value);
    if nearest >= value { nearest } else { to_six_digits(nearest + 10_f64.powf(value.log10().floor() - 5.0)) }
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
        Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => {
            model.radius.get_or_insert_with(|| rounded(0.14 * span(problem)));
            if kind == Kind::ExpectedCover {
                model.busy_probability.get_or_insert(0.4);
            }
        }
        Kind::ExpectedFailure => {
            model.alpha.get_or_insert(0.5);
            model.failure_probability.get_or_insert(0.05);
            model.penalty.get_or_insert_with(|| rounded(3.0 * span(problem) * problem.transport_rate));
        }
        Kind::WorstFailure => {
            model.p = model.p.map(|p| p.max(2).min(candidates));
            model.limit = model.limit.or_else(|| Some(rounded(reachable_limit(problem, model.p))));
        }
        Kind::RiskPooling => fill_pooling(problem, model),
        _ => {}
    }
    draft
}

/// A little over the worst failure of a plan that spreads its facilities by demand, so that some plan meets it.
fn reachable_limit(problem: &Problem, p: Option<usize>) -> f64 {
    let site_bounds = SiteBounds::of(problem);
    let (mut open, mut nearest) = (Vec::new(), vec![span(problem); problem.sites.len()]);
    while open.len() < p.unwrap_or(8) {
        let need = |site: usize| {
            if site_bounds.must_open(site) { f64::INFINITY } else { problem.sites[site].demand * nearest[site] }
        };
        let Some((site, _)) =
            lowest(site_bounds.allowed().filter(|site| !open.contains(site)).map(|site| (site, -need(site))))
        else {
            break;
        };
        nearest
            .iter_mut()
            .enumerate()
            .for_each(|(customer, nearest)| *nearest = problem.distance(customer, site).min(*nearest));
        open.push(site);
    }
    let plan = Plan::opening(&open);
    let worst = |service: Service| {
        let increases = single_failures(problem, &plan, &service).into_iter().map(|failure| failure.increase);
        service.transport_cost(problem) + increases.filter(|increase| increase.is_finite()).fold(0.0, f64::max)
    };
    1.05 * Service::among(problem, &plan, |_| true).map_or(0.0, worst)
}

/// The thesis's values, with inventory weighted to cost about as much as transport does.
fn fill_pooling(problem: &Problem, model: &mut Model) {
    let demand: f64 = problem.sites.iter().map(|site| site.demand).sum();
    let transport = 0.1 * span(problem) * problem.transport_rate * demand;
    // With these values, a pool costs √(40θ) + 1.96θ for the root of its demand.
    let root = 0.6 * transport / (5.0 * demand).sqrt().max(1e-9);
    let theta = (((40.0 + 4.0 * 1.96 * root).sqrt() - 40_f64.sqrt()) / (2.0 * 1.96)).powi(2);
    let defaults = [
        (&mut model.beta, 1.0),
        (&mut model.theta, rounded(theta)),
        (&mut model.order_cost, 10.0),
        (&mut model.shipment_cost, 10.0),
        (&mut model.inbound_cost, 0.0),
        (&mut model.holding_cost, 1.0),
        (&mut model.lead_time, 1.0),
        (&mut model.z, 1.96),
        (&mut model.days, 1.0),
        (&mut model.variance_ratio, 1.0),
    ];
    for (setting, default) in defaults {
        setting.get_or_insert(default);
    }
}
