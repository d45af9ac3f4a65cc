//! Shapefiles: shapes in a `.shp`, their attributes in a `.dbf`, and perhaps a `.prj` and a `.cpg`.

use std::io::Cursor;

use encoding_rs::{Encoding, UTF_8};
use geo::{Geometry, LineString, Polygon};
use shapefile::dbase::encoding::EncodingRs;
use shapefile::dbase::{FieldValue, ReaderBuilder};
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::archive::{has_extension, stem};
use super::features::{self, Feature};
use super::geometry::Location;
use super::number::unambiguous;
use super::projection::Crs;
use super::report::Reading;
use super::sheet::Sheet;
use crate::formats::text::{self, Guess};
use crate::problem::Invalid;

const SIDECARS: [&str; 10] = ["dbf", "shx", "prj", "cpg", "sbn", "sbx", "qix", "qpj", "qmd", "xml"];
const SHP_HEADER: usize = 100;
const DBF_HEADER: usize = 32;
const DBF_LANGUAGE: usize = 29;

/// A file's path, and its bytes.
pub type File<'a> = (&'a str, &'a [u8]);

pub fn is_shapes(bytes: &[u8]) -> bool {
    bytes.starts_with(&9994_u32.to_be_bytes())
}

/// Whether the file belongs to one of the shapefiles among `files`.
pub fn is_sidecar(path: &str, files: &[File]) -> bool {
    let owners = [stem(path), stem(stem(path))];
    let is_owner =
        |&(other, bytes): &File| is_shapes(bytes) && owners.iter().any(|own| own.eq_ignore_ascii_case(stem(other)));
    has_extension(path, &SIDECARS) && files.iter().any(is_owner)
}

pub fn sheet((path, shapes): File, files: &[File], reading: &mut Reading) -> Result<Sheet, Invalid> {
    let name = path.rsplit('/').next().unwrap_or(path);
    let sidecar = |extension: &str| {
        let wanted = format!("{}.{extension}", stem(path));
        files.iter().find(|(other, _)| other.eq_ignore_ascii_case(&wanted)).map(|(_, bytes)| *bytes)
    };
    let words = |extension| sidecar(extension).map(|bytes| text::decode(bytes, None).text);
    let lacking = || Invalid::new(name, "comes without its .dbf: put the .shp, .dbf and .prj in one zip archive");
    let table = sidecar("dbf").ok_or_else(lacking)?;
    let encoding = encoding(name, table, words("cpg").as_deref(), reading)?;
    let (locations, records) = (locations(name, shapes)?, records(name, table, encoding)?);
    if locations.len() != records.len() {
        let complaint = format!("has {} shapes, but its .dbf has {} records", locations.len(), records.len());
        return Err(Invalid::new(name, complaint));
    }
    let feature =
        |(location, record): (_, Option<_>)| Some(Feature { properties: record?, location, id: String::new() });
    let features: Vec<Feature> = locations.into_iter().zip(records).filter_map(feature).collect();
    let crs = words("prj").filter(|text| !text.trim().is_empty());
    let crs = crs.map(|text| Crs::of_wkt(&text).unwrap_or_else(|| Crs::named(&text)));
    features::sheet(name, &features, crs.as_ref(), reading)
}

fn locations(name: &str, bytes: &[u8]) -> Result<Vec<Location>, Invalid> {
    features::check_count(name, count_shapes(bytes).ok_or_else(|| Invalid::new(name, "is damaged, or cut short"))?)?;
    let mut reader =
        ShapeReader::new(Cursor::new(bytes)).map_err(|error| Invalid::new(name, format!("is damaged ({error})")))?;
    let locate = |(shape, number): (Result<Shape, shapefile::Error>, usize)| {
        let parts = shape.map_err(|error| error.to_string()).and_then(parts);
        parts.and_then(Location::of).map_err(|cause| features::unreadable(name, number, cause))
    };
    reader.iter_shapes().zip(1..).map(locate).collect()
}

/// `None` unless the records fill the length that the header states, which the reader takes on trust.
fn count_shapes(bytes: &[u8]) -> Option<usize> {
    // Lengths count words of two bytes.
    let length =
        |bytes: &[u8], at: usize| (u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize).checked_mul(2);
    let (mut rest, mut count) = (bytes.get(SHP_HEADER..length(bytes, 24)?)?, 0);
    while !rest.is_empty() {
        (rest, count) = (rest.get(length(rest, 4)?.checked_add(8)?..)?, count + 1);
    }
    Some(count)
}

fn parts(shape: Shape) -> Result<Vec<Geometry>, String> {
    Ok(match shape {
        Shape::NullShape => Vec::new(),
        Shape::Polygon(polygon) => polygons(polygon.rings(), |at| (at.x, at.y)),
        Shape::PolygonM(polygon) => polygons(polygon.rings(), |at| (at.x, at.y)),
        Shape::PolygonZ(polygon) => polygons(polygon.rings(), |at| (at.x, at.y)),
        other => vec![Geometry::try_from(other).map_err(|error| error.to_string())?],
    })
}

/// A hole runs anticlockwise, but so does the first ring of a careless writer.
fn polygons<T>(rings: &[PolygonRing<T>], position: fn(&T) -> (f64, f64)) -> Vec<Geometry> {
    let (mut polygons, has_outer) = (Vec::<Polygon>::new(), matches!(rings.first(), Some(PolygonRing::Outer(_))));
    for ring in rings {
        let line: LineString = ring.points().iter().map(position).collect();
        match (ring, polygons.last_mut()) {
            (PolygonRing::Inner(_), Some(polygon)) if has_outer => polygon.interiors_push(line),
            _ => polygons.push(Polygon::new(line, Vec::new())),
        }
    }
    polygons.into_iter().map(Geometry::Polygon).collect()
}

/// By the `.cpg`, else by the text itself: the language byte of a `.dbf` is more often a default than a fact.
fn encoding(name: &str, table: &[u8], cpg: Option<&str>, reading: &mut Reading) -> Result<&'static Encoding, Invalid> {
    let stated = cpg.and_then(|label| {
        let label = label.trim().trim_start_matches("ANSI").trim();
        let label = match label {
            "65001" => "utf-8",
            "932" => "shift_jis",
            "936" => "gbk",
            "949" => "euc-kr",
            "950" => "big5",
            label => label,
        };
        let spellings = ["", "windows-", "iso"].map(|prefix| format!("{prefix}{label}"));
        spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
    });
    if let Some(encoding) = reading.choices.encoding()?.or(stated) {
        return Ok(encoding);
    }
    let start = table.get(8..10).map_or(0, |size| usize::from(u16::from_le_bytes([size[0], size[1]])));
    let body: Vec<u8> = table.iter().skip(start).map(|&byte| byte.max(b' ')).collect();
    Ok(match text::decode(&body, None).guess {
        Some(guess @ Guess::CodePage(encoding)) => {
            super::encodings::mention(name, guess, reading);
            encoding
        }
        _ => UTF_8,
    })
}

type Record = Vec<(String, String)>;

/// `None` stands for a deleted record, whose shape is still in the `.shp`.
fn records(name: &str, table: &[u8], encoding: &'static Encoding) -> Result<Vec<Option<Record>>, Invalid> {
    let damaged = |cause: &dyn std::fmt::Display| Invalid::new(name, format!("has a damaged .dbf ({cause})"));
    let mut table = table.to_vec();
    let deleted = undelete(&mut table).ok_or_else(|| damaged(&"it is cut short"))?;
    features::check_count(name, deleted.len())?;
    let builder = ReaderBuilder::new().with_encoding(EncodingRs::from(encoding));
    let mut reader = builder.build(Cursor::new(table)).map_err(|error| damaged(&error))?;
    let fields: Vec<String> = reader.fields().iter().map(|field| field.name().to_owned()).collect();
    let read = reader.iter_records().zip(deleted).map(|(record, is_deleted)| {
        let record = record.map_err(|error| damaged(&error))?;
        let cells = fields.iter().map(|field| (field.clone(), record.get(field).map(cell).unwrap_or_default()));
        Ok((!is_deleted).then(|| cells.collect()))
    });
    read.collect()
}

/// The dbase crate skips deleted records, which would pair the rest with the wrong shapes. Returns which they were.
fn undelete(table: &mut [u8]) -> Option<Vec<bool>> {
    let header = *table.first_chunk::<DBF_HEADER>()?;
    let count = u32::from_le_bytes(*header[4..].first_chunk()?) as usize;
    let [start, width] = [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
    if start <= DBF_HEADER || width == 0 {
        return None;
    }
    table[DBF_LANGUAGE] = 0;
    for field in table.get_mut(DBF_HEADER..start)?.chunks_exact_mut(DBF_HEADER) {
        // It reads a float in single precision, and fails on a memo or on a date that is not one.
        field[11] = match field[11] {
            b'F' => b'N',
            b'D' | b'M' => b'C',
            other => other,
        };
    }
    let records = table.get_mut(start..start.checked_add(count.checked_mul(width)?)?)?;
    Some(records.chunks_exact_mut(width).map(|record| std::mem::replace(&mut record[0], b' ') == b'*').collect())
}

fn cell(value: &FieldValue) -> String {
    match value {
        FieldValue::Character(Some(text)) => text.clone(),
        FieldValue::Numeric(Some(number)) | FieldValue::Currency(number) | FieldValue::Double(number) => {
            unambiguous(*number)
        }
        FieldValue::Integer(number) => number.to_string(),
        FieldValue::Logical(Some(truth)) => truth.to_string(),
        _ => String::new(),
    }
}
