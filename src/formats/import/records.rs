//! GeoJSON features, and JSON lists of objects.

use geo::{Geometry, LineString};
use serde::Deserialize;
use serde_json::{Value, json};

use super::features::{self, Feature};
use super::geometry::Location;
use super::number::unambiguous;
use super::projection::Crs;
use super::report::Reading;
use super::sheet::Sheet;
use crate::formats::json;
use crate::problem::Invalid;

/// Whether this is JSON, but no problem file.
pub fn is_table(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Typed {
        r#type: String,
    }
    match text.trim_start().strip_prefix('[') {
        Some(rest) => rest.trim_start().starts_with('{'),
        // Broken GeoJSON should be told so, rather than be taken for something else.
        None => serde_json::from_str(text)
            .map_or_else(|_| text.contains("\"FeatureCollection\""), |Typed { r#type }| r#type != "problem"),
    }
}

pub fn sheet(name: &str, text: &str, reading: &mut Reading) -> Result<Sheet, Invalid> {
    let root: Value = json::parse(text)?;
    let stated = crs(&root);
    let records = records(root)?;
    features::check_count(name, records.len())?;
    let crs = stated.or_else(|| records.iter().find_map(|record| crs(&record["geometry"])));
    let feature = |(record, number): (&Value, usize)| {
        let location = locate(&record["geometry"]).map_err(|cause| features::unreadable(name, number, cause))?;
        let properties = if is_feature(record) { &record["properties"] } else { record };
        let properties = properties.as_object().into_iter().flatten().map(|(key, value)| (key.clone(), cell(value)));
        Ok(Feature { id: id(record), properties: properties.collect(), location })
    };
    let features = records.iter().zip(1..).map(feature).collect::<Result<Vec<_>, Invalid>>()?;
    features::sheet(name, &features, crs.as_ref(), reading)
}

/// The `crs` member of the 2008 specification, which GIS programs still write.
fn crs(object: &Value) -> Option<Crs> {
    let (crs, properties) = (&object["crs"], &object["crs"]["properties"]);
    let names = [&properties["name"], &properties["code"], &properties["href"], crs];
    names.into_iter().find(|name| !name.is_null()).map(|name| Crs::named(&cell(name)))
}

fn locate(geometry: &Value) -> Result<Location, String> {
    if let Some([Value::String(x), Value::String(y), ..]) = geometry["coordinates"].as_array().map(Vec::as_slice)
        && !(x.is_empty() && y.is_empty())
    {
        return Ok(Location::Written([x.clone(), y.clone()]));
    }
    let mut parts = Vec::new();
    add_parts(geometry, &mut parts)?;
    Location::of(parts)
}

fn add_parts(geometry: &Value, parts: &mut Vec<Geometry>) -> Result<(), String> {
    if let Some(members) = geometry["geometries"].as_array() {
        return members.iter().try_for_each(|member| add_parts(member, parts));
    }
    if !(geometry.is_object() || geometry.is_null()) {
        return Err("it must be an object with a type and coordinates, or null".to_owned());
    }
    let Some(coordinates) = without_empty_parts(&geometry["coordinates"]) else { return Ok(()) };
    if matches!(geometry["type"].as_str(), Some("LineString" | "MultiLineString")) {
        parts.push(LineString::new(Vec::new()).into());
        return Ok(());
    }
    // The geojson crate indexes positions without checking their length.
    if has_short_position(&coordinates) {
        return Err("a position needs a longitude and a latitude".to_owned());
    }
    let bare = json!({"type": geometry["type"], "coordinates": coordinates});
    let parsed: geojson::Geometry = json::parse_value(&bare, "geometry").map_err(|error| error.to_string())?;
    parts.push(Geometry::try_from(&parsed.value).map_err(|error| error.to_string())?);
    Ok(())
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

fn records(mut root: Value) -> Result<Vec<Value>, Invalid> {
    if let Value::Array(records) = root {
        return Ok(records);
    }
    if let Some(Value::Array(features)) = root.get_mut("features").map(Value::take) {
        return Ok(features);
    }
    match (root["type"].as_str(), root["geometries"].as_array()) {
        (Some("Feature"), _) => Ok(vec![root]),
        (_, Some(geometries)) => Ok(geometries.iter().map(|geometry| json!({"geometry": geometry})).collect()),
        _ => Err(Invalid::new("the file", "has a \"type\", but is not a GeoJSON FeatureCollection or Feature")),
    }
}

fn is_feature(record: &Value) -> bool {
    record.get("geometry").is_some() || record["type"] == "Feature"
}

/// A feature's id stands beside its properties. As a name, a number keeps every digit.
fn id(record: &Value) -> String {
    match &record["id"] {
        Value::String(id) if is_feature(record) => id.clone(),
        Value::Number(id) if is_feature(record) => id.to_string(),
        _ => String::new(),
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or_else(|| other.to_string(), unambiguous),
    }
}
