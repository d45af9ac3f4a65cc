//! The covering models. They differ in their questions, and share their map, findings and tab.

mod depth;
mod reach;

use leptos::prelude::*;
use sitelab::internal::{cover, cover_radius, rounded_up, span};
use sitelab::{Draft, Kind, Model, Problem, Status};

use super::{Family, Formula, Measure, Offer, Question, Tab, Term};
use crate::map::{Legend, Painter, Scene};
use crate::panels::controls::{button, when};
use crate::panels::field::Field;
use crate::panels::settings::{facility_count, setting};
use crate::state::{Shown, Store};
use crate::words;

const WITHIN: Term = ("D_i ≤ R", "A customer is covered if an open site is within the radius R.");

#[derive(Clone, Copy, PartialEq)]
pub enum Covering {
    Set,
    Maximal,
    Expected,
}

impl Family for Covering {
    fn offers(&self) -> Vec<Offer> {
        let [plain, textbook] = match self {
            Self::Set => ["Reach all", "set covering"],
            Self::Maximal => ["Reach most", "maximal covering"],
            Self::Expected => ["Busy vans", "expected covering"],
        };
        vec![Offer { question: Question::SERVICE, plain, textbook }]
    }

    fn goal(&self, problem: &Problem) -> String {
        let radius = words::distance(problem, cover_radius(problem).unwrap_or_default());
        match self {
            Self::Set => format!("Open as few distribution centres (DCs) as will put everyone within {radius} of one."),
            Self::Maximal => words::open_so_that(problem, &format!("the most demand is within {radius} of one")),
            Self::Expected => {
                let vehicles = words::counted(problem.model.p.unwrap_or(1), "vehicle");
                format!("Station {vehicles} so that the most demand has a free one within {radius}.")
            }
        }
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        match self {
            Self::Set => "DCs needed",
            Self::Maximal => "Demand covered",
            Self::Expected => "Expected demand covered",
        }
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Plain
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        let problem = store.now();
        let radius = Field::new("Radius of cover", problem.metric.unit()).up_to(0.5 * span(&problem));
        let radius = setting(store, radius, |model| &mut model.radius);
        match self {
            Self::Set => vec![radius, widening(store)],
            Self::Maximal => vec![facility_count(store), radius],
            Self::Expected => {
                let busy = Field::new("Chance that a vehicle is busy", "q").fraction();
                let per_site = Field::new("Most vehicles on one site", "").count(10).edits(
                    store,
                    |problem| problem.model.max_per_site.or(problem.model.p).map(|most| most as f64),
                    |draft, most| draft.model.max_per_site = Some(most as usize),
                );
                vec![facility_count(store), radius, setting(store, busy, |model| &mut model.busy_probability), per_site]
            }
        }
    }

    fn formula(&self, _: &Model) -> Formula {
        match self {
            Self::Set => Formula::new(
                "min_S |S| with D_i ≤ R for all i",
                &[("|S|", "How many sites open."), WITHIN, Formula::NEAREST],
            ),
            Self::Maximal => Formula::new(
                "max_S ∑_i h_i [ D_i ≤ R ]",
                &[("∑_i h_i", "The demand of the customers for whom the bracket is true."), WITHIN, Formula::NEAREST],
            ),
            Self::Expected => Formula::new(
                "max_S ∑_i h_i ( 1 − q^k_i )",
                &[
                    ("h_i", "The demand of customer i."),
                    ("k_i", "How many vehicles stand within the radius of i. A site may hold several."),
                    ("1 − q^k_i", "The chance that one of them is free, when each is busy with chance q."),
                ],
            ),
        }
    }

    fn facility_noun(&self) -> &'static str {
        if *self == Self::Expected { "vehicle" } else { "DC" }
    }

    fn compared_name(&self, problem: &Problem) -> &'static str {
        if *self == Self::Set { "DCs open" } else { self.objective_name(problem) }
    }

    fn with_any_count(&self, problem: &Problem) -> Draft {
        let mut draft = Draft::clone(problem);
        if *self == Self::Set {
            draft.model.kind = Kind::MaxCover;
        }
        draft
    }

    fn curve_has_other_measure(&self, _: &Model) -> bool {
        *self == Self::Set
    }

    fn findings(&self, store: Store) -> AnyView {
        reach::findings(store)
    }

    fn tabs(&self) -> Vec<Tab> {
        vec![Tab::new("Coverage", depth::view)]
    }

    fn site_note(&self, shown: &Shown, site: usize) -> Option<String> {
        reach::note(shown, site, self.facility_noun())
    }

    fn underlay(&self, painter: &mut Painter) {
        painter.rings(cover_radius(&painter.scene.problem).unwrap_or_default());
    }

    fn overlay(&self, painter: &mut Painter) {
        reach::cover_counts(painter, if *self == Self::Expected { 1 } else { 2 });
    }

    fn legend(&self, scene: &Scene, legend: &mut Legend) {
        reach::legend(scene, legend);
    }
}

/// Offers the smallest radius that reaches everyone, while some customer is out of every site's reach.
fn widening(store: Store) -> AnyView {
    let smallest = move || {
        let solved = store.solved.get().filter(|solved| solved.outcome.status == Status::Infeasible)?;
        let stranded = cover::out_of_reach(&solved.problem, cover_radius(&solved.problem)?);
        stranded.first().map(|&(_, distance)| rounded_up(distance)).filter(|radius| radius.is_finite())
    };
    let widen = move || _ = store.edit_or_complain(|draft| draft.model.radius = smallest().or(draft.model.radius));
    when(move || smallest().is_some(), move || button("Use the smallest radius that works", widen))
}
