//! A place that may need service, host a facility, or both.

use serde::{Deserialize, Serialize};

use super::{Norm, is_default, is_one, one};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a site: an object with a name")]
#[non_exhaustive]
pub struct Site {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<f64>,
    #[serde(default = "one")]
    pub demand: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub fixed_cost: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub role: Role,
    /// Whether a facility stands here today. It binds no solver: only `role` does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub existing: bool,
    /// The chance that the site calls for service.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub demand_probability: f64,
    /// The chance that a facility here is down. The model's, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure_probability: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub neighbourhood: Option<Neighbourhood>,
    /// This and the next three replace the risk-pooling model's values at this site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shipment_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inbound_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lead_time: Option<f64>,
}

impl Site {
    /// A candidate site with a demand of 1 and no coordinates.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            lat: None,
            lon: None,
            x: None,
            y: None,
            z: None,
            demand: 1.0,
            fixed_cost: 0.0,
            role: Role::Candidate,
            existing: false,
            demand_probability: 1.0,
            failure_probability: None,
            neighbourhood: None,
            order_cost: None,
            shipment_cost: None,
            inbound_cost: None,
            lead_time: None,
        }
    }

    pub(crate) fn may_open(&self) -> bool {
        matches!(self.role, Role::Candidate | Role::Open)
    }

    /// Whether a facility here can stand anywhere but on the site itself.
    pub(crate) fn has_room(&self) -> bool {
        match &self.neighbourhood {
            Some(Neighbourhood::Ball { radius, .. }) => *radius > 0.0,
            shape => shape.is_some(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Role {
    #[default]
    Candidate,
    /// Never a facility.
    Customer,
    /// Pinned open. It counts toward p.
    Open,
    /// Pinned closed.
    Closed,
}

/// Where a facility opened at a site may stand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "shape", rename_all = "kebab-case", deny_unknown_fields, expecting = "an object with a shape")]
#[non_exhaustive]
pub enum Neighbourhood {
    /// Centred on the site, with its radius in the unit of distance.
    Ball {
        radius: f64,
        #[serde(default, skip_serializing_if = "is_default")]
        norm: Norm,
    },
    /// Convex, with vertices as `[x, y]` or `[lon, lat]`.
    Polygon { vertices: Vec<[f64; 2]> },
}

impl Neighbourhood {
    pub fn disc(radius: f64) -> Self {
        Self::Ball { radius, norm: Norm::EUCLIDEAN }
    }
}
