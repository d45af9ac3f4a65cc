//! Finds a sheet's header, and says what its columns mean.

use super::columns::{recognise, words};
use super::gazetteer;
use super::number::{Mark, Numeral, is_blank};
use super::sheet::{Row, Sheet};
use super::{Choices, Meaning, Preview, TableRole};
use crate::problem::Invalid;

/// How far down a header may be, under titles and notes.
pub const HEADER_ROWS: usize = 40;
const PREVIEW_ROWS: usize = 5;
const PREVIEW_COLUMNS: usize = 60;

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    /// Empty texts where there is no header.
    pub headings: Vec<&'a str>,
    pub rows: &'a [Row],
    pub meanings: Vec<Meaning>,
    /// Whether some meanings come from what the cells look like.
    pub is_guessed: bool,
}

fn is_number(cell: &str) -> bool {
    Numeral::read(cell).is_number() || Numeral::read_angle(cell).0.is_number()
}

fn score(row: &Row) -> usize {
    let known = recognise(row.cells().take(500)).into_iter().filter(|&meaning| meaning != Meaning::Ignore).count();
    // A title or a data row may have one word that a heading could be.
    let is_lone_word = known == 1 && !row.cells().any(|cell| Meaning::of(cell).is_some_and(|(_, rank)| rank < 100));
    if is_lone_word || (known == 1 && row.filled().take(3).any(is_number)) { 0 } else { known }
}

/// How many columns the likeliest header names.
pub fn header_score(sheet: &Sheet) -> usize {
    sheet.rows.iter().take(HEADER_ROWS).map(score).max().unwrap_or(0)
}

/// The first row about as wide as the data.
pub fn first_full_row(sheet: &Sheet) -> usize {
    let widest = sheet.rows.iter().take(HEADER_ROWS).map(|row| row.filled().count()).max().unwrap_or(0);
    sheet.rows.iter().position(|row| row.filled().count() >= widest.min(2)).unwrap_or(0)
}

impl<'a> Table<'a> {
    pub fn find(sheet: &'a Sheet) -> Self {
        let best = header_score(sheet);
        let (first, rows) = (first_full_row(sheet), &sheet.rows);
        let header = if best > 0 {
            rows.iter().position(|row| score(row) == best)
        } else {
            let has_numbers = |row: usize| rows.get(row).is_some_and(|row| row.filled().any(is_number));
            (!has_numbers(first) && has_numbers(first + 1)).then_some(first)
        };
        let mut table = Self::under(sheet, header, first);
        table.meanings = recognise(table.headings.iter().copied());
        if !table.has_places() {
            table.guess();
        }
        table
    }

    /// With no meanings yet. Without a header, the data starts at row `first`.
    pub fn under(sheet: &'a Sheet, header: Option<usize>, first: usize) -> Self {
        let rows = &sheet.rows[header.map_or(first, |header| header + 1)..];
        let mut headings: Vec<&str> = header.into_iter().flat_map(|header| sheet.rows[header].cells()).collect();
        if header.is_none() {
            headings.resize(rows.iter().map(Row::width).max().unwrap_or(0), "");
        }
        Self { sheet, meanings: vec![Meaning::Ignore; headings.len()], headings, rows, is_guessed: false }
    }

    pub fn column(&self, meaning: Meaning) -> Option<usize> {
        self.meanings.iter().position(|&other| other == meaning)
    }

    pub fn has(&self, meaning: Meaning) -> bool {
        self.meanings.contains(&meaning)
    }

    pub fn has_coordinates(&self) -> bool {
        self.meanings.iter().any(|meaning| meaning.is_coordinate())
    }

    /// Whether the headings say where sites are, or name them and give a number.
    fn has_places(&self) -> bool {
        let has_number = self.has(Meaning::Demand) || self.has(Meaning::FixedCost);
        self.has_coordinates()
            || self.has(Meaning::City)
            || self.has(Meaning::State)
            || (self.has(Meaning::Name) && has_number)
    }

    /// Text is a name or a state. Two numbers that could be are latitude and longitude, and the next is demand.
    fn guess(&mut self) {
        let sample =
            |column: usize| self.rows.iter().take(20).map(move |row| row.get(column)).filter(|cell| !is_blank(cell));
        let unknown = (0..self.meanings.len().min(PREVIEW_COLUMNS))
            .filter(|&column| self.meanings[column] == Meaning::Ignore && sample(column).next().is_some());
        let (numeric, text): (Vec<usize>, Vec<usize>) = unknown.partition(|&column| sample(column).all(is_number));
        let is_counter = |column: usize| {
            self.rows.len() > 2 && sample(column).zip(1..).all(|(cell, count)| cell.parse() == Ok(count))
        };
        let numeric: Vec<usize> = numeric.into_iter().filter(|&column| !is_counter(column)).collect();
        let is_within = |column: usize, most: f64| {
            sample(column)
                .all(|cell| Numeral::read_angle(cell).0.under(Mark::Point).is_some_and(|angle| angle.abs() <= most))
        };
        let order: &[Meaning] = match numeric[..] {
            [first, second, ..] if is_within(first, 90.0) && is_within(second, 180.0) => {
                &[Meaning::Lat, Meaning::Lon, Meaning::Demand]
            }
            [first, second, ..] if is_within(first, 180.0) && is_within(second, 90.0) => {
                &[Meaning::Lon, Meaning::Lat, Meaning::Demand]
            }
            [_, _, ..] => &[Meaning::X, Meaning::Y, Meaning::Demand],
            _ => &[Meaning::Demand],
        };
        let as_text = |&column: &usize| {
            let is_state = sample(column).all(|cell| gazetteer::state(cell).is_some());
            (column, if is_state { Meaning::State } else { Meaning::Name })
        };
        let guesses: Vec<_> =
            text.iter().map(as_text).chain(numeric.iter().copied().zip(order.iter().copied())).collect();
        for (column, meaning) in guesses {
            if !self.has(meaning) {
                (self.meanings[column], self.is_guessed) = (meaning, true);
            }
        }
    }

    /// Applies what the user has said. Returns the indices of those `choices.columns` that it could use.
    pub fn obey(&mut self, choices: &Choices, index: usize) -> Vec<usize> {
        if let Some(chosen) = choices.tables.get(index).filter(|chosen| !chosen.meanings.is_empty()) {
            self.meanings.iter_mut().zip(&chosen.meanings).for_each(|(meaning, &chosen)| *meaning = chosen);
            self.is_guessed = false;
        }
        let mut used = Vec::new();
        for (choice, (name, meaning)) in choices.columns.iter().enumerate() {
            let by_number =
                || name.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < self.headings.len());
            if let Some(column) =
                self.headings.iter().position(|heading| words(heading) == words(name)).or_else(by_number)
            {
                if std::mem::take(&mut self.is_guessed) {
                    self.meanings = recognise(self.headings.iter().copied());
                }
                self.meanings.iter_mut().filter(|other| *other == meaning).for_each(|other| *other = Meaning::Ignore);
                self.meanings[column] = *meaning;
                used.push(choice);
            }
        }
        used
    }

    pub fn invalid(&self, row: &Row, column: usize, complaint: String) -> Invalid {
        Invalid::new(self.sheet.cell_place(row, column, self.headings.get(column).unwrap_or(&"")), complaint)
    }

    pub fn preview(&self, role: TableRole) -> Preview {
        let columns = self.headings.len().min(PREVIEW_COLUMNS);
        let short = |text: &str| text.chars().take(40).collect::<String>();
        let row = |row: &Row| (0..columns).map(|column| short(row.get(column))).collect();
        Preview {
            name: self.sheet.name.clone(),
            role,
            headings: self.headings[..columns].iter().map(|heading| short(heading)).collect(),
            meanings: self.meanings[..columns].to_vec(),
            rows: self.rows.iter().take(PREVIEW_ROWS).map(row).collect(),
            row_count: self.rows.len(),
        }
    }
}
