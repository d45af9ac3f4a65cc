//! Reads users' files, with flags for what the page's preview asks.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;
use sitelab::internal::import::{Choices, Doubt, Source, TableRole, import};
use sitelab::internal::{MAX_BYTES, check_size, json};
use sitelab::{Draft, Invalid};

use crate::report::printable;

#[derive(Args)]
#[command(next_help_heading = "Reading tables")]
pub struct ImportFlags {
    /// A table of the sites that may open. FILE then holds the customers
    #[arg(long, value_name = "FILE")]
    candidates: Option<PathBuf>,
    /// A table of distances, with names along its top and down its side
    #[arg(long, value_name = "FILE")]
    distances: Option<PathBuf>,
    /// Say what a column means, by its heading or number, such as Orders=demand or 2=lat
    #[arg(long, value_name = "COLUMN=MEANING")]
    column: Vec<String>,
    /// Answer a doubt about the file. The message that raises it names the answers
    #[arg(long, value_name = "ANSWER")]
    fix: Vec<String>,
    /// The code page of text that is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The unit of distance: miles or km on the globe, otherwise any name
    #[arg(long, value_name = "NAME")]
    unit: Option<String>,
}

impl ImportFlags {
    /// Notes go to standard error.
    pub fn read(&self, file: &Path) -> Result<Draft, Invalid> {
        let files = [
            (Some(file), self.candidates.as_ref().map(|_| TableRole::Customers)),
            (self.candidates.as_deref(), Some(TableRole::Candidates)),
            (self.distances.as_deref(), Some(TableRole::Distances)),
        ];
        let sources = files.into_iter().filter_map(|(path, role)| Some(source(path?, role)));
        let report = import(&sources.collect::<Result<Vec<_>, _>>()?, &self.choices()?, None);
        let unmarked = |file| {
            format!("{file} is not Unicode, and was read as Windows-1252. If names look wrong, give --encoding.")
        };
        let assumed =
            report.doubts.iter().filter(|doubt| doubt.answer.is_some() && self.fix.is_empty()).map(with_flags);
        for note in report.notes.iter().cloned().chain(report.unmarked_files.iter().map(unmarked)).chain(assumed) {
            eprintln!("sitelab: note: {}", printable(&note));
        }
        match report.doubts.iter().find(|doubt| doubt.answer.is_none()) {
            Some(doubt) => Err(Invalid::new("not read:", with_flags(doubt))),
            None => report.draft,
        }
    }

    fn choices(&self) -> Result<Choices, Invalid> {
        let column = |text: &String| {
            let malformed = || Invalid::new("--column", format!("is \"{text}\", but must look like Orders=demand"));
            let (heading, meaning) = text.rsplit_once('=').ok_or_else(malformed)?;
            Ok((heading.to_owned(), json::parse_name(&meaning.replace('_', "-"), "--column")?))
        };
        Ok(Choices {
            columns: self.column.iter().map(column).collect::<Result<_, _>>()?,
            fixes: self.fix.iter().map(|fix| json::parse_name(fix, "--fix")).collect::<Result<_, _>>()?,
            encoding: self.encoding.clone(),
            unit: self.unit.clone(),
            ..Choices::default()
        })
    }
}

fn with_flags(doubt: &Doubt) -> String {
    let flag = |fix: &sitelab::internal::import::Fix| {
        format!("--fix {} ({})", json!(fix).as_str().unwrap_or(""), fix.label().to_lowercase())
    };
    format!("{} Answer with {}", doubt.text, doubt.fixes.iter().map(flag).collect::<Vec<_>>().join(" or "))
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
