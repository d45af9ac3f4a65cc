//! The model's formula and its integer program, with a plain sentence for each part.

pub mod mathml;

use leptos::prelude::*;
use mathml::mathml;
use sitelab::Model;

use crate::models::{self, Formula, Program, Term};
use crate::panels::controls::keyed;
use crate::state::Store;

const FIXED: Term = ("∑_j∈S f_j", "The fixed costs of the open sites.");
const COUNT: Term = ("|S| = p", "Exactly p sites open.");

fn formula(model: &Model) -> Formula {
    let Formula { whole, terms } = models::of(model.kind).formula(model);
    let (fixed, count) = (model.charges_fixed_costs().then_some(FIXED), model.facility_count().map(|_| COUNT));
    Formula { whole, terms: fixed.into_iter().chain(terms).chain(count).collect() }
}

fn program(model: &Model) -> Program {
    let mut program = models::of(model.kind).program(model);
    program.constraints.extend(
        model.facility_count().filter(|_| !model.kind.builds_anywhere()).map(|_| ("∑_j x_j = p", "Exactly p open.")),
    );
    program
}

fn explained<'a>(terms: impl IntoIterator<Item = (&'a str, &'static str)>) -> AnyView {
    let term = |(term, sentence)| view! { <dt inner_html=mathml(term)></dt><dd>{sentence}</dd> };
    view! { <dl>{terms.into_iter().map(term).collect_view()}</dl> }.into_any()
}

pub fn view(store: Store) -> AnyView {
    let build = |(Formula { whole, terms }, Program { objective, constraints, variables })| {
        view! {
            <div class="scroller formula" tabindex="0" role="group" aria-label="Formula">
                <section aria-label="In short"><h3>"In short"</h3><p inner_html=mathml(&whole)></p>{explained(terms)}</section>
                <section aria-label="Integer program">
                    <h3>"As an integer program"</h3>
                    {explained([(objective.0.as_str(), objective.1)])}
                    <h3>"Subject to"</h3>{explained(constraints)}
                    <h3>"Variables"</h3>{explained(variables)}
                </section>
            </div>
        }
        .into_any()
    };
    keyed(move || store.problem.with(|problem| (formula(&problem.model), program(&problem.model))), build)
}
