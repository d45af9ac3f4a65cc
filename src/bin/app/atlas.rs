//! Fetches the outlines that the data needs, once each.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::outlines::{self, Area};
use crate::svg::Xy;

type Areas = RwSignal<Option<Arc<Vec<Area>>>>;

#[derive(Clone, Copy, Default)]
pub struct Atlas {
    states: Areas,
    countries: Areas,
    neighbours: Areas,
}

/// Empty until they arrive. The map works without them.
fn fetched(areas: Areas, name: &'static str) -> Arc<Vec<Area>> {
    areas.get().unwrap_or_else(|| {
        areas.update_untracked(|areas| *areas = Some(Arc::default()));
        spawn_local(async move { _ = outlines::load(name).await.map(|loaded| areas.set(Some(Arc::new(loaded)))) });
        Arc::default()
    })
}

impl Atlas {
    pub fn states(self) -> Arc<Vec<Area>> {
        fetched(self.states, "states")
    }

    /// The countries around the United States, and the Great Lakes.
    pub fn neighbours(self) -> Arc<Vec<Area>> {
        fetched(self.neighbours, "neighbours")
    }

    /// None, if the states are all that the points need.
    pub fn countries(self, points: &[Xy], is_in_lower_48: bool) -> Arc<Vec<Area>> {
        let states = self.states();
        let sample: Vec<_> = points.iter().step_by(points.len() / 12 + 1).collect();
        // A few coastal cities fall just outside the simplified outlines.
        let abroad = sample.iter().filter(|at| !states.iter().any(|state| state.contains(***at))).count();
        let stays_home = is_in_lower_48 && (states.is_empty() || 4 * abroad <= sample.len());
        if stays_home { Arc::default() } else { fetched(self.countries, "countries") }
    }
}
