//! The model picker, by the question that each model answers, and the chosen model's settings.

use leptos::prelude::*;
use sitelab::Kind;
use sitelab::internal::switch_model;

use super::controls::{keyed, when};
use super::{settings, site_values};
use crate::state::Store;

struct Question {
    name: &'static str,
    asks: &'static str,
    /// Each with what it does in plain words, and its textbook name.
    models: &'static [(Kind, &'static str, &'static str)],
}

const QUESTIONS: &[Question] = &[
    Question {
        name: "Cost",
        asks: "Where is it cheapest?",
        models: &[(Kind::PMedian, "Open p DCs", "p-median"), (Kind::FixedCharge, "Pay for each DC", "fixed charge")],
    },
    Question {
        name: "Service",
        asks: "Where, so that no one is far?",
        models: &[(Kind::ProbabilisticCenter, "Farthest caller", "probabilistic p-center")],
    },
    Question {
        name: "Freedom",
        asks: "Where, if a DC may stand nearby?",
        models: &[(Kind::OrderedMedian, "Neighbourhoods", "ordered median")],
    },
    Question {
        name: "Failure",
        asks: "Where, if a DC can fail?",
        models: &[(Kind::ExpectedFailure, "On average", "expected failure cost")],
    },
];

pub fn view(store: Store) -> AnyView {
    let settings = keyed(
        move || (store.kind.get(), store.data_set.get()),
        move |_| view! { {settings::view(store)} {site_values::for_all_sites(store)} }.into_any(),
    );
    view! {
        <aside class="side question stack" aria-label="Question and settings">
            <fieldset class="questions stack">
                <legend>"Question"</legend>
                {QUESTIONS.iter().map(|question| asking(store, question)).collect_view()}
            </fieldset>
            {settings}
        </aside>
    }
    .into_any()
}

fn asking(store: Store, question: &'static Question) -> AnyView {
    let is_asked = move || question.models.iter().any(|model| model.0 == store.kind.get());
    let model = move |&(kind, plain, textbook): &'static (Kind, &str, &str)| {
        let input = radio(store, "model", kind, move || store.kind.get() == kind);
        view! { <label>{input}<span>{plain} " " <small>{textbook}</small></span></label> }
    };
    let models = move || {
        view! { <fieldset aria-label="Model">{question.models.iter().map(model).collect_view()}</fieldset> }.into_any()
    };
    view! {
        <div class="asking">
            <label>
                {radio(store, "question", question.models[0].0, is_asked)}
                <span><b>{question.name}</b> <small>{question.asks}</small></span>
            </label>
            {when(is_asked, models)}
        </div>
    }
    .into_any()
}

fn radio(store: Store, group: &'static str, kind: Kind, is_on: impl Fn() -> bool + Send + Sync + 'static) -> AnyView {
    // A refused switch must put the dot back.
    let checked = move || store.notice.with(|_| is_on());
    let ask = move |_| _ = store.edit_or_complain(|draft| *draft = switch_model(&store.now(), kind));
    view! { <input type="radio" name=group prop:checked=checked on:change=ask/> }.into_any()
}
