//! Greenfield: DCs anywhere on the map.

use leptos::prelude::*;
use sitelab::internal::numbers::percent;
use sitelab::{Model, Outcome, Problem, Status};

use super::{Family, Formula, Measure, Offer, Program, Question, Thumbnail};
use crate::panels::controls::hint;
use crate::panels::settings::{facility_count, transport_rate};
use crate::state::{Shown, Store};
use crate::svg::{Path, solid, stroke};
use crate::words;

pub struct Greenfield;

fn picture(picture: &mut Thumbnail) {
    let theme = picture.theme;
    for ((at, towns), colour) in [([33.0, 31.0], 0..6), ([92.0, 34.0], 6..12)].into_iter().zip(theme.palette) {
        towns.for_each(|town| picture.svg.path(&Path::through([at, Thumbnail::at(town)]), stroke(colour, 0.9)));
        picture.svg.path(&Path::diamond(at, 5.5), solid(colour, 1.0, theme.ink, 1.0));
    }
}

impl Family for Greenfield {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: Question::FREEDOM,
            plain: "Build anywhere",
            textbook: "greenfield",
            asks: "Where, with no list of sites at all?",
            picture,
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "transport costs the least").replace(" so that", " anywhere, so that")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Transport cost"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Money
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        vec![
            facility_count(store),
            transport_rate(store),
            hint("A site that is pinned open stays put. Other roles play no part."),
        ]
    }

    fn formula(&self, _: &Model) -> Formula {
        Formula::new(
            "min_z c ∑_i h_i min_j∈S ‖ z_j − a_i ‖",
            &[
                ("z_j", "Where DC j stands: any point of the map."),
                (
                    "c h_i ‖ z_j − a_i ‖",
                    "The rate c, times the demand h of the customer at a, times its distance to the nearest DC.",
                ),
            ],
        )
    }

    fn program(&self, _: &Model) -> Program {
        Program::new(
            (
                "min c ∑_i ∑_j h_i y_ij ‖ z_j − a_i ‖",
                "Demand times distance times the rate, for each trip made. Both y and z are variables, so it is not linear.",
            ),
            &[("∑_j y_ij = 1 ∀i", "Each customer is served by exactly one of the p DCs.")],
            &[("y_ij ∈ {0,1}", "1 if DC j serves customer i."), ("z_j", "Where DC j stands.")],
        )
    }

    fn own_contrast(&self, shown: &Shown, on_sites: &Outcome) -> Option<String> {
        let (free, tied) = (shown.figures.objective?, on_sites.objective?);
        let say = |value: f64| words::objective(&shown.problem, value);
        let found = if on_sites.status == Status::Optimal { "" } else { " found" };
        let theirs = format!("The best plan{found} on the candidate sites, drawn faintly, costs {}", say(tied));
        Some(match 1.0 - free / tied {
            share if share > 1e-7 => {
                format!("{theirs}. Building anywhere saves {} ({}).", say(tied - free), percent(share))
            }
            share if share < -1e-7 => format!("{theirs}, which is less than this one."),
            _ => format!("{theirs}, the same as this one."),
        })
    }
}
