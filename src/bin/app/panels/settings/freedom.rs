//! Settings of the ordered median with neighbourhoods.

use leptos::prelude::*;

use super::{facility_count, flag};
use crate::panels::site_values::{self, RADIUS};
use crate::state::Store;

pub fn settings(store: Store) -> Vec<AnyView> {
    vec![
        facility_count(store),
        site_values::scale_all(store, RADIUS),
        flag(store, "Weigh distances by demand", |model| &mut model.weighted),
    ]
}
