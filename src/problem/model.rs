//! The question asked of the sites, as the file states it.

use serde::{Deserialize, Deserializer, Serialize, de};

use super::{Kind, is_default};

/// Every model's settings side by side. Those that `kind` does not use are kept and ignored.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a model: an object with a kind")]
#[non_exhaustive]
pub struct Model {
    pub kind: Kind,
    /// How many facilities open.
    #[serde(default, deserialize_with = "count", skip_serializing_if = "Option::is_none")]
    pub p: Option<usize>,
    /// How far a facility covers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius: Option<f64>,
    /// The share of demand that set covering must cover. All of it, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coverage: Option<f64>,
    /// The chance that a vehicle is out on another call.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub busy_probability: Option<f64>,
    /// The most vehicles on one site.
    #[serde(default, deserialize_with = "count", skip_serializing_if = "Option::is_none")]
    pub max_per_site: Option<usize>,
    /// The weights of the ordered median.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<Weights>,
    /// Whether the ordered median multiplies distances by demand.
    #[serde(default, skip_serializing_if = "is_default")]
    pub weighted: bool,
    /// Whether the ordered median charges fixed costs.
    #[serde(default, skip_serializing_if = "is_default")]
    pub setup_costs: bool,
    /// How many of the farthest sites the probabilistic center counts.
    #[serde(default, deserialize_with = "count", skip_serializing_if = "Option::is_none")]
    pub k: Option<usize>,
    /// The weight of the everyday cost against the expected failure cost.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<f64>,
    /// For sites without their own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure_probability: Option<f64>,
    /// The cost of leaving one unit of demand unserved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub penalty: Option<f64>,
    /// Whether the expected failure model charges fixed costs in full, rather than times `alpha`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub full_fixed_costs: bool,
    /// How many of a customer's backups count, its first facility included. All, where absent.
    #[serde(default, deserialize_with = "count", skip_serializing_if = "Option::is_none")]
    pub levels: Option<usize>,
    /// Events that take several sites down together.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hazards: Vec<Hazard>,
    /// What multiplies the transport rate for a customer whom a failure sends farther.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub emergency_factor: Option<f64>,
    /// The most that a failure may cost.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<f64>,
    /// Sets of sites that fail together.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hedge_sets: Vec<Vec<usize>>,
    /// What `limit` applies to.
    #[serde(default, skip_serializing_if = "is_default")]
    pub failure_measure: FailureMeasure,
    /// The weight of transport costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta: Option<f64>,
    /// The weight of inventory costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub theta: Option<f64>,
    /// Per order that a facility places (F).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order_cost: Option<f64>,
    /// Per shipment from the supplier (g).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shipment_cost: Option<f64>,
    /// Per unit from the supplier (a).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inbound_cost: Option<f64>,
    /// Per unit and year (H).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holding_cost: Option<f64>,
    /// In days (L).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lead_time: Option<f64>,
    /// The standard normal deviate of the service level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<f64>,
    /// Working days a year (χ).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<f64>,
    /// Variance of daily demand over its mean (γ).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variance_ratio: Option<f64>,
    /// The most regret allowed in any scenario, as a fraction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_regret: Option<f64>,
    /// What risk pooling minimises.
    #[serde(default, skip_serializing_if = "is_default")]
    pub objective: Goal,
    /// Whether risk pooling or the network leaves out fixed costs, as the p-median does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub waive_fixed_costs: bool,
    /// What the scenarios stand for.
    #[serde(default, skip_serializing_if = "is_default")]
    pub scenarios_are: ScenarioMeaning,
    /// Whether a customer of the network may have several sources.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sourcing: Sourcing,
    /// The longest trip to a customer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_distance: Option<f64>,
    /// A trip no longer than this counts as service from nearby.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub service_distance: Option<f64>,
    /// The least share of demand that is served from nearby.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub service_share: Option<f64>,
    /// For a unit over a unit of distance, from a plant. The transport rate, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inbound_rate: Option<f64>,
    /// The power of distance by which a store's pull falls.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decay: Option<f64>,
    /// A store that is nearer pulls as if it were this far. 1, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_distance: Option<f64>,
}

/// It strikes independently of all else, and takes all its sites down.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a hazard: an object with a name, a probability and sites")]
#[non_exhaustive]
pub struct Hazard {
    #[serde(default)]
    pub name: String,
    pub probability: f64,
    pub sites: Vec<usize>,
}

impl Hazard {
    pub fn new(name: impl Into<String>, probability: f64, sites: Vec<usize>) -> Self {
        Self { name: name.into(), probability, sites }
    }
}

impl Model {
    pub fn new(kind: Kind) -> Self {
        Self { kind, ..Self::default() }
    }
}

/// The ordered median's weights λ, for costs sorted from largest to smallest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "weights: an object with a kind")]
#[non_exhaustive]
pub struct Weights {
    pub kind: WeightsKind,
    #[serde(default, deserialize_with = "count", skip_serializing_if = "Option::is_none")]
    pub k: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Vec<f64>>,
}

impl Weights {
    pub fn new(kind: WeightsKind) -> Self {
        Self { kind, ..Self::default() }
    }

    /// One weight for each rank.
    pub fn by_rank(&self, sites: usize) -> Vec<f64> {
        let weight = |rank: usize| match self.kind {
            WeightsKind::Median => 1.0,
            WeightsKind::Center => f64::from(rank == 0),
            WeightsKind::KCentrum => f64::from(Some(rank) < self.k),
            WeightsKind::CentDian if rank == 0 => 1.0,
            WeightsKind::CentDian => 1.0 - self.alpha.unwrap_or_default(),
            WeightsKind::Custom => self.values.as_ref().and_then(|values| values.get(rank)).copied().unwrap_or(0.0),
        };
        (0..sites).map(weight).collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WeightsKind {
    #[default]
    Median,
    Center,
    KCentrum,
    CentDian,
    Custom,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FailureMeasure {
    /// The transport cost after the failure.
    #[default]
    Total,
    /// Its increase over the everyday transport cost.
    Increase,
    /// That increase as a fraction of the everyday transport cost.
    RelativeIncrease,
    /// The transport cost after the failure, plus the fixed costs of all open sites.
    WithFixedCosts,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Goal {
    #[default]
    ExpectedCost,
    MinimaxRegret,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ScenarioMeaning {
    /// One of them comes true: costs are weighed by probability.
    #[default]
    Futures,
    /// All of them are sold: costs add up.
    Products,
    /// All of them pass: costs add up.
    Periods,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Sourcing {
    /// A customer's demand may be divided among facilities.
    #[default]
    Split,
    /// Each customer has one facility.
    Single,
}

/// Reads a count, with a plain complaint about `-1` or `2.5`.
fn count<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<usize>, D::Error> {
    match Option::<f64>::deserialize(deserializer)? {
        Some(value) if value.fract() != 0.0 || !(0.0..1e9).contains(&value) => Err(de::Error::custom(format!(
            "is {}, but must be a whole number from 1 to the number of sites",
            super::shown(value)
        ))),
        value => Ok(value.map(|value| value as usize)),
    }
}
