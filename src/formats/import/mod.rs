//! Users' files to a problem. The page and the command line both come through here.
//!
//! Every tabular format becomes a [`sheet::Sheet`] of text first, so that all share one way of reading headers
//! and numbers. What cannot be known from the file becomes a [`Doubt`], never a silent guess.

mod address;
mod amounts;
mod antimeridian;
mod archive;
mod assemble;
mod benchmarks;
mod choices;
mod cities;
mod columns;
mod contents;
mod delimited;
mod details;
mod distances;
mod encodings;
mod entry;
mod exported;
mod features;
mod gazetteer;
mod gazetteer_files;
mod geocoder;
mod geometry;
mod globe;
mod kml;
mod layout;
mod marks;
mod money;
mod number;
mod orders;
mod orientation;
mod outlines;
mod places;
mod projection;
mod proposal;
mod purposes;
mod questions;
mod quotes;
mod recognition;
mod records;
mod report;
mod roles;
mod rows;
mod scenarios;
mod settings;
mod shapefiles;
mod sheet;
mod sitation;
mod sites;
mod standing;
mod strays;
mod units;
mod values;
mod vocabulary;
mod whereabouts;
mod wkt;
mod workbook;
mod zip_codes;

pub use choices::{Choices, ENCODINGS, Fix, TableChoices, TableRole};
pub use columns::Meaning;
#[cfg(target_arch = "wasm32")]
pub use gazetteer_files::fetch_gazetteers_with;
pub use places::{Dot, Misplaced, PlaceChoices, PlaceReport, Placement, Suggestion};
pub use proposal::measure_in;
mod xml;

use contents::Contents;
use report::Reading;
pub use report::{Doubt, Preview, Progress, Report, Totals};
use sheet::Sheet;

use crate::problem::{Draft, Invalid, Problem};

pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
    /// What the user says that its tables hold.
    pub role: Option<TableRole>,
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
    let files: Vec<_> = sources.iter().map(|source| (source.name.as_str(), source.bytes.as_slice())).collect();
    let mains = || sources.iter().enumerate().filter(|(_, source)| !shapefiles::is_sidecar(&source.name, &files));
    let mut sheets = Vec::new();
    for (index, source) in mains() {
        let named = |invalid: Invalid| match invalid.place.as_str() {
            "the file" if sources.len() > 1 => Invalid::new(&source.name, invalid.complaint),
            _ => invalid,
        };
        match contents::read(files[index], &files, reading).map_err(named)? {
            Contents::Whole(draft) if sources.len() == 1 => return Ok(*draft),
            Contents::Whole(_) => {
                return Err(Invalid::new(&source.name, "is a whole problem, and cannot be combined with other files"));
            }
            Contents::Sheets(found) => {
                sheets.extend(found.into_iter().map(|sheet| Sheet { source: index, role: source.role, ..sheet }));
            }
        }
    }
    if let Some(draft) = exported::draft(&sheets, reading)? {
        return Ok(draft);
    }
    for sheet in sheets.iter_mut().filter(|sheet| sheet.role != Some(TableRole::Distances)) {
        wkt::add_coordinates(sheet, reading)?;
    }
    let mut draft = assemble::draft(&sheets, current, reading)?;
    if draft.title.is_empty() {
        draft.title = mains().map(|(_, source)| archive::stem(&source.name)).collect::<Vec<_>>().join(" and ");
    }
    Ok(Draft::clone(&*Problem::new(draft)?))
}
