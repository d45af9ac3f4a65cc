//! Each DC's inventory policy.

use leptos::prelude::*;
use sitelab::internal::numbers::significant;
use sitelab::internal::pooling::ScenarioTerms;

use crate::drawer::table::{self, Row, Table};
use crate::panels::controls::block;
use crate::state::Store;
use crate::words::money;

fn table(store: Store) -> Option<Table> {
    let shown = store.shown.get()?;
    // Just after a switch, the plan on show is another model's, which has no terms.
    let terms = ScenarioTerms::all(&shown.problem).into_iter().nth(shown.scenario)?;
    let row = |facility: sitelab::internal::Facility| {
        let (site, policy) = (facility.site, terms.inventory(facility.site, facility.demand));
        // Where stock or orders cost nothing, no order quantity is best.
        let amounts = [facility.demand, policy.order_quantity, policy.orders_a_year, policy.safety_stock];
        let amounts = amounts.map(|amount| if amount.is_finite() { significant(amount, 3) } else { "–".to_owned() });
        let cells = [shown.problem.sites[site].name.clone()]
            .into_iter()
            .chain(amounts)
            .chain([policy.cycle_stock_cost, policy.safety_stock_cost].map(money));
        let colour = shown.colours[site].map(|index| store.view.theme.get().palette[index]);
        Row {
            cells: cells.collect(),
            colour,
            is_marked: store.view.selected.get() == Some(site),
            link: Some(vec![site]),
        }
    };
    let headings = [
        "DC",
        "Demand a day",
        "Order quantity",
        "Orders a year",
        "Safety stock",
        "Cycle stock cost",
        "Safety stock cost",
    ];
    Some(Table::new(&headings, shown.facilities().into_iter().filter(|facility| !facility.has_failed).map(row)))
}

pub fn view(store: Store) -> AnyView {
    block(
        "column",
        vec![table::view(
            "Inventory",
            move || table(store),
            move |sites| store.view.selected.set(sites.first().copied()),
        )],
    )
}
