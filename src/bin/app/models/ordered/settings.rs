//! Settings of the ordered median with neighbourhoods.

use leptos::prelude::*;
use sitelab::internal::editing::charges_radius;
use sitelab::internal::span;
use sitelab::{Draft, Metric, MetricKind, Norm, Weights, WeightsKind};

use super::shapes;
use crate::panels::controls::{button, choice, group, hint, keyed, row, stack};
use crate::panels::field::Field;
use crate::panels::settings::{facility_count, flag};
use crate::panels::site_values::{self, RADIUS};
use crate::state::Store;

const WEIGHTS: [(WeightsKind, &str); 5] = [
    (WeightsKind::Median, "All alike (median)"),
    (WeightsKind::Center, "The farthest (center)"),
    (WeightsKind::KCentrum, "The k farthest (k-centrum)"),
    (WeightsKind::CentDian, "A mix (cent-dian)"),
    (WeightsKind::Custom, "Drawn by hand"),
];

/// As shares of the map's width. The last reaches everywhere, so that the problem is continuous.
const RADII: [(&str, f64); 6] =
    [("None", 0.0), ("Tiny", 0.008), ("Small", 0.025), ("Medium", 0.06), ("Large", 0.14), ("Anywhere", 1.1)];

pub fn settings(store: Store) -> Vec<AnyView> {
    let metric = &store.now().metric;
    let mut fields = vec![facility_count(store), weights(store)];
    let mut more = vec![flag(store, "Weigh distances by demand", |model| &mut model.weighted), setup_costs(store)];
    if metric.kind == MetricKind::Matrix {
        fields.push(hint("Distances come from a table, so each DC stands on its site."));
        return fields.into_iter().chain(more).collect();
    }
    let preset = |(label, share): (&str, f64)| {
        button(label, move || {
            let (problem, radius) = (store.now(), share * span(&store.now()));
            store.edit_or_complain(|draft| {
                RADIUS.write(&problem, &mut draft.sites, |_| format!("{radius:.1e}").parse().ok())
            });
        })
    };
    more.extend([shapes::picker(store, "All shapes", None), plane(store, metric)]);
    fields.extend([site_values::scale_all(store, RADIUS), row(RADII.map(preset).into()), group("More settings", more)]);
    fields
}

fn plane(store: Store, metric: &Metric) -> AnyView {
    if metric.kind == MetricKind::GreatCircle {
        return hint("Distances from a DC are measured in a flat map centred on its site, and are exact at the site.");
    }
    let field = Field::new("Distance norm", "τ: 1 is city blocks, 2 straight lines").slider(1.0, 8.0, 0.25);
    field.edits(store, |problem| Some(problem.metric.norm.0), |draft, value| draft.metric.norm = Norm(value))
}

fn weights_in(draft: &mut Draft) -> &mut Weights {
    draft.model.weights.get_or_insert_with(Weights::default)
}

fn weights(store: Store) -> AnyView {
    let kind = move || store.problem.read().model.weights.as_ref().map(|weights| weights.kind).unwrap_or_default();
    let choose = move |kind: WeightsKind| {
        store.view.tab.update(|tab| *tab = if kind == WeightsKind::Custom { Some("Weights") } else { *tab });
        store.edit(|draft| {
            let sites = draft.sites.len();
            let weights = weights_in(draft);
            match kind {
                WeightsKind::KCentrum => _ = weights.k.get_or_insert(sites.div_ceil(5)),
                WeightsKind::CentDian => _ = weights.alpha.get_or_insert(0.9),
                WeightsKind::Custom if weights.values.is_none() => weights.values = Some(weights.by_rank(sites)),
                _ => {}
            }
            weights.kind = kind;
        })
    };
    let detail = move |kind: WeightsKind| match kind {
        WeightsKind::KCentrum => Field::new("Customers who count", "k").count(store.now().sites.len()).edits(
            store,
            |problem| Some(problem.model.weights.as_ref()?.k? as f64),
            |draft, k| weights_in(draft).k = Some(k as usize),
        ),
        WeightsKind::CentDian => Field::new("Weight on the farthest", "α").fraction().edits(
            store,
            |problem| problem.model.weights.as_ref()?.alpha,
            |draft, alpha| weights_in(draft).alpha = Some(alpha),
        ),
        _ => ().into_any(),
    };
    stack(vec![choice("Who counts", &WEIGHTS, kind, choose), keyed(kind, detail)])
}

#[derive(Clone, Copy, PartialEq)]
enum Setup {
    Free,
    FixedCosts,
    Radius,
}

fn setup_costs(store: Store) -> AnyView {
    let current = move || match store.problem.get() {
        problem if charges_radius(&problem) => Setup::Radius,
        problem if problem.model.setup_costs => Setup::FixedCosts,
        _ => Setup::Free,
    };
    // The fixed costs that the radii replaced, to put back.
    let replaced = StoredValue::new(Vec::new());
    let choose = move |setup: Setup| {
        let problem = store.now();
        let costs: Vec<f64> = match setup {
            Setup::Radius => {
                replaced.set_value(site_values::FIXED_COST.all(&problem).collect());
                RADIUS.all(&problem).collect()
            }
            _ => replaced
                .try_update_value(std::mem::take)
                .filter(|costs| charges_radius(&problem) && costs.len() == problem.sites.len())
                .unwrap_or_default(),
        };
        store.edit(|draft| {
            draft.model.setup_costs = setup != Setup::Free;
            draft.sites.iter_mut().zip(costs).for_each(|(site, cost)| site.fixed_cost = cost);
        })
    };
    let options =
        [(Setup::Free, "None"), (Setup::FixedCosts, "The fixed cost"), (Setup::Radius, "Equal to the radius")];
    choice("Set-up cost", &options, current, choose)
}
