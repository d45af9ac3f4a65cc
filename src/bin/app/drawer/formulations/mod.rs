//! The papers' formulations and relaxations, beside our own solver.

mod cells;
mod trials;

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::Problem;
use sitelab::internal::places_facilities;
use sitelab::internal::protocol::Task;
use sitelab::internal::verdict::Referee;
use trials::{Trial, Trials};

use super::table::{Row, Table, save_button};
use crate::panels::controls::{block, button, button_if, hint, keyed, row};
use crate::state::Store;

const HEADINGS: [&str; 8] =
    ["Solver or formulation", "", "Variables", "Constraints", "Bound", "Value", "Time", "Status"];

const OWN: &str = "Sitelab’s solver";

fn title(trial: &Trial) -> String {
    format!("{}{}", trial.entry.title, if trial.is_relaxation { " relaxation" } else { "" })
}

fn table_row(name: &str, source: &str, actions: Vec<AnyView>, cells: Memo<cells::Cells>) -> AnyView {
    view! {
        <tr>
            <th scope="row">{name.to_owned()} " " <small>{source.to_owned()}</small></th>
            <td>{row(actions)}</td>
            {move || cells.get().map(|cell| view! { <td>{cell}</td> })}
        </tr>
    }
    .into_any()
}

pub fn view(store: Store) -> AnyView {
    let trials = Trials::new(store);
    let own = store.side_job(Task::Time, Duration::from_secs(10), move || Some(Problem::clone(&store.problem.get())));
    let referee = Memo::new(move |_| {
        let (own, all) = (own.read(), trials.all.read());
        let solved = store.solved.get().filter(|_| !store.is_stale());
        let outcomes = own.outcomes.iter().chain(solved.as_ref().map(|solved| &solved.outcome));
        Referee::new(&store.problem.get(), outcomes, all.iter().map(|trial| &trial.report))
    });
    let own_cells = Memo::new(move |_| cells::of_own(&store.now(), referee.get(), own.read().outcomes.first()));
    let is_idle = move || trials.queue.read().is_empty() && !store.is_stale();
    let usable = move || -> Vec<usize> {
        trials
            .all
            .read()
            .iter()
            .enumerate()
            .filter(|(_, trial)| trial.entry.obstacle.is_none())
            .map(|(index, _)| index)
            .collect()
    };
    let trial_row = move |(index, _): (usize, String)| {
        let trial = trials.all.read_untracked()[index].clone();
        let can_start = move || is_idle() && usable().contains(&index);
        let mut actions = vec![button_if("Run", can_start, move || trials.run(vec![index]))];
        actions.extend((!trial.is_relaxation).then(|| button_if("LP file", can_start, move || trials.download(index))));
        let cells = Memo::new(move |_| {
            let referee = referee.get();
            trials.all.read().get(index).map(|trial| cells::of_trial(&store.now(), referee, trial)).unwrap_or_default()
        });
        table_row(&title(&trial), &trial.entry.source, actions, cells)
    };
    let keys = move || trials.all.read().iter().map(|trial| trial.entry.name.clone()).enumerate().collect::<Vec<_>>();
    let table = view! {
        <div class="scroller trials" tabindex="0" role="group" aria-label="Formulations">
            <table>
                <thead><tr>{HEADINGS.map(|heading| if heading.is_empty() { view! { <td></td> }.into_any() } else { view! { <th scope="col">{heading}</th> }.into_any() })}</tr></thead>
                <tbody>
                    {table_row(OWN, "from scratch", Vec::new(), own_cells)}
                    <For each=keys key=Clone::clone children=trial_row/>
                </tbody>
            </table>
        </div>
    };
    let make_linear =
        move || _ = store.edit_or_complain(|draft| draft.sites.iter_mut().for_each(|site| site.neighbourhood = None));
    let advice = move |is_conic: bool| match is_conic {
        _ if store.now().model.kind.builds_anywhere() => {
            hint("This model is not linear, so HiGHS has no formulation to run.")
        }
        true => row(vec![
            hint("Neighbourhoods need cones, which HiGHS lacks. Take the LP files to SCIP, or:"),
            button("Remove the neighbourhoods", make_linear),
        ]),
        false => hint(
            "They run on HiGHS, a general solver, with the bound of their linear relaxation. Sitelab prices each plan. Proofs are to within 0.01%.",
        ),
    };
    let csv = move || {
        let row = |name: String, cells: cells::Cells| Row {
            cells: [name].into_iter().chain(cells.map(Option::unwrap_or_default)).collect(),
            ..Row::default()
        };
        let all = trials.all.read();
        let rows = all.iter().map(|trial| row(title(trial), cells::of_trial(&store.now(), referee.get(), trial)));
        let headings: Vec<&str> = HEADINGS.into_iter().filter(|heading| !heading.is_empty()).collect();
        Table::new(&headings, [row(OWN.to_owned(), own_cells.get())].into_iter().chain(rows)).csv()
    };
    let controls = row(vec![
        button_if("Run all", move || is_idle() && !usable().is_empty(), move || trials.run(usable())),
        button_if("Stop", move || !trials.queue.read().is_empty(), move || trials.stop()),
        save_button("Formulations", Arc::new(csv)),
        keyed(move || places_facilities(&store.problem.get()), advice),
    ]);
    block("column", vec![controls, table.into_any()])
}
