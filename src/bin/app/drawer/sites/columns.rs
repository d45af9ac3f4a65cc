//! The columns of the sites table: what each shows, and how it is edited.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::carried::ROLES;
use sitelab::internal::editing;
use sitelab::internal::numbers::significant;
use sitelab::internal::tables::Cell;
use sitelab::{Invalid, MetricKind, Problem};

use crate::models;
use crate::panels::field::{parse, parse_limit, readable};
use crate::panels::site_values::{SiteValue, site_values};
use crate::state::{Shown, Store};

#[derive(Clone, Copy)]
pub enum Column {
    Name,
    Role,
    Existing,
    /// 0 for longitude or x, and 1 for latitude or y.
    Axis(usize),
    Value(SiteValue),
    /// The demand in one scenario.
    Scenario(usize),
    Server,
    Distance,
}

fn position(problem: &Problem, site: usize) -> Option<[f64; 2]> {
    let site = problem.sites.get(site)?;
    (if problem.metric.kind == MetricKind::Planar { site.x.zip(site.y) } else { site.lon.zip(site.lat) })
        .map(Into::into)
}

/// Just after a site is added or deleted, the shown plan's rows are not the table's.
fn shown_for(store: Store, problem: &Problem) -> Option<Arc<Shown>> {
    store.shown.get().filter(|shown| shown.problem.sites.len() == problem.sites.len())
}

impl Column {
    pub fn all(problem: &Problem) -> Vec<Self> {
        let axes: &[usize] = match problem.metric.kind {
            MetricKind::Planar => &[0, 1],
            MetricKind::GreatCircle => &[1, 0],
            _ => &[],
        };
        let mut others = site_values(problem.model.kind).iter().copied().map(Self::Value);
        let demands = others.next().into_iter().chain((0..problem.scenarios.len()).map(Self::Scenario));
        let values = demands.chain(others).chain(axes.iter().copied().map(Self::Axis));
        [Self::Name, Self::Role, Self::Existing]
            .into_iter()
            .chain(values)
            .chain([Self::Server, Self::Distance])
            .collect()
    }

    pub fn heading(self, problem: &Problem) -> String {
        match self {
            Self::Name => "Name".to_owned(),
            Self::Role => "Role".to_owned(),
            Self::Existing => "Open today".to_owned(),
            Self::Scenario(index) => format!("Demand: {}", problem.scenarios.get(index).map_or("", |one| &one.name)),
            Self::Axis(axis) if problem.metric.kind == MetricKind::Planar => ["x", "y"][axis].to_owned(),
            Self::Axis(axis) => ["Longitude", "Latitude"][axis].to_owned(),
            Self::Value(value) => match (value.unit)(problem) {
                unit if unit.is_empty() || value.is_probability => value.label.to_owned(),
                unit => format!("{}, {unit}", value.label),
            },
            Self::Server if models::of(problem.model.kind).has_rivals() => "Our nearest store".to_owned(),
            Self::Server => "Served by".to_owned(),
            Self::Distance => format!("Distance, {}", problem.metric.unit()),
        }
    }

    /// The style sheet's name for its width.
    pub fn class(self) -> &'static str {
        match self {
            Self::Name | Self::Server => "name",
            Self::Role => "role",
            Self::Existing => "tick",
            Self::Scenario(_) => "scenario",
            Self::Axis(_) => "wide",
            Self::Value(value) if value.is_large => "wide",
            Self::Value(_) | Self::Distance => "",
        }
    }

    fn number(self, store: Store, site: usize) -> Option<f64> {
        let problem = Some(store.problem.get()).filter(|problem| site < problem.sites.len())?;
        match self {
            Self::Axis(axis) => Some(position(&problem, site)?[axis]),
            Self::Value(value) => Some((value.get)(&problem, site)),
            Self::Scenario(index) => Some(problem.scenarios.get(index)?.demand[site]),
            Self::Distance => Some(shown_for(store, &problem)?.served()[site]?.distance),
            _ => None,
        }
    }

    /// Empty for a site that has just been deleted.
    pub fn text(self, store: Store, site: usize) -> String {
        let text = || match self {
            Self::Name => Some(store.problem.read().sites.get(site)?.name.clone()),
            Self::Role => {
                let role = store.problem.read().sites.get(site)?.role;
                Some(ROLES.iter().find(|(other, _)| *other == role)?.1.to_owned())
            }
            Self::Existing => Some(Cell::yes_or_no(store.problem.read().sites.get(site)?.existing).plain()),
            Self::Server => {
                let shown = shown_for(store, &store.problem.get()).filter(|shown| !shown.plan.open.is_empty())?;
                let server = shown.served().get(site)?.map(|trip| shown.dc_name(trip.server));
                Some(shown.shares_in_words(site).unwrap_or_else(|| server.unwrap_or(shown.unserved_word()).to_owned()))
            }
            Self::Distance => Some(significant(self.number(store, site)?, 3)),
            _ => self.number(store, site).map(readable),
        };
        text().unwrap_or_default()
    }

    /// For a file: numbers have all their digits.
    pub fn cell(self, store: Store, site: usize) -> Cell {
        match self.number(store, site) {
            Some(f64::INFINITY) => Cell::Empty,
            Some(number) => Cell::Number(number),
            None => Cell::Text(self.text(store, site)),
        }
    }

    pub fn sort_key(self, store: Store, site: usize) -> (f64, String) {
        self.number(store, site)
            .map_or_else(|| (f64::INFINITY, self.text(store, site).to_lowercase()), |number| (number, String::new()))
    }

    pub fn edit(self, store: Store, site: usize, typed: &str) -> Result<(), Invalid> {
        let read = if matches!(self, Self::Value(value) if value.is_limit) { parse_limit } else { parse };
        let number = || read(typed).ok_or_else(|| Invalid::new("", format!("is “{typed}”, but must be a number")));
        let problem = store.now();
        match self {
            Self::Name => store.edit(|draft| draft.sites[site].name = typed.to_owned()),
            Self::Role => {
                let role = ROLES.iter().find(|(_, name)| *name == typed).map(|(role, _)| *role).unwrap_or_default();
                let refused = |invalid| Invalid::new("", format!("cannot change: {}", crate::words::plainly(&invalid)));
                store.edit(|draft| draft.sites[site].role = role).map_err(refused)
            }
            Self::Axis(axis) => {
                let mut at = position(&problem, site).unwrap_or_default();
                at[axis] = number()?;
                editing::check_movable(&problem).and_then(|()| store.edit(|draft| editing::move_site(draft, site, at)))
            }
            Self::Value(value) => number()
                .and_then(|number| store.edit(|draft| (value.set)(&problem, site, &mut draft.sites[site], number))),
            Self::Existing => store.edit(|draft| draft.sites[site].existing = typed == "yes"),
            Self::Scenario(index) => {
                number().and_then(|number| store.edit(|draft| draft.scenarios[index].demand[site] = number))
            }
            Self::Server | Self::Distance => Ok(()),
        }
    }
}
