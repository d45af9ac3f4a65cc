//! The network: capacities, service limits and plants.

mod formula;
mod notes;
mod settings;

use leptos::prelude::*;
use sitelab::internal::network::{FAR_SHARE, UNSERVED_DEMAND};
use sitelab::internal::{examples, ignores_capacities};
use sitelab::{Draft, Kind, Model, Outcome, Part, Problem, Role};

use super::{Family, Formula, Measure, Offer, Program, Question, Tab, Thumbnail};
use crate::drawer::tradeoff::{self, Names};
use crate::map::{Legend, Painter, Scene, gauge};
use crate::panels::controls::{block, button, figures, keyed, line, row, stack, when};
use crate::panels::site_values::{self, DEMAND, FIXED_COST, HANDLING_COST, SiteValue};
use crate::state::{Shown, Store, Tool};
use crate::words;

const CAPACITY: Question = Question { name: "Capacity", asks: "Where, if DCs fill up?" };

pub struct Network;

fn picture(picture: &mut Thumbnail) {
    let theme = picture.open(&[1, 9]).lines().theme;
    for ((town, fullness), colour) in [(1, 0.55), (9, 1.0)].into_iter().zip(theme.palette) {
        let [x, y] = Thumbnail::at(town);
        gauge(&mut picture.svg, [x + 12.0, y - 17.0], [7.0, 22.0], Some(fullness), colour, theme);
    }
}

/// The limit that the map draws around each DC, with its name.
fn reach(model: &Model) -> Option<(f64, &'static str)> {
    let nearby = model.service_distance.filter(|_| model.service_share.is_some_and(|share| share > 0.0));
    nearby.map(|radius| (radius, "Nearby")).or(model.max_distance.map(|radius| (radius, "Longest trip")))
}

fn service_curve(store: Store) -> AnyView {
    let names = Names {
        cost: "cost",
        cost_axis: "Total cost, $",
        risk: "demand served from afar",
        risk_axis: "demand served from nearby",
        risk_is_share: |_| true,
        shortfall: Some(FAR_SHARE),
    };
    let ask_for_distance = move || {
        let usual = settings::usual_nearby(&store.now());
        let choose = move || _ = store.edit_or_complain(|draft| draft.model.service_distance = Some(usual));
        stack(vec![
            line("", || "To weigh cost against service, say how near is nearby.".to_owned()),
            row(vec![button(format!("Count {} as nearby", words::distance(&store.now(), usual)), choose)]),
        ])
    };
    keyed(
        move || store.problem.read().model.service_distance.is_some(),
        move |is_known| if is_known { tradeoff::view(store, names) } else { ask_for_distance() },
    )
}

/// Beside the result of another model: what it leaves out of the data, and the way to this one.
pub fn ignored_limits(store: Store) -> AnyView {
    let warning = move || {
        let sites = &store.problem.read().sites;
        let has_capacities = sites.iter().any(|site| site.role != Role::Plant && site.capacity.is_some());
        let ignored = match (has_capacities, sites.iter().any(|site| site.role == Role::Plant)) {
            (true, true) => "capacities and plants",
            (true, false) => "capacities",
            (false, _) => "plants",
        };
        format!("This model ignores the {ignored} in the data.")
    };
    // The count of DCs and the costs that are charged stay as they were, so that only the limits are new.
    let switch = move || {
        let problem = store.now();
        store.edit_or_complain(|draft| {
            *draft = Network.ask(&problem, Kind::Network, 0);
            draft.model.p = draft.model.p.filter(|_| problem.model.facility_count().is_some());
            draft.model.waive_fixed_costs = draft.model.p.is_some() && !problem.model.charges_fixed_costs();
        });
    };
    let offer = move || when(move || !store.view.rules().locks("question"), move || button("Plan within them", switch));
    when(
        move || ignores_capacities(&store.problem.read()),
        move || block("row small ignored", vec![line("hint warn", warning), offer()]),
    )
}

impl Family for Network {
    fn offers(&self) -> Vec<Offer> {
        vec![Offer {
            question: CAPACITY,
            plain: "Within limits",
            textbook: "capacitated network",
            asks: "Who ships what, when the nearest is full?",
            picture,
        }]
    }

    /// With a distance that counts as nearby, the service level has a figure and a curve from the start.
    fn ask(&self, problem: &Problem, kind: Kind, _: usize) -> Draft {
        let mut draft = examples::ask(problem, kind);
        draft.model.service_distance.get_or_insert_with(|| settings::usual_nearby(problem));
        draft
    }

    fn goal(&self, problem: &Problem) -> String {
        words::open_so_that(problem, "all demand is met within the limits, at the least cost")
    }

    fn objective_name(&self, _: &Problem) -> &'static str {
        "Total cost"
    }

    fn measure(&self, _: &Problem) -> Measure {
        Measure::Money
    }

    fn measure_of_part(&self, _: &Problem, part: &Part) -> Option<Measure> {
        Some(match part.key.as_str() {
            key if key == FAR_SHARE.name => Measure::Fraction,
            key if key == UNSERVED_DEMAND.name => Measure::Plain,
            _ => Measure::Money,
        })
    }

    fn settings(&self, store: Store, _: usize) -> Vec<AnyView> {
        settings::all(store)
    }

    fn formula(&self, model: &Model) -> Formula {
        formula::in_short(model)
    }

    fn program(&self, model: &Model) -> Program {
        formula::program(model)
    }

    fn findings(&self, store: Store) -> AnyView {
        figures(move || store.shown.get().and_then(|shown| notes::findings(&shown)).unwrap_or_default())
    }

    fn own_contrast(&self, shown: &Shown, parent: &Outcome) -> Option<String> {
        notes::contrast(shown, parent)
    }

    fn tabs(&self, _: &Model) -> Vec<Tab> {
        vec![Tab::new("Trade-off", service_curve).about_intact_plans()]
    }

    fn tools(&self) -> &'static [Tool] {
        &[Tool::Plant]
    }

    fn site_values(&self) -> &'static [SiteValue] {
        &[DEMAND, FIXED_COST, site_values::CAPACITY, HANDLING_COST]
    }

    fn site_card(&self, store: Store, site: usize) -> Vec<AnyView> {
        vec![notes::worth_of_capacity(store, site)]
    }

    fn site_fact(&self, problem: &Problem, site: usize) -> Option<String> {
        notes::capacity(&problem.sites[site])
    }

    fn site_note(&self, shown: &Shown, site: usize) -> Option<String> {
        notes::of_site(shown, site)
    }

    fn underlay(&self, painter: &mut Painter) {
        if let Some((radius, _)) = reach(&painter.scene.problem.model) {
            painter.rings(radius);
        }
    }

    fn legend(&self, scene: &Scene, legend: &mut Legend) {
        if let Some((_, meaning)) = reach(&scene.problem.model) {
            legend.rings(scene, meaning);
        }
    }
}
