//! The reader's doubts, each with a button for every answer.

use leptos::prelude::*;
use sitelab::internal::import::{Doubt, Fix};

use super::Importer;
use crate::panels::controls::{line, row, toggle};

impl Importer {
    /// The user's answer, or else the one assumed. The report lags behind by a read.
    pub(super) fn answer(self, fixes: &[Fix]) -> Option<Fix> {
        let assumed = || self.reported(|report| report.doubts.iter().find(|doubt| doubt.fixes == fixes)?.answer);
        self.choices.read().answer(fixes).or_else(assumed)
    }

    /// Without their answers, so that a button keeps the focus when it is pressed.
    pub(super) fn doubts(self) -> Vec<Doubt> {
        self.reported(|report| report.doubts.iter().map(|doubt| Doubt { answer: None, ..doubt.clone() }).collect())
    }

    pub(super) fn open_doubts(self) -> usize {
        self.doubts().iter().filter(|doubt| self.answer(&doubt.fixes).is_none()).count()
    }
}

pub fn answers(importer: Importer, doubt: &Doubt) -> AnyView {
    let offer = |&fix: &Fix| {
        let fixes = doubt.fixes.clone();
        let is_on = move || importer.answer(&fixes) == Some(fix);
        toggle(&doubt.label(fix), is_on, move || importer.choose(|choices| choices.fixes.push(fix)))
    };
    row(doubt.fixes.iter().map(offer).collect())
}

/// It stands out until one of its `fixes` is chosen. With none, nothing is left to decide.
pub fn card(importer: Importer, fixes: Signal<Vec<Fix>>, parts: Vec<AnyView>) -> AnyView {
    let is_answered = move || fixes.read().is_empty() || importer.choices.read().answer(&fixes.read()).is_some();
    let is_open = move || !is_answered() && importer.answer(&fixes.read()).is_none();
    let heading = move || match (is_open(), is_answered()) {
        (true, _) => "Needs an answer",
        (_, true) => "Answered",
        _ => "Assumed: please check",
    };
    view! { <div class="card stack doubt" class:asking=is_open><h3>{heading}</h3>{parts}</div> }.into_any()
}

pub fn view(importer: Importer, doubt: Doubt) -> AnyView {
    let (buttons, Doubt { text, fixes, .. }) = (answers(importer, &doubt), doubt);
    card(importer, Signal::stored(fixes), vec![line("", move || text.clone()), buttons])
}
