//! One possible future, product or period.

use serde::{Deserialize, Serialize};

use super::Matrix;

/// Values that are absent here come from the site, or failing that from the problem or its model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario: an object with a name, a probability and demands")]
#[non_exhaustive]
pub struct Scenario {
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub probability: f64,
    pub demand: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distances: Option<Matrix>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transport_rate: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variance_ratio: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order_cost: Option<PerSite>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shipment_cost: Option<PerSite>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inbound_cost: Option<PerSite>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lead_time: Option<PerSite>,
    /// Paid by each facility that serves any demand in this scenario.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tooling_cost: Option<PerSite>,
    /// Where the page centred this scenario's growth, as `[x, y]` or `[lon, lat]`. Solvers ignore it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub growth_point: Option<[f64; 2]>,
}

impl Scenario {
    pub fn new(name: impl Into<String>, probability: f64, demand: Vec<f64>) -> Self {
        Self { name: name.into(), probability, demand, ..Self::default() }
    }

    /// The values that may differ by site, under their names in the file.
    pub(crate) fn per_site(&self) -> [(&'static str, &Option<PerSite>); 5] {
        [
            ("order_cost", &self.order_cost),
            ("shipment_cost", &self.shipment_cost),
            ("inbound_cost", &self.inbound_cost),
            ("lead_time", &self.lead_time),
            ("tooling_cost", &self.tooling_cost),
        ]
    }
}

/// One number for all sites, or one for each.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "must be a number, or a list with a number for each site")]
pub enum PerSite {
    All(f64),
    Each(Vec<f64>),
}

impl PerSite {
    pub fn at(&self, site: usize) -> f64 {
        match self {
            Self::All(value) => *value,
            Self::Each(values) => values[site],
        }
    }
}
