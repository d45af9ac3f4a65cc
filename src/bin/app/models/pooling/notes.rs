//! What pooling saves, why a customer skips its nearest DC, and a site's own supply.

use leptos::prelude::*;
use sitelab::internal::numbers::percent;
use sitelab::internal::pooling::ScenarioTerms;
use sitelab::{Model, Site};

use crate::panels::controls::{group, when};
use crate::panels::field::Field;
use crate::state::{Shown, Store};
use crate::words::money;

/// Against every customer's holding its own stock, on its DC's terms.
pub fn saving(shown: &Shown) -> Option<String> {
    let (mut apart, mut pooled) = (0.0, 0.0);
    for (terms, servers) in ScenarioTerms::all(&shown.problem).iter().zip(&shown.working.assignments) {
        let costs = terms.costs(servers);
        pooled += terms.weight * (costs.cycle_stock + costs.safety_stock);
        apart += terms.weight
            * servers.iter().zip(&terms.demand).map(|(&site, demand)| terms.root[site] * demand.sqrt()).sum::<f64>();
    }
    let saved = (apart - pooled).max(0.0);
    (apart > 0.0).then(|| {
        format!(
            "Pooling saves {}, or {} of what stock would cost if each customer held its own.",
            money(saved),
            percent(saved / apart)
        )
    })
}

pub fn detours(shown: &Shown) -> Option<String> {
    match shown.detours.len() {
        0 => None,
        1 => Some("1 customer, ringed on the map, skips its nearest DC. Select it to see why.".to_owned()),
        count => Some(format!("{count} customers, ringed on the map, skip their nearest DC. Select one to see why.")),
    }
}

/// Why a customer skips its nearest DC: what moving it there would do.
pub fn detour(shown: &Shown, site: usize) -> Option<String> {
    let (terms, servers) =
        (ScenarioTerms::all(&shown.problem).swap_remove(shown.scenario), &shown.working.assignments[shown.scenario]);
    let mut moved = servers.clone();
    moved[site] = *terms.nearest_servers(&shown.working.open).get(site)?;
    let (now, then) = (terms.costs(servers), terms.costs(&moved));
    let transport = then.transport - now.transport;
    let stock = then.total() - now.total() - transport;
    let [transport, stock] = [transport, stock]
        .map(|change| format!("{} {}", if change < 0.0 { "save" } else { "add" }, money(change.abs())));
    Some(format!(
        "It skips its nearest DC, {}. Using that one would {transport} in transport, and {stock} in stock.",
        shown.problem.sites[moved[site]].name
    ))
}

pub fn scenario_demand(store: Store, site: usize) -> AnyView {
    let field = move || {
        Field::new("Demand in this scenario", "").edits(
            store,
            move |problem| problem.scenarios.get(store.view.scenario.get())?.demand.get(site).copied(),
            move |draft, demand| draft.scenarios[store.view.scenario.get_untracked()].demand[site] = demand,
        )
    };
    when(move || !store.problem.read().scenarios.is_empty(), field)
}

pub fn stock_costs(store: Store, site: usize) -> AnyView {
    let field = |label: &str, unit: &str, own: fn(&mut Site) -> &mut Option<f64>, shared: fn(&Model) -> Option<f64>| {
        let get =
            move |problem: &sitelab::Problem| own(&mut problem.sites.get(site)?.clone()).or(shared(&problem.model));
        Field::new(label, &crate::words::in_currency(unit))
            .edits(store, get, move |draft, value| *own(&mut draft.sites[site]) = Some(value))
    };
    let fields = vec![
        field("Order cost", "$", |site| &mut site.order_cost, |model| model.order_cost),
        field("Shipment cost", "$", |site| &mut site.shipment_cost, |model| model.shipment_cost),
        field("Inbound cost", "$ per unit", |site| &mut site.inbound_cost, |model| model.inbound_cost),
        field("Lead time", "days", |site| &mut site.lead_time, |model| model.lead_time),
    ];
    group("Supply to this site", fields)
}
