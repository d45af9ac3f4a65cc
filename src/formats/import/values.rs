//! What a column's cells look like, whatever its heading says.

use std::collections::HashSet;

use super::number::{Mark, Numeral, is_blank};
use super::sheet::Row;
use super::vocabulary::{self as lists, is, words};

const SAMPLE: usize = 200;

/// A sample of the cells that are not blank, from the whole length of the table.
pub struct Values<'a>(pub Vec<&'a str>);

pub fn is_number(cell: &str) -> bool {
    Numeral::read(cell).is_number() || Numeral::read_angle(cell).0.is_number()
}

impl<'a> Values<'a> {
    pub fn of(rows: &'a [Row], column: usize) -> Self {
        let filled = |step| rows.iter().step_by(step).map(|row| row.get(column)).filter(|cell| !is_blank(cell));
        let spread: Vec<&str> = filled(rows.len().div_ceil(SAMPLE).max(1)).collect();
        // A few candidates among many customers are the only rows with a cost.
        Self(if spread.len() < 10 { filled(1).take(SAMPLE).collect() } else { spread })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether at least half pass, so that one bad cell is an error in its place and does not hide a column.
    pub fn mostly(&self, passes: impl Fn(&str) -> bool) -> bool {
        !self.is_empty() && 2 * self.0.iter().filter(|cell| passes(cell)).count() >= self.0.len()
    }

    pub fn are_numbers(&self) -> bool {
        self.mostly(|cell| Numeral::read(cell).is_number())
    }

    pub fn are_angles(&self, most: f64) -> bool {
        self.mostly(|cell| Numeral::read_angle(cell).0.under(Mark::Point).is_some_and(|angle| angle.abs() <= most))
    }

    pub fn are_yes_or_no(&self) -> bool {
        self.mostly(|cell| yes_or_no(cell).is_some())
    }

    /// Whole numbers that rise by equal small steps, as row numbers do in a sample.
    pub fn count_rows(&self) -> bool {
        let numbers: Vec<i64> = self.0.iter().map_while(|cell| cell.parse().ok()).collect();
        let step = |pair: &[i64]| pair[1].saturating_sub(pair[0]);
        numbers.len() > 2
            && numbers.len() + 1 >= self.0.len()
            && numbers.windows(2).all(|pair| step(pair) == step(&numbers))
            && (step(&numbers) == 1 || (numbers.len() >= SAMPLE / 2 && step(&numbers) > 0))
    }

    pub fn distinct(&self) -> usize {
        self.0.iter().collect::<HashSet<_>>().len()
    }
}

pub fn yes_or_no(cell: &str) -> Option<bool> {
    let word = if matches!(cell, "✓" | "✔") { "yes".to_owned() } else { words(cell) };
    [(lists::YES, true), (lists::NO, false)].into_iter().find(|(list, _)| is(&word, list)).map(|(_, truth)| truth)
}

/// Whether a cell says that there is no limit.
pub fn is_unlimited(cell: &str) -> bool {
    cell == "∞"
        || is(&words(cell), "unlimited,no limit,none,inf,infinite,infinity,unbounded,uncapacitated,unbegrenzt,illimite")
}
