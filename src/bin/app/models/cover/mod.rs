//! The covering models. They differ in their questions, and share their map, findings and tab.

mod depth;
mod reach;

use leptos::prelude::*;
use sitelab::internal::{cover, cover_radius, examples, rounded_up, span, switch_model};
use sitelab::{Draft, Invalid, Kind, Model, Part, Problem, Status};

use super::{Family, Formula, Measure, Offer, Program, Question, Tab, Term, Thumbnail};
use crate::map::{Legend, Painter, Scene};
use crate::panels::controls::{button, hint, when};
use crate::panels::field::{Field, plain};
use crate::panels::settings::{facility_count, setting};
use crate::state::{Shown, Store};
use crate::words;

const WITHIN: Term = ("D_i ≤ R", "A customer is covered if an open site is within the radius R.");

#[derive(Clone, Copy, PartialEq)]
pub enum Covering {
    Set,
    Maximal,
    Expected,
    Backup,
}

impl Family for Covering {
    fn offers(&self) -> Vec<Offer> {
        let ([plain, textbook, asks], picture): (_, fn(&mut Thumbnail)) = match self {
            Self::Set => (["Reach all", "set covering", "How few DCs reach everyone?"], |picture| {
                picture.open(&[1, 5, 9]).rings(27.0);
            }),
            Self::Maximal => (["Reach most", "maximal covering", "How much demand can p DCs reach?"], |picture| {
                picture.open(&[1, 9]).rings(20.0);
            }),
            Self::Expected => (["Busy vans", "expected covering", "What if the nearest van is out?"], |picture| {
                picture.open(&[1, 9]).rings(22.0).note(&[9], "×2");
            }),
            Self::Backup => (["Reach twice", "backup covering", "Who can have a second DC in reach?"], |picture| {
                picture.open(&[1, 8, 9]).rings(28.0);
            }),
        };
        vec![Offer { question: Question::SERVICE, plain, textbook, asks, picture }]
    }

    fn goal(&self, problem: &Problem) -> String {
        let radius = words::distance(problem, cover_radius(problem).unwrap_or_default());
        match self {
            Self::Set => {
                let share = problem.model.coverage.filter(|&share| share < 1.0);
                let whom = share.map_or("everyone".to_owned(), |share| format!("{}% of demand", plain(100.0 * share)));
                format!("Open as few distribution centres (DCs) as will put {whom} within {radius} of one.")
            }
            Self::Backup => words::open_so_that(
                problem,
                &format!("everyone is within {radius} of one, and the most demand has a second in reach"),
            ),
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
            Self::Backup => "Demand covered twice",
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
            Self::Set => {
                let share = Field::new("Demand to cover", "%").slider(0.0, 100.0, 1.0).controls(
                    move || Some(100.0 * store.problem.read().model.coverage.unwrap_or(1.0)),
                    move |percent, is_last| set_coverage(store, percent, is_last),
                );
                let is_partial = move || store.problem.read().model.coverage.is_some_and(|share| share < 1.0);
                let caveat = || hint("Other plans with as few DCs may cover more. Reach most finds the best of them.");
                vec![radius, share, when(is_partial, caveat), widening(store)]
            }
            Self::Maximal => vec![facility_count(store), radius],
            Self::Backup => {
                let is_impossible =
                    move || store.solved.get().is_some_and(|solved| solved.outcome.status == Status::Infeasible);
                let widen =
                    move || _ = store.edit_or_complain(|draft| draft.model.radius = radius_for_everyone(&store.now()));
                vec![
                    facility_count(store),
                    radius,
                    when(is_impossible, move || button("Use a radius that works", widen)),
                ]
            }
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

    fn formula(&self, model: &Model) -> Formula {
        match self {
            Self::Set if model.coverage.is_some_and(|share| share < 1.0) => Formula::new(
                "min_S |S| with ∑_i h_i [ D_i ≤ R ] ≥ α ∑_i h_i",
                &[
                    ("|S|", "How many sites open."),
                    ("α", "The share of all demand h to cover."),
                    WITHIN,
                    Formula::NEAREST,
                ],
            ),
            Self::Backup => Formula::new(
                "max_S ∑_i h_i [ k_i ≥ 2 ] with k_i ≥ 1 for all i",
                &[
                    ("k_i", "How many open sites are within the radius of customer i."),
                    ("k_i ≥ 1", "Every customer must be covered."),
                    ("h_i [ k_i ≥ 2 ]", "The demand of a customer who also has a backup."),
                ],
            ),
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

    fn program(&self, model: &Model) -> Program {
        let covered = ("z_i ∈ {0,1}", "1 if customer i is covered.");
        let needs_site =
            ("z_i ≤ ∑_j a_ij x_j ∀i", "A customer is covered only if a site within the radius (a = 1) opens.");
        let fewest = ("min ∑_j x_j", "Open as few sites as will do.");
        match self {
            Self::Set if model.coverage.is_some_and(|share| share < 1.0) => {
                let share = ("∑_i h_i z_i ≥ α ∑_i h_i", "The share α of all demand h is covered.");
                Program::new(fewest, &[needs_site, share], &[Program::OPEN, covered])
            }
            Self::Set => {
                let everyone = ("∑_j a_ij x_j ≥ 1 ∀i", "Each customer has an open site within the radius (a = 1).");
                Program::new(fewest, &[everyone], &[Program::OPEN])
            }
            Self::Maximal => Program::new(
                ("max ∑_i h_i z_i", "The demand h that is covered."),
                &[needs_site],
                &[Program::OPEN, covered],
            ),
            Self::Backup => Program::new(
                ("max ∑_i h_i u_i", "The demand h that has a backup."),
                &[(
                    "∑_j a_ij x_j ≥ 1 + u_i ∀i",
                    "Each customer has one open site within the radius (a = 1), or two if it counts.",
                )],
                &[Program::OPEN, ("u_i ∈ {0,1}", "1 if customer i has a backup.")],
            ),
            Self::Expected => Program::new(
                (
                    "max ∑_i ∑_k h_i ( 1 − q ) q^k−1 z_ik",
                    "The k-th vehicle helps when it is free and the others are busy, each with chance q.",
                ),
                &[(
                    "∑_k z_ik ≤ ∑_j a_ij x_j ∀i",
                    "A customer counts no more vehicles than stand within the radius (a = 1).",
                )],
                &[
                    ("x_j ∈ {0,1,2,…}", "The vehicles at site j, up to the most that a site holds."),
                    ("z_ik ∈ {0,1}", "1 if customer i has k or more vehicles in reach."),
                ],
            ),
        }
    }

    fn label_of_part(&self, part: &Part) -> String {
        if *self == Self::Expected { format!("Expected {}", part.label.to_lowercase()) } else { part.label.clone() }
    }

    fn facility_noun(&self) -> &'static str {
        if *self == Self::Expected { "vehicle" } else { "DC" }
    }

    fn compared_name(&self, problem: &Problem) -> &'static str {
        if *self == Self::Set { "DCs open" } else { self.objective_name(problem) }
    }

    /// A radius that was chosen for another covering model is seldom enough for p DCs to reach everyone.
    fn ask(&self, problem: &Problem, kind: Kind, _: usize) -> Draft {
        let mut draft = examples::ask(problem, kind);
        if let Some(enough) = radius_for_everyone(problem).filter(|_| *self == Self::Backup) {
            draft.model.radius = draft.model.radius.map(|radius| radius.max(enough));
        }
        draft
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

    fn tabs(&self, _: &Model) -> Vec<Tab> {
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

/// With which p DCs can reach every customer.
fn radius_for_everyone(problem: &Problem) -> Option<f64> {
    let unset = problem.edited(|draft| (draft.model.kind, draft.model.radius) = (Kind::FixedCharge, None));
    switch_model(&unset.ok()?, Kind::BackupCover).model.radius
}

fn set_coverage(store: Store, percent: f64, is_last: bool) -> Result<(), Invalid> {
    if !(0.0..=100.0).contains(&percent) {
        return Err(Invalid::new("", format!("is {percent}, but must be a number from 0 to 100")));
    }
    store.drag(|draft| draft.model.coverage = (percent < 100.0).then_some(percent / 100.0))?;
    if is_last {
        store.end_drag();
    }
    Ok(())
}

/// Offers the smallest radius that reaches everyone, while some customer is out of every site's reach.
fn widening(store: Store) -> AnyView {
    let smallest = move || {
        let solved = store.solved.get().filter(|solved| solved.outcome.status == Status::Infeasible)?;
        let solved = Some(solved).filter(|solved| solved.problem.model.coverage.is_none_or(|share| share == 1.0))?;
        let stranded = cover::out_of_reach(&solved.problem, cover_radius(&solved.problem)?);
        stranded.first().map(|&(_, distance)| rounded_up(distance)).filter(|radius| radius.is_finite())
    };
    let widen = move || _ = store.edit_or_complain(|draft| draft.model.radius = smallest().or(draft.model.radius));
    when(move || smallest().is_some(), move || button("Use the smallest radius that works", widen))
}
