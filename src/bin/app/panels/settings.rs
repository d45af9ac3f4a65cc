//! The settings panel, and the controls that several models share.

use leptos::prelude::*;
use sitelab::internal::{editing, switch_model};
use sitelab::{Invalid, Kind, Metric, MetricKind, Model, Problem};

use super::controls::{check, choice, group, hint, keyed, stack, when};
use super::field::{Field, text_field};
use crate::state::Store;
use crate::{models, words};

/// For one of the current family's offers.
pub fn of_model(store: Store, offer: usize) -> AnyView {
    in_current_unit(store, move || stack(models::of(store.kind.get()).settings(store, offer)))
}

pub fn of_distances(store: Store) -> AnyView {
    group("Distances and currency", vec![circuity(store), unit(store), currency(store)])
}

/// Controls whose labels and ranges follow the unit and the currency. Their own boxes are not among them, or they
/// would lose the focus.
pub fn in_current_unit(store: Store, build: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    keyed(move || (store.problem.read().metric.unit().to_owned(), words::currency()), move |_| build())
}

fn circuity(store: Store) -> AnyView {
    if store.now().metric.kind == MetricKind::Matrix {
        return ().into_any();
    }
    let field = Field::new("Road factor", "× straight line");
    field.edits(store, |problem| Some(problem.metric.circuity), |draft, factor| draft.metric.circuity = factor)
}

fn unit(store: Store) -> AnyView {
    let name = move || store.problem.read().metric.unit().to_owned();
    if store.now().metric.kind != MetricKind::GreatCircle {
        let rename = move |unit: String| {
            _ = store.edit_or_complain(|draft| draft.metric.unit = Some(unit).filter(|unit| !unit.is_empty()))
        };
        return text_field("Distances in", name, rename);
    }
    let units = [(Metric::EARTH_MILES, "Miles"), (Metric::EARTH_KILOMETRES, "Kilometres")];
    let radius = move || ["miles", "km"].iter().position(|unit| *unit == name()).map_or(0.0, |index| units[index].0);
    choice("Distances in", &units, radius, move |radius| store.edit(|draft| editing::change_unit(draft, radius)))
}

fn currency(store: Store) -> AnyView {
    // Refused text gives way to the currency as it is.
    let typed = Trigger::new();
    let current = move || {
        typed.track();
        words::currency()
    };
    let change = move |text: String| {
        store.edit_or_complain(|draft| editing::set_currency(draft, &text));
        typed.notify();
    };
    stack(vec![
        text_field("Currency", current, change),
        hint("A symbol or code, such as € or CHF. No amount is converted."),
    ])
}

/// A field for one of the model's numbers.
pub fn setting(store: Store, field: Field, slot: fn(&mut Model) -> &mut Option<f64>) -> AnyView {
    field.edits(
        store,
        move |problem| *slot(&mut problem.model.clone()),
        move |draft, value| *slot(&mut draft.model) = Some(value),
    )
}

pub fn count_setting(store: Store, field: Field, slot: fn(&mut Model) -> &mut Option<usize>) -> AnyView {
    let get = move |problem: &Problem| slot(&mut problem.model.clone()).map(|count| count as f64);
    field.edits(store, get, move |draft, value| *slot(&mut draft.model) = Some(value as usize))
}

pub fn flag(store: Store, label: &str, slot: fn(&mut Model) -> &mut bool) -> AnyView {
    let is_on = move || *slot(&mut store.problem.read().model.clone());
    check(label, is_on, move |on| _ = store.edit_or_complain(|draft| *slot(&mut draft.model) = on))
}

pub fn facility_count(store: Store) -> AnyView {
    let problem = store.now();
    let label = match models::of(problem.model.kind).facility_noun() {
        "DC" => "DCs to open",
        "store" => "Stores to open",
        _ => "Vehicles",
    };
    let most = problem.sites.len().min(30).max(problem.model.p.unwrap_or(1));
    count_setting(store, Field::new(label, "p").count(most), |model| &mut model.p)
}

/// For the models that can instead let fixed costs decide how many DCs open.
pub fn optional_facility_count(store: Store) -> AnyView {
    let is_fixed = move || store.problem.read().model.p.is_some();
    let fix = move |fixed: bool| {
        let p = switch_model(&store.now(), Kind::PMedian).model.p;
        store.edit_or_complain(|draft| draft.model.p = p.filter(|_| fixed));
    };
    stack(vec![
        check("Let fixed costs decide how many DCs open", move || !is_fixed(), move |free| fix(!free)),
        when(is_fixed, move || facility_count(store)),
    ])
}

/// For a cost of moving one unit of demand over one unit of distance.
pub fn rate_field(problem: &Problem, label: &str) -> Field {
    let unit = format!("{} per demand-{}", problem.currency(), problem.metric.unit().trim_end_matches('s'));
    Field::new(label, &unit).up_to(5.0 * problem.transport_rate)
}

pub fn transport_rate(store: Store) -> AnyView {
    let field = rate_field(&store.now(), "Transport rate");
    field.edits(store, |problem| Some(problem.transport_rate), |draft, value| draft.transport_rate = value)
}

/// It seeds the solver, the simulations and random data alike.
pub fn seed(store: Store) -> AnyView {
    let set = move |value: f64, _| {
        let is_valid = value.fract() == 0.0 && (0.0..1e9).contains(&value);
        is_valid
            .then(|| store.seed.set(value as u64))
            .ok_or_else(|| Invalid::new("", format!("is {value}, but must be a whole number from 0 to 999999999")))
    };
    Field::new("Seed", "").controls(move || Some(store.seed.get() as f64), set)
}
