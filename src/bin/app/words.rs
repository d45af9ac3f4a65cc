//! How the page names models and says numbers.

use sitelab::internal::numbers::{grouped, percent, significant};
use sitelab::{Goal, Invalid, Kind, Problem, WeightsKind};

pub fn money(value: f64) -> String {
    let amount =
        if (1.0..1000.0).contains(&value.abs()) { grouped(value.abs(), 2) } else { significant(value.abs(), 3) };
    format!("{}${amount}", if value < 0.0 { "−" } else { "" })
}

pub fn fine_percent(fraction: f64) -> String {
    grouped(100.0 * fraction, 2) + "%"
}

pub fn distance(problem: &Problem, value: f64) -> String {
    format!("{} {}", significant(value, 3), problem.metric.unit())
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as f64, 0), if count == 1 { "" } else { "s" })
}

/// A site's name, short enough for a label.
pub fn shortened(name: &str) -> String {
    if name.chars().count() > 26 { name.chars().take(24).chain(['…']).collect() } else { name.to_owned() }
}

/// The model's name in a sentence.
pub fn model_name(kind: Kind) -> String {
    if kind.name().starts_with("p-") { kind.name().to_owned() } else { kind.name().replace('-', " ") }
}

/// What the objective measures.
pub fn objective_name(problem: &Problem) -> &'static str {
    match problem.model.kind {
        Kind::PMedian => "Transport cost",
        Kind::PCenter => "Largest distance",
        Kind::SetCover => "DCs needed",
        Kind::MaxCover => "Demand covered",
        Kind::ExpectedCover => "Expected demand covered",
        Kind::OrderedMedian => "Ordered sum of distances",
        Kind::ProbabilisticCenter => "Expected largest distance",
        Kind::ExpectedFailure => "Weighted cost",
        Kind::WorstFailure => "Everyday cost",
        Kind::RiskPooling if problem.model.objective == Goal::MinimaxRegret => "Largest regret",
        Kind::RiskPooling if problem.scenarios.len() > 1 && problem.model.scenarios_are == Default::default() => {
            "Expected cost"
        }
        _ => "Total cost",
    }
}

/// The question, for someone who has never met the model.
pub fn goal(problem: &Problem) -> String {
    let model = &problem.model;
    let radius = distance(problem, model.radius.unwrap_or_default());
    let aim = match (model.kind, model.weights.as_ref().map(|weights| (weights.kind, weights.k))) {
        (Kind::PMedian, _) => "transport costs the least".to_owned(),
        (Kind::PCenter, _) | (Kind::OrderedMedian, Some((WeightsKind::Center, _))) => {
            "the longest trip is shortest".to_owned()
        }
        (Kind::SetCover, _) => {
            return format!("Open as few distribution centres (DCs) as will put everyone within {radius} of one.");
        }
        (Kind::MaxCover, _) => format!("the most demand is within {radius} of one"),
        (Kind::ExpectedCover, _) => {
            return format!(
                "Station {} so that the most demand has a free one within {radius}.",
                counted(model.p.unwrap_or(1), "vehicle")
            );
        }
        (Kind::OrderedMedian, Some((WeightsKind::KCentrum, Some(k)))) => {
            format!("the {k} longest trips add up to the least")
        }
        (Kind::OrderedMedian, Some((WeightsKind::Median, _))) => "all trips add up to the least".to_owned(),
        (Kind::OrderedMedian, _) => "the trips, weighted by rank, add up to the least".to_owned(),
        (Kind::ProbabilisticCenter, _) => "the day’s farthest caller is nearest, on average".to_owned(),
        (Kind::ExpectedFailure, _) => "costs are least, allowing for failures".to_owned(),
        (Kind::WorstFailure, _) => "everyday costs are least, and no failure breaks the limit".to_owned(),
        (Kind::RiskPooling, _) if model.objective == Goal::MinimaxRegret => "the worst regret is least".to_owned(),
        (Kind::RiskPooling, _) if model.theta == Some(0.0) => "costs over the scenarios are least".to_owned(),
        (Kind::RiskPooling, _) => "sites, transport and stock cost the least".to_owned(),
        _ => "sites and transport cost the least".to_owned(),
    };
    let centres = match model.facility_count() {
        Some(1) => "1 distribution centre (DC)".to_owned(),
        Some(p) => format!("{p} distribution centres (DCs)"),
        None => "distribution centres (DCs)".to_owned(),
    };
    format!("Open {centres} so that {aim}.")
}

/// A value of the objective, and its unit.
pub fn objective_parts(problem: &Problem, value: f64) -> (String, String) {
    let unit = problem.metric.unit();
    match problem.model.kind {
        Kind::OrderedMedian if problem.model.weighted => (significant(value, 4), format!("demand-{unit}")),
        Kind::PCenter | Kind::ProbabilisticCenter | Kind::OrderedMedian => (significant(value, 4), unit.to_owned()),
        Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => (significant(value, 4), String::new()),
        Kind::RiskPooling if problem.model.objective == Goal::MinimaxRegret => (fine_percent(value), String::new()),
        _ => (money(value), String::new()),
    }
}

pub fn objective(problem: &Problem, value: f64) -> String {
    let (number, unit) = objective_parts(problem, value);
    format!("{number} {unit}").trim_end().to_owned()
}

/// "Up $120 (3.1%)", with amounts said by `amount`.
pub fn change(from: f64, to: f64, amount: impl Fn(f64) -> String) -> String {
    let difference = (to - from).abs();
    if difference <= 1e-7 * from.abs() {
        return "No change".to_owned();
    }
    let share = if from == 0.0 { String::new() } else { format!(" ({})", percent(difference / from.abs())) };
    format!("{} {}{share}", if to > from { "Up" } else { "Down" }, amount(difference))
}

/// With a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    let text: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    if text.ends_with(['.', '?']) { text } else { text + "." }
}

/// An error about the problem, with `sites[2].demand (Provo, UT)` said as "Provo, UT: demand".
pub fn plainly(invalid: &Invalid) -> String {
    let (path, site) = invalid.place.split_once(" (").unwrap_or((&invalid.place, ""));
    let field = path.rsplit('.').next().unwrap_or(path).replace('_', " ");
    let site = site.strip_suffix(')').map_or_else(String::new, |name| format!("{name}: "));
    format!("{site}{} {}", if field == "p" { "the number of DCs (p)" } else { &field }, invalid.complaint)
}
