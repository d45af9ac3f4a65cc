//! Settings of the failure models.

use leptos::prelude::*;
use sitelab::internal::examples::hurricane_landfalls;
use sitelab::internal::worst_failure::{Everyday, failures};
use sitelab::internal::{Service, editing, rounded_up};
use sitelab::{FailureMeasure, Site};

use crate::panels::controls::{block, button, button_if, check, choice, group, hint, keyed, line, row, stack, when};
use crate::panels::field::Field;
use crate::panels::settings::{count_setting, flag, optional_facility_count, setting};
use crate::panels::site_values::FAILURE_PROBABILITY;
use crate::state::Store;
use crate::words;

pub fn expected(store: Store) -> Vec<AnyView> {
    let penalty = Field::new("Penalty", &words::in_currency("$ per unit unserved"))
        .up_to(3.0 * store.now().model.penalty.unwrap_or(1.0));
    let has_own = move || store.problem.read().sites.iter().any(|site| site.failure_probability.is_some());
    let forget_own = move || {
        _ = store.edit_or_complain(|draft| draft.sites.iter_mut().for_each(|site| site.failure_probability = None))
    };
    let in_full = move || flag(store, "Pay fixed costs in full, whatever α is", |model| &mut model.full_fixed_costs);
    vec![
        optional_facility_count(store),
        setting(store, Field::new("Chance that a DC is down", "q").fraction(), |model| &mut model.failure_probability),
        row(vec![
            button("From hurricanes", move || use_hurricanes(store)),
            button_if("Clear sites’ own", has_own, forget_own),
        ]),
        setting(store, Field::new("Weight on everyday cost", "α").fraction(), |model| &mut model.alpha),
        setting(store, penalty, |model| &mut model.penalty),
        own_values(store, "penalties", |site| &mut site.penalty),
        group("More settings", vec![when(move || store.problem.read().model.p.is_none(), in_full), levels(store)]),
        super::hazards::list(store),
    ]
}

/// Says how many sites do not follow the setting above it, and offers to make them.
fn own_values(store: Store, plural: &'static str, slot: fn(&mut Site) -> &mut Option<f64>) -> AnyView {
    let count = move || store.problem.read().sites.iter().filter(|site| slot(&mut Site::clone(site)).is_some()).count();
    let forget = move || _ = store.edit_or_complain(|draft| draft.sites.iter_mut().for_each(|site| *slot(site) = None));
    let say = move || format!("Own {plural} apply at {}.", words::counted(count(), "site"));
    when(move || count() > 0, move || row(vec![line("hint", say), button(format!("Clear own {plural}"), forget)]))
}

fn levels(store: Store) -> AnyView {
    const AS_IN_THE_THESIS: usize = 5;
    let has_all = move || store.problem.read().model.levels.is_none();
    let count_all =
        move |all: bool| _ = store.edit_or_complain(|draft| draft.model.levels = (!all).then_some(AS_IN_THE_THESIS));
    let count = move || count_setting(store, Field::new("Levels that count", "m").count(10), |model| &mut model.levels);
    stack(vec![check("Count every level of backup", has_all, count_all), when(move || !has_all(), count)])
}

fn use_hurricanes(store: Store) {
    let (problem, states) = (store.now(), untrack(|| store.view.atlas.states()));
    let points = editing::coordinates(&problem).filter(|_| editing::is_geographic(&problem)).unwrap_or_default();
    // A coastal city may lie just outside its state's simplified outline.
    let state_at = |&at| {
        states
            .iter()
            .find(|state| state.contains(at))
            .or_else(|| states.iter().find(|state| state.comes_within(at, 0.3)))
    };
    let landfalls: Vec<Option<f64>> = points.iter().map(|at| Some(hurricane_landfalls(&state_at(at)?.name))).collect();
    if landfalls.iter().all(Option::is_none) {
        return store.complain("Hurricane landfalls are known only for sites in the US");
    }
    store.edit_or_complain(|draft| {
        FAILURE_PROBABILITY.write(&problem, &mut draft.sites, |site| Some((20.0 + 2.0 * landfalls[site]?) / 1000.0))
    });
    store.tell("Each chance of failing is now 2%, plus 0.2% for each hurricane landfall in the site’s state (NOAA). The rule is illustrative");
}

const MEASURES: [(FailureMeasure, &str); 4] = [
    (FailureMeasure::Total, "Transport after it"),
    (FailureMeasure::Increase, "The increase"),
    (FailureMeasure::RelativeIncrease, "The increase, in %"),
    (FailureMeasure::WithFixedCosts, "Transport and fixed"),
];

/// The shown plan's worst failure by some measure, so that a change of measure keeps a plan that is feasible.
fn worst_now(store: Store, measure: FailureMeasure) -> Option<f64> {
    let shown = store.shown.get_untracked()?;
    let (problem, service) = (&shown.problem, Service::of(&shown.problem, &shown.plan)?);
    let increase = failures(problem, &problem.model.hedge_sets, &shown.plan, &service)
        .iter()
        .map(|failure| failure.increase)
        .fold(0.0, f64::max);
    let charged = shown.plan.open.iter().filter(|_| problem.model.charges_fixed_costs());
    let everyday = Everyday {
        fixed: charged.map(|&site| problem.sites[site].fixed_cost).sum(),
        transport: service.transport_cost(problem),
    };
    Some(rounded_up(everyday.measure(measure, increase))).filter(|worst| worst.is_finite())
}

pub fn worst(store: Store) -> Vec<AnyView> {
    let measure = move || store.problem.read().model.failure_measure;
    let choose = move |measure| {
        store.edit(|draft| {
            // Their own limits were in the old measure.
            draft.sites.iter_mut().for_each(|site| site.failure_limit = None);
            (draft.model.failure_measure, draft.model.limit) =
                (measure, worst_now(store, measure).or(draft.model.limit))
        })
    };
    let limit = move |measure| {
        let (unit, scale) = if measure == FailureMeasure::RelativeIncrease { ("%", 100.0) } else { ("$", 1.0) };
        let usual =
            store.now().model.limit.filter(|&limit| limit < 1e20).or_else(|| worst_now(store, measure)).unwrap_or(1.0);
        let field = Field::new("Most that a failure may cost", &words::in_currency(unit)).up_to(1.6 * scale * usual);
        field.edits(
            store,
            move |problem| Some(scale * problem.model.limit?),
            move |draft, limit| draft.model.limit = Some(limit / scale),
        )
    };
    vec![
        optional_facility_count(store),
        choice("Failure cost", &MEASURES, measure, choose),
        keyed(measure, limit),
        own_values(store, "limits", |site| &mut site.failure_limit),
        Field::new("Emergency rate", "× the usual").slider(1.0, 5.0, 0.1).edits(
            store,
            |problem| problem.model.emergency_factor.or(Some(1.0)),
            |draft, factor| draft.model.emergency_factor = Some(factor).filter(|&factor| factor != 1.0),
        ),
        keyed(move || store.problem.read().model.hedge_sets.clone(), move |sets| hedge_sets(store, &sets)),
    ]
}

fn hedge_sets(store: Store, sets: &[Vec<usize>]) -> AnyView {
    if sets.is_empty() {
        return line("hint", move || {
            let advice = " Lasso sites on the map to guard against their failing together instead.";
            format!("Any one DC may fail.{}", if store.view.rules().locks("settings") { "" } else { advice })
        });
    }
    let item = |(index, set): (usize, &Vec<usize>)| {
        let remove =
            button("Remove", move || _ = store.edit_or_complain(|draft| _ = draft.model.hedge_sets.remove(index)));
        block(
            "row small",
            vec![hint(format!("Set {}: {} fail together", index + 1, words::counted(set.len(), "site"))), remove],
        )
    };
    stack(sets.iter().enumerate().map(item).collect())
}
