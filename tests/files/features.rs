//! GeoJSON features: their ids, and where their geometry puts them.

use serde_json::{Value, json};
use sitelab::Site;
use sitelab::internal::import::{Choices, Fix};

use crate::reading::{draft, error, fixed, report, report_of};

fn feature(geometry: Value, properties: Value) -> Value {
    json!({"type": "Feature", "geometry": geometry, "properties": properties})
}

fn with_id(id: Value, properties: Value) -> Value {
    json!({"type": "Feature", "id": id, "geometry": point(-100.0, 40.0), "properties": properties})
}

fn collection(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

fn shape(kind: &str, coordinates: Value) -> Value {
    json!({"type": kind, "coordinates": coordinates})
}

fn group(geometries: &[Value]) -> Value {
    json!({"type": "GeometryCollection", "geometries": geometries})
}

fn point(lon: f64, lat: f64) -> Value {
    shape("Point", json!([lon, lat]))
}

fn ring([west, east]: [i32; 2], [south, north]: [i32; 2]) -> Value {
    json!([[west, south], [east, south], [east, north], [west, north], [west, south]])
}

fn names(sites: &[Site]) -> Vec<&str> {
    sites.iter().map(|site| site.name.as_str()).collect()
}

#[track_caller]
fn assert_stands_at(geometry: Value, [lon, lat]: [f64; 2]) {
    let file = collection(&[feature(geometry, json!({"name": "A"}))]);
    let site = &report(&file, &[Fix::KeepCoordinates, Fix::EastPositive]).draft.unwrap().sites[0];
    let found = [site.lon.unwrap(), site.lat.unwrap()];
    assert!((found[0] - lon).hypot(found[1] - lat) < 1e-9, "{found:?} for {file}");
}

#[test]
fn an_id_names_a_feature_that_has_no_name() {
    let unnamed = [with_id(json!("DC-7"), Value::Null), with_id(json!(9007199254740993_u64), json!({}))];
    assert_eq!(names(&draft(collection(&unnamed)).sites), ["DC-7", "9007199254740993"]);
    let partly_named = [with_id(json!(1), json!({"name": "Depot"})), with_id(json!(0), json!({}))];
    assert_eq!(names(&draft(collection(&partly_named)).sites), ["Depot", "0"]);
    assert!(!report(collection(&partly_named), &[]).notes.concat().contains("not used"));
    assert_eq!(names(&draft(collection(&[with_id(json!(0), json!({"id": "own"}))])).sites), ["own"]);
}

#[test]
fn a_distance_table_may_know_features_by_their_ids() {
    let site = |id: &str, name: &str| {
        let mut feature = with_id(json!(id), json!({"name": name}));
        for extra in 0..30 {
            feature["properties"][format!("field {extra}")] = json!("text");
        }
        feature
    };
    let sites = collection(&[site("n1", "North"), site("s1", "South")]);
    let files = [("sites.geojson", sites.as_bytes()), ("times.csv", b"minutes,s1,n1\ns1,0,4\nn1,9,0\n")];
    let read = report_of(&files, &Choices::default()).draft.unwrap();
    assert_eq!(names(&read.sites), ["North", "South"]);
    assert_eq!(serde_json::to_value(&read.metric).unwrap()["distances"], json!([[0.0, 9.0], [4.0, 0.0]]));
}

#[test]
fn empty_geometry_is_the_same_as_none() {
    let empties = [
        Value::Null,
        json!({}),
        shape("Point", json!([])),
        shape("Point", Value::Null),
        shape("Point", json!([null, null])),
        shape("Point", json!(["", ""])),
        shape("LineString", json!([])),
        shape("Polygon", json!([[]])),
        shape("MultiPolygon", json!([[[]]])),
        group(&[]),
        group(&[shape("MultiPoint", json!([]))]),
    ];
    for empty in empties {
        let file = collection(&[
            feature(point(-100.0, 40.0), json!({"name": "A"})),
            feature(empty.clone(), json!({"name": "B", "lat": 41, "lon": -101})),
            feature(empty.clone(), json!({"name": "Reno, NV"})),
            feature(empty.clone(), json!({"name": "Gotham"})),
        ]);
        assert!(error(&file).contains("\"Gotham\" (t.csv, feature 4)"), "{empty}: {}", error(&file));
        let sites = fixed(&file, Fix::SkipUnlocated);
        assert_eq!(names(&sites), ["A", "B", "Reno, NV"]);
        assert_eq!((sites[1].lon, sites[1].lat), (Some(-101.0), Some(41.0)));
        let planar = collection(&[feature(empty, json!({"name": "A", "x": 3, "y": 4}))]);
        assert_eq!(draft(planar).sites[0].x, Some(3.0));
    }
}

#[test]
fn a_feature_that_holds_nothing_is_left_out_with_a_note() {
    let file = collection(&[feature(point(-100.0, 40.0), Value::Null), feature(Value::Null, json!({}))]);
    assert_eq!(draft(&file).sites.len(), 1);
    assert!(report(&file, &[]).notes.concat().contains("neither a place nor properties (1 in all)"));
}

#[test]
fn half_a_position_is_an_error() {
    for broken in [shape("Point", json!([5])), shape("Point", json!([5, null])), group(&[shape("Point", json!([5]))])] {
        let error = error(collection(&[feature(broken, json!({"name": "A"}))]));
        assert!(error.contains("feature 1 (geometry) cannot be read"), "{error}");
    }
}

#[test]
fn a_collection_stands_at_its_areas_or_else_its_points() {
    let area = shape("Polygon", json!([ring([-102, -100], [40, 42])]));
    let line = shape("LineString", json!([[-90, 30], [-80, 30]]));
    assert_stands_at(group(&[point(-90.0, 35.0), group(&[area, shape("Point", json!([]))])]), [-101.0, 41.0]);
    assert_stands_at(group(&[line.clone(), point(-90.0, 35.0)]), [-90.0, 35.0]);
    assert_stands_at(shape("MultiPolygon", json!([[], [ring([-102, -100], [40, 42]), []]])), [-101.0, 41.0]);
    let file = collection(&[feature(point(-100.0, 40.0), Value::Null), feature(group(&[line]), Value::Null)]);
    assert_eq!(draft(file).sites.len(), 1);
}

#[test]
fn a_file_of_bare_geometries_has_a_site_for_each() {
    let sites = draft(group(&[point(-100.0, 40.0), point(-90.0, 35.0)]).to_string()).sites;
    assert_eq!(sites.iter().map(|site| site.lon).collect::<Vec<_>>(), [Some(-100.0), Some(-90.0)]);
}

#[test]
fn a_shape_across_the_antimeridian_stands_inside_itself() {
    let lats = [-18, -16];
    let halves = [json!([ring([176, 180], lats)]), json!([ring([-180, -178], lats)])];
    assert_stands_at(shape("MultiPolygon", json!(halves)), [179.0, -17.0]);
    assert_stands_at(group(&halves.map(|half| shape("Polygon", half))), [179.0, -17.0]);
    assert_stands_at(shape("Polygon", json!([ring([178, -176], lats)])), [-179.0, -17.0]);
    assert_stands_at(shape("Polygon", json!([ring([-176, 178], lats)])), [-179.0, -17.0]);
    assert_stands_at(shape("Polygon", json!([ring([178, 184], lats)])), [-179.0, -17.0]);
    assert_stands_at(shape("MultiPoint", json!([[179, -17], [-177, -17]])), [-179.0, -17.0]);
    // An area of 80 about 180°, less a hole of 16 about 182°.
    let holed = json!([ring([175, -175], [0, 8]), ring([-180, -176], [2, 6])]);
    assert_stands_at(shape("Polygon", holed), [179.5, 4.0]);
    let file = collection(&[feature(shape("Polygon", json!([ring([178, -176], lats)])), Value::Null)]);
    assert!(report(file, &[]).notes.concat().contains("cross the 180th meridian (1 in all)"));
}

#[test]
fn other_wide_shapes_stay_where_they_are() {
    assert_stands_at(shape("MultiPolygon", json!([[ring([-80, -70], [0, 2])], [ring([80, 90], [0, 2])]])), [5.0, 1.0]);
    assert_stands_at(shape("Polygon", json!([ring([-180, 180], [10, 20])])), [0.0, 15.0]);
    let cap = json!([[[-180, -90], [180, -90], [180, -70], [60, -70], [-60, -70], [-180, -70], [-180, -90]]]);
    assert_stands_at(shape("Polygon", cap), [0.0, -80.0]);
    let in_metres = shape("Polygon", json!([ring([500_000, 500_400], [10, 20])]));
    assert!(error(collection(&[feature(in_metres, Value::Null)])).contains("500200"));
}
