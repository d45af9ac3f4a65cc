//! Expected and worst failure cost.

mod backups;
mod days;
mod hazards;
mod losses;
mod safe_sites;
mod settings;

use leptos::prelude::*;
use sitelab::internal::expected_failure::{EXPECTED_COST, Risks};
use sitelab::internal::numbers::percent;
use sitelab::internal::worst_failure::WORST_FAILURE;
use sitelab::{Draft, FailureMeasure, Model, Outcome, Part, Problem};

use super::{Family, Formula, Measure, Offer, Program, Question, Tab};
use crate::drawer::tradeoff::{self, Names};
use crate::map::{Legend, Painter, Scene, arc};
use crate::panels::controls::check;
use crate::panels::site_values::{DEMAND, FAILURE_LIMIT, FAILURE_PROBABILITY, FIXED_COST, PENALTY, SiteValue};
use crate::state::{Store, Tool};
use crate::svg::{Path, solid, stroke};
use crate::words;

const FAILURE: Question = Question { name: "Failure", asks: "Where, if a DC can fail?" };

pub struct ExpectedFailure;
pub struct WorstFailure;

fn tabs(tradeoff: fn(Store) -> AnyView) -> Vec<Tab> {
    let tabs = [
        Tab::new("Failures", losses::view).safe_for_students(),
        Tab::new("Trade-off", tradeoff),
        Tab::new("Days", days::view),
    ];
    tabs.map(Tab::about_intact_plans).into()
}

fn tradeoff(store: Store, risk: &'static str, risk_is_share: fn(&Problem) -> bool) -> AnyView {
    tradeoff::view(
        store,
        Names {
            cost: "day to day",
            cost_axis: "Everyday cost, $",
            risk,
            risk_axis: risk,
            risk_is_share,
            shortfall: None,
        },
    )
}

/// The term for fixed costs where it is paid in full, and where it is weighed by α.
fn fixed_costs(model: &Model, term: &'static str) -> [&'static str; 2] {
    if model.full_fixed_costs { [term, ""] } else { ["", term] }
}

fn is_relative(problem: &Problem) -> bool {
    problem.model.failure_measure == FailureMeasure::RelativeIncrease
}

impl Family for ExpectedFailure {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: FAILURE,
            plain: "On average",
            textbook: "expected failure",
            asks: "What is cheapest over good and bad days?",
            picture: |picture| _ = picture.open(&[1, 9]).lines().cross(6).note(&[1, 9], "%"),
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "costs are least, allowing for failures")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Weighted cost"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Money
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        settings::expected(store)
    }

    fn formula(&self, model: &Model) -> Formula {
        let [full, weighed] = fixed_costs(model, Formula::fixed_costs(model));
        let mut formula = Formula::new(
            format!(
                "min_S {full} α ( {weighed} ∑_i h_i c_i(1) ) + ( 1 − α ) ∑_i h_i ∑_r c_i(r) ( 1 − q_(r) ) ∏_s<r q_(s)"
            ),
            &[
                ("α", "The weight of the everyday cost, when nothing has failed, against the expected cost."),
                (
                    "c_i(r)",
                    "The cost of a unit from customer i’s r-th nearest open DC. The last resort is the penalty, which never fails.",
                ),
                ("( 1 − q_(r) ) ∏_s<r q_(s)", "The chance that this DC works while every nearer one is down."),
            ],
        );
        formula.terms.extend(
            model.levels.map(|_| ("r ≤ m", "Only the first m levels count. The rarer days beyond them cost nothing.")),
        );
        let hazards = (
            "q_j = 1",
            "For the sites of a hazard that strikes. The expected cost is averaged over every combination of hazards.",
        );
        formula.terms.extend((!model.hazards.is_empty()).then_some(hazards));
        formula
    }

    fn program(&self, model: &Model) -> Program {
        let [full, weighed] = fixed_costs(model, Program::fixed_costs(model));
        let objective =
            format!("min {full} α ( {weighed} ∑_i,j h_i c_ij y_ij0 ) + ( 1 − α ) ∑_i,j,r h_i c_ij q^r ( 1 − q ) y_ijr");
        Program::new(
            (
                objective,
                "The everyday cost and the expected cost, weighed by α, when every DC fails with the same chance q. A last resort at the penalty never fails, so it lacks the factor 1 − q.",
            ),
            &[
                (
                    "∑_j y_ijr + ∑_s<r y_ius = 1 ∀i,r",
                    "At each level a customer has one DC, unless an earlier level has the last resort u.",
                ),
                ("∑_r y_ijr ≤ x_j ∀i,j", "Only an open site can serve, and at one level at most."),
            ],
            &[Program::OPEN, ("y_ijr ∈ {0,1}", "1 if site j serves customer i when its r nearer DCs are down.")],
        )
    }

    fn gain_name(&self, problem: &Problem) -> &'static str {
        if problem.model.full_fixed_costs && problem.model.p.is_none() {
            "Total expected cost"
        } else {
            "Expected failure cost"
        }
    }

    fn gain(&self, outcome: &Outcome) -> Option<f64> {
        outcome.part(EXPECTED_COST)
    }

    fn curve_has_other_measure(&self, model: &Model) -> bool {
        model.p.is_none()
    }

    fn tabs(&self, _: &Model) -> Vec<Tab> {
        let mut tabs = tabs(|store| tradeoff(store, "expected failure cost", |_| false));
        tabs.push(Tab::new("Safe sites", safe_sites::view).about_intact_plans());
        tabs
    }

    fn tools(&self) -> &'static [Tool] {
        &[Tool::Storm, Tool::Lasso, Tool::Paint]
    }

    fn lassoes(&self) -> (&'static str, fn(&mut Draft, Vec<usize>)) {
        ("Lasso a hazard", hazards::add)
    }

    fn site_values(&self) -> &'static [SiteValue] {
        &[DEMAND, FIXED_COST, FAILURE_PROBABILITY, PENALTY]
    }

    fn outage_actions(&self, store: Store) -> AnyView {
        hazards::from_outage(store)
    }

    fn underlay(&self, painter: &mut Painter) {
        for hazard in &painter.scene.problem.model.hazards {
            backups::together(
                painter,
                format!("{}: {}", words::shortened(&hazard.name), percent(hazard.probability)),
                &hazard.sites,
            );
        }
    }

    fn painted_value(&self) -> Option<SiteValue> {
        Some(FAILURE_PROBABILITY)
    }

    fn site_card(&self, store: Store, site: usize) -> Vec<AnyView> {
        let is_safe =
            move || store.problem.read().sites.get(site).is_some_and(|site| site.failure_probability == Some(0.0));
        let make_safe = move |safe: bool| {
            _ = store.edit_or_complain(|draft| draft.sites[site].failure_probability = safe.then_some(0.0))
        };
        vec![
            check("Cannot fail", is_safe, make_safe),
            hazards::membership(store, site),
            backups::list(store, site, true),
        ]
    }

    fn site_fact(&self, problem: &Problem, site: usize) -> Option<String> {
        Some(format!("Fails with chance {}", percent(Risks::of(problem).chance_down(site))))
    }

    fn overlay(&self, painter: &mut Painter) {
        backups::failure_chances(painter);
        backups::backups(painter, true);
    }

    fn legend(&self, scene: &Scene, legend: &mut Legend) {
        let style = stroke(legend.theme.alarm, 2.8);
        if !scene.problem.model.hazards.is_empty() {
            let style = solid(legend.theme.alarm, 0.07, legend.theme.alarm, 1.5) + r#" stroke-dasharray="4 3""#;
            let ring = stroke(legend.theme.alarm, 1.5);
            legend.add("Hazard, with its sites ringed", &|svg| {
                svg.circle(Legend::MIDDLE, 8.0, &style);
                svg.circle(Legend::MIDDLE, 3.0, &ring);
            });
        }
        if backups::has_own_chances(&scene.problem) {
            legend.add("Chance of failing", &|svg| svg.path(&Path::through(arc(Legend::MIDDLE, 6.5, 0.35)), &style));
        }
    }
}

impl Family for WorstFailure {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: FAILURE,
            plain: "At worst",
            textbook: "worst failure",
            asks: "How can the worst loss be kept small?",
            picture: |picture| _ = picture.open(&[3, 9]).lines().cross(1).stress(2, 3),
        }]
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "everyday costs are least, and no failure breaks the limit")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Everyday cost"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Money
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        settings::worst(store)
    }

    fn formula(&self, model: &Model) -> Formula {
        let fixed = Formula::fixed_costs(model);
        let limited = match model.failure_measure {
            FailureMeasure::Increase => "T(S∖L) − T(S)",
            FailureMeasure::RelativeIncrease => "T(S∖L) / T(S) − 1",
            FailureMeasure::WithFixedCosts if !fixed.is_empty() => "∑_j∈S f_j + T(S∖L)",
            _ => "T(S∖L)",
        };
        Formula::new(
            format!("min_S {fixed} T(S) with {limited} ≤ V for all L"),
            &[
                ("T(S) = ∑_i h_i min_j∈S c_ij", "The transport cost when each customer uses its nearest site in S."),
                (
                    "T(S∖L)",
                    "The same after the loss L: any one open DC, or any one hedge set. A customer who must go farther pays the emergency rate.",
                ),
                ("V", "The most that a failure may cost, or the lost DC’s own limit."),
            ],
        )
    }

    fn program(&self, model: &Model) -> Program {
        let objective = format!("min {} ∑_i,j h_i c_ij y_ij", Program::fixed_costs(model));
        let limit = match model.failure_measure {
            FailureMeasure::Increase => ("∑_i,j h_i c_ij ( b_ijL − y_ij ) ≤ V ∀L", "No loss adds more than V."),
            FailureMeasure::RelativeIncrease => {
                ("∑_i,j h_i c_ij ( b_ijL − ( 1 + V ) y_ij ) ≤ 0 ∀L", "No loss adds more than the fraction V.")
            }
            FailureMeasure::WithFixedCosts if model.charges_fixed_costs() => {
                ("∑_j f_j x_j + ∑_i,j h_i c_ij b_ijL ≤ V ∀L", "No loss makes the whole cost more than V.")
            }
            _ => ("∑_i,j h_i c_ij b_ijL ≤ V ∀L", "No loss makes transport cost more than V."),
        };
        Program::assigning(
            (objective, "The everyday cost: demand h times the cost c of a unit on each trip made."),
            &[
                ("∑_j∉L b_ijL = 1 ∀i,L", "After each loss L, each customer is served by a site that is left."),
                ("b_ijL ≤ x_j ∀i,j,L", "Only an open site can be a backup."),
                limit,
            ],
            &[("b_ijL ∈ {0,1}", "1 if site j serves customer i after the loss L: one site, or one hedge set.")],
        )
    }

    fn measure_of_part(&self, problem: &Problem, part: &Part) -> Option<Measure> {
        Some(if part.key == WORST_FAILURE.name && is_relative(problem) { Measure::Fraction } else { Measure::Money })
    }

    fn compared_name(&self, _: &Problem) -> &'static str {
        "Transport after the worst loss"
    }

    fn gain_name(&self, _: &Problem) -> &'static str {
        "The worst failure’s cost"
    }

    fn gain_measure(&self, problem: &Problem) -> Measure {
        if is_relative(problem) { Measure::Fraction } else { Measure::Money }
    }

    fn compared_value(&self, outcome: &Outcome) -> Option<f64> {
        outcome.part(WORST_FAILURE)
    }

    fn curve_has_other_measure(&self, model: &Model) -> bool {
        model.p.is_none()
    }

    fn tabs(&self, _: &Model) -> Vec<Tab> {
        tabs(|store| tradeoff(store, "worst failure cost", is_relative))
    }

    fn tools(&self) -> &'static [Tool] {
        &[Tool::Storm, Tool::Lasso]
    }

    fn site_values(&self) -> &'static [SiteValue] {
        &[DEMAND, FIXED_COST, FAILURE_PROBABILITY, FAILURE_LIMIT]
    }

    fn site_card(&self, store: Store, site: usize) -> Vec<AnyView> {
        vec![backups::join_hedge_set(store, site), backups::list(store, site, false)]
    }

    fn underlay(&self, painter: &mut Painter) {
        for (index, set) in painter.scene.problem.model.hedge_sets.iter().enumerate() {
            backups::together(painter, format!("Set {}", index + 1), set);
        }
    }

    fn overlay(&self, painter: &mut Painter) {
        backups::backups(painter, false);
    }
}
