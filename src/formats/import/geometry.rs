//! Where a GeoJSON geometry puts its site.

use geo::{Centroid, CoordsIter, Geometry, GeometryCollection};
use serde_json::{Value, json};

use super::antimeridian;
use super::number::unambiguous;
use crate::formats::json;

pub enum Location {
    /// The geometry is null or empty.
    Nowhere,
    /// It has only lines, which are no sites.
    Line,
    /// Longitude and latitude, as a table's cells.
    Point([String; 2]),
    Centroid {
        cells: [String; 2],
        crosses_antimeridian: bool,
    },
}

/// The error says what is wrong with the geometry.
pub fn locate(geometry: &Value) -> Result<Location, String> {
    if let Some([Value::String(x), Value::String(y), ..]) = geometry["coordinates"].as_array().map(Vec::as_slice)
        && !(x.is_empty() && y.is_empty())
    {
        return Ok(Location::Point([x.clone(), y.clone()]));
    }
    let mut parts = Parts::default();
    parts.add(geometry)?;
    Ok(match (parts.areas.is_empty(), parts.points.as_slice()) {
        (false, _) => centroid(parts.areas),
        (true, []) if parts.has_lines => Location::Line,
        (true, []) => Location::Nowhere,
        (true, [Geometry::Point(point)]) => Location::Point([point.x(), point.y()].map(unambiguous)),
        (true, _) => centroid(parts.points),
    })
}

/// A geometry taken apart into single points and polygons.
#[derive(Default)]
struct Parts {
    points: Vec<Geometry>,
    areas: Vec<Geometry>,
    has_lines: bool,
}

impl Parts {
    fn add(&mut self, geometry: &Value) -> Result<(), String> {
        if let Some(members) = geometry["geometries"].as_array() {
            return members.iter().try_for_each(|member| self.add(member));
        }
        if !(geometry.is_object() || geometry.is_null()) {
            return Err("it must be an object with a type and coordinates, or null".to_owned());
        }
        let Some(coordinates) = without_empty_parts(&geometry["coordinates"]) else { return Ok(()) };
        if matches!(geometry["type"].as_str(), Some("LineString" | "MultiLineString")) {
            self.has_lines = true;
            return Ok(());
        }
        // The geojson crate indexes positions without checking their length.
        if has_short_position(&coordinates) {
            return Err("a position needs a longitude and a latitude".to_owned());
        }
        let bare = json!({"type": geometry["type"], "coordinates": coordinates});
        let parsed: geojson::Geometry = json::parse_value(&bare, "geometry").map_err(|error| error.to_string())?;
        match Geometry::try_from(&parsed.value).map_err(|error| error.to_string())? {
            Geometry::MultiPoint(points) => self.points.extend(points.into_iter().map(Geometry::Point)),
            Geometry::MultiPolygon(polygons) => self.areas.extend(polygons.into_iter().map(Geometry::Polygon)),
            point @ Geometry::Point(_) => self.points.push(point),
            polygon => self.areas.push(polygon),
        }
        Ok(())
    }
}

/// Programs write an empty shape as `[]`, `[[]]`, `null` or `[null, null]`.
fn without_empty_parts(coordinates: &Value) -> Option<Value> {
    match coordinates {
        Value::Array(position) if position.iter().any(Value::is_number) => Some(coordinates.clone()),
        Value::Array(parts) => {
            let parts: Vec<Value> = parts.iter().filter_map(without_empty_parts).collect();
            (!parts.is_empty()).then_some(Value::Array(parts))
        }
        other => (!other.is_null() && other != "").then(|| other.clone()),
    }
}

fn has_short_position(coordinates: &Value) -> bool {
    match coordinates.as_array().map(Vec::as_slice) {
        Some([Value::Number(_)]) => true,
        parts => parts.is_some_and(|parts| parts.iter().any(has_short_position)),
    }
}

fn centroid(mut parts: Vec<Geometry>) -> Location {
    let is_on_globe = antimeridian::are_in_degrees(&parts);
    if is_on_globe {
        antimeridian::join(&mut parts);
    }
    let shape = GeometryCollection(parts);
    let Some(centre) = shape.centroid() else { return Location::Nowhere };
    let lon = if is_on_globe { antimeridian::wrap(centre.x()) } else { centre.x() };
    let crosses_antimeridian = is_on_globe && shape.coords_iter().any(|at| at.x.abs() > 180.0);
    Location::Centroid { cells: [lon, centre.y()].map(unambiguous), crosses_antimeridian }
}
