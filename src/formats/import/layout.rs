//! Finds a sheet's header, and holds what its columns mean.

use super::columns::{WITHIN, known};
use super::gazetteer;
use super::money::currency_in;
use super::number::{Mark, Numeral};
use super::recognition::{Recognised, recognise};
use super::report::quoted;
use super::sheet::{Row, Sheet, letters};
use super::values::{Values, is_number};
use super::vocabulary::words;
use super::{Choices, Meaning, Preview, TableRole};
use crate::problem::Invalid;

/// How far down a header may be, under titles and notes.
pub const HEADER_ROWS: usize = 40;
const PREVIEW_ROWS: usize = 5;
const PREVIEW_COLUMNS: usize = 60;

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    /// Its place among the previews.
    pub index: usize,
    /// Empty texts where there is no header.
    pub headings: Vec<&'a str>,
    /// The headings, each after the one above it where the header takes two rows.
    pub titles: Vec<String>,
    pub rows: &'a [Row],
    pub meanings: Vec<Meaning>,
    /// Columns with an equal claim to one meaning.
    pub rivals: Vec<(usize, Meaning)>,
    /// The columns whose meaning the user gave.
    pub told: Vec<usize>,
    /// The columns whose meaning comes only from what their cells look like.
    pub guessed: Vec<usize>,
    /// Whether amounts for a shorter period are to be converted to a year.
    pub is_made_yearly: bool,
    /// How many of the period that demand is for make a year, if a heading says. Capacities are converted to it.
    pub demand_periods: Option<f64>,
}

fn score(row: &Row) -> usize {
    let count = known(row.cells()).len();
    // A title or a data row may have words that a heading could be.
    let has_whole = || row.cells().take(200).any(|cell| Meaning::of(cell).is_some_and(|(_, rank)| rank < WITHIN));
    let numbers = || row.filled().take(6).filter(|cell| is_number(cell) && !is_year(cell)).count();
    let is_data = count > 0 && numbers() > 0 && (count == 1 || numbers() > 1 || !has_whole());
    let is_title = count == 1 && !has_whole() && row.filled().count() == 1;
    if is_data || is_title { 0 } else { count }
}

fn is_year(cell: &str) -> bool {
    cell.parse::<u32>().is_ok_and(|year| (1990..2100).contains(&year))
}

/// How many columns the likeliest header names.
pub fn header_score(sheet: &Sheet) -> usize {
    sheet.rows.iter().take(HEADER_ROWS).map(score).max().unwrap_or(0)
}

/// The first row about as wide as the data.
pub fn first_full_row(sheet: &Sheet) -> usize {
    // A title in merged cells fills its row with one text.
    let width = |row: &Row| {
        let mut filled = row.filled();
        filled.next().map_or(0, |first| 1 + usize::from(filled.any(|cell| cell != first || is_number(cell))))
    };
    let widest = sheet.rows.iter().take(HEADER_ROWS).map(width).max().unwrap_or(0);
    sheet.rows.iter().position(|row| width(row) >= widest).unwrap_or(0)
}

/// Whether this row and the next are one header: words over numbers, with the gaps or repeats of merged cells.
fn is_two_rows(rows: &[Row], upper: usize) -> bool {
    let Some([above, below, data]) = rows.get(upper..upper + 3) else { return false };
    let is_words = |row: &Row| !row.filled().any(|cell| is_number(cell) && !is_year(cell));
    let width = above.width().max(below.width());
    let is_merged = |column: usize| {
        let (top, under) = (above.get(column), below.get(column));
        top.is_empty() != under.is_empty() || (!top.is_empty() && (top == under || top == above.get(column + 1)))
    };
    let heads_numbers = |column: usize| !below.get(column).is_empty() && is_number(data.get(column));
    let is_title = above.filled().all(|cell| cell == above.get(0)) && !above.get(0).is_empty();
    is_words(above)
        && is_words(below)
        && !is_title
        && !above.cells().eq(below.cells())
        && below.number == above.number + 1
        && (0..width).any(is_merged)
        && (0..width).filter(|&column| heads_numbers(column)).count() > 0
        && (0..width).any(|column| !above.get(column).is_empty() && !below.get(column).is_empty())
}

impl<'a> Table<'a> {
    pub fn find(sheet: &'a Sheet) -> Self {
        let best = header_score(sheet);
        let (first, rows) = (first_full_row(sheet), &sheet.rows);
        let has_numbers = |row: usize| rows.get(row).is_some_and(|row| row.filled().any(is_number));
        let header = match best {
            _ if sheet.has_features => Some(0),
            0 => (!has_numbers(first) && has_numbers(first + 1)).then_some(first),
            _ => rows.iter().position(|row| score(row) == best),
        };
        let uppers = header.into_iter().flat_map(|header| [Some(header), header.checked_sub(1)]).flatten();
        let mut table = match uppers.filter(|_| !sheet.has_features).find(|&upper| is_two_rows(rows, upper)) {
            Some(upper) => Self::under_two(sheet, upper),
            None => Self::under(sheet, header, first),
        };
        Recognised { meanings: table.meanings, rivals: table.rivals } = recognise(&table.titles, table.rows);
        let is_understood = table.has_place() || (table.has_names() && table.has_values());
        if !is_understood {
            table.guess();
        }
        table
    }

    /// With no meanings yet. Without a header, the data starts at row `first`.
    pub fn under(sheet: &'a Sheet, header: Option<usize>, first: usize) -> Self {
        let rows = &sheet.rows[header.map_or(first, |header| header + 1).min(sheet.rows.len())..];
        let mut headings: Vec<&str> =
            header.and_then(|header| sheet.rows.get(header)).into_iter().flat_map(Row::cells).collect();
        if header.is_none() {
            headings.resize(rows.iter().map(Row::width).max().unwrap_or(0), "");
        }
        Self::with_headings(sheet, headings, rows)
    }

    pub fn with_headings(sheet: &'a Sheet, headings: Vec<&'a str>, rows: &'a [Row]) -> Self {
        let titles = headings.iter().map(|&heading| heading.to_owned()).collect();
        let (meanings, (rivals, told, guessed)) = (vec![Meaning::Ignore; headings.len()], Default::default());
        Self {
            sheet,
            index: 0,
            headings,
            titles,
            rows,
            meanings,
            rivals,
            told,
            guessed,
            is_made_yearly: false,
            demand_periods: None,
        }
    }

    fn under_two(sheet: &'a Sheet, upper: usize) -> Self {
        let (above, below) = (&sheet.rows[upper], &sheet.rows[upper + 1]);
        let heading = |column| Some(below.get(column)).filter(|cell| !cell.is_empty()).unwrap_or(above.get(column));
        let headings = (0..above.width().max(below.width())).map(heading).collect();
        let (mut table, mut group) = (Self::with_headings(sheet, headings, &sheet.rows[upper + 2..]), "");
        for (column, title) in table.titles.iter_mut().enumerate() {
            group = Some(above.get(column)).filter(|cell| !cell.is_empty()).unwrap_or(group);
            let is_plain = Meaning::of(title).is_some_and(|(meaning, _)| meaning != Meaning::Demand);
            if group != title && !group.is_empty() && !is_plain {
                *title = format!("{group} {title}");
            }
            group = if below.get(column).is_empty() { "" } else { group };
        }
        table
    }

    pub fn column(&self, meaning: Meaning) -> Option<usize> {
        self.columns(meaning).next()
    }

    pub fn columns(&self, meaning: Meaning) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.meanings.len()).filter(move |&column| self.meanings[column] == meaning)
    }

    pub fn has(&self, meaning: Meaning) -> bool {
        self.meanings.contains(&meaning)
    }

    /// Whether a column has the meaning, or will once the user has said which.
    pub fn offers(&self, meaning: Meaning) -> bool {
        self.has(meaning) || self.rivals.iter().any(|&(_, other)| other == meaning)
    }

    pub fn offers_demand(&self) -> bool {
        self.offers(Meaning::Demand) || self.has(Meaning::ScenarioDemand)
    }

    pub fn has_coordinates(&self) -> bool {
        self.meanings.iter().any(|meaning| meaning.is_coordinate())
    }

    pub fn has_place(&self) -> bool {
        self.meanings.iter().any(|meaning| meaning.is_place())
    }

    pub fn has_names(&self) -> bool {
        self.has(Meaning::Name) || self.has(Meaning::Id)
    }

    pub fn has_values(&self) -> bool {
        self.offers_demand() || self.offers(Meaning::FixedCost) || self.has(Meaning::Role)
    }

    /// Whether its distances are amounts of money already.
    pub fn is_of_costs(&self) -> bool {
        let mut titles = self.columns(Meaning::Distance).chain(self.columns(Meaning::Name)).take(2);
        titles.any(|column| currency_in(&self.titles[column]).is_some())
    }

    pub fn values(&self, column: usize) -> Values<'a> {
        Values::of(self.rows, column)
    }

    /// The words of its sheet's name, or else of its file's.
    pub fn name_words(&self) -> String {
        words(&self.sheet.name.rsplit(", sheet ").next().unwrap_or("").replace('.', " "))
    }

    /// A column as a message names it.
    pub fn title(&self, column: usize) -> String {
        match self.titles[column].as_str() {
            "" => format!("column {}", letters(column)),
            title => quoted(title),
        }
    }

    /// Text is a name or a state. Two numbers that could be are latitude and longitude, and the next is demand.
    fn guess(&mut self) {
        let is_free = |column: usize| {
            self.meanings[column] == Meaning::Ignore && !self.rivals.iter().any(|&(rival, _)| rival == column)
        };
        let unknown = (0..self.meanings.len().min(PREVIEW_COLUMNS))
            .filter(|&column| is_free(column) && !self.values(column).is_empty());
        let all = |column: usize, passes: &dyn Fn(&str) -> bool| self.values(column).0.into_iter().all(passes);
        let (numeric, text): (Vec<usize>, Vec<usize>) = unknown.partition(|&column| all(column, &is_number));
        let numeric: Vec<usize> = numeric.into_iter().filter(|&column| !self.values(column).count_rows()).collect();
        let is_within = |column: usize, most: f64| {
            all(column, &|cell| Numeral::read_angle(cell).0.under(Mark::Point).is_some_and(|angle| angle.abs() <= most))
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
            let is_state = all(column, &|cell| gazetteer::state(cell).is_some());
            (column, if is_state { Meaning::State } else { Meaning::Name })
        };
        let guesses: Vec<_> =
            text.iter().map(as_text).chain(numeric.iter().copied().zip(order.iter().copied())).collect();
        for (column, meaning) in guesses {
            if !self.offers(meaning) {
                self.meanings[column] = meaning;
                self.guessed.push(column);
            }
        }
        // Beside a known column of numbers, the one column of text can only be the names.
        if self.guessed.len() == 1 && text == self.guessed && self.has_values() {
            self.guessed.clear();
        }
    }

    /// The column that a `--column` flag names, by its heading or its number from 1.
    pub fn named(&self, name: &str) -> Option<usize> {
        let by_number = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < self.headings.len());
        let by_text = || self.titles.iter().position(|title| title == name);
        let wanted = words(name);
        let is_named = |&column: &usize| {
            !wanted.is_empty() && [self.headings[column], &self.titles[column]].map(words).contains(&wanted)
        };
        by_text().or_else(|| (0..self.headings.len()).find(is_named)).or_else(by_number)
    }

    /// Applies what the user has said. Returns the indices of those `choices.columns` that it could use.
    pub fn obey(&mut self, choices: &Choices, index: usize) -> Vec<usize> {
        self.index = index;
        if let Some(chosen) = choices.tables.get(index).filter(|chosen| !chosen.meanings.is_empty()) {
            for (column, (meaning, &chosen)) in self.meanings.iter_mut().zip(&chosen.meanings).enumerate() {
                self.told.extend((std::mem::replace(meaning, chosen) != chosen).then_some(column));
            }
            self.guessed.clear();
        }
        let mut used = Vec::new();
        for (choice, (name, meaning)) in choices.columns.iter().enumerate() {
            let Some(column) = self.named(name) else { continue };
            std::mem::take(&mut self.guessed).into_iter().for_each(|guess| self.meanings[guess] = Meaning::Ignore);
            for other in self.columns(*meaning).filter(|_| !meaning.may_repeat()).collect::<Vec<_>>() {
                self.meanings[other] = Meaning::Ignore;
            }
            self.meanings[column] = *meaning;
            self.told.push(column);
            used.push(choice);
        }
        self.rivals.retain(|(column, meaning)| !self.told.contains(column) && !self.meanings.contains(meaning));
        used
    }

    pub fn invalid(&self, row: &Row, column: usize, complaint: String) -> Invalid {
        Invalid::new(self.sheet.cell_place(row, column, self.headings.get(column).unwrap_or(&"")), complaint)
    }

    /// A cell that is not what it `needs` to be.
    pub fn unfit(&self, row: &Row, column: usize, needs: &str) -> Invalid {
        let cell = row.get(column);
        let value = if cell.is_empty() { "blank".to_owned() } else { quoted(cell) };
        self.invalid(row, column, format!("is {value}, but must be {needs}"))
    }

    pub fn preview(&self, role: TableRole) -> Preview {
        let columns = self.headings.len().min(PREVIEW_COLUMNS);
        let short = |text: &str| text.chars().take(40).collect::<String>();
        let row = |row: &Row| (0..columns).map(|column| short(row.get(column))).collect();
        Preview {
            name: self.sheet.name.clone(),
            role,
            headings: self.titles[..columns].iter().map(|heading| short(heading)).collect(),
            meanings: self.meanings[..columns].to_vec(),
            rows: self.rows.iter().take(PREVIEW_ROWS).map(row).collect(),
            row_count: self.rows.len(),
        }
    }
}
