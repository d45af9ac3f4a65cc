//! What the chosen model adds to the selected site's card.

use leptos::prelude::*;
use sitelab::internal::expected_failure::backups;
use sitelab::internal::numbers::percent;
use sitelab::internal::pooling::ScenarioTerms;
use sitelab::internal::probabilistic::chances_of_being_farthest;
use sitelab::{Kind, Model, Site};

use super::controls::{check, figures, group, line, stack, when};
use super::field::Field;
use super::shapes;
use crate::state::{Shown, Store};
use crate::words::{self, money};

pub fn view(store: Store, kind: Kind, site: usize) -> AnyView {
    let shown = move || store.shown.get().filter(|shown| site < shown.served().len() && !shown.working.open.is_empty());
    let note = line("hint", move || shown().and_then(|shown| note(&shown, site)).unwrap_or_default());
    let chain = move || {
        let rows = figures(move || shown().map(|shown| chain(&shown, site)).unwrap_or_default());
        view! { <section class="backups"><h3>"Its backups, in order"</h3>{rows}</section> }.into_any()
    };
    stack(match kind {
        Kind::OrderedMedian => vec![shapes::picker(store, "Shape", Some(site))],
        Kind::ExpectedFailure => {
            let is_safe =
                move || store.problem.read().sites.get(site).is_some_and(|site| site.failure_probability == Some(0.0));
            let make_safe = move |safe: bool| {
                _ = store.edit_or_complain(|draft| draft.sites[site].failure_probability = safe.then_some(0.0))
            };
            vec![check("Cannot fail", is_safe, make_safe), chain()]
        }
        Kind::WorstFailure => vec![join_hedge_set(store, site), chain()],
        Kind::RiskPooling => vec![scenario_demand(store, site), stock_costs(store, site), note],
        _ => vec![note],
    })
}

/// A sentence on how the site fares, for its card and its tooltip.
pub fn note(shown: &Shown, site: usize) -> Option<String> {
    match shown.problem.model.kind {
        Kind::ProbabilisticCenter => {
            let chance = chances_of_being_farthest(&shown.problem, &shown.distances())[site];
            Some(format!("Chance of being the farthest caller: {}", percent(chance)))
        }
        Kind::ExpectedCover => {
            Some(format!("Covered by {}", words::counted(*shown.cover_counts.get(site)?, "vehicle")))
        }
        Kind::SetCover | Kind::MaxCover => {
            Some(format!("Covered by {}", words::counted(*shown.cover_counts.get(site)?, "DC")))
        }
        Kind::RiskPooling if shown.detours.contains(&site) => detour(shown, site),
        _ => None,
    }
}

/// Why a customer skips its nearest DC: what moving it there would do.
fn detour(shown: &Shown, site: usize) -> Option<String> {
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

fn chain(shown: &Shown, site: usize) -> Vec<(String, String)> {
    let (problem, chain) = (&shown.problem, backups(&shown.problem, &shown.working.open, site));
    let has_chances = problem.model.kind == Kind::ExpectedFailure;
    let links =
        chain.iter().enumerate().filter(|(rank, backup)| if backup.site.is_some() { *rank < 6 } else { has_chances });
    let row = |(_, backup): (usize, &sitelab::internal::expected_failure::Backup)| {
        let distance =
            backup.site.filter(|_| !has_chances).map(|server| words::distance(problem, problem.distance(site, server)));
        (
            backup.site.map_or("Unserved", |server| &problem.sites[server].name).to_owned(),
            distance.unwrap_or_else(|| percent(backup.chance)),
        )
    };
    links.map(row).collect()
}

/// The keyboard's way to build a hedge set.
fn join_hedge_set(store: Store, site: usize) -> AnyView {
    let tick = move |index: usize, sets: usize| {
        let is_in = move || store.problem.read().model.hedge_sets.get(index).is_some_and(|set| set.contains(&site));
        let set_in = move |joins: bool| {
            store.edit_or_complain(|draft| {
                let sets = &mut draft.model.hedge_sets;
                sets.resize(sets.len().max(index + 1), Vec::new());
                sets[index].retain(|&other| other != site);
                sets[index].extend(joins.then_some(site));
                sets.retain(|set| !set.is_empty());
            });
        };
        check(
            &if index < sets { format!("In hedge set {}", index + 1) } else { "In a new hedge set".to_owned() },
            is_in,
            set_in,
        )
    };
    super::controls::keyed(
        move || store.problem.read().model.hedge_sets.len(),
        move |sets| stack((0..=sets).map(|index| tick(index, sets)).collect()),
    )
}

fn scenario_demand(store: Store, site: usize) -> AnyView {
    let field = move || {
        Field::new("Demand in this scenario", "").edits(
            store,
            move |problem| problem.scenarios.get(store.scenario.get())?.demand.get(site).copied(),
            move |draft, demand| draft.scenarios[store.scenario.get_untracked()].demand[site] = demand,
        )
    };
    when(move || !store.problem.read().scenarios.is_empty(), field)
}

fn stock_costs(store: Store, site: usize) -> AnyView {
    let field = |label: &str, unit: &str, own: fn(&mut Site) -> &mut Option<f64>, shared: fn(&Model) -> Option<f64>| {
        let get =
            move |problem: &sitelab::Problem| own(&mut problem.sites.get(site)?.clone()).or(shared(&problem.model));
        Field::new(label, unit).edits(store, get, move |draft, value| *own(&mut draft.sites[site]) = Some(value))
    };
    let fields = vec![
        field("Order cost", "$", |site| &mut site.order_cost, |model| model.order_cost),
        field("Shipment cost", "$", |site| &mut site.shipment_cost, |model| model.shipment_cost),
        field("Inbound cost", "$ per unit", |site| &mut site.inbound_cost, |model| model.inbound_cost),
        field("Lead time", "days", |site| &mut site.lead_time, |model| model.lead_time),
    ];
    group("Supply to this site", fields)
}
