//! Settings of the center and covering models.

use leptos::prelude::*;

use super::facility_count;
use crate::panels::site_values::{self, DEMAND_PROBABILITY};
use crate::state::Store;

pub fn probabilistic(store: Store) -> Vec<AnyView> {
    vec![facility_count(store), site_values::scale_all(store, DEMAND_PROBABILITY)]
}
