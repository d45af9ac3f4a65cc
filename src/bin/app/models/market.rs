//! Market share: our stores against the rivals'.

use leptos::prelude::*;
use sitelab::internal::numbers::{percent, significant};
use sitelab::internal::{market, price, span};
use sitelab::{Model, Outcome, Part, Plan, Problem, Role};

use super::{Family, Formula, Measure, Offer, Program, Question, Thumbnail};
use crate::map::store_marker;
use crate::panels::controls::group;
use crate::panels::field::Field;
use crate::panels::settings::{facility_count, setting};
use crate::panels::site_values::{ATTRACTION, DEMAND, SiteValue, set_all};
use crate::state::{Shown, Store, Tool};
use crate::words;

const COMPETITION: Question = Question { name: "Competition", asks: "Where, against rivals?" };

pub struct MarketShare;

fn picture(picture: &mut Thumbnail) {
    let theme = picture.open(&[1, 8]).rings(17.0).theme;
    [[58.0, 46.0], [106.0, 34.0]].into_iter().for_each(|at| store_marker(&mut picture.svg, at, 6.0, "", theme));
}

impl Family for MarketShare {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: COMPETITION,
            plain: "Win customers",
            textbook: "market share",
            asks: "Which stores win the most demand?",
            picture,
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        let made_up =
            problem.sites.iter().any(|site| site.role == Role::Rival && site.name.starts_with(market::MADE_UP));
        let caveat = if made_up { " Made-up rivals stand in for yours: drag or delete them." } else { "" };
        let stores = words::counted(problem.model.p.unwrap_or(1), "store");
        format!("Open {stores} so as to win the most demand from the rivals.{caveat}")
    }

    /// The p-median's own cost would send every customer to us, so it is left out.
    fn own_contrast(&self, shown: &Shown, median: &Outcome) -> Option<String> {
        let theirs = price(&shown.problem, &Plan::opening(&median.plan.open), &[]).part(market::SHARE)?;
        let shares = [theirs, shown.figures.part(market::SHARE)?].map(words::fine_percent);
        let sentence = format!(
            "The p-median’s sites, drawn faintly, would win {} of demand, against {} for these.",
            shares[0], shares[1]
        );
        (median.plan.open != shown.plan.open).then_some(sentence)
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Demand won"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Plain
    }

    fn measure_of_part(&self, _: &Problem, part: &Part) -> Option<Measure> {
        (part.key != market::WON.name).then_some(if part.key == market::SHARE.name {
            Measure::Fraction
        } else {
            Measure::Plain
        })
    }

    fn facility_noun(&self) -> &'static str {
        "store"
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        let problem = store.now();
        let nearest =
            Field::new("Pull stops growing within", problem.metric.unit()).up_to(span(&problem) / 10.0).edits(
                store,
                |problem| problem.model.min_distance.or(Some(1.0)),
                |draft, distance| draft.model.min_distance = Some(distance),
            );
        vec![
            facility_count(store),
            setting(store, Field::new("Decay of pull", "power of distance").slider(0.0, 4.0, 0.1), |model| {
                &mut model.decay
            }),
            set_all(store, ATTRACTION, "Attraction of our stores"),
            group("More settings", vec![nearest]),
        ]
    }

    fn formula(&self, _: &Model) -> Formula {
        Formula::new(
            "max_S ∑_i h_i U_i / ( U_i + R_i )",
            &[
                (
                    "u_ij = A_j / d_ij^β",
                    "A store’s pull on customer i: its attraction A, over its distance to the power of the decay β.",
                ),
                ("U_i = ∑_j∈S u_ij", "The pull of all our stores."),
                ("R_i", "The pull of all the rivals’. The customer divides its demand h in proportion."),
            ],
        )
    }

    fn program(&self, _: &Model) -> Program {
        Program::new(
            ("max ∑_i ∑_j h_i y_ij", "Each customer’s demand h, times the shares that it brings to our stores."),
            &[
                ("r_i + ∑_j y_ij = 1 ∀i", "A customer’s shares add up to 1."),
                (
                    "R_i y_ij ≤ u_ij r_i ∀i,j",
                    "A store’s share is to the rivals’ share as its pull u is to their pull R, at most.",
                ),
                (
                    "( u_ij + R_i ) y_ij ≤ u_ij x_j ∀i,j",
                    "Only an open store wins a share, and no more than it would alone.",
                ),
            ],
            &[
                ("x_j ∈ {0,1}", "1 if a store opens at site j."),
                ("y_ij , r_i ≥ 0", "The shares of our store j, and of the rivals."),
            ],
        )
    }

    fn tools(&self) -> &'static [Tool] {
        &[Tool::Rival]
    }

    fn site_values(&self) -> &'static [SiteValue] {
        &[DEMAND, ATTRACTION]
    }

    fn has_rivals(&self) -> bool {
        true
    }

    fn site_fact(&self, problem: &Problem, site: usize) -> Option<String> {
        let site = &problem.sites[site];
        (site.role == Role::Rival || site.attraction != 1.0)
            .then(|| format!("Attraction {}", significant(site.attraction, 3)))
    }

    fn site_note(&self, shown: &Shown, site: usize) -> Option<String> {
        let share = shown.shares_won.get(site).filter(|_| shown.problem.sites[site].demand > 0.0)?;
        Some(format!("We win {} of its demand.", percent(*share)))
    }
}
