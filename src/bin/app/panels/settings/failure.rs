//! Settings of the failure models.

use leptos::prelude::*;

use super::{optional_facility_count, setting};
use crate::panels::field::Field;
use crate::state::Store;

pub fn expected(store: Store) -> Vec<AnyView> {
    let penalty = Field::new("Penalty", "$ per unit unserved").up_to(3.0 * store.now().model.penalty.unwrap_or(1.0));
    vec![
        optional_facility_count(store),
        setting(store, Field::new("Chance that a DC is down", "q").fraction(), |model| &mut model.failure_probability),
        setting(store, Field::new("Weight on everyday cost", "α").fraction(), |model| &mut model.alpha),
        setting(store, penalty, |model| &mut model.penalty),
    ]
}
