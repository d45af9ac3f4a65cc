//! Features, from GeoJSON, KML or a shapefile, as a table.

use super::geometry::Location;
use super::number::Mark;
use super::projection::{Crs, Frame};
use super::report::Reading;
use super::sheet::Sheet;
use super::{Meaning, outlines};
use crate::problem::{Invalid, MAX_SITES};

const MOST_PROPERTIES: usize = 500;
/// Room for the lines of an exported plan, which are no sites.
const MOST_FEATURES: usize = 3 * MAX_SITES;

#[derive(Default)]
pub struct Feature {
    pub id: String,
    pub properties: Vec<(String, String)>,
    pub location: Location,
}

pub fn check_count(name: &str, count: usize) -> Result<(), Invalid> {
    let complaint = || format!("has {count} features, but must have from 1 to 20,000 sites");
    if (1..=MOST_FEATURES).contains(&count) { Ok(()) } else { Err(Invalid::new(name, complaint())) }
}

/// Features count from 1.
pub fn unreadable(name: &str, number: usize, cause: impl std::fmt::Display) -> Invalid {
    Invalid::new(format!("{name}, feature {number} (geometry)"), format!("cannot be read: {cause}"))
}

pub fn sheet(name: &str, features: &[Feature], crs: Option<&Crs>, reading: &mut Reading) -> Result<Sheet, Invalid> {
    check_count(name, features.len())?;
    let locations = || features.iter().map(|feature| &feature.location);
    let frame = Frame::of(name, crs, &locations().filter_map(Location::point).collect::<Vec<_>>(), reading)?;
    let has_geometry = locations().any(|location| !matches!(location, Location::Nowhere));
    let keys = keys(features, has_geometry);
    let has_ids = features.iter().any(|feature| !feature.id.is_empty());
    let id_heading = has_ids.then_some(if keys.contains(&"id") { "feature id" } else { "id" });
    let position_headings = frame.headings().into_iter().filter(|_| has_geometry);

    let (id_column, projection) = (has_ids.then_some(keys.len()), frame.projection());
    let mut sheet = Sheet { has_features: true, id_column, projection, ..Sheet::new(name, Some(Mark::Point)) };
    sheet.push(0, keys.iter().copied().chain(id_heading).chain(position_headings))?;
    let mut blanks = 0;
    for (index, feature) in features.iter().enumerate() {
        let position = match &feature.location {
            Location::Line => continue,
            Location::Nowhere if has_geometry && sheet.projection.is_none() => feature.position_in_properties(),
            location => location.cells(&frame),
        };
        let id = has_ids.then_some(feature.id.as_str());
        let rows_before = sheet.rows.len();
        let cells = keys.iter().map(|key| feature.property(key)).chain(id).chain(position.iter().map(String::as_str));
        sheet.push(index + 1, cells)?;
        blanks += usize::from(sheet.rows.len() == rows_before);
    }
    sheet.neighbourhoods = outlines::neighbourhoods(name, (1..).zip(locations()), &frame, reading);
    describe(name, features, blanks, reading);
    Ok(sheet)
}

/// The properties that become columns. Where there is geometry, it says where a feature is.
fn keys(features: &[Feature], has_geometry: bool) -> Vec<&str> {
    let (mut keys, mut seen) = (Vec::new(), std::collections::HashSet::new());
    for (key, _) in features.iter().flat_map(|feature| &feature.properties) {
        let is_position = || has_geometry && Meaning::of(key).is_some_and(|(meaning, _)| meaning.is_coordinate());
        if keys.len() < MOST_PROPERTIES && seen.insert(key) && !is_position() {
            keys.push(key.as_str());
        }
    }
    keys
}

fn describe(name: &str, features: &[Feature], blanks: usize, reading: &mut Reading) {
    let count = |is_counted: fn(&Location) -> bool| features.iter().filter(|one| is_counted(&one.location)).count();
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

impl Feature {
    fn property(&self, key: &str) -> &str {
        self.properties.iter().find(|(other, value)| other == key && !value.is_empty()).map_or("", |(_, value)| value)
    }

    fn position_in_properties(&self) -> [String; 2] {
        [Meaning::Lon, Meaning::Lat].map(|wanted| {
            let ranked = self.properties.iter().filter_map(|(key, value)| {
                Meaning::of(key).filter(|(meaning, _)| *meaning == wanted).map(|(_, rank)| (rank, value))
            });
            ranked.min_by_key(|(rank, _)| *rank).map(|(_, value)| value.clone()).unwrap_or_default()
        })
    }
}
