//! What the figures rest on, in words.

use serde_json::{Map, Value};

use super::Books;
use crate::formats::money::with_currency;
use crate::formats::numbers::{grouped, percent, significant};
use crate::models::{evaluate_against, ignores_capacities, scenario_count};
use crate::problem::{Draft, Kind, MetricKind, Norm, Problem, Role, ScenarioMeaning, Site, Sourcing};
use crate::solution::Plan;

const MOST_NAMES: usize = 30;
/// For the settings whose names in the file are the papers' symbols.
const LABELS: [(&str, &str); 10] = [
    ("max_distance", "Longest trip"),
    ("service_distance", "Nearby means within"),
    ("service_share", "Least share served from nearby"),
    ("inbound_rate", "Rate from plants"),
    ("alpha", "Weight on the everyday cost"),
    ("beta", "Weight on transport"),
    ("theta", "Weight on inventory"),
    ("z", "Safety factor, z"),
    ("days", "Working days a year"),
    ("limit", "Most that a failure may cost"),
];

/// Each with its label.
pub(super) fn assumptions(Books { study, problem, .. }: &Books) -> Vec<(String, String)> {
    let count = |is_one: fn(&Site) -> bool| grouped(problem.sites.iter().filter(|site| is_one(site)).count() as f64, 0);
    let demand = significant(problem.sites.iter().map(|site| site.demand).sum(), 6);
    let rate = with_currency(problem.currency(), &significant(problem.transport_rate, 6));
    let (unit, model) = (problem.metric.unit(), &problem.model);
    let fixed_costs =
        if model.charges_fixed_costs() { "Paid for each open site" } else { "Left out of the objective" }.to_owned();
    let before = if scenario_count(problem) > 1 { ", before the scenarios change it" } else { "" };
    let mut all = vec![
        ("Model", format!("{} ({})", study.findings.question, model.kind.name())),
        ("Customers", format!("{}, with a demand of {demand} in all{before}", count(|site| site.demand > 0.0))),
        ("Sites that may open", count(Site::may_open)),
        ("Number of DCs", model.facility_count().map_or("Chosen by the model".to_owned(), |p| format!("Set to {p}"))),
        ("Open today", names(problem, |site| site.existing)),
        ("Pinned open", names(problem, |site| site.role == Role::Open)),
        ("Pinned closed", names(problem, |site| site.role == Role::Closed)),
        ("Distances", distances(problem)),
        ("Transport rate", format!("{rate} per demand-{}", unit.trim_end_matches('s'))),
        ("Fixed costs", fixed_costs),
        ("Capacity", capacity(problem).to_owned()),
        (
            "Plants",
            if model.kind.has_flows() { names(problem, |site| site.role == Role::Plant) } else { String::new() },
        ),
        (
            "Rivals",
            if model.kind == Kind::MarketShare {
                names(problem, |site| site.role == Role::Rival)
            } else {
                String::new()
            },
        ),
        ("Scenarios", scenarios(problem)),
        ("Source of the data", problem.credit.clone()),
    ];
    all.retain(|(_, text)| !text.is_empty());
    all.into_iter().map(|(label, text)| (label.to_owned(), text)).chain(settings(problem, &study.plan)).collect()
}

fn names(problem: &Problem, is_one: fn(&Site) -> bool) -> String {
    let all: Vec<&str> = problem.sites.iter().filter(|site| is_one(site)).map(|site| site.name.as_str()).collect();
    let (named, rest) = all.split_at(all.len().min(MOST_NAMES));
    named.join("; ") + &if rest.is_empty() { String::new() } else { format!("; and {} more", rest.len()) }
}

fn capacity(problem: &Problem) -> &'static str {
    let has_limits = problem.sites.iter().any(|site| site.capacity.is_some());
    match (problem.model.kind.has_flows(), problem.model.sourcing) {
        (false, _) if ignores_capacities(problem) => "This model ignores the capacities and plants in the data",
        (true, Sourcing::Single) if has_limits => "No site ships more than its capacity. Each customer has one DC",
        (true, _) if has_limits => "No site ships more than its capacity. A customer may have several DCs",
        _ => "A DC can serve any amount of demand",
    }
}

fn distances(problem: &Problem) -> String {
    let metric = &problem.metric;
    let how = match metric.kind {
        MetricKind::Matrix => return format!("From a table, in {}", metric.unit()),
        MetricKind::GreatCircle => "Great circles",
        MetricKind::Planar if metric.norm == Norm::EUCLIDEAN => "Straight lines",
        MetricKind::Planar => &format!("The {} norm", plain(&serde_json::json!(metric.norm))),
    };
    let roads = match metric.circuity {
        1.0 => "with no allowance for roads".to_owned(),
        factor => format!("times {} for roads", significant(factor, 6)),
    };
    format!("{how} in {}, {roads}{}", metric.unit(), if metric.rounding.is_some() { ", rounded" } else { "" })
}

fn scenarios(problem: &Problem) -> String {
    if problem.scenarios.is_empty() {
        return String::new();
    }
    if !problem.model.kind.has_scenarios() {
        return "Not used: this model takes each site’s own demand".to_owned();
    }
    let are_futures = problem.model.scenarios_are == ScenarioMeaning::Futures;
    let each = problem.scenarios.iter().map(|one| match are_futures {
        true => format!("{} ({})", one.name, percent(one.probability)),
        false => one.name.clone(),
    });
    let how = if are_futures { "weighted by probability" } else { "added up" };
    let each = each.collect::<Vec<_>>().join("; ");
    if scenario_count(problem) > 1 { format!("{each}. The tables’ demands and costs are {how}") } else { each }
}

/// A file keeps the settings of other models too. Those that count are the ones whose removal changes something.
fn settings(problem: &Problem, plan: &Plan) -> Vec<(String, String)> {
    let Value::Object(fields) = serde_json::json!(problem.model) else { return Vec::new() };
    let judged = |fields: Map<String, Value>| {
        let model = serde_json::from_value(fields.into()).ok()?;
        let problem = Problem::new(Draft { model, ..Draft::clone(problem) }).ok()?;
        Some(evaluate_against(&problem, plan, &[]).ok())
    };
    let with_all = judged(fields.clone());
    let counts = |(name, _): &(&String, &Value)| {
        let mut others = fields.clone();
        others.remove(*name);
        let is_required = judged(others.clone()).is_none();
        // Where the model cannot do without it, another value must show whether it plays a part.
        if let Some(number) = fields[*name].as_f64().filter(|_| is_required) {
            others.insert((*name).clone(), (0.5 * number + 0.1).into());
        }
        // A limit that the plan keeps has shaped it all the same.
        let is_limit = match name.as_str() {
            "max_distance" | "service_share" => problem.model.kind.has_flows(),
            "limit" | "radius" => is_required,
            _ => false,
        };
        is_limit || (!["kind", "p", "scenarios_are"].contains(&name.as_str()) && judged(others) != with_all)
    };
    let labelled = |(name, value): (&String, &Value)| {
        let label = LABELS.iter().find(|(known, _)| known == name).map(|(_, label)| (*label).to_owned());
        (
            label.unwrap_or_else(|| name[..1].to_uppercase() + &name[1..].replace('_', " ")),
            with_unit(problem, name, value),
        )
    };
    fields.iter().filter(counts).map(labelled).collect()
}

fn with_unit(problem: &Problem, name: &str, value: &Value) -> String {
    match (name, value.as_f64()) {
        ("radius" | "max_distance" | "min_distance" | "service_distance", _) => {
            format!("{} {}", plain(value), problem.metric.unit())
        }
        ("service_share" | "coverage" | "max_regret", Some(share)) => percent(share),
        ("hazards", _) => {
            let each =
                problem.model.hazards.iter().map(|hazard| format!("{} ({})", hazard.name, percent(hazard.probability)));
            each.collect::<Vec<_>>().join("; ")
        }
        _ => plain(value),
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::Bool(truth) => if *truth { "Yes" } else { "No" }.to_owned(),
        Value::Number(number) => significant(number.as_f64().unwrap_or_default(), 6),
        Value::String(text) => text.replace('-', " "),
        Value::Array(values) => format!("({})", values.iter().map(plain).collect::<Vec<_>>().join(", ")),
        Value::Object(fields) => {
            fields.iter().map(|(name, value)| format!("{name}: {}", plain(value))).collect::<Vec<_>>().join(", ")
        }
        Value::Null => String::new(),
    }
}
