//! How distances are measured.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Point, dot, is_default, is_one, one, times};

/// Distances as `matrix[customer][facility]`, shared between copies of a problem.
///
/// In a metric, infinity is a pair with no route. A file has `null` there.
pub type Matrix = Arc<Vec<Vec<f64>>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a metric: an object with a kind")]
#[non_exhaustive]
pub struct Metric {
    pub kind: MetricKind,
    /// Sets the unit of great-circle distances. Miles, where absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earth_radius: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub norm: Norm,
    /// Multiplies great-circle and planar distances, since roads are longer than straight lines.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub circuity: f64,
    /// Makes those distances whole numbers, after the circuity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounding: Option<Rounding>,
    /// The sites that the matrix's rows stand for. All, where absent. Any other site has no route to anywhere.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<Vec<usize>>,
    /// Likewise for its columns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<Vec<usize>>,
    #[serde(default, deserialize_with = "routes", skip_serializing_if = "Option::is_none")]
    pub distances: Option<Matrix>,
    /// What to call a unit of planar or matrix distance, such as `minutes`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MetricKind {
    GreatCircle,
    Planar,
    Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rounding {
    Down,
    /// Halves go up.
    Nearest,
}

/// Reads `null` as infinity, which is how JSON writes it.
fn routes<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Matrix>, D::Error> {
    #[derive(Deserialize)]
    #[serde(from = "Option<f64>")]
    struct Route(f64);

    impl From<Option<f64>> for Route {
        fn from(distance: Option<f64>) -> Self {
            Self(distance.unwrap_or(f64::INFINITY))
        }
    }
    let plain = |row: Vec<Route>| row.into_iter().map(|Route(distance)| distance).collect();
    Ok(Option::<Vec<Vec<Route>>>::deserialize(deserializer)?
        .map(|rows| Arc::new(rows.into_iter().map(plain).collect())))
}

impl Metric {
    pub const EARTH_MILES: f64 = 3958.8;
    pub const EARTH_KILOMETRES: f64 = 6371.0;

    pub fn new(kind: MetricKind) -> Self {
        let (earth_radius, rounding, rows, columns, distances, unit) = Default::default();
        Self { kind, earth_radius, norm: Norm::EUCLIDEAN, circuity: 1.0, rounding, rows, columns, distances, unit }
    }

    pub fn matrix(distances: Vec<Vec<f64>>) -> Self {
        Self { distances: Some(Arc::new(distances)), ..Self::new(MetricKind::Matrix) }
    }

    pub fn earth_radius(&self) -> f64 {
        self.earth_radius.unwrap_or(Self::EARTH_MILES)
    }

    /// The distance travelled between two points that are this far apart.
    #[inline]
    pub(crate) fn travelled(&self, straight: f64) -> f64 {
        let distance = straight * self.circuity;
        match self.rounding {
            None => distance,
            Some(Rounding::Down) => distance.floor(),
            Some(Rounding::Nearest) => (distance + 0.5).floor(),
        }
    }

    /// The name of the unit of distance.
    pub fn unit(&self) -> &str {
        let about =
            |radius: f64| self.kind == MetricKind::GreatCircle && (self.earth_radius() / radius - 1.0).abs() < 0.005;
        if about(Self::EARTH_MILES) {
            "miles"
        } else if about(Self::EARTH_KILOMETRES) {
            "km"
        } else {
            self.unit.as_deref().unwrap_or("units")
        }
    }
}

/// The exponent τ of an ℓτ norm: 1 or more, or infinite for the largest coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Norm(pub f64);

impl Norm {
    pub const MANHATTAN: Self = Self(1.0);
    pub const EUCLIDEAN: Self = Self(2.0);
    pub const MAX: Self = Self(f64::INFINITY);

    #[inline(always)]
    pub(crate) fn length(self, vector: Point) -> f64 {
        if self == Self::EUCLIDEAN { dot(vector, vector).sqrt() } else { self.any_length(vector) }
    }

    fn any_length(self, vector: Point) -> f64 {
        let [x, y, z] = vector.map(f64::abs);
        let largest = x.max(y).max(z);
        if self == Self::MANHATTAN {
            x + y + z
        } else if self == Self::MAX || largest == 0.0 {
            largest
        } else {
            // Scaled, so that a large exponent cannot overflow.
            largest * [x, y, z].iter().map(|part| (part / largest).powf(self.0)).sum::<f64>().powf(1.0 / self.0)
        }
    }

    /// The norm that measures gradients of this one.
    pub(crate) fn dual(self) -> Self {
        Self(1.0 / (1.0 - 1.0 / self.0))
    }

    /// A subgradient of the length: the direction in which it grows, at rate 1.
    #[inline(always)]
    pub(crate) fn gradient(self, vector: Point) -> Point {
        let length = self.length(vector);
        if length == 0.0 {
            [0.0; 3]
        } else if self == Self::EUCLIDEAN {
            times(vector, 1.0 / length)
        } else {
            self.any_gradient(vector, length)
        }
    }

    fn any_gradient(self, vector: Point, length: f64) -> Point {
        if self == Self::MAX {
            let longest = vector.iter().position(|part| part.abs() == length);
            std::array::from_fn(|axis| if Some(axis) == longest { vector[axis].signum() } else { 0.0 })
        } else {
            vector.map(|part| if part == 0.0 { 0.0 } else { part.signum() * (part.abs() / length).powf(self.0 - 1.0) })
        }
    }
}

impl Default for Norm {
    fn default() -> Self {
        Self::EUCLIDEAN
    }
}

impl Serialize for Norm {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if *self == Self::MAX { serializer.serialize_str("max") } else { serializer.serialize_f64(self.0) }
    }
}

impl<'de> Deserialize<'de> for Norm {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = serde_json::Value::deserialize(deserializer)?;
        let norm = if value == "max" { Some(Self::MAX) } else { value.as_f64().map(Self) };
        norm.ok_or_else(|| de::Error::custom(format!("is {value}, but must be a number of 1 or more, or \"max\"")))
    }
}
