//! WKT, KML, shapefiles, projections, and polygons as neighbourhoods.

use std::io::Cursor;

use serde_json::json;
use shapefile::dbase::{FieldValue, Record, TableWriterBuilder};
use sitelab::internal::import::{Choices, Fix};
use sitelab::{MetricKind, Neighbourhood};

use crate::books::escaped;
use crate::random::Dice;
use crate::reading::{draft, error, fixed, report, report_of, zipped};

pub const UTM: &str = r#"PROJCS["NAD_1983_UTM_Zone_16N",GEOGCS["GCS_North_American_1983",PRIMEM["Greenwich",0.0],
    UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],UNIT["Meter",1.0]]"#;

pub struct Shop {
    pub name: String,
    pub lat: f64,
    pub lon: f64,
    pub demand: f64,
}

/// Around Kansas, with awkward names and with numbers that could be taken for thousands.
pub fn random_shops(seed: u64) -> Vec<Shop> {
    let mut dice = Dice::new(seed);
    let shop = |number| {
        let name =
            format!("{} {number}", dice.pick(&["Łódź & Sons", "<Depot>", "O'Neil, \"Jr\"", "東京", "Point (A)"]));
        let mut thousandths = |low, high| dice.whole(low, high) as f64 / 1000.0;
        Shop {
            name,
            lat: thousandths(37_000, 40_000),
            lon: -thousandths(95_000, 99_000),
            demand: thousandths(1, 900_000),
        }
    };
    (1..3 + seed % 7).map(shop).collect()
}

fn csv_cell(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

pub fn as_csv(shops: &[Shop]) -> String {
    let row = |shop: &Shop| format!("{},{:.4},{:.4},{:.4}\n", csv_cell(&shop.name), shop.lat, shop.lon, shop.demand);
    format!("name,lat,lon,demand\n{}", shops.iter().map(row).collect::<String>())
}

pub fn as_kml(shops: &[Shop], data: fn(f64) -> String) -> String {
    let placemark = |Shop { name, lat, lon, demand }: &Shop| {
        let point = format!("<Point><coordinates>\n {lon}, {lat},0 </coordinates></Point>");
        format!("<Placemark><name>{}</name>{}{point}</Placemark>", escaped(name), data(*demand))
    };
    format!("<kml><Document><name>Map</name>{}</Document></kml>", shops.iter().map(placemark).collect::<String>())
}

pub fn extended_data(demand: f64) -> String {
    format!("<ExtendedData><Data name=\"demand\"><value>{demand:.4}</value></Data></ExtendedData>")
}

pub fn shp<S: shapefile::record::EsriShape>(shapes: impl IntoIterator<Item = S>) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = shapefile::ShapeWriter::new(&mut bytes);
    shapes.into_iter().for_each(|shape| writer.write_shape(&shape).unwrap());
    drop(writer);
    bytes.into_inner()
}

pub fn points(shops: &[Shop]) -> Vec<u8> {
    shp(shops.iter().map(|shop| shapefile::Point::new(shop.lon, shop.lat)))
}

pub fn dbf(shops: &[Shop]) -> Vec<u8> {
    let record = |shop: &Shop| {
        let mut record = Record::default();
        record.insert("NAME".into(), FieldValue::Character(Some(shop.name.clone())));
        record.insert("DEMAND".into(), FieldValue::Numeric(Some(shop.demand)));
        record
    };
    let mut bytes = Cursor::new(Vec::new());
    let builder = TableWriterBuilder::new().add_character_field("NAME".try_into().unwrap(), 30);
    let writer = builder.add_numeric_field("DEMAND".try_into().unwrap(), 12, 3).build_with_dest(&mut bytes);
    writer.write_records(&shops.iter().map(record).collect::<Vec<_>>()).unwrap();
    bytes.into_inner()
}

fn geojson(crs: Option<&str>, geometries: &[serde_json::Value]) -> String {
    let feature = |geometry| json!({"type": "Feature", "properties": {"demand": 1}, "geometry": geometry});
    let (crs, features) = (crs.map(|name| json!({"properties": {"name": name}})), geometries.iter().map(feature));
    json!({"type": "FeatureCollection", "crs": crs, "features": features.collect::<Vec<_>>()}).to_string()
}

fn projected(crs: Option<&str>, at: [f64; 2]) -> String {
    geojson(crs, &[json!({"type": "Point", "coordinates": at})])
}

#[test]
fn random_sites_survive_every_map_format() {
    let schema_data = |demand| format!("<SchemaData><SimpleData name='Demand'>{demand:.4}</SimpleData></SchemaData>");
    let html = |demand| {
        format!("<description><![CDATA[<table><tr><td>Demand</td><td>{demand:.4}</td></tr></table>]]></description>")
    };
    let labelled = |demand| format!("<description>Open: daily&lt;br>Demand: {demand:.4}</description>");
    let renamed =
        |demand| format!("<Data name='f1'><displayName>Demand</displayName><value>{demand:.4}</value></Data>");
    for seed in 0..20 {
        let shops = random_shops(seed);
        let as_wkt = |form: &str| {
            let row = |shop: &Shop| {
                let geometry = form.replace('@', &format!("{} {}", shop.lon, shop.lat));
                format!("{},{geometry},{:.4}\n", csv_cell(&shop.name), shop.demand)
            };
            format!("name,geom,demand\n{}", shops.iter().map(row).collect::<String>()).into_bytes()
        };
        let kml = as_kml(&shops, extended_data);
        let mut files = vec![
            zipped(&[("doc.kml", kml.as_bytes()), ("files/pin.png", b"\x89PNG")]),
            kml.into(),
            as_kml(&shops, schema_data).into(),
            as_kml(&shops, html).into(),
            as_kml(&shops, labelled).into(),
            as_kml(&shops, renamed).into(),
            zipped(&[("a/S.SHP", &points(&shops)), ("a/s.dbf", &dbf(&shops)), ("__MACOSX/a/._s.shp", b"\0")]),
        ];
        files
            .extend(["POINT (@)", "point(@)", "SRID=4326;POINT(@ 5)", "Point Z (@ 0)", "MULTIPOINT ((@))"].map(as_wkt));
        for file in files {
            assert_eq!(draft(&file).sites, draft(as_csv(&shops)).sites, "{}", String::from_utf8_lossy(&file));
        }
    }
}

#[test]
fn a_row_of_totals_under_geometry_is_no_site() {
    let table = "wkt,name,demand\nPOINT(-90 40),A,1\nPOINT(-91 40),B,2\n";
    assert_eq!(draft(format!("{table}Total,,3\n")).sites, draft(table).sites);
    assert!(error(format!("{table}unknown,C,7\n")).contains("row 4, column A"));
}

#[test]
fn a_point_may_have_a_comma() {
    assert_eq!(draft("name;wkt\nA;POINT(-90.5, 40)\n").sites, draft("name;wkt\nA;POINT(-90.5 40)\n").sites);
    assert!(error("name;wkt\nA;POINT(-90,5 40,5)\n").contains("not well-known text"));
}

#[test]
fn broken_geometry_is_named() {
    assert!(error("name,wkt\nA,POINT (-90 40)\nB,POINT (-91)\n").contains("row 3, column B (wkt) is \"POINT (-91)\""));
    let deep = format!("wkt\n{}POINT(1 2)\n", "GEOMETRYCOLLECTION(".repeat(100_000));
    assert!(error(deep).contains("more than 20 collections"));
    let kml = as_kml(&random_shops(0), extended_data);
    assert!(error(kml.replacen(",0 <", ",high <", 1)).contains("feature 1 (geometry) cannot be read"));
    assert!(error(&kml[..kml.len() - 6]).contains("ends too soon"));
    assert!(error(format!("<kml>{}", "<Folder>".repeat(100_000))).contains("more than 200 deep"));
    assert!(error("<kml><NetworkLink/></kml>").contains("only links to a map elsewhere"));
}

#[test]
fn a_shapefile_needs_its_table_and_skips_deleted_records() {
    let shops = random_shops(1);
    let (shapes, mut table) = (points(&shops), dbf(&shops));
    assert!(error(&shapes).contains("without its .dbf"));
    assert!(
        error(zipped(&[("s.shp", &shapes), ("s.dbf", &dbf(&shops[1..]))])).contains("3 shapes, but its .dbf has 2")
    );
    let first_record = usize::from(table[8]);
    table[first_record] = b'*';
    let loose = report_of(&[("s.dbf", &table), ("s.shp", &shapes)], &Choices::default()).draft.unwrap();
    assert_eq!((&loose.sites, &*loose.title), (&draft(as_csv(&shops[1..])).sites, "s"));
}

#[test]
fn a_shapefile_names_its_code_page() {
    let shops = [Shop { name: "####".into(), lat: 40.0, lon: -90.0, demand: 1.0 }];
    let mut table = dbf(&shops);
    let name = table.windows(4).position(|bytes| bytes == b"####").unwrap();
    table[name..name + 4].copy_from_slice(b"\xa3\xf3d\x9f");
    for label in ["1250", "ANSI 1250\r\n", "windows-1250"] {
        let archive = zipped(&[("s.shp", &points(&shops)), ("s.dbf", &table), ("s.cpg", label.as_bytes())]);
        assert_eq!(draft(archive).sites[0].name, "Łódź");
    }
}

#[test]
fn a_regional_projection_is_a_plane_with_its_unit() {
    let shops = [Shop { name: "A".into(), lat: 4_632_100.0, lon: 441_200.0, demand: 1.0 }];
    let shapefile =
        |prj: &str| zipped(&[("s.shp", &points(&shops)), ("s.dbf", &dbf(&shops)), ("s.prj", prj.as_bytes())]);
    let named = |name| projected(Some(name), [441_200.0, 4_632_100.0]).into_bytes();
    let files = [
        (named("urn:ogc:def:crs:EPSG::26916"), "metres"),
        (named("EPSG:2263"), "feet"),
        (shapefile(UTM), "metres"),
        (shapefile(&UTM.replace("\"Meter\",1.0", "\"Foot_US\",0.3048006096012192")), "feet"),
        (b"wkt,demand\nSRID=27700;POINT(441200 4632100),1\n".to_vec(), "metres"),
    ];
    for (file, unit) in files {
        let read = draft(file);
        assert_eq!(
            (read.metric.kind, read.metric.unit(), read.sites[0].x),
            (MetricKind::Planar, unit, Some(441_200.0))
        );
    }
    let settings = b"setting,value\nTransport rate per km,2\n";
    let read = report_of(&[("s.zip", &shapefile(UTM)), ("settings.csv", settings)], &Choices::default());
    assert_eq!(read.draft.unwrap().transport_rate, 0.002);
    let in_km = Choices { unit: Some("km".into()), ..Choices::default() };
    let read = report_of(&[("s.zip", &shapefile(UTM))], &in_km).draft.unwrap();
    assert_eq!((read.metric.unit(), read.sites[0].x), ("km", Some(441.2)));
}

#[test]
fn a_doubtful_projection_is_a_question() {
    let chicago = [-9_754_904.71, 5_142_736.87];
    let questions = [
        (Some("EPSG:3857"), chicago, "stretches distances"),
        (Some("EPSG:3395"), chicago, "distorts distances"),
        (Some("EPSG:99999"), chicago, "does not know"),
        (None, chicago, "no projection is named"),
        (Some("EPSG:26916"), [-87.6, 41.9], "look like degrees"),
    ];
    for (crs, at, question) in questions {
        let file = projected(crs, at);
        assert!(error(&file).contains(question), "{}", error(&file));
        assert_eq!(fixed(&file, Fix::KeepProjected)[0].x, Some(at[0]));
    }
    let site = &fixed(&projected(Some("EPSG:3857"), chicago), Fix::Unproject)[0];
    assert!((site.lon.unwrap() + 87.6298).hypot(site.lat.unwrap() - 41.8781) < 1e-4, "{site:?}");
    assert_eq!(draft(projected(Some("urn:ogc:def:crs:OGC:1.3:CRS84"), [-87.6, 41.9])).sites[0].lat, Some(41.9));

    let [one, other] = ["EPSG:26916", "EPSG:26917"].map(|name| projected(Some(name), [441_200.0, 4_632_100.0]));
    let mixed = report_of(&[("a", one.as_bytes()), ("b", other.as_bytes())], &Choices::default());
    assert!(mixed.draft.unwrap_err().to_string().contains("a is in EPSG:26916, but b is in EPSG:26917"));
}

#[test]
fn polygons_can_be_neighbourhoods() {
    let square = [[-100.0, 40.0], [-99.0, 40.0], [-98.0, 40.0], [-98.0, 42.0], [-100.0, 42.0], [-100.0, 40.0]];
    let dented = [[-96.0, 40.0], [-94.0, 40.0], [-95.5, 40.5], [-96.0, 42.0], [-96.0, 40.0]];
    let rings = [&square[..], &dented];
    let joined = |ring: &[[f64; 2]], within: &str, between: &str| {
        ring.iter().map(|[x, y]| format!("{x}{within}{y}")).collect::<Vec<_>>().join(between)
    };
    let placemark = |ring| {
        let ring = format!("<LinearRing><coordinates>{}</coordinates></LinearRing>", joined(ring, ",", " "));
        format!("<Placemark><Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon></Placemark>")
    };
    let files = [
        geojson(None, &rings.map(|ring| json!({"type": "Polygon", "coordinates": [ring]}))),
        format!(
            "wkt,demand\n{}",
            rings.map(|ring| format!("\"POLYGON (({}))\",1\n", joined(ring, " ", ", "))).concat()
        ),
        format!("<kml>{}</kml>", rings.map(placemark).concat()),
    ];
    let vertices = vec![[-100.0, 40.0], [-98.0, 40.0], [-98.0, 42.0], [-100.0, 42.0]];
    for file in files {
        assert!(draft(&file).sites.iter().all(|site| site.neighbourhood.is_none()));
        assert!(report(&file, &[]).doubts.iter().any(|doubt| doubt.text.contains("polygons (2 in all)")));
        let sites = fixed(&file, Fix::UseNeighbourhoods);
        assert_eq!(sites[0].neighbourhood, Some(Neighbourhood::Polygon { vertices: vertices.clone() }));
        assert_eq!((sites[0].lon, sites[0].lat), (Some(-99.0), Some(41.0)));
        assert!(matches!(&sites[1].neighbourhood, Some(Neighbourhood::Union { pieces }) if pieces.len() == 2));
    }
}
