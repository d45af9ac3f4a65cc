//! The paper's bounds, beside our own.

use std::time::Duration;

use leptos::prelude::*;
use sitelab::Problem;
use sitelab::internal::Bound;
use sitelab::internal::numbers::percent;
use sitelab::internal::protocol::Task;

use crate::drawer::table::{self, Row, Table};
use crate::panels::controls::{block, line};
use crate::state::{Findings, Store};
use crate::words;

const TIME_FOR_EACH: Duration = Duration::from_secs(4);

fn compared(found: &Findings) -> Option<Table> {
    let problem = found.problem.as_ref()?;
    let best = found.bounds.iter().filter(|bound| bound.is_upper).filter_map(|bound| bound.value).reduce(f64::min)?;
    let row = |bound: &Bound| Row {
        cells: vec![
            bound.name.clone(),
            if bound.is_upper { "Upper" } else { "Lower" }.to_owned(),
            bound.value.map_or("None found".to_owned(), |value| words::objective(problem, value)),
            bound.value.filter(|_| best > 0.0).map(|value| percent((value / best - 1.0).abs())).unwrap_or_default(),
            if bound.is_exact { "Solved" } else { "Valid, but its search was cut short" }.to_owned(),
        ],
        ..Row::default()
    };
    Some(Table::new(&["Bound", "Side", "Value", "From the best plan", "Its own problem"], found.bounds.iter().map(row)))
}

pub fn view(store: Store) -> AnyView {
    let found = store.side_job(Task::Bounds, TIME_FOR_EACH, move || Some(Problem::clone(&store.problem.get())));
    let note = move || match &*found.read() {
        Findings { refusal: Some(invalid), .. } => words::sentence(&words::plainly(invalid)),
        Findings { is_finished: false, .. } => "Solving…".to_owned(),
        _ => "The theorems are those of Martínez-Merino and others, §5. Each bounds the optimum by a simpler problem."
            .to_owned(),
    };
    block("column", vec![table::view("Bounds", move || compared(&found.read()), |_| ()), line("hint progress", note)])
}
