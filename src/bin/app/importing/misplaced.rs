//! Rows that were not found, or that lie far from all others, each with the ways to mend it.

use leptos::prelude::*;
use sitelab::internal::import::{Doubt, Fix, Misplaced, Placement};
use sitelab::internal::numbers::significant;

use super::{Importer, questions};
use crate::panels::controls::{block, hint, keyed, line, row, toggle};
use crate::{browser, words};

/// Nobody places more by hand. They are those with the most demand.
const MOST_LISTED: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum Trouble {
    NotFound,
    Far,
}

impl Trouble {
    pub fn of(doubt: &Doubt) -> Option<Self> {
        let troubles = [(Fix::SkipUnlocated, Self::NotFound), (Fix::SkipStrays, Self::Far)];
        troubles.into_iter().find(|(fix, _)| doubt.fixes.contains(fix)).map(|(_, trouble)| trouble)
    }
}

impl Importer {
    pub(super) fn misplaced(self, trouble: Trouble) -> Vec<Misplaced> {
        let has_it = |place: &&Misplaced| place.stray_at.is_some() == (trouble == Trouble::Far);
        self.reported(|report| report.places.misplaced.iter().filter(has_it).cloned().collect())
    }

    pub(super) fn place(self, key: &str, placement: Placement) {
        self.placing.set(None);
        self.choose(|choices| {
            choices.places.placements.retain(|(other, _)| other != key);
            choices.places.placements.push((key.to_owned(), placement));
        });
    }
}

pub fn view(importer: Importer, trouble: Trouble) -> AnyView {
    let doubt = move || importer.doubts().into_iter().find(|doubt| Trouble::of(doubt) == Some(trouble));
    let card = move |mut places: Vec<Misplaced>| {
        if places.is_empty() {
            return ().into_any();
        }
        let rows = words::counted(places.iter().map(|place| place.rows).sum(), "row");
        let text = match trouble {
            Trouble::Far => format!("Far from all others: {rows}."),
            Trouble::NotFound if importer.reported(|report| report.places.lacks_gazetteer) => {
                format!("Not found: {rows}. A list of places could not be downloaded, so try again when online.")
            }
            Trouble::NotFound => format!("Not found: {rows}."),
        };
        places.sort_by(|one, other| other.demand.total_cmp(&one.demand));
        let unlisted = places.len().saturating_sub(MOST_LISTED);
        let mut list: Vec<_> = places.into_iter().take(MOST_LISTED).map(|place| one(importer, place)).collect();
        list.extend((unlisted > 0).then(|| hint(format!("And {unlisted} more, with less demand."))));
        let for_all = move |doubt: Doubt| {
            block("row for-all", vec![hint("For all not yet settled:"), questions::answers(importer, &doubt)])
        };
        let without_text = move || doubt().map(|doubt| Doubt { text: String::new(), ..doubt });
        questions::card(
            importer,
            Signal::derive(move || doubt().map(|doubt| doubt.fixes).unwrap_or_default()),
            vec![
                line("", move || text.clone()),
                block("stack misplaced", list),
                keyed(without_text, move |doubt| doubt.map(for_all).into_any()),
            ],
        )
    };
    keyed(move || importer.misplaced(trouble), card)
}

fn one(importer: Importer, place: Misplaced) -> AnyView {
    let Misplaced { label, why, rows, demand, stray_at, suggestions, .. } = place.clone();
    let mut offers: Vec<_> = suggestions.into_iter().map(|to| (to.label, Placement::At(to.at))).collect();
    offers.extend(stray_at.map(|at| ("Keep it".to_owned(), Placement::At(at))));
    offers.push(("Leave out".to_owned(), Placement::LeftOut));

    let place = StoredValue::new(place);
    let chosen = move || importer.choices.read().places.placement(&place.read_value().key);
    let offered: Vec<Placement> = offers.iter().map(|(_, placement)| *placement).collect();
    let is_placing = move || importer.placing.read().as_ref().is_some_and(|other| other.key == place.read_value().key);
    let point = move || {
        importer.placing.set((!untrack(is_placing)).then(|| place.get_value()));
        request_animation_frame(|| browser::focus(".placing"));
    };
    let is_by_hand = move || is_placing() || chosen().is_some_and(|chosen| !offered.contains(&chosen));
    let offer = |(label, placement): (String, Placement)| {
        let is_on = move || chosen() == Some(placement) && !is_placing();
        toggle(&label, is_on, move || importer.place(&place.get_value().key, placement))
    };
    let mut buttons: Vec<AnyView> = offers.into_iter().map(offer).collect();
    buttons.insert(buttons.len() - 1, toggle("Place on the map", is_by_hand, point));
    let rows = if rows > 1 { format!(" in {}", words::counted(rows, "row")) } else { String::new() };
    view! {
        <div role="group" aria-label=label.clone()>
            <p><b>{label.clone()}</b>{format!(": {why}. Demand {}{rows}.", significant(demand, 4))}</p>
            {row(buttons)}
        </div>
    }
    .into_any()
}
