//! Settings of risk pooling, and of regret.

use leptos::prelude::*;
use sitelab::internal::pooling::LARGEST_REGRET;
use sitelab::{Goal, Invalid, Model};

use crate::panels::controls::{choice, group, hint, keyed, stack, when};
use crate::panels::field::Field;
use crate::panels::settings::{facility_count, optional_facility_count, setting, transport_rate};
use crate::panels::site_values::{self, FIXED_COST};
use crate::state::Store;
use crate::words::in_currency;

pub fn settings(store: Store, has_stock: bool) -> Vec<AnyView> {
    let count = move |is_median: bool| if is_median { facility_count(store) } else { optional_facility_count(store) };
    let is_median = move || store.problem.read().model.waive_fixed_costs;
    let fixed_costs = when(move || !is_median(), move || site_values::scale_all(store, FIXED_COST));
    vec![keyed(is_median, count), regret(store), if has_stock { inventory(store) } else { fixed_costs }]
}

fn inventory(store: Store) -> AnyView {
    let number = |label: &str, unit: &str, slot: fn(&mut Model) -> &mut Option<f64>| {
        let usual = slot(&mut store.now().model.clone()).unwrap_or_default();
        setting(
            store,
            Field::new(label, &in_currency(unit)).up_to(if usual > 0.0 {
                8.0 * usual
            } else {
                10.0 * store.now().transport_rate
            }),
            slot,
        )
    };
    let more = vec![
        number("Weight on transport", "β", |model| &mut model.beta),
        transport_rate(store),
        site_values::scale_all(store, FIXED_COST),
        number("Holding cost", "$ per unit and year", |model| &mut model.holding_cost),
        number("Order cost", "$ per order", |model| &mut model.order_cost),
        number("Shipment cost", "$ per shipment", |model| &mut model.shipment_cost),
        number("Inbound cost", "$ per unit", |model| &mut model.inbound_cost),
        number("Working days", "a year", |model| &mut model.days),
        number("Variance over mean", "γ", |model| &mut model.variance_ratio),
    ];
    stack(vec![
        number("Weight on inventory", "θ", |model| &mut model.theta),
        service_level(store),
        number("Lead time", "days", |model| &mut model.lead_time),
        group("More costs", more),
    ])
}

/// The chance that a standard normal variable is below z.
fn normal(z: f64) -> f64 {
    0.5 * libm::erfc(-z / std::f64::consts::SQRT_2)
}

fn service_level(store: Store) -> AnyView {
    let set = move |level: f64, is_last: bool| {
        if !(50.0..100.0).contains(&level) {
            return Err(Invalid::new("", format!("is {level}, but must be from 50 to just under 100")));
        }
        let halve = |[low, high]: [f64; 2], _| {
            if normal((low + high) / 2.0) < level / 100.0 {
                [(low + high) / 2.0, high]
            } else {
                [low, (low + high) / 2.0]
            }
        };
        let z = ((0..50).fold([0.0, 9.0], halve)[0] * 1e6).round() / 1e6;
        store.drag(|draft| draft.model.z = Some(z)).inspect(|()| _ = is_last.then(|| store.end_drag()))
    };
    let get = move || Some((1e5 * normal(store.problem.read().model.z?)).round() / 1e3);
    Field::new("Service level", "%").slider(50.0, 99.9, 0.1).controls(get, set)
}

#[derive(Clone, Copy, PartialEq)]
enum Stance {
    Average,
    Capped,
    Minimax,
}

fn regret(store: Store) -> AnyView {
    let stance = move || match &store.problem.read().model {
        model if model.objective == Goal::MinimaxRegret => Stance::Minimax,
        model if model.max_regret.is_some() => Stance::Capped,
        _ => Stance::Average,
    };
    let choose = move |stance: Stance| {
        let known = store.solved.get_untracked().and_then(|solved| solved.outcome.part(LARGEST_REGRET));
        store.edit(|draft| {
            draft.model.objective = if stance == Stance::Minimax { Goal::MinimaxRegret } else { Goal::ExpectedCost };
            draft.model.max_regret =
                (stance == Stance::Capped).then(|| known.map_or(0.25, |regret| (regret * 100.0).ceil() / 100.0));
        })
    };
    let options = [
        (Stance::Average, "Least expected cost"),
        (Stance::Capped, "Cap regret (p-robust)"),
        (Stance::Minimax, "Minimax regret"),
    ];
    let cap = move || {
        let field = Field::new("Most regret in any scenario", "%").slider(0.0, 50.0, 0.1);
        field.edits(
            store,
            |problem| Some(100.0 * problem.model.max_regret?),
            |draft, cap| draft.model.max_regret = Some(cap / 100.0),
        )
    };
    keyed(
        move || store.problem.read().scenarios.len() > 1 || stance() != Stance::Average,
        move |has_futures| match has_futures {
            true => stack(vec![
                choice("Aim", &options, stance, choose),
                when(move || store.problem.read().model.max_regret.is_some(), cap),
            ]),
            false => hint("Add a growth point on the map to plan for more than one future."),
        },
    )
}
