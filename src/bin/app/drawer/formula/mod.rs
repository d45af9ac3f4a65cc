//! The model's formula, with a plain sentence for each term.

mod mathml;

use leptos::prelude::*;
use mathml::mathml;
use sitelab::Model;

use crate::models::{self, Formula, Term};
use crate::panels::controls::keyed;
use crate::state::Store;

const FIXED: Term = ("∑_j∈S f_j", "The fixed costs of the open sites.");
const COUNT: Term = ("|S| = p", "Exactly p sites open.");

fn formula(model: &Model) -> Formula {
    let Formula { whole, terms } = models::of(model.kind).formula(model);
    let (fixed, count) = (model.charges_fixed_costs().then_some(FIXED), model.facility_count().map(|_| COUNT));
    Formula { whole, terms: fixed.into_iter().chain(terms).chain(count).collect() }
}

pub fn view(store: Store) -> AnyView {
    let build = |Formula { whole, terms }| {
        let term = |(term, sentence): Term| view! { <dt inner_html=mathml(term)></dt><dd>{sentence}</dd> };
        view! {
            <div class="scroller formula" tabindex="0" role="group" aria-label="Formula">
                <p inner_html=mathml(&whole)></p>
                <dl>{terms.into_iter().map(term).collect_view()}</dl>
            </div>
        }
        .into_any()
    };
    keyed(move || formula(&store.problem.read().model), build)
}
