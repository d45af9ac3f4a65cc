//! What each open DC carries and what losing it would cost, after Snyder's Table 5.1.

use leptos::prelude::*;
use sitelab::Kind;
use sitelab::internal::expected_failure::failure_probability;
use sitelab::internal::numbers::percent;
use sitelab::internal::worst_failure::{Failure, failures, single_failures};
use sitelab::internal::{Service, facilities, sort_by_score};

use super::table::{self, Row, Table};
use crate::panels::controls::{block, hint};
use crate::state::Store;
use crate::words::money;

fn table(store: Store) -> Option<Table> {
    let shown = store.shown.get()?;
    let (problem, plan, service) =
        (&shown.problem, &shown.plan, Service::among(&shown.problem, &shown.plan, |_| true)?);
    let (transport, facilities, has_chances) =
        (service.transport_cost(problem), facilities(problem, plan, 0), problem.model.kind == Kind::ExpectedFailure);
    let row = |name: String, Failure { lost, increase }: Failure| {
        let share =
            facilities.iter().filter(|facility| lost.contains(&facility.site)).map(|facility| facility.share).sum();
        let mut cells = vec![name, percent(share)];
        cells.extend(if increase.is_finite() {
            [money(transport + increase), percent(increase / transport.max(f64::MIN_POSITIVE))]
        } else {
            ["No DC left".to_owned(), "–".to_owned()]
        });
        cells.extend(lost.first().filter(|_| has_chances).map(|&site| percent(failure_probability(problem, site))));
        let is_marked = *store.failed.read() == lost || (lost.len() == 1 && store.selected.get() == Some(lost[0]));
        Row {
            cells,
            colour: (lost.len() == 1 && shown.is_open(lost[0]))
                .then(|| store.theme.get().palette[shown.colours[lost[0]].unwrap_or(0)]),
            is_marked,
            link: Some(lost),
        }
    };
    let mut singles = single_failures(problem, plan, &service);
    sort_by_score(&mut singles, |failure| -failure.increase);
    let sets =
        if has_chances || problem.model.hedge_sets.is_empty() { Vec::new() } else { failures(problem, plan, &service) };
    let sets = sets.into_iter().enumerate().map(|(index, failure)| row(format!("Set {}", index + 1), failure));
    let headings = ["If this fails", "Share of demand", "Transport cost", "Increase", "Chance"];
    let rows = sets.chain(singles.into_iter().map(|failure| row(problem.sites[failure.lost[0]].name.clone(), failure)));
    Some(Table::new(&headings[..4 + usize::from(has_chances)], rows))
}

pub fn view(store: Store) -> AnyView {
    let fail =
        move |lost: Vec<usize>| store.failed.update(|failed| *failed = if *failed == lost { Vec::new() } else { lost });
    block(
        "column",
        vec![
            table::view("Failure costs", move || table(store), fail),
            hint("Press a name to see that failure on the map."),
        ],
    )
}
