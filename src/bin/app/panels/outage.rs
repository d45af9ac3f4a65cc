//! What the failure of DCs has changed. The headline gives the figure as things stand.

use leptos::prelude::*;
use sitelab::internal::numbers::{percent, significant};
use sitelab::internal::worst_failure::emergency_surcharge;
use sitelab::internal::{TRANSPORT, demands};

use super::controls::{block, button, figures, keyed, line, when};
use crate::models;
use crate::state::{Shown, Store, Traffic};
use crate::words::{self, counted};

fn summary(shown: &Shown) -> String {
    let say = |value: f64| words::objective(&shown.measure, value);
    match (shown.intact, shown.figures.objective) {
        _ if shown.failed.is_empty() => "No site that is down has a DC in this plan.".to_owned(),
        _ if shown.working.open.is_empty() => "No DC is left, so no one is served.".to_owned(),
        // Serving less may cost less, which is no saving.
        (_, Some(now)) if shown.traffic.is_some() && !shown.figures.unserved.is_empty() => {
            format!("The DCs that are left cannot serve all demand. What they do serve costs {}.", say(now))
        }
        (Some(before), Some(now)) => {
            let name = words::objective_name(&shown.measure);
            let change = words::change(before, now, |amount| words::difference(&shown.measure, amount));
            format!("{name} is now {}. {change} from {} with every DC working.", say(now), say(before))
        }
        _ if !shown.figures.unserved.is_empty() => "Some customers have no route to a working DC.".to_owned(),
        _ => String::new(),
    }
}

fn consequences_for_flows(traffic: &Traffic, demand: f64) -> Vec<(String, String)> {
    let mut rerouted: Vec<usize> = traffic.deliveries.iter().filter(|it| it.is_rerouted).map(|it| it.flow.to).collect();
    rerouted.dedup();
    let mut rows = vec![("Customers rerouted".to_owned(), rerouted.len().to_string())];
    let lacking: f64 = traffic.lacking.iter().sum();
    if lacking > 0.0 {
        let short = || (0..traffic.lacking.len()).filter(|&site| traffic.lacking[site] > 0.0);
        let partly = short().filter(|&site| traffic.is_divided(site)).count();
        let amount = format!("{} ({})", significant(lacking, 4), percent(lacking / demand));
        rows.push(("Demand that cannot be served".to_owned(), amount));
        let counts = [("Customers unserved", short().count() - partly), ("Customers partly served", partly)];
        rows.extend(counts.iter().filter(|row| row.1 > 0).map(|&(label, count)| (label.to_owned(), count.to_string())));
    }
    rows
}

fn consequences(shown: &Shown) -> Vec<(String, String)> {
    let demands = demands(&shown.problem, shown.scenario);
    if let Some(traffic) = &shown.traffic {
        return consequences_for_flows(traffic, demands.iter().sum());
    }
    if !shown.shares_won.is_empty() {
        return Vec::new();
    }
    let customers = || (0..demands.len()).filter(|&site| demands[site] > 0.0);
    let is_rerouted =
        |&site: &usize| shown.served()[site].is_some_and(|trip| Some(trip.server) != shown.usual_server(site));
    let mut rows = vec![("Customers rerouted".to_owned(), customers().filter(is_rerouted).count().to_string())];
    let unserved: Vec<f64> =
        customers().filter(|&site| shown.served()[site].is_none()).map(|site| demands[site]).collect();
    let surcharge = emergency_surcharge(&shown.problem, &shown.plan, &shown.failed).filter(|&extra| extra > 0.0);
    if let Some((extra, usual)) = surcharge.zip(shown.figures.part(TRANSPORT)) {
        rows.push(("The emergency rate adds".to_owned(), words::money(extra)));
        rows.push(("Transport with that".to_owned(), words::money(usual + extra)));
    }
    if !unserved.is_empty() {
        let share = percent(unserved.iter().sum::<f64>() / demands.iter().sum::<f64>());
        rows.push((shown.unserved_word().to_owned(), format!("{} ({share} of demand)", unserved.len())));
    }
    rows
}

pub fn view(store: Store) -> AnyView {
    let failed = move || store.shown.get().map_or(0, |shown| shown.failed.len());
    // A site that is down may have left the plan. It must stay in sight, since it fails again if it comes back.
    when(
        move || !store.view.failed.read().is_empty() || store.view.marks.read().storm.is_some(),
        move || {
            let title = move || match failed() {
                0 => "No DC is down".to_owned(),
                down => format!(
                    "With {} down",
                    counted(down, if models::of(store.kind.get()).has_rivals() { "store" } else { "DC" })
                ),
            };
            let title = view! { <h2 class="bad">{title}</h2> };
            view! {
                <section class="card alarm stack" aria-label="Failure">
                    {block("row small", vec![title.into_any(), button("Repair all", move || store.view.repair_all())])}
                    {line("outage", move || store.shown.get().map(|shown| summary(&shown)).unwrap_or_default())}
                    {figures(move || store.shown.get().map(|shown| consequences(&shown)).unwrap_or_default())}
                    {keyed(move || store.kind.get(), move |kind| models::of(kind).outage_actions(store))}
                </section>
            }
            .into_any()
        },
    )
}
