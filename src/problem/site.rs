//! A place that may need service, host a facility, or both.

use serde::{Deserialize, Deserializer, Serialize};

use super::{Norm, is_default, is_one, one};

#[derive(Clone, Debug, PartialEq, Serialize)]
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
    pub demand: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub fixed_cost: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub role: Role,
    /// Whether a facility stands here today. It binds no solver: only `role` does.
    #[serde(skip_serializing_if = "is_default")]
    pub existing: bool,
    /// The most that a facility or plant here ships. No limit, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<f64>,
    /// For each unit that a facility or plant here ships.
    #[serde(skip_serializing_if = "is_default")]
    pub handling_cost: f64,
    /// The chance that the site calls for service.
    #[serde(skip_serializing_if = "is_one")]
    pub demand_probability: f64,
    /// The chance that a facility here is down. The model's, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure_probability: Option<f64>,
    /// The cost of leaving a unit of this site's demand unserved. The model's, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub penalty: Option<f64>,
    /// The most that losing a facility here may cost. The model's `limit`, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure_limit: Option<f64>,
    /// The pull of a store here.
    #[serde(skip_serializing_if = "is_one")]
    pub attraction: f64,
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

/// How a site is read. Its default demand depends on its role, so NaN stands for none until both are known.
#[derive(Deserialize)]
#[serde(remote = "Site", deny_unknown_fields, expecting = "a site: an object with a name")]
struct SiteInFile {
    name: String,
    lat: Option<f64>,
    lon: Option<f64>,
    x: Option<f64>,
    y: Option<f64>,
    z: Option<f64>,
    #[serde(default = "unstated")]
    demand: f64,
    #[serde(default)]
    fixed_cost: f64,
    #[serde(default)]
    role: Role,
    #[serde(default)]
    existing: bool,
    capacity: Option<f64>,
    #[serde(default)]
    handling_cost: f64,
    #[serde(default = "one")]
    demand_probability: f64,
    failure_probability: Option<f64>,
    penalty: Option<f64>,
    failure_limit: Option<f64>,
    #[serde(default = "one")]
    attraction: f64,
    neighbourhood: Option<Neighbourhood>,
    order_cost: Option<f64>,
    shipment_cost: Option<f64>,
    inbound_cost: Option<f64>,
    lead_time: Option<f64>,
}

fn unstated() -> f64 {
    f64::NAN
}

impl<'de> Deserialize<'de> for Site {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let site = SiteInFile::deserialize(deserializer)?;
        Ok(if site.demand.is_nan() { Self { demand: f64::from(!site.role.is_outsider()), ..site } } else { site })
    }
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
            capacity: None,
            handling_cost: 0.0,
            demand_probability: 1.0,
            failure_probability: None,
            penalty: None,
            failure_limit: None,
            attraction: 1.0,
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
    /// Never a facility. In the network model, it supplies the facilities.
    Plant,
    /// Never a facility. In the market-share model, it is a competitor's store.
    Rival,
}

impl Role {
    /// Whether it is neither a customer nor ours to open.
    #[doc(hidden)]
    pub fn is_outsider(self) -> bool {
        matches!(self, Self::Plant | Self::Rival)
    }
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
    /// Any shape, in pieces. Each is the convex hull of its vertices.
    Union { pieces: Vec<Vec<[f64; 2]>> },
}

impl Neighbourhood {
    pub fn disc(radius: f64) -> Self {
        Self::Ball { radius, norm: Norm::EUCLIDEAN }
    }

    pub(crate) fn vertices_mut(&mut self) -> impl Iterator<Item = &mut [f64; 2]> {
        let lists = match self {
            Self::Ball { .. } => &mut [],
            Self::Polygon { vertices } => std::slice::from_mut(vertices),
            Self::Union { pieces } => &mut pieces[..],
        };
        lists.iter_mut().flatten()
    }
}
