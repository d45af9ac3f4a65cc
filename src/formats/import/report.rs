//! What an import found, and what it needs to be told.

use serde::{Deserialize, Serialize};

use super::{Choices, Fix, Meaning, TableRole};
use crate::problem::{Draft, Invalid};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub previews: Vec<Preview>,
    /// What was left out or filled in.
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// The files whose code page had to be guessed.
    pub unmarked_files: Vec<String>,
    /// An error for as long as a doubt that needs an answer has none.
    pub draft: Result<Draft, Invalid>,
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
}

/// An import in progress.
pub(super) struct Reading<'a> {
    pub choices: &'a Choices,
    pub previews: Vec<Preview>,
    notes: Vec<String>,
    doubts: Vec<Doubt>,
    unmarked_files: Vec<String>,
}

impl<'a> Reading<'a> {
    pub fn new(choices: &'a Choices) -> Self {
        Self { choices, previews: Vec::new(), notes: Vec::new(), doubts: Vec::new(), unmarked_files: Vec::new() }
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

    fn raise(&mut self, text: String, fixes: &[Fix], answer: Option<Fix>) -> Option<Fix> {
        if !self.doubts.iter().any(|doubt| doubt.fixes == fixes) {
            self.doubts.push(Doubt { text, fixes: fixes.to_vec(), answer });
        }
        answer
    }

    pub fn finish(self, draft: Result<Draft, Invalid>) -> Report {
        let Self { previews, notes, doubts, unmarked_files, .. } = self;
        let unanswered = doubts.iter().find(|doubt| doubt.answer.is_none());
        let draft = unanswered.map_or(draft, |doubt| Err(Invalid::new("the import needs an answer:", &doubt.text)));
        Report { previews, notes, doubts, unmarked_files, draft }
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
