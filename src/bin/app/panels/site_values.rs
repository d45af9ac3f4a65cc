//! The numbers that each site has, and the controls that set or scale them for all sites.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::{editing, expected_failure};
use sitelab::{FailureMeasure, Invalid, Kind, Problem, Role, Site};

use super::controls::{group, hint};
use super::field::Field;
use crate::state::Store;

#[derive(Clone, Copy)]
pub struct SiteValue {
    pub label: &'static str,
    pub plural: &'static str,
    pub unit: fn(&Problem) -> String,
    pub get: fn(&Problem, usize) -> f64,
    /// Writes the value into a copy of the problem's site.
    pub set: fn(&Problem, usize, &mut Site, f64),
    pub is_probability: bool,
    /// Whether it tends to need a wide column.
    pub is_large: bool,
    /// Whether a site may have none, which is infinity here.
    pub is_limit: bool,
    /// Whether setting or scaling it for all sites passes over plants, rivals, and customers that are never a DC.
    pub is_of_dcs: bool,
}

pub const DEMAND: SiteValue = SiteValue {
    label: "Demand",
    plural: "demands",
    unit: |_| String::new(),
    get: |problem, site| problem.sites[site].demand,
    set: |_, _, site, value| site.demand = value,
    is_probability: false,
    is_large: true,
    is_limit: false,
    is_of_dcs: false,
};

pub const FIXED_COST: SiteValue = SiteValue {
    label: "Fixed cost",
    plural: "fixed costs",
    unit: |problem| problem.currency().to_owned(),
    get: |problem, site| problem.sites[site].fixed_cost,
    set: |_, _, site, value| site.fixed_cost = value,
    is_probability: false,
    is_large: true,
    is_limit: false,
    is_of_dcs: false,
};

pub const RADIUS: SiteValue = SiteValue {
    label: "Radius",
    plural: "radii",
    unit: |problem| problem.metric.unit().to_owned(),
    get: editing::radius_of,
    set: |problem, index, site, value| site.neighbourhood = Some(editing::resized(problem, index, value)),
    is_probability: false,
    is_large: false,
    is_limit: false,
    is_of_dcs: false,
};

pub const DEMAND_PROBABILITY: SiteValue = SiteValue {
    label: "Chance of calling",
    plural: "chances of calling",
    unit: |_| "0 to 1".to_owned(),
    get: |problem, site| problem.sites[site].demand_probability,
    set: |_, _, site, value| site.demand_probability = value,
    is_probability: true,
    is_large: false,
    is_limit: false,
    is_of_dcs: false,
};

pub const FAILURE_PROBABILITY: SiteValue = SiteValue {
    label: "Chance of failing",
    plural: "chances of failing",
    unit: |_| "0 to 1".to_owned(),
    get: expected_failure::failure_probability,
    set: |_, _, site, value| site.failure_probability = Some(value),
    is_probability: true,
    is_large: false,
    is_limit: false,
    is_of_dcs: false,
};

pub const CAPACITY: SiteValue = SiteValue {
    label: "Capacity",
    plural: "capacities",
    unit: |_| String::new(),
    get: |problem, site| problem.sites[site].capacity.unwrap_or(f64::INFINITY),
    set: |_, _, site, value| site.capacity = Some(value).filter(|&value| value != f64::INFINITY),
    is_probability: false,
    is_large: true,
    is_limit: true,
    is_of_dcs: true,
};

pub const HANDLING_COST: SiteValue = SiteValue {
    label: "Handling cost",
    plural: "handling costs",
    unit: |problem| format!("{} a unit", problem.currency()),
    get: |problem, site| problem.sites[site].handling_cost,
    set: |_, _, site, value| site.handling_cost = value,
    is_probability: false,
    is_large: true,
    is_limit: false,
    is_of_dcs: true,
};

pub const ATTRACTION: SiteValue = SiteValue {
    label: "Attraction",
    plural: "attractions",
    get: |problem, site| problem.sites[site].attraction,
    set: |_, _, site, value| site.attraction = value,
    is_large: false,
    is_of_dcs: true,
    ..DEMAND
};

pub const PENALTY: SiteValue = SiteValue {
    label: "Own penalty",
    plural: "own penalties",
    unit: |problem| format!("{} a unit", problem.currency()),
    get: expected_failure::penalty,
    set: |_, _, site, value| site.penalty = Some(value),
    ..DEMAND
};

pub const FAILURE_LIMIT: SiteValue = SiteValue {
    label: "Own limit",
    plural: "own limits",
    unit: |problem| {
        if problem.model.failure_measure == FailureMeasure::RelativeIncrease { "fraction" } else { problem.currency() }
            .to_owned()
    },
    get: |problem, site| problem.sites[site].failure_limit.or(problem.model.limit).unwrap_or_default(),
    set: |_, _, site, value| site.failure_limit = Some(value),
    is_of_dcs: true,
    ..DEMAND
};

/// Those that the card, the table and "Set for all sites" show under a model. Demand is the first.
pub fn site_values(kind: Kind) -> &'static [SiteValue] {
    crate::models::of(kind).site_values()
}

impl SiteValue {
    fn applies_to(self, site: &Site) -> bool {
        !(self.is_of_dcs && (site.role.is_outsider() || site.role == Role::Customer))
    }

    pub fn all(self, problem: &Problem) -> impl Iterator<Item = f64> {
        let sites = (0..problem.sites.len()).filter(move |&site| self.applies_to(&problem.sites[site]));
        sites.map(move |site| (self.get)(problem, site))
    }

    pub fn field(self, problem: &Problem, label: &str) -> Field {
        let field = Field::new(label, &(self.unit)(problem));
        if self.is_limit {
            // No capacity is of use beyond all demand.
            return field.up_to(DEMAND.all(problem).sum()).or_no_limit();
        }
        if self.is_probability { field.fraction() } else { field.up_to(2.0 * self.all(problem).fold(0.0, f64::max)) }
    }

    /// Gives each site for which `value` has one a new value.
    pub fn write(self, problem: &Problem, sites: &mut [Site], value: impl Fn(usize) -> Option<f64>) {
        for (index, site) in sites.iter_mut().enumerate().filter(|(_, site)| self.applies_to(site)) {
            value(index).inspect(|&value| (self.set)(problem, index, site, value));
        }
    }
}

/// A field that gives every site one value.
pub fn set_all(store: Store, value: SiteValue, label: &str) -> AnyView {
    let shared = move |problem: &Problem| {
        let first = value.all(problem).next()?;
        value.all(problem).all(|other| is_near(other, first, 1e-9)).then_some(first)
    };
    let field = value.field(&store.now(), label);
    field.edits(store, shared, move |draft, number| value.write(&store.now(), &mut draft.sites, |_| Some(number)))
}

pub fn for_all_sites(store: Store) -> AnyView {
    let field = |&value: &SiteValue| set_all(store, value, &format!("All {}", value.plural));
    let mut fields: Vec<AnyView> = site_values(store.now().model.kind).iter().map(field).collect();
    fields.push(hint("To change one site, select it on the map."));
    group("Set for all sites", fields)
}

fn is_near(value: f64, other: f64, tolerance: f64) -> bool {
    value == other || (value - other).abs() <= tolerance * value.min(other)
}

/// The one factor that takes each of a problem's values to another's.
fn common_factor(value: SiteValue, from: &Problem, to: &Problem) -> Option<f64> {
    let total = |problem| value.all(problem).filter(|value| value.is_finite()).sum::<f64>();
    let factor = Some(total(to) / total(from)).filter(|factor| factor.is_finite())?;
    let fits = |(old, new): (f64, f64)| is_near(times(factor, old), new, 1e-8);
    (from.sites.len() == to.sites.len() && value.all(from).zip(value.all(to)).all(fits)).then_some(factor)
}

/// No limit stays no limit, even times 0.
fn times(factor: f64, value: f64) -> f64 {
    if value.is_finite() { factor * value } else { value }
}

/// A slider that multiplies a value at every site. It remembers what it started from, so that sliding to 0 and
/// back loses nothing. Whatever else scales all those values, a lesson or Undo say, shows as its factor. Any other
/// change makes it start afresh.
pub fn scale_all(store: Store, value: SiteValue) -> AnyView {
    /// The unscaled problem, the factor, and the values that they gave.
    type Scaling = (Arc<Problem>, f64, Vec<f64>);
    let scaling = RwSignal::<Scaling>::new((store.now(), 1.0, Vec::new()));
    let still_holds = move |problem: &Problem| {
        let (base, factor, values) = scaling.get();
        let factor = if value.all(problem).eq(values) { factor } else { common_factor(value, &base, problem)? };
        Some((base, factor))
    };
    let scale = move |factor: f64, is_last: bool| {
        if !(0.0..=1e6).contains(&factor) {
            return Err(Invalid::new("the factor", format!("is {factor}, but must be a number from 0 to 1000000")));
        }
        let base = untrack(|| still_holds(&store.now())).map_or_else(|| store.now(), |(base, _)| base);
        let scaled = |site: usize| {
            let product = super::field::plain(times(factor, (value.get)(&base, site))).parse::<f64>().ok()?;
            Some(if value.is_probability { product.min(1.0) } else { product })
        };
        let now = store.now();
        store.drag(|draft| {
            value.write(if value.all(&now).any(|value| value == 0.0) { &base } else { &now }, &mut draft.sites, scaled)
        })?;
        scaling.set((base, factor, value.all(&store.now()).collect()));
        if is_last {
            store.end_drag();
        }
        Ok(())
    };
    let field = Field::new(&format!("Scale all {}", value.plural), "×");
    // A probability's slider runs until the rarest has become sure.
    let rarest = value.all(&store.now()).filter(|&value| value > 0.0).fold(1.0, f64::min);
    let field = if value.is_probability {
        field.slider(0.02, (1.0 / rarest).ceil().clamp(2.0, 20.0), 0.02)
    } else {
        field.slider(0.0, 5.0, 0.05)
    };
    field.controls(move || Some(still_holds(&store.problem.get()).map_or(1.0, |(_, factor)| factor)), scale)
}
