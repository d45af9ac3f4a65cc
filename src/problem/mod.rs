//! Sites, metric, scenarios and settings. A [`Problem`] that exists is valid.

mod distances;
pub mod editing;
mod geometry;
mod invalid;
mod kind;
mod metric;
mod model;
mod order;
mod pieces;
mod point;
mod region;
mod scale;
mod scenario;
mod scenario_editing;
mod site;
mod table;
mod table_cache;
mod union;
mod validate;

use std::ops::Deref;

use serde::{Deserialize, Serialize};

pub(crate) use distances::{Distances, site_of_key, sort_key};
pub use invalid::Invalid;
pub(crate) use invalid::shown;
pub use kind::{Kind, KnownKind};
pub use metric::{Matrix, Metric, MetricKind, Norm, Rounding};
pub use model::{FailureMeasure, Goal, Hazard, Model, ScenarioMeaning, Sourcing, Weights, WeightsKind};
pub use order::sort_by_score;
pub(crate) use order::{lesser, lowest};
pub use pieces::convex_pieces;
pub(crate) use point::{Point, dot, minus, plus, times};
pub(crate) use region::Region;
pub use scale::{rounded, rounded_up, span};
pub use scenario::{PerSite, Scenario};
pub use site::{Neighbourhood, Role, Site};
pub use table_cache::TableCache;
pub(crate) use validate::settings;

/// The version of the problem file that this release writes.
pub const FORMAT: u32 = 1;
/// The most sites in a problem.
pub const MAX_SITES: usize = 20_000;
/// The most in a model that needs a table of all their distances.
pub const MAX_TABLED_SITES: usize = 5_000;
/// The most scenarios in a problem.
pub const MAX_SCENARIOS: usize = 50;

/// The contents of a problem file, free to edit and not yet checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a problem: an object with sites, a metric and a model")]
#[non_exhaustive]
pub struct Draft {
    #[serde(default = "current_format")]
    pub format: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    /// Where the data comes from.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub credit: String,
    pub metric: Metric,
    /// The cost of one unit of demand over one unit of distance.
    #[serde(default = "one")]
    pub transport_rate: f64,
    /// The symbol or code of the money that costs are in, such as `€` or `CHF`. `$`, where absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    pub sites: Vec<Site>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scenarios: Vec<Scenario>,
    pub model: Model,
}

impl Draft {
    pub fn new(metric: Metric, sites: Vec<Site>, model: Model) -> Self {
        let (title, credit, currency, scenarios) = Default::default();
        Self { format: FORMAT, title, credit, metric, transport_rate: 1.0, currency, sites, scenarios, model }
    }

    /// The symbol or code to show beside an amount of money.
    pub fn currency(&self) -> &str {
        self.currency.as_deref().unwrap_or("$")
    }
}

/// A checked [`Draft`], whose fields it lends through `Deref`.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    draft: Draft,
    /// Planar coordinates, or unit vectors from the earth's centre.
    points: Vec<Point>,
    table: Option<table::Table>,
}

impl Problem {
    /// Checks all but the model's settings, which [`Self::new`] asks its family about.
    pub(crate) fn with_checked_data(draft: Draft) -> Result<Self, Invalid> {
        validate::draft(&draft)?;
        let points = draft.sites.iter().map(|site| geometry::point_of(site, draft.metric.kind)).collect();
        let is_tabled = draft.metric.kind == MetricKind::Matrix;
        let table = is_tabled.then(|| table::Table::of(&draft.metric, draft.sites.len())).flatten();
        let problem = Self { draft, points, table };
        validate::polygons(&problem)?;
        Ok(problem)
    }

    /// The sites with demand.
    pub(crate) fn customers(&self) -> Vec<usize> {
        (0..self.sites.len()).filter(|&site| self.sites[site].demand > 0.0).collect()
    }

    /// About how many pairs of a customer and a candidate there are.
    pub(crate) fn pairs(&self) -> f64 {
        self.sites.len() as f64 * self.candidates().len() as f64
    }

    /// The sites that may open.
    pub(crate) fn candidates(&self) -> Vec<usize> {
        (0..self.sites.len()).filter(|&site| self.sites[site].may_open()).collect()
    }
}

impl Deref for Problem {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        &self.draft
    }
}

fn current_format() -> u32 {
    FORMAT
}

fn one() -> f64 {
    1.0
}

fn is_one(value: &f64) -> bool {
    *value == 1.0
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
