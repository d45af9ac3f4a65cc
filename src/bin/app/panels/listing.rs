//! A list of views that keeps the order of its keys.
//!
//! Leptos's `For` can misplace rows when some move as others come and go. So no row is asked to move: one that is out
//! of order is built again.

use std::hash::Hash;

use leptos::prelude::*;

pub fn listed<K: Clone + Eq + Hash + Send + Sync + 'static>(
    keys: impl Fn() -> Vec<K> + Send + Sync + 'static,
    build: impl Fn(K) -> AnyView + Clone + Send + 'static,
) -> AnyView {
    let rows = Memo::new(move |last: Option<&Vec<(K, u32)>>| {
        let (last, keys) = (last.map_or(&[][..], Vec::as_slice), keys());
        let places: Vec<_> = keys.iter().map(|key| last.iter().position(|row| row.0 == *key)).collect();
        let stays = most_in_order(&places);
        let version = |index: usize| places[index].map_or(0, |place| last[place].1 + u32::from(!stays[index]));
        keys.into_iter().enumerate().map(|(index, key)| (key, version(index))).collect()
    });
    view! { <For each=move || rows.get() key=Clone::clone children=move |(key, _)| build(key)/> }.into_any()
}

/// Marks a longest rising subsequence of the places.
fn most_in_order(places: &[Option<usize>]) -> Vec<bool> {
    // For each place: the length of the longest that ends with it, and the index before it in that one.
    let mut runs: Vec<(usize, Option<usize>)> = Vec::new();
    for place in places {
        let before = (0..runs.len()).filter(|&other| places[other] < *place).max_by_key(|&other| runs[other].0);
        runs.push((before.map_or(0, |before| runs[before].0) + usize::from(place.is_some()), before));
    }
    let (mut stays, last) = (vec![false; places.len()], (0..runs.len()).max_by_key(|&index| runs[index].0));
    std::iter::successors(last, |&index| runs[index].1).for_each(|index| stays[index] = true);
    stays
}
