//! The model picker, by the question that each model answers, and the chosen model's settings.

use leptos::prelude::*;
use sitelab::Kind;

use super::controls::{keyed, when};
use super::{settings, site_values};
use crate::models::{self, Offer, Question};
use crate::state::Store;

/// A kind, and which of its family's offers.
type Choice = (Kind, usize);

/// Each question with the models that answer it.
fn questions() -> Vec<(Question, Vec<(Choice, Offer)>)> {
    let mut questions: Vec<(Question, Vec<_>)> = Vec::new();
    for kind in Kind::ALL {
        for (index, offer) in models::of(kind).offers().into_iter().enumerate() {
            match questions.iter_mut().find(|(question, _)| *question == offer.question) {
                Some((_, offers)) => offers.push(((kind, index), offer)),
                None => questions.push((offer.question, vec![((kind, index), offer)])),
            }
        }
    }
    questions
}

pub fn view(store: Store) -> AnyView {
    let asked = RwSignal::new(0);
    let offer = Memo::new(move |last: Option<&(Choice, [u32; 2])>| {
        let (problem, occasion) = (store.problem.get(), [store.data_set.get(), asked.get()]);
        let kind = problem.model.kind;
        let editing = last.filter(|(choice, then)| choice.0 == kind && *then == occasion).map(|(choice, _)| choice.1);
        ((kind, models::of(kind).offer_of(&problem.model, editing)), occasion)
    });
    let settings = keyed(
        move || offer.get(),
        move |((_, offer), _)| {
            let locked = |part: &'static str, controls: AnyView| view! { <fieldset disabled=move || store.view.setup.read().locks(part)>{controls}</fieldset> };
            let for_all_sites = settings::in_current_unit(store, move || site_values::for_all_sites(store));
            [locked("settings", settings::view(store, offer)), locked("sites", for_all_sites)].into_any()
        },
    );
    let offer = Memo::new(move |_| offer.get().0);
    let note_question = move |_| {
        asked.update(|asked| *asked += 1);
        store.view.repair_all();
    };
    view! {
        <aside class="side question stack" aria-label="Question and settings">
            <fieldset class="questions stack" disabled=move || store.view.setup.read().locks("question") on:change=note_question>
                <legend>"Question"</legend>
                {questions().into_iter().map(|(question, offers)| asking(store, offer, question, offers)).collect_view()}
            </fieldset>
            <div class="settings stack">{settings}</div>
        </aside>
    }
    .into_any()
}

fn asking(store: Store, current: Memo<Choice>, question: Question, offers: Vec<(Choice, Offer)>) -> AnyView {
    let (first, offers) = (offers[0].0, StoredValue::new(offers));
    let is_asked = move || offers.read_value().iter().any(|(choice, _)| *choice == current.get());
    let model = move |(choice, Offer { plain, textbook, .. }): (Choice, Offer)| {
        let input = radio(store, "model", choice, Signal::derive(move || current.get() == choice));
        view! { <label>{input}<span>{plain} " " <small>{textbook}</small></span></label> }
    };
    let models = move || {
        view! { <fieldset aria-label="Model">{offers.get_value().into_iter().map(model).collect_view()}</fieldset> }
            .into_any()
    };
    view! {
        <div class="asking">
            <label>
                {radio(store, "question", first, Signal::derive(is_asked))}
                <span><b>{question.name}</b> " " <small>{question.asks}</small></span>
            </label>
            {when(is_asked, models)}
        </div>
    }
    .into_any()
}

fn radio(store: Store, group: &'static str, (kind, offer): Choice, is_on: Signal<bool>) -> AnyView {
    // A refused switch must put the dot back.
    let checked = move || store.view.notice.with(|_| is_on.get());
    let ask = move |_| _ = store.edit_or_complain(|draft| *draft = models::of(kind).ask(&store.now(), kind, offer));
    view! { <input type="radio" name=group prop:checked=checked on:change=ask/> }.into_any()
}
