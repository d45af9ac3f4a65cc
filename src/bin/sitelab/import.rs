//! Reads users' files, with flags for what the page's preview asks.

use std::fs::File;
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;
use sitelab::internal::import::{Choices, Doubt, Fix, Progress, Source, TableRole, import_observed, measure_in};
use sitelab::internal::{MAX_BYTES, check_size, json};
use sitelab::{Draft, Invalid, Kind, Model};

use crate::report::printable;

#[derive(Args)]
#[command(next_help_heading = "Reading tables")]
pub struct ImportFlags {
    /// A table of the sites that may open. FILE then holds the customers
    #[arg(long, value_name = "FILE")]
    candidates: Option<PathBuf>,
    /// A table of the sites that are open today
    #[arg(long, value_name = "FILE")]
    existing: Option<PathBuf>,
    /// A table of the plants that supply the DCs, for the network model
    #[arg(long, value_name = "FILE")]
    plants: Option<PathBuf>,
    /// A table of distances: a grid, or a from-to list
    #[arg(long, value_name = "FILE")]
    distances: Option<PathBuf>,
    /// Say what a column means, by its heading or number, such as Orders=demand or 2=lat
    #[arg(long, value_name = "COLUMN=MEANING")]
    column: Vec<String>,
    /// Say what a sheet holds: sites, customers, candidates, existing, plants, rivals, distances, details, scenarios, settings or skipped
    #[arg(long, value_name = "SHEET=ROLE")]
    sheet: Vec<String>,
    /// Answer a doubt about the file. The message that raises it names the answers
    #[arg(long, value_name = "ANSWER")]
    fix: Vec<String>,
    /// The code page of text that is not Unicode [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The unit of distance: miles or km on the globe, otherwise any name
    #[arg(long, value_name = "NAME")]
    unit: Option<String>,
    /// The symbol or code of the money that costs are in, such as € or CHF
    #[arg(long, value_name = "NAME")]
    currency: Option<String>,
}

/// What the flags outside these say.
pub struct Intent {
    /// `None` if they name neither a model nor p.
    pub model: Option<Model>,
    pub sets_rate: bool,
}

impl ImportFlags {
    /// Notes go to standard error. `intent` is what the other flags will make of the problem.
    pub fn read(&self, file: &Path, intent: Intent) -> Result<Draft, Invalid> {
        let files = [
            (Some(file), self.candidates.as_ref().map(|_| TableRole::Customers)),
            (self.candidates.as_deref(), Some(TableRole::Candidates)),
            (self.existing.as_deref(), Some(TableRole::Existing)),
            (self.plants.as_deref(), Some(TableRole::Plants)),
            (self.distances.as_deref(), Some(TableRole::Distances)),
        ];
        let paths = files.into_iter().filter_map(|(path, role)| Some((path?, role)));
        let sources = paths.flat_map(|(path, role)| with_sidecars(path).map(move |path| source(&path, role)));
        let is_model_open = intent.model.is_none();
        let wants_rivals = intent.model.as_ref().is_some_and(|model| model.kind == Kind::MarketShare);
        let choices = Choices { intended_model: intent.model.map(Box::new), wants_rivals, ..self.choices()? };
        let report = import_observed(&sources.collect::<Result<Vec<_>, _>>()?, &choices, None, &show_progress);
        let unmarked = |file| format!("If names in {file} look wrong, give --encoding.");
        let is_assumed = |doubt: &&Doubt| doubt.answer.is_some() && choices.answer(&doubt.fixes).is_none();
        let proposal = report.proposed_model.filter(|&kind| is_model_open && kind != Kind::PMedian);
        let proposal = proposal.map(|kind| format!("This is a p-median. The columns suggest --model {}.", kind.name()));
        let has_costs = report.draft.as_ref().is_ok_and(|draft| draft.sites.iter().any(|site| site.fixed_cost > 0.0));
        let is_weighed = choices.intended_model.as_deref().is_some_and(Model::charges_fixed_costs)
            && report.proposed_model.is_some();
        let rate = (is_weighed && has_costs && !report.has_rate && !intent.sets_rate).then(|| {
            "Moving one unit of demand over one unit of distance costs 1. Give your own rate with --set transport_rate=RATE.".to_owned()
        });
        let assumed = report.doubts.iter().filter(is_assumed).map(with_flags).chain(proposal).chain(rate);
        for note in report.notes.iter().cloned().chain(report.unmarked_files.iter().map(unmarked)).chain(assumed) {
            eprintln!("sitelab: note: {}", printable(&note));
        }
        let open: Vec<String> = report.doubts.iter().filter(|doubt| doubt.answer.is_none()).map(with_flags).collect();
        if open.is_empty() { report.draft } else { Err(Invalid::new("not read:", open.join(". Also: "))) }
    }

    /// Gives the unit and the currency to a problem that may have come with its own.
    pub fn apply(&self, draft: &mut Draft) -> Result<(), Invalid> {
        draft.currency = self.currency.clone().or(draft.currency.take());
        self.unit.as_ref().map_or(Ok(()), |unit| measure_in(draft, unit))
    }

    fn choices(&self) -> Result<Choices, Invalid> {
        let column = |text: &String| {
            let malformed = || Invalid::new("--column", format!("is \"{text}\", but must look like Orders=demand"));
            let (heading, meaning) = text.rsplit_once('=').ok_or_else(malformed)?;
            Ok((heading.to_owned(), json::parse_name(&meaning.replace('_', "-"), "--column")?))
        };
        let sheet = |text: &String| {
            let malformed = || Invalid::new("--sheet", format!("is \"{text}\", but must look like Ports=skipped"));
            let (name, role) = text.rsplit_once('=').ok_or_else(malformed)?;
            Ok((name.to_owned(), json::parse_name(role, "--sheet")?))
        };
        Ok(Choices {
            sheets: self.sheet.iter().map(sheet).collect::<Result<_, _>>()?,
            columns: self.column.iter().map(column).collect::<Result<_, _>>()?,
            fixes: self.fix.iter().map(|fix| json::parse_name(fix, "--fix")).collect::<Result<_, _>>()?,
            encoding: self.encoding.clone(),
            unit: self.unit.clone(),
            ..Choices::default()
        })
    }
}

/// The next line of output overwrites it.
fn show_progress(Progress { rows_read, rows }: Progress) {
    if std::io::stderr().is_terminal() {
        eprint!("\x1b[K{rows_read} of {rows} rows\r");
    }
}

fn with_flags(doubt: &Doubt) -> String {
    let flag = |&fix: &Fix| match (fix, doubt.heading(fix)) {
        (Fix::Column { meaning, .. }, Some(heading)) => {
            format!("--column '{}={}'", heading.replace('\'', r"'\''"), json!(meaning).as_str().unwrap_or(""))
        }
        _ => format!("--fix {} ({})", json!(fix).as_str().unwrap_or(""), uncapitalised(fix.label())),
    };
    let flags: Vec<String> = doubt.fixes.iter().filter(|&&fix| Some(fix) != doubt.answer).map(flag).collect();
    match doubt.answer {
        _ if flags.is_empty() => doubt.text.clone(),
        Some(_) => format!("{} To change that, give {}", doubt.text, flags.join(" or ")),
        None => format!("{} Answer with {}", doubt.text, flags.join(" or ")),
    }
}

fn uncapitalised(label: &str) -> String {
    if label.starts_with("DC") { label.to_owned() } else { label[..1].to_lowercase() + &label[1..] }
}

/// The file, and the other parts that lie beside it if it is a shapefile.
fn with_sidecars(path: &Path) -> impl Iterator<Item = PathBuf> {
    let is_shapefile = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shp"));
    let beside = move |extension: &str| {
        let spellings = [extension.to_owned(), extension.to_uppercase()];
        spellings.into_iter().map(|extension| path.with_extension(extension)).find(|part| is_shapefile && part.exists())
    };
    std::iter::once(path.to_owned()).chain(["dbf", "prj", "cpg"].into_iter().filter_map(beside))
}

fn source(path: &Path, role: Option<TableRole>) -> Result<Source, Invalid> {
    let name = path.file_name().filter(|name| *name != "-").map_or("input".into(), |name| name.to_string_lossy());
    Ok(Source { name: name.into_owned(), bytes: read_bytes(path)?, role })
}

/// Reads no further than the limit, so that an endless input is refused at once.
fn read_bytes(path: &Path) -> Result<Vec<u8>, Invalid> {
    let unreadable =
        |error: std::io::Error| Invalid::new(path.display().to_string(), format!("cannot be read: {error}"));
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(File::open(path).map_err(unreadable)?)
    };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len())?;
    Ok(bytes)
}
