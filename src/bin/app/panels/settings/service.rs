//! Settings of the center and covering models.

use leptos::prelude::*;
use sitelab::internal::simulation::Draws;
use sitelab::internal::{cover, rounded_up, span};
use sitelab::{Invalid, Kind, Status};

use super::{count_setting, facility_count, setting};
use crate::panels::controls::{button, check, group, hint, row, when};
use crate::panels::field::Field;
use crate::panels::site_values::{self, DEMAND_PROBABILITY};
use crate::state::Store;

pub fn probabilistic(store: Store) -> Vec<AnyView> {
    let randomise = move || {
        let mut draws = Draws::new(store.seed.get_untracked());
        store.edit_or_complain(|draft| {
            draft
                .sites
                .iter_mut()
                .for_each(|site| site.demand_probability = (1.0 + 99.0 * draws.uniform()).round() / 100.0)
        });
    };
    let has_k = move || store.problem.read().model.k.is_some();
    let limit_to_k =
        move |on: bool| _ = store.edit_or_complain(|draft| draft.model.k = on.then(|| draft.sites.len().div_ceil(5)));
    let k = move || {
        count_setting(store, Field::new("Sites that count", "k").count(store.now().sites.len()), |model| &mut model.k)
    };
    vec![
        facility_count(store),
        site_values::scale_all(store, DEMAND_PROBABILITY),
        hint("Rare calls give the p-median’s plan, and sure ones the p-center’s."),
        group("Random chances", vec![seed(store), row(vec![button("Draw chances from this seed", randomise)])]),
        check("Count only the k farthest sites", has_k, limit_to_k),
        when(has_k, k),
    ]
}

/// It seeds the solver, the simulations and random data alike.
pub fn seed(store: Store) -> AnyView {
    let set = move |value: f64, _| {
        let is_valid = value.fract() == 0.0 && (0.0..1e9).contains(&value);
        is_valid
            .then(|| store.seed.set(value as u64))
            .ok_or_else(|| Invalid::new("", format!("is {value}, but must be a whole number from 0 to 999999999")))
    };
    Field::new("Seed", "").controls(move || Some(store.seed.get() as f64), set)
}

pub fn covering(store: Store) -> Vec<AnyView> {
    let problem = store.now();
    let radius =
        setting(store, Field::new("Radius of cover", problem.metric.unit()).up_to(0.5 * span(&problem)), |model| {
            &mut model.radius
        });
    let is_impossible = move || store.solved.get().is_some_and(|solved| solved.outcome.status == Status::Infeasible);
    let widen = move || {
        let smallest = cover::out_of_reach(&store.now()).first().map(|&(_, distance)| rounded_up(distance));
        store.edit_or_complain(|draft| draft.model.radius = smallest.or(draft.model.radius));
    };
    let most_per_site = Field::new("Most vehicles on one site", "").count(10);
    match problem.model.kind {
        Kind::SetCover => {
            vec![radius, when(is_impossible, move || button("Use the smallest radius that works", widen))]
        }
        Kind::MaxCover => vec![facility_count(store), radius],
        _ => vec![
            facility_count(store),
            radius,
            setting(store, Field::new("Chance that a vehicle is busy", "q").fraction(), |model| {
                &mut model.busy_probability
            }),
            most_per_site.edits(
                store,
                |problem| problem.model.max_per_site.or(problem.model.p).map(|most| most as f64),
                |draft, most| draft.model.max_per_site = Some(most as usize),
            ),
        ],
    }
}
