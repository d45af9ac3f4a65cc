//! The p-median and fixed-charge problems.

use leptos::prelude::*;
use sitelab::internal::switch_model;
use sitelab::{Draft, Kind, Model, Problem};

use super::{Family, Formula, Measure, Offer, Program, Question, Term};
use crate::panels::settings::{facility_count, transport_rate};
use crate::panels::site_values::{FIXED_COST, scale_all};
use crate::state::Store;
use crate::words;

const TRANSPORT: Term =
    ("c ∑_i h_i D_i", "Each customer’s demand h, times its distance D, times the transport rate c.");

pub struct PMedian;
pub struct FixedCharge;

fn formula(model: &Model) -> Formula {
    Formula::new(format!("min_S {} c ∑_i h_i D_i", Formula::fixed_costs(model)), &[TRANSPORT, Formula::NEAREST])
}

fn program(model: &Model) -> Program {
    let objective = format!("min {} c ∑_i ∑_j h_i d_ij y_ij", Program::fixed_costs(model));
    let sentence = match model.charges_fixed_costs() {
        true => {
            "The fixed costs f of the open sites, plus demand h times distance d times the rate c for each trip made."
        }
        false => "Demand h times distance d times the rate c, for each trip that is made.",
    };
    Program::assigning((objective, sentence), &[], &[])
}

impl Family for PMedian {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: Question::COST,
            plain: "Open p DCs",
            textbook: "p-median",
            asks: "Which p sites are cheapest to ship from?",
            picture: |picture| _ = picture.open(&[1, 9]).lines(),
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "transport costs the least")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Transport cost"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Money
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        vec![facility_count(store), transport_rate(store)]
    }

    fn formula(&self, model: &Model) -> Formula {
        formula(model)
    }

    fn program(&self, model: &Model) -> Program {
        program(model)
    }
}

impl Family for FixedCharge {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: Question::COST,
            plain: "Pay for each DC",
            textbook: "fixed charge",
            asks: "How many DCs earn their rent?",
            picture: |picture| _ = picture.open(&[1, 6, 9]).lines().note(&[1, 6, 9], &words::currency()),
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "sites and transport cost the least")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Total cost"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Money
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        vec![scale_all(store, FIXED_COST), transport_rate(store)]
    }

    fn formula(&self, model: &Model) -> Formula {
        formula(model)
    }

    fn program(&self, model: &Model) -> Program {
        program(model)
    }

    /// Risk pooling without inventory is the fixed-charge problem with a given p.
    fn with_any_count(&self, problem: &Problem) -> Draft {
        let mut draft = switch_model(problem, Kind::RiskPooling);
        let model = &mut draft.model;
        (model.theta, model.beta, model.days, model.inbound_cost) = (Some(0.0), Some(1.0), Some(1.0), Some(0.0));
        (model.waive_fixed_costs, model.max_regret, model.objective) = Default::default();
        draft.scenarios.clear();
        draft.sites.iter_mut().for_each(|site| site.inbound_cost = None);
        draft
    }
}
