//! What it costs when the DCs that the user has failed are down.

use leptos::prelude::*;
use sitelab::Kind;
use sitelab::internal::numbers::percent;
use sitelab::internal::{Service, demands};

use super::controls::{block, button, figures, line, when};
use crate::state::{Shown, Store};
use crate::words::{self, counted, money};

struct Outage {
    usual_cost: f64,
    cost: f64,
    rerouted: usize,
    unserved: usize,
    unserved_share: f64,
    largest_distance: f64,
}

impl Outage {
    fn of(shown: &Shown) -> Option<Self> {
        let (problem, demands) = (&shown.problem, demands(&shown.problem, shown.scenario));
        let usual = Service::among(problem, &shown.plan, |_| true)?;
        let penalty = problem.model.penalty.filter(|_| problem.model.kind == Kind::ExpectedFailure);
        let mut outage =
            Self { usual_cost: 0.0, cost: 0.0, rerouted: 0, unserved: 0, unserved_share: 0.0, largest_distance: 0.0 };
        let total: f64 = demands.iter().sum();
        for (customer, &demand) in demands.iter().enumerate().filter(|&(_, &demand)| demand > 0.0) {
            let server = shown.usual_server(customer)?;
            let distance = if server == usual.server[customer] {
                usual.distance[customer]
            } else {
                problem.distance(customer, server)
            };
            outage.usual_cost += demand * (problem.transport_rate * distance).min(penalty.unwrap_or(f64::INFINITY));
            if let Some((backup, distance)) = shown.served[customer] {
                outage.cost += demand * problem.transport_rate * distance;
                outage.rerouted += usize::from(backup != server);
                outage.largest_distance = outage.largest_distance.max(distance);
            } else {
                outage.cost += demand * penalty.unwrap_or(f64::INFINITY);
                outage.unserved += 1;
                outage.unserved_share += demand / total;
            }
        }
        Some(outage)
    }
}

pub fn view(store: Store) -> AnyView {
    let failed = move || store.shown.get().map_or(0, |shown| shown.failed.len());
    let summary = move || match store.shown.get().and_then(|shown| Outage::of(&shown)) {
        Some(outage) if outage.cost.is_finite() => {
            format!(
                "Transport now costs {}. {}.",
                money(outage.cost),
                words::change(outage.usual_cost, outage.cost, money)
            )
        }
        _ => "No DC is left, so no one is served.".to_owned(),
    };
    let rows = move || {
        let Some((outage, shown)) = store.shown.get().and_then(|shown| Some((Outage::of(&shown)?, shown))) else {
            return Vec::new();
        };
        let unserved = format!("{} ({} of demand)", outage.unserved, percent(outage.unserved_share));
        let mut rows = vec![
            ("Customers rerouted".to_owned(), outage.rerouted.to_string()),
            ("Largest distance now".to_owned(), words::distance(&shown.problem, outage.largest_distance)),
        ];
        rows.extend((outage.unserved > 0).then(|| ("Unserved".to_owned(), unserved)));
        rows
    };
    when(
        move || failed() > 0 || store.marks.read().storm.is_some(),
        move || {
            let title = view! { <h2 class="bad">{move || format!("With {} down", counted(failed(), "DC"))}</h2> };
            view! {
                <section class="card alarm stack" aria-label="Failure">
                    {block("row small", vec![title.into_any(), button("Repair all", move || store.repair_all())])}
                    {line("outage", summary)}
                    {figures(rows)}
                </section>
            }
            .into_any()
        },
    )
}
