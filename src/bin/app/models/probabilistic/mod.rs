//! The probabilistic p-center.

mod bounds;
mod chances;

use leptos::prelude::*;
use sitelab::internal::numbers::percent;
use sitelab::internal::probabilistic::chances_of_being_farthest;
use sitelab::internal::simulation::Draws;
use sitelab::{Model, Problem};

use super::{Family, Formula, Measure, Offer, Program, Question, Tab};
use crate::map::{Legend, Painter, Scene};
use crate::panels::controls::{button, check, group, hint, row, when};
use crate::panels::field::Field;
use crate::panels::settings::{count_setting, facility_count, seed};
use crate::panels::site_values::{self, DEMAND_PROBABILITY, SiteValue};
use crate::state::{Shown, Store, Tool};
use crate::svg::{Path, stroke};
use crate::words;

pub struct ProbabilisticCenter;

impl Family for ProbabilisticCenter {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: Question::SERVICE,
            plain: "Who calls",
            textbook: "probabilistic p-center",
            asks: "What if only some call each day?",
            picture: |picture| _ = picture.open(&[1, 8]).stress(8, 11).note(&[0, 4, 6, 10], "?"),
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "the day’s farthest caller is nearest, on average")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Expected largest distance"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Distance
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        let randomise = move || {
            let mut draws = Draws::new(store.seed.get_untracked());
            store.edit_or_complain(|draft| {
                draft
                    .sites
                    .iter_mut()
                    .for_each(|site| site.demand_probability = (1.0 + 99.0 * draws.uniform()).round() / 100.0)
            });
        };
        let has_k = move || store.problem.read().model.k.is_some();
        let limit_to_k = move |on: bool| {
            _ = store.edit_or_complain(|draft| draft.model.k = on.then(|| draft.sites.len().div_ceil(5)))
        };
        let k = move || {
            count_setting(store, Field::new("Sites that count", "k").count(store.now().sites.len()), |model| {
                &mut model.k
            })
        };
        vec![
            facility_count(store),
            site_values::scale_all(store, DEMAND_PROBABILITY),
            hint("Rare calls give the unweighted p-median’s plan, and sure ones the p-center’s."),
            group("Random chances", vec![seed(store), row(vec![button("Draw chances from this seed", randomise)])]),
            check("Count only the k farthest sites", has_k, limit_to_k),
            when(has_k, k),
        ]
    }

    fn formula(&self, _: &Model) -> Formula {
        Formula::new(
            "min_S ∑_r D_(r) q_(r) ∏_s<r ( 1 − q_(s) )",
            &[
                ("D_(r)", "The r-th largest distance from a site to its nearest DC. With k, the sum stops at r = k."),
                ("q_(r)", "The chance that this site calls."),
                ("∏_s<r ( 1 − q_(s) )", "The chance that no farther site calls, which makes it the farthest caller."),
            ],
        )
    }

    fn program(&self, _: &Model) -> Program {
        Program::assigning(
            (
                "min ∑_i ∑_j d_ij π_ij",
                "Each trip’s length d, times the chance that it is the day’s longest. With k, only the k longest count.",
            ),
            &[
                ("∑_l≼j y_il ≥ x_j ∀i,j", "If j opens, a customer uses it or a nearer site l."),
                (
                    "π_ij = q_i y_ij ∏_(a,b)≻(i,j) ( 1 − q_a y_ab ) ∀i,j",
                    "Customer i calls, with chance q, and no one on a longer trip does. The paper makes this product linear with a chain of variables.",
                ),
            ],
            &[("π_ij ≥ 0", "The chance that the trip from i to j is the longest.")],
        )
    }

    /// What this model comes to as calls grow rare. The usual average weighs by demand, which it ignores.
    fn findings(&self, store: Store) -> AnyView {
        let row = |shown: &Shown| {
            let distance = crate::words::distance(&shown.problem, shown.unweighted_distance(0)?);
            Some(("Average distance, unweighted".to_owned(), distance))
        };
        crate::panels::controls::figures(move || store.shown.get().and_then(|shown| row(&shown)).into_iter().collect())
    }

    fn tabs(&self, _: &Model) -> Vec<Tab> {
        vec![Tab::new("Chances", chances::view), Tab::new("Bounds", bounds::view).about_intact_plans()]
    }

    fn tools(&self) -> &'static [Tool] {
        &[Tool::Paint]
    }

    fn painted_value(&self) -> Option<SiteValue> {
        Some(DEMAND_PROBABILITY)
    }

    fn site_fact(&self, problem: &Problem, site: usize) -> Option<String> {
        Some(format!("Calls with chance {}", percent(problem.sites[site].demand_probability)))
    }

    fn site_note(&self, shown: &Shown, site: usize) -> Option<String> {
        let chance = chances_of_being_farthest(&shown.problem, &shown.distances())[site];
        Some(format!("Chance of being the farthest caller: {}", percent(chance)))
    }

    fn shows_chances_of_calling(&self) -> bool {
        true
    }

    fn overlay(&self, painter: &mut Painter) {
        callers(painter);
    }

    fn legend(&self, scene: &Scene, legend: &mut Legend) {
        let theme = legend.theme;
        if !scene.marks.callers.is_empty() {
            legend.add("Calls today", &|svg| svg.circle(Legend::MIDDLE, 6.5, stroke(theme.ink, 1.6)));
            legend.add("Farthest caller", &|svg| svg.circle(Legend::MIDDLE, 6.5, stroke(theme.alarm, 3.0)));
        }
    }
}

/// The day that the simulation last drew.
fn callers(painter: &mut Painter) {
    let (scene, theme) = (painter.scene, painter.theme);
    for ((&at, radius), _) in
        scene.spots.iter().zip(&scene.radii).zip(&scene.marks.callers).filter(|(_, calls)| **calls)
    {
        painter.svg.circle(at, radius + 2.5, stroke(theme.ink, 1.6) + r#" class="caller""#);
    }
    if let Some((site, &at)) = scene.marks.farthest.and_then(|site| Some((site, scene.spots.get(site)?))) {
        let trip = [at].into_iter().chain(painter.server(site).and_then(|server| scene.stands[server]));
        painter.svg.path(&Path::through(trip), stroke(theme.alarm, 4.0));
        painter.svg.circle(at, scene.radii[site] + 5.0, stroke(theme.alarm, 4.0) + r#" class="farthest""#);
    }
}
