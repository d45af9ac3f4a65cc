//! How the page names models and says numbers.

use std::cell::Cell;
use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::money;
use sitelab::internal::numbers::{compact, grouped, percent, significant};
use sitelab::{Invalid, Kind, Problem};

use crate::models::{self, Measure};

thread_local! {
    static CURRENCY: Cell<Option<Memo<String>>> = const { Cell::new(None) };
}

/// Makes every amount follow the open problem's currency, for as long as the page lives.
pub fn follow_currency(problem: Memo<Arc<Problem>>) {
    CURRENCY.set(Some(Memo::new(move |_| problem.read().currency().to_owned())));
}

/// The open problem's. A view that reads it follows it.
pub fn currency() -> String {
    CURRENCY.get().and_then(|currency| currency.try_get()).unwrap_or_else(|| "$".to_owned())
}

/// One of the page's own labels, with that currency in place of its `$`.
pub fn in_currency(label: &str) -> String {
    label.replace('$', &currency())
}

/// In the open problem's currency.
pub fn money(value: f64) -> String {
    money::money(&currency(), value)
}

pub fn money_in(problem: &Problem, value: f64) -> String {
    money::money(problem.currency(), value)
}

/// Short enough for a crowded table.
pub fn compact_money(value: f64) -> String {
    if value < 1e6 { money(value) } else { money::with_currency(&currency(), &compact(value)) }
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

/// Of a share of a capacity. Only one that is all used is called full.
pub fn fullness(share: f64) -> String {
    if share >= 1.0 { "Full".to_owned() } else { format!("{}% full", (100.0 * share).round().min(99.0)) }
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
    models::of(problem.model.kind).objective_name(problem)
}

/// A model's question, given what it aims at.
pub fn open_so_that(problem: &Problem, aim: &str) -> String {
    let centres = match problem.model.facility_count() {
        Some(1) => "1 distribution centre (DC)".to_owned(),
        Some(p) => format!("{p} distribution centres (DCs)"),
        None => "distribution centres (DCs)".to_owned(),
    };
    format!("Open {centres} so that {aim}.")
}

/// A figure's number and its unit.
fn measured_parts(problem: &Problem, measure: Measure, value: f64) -> (String, String) {
    let unit = problem.metric.unit();
    match measure {
        Measure::Money => (money_in(problem, value), String::new()),
        Measure::Distance => (significant(value, 4), unit.to_owned()),
        Measure::DemandDistance => (significant(value, 4), format!("demand-{unit}")),
        Measure::Plain => (significant(value, 4), String::new()),
        Measure::Fraction => (fine_percent(value), String::new()),
    }
}

/// What a bare number is counted in.
pub fn unit(problem: &Problem, measure: Measure) -> String {
    match measure {
        Measure::Money => problem.currency().to_owned(),
        Measure::Fraction => "fraction".to_owned(),
        _ => measured_parts(problem, measure, 0.0).1,
    }
}

pub fn measured(problem: &Problem, measure: Measure, value: f64) -> String {
    let (number, unit) = measured_parts(problem, measure, value);
    format!("{number} {unit}").trim_end().to_owned()
}

/// A value of the objective, and its unit.
pub fn objective_parts(problem: &Problem, value: f64) -> (String, String) {
    measured_parts(problem, models::of(problem.model.kind).measure(problem), value)
}

pub fn objective(problem: &Problem, value: f64) -> String {
    measured(problem, models::of(problem.model.kind).measure(problem), value)
}

/// Between two values of the objective.
pub fn difference(problem: &Problem, amount: f64) -> String {
    match models::of(problem.model.kind).measure(problem) {
        Measure::Fraction => format!("{} points", grouped(100.0 * amount, 2)),
        _ => objective(problem, amount),
    }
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
