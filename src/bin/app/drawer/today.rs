//! The plan on the map beside the network that stands today.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::naming::{facility_name, facility_names, known_fixed_cost, unserved_name};
use sitelab::internal::numbers::significant;
use sitelab::internal::today::{self, Change};
use sitelab::internal::{Delivery, Ledger};

use super::table::{self, Row, Table};
use crate::findings::{self, Comparison};
use crate::panels::controls::{block, button, keyed, line, row, toggle, when};
use crate::state::Store;
use crate::words;

pub const NAME: &str = "Today";

type Tabulate = fn(&Comparison) -> Table;
const TABLES: [(&str, Tabulate); 3] = [("Figures", figures), ("What opens and closes", dcs), ("Who changes DC", moves)];

pub fn is_known(store: Store) -> bool {
    store.problem.read().sites.iter().any(|site| site.existing)
}

/// The way in, beside the headline.
pub fn invitation(store: Store) -> AnyView {
    let invite = move || {
        block("row small compare-today", vec![button("Compare with today", move || super::show(store, Some(NAME)))])
    };
    when(move || is_known(store) && !store.hides_optimum(), invite)
}

fn figures(comparison: &Comparison) -> Table {
    let rows = comparison.figures().into_iter().enumerate().map(|(index, figure)| Row {
        cells: [figure.label].into_iter().chain(figure.texts).collect(),
        is_marked: index == 0,
        ..Row::default()
    });
    Table::new(&["Measure", "Today", &comparison.plan_name, "Change"], rows)
}

fn dcs(Comparison { problem, outcomes: [_, proposed], plan_name, ledgers, changes, .. }: &Comparison) -> Table {
    let row = |&(change, site): &(Change, usize)| {
        let demand = |ledger: &Ledger| {
            let account = ledger.accounts.iter().find(|account| account.site == site);
            account.map(|account| significant(account.demand, 4)).unwrap_or_default()
        };
        let ([before, after], fixed) =
            (ledgers.each_ref().map(demand), known_fixed_cost(problem, &proposed.plan, site));
        let cells = vec![
            facility_name(problem, &proposed.plan, site),
            change.label().to_owned(),
            before,
            after,
            fixed.map_or("Not known".to_owned(), |cost| words::money_in(problem, cost)),
        ];
        Row { cells, link: Some(vec![site]), ..Row::default() }
    };
    let demand = format!("Demand, {}", plan_name.to_lowercase());
    Table::new(&["DC", "Change", "Demand, today", &demand, "Fixed cost"], changes.iter().map(row))
}

fn moves(Comparison { problem, outcomes: [_, proposed], plan_name, moves, .. }: &Comparison) -> Table {
    let names = facility_names(problem, &proposed.plan);
    let row = |trips: &[Delivery; 2]| {
        let dcs = trips.map(|trip| trip.dc.map_or(unserved_name(problem), |dc| &names[dc]).to_owned());
        let cost = |trip: Delivery| words::money_in(problem, trip.cost);
        let cells = [problem.sites[trips[0].customer].name.clone()].into_iter().chain(dcs).chain(trips.map(cost));
        Row { cells: cells.collect(), link: Some(vec![trips[0].customer]), ..Row::default() }
    };
    let [dc, cost] = ["DC", "Transport"].map(|heading| format!("{heading}, {}", plan_name.to_lowercase()));
    Table::new(&["Customer", "DC, today", &dc, "Transport, today", &cost], moves.iter().map(row))
}

pub fn view(store: Store) -> AnyView {
    let comparison = Memo::new_with_compare(move |_| Comparison::of(store).map(Arc::new), |_, _| true);
    let say = move |class, text: fn(&Comparison) -> String| {
        line(class, move || comparison.get().map(|comparison| text(&comparison)).unwrap_or_default())
    };
    let freedom = move |is_pinned: bool| {
        let change = move || _ = store.edit_or_complain(|draft| today::let_close(draft, is_pinned));
        row(vec![
            line(if is_pinned { "warn" } else { "" }, move || findings::freedom(&store.problem.read())),
            button(if is_pinned { "Let them close" } else { "Keep them open" }, change),
        ])
    };
    let standing = move || match comparison.read().is_some() {
        true => findings::standing(store),
        false => "There is no plan yet to compare with today’s.".to_owned(),
    };
    let summary = vec![
        say("saving", Comparison::gain),
        keyed(move || !today::pinned(&store.problem.read()).is_empty(), freedom),
        say("", Comparison::upheaval),
        line("hint", standing),
        say("hint", |comparison| comparison.caveats().join(" ")),
    ];
    let chosen = RwSignal::new(0);
    let choices = (0..TABLES.len())
        .map(|index| toggle(TABLES[index].0, move || chosen.get() == index, move || chosen.set(index)));
    let table = move |index: usize| {
        // The comparison may be a step behind the problem.
        let select = move |link: Vec<usize>| {
            store.view.selected.set(store.on_show().and_then(|solved| solved.site_in(&store.now(), link[0])));
        };
        table::view(TABLES[index].0, move || Some(TABLES[index].1(&*comparison.get()?)), select)
    };
    view! {
        <div class="columns today" class:stale=move || store.is_stale()>
            <div class="stack wide" tabindex="0" role="group" aria-label="Against today">{summary}</div>
            {block("column", vec![row(choices.collect()), keyed(move || chosen.get(), table)])}
        </div>
    }
    .into_any()
}
