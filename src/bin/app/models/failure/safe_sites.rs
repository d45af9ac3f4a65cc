//! The objective as more sites become unable to fail, after Snyder's Figure 6.3.

use std::time::Duration;

use leptos::prelude::*;
use sitelab::Problem;
use sitelab::internal::Hardening;
use sitelab::internal::protocol::Task;

use crate::charts::{Axis, Chart, Plot};
use crate::drawer::table::{self, Row, Table};
use crate::panels::controls::{block, line};
use crate::state::{Findings, Store};
use crate::svg::{Xy, stroke};
use crate::theme::Theme;
use crate::words;

const MOST_SAFE: usize = 10;
const TIME_FOR_EACH: Duration = Duration::from_secs(3);

fn series(found: &Findings, is_chosen: bool) -> impl Iterator<Item = &Hardening> {
    found.hardenings.iter().filter(move |point| point.is_chosen == is_chosen)
}

fn draw(found: &Findings, size: Xy, theme: &'static Theme) -> Plot {
    let place = |point: &Hardening| [point.safe.len() as f64, point.objective];
    let x = Axis::exactly("Sites that cannot fail", -0.4, MOST_SAFE as f64 + 0.4).in_whole_numbers();
    let y = Axis::around(&words::in_currency("Weighted cost, $"), found.hardenings.iter().map(|point| point.objective));
    let mut plot = Plot::new(size, theme, &x, &y);
    for (is_chosen, name, colour) in [(false, "At random", theme.palette[1]), (true, "Chosen", theme.palette[0])] {
        plot.line(series(found, is_chosen).map(place), stroke(colour, 2.0));
        series(found, is_chosen)
            .for_each(|point| plot.dot(place(point), 4.0, if point.is_proved { colour } else { theme.faint }));
        plot.key(name, colour);
    }
    if found.hardenings.iter().any(|point| !point.is_proved) {
        plot.key("Not proved", theme.faint);
    }
    plot
}

fn choices(found: &Findings) -> Option<Table> {
    let problem = found.problem.as_ref()?;
    let row = |point: &Hardening| Row {
        cells: vec![
            point.safe.last().map_or("None", |&site| &problem.sites[site].name).to_owned(),
            point.safe.len().to_string(),
            words::money(point.objective),
        ],
        link: point.safe.last().map(|&site| vec![site]),
        ..Row::default()
    };
    Some(Table::new(&["Next made safe", "Safe sites", "Weighted cost"], series(found, true).map(row)))
}

pub fn view(store: Store) -> AnyView {
    let found =
        store.side_job(Task::Harden(MOST_SAFE), TIME_FOR_EACH, move || Some(Problem::clone(&store.problem.get())));
    let chart = Chart::new("Sites that cannot fail", move |size, theme| Some(draw(&found.read(), size, theme)));
    let note = move || {
        let still =
            if store.problem.read().model.hazards.is_empty() { "" } else { " Hazards still strike safe sites." };
        let state = if found.read().is_finished { "" } else { " Solving…" };
        format!("Each chosen site is the DC of the plan before that saves the most.{still}{state}")
    };
    let select = move |sites: Vec<usize>| store.view.selected.set(sites.first().copied());
    let side = vec![table::view("Safe sites", move || choices(&found.read()), select), line("hint progress", note)];
    block("columns", vec![chart.view(store), block("stack wide", side)])
}
