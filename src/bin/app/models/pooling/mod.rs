//! Risk pooling, and the robust models that it becomes without inventory.

mod inventory;
mod notes;
mod scenarios;
mod settings;

use leptos::prelude::*;
use sitelab::internal::pooling::LARGEST_REGRET;
use sitelab::internal::{examples, growth};
use sitelab::{Draft, Goal, Kind, Model, Part, Problem, ScenarioMeaning};

use super::{Family, Formula, Measure, Offer, Program, Question, Tab, Thumbnail};
use crate::drawer::tradeoff::{self, Names};
use crate::map::{Legend, Painter, Scene, star};
use crate::panels::controls::{line, stack};
use crate::state::{Shown, Store, Tool};
use crate::svg::{Path, fill, stroke};
use crate::words;

const STOCK: Question = Question { name: "Stock", asks: "Where, if demand varies?" };
const SCENARIOS: Question = Question { name: "Scenarios", asks: "Where, if the future is unsure?" };
/// The offers, by their places in the gallery.
const WITH_STOCK: usize = 0;
const ROBUST_MEDIAN: usize = 1;
const ROBUST_FIXED_CHARGE: usize = 2;

pub struct RiskPooling;

fn is_minimax(problem: &Problem) -> bool {
    problem.model.objective == Goal::MinimaxRegret
}

fn with_stock(problem: &Problem) -> Draft {
    let without_stock_settings = problem.edited(|draft| {
        let model = &mut draft.model;
        (model.kind, model.p) = (Kind::FixedCharge, None);
        (model.theta, model.waive_fixed_costs) = (model.theta.filter(|&theta| theta > 0.0), false);
    });
    examples::ask(without_stock_settings.as_ref().unwrap_or(problem), Kind::RiskPooling)
}

fn robust(problem: &Problem, is_median: bool) -> Draft {
    let mut draft = examples::ask(problem, Kind::RiskPooling);
    growth::make_robust(problem, &mut draft, is_median);
    draft
}

impl Family for RiskPooling {
    fn offers(&self) -> Vec<Offer> {
        fn futures(picture: &mut Thumbnail) {
            let theme = picture.theme;
            [[58.0, 50.0], [56.0, 12.0]]
                .into_iter()
                .for_each(|at| star(&mut picture.svg, at, 8.0, theme.accent, theme));
        }
        vec![
            Offer {
                question: STOCK,
                plain: "Hold inventory",
                textbook: "risk pooling",
                asks: "When do fewer, larger DCs pay?",
                picture: |picture| _ = picture.open(&[5]).lines().note(&[5], "√"),
            },
            Offer {
                question: SCENARIOS,
                plain: "p DCs",
                textbook: "robust p-median",
                asks: "Which p sites do well in every future?",
                picture: |picture| futures(picture.open(&[1, 8]).lines()),
            },
            Offer {
                question: SCENARIOS,
                plain: "Pay per DC",
                textbook: "robust fixed charge",
                asks: "How many DCs will we not regret?",
                picture: |picture| futures(picture.open(&[1, 7, 8]).lines().note(&[1, 8], &crate::words::currency())),
            },
        ]
    }

    fn ask(&self, problem: &Problem, _: Kind, offer: usize) -> Draft {
        if offer == WITH_STOCK { with_stock(problem) } else { robust(problem, offer == ROBUST_MEDIAN) }
    }

    fn offer_of(&self, model: &Model, editing: Option<usize>) -> usize {
        match (model.theta == Some(0.0), model.waive_fixed_costs) {
            (true, true) => ROBUST_MEDIAN,
            // Setting θ to 0 gives the robust model's numbers, but asks no other question, so its controls stay.
            (true, false) if editing != Some(WITH_STOCK) => ROBUST_FIXED_CHARGE,
            _ => WITH_STOCK,
        }
    }

    fn goal(&self, problem: &Problem) -> String {
        let aim = if is_minimax(problem) {
            "the worst regret is least"
        } else if problem.model.theta == Some(0.0) {
            "costs over the scenarios are least"
        } else {
            "sites, transport and stock cost the least"
        };
        words::open_so_that(problem, aim)
    }

    fn objective_name(&self, problem: &Problem) -> &'static str {
        if is_minimax(problem) {
            "Largest regret"
        } else if problem.scenarios.len() > 1 && problem.model.scenarios_are == ScenarioMeaning::Futures {
            "Expected cost"
        } else {
            "Total cost"
        }
    }

    fn measure(&self, problem: &Problem) -> Measure {
        if is_minimax(problem) { Measure::Fraction } else { Measure::Money }
    }

    fn measure_of_part(&self, _: &Problem, part: &Part) -> Option<Measure> {
        if part.key == LARGEST_REGRET.name {
            Some(Measure::Fraction)
        } else {
            (part.value > 0.0).then_some(Measure::Money)
        }
    }

    fn settings(&self, store: Store, offer: usize) -> Vec<AnyView> {
        settings::settings(store, offer == WITH_STOCK)
    }

    fn formula(&self, model: &Model) -> Formula {
        let fixed = Formula::fixed_costs(model);
        let stock = if model.theta == Some(0.0) { "" } else { "+ ∑_j∈S K_j √( M_js )√" };
        let aim = if model.objective == Goal::MinimaxRegret {
            "min_S max_s ( C_s / z_s − 1 )"
        } else {
            "min_S ∑_s π_s C_s"
        };
        let mut terms = vec![
            ("π_s", "The probability of scenario s. Sites are chosen once, and assignments in each scenario."),
            (
                "β χ ∑_i h_is ( c_ij + a )",
                "A year of χ days of transport: from the supplier (a), and on from the DC j that serves i.",
            ),
        ];
        if !stock.is_empty() {
            terms.extend([
                ("√( M_js )√", "Stock grows with the square root of the demand M that a DC serves, so pooling pays."),
                (
                    "K_j = √( 2 θ H χ ( F + β g ) )√ + θ H z √( L γ )√",
                    "Cycle stock from the economic order quantity, and safety stock over the lead time L.",
                ),
            ]);
        }
        if model.max_regret.is_some() || model.objective == Goal::MinimaxRegret {
            terms.push((
                "C_s / z_s − 1",
                "Regret: the cost over the best for that scenario alone. A cap limits it in every scenario.",
            ));
        }
        Formula { whole: format!("{aim} where C_s = {fixed} β χ ∑_i h_is ( c_ij + a ) {stock}"), terms }
    }

    fn program(&self, model: &Model) -> Program {
        let cost = match (model.charges_fixed_costs(), model.theta != Some(0.0)) {
            (true, true) => "C_s = ∑_j f_j x_j + β χ ∑_i,j h_is ( c_ij + a ) y_ijs + ∑_j K_j √( ∑_i h_is y_ijs )√",
            (false, true) => "C_s = β χ ∑_i,j h_is ( c_ij + a ) y_ijs + ∑_j K_j √( ∑_i h_is y_ijs )√",
            (true, false) => "C_s = ∑_j f_j x_j + β χ ∑_i,j h_is ( c_ij + a ) y_ijs",
            (false, false) => "C_s = β χ ∑_i,j h_is ( c_ij + a ) y_ijs",
        };
        let mut constraints = vec![
            (cost, "What the plan costs in scenario s."),
            ("∑_j y_ijs = 1 ∀i,s", "In each scenario, each customer is served exactly once."),
            ("y_ijs ≤ x_j ∀i,j,s", "Only an open site can serve."),
        ];
        let mut variables = vec![Program::OPEN, ("y_ijs ∈ {0,1}", "1 if site j serves customer i in scenario s.")];
        constraints.extend(
            model
                .max_regret
                .map(|_| ("C_s ≤ ( 1 + ρ ) z_s ∀s", "No scenario costs over the cap ρ more than its own optimum z.")),
        );
        if model.objective != Goal::MinimaxRegret {
            return Program::new(
                ("min ∑_s π_s C_s", "Each scenario’s cost, times its probability π."),
                &constraints,
                &variables,
            );
        }
        constraints
            .push(("C_s ≤ ( 1 + R ) z_s ∀s", "R is at least each scenario’s regret, against its own optimum z."));
        variables.push(("R ≥ 0", "The largest regret."));
        Program::new(("min R", "Make the largest regret as small as it can be."), &constraints, &variables)
    }

    fn findings(&self, store: Store) -> AnyView {
        let said = move |say: fn(&Shown) -> Option<String>| {
            move || store.shown.get().and_then(|shown| say(&shown)).unwrap_or_default()
        };
        stack(vec![line("saving", said(notes::saving)), line("detours", said(notes::detours))])
    }

    fn tabs(&self, model: &Model) -> Vec<Tab> {
        let tradeoff = |store| {
            let (cost, cost_axis) = ("expected cost", "Expected cost, $");
            tradeoff::view(
                store,
                Names {
                    cost,
                    cost_axis,
                    risk: "regret",
                    risk_axis: "largest regret",
                    risk_is_share: |_| true,
                    shortfall: None,
                },
            )
        };
        let inventory = (model.theta != Some(0.0)).then(|| Tab::new("Inventory", inventory::view).safe_for_students());
        let others = [Tab::new("Scenarios", scenarios::view), Tab::new("Trade-off", tradeoff)];
        inventory.into_iter().chain(others.map(Tab::about_intact_plans)).collect()
    }

    fn tools(&self) -> &'static [Tool] {
        &[Tool::Grow]
    }

    fn site_card(&self, store: Store, site: usize) -> Vec<AnyView> {
        vec![notes::scenario_demand(store, site), notes::stock_costs(store, site)]
    }

    fn site_note(&self, shown: &Shown, site: usize) -> Option<String> {
        shown.detours.contains(&site).then(|| notes::detour(shown, site))?
    }

    fn underlay(&self, painter: &mut Painter) {
        let (scene, theme) = (painter.scene, painter.theme);
        if let Some(at) = scene.problem.scenarios.get(scene.scenario).and_then(|scenario| scenario.growth_point) {
            let reach = growth::reach(&scene.problem);
            for share in [0.5, 1.0, 1.5] {
                painter.svg.path(&Path::around(scene.circle_around(at, share * reach)), fill(theme.accent, 0.06));
            }
        }
    }

    fn overlay(&self, painter: &mut Painter) {
        let (scene, theme) = (painter.scene, painter.theme);
        for &customer in scene.shown.iter().flat_map(|shown| &shown.detours) {
            painter.svg.circle(
                scene.spots[customer],
                scene.radii[customer] + 3.5,
                stroke(theme.ink, 2.0) + r#" class="detour""#,
            );
        }
        for (index, at) in scene.growth_points() {
            star(
                &mut painter.svg,
                at,
                13.0 * scene.emphasis,
                if index == scene.scenario { theme.accent } else { theme.faint },
                theme,
            );
        }
    }

    fn legend(&self, scene: &Scene, legend: &mut Legend) {
        let theme = legend.theme;
        if scene.shown.as_ref().is_some_and(|shown| !shown.detours.is_empty()) {
            legend.add("Skips its nearest DC", &|svg| svg.circle(Legend::MIDDLE, 6.5, stroke(theme.ink, 2.0)));
        }
        if scene.growth_points().next().is_some() {
            legend.add("Growth point", &|svg| star(svg, Legend::MIDDLE, 9.0, theme.accent, theme));
        }
    }
}
