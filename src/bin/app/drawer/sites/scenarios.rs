//! The scenarios in the sites table: the heading over each one's demands, and the controls above the table.

use leptos::prelude::*;
use sitelab::internal::{editing, switch_model};
use sitelab::{Invalid, Kind, ScenarioMeaning};
use web_sys::HtmlInputElement;

use crate::browser;
use crate::panels::controls::{block, button, line, when};
use crate::panels::field::{parse, readable};
use crate::state::Store;
use crate::words;

/// A scenario's name, its probability in percent, and the button that removes it.
pub fn heading(store: Store, index: usize, fault: RwSignal<String>) -> AnyView {
    let name = move || store.problem.read().scenarios.get(index).map(|one| one.name.clone()).unwrap_or_default();
    let percent = move || {
        let probability = store.problem.read().scenarios.get(index).map_or(0.0, |one| one.probability);
        readable((1e4 * probability).round() / 100.0) + "%"
    };
    let report = move |result: Result<(), Invalid>| {
        fault.set(result.err().map(|invalid| words::sentence(&words::plainly(&invalid))).unwrap_or_default());
    };
    let rename = move |event| {
        report(store.edit(|draft| draft.scenarios[index].name = event_target_value(&event)));
        event_target::<HtmlInputElement>(&event).set_value(&name());
    };
    let weigh = move |event| {
        let typed = event_target_value(&event);
        report(match parse(typed.trim().trim_end_matches('%')).filter(|percent| (0.0..=100.0).contains(percent)) {
            Some(percent) => store.edit(|draft| editing::weigh_scenario(draft, index, percent / 100.0)),
            None => Err(Invalid::new("the probability", format!("is “{typed}”, but must be from 0 to 100%"))),
        });
        event_target::<HtmlInputElement>(&event).set_value(&percent());
    };
    let remove = move |_| {
        report(store.edit(|draft| editing::remove_scenario(draft, index)));
        browser::focus(".add-scenario button");
    };
    view! {
        <input type="text" autocomplete="off" aria-label=format!("Name of scenario {}", index + 1) prop:value=name on:change=rename/>
        <input type="text" class="probability" autocomplete="off" inputmode="decimal" aria-label=move || format!("Probability of {}", name())
            hidden=move || store.problem.read().model.scenarios_are != ScenarioMeaning::Futures prop:value=percent on:change=weigh/>
        <button class="link" aria-label=move || format!("Remove {}", name()) title="Remove this scenario" on:click=remove>"×"</button>
    }
    .into_any()
}

/// Risk pooling without inventory is the same cost, on the same scale, expected over the scenarios.
fn plan_for_all(store: Store) {
    let problem = store.now();
    store.edit_or_complain(|draft| {
        *draft = switch_model(&problem, Kind::RiskPooling);
        let model = &mut draft.model;
        (model.theta, model.beta, model.days, model.inbound_cost) = (Some(0.0), Some(1.0), Some(1.0), Some(0.0));
        (model.p, model.waive_fixed_costs) = (problem.model.facility_count(), !problem.model.charges_fixed_costs());
    });
}

pub fn controls(store: Store) -> AnyView {
    let are_ignored = move || !store.problem.read().scenarios.is_empty() && !store.kind.get().has_scenarios();
    let has_robust_form = move || are_ignored() && [Kind::PMedian, Kind::FixedCharge].contains(&store.kind.get());
    let add = button("Add a scenario column", move || _ = store.edit_or_complain(editing::add_scenario));
    [
        block("add-scenario", vec![add]),
        line("hint warn", move || if are_ignored() { "This model uses only Demand." } else { "" }.to_owned()),
        when(has_robust_form, move || button("Plan for all scenarios", move || plan_for_all(store))),
    ]
    .into_any()
}
