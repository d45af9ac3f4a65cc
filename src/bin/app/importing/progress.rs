//! How far a read has come.

use leptos::prelude::*;
use sitelab::internal::import::Progress;
use sitelab::internal::numbers::grouped;

use super::Importer;

pub fn view(importer: Importer) -> AnyView {
    let text = move || match importer.progress.get() {
        Some(Progress { rows_read, rows }) => {
            format!("Reading… {} of {} rows", grouped(rows_read as f64, 0), grouped(rows as f64, 0))
        }
        None => "Reading…".to_owned(),
    };
    // Without a value, the bar only shows that work goes on.
    let share = move || importer.progress.get().map(|done| done.rows_read as f64 / done.rows as f64);
    view! { <p class="reading"><progress aria-label="Rows read" value=share></progress>{text}</p> }.into_any()
}
