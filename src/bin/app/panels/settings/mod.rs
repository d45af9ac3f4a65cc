//! Each model's settings. A file for each question.

mod failure;
mod freedom;
mod service;
mod stock;

use leptos::prelude::*;
use sitelab::internal::{editing, switch_model};
use sitelab::{Kind, Metric, MetricKind, Model};

pub use service::seed;

use super::controls::{check, choice, keyed, section, stack, when};
use super::field::{Field, text_field};
use super::site_values;
use crate::state::Store;

/// `has_stock` says whether risk pooling shows its inventory settings.
pub fn view(store: Store, has_stock: bool) -> AnyView {
    section("Settings", vec![in_current_unit(store, move || stack(fields(store, has_stock))), unit(store)])
}

/// Controls whose labels and ranges follow the unit. The unit's own box is not among them, or it would lose the focus.
pub fn in_current_unit(store: Store, build: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    keyed(move || store.problem.read().metric.unit().to_owned(), move |_| build())
}

fn fields(store: Store, has_stock: bool) -> Vec<AnyView> {
    match store.kind.get() {
        Kind::FixedCharge => vec![site_values::scale_all(store, site_values::FIXED_COST), transport_rate(store)],
        Kind::OrderedMedian => freedom::settings(store),
        Kind::ProbabilisticCenter => service::probabilistic(store),
        Kind::ExpectedFailure => failure::expected(store),
        Kind::PCenter => vec![facility_count(store)],
        Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => service::covering(store),
        Kind::WorstFailure => failure::worst(store),
        Kind::RiskPooling => stock::settings(store, has_stock),
        _ => vec![facility_count(store), transport_rate(store)],
    }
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

/// A field for one of the model's numbers.
fn setting(store: Store, field: Field, slot: fn(&mut Model) -> &mut Option<f64>) -> AnyView {
    field.edits(
        store,
        move |problem| *slot(&mut problem.model.clone()),
        move |draft, value| *slot(&mut draft.model) = Some(value),
    )
}

fn count_setting(store: Store, field: Field, slot: fn(&mut Model) -> &mut Option<usize>) -> AnyView {
    let get = move |problem: &sitelab::Problem| slot(&mut problem.model.clone()).map(|count| count as f64);
    field.edits(store, get, move |draft, value| *slot(&mut draft.model) = Some(value as usize))
}

fn flag(store: Store, label: &str, slot: fn(&mut Model) -> &mut bool) -> AnyView {
    let is_on = move || *slot(&mut store.problem.read().model.clone());
    check(label, is_on, move |on| _ = store.edit_or_complain(|draft| *slot(&mut draft.model) = on))
}

fn facility_count(store: Store) -> AnyView {
    let problem = store.now();
    let label = if problem.model.kind == Kind::ExpectedCover { "Vehicles" } else { "DCs to open" };
    let most = problem.sites.len().min(30).max(problem.model.p.unwrap_or(1));
    count_setting(store, Field::new(label, "p").count(most), |model| &mut model.p)
}

/// For the models that can instead let fixed costs decide how many DCs open.
fn optional_facility_count(store: Store) -> AnyView {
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

fn transport_rate(store: Store) -> AnyView {
    let problem = store.now();
    let unit = format!("$ per demand-{}", problem.metric.unit().trim_end_matches('s'));
    let field = Field::new("Transport rate", &unit).up_to(5.0 * problem.transport_rate);
    field.edits(store, |problem| Some(problem.transport_rate), |draft, value| draft.transport_rate = value)
}
