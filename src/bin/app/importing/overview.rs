//! The preview's map and totals, for the user to check against what they know.

use leptos::prelude::*;
use sitelab::internal::import::{Dot, Misplaced, Placement, Report};
use sitelab::internal::numbers::{grouped, percent, significant};
use sitelab::{Role, Site};

use super::Importer;
use crate::map::{Points, inset};
use crate::panels::controls::{block, button, figures, hint, keyed, line, when};
use crate::panels::field::{parse, text_field};
use crate::svg::Xy;

pub fn view(importer: Importer) -> AnyView {
    let has_map = move || importer.reported(|Report { places, .. }| places.dots.len() + places.misplaced.len() > 0);
    let totals = move || importer.reported(totals);
    block(
        "stack overview",
        vec![
            when(has_map, move || map(importer)),
            when(move || !totals().is_empty(), move || block("card totals", vec![figures(totals)])),
        ],
    )
}

fn totals(Report { totals, draft, .. }: &Report) -> Vec<(String, String)> {
    if totals.rows + totals.rows_left_out == 0 {
        return Vec::new();
    }
    let count = |count: usize| grouped(count as f64, 0);
    let mut lines = vec![("Rows used", count(totals.rows)), ("Sites", count(totals.sites))];
    if let Ok(draft) = draft {
        let sites = |holds: fn(&Site) -> bool| draft.sites.iter().filter(|site| holds(site)).count();
        let open_today = sites(|site| site.existing);
        lines.push(("Sites that may open", count(sites(|site| matches!(site.role, Role::Candidate | Role::Open)))));
        lines.extend((open_today > 0).then(|| ("Open today", count(open_today))));
    }
    let left_out = match totals.demand_left_out {
        lost if lost > 0.0 => format!(", with {} of demand", percent(lost / (totals.demand + lost))),
        _ => String::new(),
    };
    lines.push(("Total demand", significant(totals.demand, 6)));
    lines.push(("Rows left out", count(totals.rows_left_out) + &left_out));
    lines.into_iter().map(|(label, value)| (label.to_owned(), value)).collect()
}

fn map(importer: Importer) -> AnyView {
    let points = Memo::new(move |_| {
        importer.reported(|Report { places, .. }| {
            let placed = |place: &Misplaced| match importer.choices.read().places.placement(&place.key)? {
                Placement::At(at) => Some(at).filter(|&at| Some(at) != place.stray_at),
                Placement::LeftOut => None,
            };
            let strays = places.misplaced.iter().filter_map(|place| place.stray_at);
            Points {
                dots: places.dots.clone(),
                doubtful: strays.filter(|&at| places.dots.iter().any(|dot| dot.at == at)).collect(),
                placed: places.misplaced.iter().filter_map(placed).collect(),
                is_planar: places.is_planar,
            }
        })
    });
    let pick = Callback::new(move |at: Xy| {
        if let Some(place) = importer.placing.get_untracked() {
            importer.place(&place.key, Placement::At(at));
        }
    });
    let prompt = move |place: Misplaced| prompt(importer, &place, points.read_untracked().is_planar, pick);
    let legend = move || {
        let points = points.read();
        let suppliers = points.dots.iter().any(Dot::only_supplies).then_some("Diamonds are sites that only supply.");
        let credit = (!points.is_planar).then_some("Map: US Census, Natural Earth.");
        ["Discs show demand."].into_iter().chain(suppliers).chain(credit).collect::<Vec<_>>().join(" ")
    };
    block(
        "stack",
        vec![
            inset(importer.store, points, Signal::derive(move || importer.placing.read().is_some()), pick),
            keyed(move || importer.placing.get(), move |place| place.map(prompt).into_any()),
            line("hint", legend),
        ],
    )
}

/// Its box is the way for a keyboard, and for those who know the coordinates.
fn prompt(importer: Importer, place: &Misplaced, is_planar: bool, pick: Callback<Xy>) -> AnyView {
    let (order, example) = if is_planar { ("x, y", "12.5, 40") } else { ("latitude, longitude", "39.53, -119.81") };
    let complaint = RwSignal::new(String::new());
    let typed = move |text: String| match coordinates(&text, is_planar) {
        Some(at) => pick.run(at),
        None => complaint.set(format!("“{text}” must be two numbers such as {example}.")),
    };
    view! {
        <div class="card stack placing" tabindex="-1">
            <div class="row small">
                {hint(format!("Click the map where {} is.", place.label))}
                {button("Cancel", move || importer.placing.set(None))}
            </div>
            {text_field(&format!("Or type {order}"), String::new, typed)}
            <div role="alert">{line("error", move || complaint.get())}</div>
        </div>
    }
    .into_any()
}

fn coordinates(text: &str, is_planar: bool) -> Option<Xy> {
    let (first, second) = [";", ", ", " ", ","].iter().find_map(|gap| text.trim().split_once(gap))?;
    match [parse(first)?, parse(second)?] {
        [x, y] if is_planar => (x.is_finite() && y.is_finite()).then_some([x, y]),
        [lat, lon] => (lat.abs() <= 90.0 && lon.abs() <= 180.0).then_some([lon, lat]),
    }
}
