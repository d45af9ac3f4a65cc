//! GeoJSON features, and JSON lists of objects, as tables.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::Meaning;
use super::geometry::{Location, locate};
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
    let records = records(json::parse(text)?)?;
    // Room for the lines of an exported plan, which are no sites.
    if !(1..=3 * MAX_SITES).contains(&records.len()) {
        return Err(Invalid::new(name, format!("has {} features, but must have from 1 to 5,000 sites", records.len())));
    }
    let location = |(index, record): (usize, &Value)| {
        let place = || format!("{name}, feature {} (geometry)", index + 1);
        locate(&record["geometry"]).map_err(|cause| Invalid::new(place(), format!("cannot be read: {cause}")))
    };
    let locations = records.iter().enumerate().map(location).collect::<Result<Vec<_>, _>>()?;
    let has_geometry = locations.iter().any(|location| !matches!(location, Location::Nowhere));
    let keys = keys(&records, has_geometry);
    let has_ids = records.iter().any(|record| !id(record).is_empty());
    let id_heading = has_ids.then_some(if keys.contains(&"id") { "feature id" } else { "id" });
    let position_headings = ["longitude", "latitude"].into_iter().filter(|_| has_geometry);

    let id_column = has_ids.then_some(keys.len());
    let mut sheet = Sheet { has_features: true, id_column, ..Sheet::new(name, Some(Mark::Point)) };
    sheet.push(0, keys.iter().copied().chain(id_heading).chain(position_headings))?;
    let mut blanks = 0;
    for (index, (record, location)) in records.iter().zip(&locations).enumerate() {
        let position = match location {
            Location::Line => continue,
            Location::Nowhere if has_geometry => position_in_properties(record),
            Location::Nowhere => Default::default(),
            Location::Point(cells) | Location::Centroid { cells, .. } => cells.clone(),
        };
        let property = |key: &&str| properties(record).and_then(|all| all.get(*key)).map(cell).unwrap_or_default();
        let rows_before = sheet.rows.len();
        sheet.push(index + 1, keys.iter().map(property).chain(has_ids.then(|| id(record))).chain(position))?;
        blanks += usize::from(sheet.rows.len() == rows_before);
    }
    describe(name, &locations, blanks, reading);
    Ok(sheet)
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

/// The properties that become columns. Where there is geometry, it says where a feature is.
fn keys(records: &[Value], has_geometry: bool) -> Vec<&str> {
    let mut keys: Vec<&str> = Vec::new();
    for key in records.iter().flat_map(properties).flat_map(Map::keys) {
        let is_position = || has_geometry && Meaning::of(key).is_some_and(|(meaning, _)| meaning.is_coordinate());
        if keys.len() < MOST_PROPERTIES && !keys.contains(&key.as_str()) && !is_position() {
            keys.push(key);
        }
    }
    keys
}

fn describe(name: &str, locations: &[Location], blanks: usize, reading: &mut Reading) {
    let count = |is_counted: fn(&Location) -> bool| locations.iter().filter(|location| is_counted(location)).count();
    let areas = count(|location| matches!(location, Location::Centroid { .. }));
    let crossings = count(|location| matches!(location, Location::Centroid { crosses_antimeridian: true, .. }));
    let lines = count(|location| matches!(location, Location::Line));
    let notes = [
        (areas, "each feature that is not a point", "stands at its centroid"),
        (crossings, "features that cross the 180th meridian", "were measured across it"),
        (lines, "features that are lines", "were left out"),
        (blanks, "features with neither a place nor properties", "were left out"),
    ];
    for (count, subject, fate) in notes.into_iter().filter(|(count, ..)| *count > 0) {
        reading.note(format!("{name}: {subject} ({count} in all) {fate}."));
    }
}

fn is_feature(record: &Value) -> bool {
    record.get("geometry").is_some() || record["type"] == "Feature"
}

fn properties(record: &Value) -> Option<&Map<String, Value>> {
    if is_feature(record) { record["properties"].as_object() } else { record.as_object() }
}

/// A feature's id stands beside its properties. As a name, a number keeps every digit.
fn id(record: &Value) -> String {
    match &record["id"] {
        Value::String(id) if is_feature(record) => id.clone(),
        Value::Number(id) if is_feature(record) => id.to_string(),
        _ => String::new(),
    }
}

fn position_in_properties(record: &Value) -> [String; 2] {
    [Meaning::Lon, Meaning::Lat].map(|wanted| {
        let ranked = properties(record).into_iter().flatten().filter_map(|(key, value)| {
            Meaning::of(key).filter(|(meaning, _)| *meaning == wanted).map(|(_, rank)| (rank, value))
        });
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, value)| cell(value)).unwrap_or_default()
    })
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or_else(|| other.to_string(), unambiguous),
    }
}
