//! The figures of a result that a lesson can quote and test.

use serde::{Deserialize, Serialize};

use crate::analysis::{Crowding, Operation, transport_cost};
use crate::formats::naming::facility_name;
use crate::models::market::SHARE;
use crate::models::pooling::{CYCLE_STOCK, EXPECTED_COST, LARGEST_REGRET, SAFETY_STOCK};
use crate::models::{charges, cover, cover_radius};
use crate::problem::{Problem, editing};
use crate::search::{Method, lowest};
use crate::solution::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Unit {
    Objective,
    Money,
    Distance,
    Share,
    Plain,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Number(f64, Unit),
    Text(String),
}

/// By name. A figure that the model does not have is left out.
pub type Figures = Vec<(String, Figure)>;

/// Each figure's name in lesson files, and in a sentence.
pub(super) const NAMES: [(&str, &str); 40] = [
    ("kind", "the model"),
    ("aim", "the aim"),
    ("sourcing", "the sourcing"),
    ("method", "the method"),
    ("open", "the plan"),
    ("westmost", "the westmost DC"),
    ("failed", "the list of failed DCs"),
    ("objective", "the result"),
    ("bound", "the bound"),
    ("gap", "the gap"),
    ("dcs", "the number of DCs"),
    ("sites_used", "the number of sites in use"),
    ("average_distance", "the average distance"),
    ("unweighted_distance", "the unweighted average distance"),
    ("largest_distance", "the largest distance"),
    ("transport", "the transport cost"),
    ("fixed", "the fixed cost"),
    ("stock", "the cost of stock"),
    ("expected_cost", "the expected cost"),
    ("largest_regret", "the largest regret"),
    ("worst_failure", "the cost of the worst failure"),
    ("transport_after_failures", "the transport cost after the failures"),
    ("westmost_failure", "the cost of losing the westmost DC"),
    ("failures", "the number of failed DCs"),
    ("covered", "the share covered"),
    ("covered_twice", "the share covered twice"),
    ("expected_covered", "the share with a free vehicle"),
    ("market_share", "the market share"),
    ("decay", "the decay of pull"),
    ("full", "the number of full DCs"),
    ("split", "the number of customers with several DCs"),
    ("skipping", "the number of customers who skip their nearest DC"),
    ("mean_capacity", "the mean capacity"),
    ("mean_radius", "the mean radius"),
    ("mean_chance", "the mean chance of calling"),
    ("mean_fixed_cost", "the mean fixed cost"),
    ("transport_rate", "the transport rate"),
    ("busy", "the chance of being busy"),
    ("theta", "the weight on inventory"),
    ("limit", "the limit on a failure"),
];

pub(super) fn label(name: &str) -> Option<&'static str> {
    NAMES.iter().find(|(known, _)| *known == name).map(|(_, label)| *label)
}

pub(super) fn westmost(problem: &Problem, open: &[usize]) -> Option<usize> {
    let points = editing::coordinates(problem)?;
    lowest(open.iter().map(|&site| (site, points[site][0]))).map(|(site, _)| site)
}

/// `failed` are the sites that the user has failed.
pub fn figures(problem: &Problem, outcome: &Outcome, failed: &[usize], method: Method) -> Figures {
    let (model, plan, count) = (&problem.model, &outcome.plan, problem.sites.len());
    let mut sites = plan.open.clone();
    sites.dedup();
    let failed: Vec<usize> = sites.iter().copied().filter(|site| failed.contains(site)).collect();
    let names = |sites: &[usize]| {
        let names: Vec<String> = sites.iter().map(|&site| facility_name(problem, plan, site)).collect();
        names.join(if names.len() == 2 { " and " } else { "; " })
    };
    let mean = |value: &dyn Fn(usize) -> f64| Some((0..count).map(value).sum::<f64>() / count as f64);
    let counts = cover_radius(problem).map(|radius| cover::cover_counts(problem, radius, &plan.open));
    let share = |part: &dyn Fn(usize) -> f64| {
        let counts = counts.as_ref()?;
        Some(mean(&|site| problem.sites[site].demand * part(counts[site]))? / mean(&|site| problem.sites[site].demand)?)
    };
    let transport_without =
        |lost: &[usize]| transport_cost(problem, &Operation::of(problem, plan, lost), &outcome.scenario_optima);
    // With no facility left, there is no price at which demand is met.
    let after_losing = |site: usize| transport_without(&[site]).unwrap_or(f64::INFINITY);
    let west = westmost(problem, &sites);
    let (busy, charges) = (cover::busy_probability(problem).unwrap_or(0.0), charges(problem));
    let crowding = model.kind.has_flows().then(|| Crowding::of(problem, plan));
    let numbers = [
        ("objective", outcome.objective, Unit::Objective),
        ("bound", outcome.bound, Unit::Objective),
        ("gap", outcome.gap(), Unit::Share),
        ("dcs", Some(plan.open.len() as f64), Unit::Plain),
        ("sites_used", Some(sites.len() as f64), Unit::Plain),
        ("average_distance", outcome.average_distance, Unit::Distance),
        ("unweighted_distance", Operation::of(problem, plan, &[]).unweighted_distance(0), Unit::Distance),
        ("largest_distance", outcome.largest_distance, Unit::Distance),
        ("transport", transport_without(&[]), Unit::Money),
        ("fixed", Some(sites.iter().map(|&site| charges[site]).sum()), Unit::Money),
        (
            "stock",
            outcome.part(CYCLE_STOCK).zip(outcome.part(SAFETY_STOCK)).map(|(cycle, safety)| cycle + safety),
            Unit::Money,
        ),
        ("expected_cost", outcome.part(EXPECTED_COST).or(outcome.objective), Unit::Money),
        ("largest_regret", outcome.part(LARGEST_REGRET), Unit::Share),
        ("worst_failure", sites.iter().copied().map(after_losing).reduce(f64::max), Unit::Money),
        ("westmost_failure", west.map(after_losing), Unit::Money),
        ("transport_after_failures", transport_without(&failed), Unit::Money),
        ("failures", Some(failed.len() as f64), Unit::Plain),
        ("covered", share(&|count| f64::from(count > 0)), Unit::Share),
        ("covered_twice", share(&|count| f64::from(count > 1)), Unit::Share),
        ("expected_covered", share(&|count| 1.0 - busy.powi(count as i32)), Unit::Share),
        ("market_share", outcome.part(SHARE), Unit::Share),
        ("decay", model.decay, Unit::Plain),
        ("full", crowding.map(|crowding| crowding.full as f64), Unit::Plain),
        ("split", crowding.map(|crowding| crowding.split as f64), Unit::Plain),
        ("skipping", crowding.map(|crowding| crowding.skipping as f64), Unit::Plain),
        ("mean_capacity", mean(&|site| problem.sites[site].capacity.unwrap_or(0.0)), Unit::Plain),
        ("mean_radius", mean(&|site| editing::radius_of(problem, site)), Unit::Distance),
        ("mean_chance", mean(&|site| problem.sites[site].demand_probability), Unit::Share),
        ("mean_fixed_cost", mean(&|site| problem.sites[site].fixed_cost), Unit::Money),
        ("transport_rate", Some(problem.transport_rate), Unit::Plain),
        ("busy", Some(busy), Unit::Share),
        ("theta", model.theta, Unit::Plain),
        ("limit", model.limit, Unit::Money),
    ];
    let texts = [
        ("kind", model.kind.name().to_owned()),
        ("sourcing", serde_json::json!(model.sourcing).as_str().unwrap_or_default().to_owned()),
        ("aim", serde_json::json!(model.objective).as_str().unwrap_or_default().to_owned()),
        ("method", method.name().to_owned()),
        ("open", names(&sites)),
        ("westmost", names(west.as_slice())),
        ("failed", names(&failed)),
    ];
    debug_assert!(
        numbers.iter().map(|one| one.0).chain(texts.iter().map(|one| one.0)).all(|name| label(name).is_some())
    );
    let numbers = numbers.into_iter().filter_map(|(name, value, unit)| Some((name, Figure::Number(value?, unit))));
    numbers
        .chain(texts.map(|(name, text)| (name, Figure::Text(text))))
        .map(|(name, figure)| (name.to_owned(), figure))
        .collect()
}
