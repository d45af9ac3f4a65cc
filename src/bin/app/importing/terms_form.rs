//! The preview's fields for the model, the unit, the currency, the transport rate and the road factor.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::money::with_currency;
use sitelab::{Kind, MetricKind};

use super::Importer;
use super::terms::{Proposal, Terms};
use crate::models;
use crate::panels::controls::{Shared, choice, hint, keyed, line, row, toggle, unique_id, when};
use crate::panels::field::{parse, readable, text_field};

const ROADS: f64 = 1.2;

impl Importer {
    fn proposed<T: Default>(self, read: impl FnOnce(&Terms, &Proposal) -> T) -> T {
        self.proposal.read().as_ref().map(|proposal| read(&self.terms.read(), proposal)).unwrap_or_default()
    }

    fn unit(self) -> Option<String> {
        let chosen = self.choices.read().unit.clone();
        chosen.or_else(|| self.proposed(|_, proposal| proposal.unit.clone()))
    }

    fn currency(self) -> Option<String> {
        self.proposed(|terms, proposal| terms.currency(proposal).map(str::to_owned))
    }

    fn lacks_rate(self) -> bool {
        self.proposed(Terms::lacks_rate)
    }

    /// How many of the fields must still be filled in.
    pub(super) fn open_terms(self) -> usize {
        let lacking = [self.unit().is_none(), self.currency().is_none(), self.lacks_rate()];
        lacking.into_iter().filter(|&lacks| lacks && self.proposal.read().is_some()).count()
    }
}

pub fn view(importer: Importer) -> AnyView {
    let form = move |metric: MetricKind| {
        let roads = (metric != MetricKind::Matrix).then(|| road_factor(importer));
        view! {
            <section class="card terms" aria-label="Model and units">
                {model(importer)}{unit(importer, metric)}{currency(importer)}{rate(importer)}{roads}
            </section>
        }
        .into_any()
    };
    keyed(move || importer.proposed(|_, proposal| Some(proposal.metric)), move |metric| metric.map(form).into_any())
}

/// A control with its remarks, which stands out for as long as it has no value.
fn term(is_open: impl Fn() -> bool + Send + Sync + 'static, parts: Vec<AnyView>) -> AnyView {
    let is_open = Signal::derive(is_open);
    view! { <div class="term" class:asking=is_open>{parts}</div> }.into_any()
}

/// It reports each key, so that Open is ready as soon as the last value is typed.
fn text_box(
    importer: Importer,
    label: &'static str,
    slot: fn(&mut Terms) -> &mut Option<String>,
    usual: Shared<String>,
) -> AnyView {
    let id = unique_id();
    let text = Memo::new(move |_| slot(&mut importer.terms.get()).take().unwrap_or_else(|| usual()));
    let typed = move |event| *slot(&mut importer.terms.write()) = Some(event_target_value(&event));
    view! {
        <div class="field wide">
            <label for=id.clone()>{label}</label>
            <input id=id type="text" autocomplete="off" prop:value=text on:input=typed/>
        </div>
    }
    .into_any()
}

fn model(importer: Importer) -> AnyView {
    let offer = |kind: Kind| models::of(kind).offers()[0];
    let labels = Kind::ALL.map(|kind| format!("{} ({})", offer(kind).plain, offer(kind).textbook));
    let options: Vec<(Kind, &str)> = Kind::ALL.into_iter().zip(labels.iter().map(String::as_str)).collect();
    let current = move || importer.proposed(Terms::kind);
    let choose = move |kind| {
        importer.terms.write().model = Some(kind);
        let wants_rivals = models::of(kind).has_rivals();
        if wants_rivals != importer.choices.read_untracked().wants_rivals {
            importer.choose(|choices| choices.wants_rivals = wants_rivals);
        }
        Ok(())
    };
    let remark = move || {
        let is_proposed = importer.proposed(|terms, proposal| terms.kind(proposal) == proposal.model.kind);
        let asks = match importer.proposed(Terms::is_only_for_scenarios) {
            true => "One plan for all scenarios, with no cost for stock until you set one.",
            false => offer(current()).asks,
        };
        format!("{asks}{}", if is_proposed { " Proposed from the columns." } else { "" })
    };
    term(|| false, vec![choice("Model", &options, current, choose), line("hint", remark)])
}

fn unit(importer: Importer, metric: MetricKind) -> AnyView {
    // A memo, so that a report with the same unit leaves half-typed text alone.
    let unit = Memo::new(move |_| importer.unit().unwrap_or_default());
    let name = move |unit: &str| {
        importer.choose(|choices| choices.unit = Some(unit.trim().to_owned()).filter(|unit| !unit.is_empty()));
    };
    if metric != MetricKind::GreatCircle {
        return term(|| false, vec![text_field("Distances in", move || unit.get(), move |unit| name(&unit))]);
    }
    const UNITS: [(&str, &str); 3] = [("miles", "Miles"), ("km", "Kilometres"), ("", "Choose…")];
    let current = move || UNITS.into_iter().find(|(name, _)| *unit.read() == *name).unwrap_or(UNITS[0]).0;
    let choose = move |unit| {
        name(unit);
        Ok(())
    };
    let is_open = move || unit.read().is_empty();
    let offered = &UNITS[..if untrack(is_open) { 3 } else { 2 }];
    let why = when(is_open, || hint("The tables give a radius or a rate. Is it in miles or kilometres?"));
    term(is_open, vec![choice("Distances in", offered, current, choose), why])
}

fn currency(importer: Importer) -> AnyView {
    let usual = move || importer.proposed(|_, proposal| proposal.currency.clone()).unwrap_or_default();
    let offer = move |symbol: &'static str| {
        let is_on = move || importer.currency().as_deref() == Some(symbol);
        toggle(symbol, is_on, move || importer.terms.write().currency = Some(symbol.to_owned()))
    };
    let is_open = move || importer.currency().is_none();
    let parts = vec![
        text_box(importer, "Currency", |terms| &mut terms.currency, Arc::new(usual)),
        row(["$", "€", "£"].map(offer).into()),
        when(move || usual().is_empty(), || hint("The tables do not say what their costs are in.")),
    ];
    term(is_open, parts)
}

fn rate(importer: Importer) -> AnyView {
    let usual = move || importer.proposed(Terms::usual_rate).map(readable).unwrap_or_default();
    let length = move || match importer.unit().as_deref() {
        None | Some("units") => "unit of distance".to_owned(),
        Some("feet") => "foot".to_owned(),
        Some(unit) => unit.trim_end_matches('s').to_owned(),
    };
    let per = move || format!("{} per unit of demand per {}", importer.currency().unwrap_or_default(), length());
    let why = move || match usual().is_empty() {
        true => format!(
            "It is weighed against the fixed costs, and decides how many DCs open. A truck that costs {} per {} and \
             carries 1,000 units gives 0.0025.",
            with_currency(&importer.currency().unwrap_or_default(), "2.50"),
            length()
        ),
        false => String::new(),
    };
    let parts = vec![
        text_box(importer, "Transport rate", |terms| &mut terms.rate, Arc::new(usual)),
        line("unit", per),
        line("hint", why),
    ];
    term(move || importer.lacks_rate(), parts)
}

fn road_factor(importer: Importer) -> AnyView {
    let usual = move || readable(importer.proposed(|_, proposal| proposal.circuity));
    let offer = move |(label, factor): (&str, f64)| {
        let is_on = move || parse(&importer.terms.get().circuity.unwrap_or_else(usual)) == Some(factor);
        toggle(label, is_on, move || importer.terms.write().circuity = Some(readable(factor)))
    };
    let parts = vec![
        text_box(importer, "Road factor", |terms| &mut terms.circuity, Arc::new(usual)),
        row([("Straight lines", 1.0), ("Roads", ROADS)].map(offer).into()),
        hint("US roads are about 1.2 times as long as straight lines."),
    ];
    term(|| false, parts)
}
