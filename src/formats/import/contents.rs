//! Tells a file's format by what it holds, since names mislead and pasted text has none.

use super::archive::{self, Budget, Member, has_extension, stem};
use super::report::{Reading, listed, quoted};
use super::shapefiles::File;
use super::sheet::Sheet;
use super::workbook::{ods, xls, xlsx};
use super::{Fix, benchmarks, delimited, encodings, kml, records, shapefiles, sitation, workbook, xml};
use crate::formats::{check_size, json};
use crate::problem::{Draft, Invalid, ScenarioMeaning};

const FORMATS: &str = "a table, workbook, GeoJSON, KML, shapefile, problem file or benchmark file";
/// What is read of an archive. The rest is its documentation.
const DATA: [&str; 12] = ["shp", "kml", "kmz", "csv", "tsv", "geojson", "json", "xlsx", "xlsm", "xls", "ods", "tsp"];
const MOST_MEMBERS: usize = 1000;

/// What one file turned out to be.
pub enum Contents {
    Whole(Box<Draft>),
    Sheets(Vec<Sheet>),
}

/// `neighbours` are the files that came with it, among which a shapefile finds its other parts.
pub fn read(file: File, neighbours: &[File], reading: &mut Reading) -> Result<Contents, Invalid> {
    neighbours
        .iter()
        .filter(|(name, _)| stem(name) == stem(file.0))
        .try_for_each(|(_, bytes)| check_size(bytes.len()))?;
    of_bytes(file, neighbours, 0, &mut Budget::new(), reading)
}

/// `depth` counts the archives around it.
fn of_bytes(
    file @ (path, bytes): File,
    neighbours: &[File],
    depth: usize,
    budget: &mut Budget,
    reading: &mut Reading,
) -> Result<Contents, Invalid> {
    let name = if depth > 0 { path.rsplit('/').next().unwrap_or(path) } else { path };
    let tabs = if archive::is_zip(bytes) {
        let members = archive::unpack(bytes, budget).map_err(|invalid| with_advice(name, invalid))?;
        match archive::find(&members, "content.xml") {
            Some(content) => ods::tabs(&String::from_utf8_lossy(content))?,
            None if xlsx::is_workbook(&members) => xlsx::tabs(bytes, &members)?,
            None if depth > 1 => return Err(Invalid::new(name, "is an archive within archives: unpack it")),
            None => return of_archive(name, &members, depth, budget, reading),
        }
    } else if xls::is_compound_file(bytes) {
        xls::tabs(bytes)?
    } else if shapefiles::is_shapes(bytes) && !has_extension(name, &["shx"]) {
        return Ok(Contents::Sheets(vec![shapefiles::sheet(file, neighbours, reading)?]));
    } else if has_extension(name, &["dbf", "shx", "prj"]) {
        return Err(Invalid::new(name, "is part of a shapefile: put the .shp, .dbf and .prj in one zip archive"));
    } else {
        return of_text(name, &encodings::decode(name, bytes, reading)?, reading);
    };
    workbook::sheets(name, tabs, reading).map(Contents::Sheets)
}

/// A workbook's XML is several times the size of the same table as text.
fn with_advice(name: &str, invalid: Invalid) -> Invalid {
    if invalid == archive::too_large() && has_extension(name, &["xlsx", "xlsm", "ods"]) {
        return Invalid::new(invalid.place, format!("{}: save the sheets that you need as CSV", invalid.complaint));
    }
    invalid
}

fn of_archive(
    name: &str,
    members: &[Member],
    depth: usize,
    budget: &mut Budget,
    reading: &mut Reading,
) -> Result<Contents, Invalid> {
    if members.len() > MOST_MEMBERS && !members.iter().any(|member| has_extension(&member.path, &["kml"])) {
        return Err(Invalid::new("the file", "is an archive of more than 1,000 files"));
    }
    let files: Vec<File> = members.iter().map(|member| (member.path.as_str(), member.bytes.as_slice())).collect();
    let (mut data, others): (Vec<File>, Vec<File>) = files.iter().partition(|(path, _)| has_extension(path, &DATA));
    let texts: Vec<File> = others.into_iter().filter(|(path, _)| has_extension(path, &["txt"])).collect();
    if data.is_empty() {
        data = if files.len() == 1 { files.clone() } else { texts };
    } else if !texts.is_empty() {
        let names: Vec<String> = texts.iter().map(|(path, _)| quoted(path)).collect();
        reading.note(format!("{name}: not read: {}.", listed(&names, 5)));
    }
    let mut sheets = Vec::new();
    for &file in &data {
        let named = |invalid: Invalid| match invalid.place.as_str() {
            "the file" => Invalid::new(format!("{} in {name}", file.0), invalid.complaint),
            _ => invalid,
        };
        // A KMZ file's one document is always called doc.kml.
        let file = if data.len() == 1 && has_extension(name, &["kmz"]) { (name, file.1) } else { file };
        match of_bytes(file, &files, depth + 1, budget, reading).map_err(named)? {
            Contents::Sheets(found) => sheets.extend(found),
            whole if data.len() == 1 => return Ok(whole),
            Contents::Whole(_) => return Err(Invalid::new(name, "holds a whole problem among other files: unpack it")),
        }
    }
    if sheets.is_empty() {
        return Err(Invalid::new("the file", format!("is a zip archive without {FORMATS}")));
    }
    Ok(Contents::Sheets(sheets))
}

fn of_text(name: &str, text: &str, reading: &mut Reading) -> Result<Contents, Invalid> {
    if text.trim().is_empty() {
        return Err(Invalid::new("the file", "is empty"));
    }
    if let Some((before, _)) = text.split_once('\0') {
        // Some published benchmark files have padding and scraps of older files after their end.
        if before.ends_with(char::is_whitespace)
            && let Ok(Some(draft)) = benchmarks::read(stem(name), before, reading)
        {
            return Ok(Contents::Whole(Box::new(draft)));
        }
        let line = before.lines().count().max(1);
        let complaint = format!("has a NUL byte on line {line}, so it is damaged, or is not {FORMATS}");
        return Err(Invalid::new("the file", complaint));
    }
    let unknown = || Invalid::new("the file", format!("is not {FORMATS}"));
    let sheet = match xml::root(text).as_deref() {
        Some("kml" | "Document" | "Folder" | "Placemark") => kml::sheet(name, text, reading)?,
        Some("document") => return workbook::sheets(name, ods::tabs(text)?, reading).map(Contents::Sheets),
        Some("Workbook" | "html" | "HTML" | "table") => {
            let complaint = "is a web page or an XML spreadsheet: open it in a spreadsheet, and save it as .xlsx";
            return Err(Invalid::new("the file", complaint));
        }
        _ if text.starts_with("%PDF") || text.trim_start().starts_with("<?xml") => return Err(unknown()),
        _ if records::is_table(text) => records::sheet(name, text, reading)?,
        _ if text.trim_start().starts_with('{') || has_extension(name, &["json"]) => {
            return Ok(Contents::Whole(Box::new(problem_file(text, reading)?)));
        }
        _ => match benchmarks::read(stem(name), text, reading)? {
            Some(draft) => return Ok(Contents::Whole(Box::new(draft))),
            None => sitation::sheet(name, text, reading)?.map_or_else(|| delimited::sheet(name, text, reading), Ok)?,
        },
    };
    Ok(Contents::Sheets(vec![sheet]))
}

fn problem_file(text: &str, reading: &mut Reading) -> Result<Draft, Invalid> {
    let mut draft = json::read_draft(text)?;
    let total: f64 = draft.scenarios.iter().map(|scenario| scenario.probability).sum();
    if total > 0.0 && (total - 1.0).abs() > 1e-6 && draft.model.scenarios_are == ScenarioMeaning::Futures {
        let total_shown = crate::problem::shown((total * 1e9).round() / 1e9);
        let text = format!("scenarios have probabilities that sum to {total_shown}, but they must sum to 1.");
        if reading.ask(text, &[Fix::Normalise]).is_some() {
            draft.scenarios.iter_mut().for_each(|scenario| scenario.probability /= total);
        }
    }
    Ok(draft)
}
