//! GeoJSON features, and JSON lists of objects, as tables.

use geo::Centroid;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::Meaning;
use super::number::{Mark, unambiguous};
use super::report::Reading;
use super::sheet::Sheet;
use crate::formats::json;
use crate::problem::{Invalid, MAX_SITES};

const MOST_PROPERTIES: usize = 500;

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
    let records = match (root.as_array().or(root["features"].as_array()), root["type"].as_str()) {
        (Some(records), _) => records.as_slice(),
        (None, Some("Feature")) => std::slice::from_ref(&root),
        _ => return Err(Invalid::new("the file", "has a \"type\", but is not a GeoJSON FeatureCollection or Feature")),
    };
    // Room for the lines of an exported plan, which are no sites.
    if !(1..=3 * MAX_SITES).contains(&records.len()) {
        return Err(Invalid::new(name, format!("has {} features, but must have from 1 to 5,000 sites", records.len())));
    }
    let has_features = records.iter().any(|record| record["geometry"].is_object());
    let mut keys: Vec<&str> = Vec::new();
    for key in records.iter().flat_map(properties).flat_map(Map::keys) {
        // The geometry says where a feature is.
        let is_position = has_features && Meaning::of(key).is_some_and(|(meaning, _)| meaning.is_coordinate());
        keys.extend((!is_position && keys.len() < MOST_PROPERTIES && !keys.contains(&&**key)).then_some(&**key));
    }
    let mut sheet = Sheet { has_features: true, ..Sheet::new(name, Some(Mark::Point)) };
    sheet.push(0, keys.iter().chain(["longitude", "latitude"].iter().filter(|_| has_features)))?;
    let (mut areas, mut lines) = (0, 0);
    for (index, record) in records.iter().enumerate() {
        let (geometry, place) = (&record["geometry"], || format!("{name}, feature {} (geometry)", index + 1));
        match geometry["type"].as_str() {
            Some("LineString" | "MultiLineString") => {
                lines += 1;
                continue;
            }
            Some("Point") | None => {}
            Some(_) => areas += 1,
        }
        let centre = if geometry.is_null() { Ok(Vec::new()) } else { centre(geometry) };
        let centre = centre.map_err(|cause| Invalid::new(place(), format!("cannot be read: {cause}")))?;
        let cell = |key: &&str| match properties(record).and_then(|properties| properties.get(*key)) {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.clone(),
            Some(other) => other.as_f64().map_or_else(|| other.to_string(), unambiguous),
        };
        sheet.push(index + 1, keys.iter().map(cell).chain(centre))?;
    }
    if areas > 0 {
        reading.note(format!("{name}: each feature that is not a point ({areas} in all) stands at its centroid."));
    }
    if lines > 0 {
        reading.note(format!("{name}: features that are lines ({lines} in all) were left out."));
    }
    Ok(sheet)
}

fn properties(record: &Value) -> Option<&Map<String, Value>> {
    if record.get("geometry").is_some() || record["type"] == "Feature" {
        record["properties"].as_object()
    } else {
        record.as_object()
    }
}

fn centre(geometry: &Value) -> Result<Vec<String>, String> {
    if let Some([Value::String(x), Value::String(y), ..]) = geometry["coordinates"].as_array().map(Vec::as_slice) {
        return Ok(vec![x.clone(), y.clone()]);
    }
    // The geojson crate indexes positions without checking their length.
    if has_short_position(geometry) {
        return Err("a position needs a longitude and a latitude".to_owned());
    }
    let geometry: geojson::Geometry = json::parse_value(geometry, "geometry").map_err(|error| error.to_string())?;
    let shape = geo::Geometry::<f64>::try_from(&geometry.value).map_err(|error| error.to_string())?;
    let centre = shape.centroid().ok_or("it has no coordinates")?;
    Ok(vec![unambiguous(centre.x()), unambiguous(centre.y())])
}

fn has_short_position(value: &Value) -> bool {
    match value {
        Value::Array(parts) if parts.iter().all(Value::is_number) => parts.len() < 2,
        Value::Array(parts) => parts.iter().any(has_short_position),
        Value::Object(fields) => fields.values().any(has_short_position),
        _ => false,
    }
}
