//! Each DC's inventory policy.

use leptos::prelude::*;
use sitelab::internal::numbers::{compact, significant};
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
        let finite = |amount: f64, text: String| if amount.is_finite() { text } else { "–".to_owned() };
        let stock = |amount: f64| {
            let days = amount / facility.demand;
            finite(days, format!("{} ({} days)", compact(amount), significant(days, 2)))
        };
        let orders = finite(policy.orders_a_year, significant(policy.orders_a_year, 2));
        let amounts = [compact(facility.demand), stock(policy.order_quantity), orders, stock(policy.safety_stock)];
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
        "Units a day",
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
