//! The scenarios' names and probabilities, and the table of regrets.

use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::numbers::percent;
use sitelab::internal::pooling::{regret, scenario_costs, with_good_assignments};
use sitelab::internal::protocol::Task;
use sitelab::internal::{apply_setting, growth};
use sitelab::{PerSite, Plan, ScenarioMeaning, Status};

use crate::drawer::table::{self, Row, Table};
use crate::panels::controls::{block, button, choice, hint, keyed, line, row, stack, when};
use crate::panels::field::{Field, text_field};
use crate::state::{Store, Tool};
use crate::words::{compact_money, currency, in_currency, shortened};

const MEANINGS: [(ScenarioMeaning, &str); 3] = [
    (ScenarioMeaning::Futures, "Possible futures"),
    (ScenarioMeaning::Products, "Products"),
    (ScenarioMeaning::Periods, "Periods"),
];

fn probability(store: Store, index: usize) -> AnyView {
    // One probability cannot change alone, so the refused value waits for the offer to be taken.
    let wanted = RwSignal::new(None::<f64>);
    let set = move |value: f64, _| {
        let result = store.edit(|draft| draft.scenarios[index].probability = value);
        wanted.set((result.is_err() && (0.0..=1.0).contains(&value)).then_some(value));
        result.map_err(|invalid| {
            sitelab::Invalid::new(
                "",
                invalid.complaint.replace("have probabilities that sum", "would make the probabilities sum"),
            )
        })
    };
    let normalise = move || {
        let Some(value) = wanted.try_update(Option::take).flatten() else { return };
        store.edit_or_complain(|draft| {
            draft.scenarios[index].probability = value;
            growth::normalise(draft, Some(index));
        });
    };
    let get = move || Some((1e6 * store.problem.read().scenarios.get(index)?.probability).round() / 1e6);
    stack(vec![
        Field::new("Probability", "").controls(get, set),
        when(move || wanted.get().is_some(), move || row(vec![button("Normalise the others", normalise)])),
    ])
}

fn editor(store: Store, index: usize, meaning: ScenarioMeaning) -> AnyView {
    let name =
        move || store.problem.read().scenarios.get(index).map(|scenario| scenario.name.clone()).unwrap_or_default();
    let delete = move || {
        store.edit_or_complain(|draft| {
            draft.scenarios.remove(index);
            growth::normalise(draft, None);
        });
    };
    let tooling = || {
        let get = move |problem: &sitelab::Problem| match problem.scenarios.get(index)?.tooling_cost {
            Some(PerSite::Each(_)) => None,
            ref cost => Some(cost.as_ref().map_or(0.0, |cost| cost.at(0))),
        };
        Field::new("Tooling cost", &in_currency("$ per DC"))
            .edits(store, get, move |draft, cost| draft.scenarios[index].tooling_cost = Some(PerSite::All(cost)))
    };
    let reinterpret = move |meaning| {
        store.edit(|draft| {
            draft.model.scenarios_are = meaning;
            growth::normalise(draft, None);
        })
    };
    stack(vec![
        text_field("Scenario", name, move |name| _ = store.edit(|draft| draft.scenarios[index].name = name)),
        if meaning == ScenarioMeaning::Futures { probability(store, index) } else { tooling() },
        row(vec![button("Add another", move || store.view.tool.set(Tool::Grow)), button("Delete scenario", delete)]),
        choice("They are", &MEANINGS, move || meaning, reinterpret),
    ])
}

fn regrets(store: Store) -> AnyView {
    // A cap that never binds makes the solver find each scenario's own best plan.
    let found = store.side_job(Task::Solve, Duration::from_secs(20), move || {
        store.problem.get().edited(|draft| apply_setting(draft, 1e9)).ok()
    });
    let own_plans = Memo::new(move |_| {
        let found = found.read();
        let (problem, optima) = (found.problem.as_ref()?, &found.outcomes.first()?.scenario_optima);
        let costs = |optimum: &sitelab::Outcome| {
            scenario_costs(problem, &with_good_assignments(problem, &optimum.plan.open))
                .iter()
                .map(|costs| costs.total())
                .collect::<Vec<_>>()
        };
        optima
            .iter()
            .map(|optimum| {
                Some((optimum.objective?, optimum.plan.open.len(), costs(optimum), optimum.status == Status::Optimal))
            })
            .collect::<Option<Vec<_>>>()
    });
    let table = move || {
        let (shown, own_plans) = (store.shown.get()?, own_plans.get()?);
        let names = || shown.problem.scenarios.iter().map(|scenario| shortened(&scenario.name));
        let cell = |(cost, own): (f64, &(f64, usize, Vec<f64>, bool))| {
            format!("{} (+{})", compact_money(cost), percent(regret(cost, own.0)))
        };
        let row = |name: String, costs: Vec<f64>, link: Option<Vec<usize>>| {
            let is_marked = link.is_none();
            Row {
                cells: [name].into_iter().chain(costs.into_iter().zip(&own_plans).map(cell)).collect(),
                colour: None,
                is_marked,
                link,
            }
        };
        let totals = |plan: &Plan| scenario_costs(&shown.problem, plan).iter().map(|costs| costs.total()).collect();
        let mut rows = vec![row(format!("This plan, {} DCs", shown.plan.open.len()), totals(&shown.plan), None)];
        for (index, (name, (optimum, count, costs, _))) in names().zip(&own_plans).enumerate() {
            let costs =
                costs.iter().enumerate().map(|(other, &cost)| if other == index { *optimum } else { cost }).collect();
            rows.push(row(format!("Best for {name}, {count} DCs"), costs, Some(vec![index])));
        }
        Some(Table { headings: ["Cost (and regret) if…".to_owned()].into_iter().chain(names()).collect(), rows })
    };
    let state = move || match own_plans.get() {
        None => "Solving each scenario alone…",
        Some(plans) if plans.iter().any(|plan| !plan.3) => {
            "Some scenarios’ best plans are not proved, so regrets may be larger."
        }
        Some(_) => "",
    };
    block(
        "column",
        vec![
            line("hint", move || state().to_owned()),
            table::view("Regrets", table, move |link| store.view.scenario.set(link[0])),
        ],
    )
}

pub fn view(store: Store) -> AnyView {
    let current = move || (store.view.scenario.get(), store.problem.read().model.scenarios_are, currency());
    keyed(
        move || store.problem.read().scenarios.is_empty(),
        move |is_empty| match is_empty {
            true => stack(vec![
                hint("There is one future so far: demand as it is today."),
                row(vec![button("Add a scenario", move || store.view.tool.set(Tool::Grow))]),
            ]),
            false => block(
                "columns",
                vec![keyed(current, move |(index, meaning, _)| editor(store, index, meaning)), regrets(store)],
            ),
        },
    )
}
