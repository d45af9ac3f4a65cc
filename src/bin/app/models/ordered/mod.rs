//! The ordered median with neighbourhoods.

mod settings;
mod shapes;
mod weights;

use leptos::prelude::*;
use sitelab::internal::editing;
use sitelab::internal::numbers::percent;
use sitelab::{Model, Options, Outcome, Problem, Status, WeightsKind};

use super::{Family, Formula, Measure, Offer, Program, Question, Tab};
use crate::state::{Shown, Store};
use crate::words;

pub struct OrderedMedian;

impl Family for OrderedMedian {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: Question::FREEDOM,
            plain: "Stand nearby",
            textbook: "ordered median",
            asks: "What if each DC may move a little?",
            picture: |picture| _ = picture.open(&[1, 8]).rings(12.0).lines(),
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        let aim = match problem.model.weights.as_ref().map(|weights| (weights.kind, weights.k)) {
            Some((WeightsKind::Center, _)) => "the longest trip is shortest".to_owned(),
            Some((WeightsKind::KCentrum, Some(k))) => format!("the {k} longest trips add up to the least"),
            Some((WeightsKind::Median, _)) => "all trips add up to the least".to_owned(),
            _ => "the trips, weighted by rank, add up to the least".to_owned(),
        };
        words::open_so_that(problem, &aim)
    }

    fn objective_name(&self, problem: &Problem) -> &'static str {
        match problem.model.weights.as_ref().map(|weights| weights.kind).filter(|_| !problem.model.setup_costs) {
            Some(WeightsKind::Median) => "Sum of all trips",
            Some(WeightsKind::Center) => "Longest trip",
            Some(WeightsKind::KCentrum) => "Sum of the longest trips",
            _ => "Ordered sum of distances",
        }
    }

    fn measure(&self, problem: &Problem) -> Measure {
        if problem.model.weighted { Measure::DemandDistance } else { Measure::Distance }
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        settings::settings(store)
    }

    fn formula(&self, model: &Model) -> Formula {
        Formula::new(
            format!("min_S,z {} ∑_r λ_r D_(r)", Formula::fixed_costs(model)),
            &[
                ("z_j ∈ N_j", "Each open DC stands at a point of its site’s neighbourhood."),
                (
                    "D_i = min_j∈S ‖ z_j − a_i ‖",
                    "The distance from customer i, at a, to the nearest DC of the open set S, times its demand if that is switched on.",
                ),
                ("D_(1) ≥ D_(2) ≥ ⋯", "Those distances, sorted from largest to smallest."),
                ("λ_r", "The weight of the r-th largest. All ones give the median; a single one gives the center."),
            ],
        )
    }

    fn program(&self, model: &Model) -> Program {
        let objective = format!("min {} ∑_r λ_r s_r", Program::fixed_costs(model));
        Program::assigning(
            (objective, "Each rank’s distance, times its weight λ."),
            &[
                (
                    "D_i ≥ ‖ z_j − a_i ‖ − M ( 1 − y_ij ) ∀i,j",
                    "The trip from a customer, at a, to the DC that serves it. The large number M lifts it for the others.",
                ),
                ("∑_r w_ir = 1 ∀i and ∑_i w_ir = 1 ∀r", "Each customer has one rank, and each rank one customer."),
                (
                    "s_r ≥ D_i − M ( 1 − w_ir ) ∀i,r",
                    "A rank’s distance is at least its customer’s (times demand, if that is switched on).",
                ),
                ("s_r ≥ s_r+1 ∀r", "The ranks run from the largest distance down."),
            ],
            &[
                ("z_j ∈ N_j", "Where the DC stands in its neighbourhood."),
                ("w_ir ∈ {0,1}", "1 if customer i has rank r."),
                ("D_i , s_r ≥ 0", "The distances, by customer and by rank."),
            ],
        )
    }

    fn own_contrast(&self, shown: &Shown, without: &Outcome) -> Option<String> {
        let (free, fixed) = (shown.figures.objective?, without.objective?);
        let [saved, total] = [(fixed - free).max(0.0), fixed].map(|value| words::objective(&shown.problem, value));
        if free > fixed * (1.0 + Options::default().gap) {
            return Some(format!("The plan with every radius zero does better than this one, with {total}."));
        }
        let found = if without.status == Status::Optimal { "the best is" } else { "the best found is" };
        let share = percent((1.0 - free / fixed).max(0.0));
        Some(format!("The freedom saves {saved} ({share}). With every radius zero, {found} {total}."))
    }

    fn tabs(&self, _: &Model) -> Vec<Tab> {
        vec![Tab::new("Weights", weights::view).safe_for_students()]
    }

    fn site_card(&self, store: Store, site: usize) -> Vec<AnyView> {
        vec![shapes::picker(store, "Shape", Some(site))]
    }

    fn site_fact(&self, problem: &Problem, site: usize) -> Option<String> {
        Some(format!("Radius {}", words::distance(problem, editing::radius_of(problem, site))))
    }

    fn shows_neighbourhoods(&self) -> bool {
        true
    }
}
