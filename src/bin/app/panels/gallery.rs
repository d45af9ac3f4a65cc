//! The gallery of models, by the question that each answers.

use leptos::prelude::*;
use sitelab::Kind;

use super::dialog::Dialog;
use crate::models::{self, Offer, Question, Thumbnail};
use crate::state::Store;

/// A kind, and which of its family's offers.
pub type Choice = (Kind, usize);

/// Which offer the current model is.
#[derive(Clone, Copy)]
pub struct Picker {
    store: Store,
    /// With the occasion: it changes when other data opens or the user chooses again.
    pub chosen: Memo<(Choice, [u32; 2])>,
    choices_made: RwSignal<u32>,
}

impl Picker {
    pub fn new(store: Store) -> Self {
        let choices_made = RwSignal::new(0);
        let chosen = Memo::new(move |last: Option<&(Choice, [u32; 2])>| {
            let (problem, occasion) = (store.problem.get(), [store.data_set.get(), choices_made.get()]);
            let kind = problem.model.kind;
            let editing =
                last.filter(|(choice, then)| choice.0 == kind && *then == occasion).map(|(choice, _)| choice.1);
            ((kind, models::of(kind).offer_of(&problem.model, editing)), occasion)
        });
        Self { store, chosen, choices_made }
    }

    /// The header's button, with the gallery that it opens.
    pub fn view(self) -> AnyView {
        let gallery = Dialog::new("Choose a model", move |dialog| {
            let group = |(question, offers): (Question, Vec<(Choice, Offer)>)| {
                let cards = offers.into_iter().map(|(choice, offer)| self.card(choice, offer, dialog)).collect_view();
                view! {
                    <section role="group" aria-label=question.name>
                        <h3><b>{question.name}</b> " " {question.asks}</h3>
                        <div>{cards}</div>
                    </section>
                }
            };
            view! { <div class="gallery">{questions().into_iter().map(group).collect_view()}</div> }.into_any()
        });
        let name = move || {
            let (kind, offer) = self.chosen.get().0;
            models::of(kind).offers()[offer].textbook
        };
        view! {
            <button class="questions" aria-haspopup="dialog" disabled=move || self.store.view.rules().locks("question")
                on:click=move |_| gallery.open()>"Model: " <b>{name}</b></button>
            {gallery.view()}
        }
        .into_any()
    }

    fn card(self, choice: Choice, Offer { plain, textbook, asks, picture, .. }: Offer, gallery: Dialog) -> AnyView {
        let drawing = move || Thumbnail::draw(picture, self.store.view.theme.get());
        let choose = move |_| {
            gallery.close();
            self.choose(choice);
        };
        view! {
            <button type="button" aria-current=move || (self.chosen.get().0 == choice).to_string() on:click=choose>
                <svg viewBox=Thumbnail::VIEW_BOX aria-hidden="true" inner_html=drawing></svg>
                <b>{plain}</b> " " <small>{textbook}</small> " " <span>{asks}</span>
            </button>
        }
        .into_any()
    }

    fn choose(self, (kind, offer): Choice) {
        let store = self.store;
        if (kind, offer) != self.chosen.get_untracked().0
            && store.edit_or_complain(|draft| *draft = models::of(kind).ask(&store.now(), kind, offer))
        {
            self.choices_made.update(|count| *count += 1);
            store.view.repair_all();
        }
    }
}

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
