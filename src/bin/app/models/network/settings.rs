//! Settings of the network model.

use leptos::prelude::*;
use sitelab::internal::span;
use sitelab::{Invalid, Problem, Role, Sourcing};

use crate::panels::controls::{check, group, when};
use crate::panels::field::Field;
use crate::panels::settings::{flag, optional_facility_count, rate_field, transport_rate};
use crate::panels::site_values::{CAPACITY, SiteValue, scale_all, set_all};
use crate::state::Store;

/// A round distance, about an eighth of the way across the map.
pub fn usual_nearby(problem: &Problem) -> f64 {
    let distance = span(problem) / 8.0;
    format!("{distance:.0e}").parse().unwrap_or(distance)
}

pub fn all(store: Store) -> Vec<AnyView> {
    let is_single = move || store.problem.read().model.sourcing == Sourcing::Single;
    let make_single = move |is_single: bool| {
        let sourcing = if is_single { Sourcing::Single } else { Sourcing::Split };
        store.edit_or_complain(|draft| draft.model.sourcing = sourcing);
    };
    let may_waive = move || store.problem.with(|problem| problem.model.p.is_some() || problem.model.waive_fixed_costs);
    let has_capacities = move || CAPACITY.all(&store.problem.read()).any(f64::is_finite);
    let has_plants = move || store.problem.read().sites.iter().any(|site| site.role == Role::Plant);
    let inbound_rate = move || {
        rate_field(&store.now(), "Rate from plants").edits(
            store,
            |problem| Some(problem.model.inbound_rate.unwrap_or(problem.transport_rate)),
            |draft, rate| draft.model.inbound_rate = Some(rate),
        )
    };
    vec![
        optional_facility_count(store),
        set_all(store, CAPACITY, "Capacity of every DC"),
        when(has_capacities, move || scale_all(store, SiteValue { plural: "DC capacities", ..CAPACITY })),
        check("One DC for each customer", is_single, make_single),
        group("Service limits", service_limits(store)),
        group(
            "Costs",
            vec![
                transport_rate(store),
                when(has_plants, inbound_rate),
                when(may_waive, move || flag(store, "Leave out fixed costs", |model| &mut model.waive_fixed_costs)),
            ],
        ),
    ]
}

fn service_limits(store: Store) -> Vec<AnyView> {
    let problem = store.now();
    let length = |label: &str| Field::new(label, problem.metric.unit()).up_to(span(&problem)).or_no_limit();
    let longest = length("Longest trip").edits(
        store,
        |problem| Some(problem.model.max_distance.unwrap_or(f64::INFINITY)),
        |draft, distance| draft.model.max_distance = Some(distance).filter(|&distance| distance != f64::INFINITY),
    );
    let nearby = length("Nearby means within").edits(
        store,
        |problem| Some(problem.model.service_distance.unwrap_or(f64::INFINITY)),
        |draft, distance| {
            let model = &mut draft.model;
            model.service_distance = Some(distance).filter(|&distance| distance != f64::INFINITY);
            model.service_share = model.service_distance.and(model.service_share);
        },
    );
    let set_share = move |percent: f64, is_last: bool| {
        if !(0.0..=100.0).contains(&percent) {
            return Err(Invalid::new("", format!("is {percent}, but must be a number from 0 to 100")));
        }
        let result = store.drag(|draft| {
            draft.model.service_distance.get_or_insert_with(|| usual_nearby(&store.now()));
            draft.model.service_share = Some(percent / 100.0);
        });
        if is_last {
            store.end_drag();
        }
        result
    };
    let share = Field::new("Least demand served from nearby", "%")
        .slider(0.0, 100.0, 1.0)
        .controls(move || Some(100.0 * store.problem.read().model.service_share.unwrap_or(0.0)), set_share);
    vec![longest, nearby, share]
}
