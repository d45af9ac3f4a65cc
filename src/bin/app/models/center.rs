//! The p-center.

use leptos::prelude::*;
use sitelab::{Model, Problem};

use super::{Family, Formula, Measure, Offer, Program, Question};
use crate::map::{Legend, Painter, Scene};
use crate::panels::settings::facility_count;
use crate::state::Store;
use crate::words;

pub struct PCenter;

impl Family for PCenter {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: Question::SERVICE,
            plain: "The farthest",
            textbook: "p-center",
            asks: "How short can the longest trip be?",
            picture: |picture| _ = picture.open(&[3, 8]).lines().stress(2, 3),
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "the longest trip is shortest")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Largest distance"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Distance
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        vec![facility_count(store)]
    }

    fn formula(&self, _: &Model) -> Formula {
        let largest = ("max_i D_i", "The distance of the farthest customer, however small its demand.");
        Formula::new("min_S max_i D_i", &[largest, Formula::NEAREST])
    }

    fn program(&self, _: &Model) -> Program {
        Program::assigning(
            ("min W", "Make the longest trip as short as it can be."),
            &[("∑_j d_ij y_ij ≤ W ∀i", "No customer’s trip is longer than W.")],
            &[("W ≥ 0", "The longest trip.")],
        )
    }

    fn underlay(&self, painter: &mut Painter) {
        painter.rings(painter.scene.shown.as_ref().and_then(|shown| shown.figures.objective).unwrap_or(0.0));
    }

    fn legend(&self, scene: &Scene, legend: &mut Legend) {
        legend.rings(scene, "Reach");
    }
}
