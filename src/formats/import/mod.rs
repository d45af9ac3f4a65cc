//! Users' files to a problem. The page and the command line both come through here.
//!
//! Every tabular format becomes a [`sheet::Sheet`] of text first, so that all share one way of reading headers
//! and numbers. What cannot be known from the file becomes a [`Doubt`], never a silent guess.

mod antimeridian;
mod assemble;
mod choices;
mod columns;
mod delimited;
mod gazetteer;
mod geometry;
mod join;
mod layout;
mod marks;
mod matrix;
mod number;
mod orientation;
mod orlib;
mod places;
mod records;
mod report;
mod rows;
mod sheet;
mod sitation;
mod sites;
mod whereabouts;
mod workbook;

pub use choices::{Choices, ENCODINGS, Fix, TableChoices, TableRole};
pub use columns::Meaning;
pub use places::{PlaceChoices, PlaceReport};
use report::Reading;
pub use report::{Doubt, Preview, Progress, Report, Totals};
use sheet::Sheet;

use super::{check_size, json, text};
use crate::problem::{Draft, Invalid, Problem, ScenarioMeaning};

pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
    /// What the user says that its tables hold.
    pub role: Option<TableRole>,
}

/// What one file turned out to be.
enum Contents {
    Whole(Box<Draft>),
    Sheets(Vec<Sheet>),
}

/// Reads the files as one problem. A distance table that comes alone may borrow the sites of `current`.
///
/// The draft of a problem file is returned unchecked, so that a caller can still override its settings.
pub fn import(sources: &[Source], choices: &Choices, current: Option<&Draft>) -> Report {
    import_observed(sources, choices, current, &|_| {})
}

/// As [`import`], telling `observer` how far it has come in a long table.
pub fn import_observed(
    sources: &[Source],
    choices: &Choices,
    current: Option<&Draft>,
    observer: &dyn Fn(Progress),
) -> Report {
    let mut reading = Reading::new(choices, observer);
    let draft = read(sources, current, &mut reading);
    reading.finish(draft)
}

fn read(sources: &[Source], current: Option<&Draft>, reading: &mut Reading) -> Result<Draft, Invalid> {
    let mut sheets = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let named = |invalid: Invalid| match invalid.place.as_str() {
            "the file" if sources.len() > 1 => Invalid::new(&source.name, invalid.complaint),
            _ => invalid,
        };
        match contents(source, reading).map_err(named)? {
            Contents::Whole(draft) if sources.len() == 1 => return Ok(*draft),
            Contents::Whole(_) => {
                return Err(Invalid::new(&source.name, "is a whole problem, and cannot be combined with other files"));
            }
            Contents::Sheets(found) => {
                sheets.extend(found.into_iter().map(|sheet| Sheet { source: index, role: source.role, ..sheet }));
            }
        }
    }
    let mut draft = assemble::draft(&sheets, current, reading)?;
    if draft.title.is_empty() {
        draft.title = sources.iter().map(|source| stem(&source.name)).collect::<Vec<_>>().join(" and ");
    }
    Ok(Draft::clone(&*Problem::new(draft)?))
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// Goes by what the file holds, since names mislead and pasted text has none.
fn contents(source: &Source, reading: &mut Reading) -> Result<Contents, Invalid> {
    let Source { name, bytes, .. } = source;
    check_size(bytes.len())?;
    if bytes.starts_with(b"PK\x03\x04") {
        return workbook::sheets(name, bytes, reading).map(Contents::Sheets);
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let complaint = "is an old .xls workbook, or has a password: save it as a plain .xlsx or as CSV";
        return Err(Invalid::new("the file", complaint));
    }
    let decoded = text::decode(bytes, reading.choices.encoding()?);
    let text = decoded.text.as_str();
    if text.trim().is_empty() {
        return Err(Invalid::new("the file", "is empty"));
    }
    if let Some((before, _)) = text.split_once('\0') {
        let line = before.lines().count().max(1);
        return Err(Invalid::new(
            "the file",
            format!("has a NUL byte on line {line}, so it is damaged, or is not CSV, TSV, xlsx or JSON"),
        ));
    }
    if text.starts_with("%PDF") || text.trim_start().starts_with("<?xml") {
        return Err(Invalid::new("the file", "is not CSV, TSV, xlsx, GeoJSON, a problem file or an OR-Library file"));
    }
    if decoded.guessed {
        reading.doubt_encoding(name);
    }
    Ok(if records::is_table(text) {
        Contents::Sheets(vec![records::sheet(name, text, reading)?])
    } else if text.trim_start().starts_with('{') || name.to_lowercase().ends_with(".json") {
        Contents::Whole(Box::new(problem_file(text, reading)?))
    } else if let Some(draft) = orlib::read(stem(name), text, reading)? {
        Contents::Whole(Box::new(draft))
    } else if let Some(sheet) = sitation::sheet(name, text, reading)? {
        Contents::Sheets(vec![sheet])
    } else {
        Contents::Sheets(vec![delimited::sheet(name, text)?])
    })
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
