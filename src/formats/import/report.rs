//! What an import found, and what it needs to be told.

use serde::{Deserialize, Serialize};

use super::places::PlaceReport;
use super::{Choices, Fix, Meaning, TableRole};
use crate::problem::{Draft, Invalid, Kind};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub previews: Vec<Preview>,
    /// What was left out or filled in.
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// The files whose code page had to be guessed.
    pub unmarked_files: Vec<String>,
    pub totals: Totals,
    /// The model that the columns suggest. None for a file that names its own.
    pub proposed_model: Option<Kind>,
    /// Whether the tables give a transport rate, or give their distances in money.
    pub has_rate: bool,
    /// Whether the files say how many DCs open.
    pub has_count: bool,
    pub places: PlaceReport,
    /// An error for as long as a doubt that needs an answer has none.
    pub draft: Result<Draft, Invalid>,
}

/// What the tables of sites add up to, for the user to check against their own figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Totals {
    /// The rows that were used. Several may make one site.
    pub rows: usize,
    pub sites: usize,
    pub demand: f64,
    pub rows_left_out: usize,
    pub demand_left_out: f64,
}

/// How far the reading of one table has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    pub rows_read: usize,
    pub rows: usize,
}

/// The top of one table, and how it was read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub name: String,
    pub role: TableRole,
    pub headings: Vec<String>,
    pub meanings: Vec<Meaning>,
    pub rows: Vec<Vec<String>>,
    pub row_count: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub text: String,
    pub fixes: Vec<Fix>,
    /// The user's answer, or else the one assumed. Without either, the import waits.
    pub answer: Option<Fix>,
    /// The headings of the columns that the first fixes stand for, where the doubt is between columns.
    pub headings: Vec<String>,
}

impl Doubt {
    pub fn heading(&self, fix: Fix) -> Option<&str> {
        self.fixes.iter().zip(&self.headings).find(|(other, _)| **other == fix).map(|(_, heading)| heading.as_str())
    }

    /// What to call one of its answers.
    pub fn label(&self, fix: Fix) -> String {
        self.heading(fix).map_or_else(|| fix.label().to_owned(), |heading| format!("Use {}", quoted(heading)))
    }
}

/// An import in progress.
pub(super) struct Reading<'a> {
    pub choices: &'a Choices,
    pub previews: Vec<Preview>,
    pub totals: Totals,
    pub proposed_model: Option<Kind>,
    pub has_rate: bool,
    pub has_count: bool,
    pub places: PlaceReport,
    observer: &'a dyn Fn(Progress),
    notes: Vec<String>,
    doubts: Vec<Doubt>,
    unmarked_files: Vec<String>,
}

impl<'a> Reading<'a> {
    pub fn new(choices: &'a Choices, observer: &'a dyn Fn(Progress)) -> Self {
        let (previews, totals, proposed_model, places, notes, doubts, unmarked_files) = Default::default();
        Self {
            choices,
            previews,
            totals,
            proposed_model,
            has_rate: false,
            has_count: false,
            places,
            observer,
            notes,
            doubts,
            unmarked_files,
        }
    }

    /// Call it for each row. It passes on one in 10,000.
    pub fn progress(&self, rows_read: usize, rows: usize) {
        if rows_read > 0 && rows_read.is_multiple_of(10_000) {
            (self.observer)(Progress { rows_read, rows });
        }
    }

    pub fn note(&mut self, text: String) {
        self.notes.push(text);
    }

    pub fn doubt_encoding(&mut self, file: &str) {
        self.unmarked_files.push(file.to_owned());
    }

    /// Which of these fixes the user chose.
    pub fn chosen(&self, fixes: &[Fix]) -> Option<Fix> {
        self.choices.answer(fixes)
    }

    /// A question that only the user can answer. Reading goes on meanwhile, to find the others.
    pub fn ask(&mut self, text: String, fixes: &[Fix]) -> Option<Fix> {
        self.raise(text, fixes, self.chosen(fixes))
    }

    /// A question whose first answer is a safe one.
    pub fn assume(&mut self, text: String, fixes: &[Fix]) -> Option<Fix> {
        self.raise(text, fixes, self.chosen(fixes).or(fixes.first().copied()))
    }

    /// A question between columns of a table, each with its heading, and perhaps `others`.
    pub fn ask_column<'h>(
        &mut self,
        text: String,
        table: usize,
        meaning: Meaning,
        columns: impl Iterator<Item = (usize, &'h str)>,
        others: &[Fix],
    ) -> Option<Fix> {
        let named = |column: usize, heading: &str| match heading {
            "" => (column + 1).to_string(),
            _ => heading.to_owned(),
        };
        let (mut fixes, headings): (Vec<Fix>, Vec<String>) =
            columns.map(|(column, heading)| (Fix::Column { table, column, meaning }, named(column, heading))).unzip();
        fixes.extend(others);
        let answer = self.ask(text, &fixes);
        if let Some(doubt) = self.doubts.iter_mut().find(|doubt| doubt.fixes == fixes) {
            doubt.headings = headings;
        }
        answer
    }

    fn raise(&mut self, text: String, fixes: &[Fix], answer: Option<Fix>) -> Option<Fix> {
        if !self.doubts.iter().any(|doubt| doubt.fixes == fixes) {
            self.doubts.push(Doubt { text, fixes: fixes.to_vec(), answer, headings: Vec::new() });
        }
        answer
    }

    pub fn finish(self, draft: Result<Draft, Invalid>) -> Report {
        let Self {
            previews, notes, doubts, unmarked_files, totals, proposed_model, has_rate, has_count, places, ..
        } = self;
        let unanswered = doubts.iter().find(|doubt| doubt.answer.is_none());
        let draft = unanswered.map_or(draft, |doubt| Err(Invalid::new("the import needs an answer:", &doubt.text)));
        Report { previews, notes, doubts, unmarked_files, totals, proposed_model, has_rate, has_count, places, draft }
    }
}

/// Up to `most` items, and how many more there are.
pub(super) fn listed(items: &[String], most: usize) -> String {
    let more = if items.len() > most { format!("; and {} more", items.len() - most) } else { String::new() };
    items[..items.len().min(most)].join("; ") + &more
}

/// A cell as a message quotes it.
pub(super) fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    format!("\"{short}{}\"", if short.len() < text.len() { "…" } else { "" })
}
