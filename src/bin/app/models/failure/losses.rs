//! What each open DC carries and what losing it would cost, after Snyder's Table 5.1.

use leptos::prelude::*;
use sitelab::internal::expected_failure::{Risks, cost_and_increases, cost_with, penalty};
use sitelab::internal::numbers::percent;
use sitelab::internal::worst_failure::{Failure, failures, single_failures};
use sitelab::internal::{Operation, Service, sort_by_score};

use crate::drawer::table::{self, Row, Table};
use crate::panels::controls::{block, hint};
use crate::state::Store;
use crate::words::money;

fn table(store: Store) -> Option<Table> {
    let shown = store.shown.get()?;
    let (problem, plan, service) =
        (&shown.problem, &shown.plan, Service::among(&shown.problem, &shown.plan, |_| true)?);
    let facilities = Operation::of(problem, plan, &[]).facilities(problem, 0);
    let has_chances = penalty(problem, 0).is_finite();
    // Where customers may pay a penalty instead, no failure costs more than that.
    let (transport, mut singles) = if has_chances {
        let (cost, increases) = cost_and_increases(problem, &plan.open);
        (cost, plan.open.iter().map(|&site| Failure { lost: vec![site], increase: increases[site] }).collect())
    } else {
        (service.transport_cost(problem), single_failures(problem, plan, &service))
    };
    let row = |name: String, Failure { lost, increase }: Failure, chance: f64| {
        let share =
            facilities.iter().filter(|facility| lost.contains(&facility.site)).map(|facility| facility.share).sum();
        let mut cells = vec![name, percent(share)];
        cells.extend(if increase.is_finite() {
            [money(transport + increase), percent(increase / transport.max(f64::MIN_POSITIVE))]
        } else {
            ["No DC left".to_owned(), "–".to_owned()]
        });
        cells.extend(has_chances.then(|| percent(chance)));
        let is_marked =
            *store.view.failed.read() == lost || (lost.len() == 1 && store.view.selected.get() == Some(lost[0]));
        Row {
            cells,
            colour: (lost.len() == 1 && shown.is_open(lost[0]))
                .then(|| store.view.theme.get().palette[shown.colours[lost[0]].unwrap_or(0)]),
            is_marked,
            link: Some(lost),
        }
    };
    sort_by_score(&mut singles, |failure| -failure.increase);
    let sets = if has_chances || problem.model.hedge_sets.is_empty() {
        Vec::new()
    } else {
        failures(problem, &problem.model.hedge_sets, plan, &service)
    };
    let sets = sets.into_iter().enumerate().map(|(index, failure)| row(format!("Set {}", index + 1), failure, 0.0));
    let hazards = problem.model.hazards.iter().filter(|_| has_chances).map(|hazard| {
        let left: Vec<usize> = plan.open.iter().copied().filter(|site| !hazard.sites.contains(site)).collect();
        let failure =
            Failure { lost: hazard.sites.clone(), increase: (cost_with(problem, &left) - transport).max(0.0) };
        row(hazard.name.clone(), failure, hazard.probability)
    });
    let risks = Risks::of(problem);
    let single = |failure: Failure| {
        let site = failure.lost[0];
        row(problem.sites[site].name.clone(), failure, risks.chance_down(site))
    };
    let cost = if has_chances { "Transport and penalties" } else { "Transport cost" };
    let headings = ["If this fails", "Share of demand", cost, "Increase", "Chance"];
    let rows = sets.chain(hazards).chain(singles.into_iter().map(single));
    Some(Table::new(&headings[..4 + usize::from(has_chances)], rows))
}

pub fn view(store: Store) -> AnyView {
    let fail = move |lost: Vec<usize>| {
        store.view.failed.update(|failed| *failed = if *failed == lost { Vec::new() } else { lost })
    };
    block(
        "column",
        vec![
            table::view("Failure costs", move || table(store), fail),
            hint("Press a name to see that failure on the map."),
        ],
    )
}
