//! Dispersion.

use leptos::prelude::*;
use sitelab::{Model, Problem};

use super::{Family, Formula, Measure, Offer, Program, Question};
use crate::map::{Legend, Painter, Scene};
use crate::panels::controls::figures;
use crate::panels::field::Field;
use crate::panels::settings::count_setting;
use crate::state::{Shown, Store};
use crate::svg::{Path, stroke};
use crate::words;

const SPREAD: Question = Question { name: "Spread", asks: "Where, so no two are close?" };

pub struct Dispersion;

impl Family for Dispersion {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: SPREAD,
            plain: "Far apart",
            textbook: "p-dispersion",
            asks: "How far apart can p DCs stand?",
            picture: |picture| _ = picture.open(&[2, 6, 11]).stress(6, 11),
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "the closest two are farthest apart")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Smallest gap"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Distance
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        let problem = store.now();
        let most = problem.sites.len().min(30).max(problem.model.p.unwrap_or(2));
        let field = Field::new("DCs to open", "p").count(most).slider(2.0, most as f64, 1.0);
        vec![count_setting(store, field, |model| &mut model.p)]
    }

    fn formula(&self, _: &Model) -> Formula {
        let gap =
            ("min_j≠k∈S d_jk", "The distance between the closest two sites of the open set S. Demand plays no part.");
        Formula::new("max_S min_j≠k∈S d_jk", &[gap])
    }

    fn program(&self, _: &Model) -> Program {
        let gap = (
            "W ≤ d_jk + M ( 2 − x_j − x_k ) ∀j≠k",
            "If both sites open, W is at most their distance. Otherwise the large number M lifts the limit.",
        );
        Program::new(
            ("max W", "Make the smallest gap as wide as it can be."),
            &[gap],
            &[Program::OPEN, ("W ≥ 0", "The smallest gap.")],
        )
    }

    fn findings(&self, store: Store) -> AnyView {
        let row = |shown: &Shown| {
            let names = closest_pair(shown)?.map(|site| words::shortened(&shown.problem.sites[site].name));
            Some(("Closest two".to_owned(), names.join(" and ")))
        };
        figures(move || store.shown.get().and_then(|shown| row(&shown)).into_iter().collect())
    }

    fn underlay(&self, painter: &mut Painter) {
        let gap = painter.scene.shown.as_ref().and_then(|shown| shown.figures.objective);
        painter.rings(0.5 * gap.unwrap_or(0.0));
        let scene = painter.scene;
        let ends = scene.shown.as_deref().and_then(closest_pair).into_iter().flatten().map(|site| scene.spots[site]);
        painter.svg.path(&Path::through(ends), stroke(painter.theme.ink, 3.0) + r#" class="closest""#);
    }

    fn legend(&self, scene: &Scene, legend: &mut Legend) {
        legend.rings(scene, "Half the smallest gap");
        let (ink, [_, middle]) = (legend.theme.ink, Legend::MIDDLE);
        legend.add("Closest two", &|svg| svg.path(&Path::through([[1.0, middle], [21.0, middle]]), stroke(ink, 3.0)));
    }
}

/// Among the working DCs.
fn closest_pair(shown: &Shown) -> Option<[usize; 2]> {
    let (open, length) = (&shown.working.open, |&[a, b]: &[usize; 2]| shown.problem.distance(a, b));
    let pairs = open.iter().flat_map(|&a| open.iter().filter(move |&&b| b != a).map(move |&b| [a, b]));
    pairs.min_by(|first, second| length(first).total_cmp(&length(second)))
}
