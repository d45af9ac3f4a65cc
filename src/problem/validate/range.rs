//! The ranges that numbers must lie in, and the words for missing them.

use crate::problem::{Invalid, Norm, shown};

/// Products of several numbers this large still fit a float.
const LARGEST: f64 = 1e30;

#[derive(Clone, Copy)]
pub enum Range {
    Any,
    NotNegative,
    Positive,
    Between(f64, f64),
}

pub const PROBABILITY: Range = Range::Between(0.0, 1.0);

impl Range {
    /// The place is only spelled out if there is a complaint.
    pub fn check(self, value: f64, place: impl FnOnce() -> String) -> Result<(), Invalid> {
        let (low, high) = match self {
            Self::Any => (-LARGEST, LARGEST),
            Self::NotNegative => (0.0, LARGEST),
            Self::Positive => (f64::MIN_POSITIVE, LARGEST),
            Self::Between(low, high) => (low, high),
        };
        if (low..=high).contains(&value) {
            return Ok(());
        }
        let allowed = match self {
            Self::NotNegative if value < 0.0 => "0 or more".to_owned(),
            Self::Positive if value <= 0.0 => "more than 0".to_owned(),
            _ => format!("a number from {} to {}", shown(low.round()), shown(high)),
        };
        Err(Invalid::new(place(), format!("is {}, but must be {allowed}", shown(value))))
    }

    pub fn check_if_given(self, value: Option<f64>, place: impl FnOnce() -> String) -> Result<(), Invalid> {
        value.map_or(Ok(()), |value| self.check(value, place))
    }
}

pub fn count(value: usize, most: usize, why: &str, place: &str) -> Result<(), Invalid> {
    if (1..=most).contains(&value) {
        return Ok(());
    }
    Err(Invalid::new(place, format!("is {value}, but must be a whole number from 1 to {most} ({why})")))
}

pub fn norm(norm: Norm, place: impl FnOnce() -> String) -> Result<(), Invalid> {
    if norm.0 >= 1.0 {
        return Ok(());
    }
    Err(Invalid::new(place(), format!("is {}, but must be a number of 1 or more, or \"max\"", shown(norm.0))))
}

/// A list with a number of 0 or more for each site.
pub fn list(values: &[f64], sites: usize, place: impl Fn() -> String) -> Result<(), Invalid> {
    if values.len() != sites {
        let complaint = format!("has {} values, but needs one for each of the {sites} sites", values.len());
        return Err(Invalid::new(place(), complaint));
    }
    let mut values = values.iter().enumerate();
    values.try_for_each(|(index, &value)| Range::NotNegative.check(value, || format!("{}[{index}]", place())))
}

pub fn matrix(rows: &[Vec<f64>], sites: usize, place: &str) -> Result<(), Invalid> {
    if rows.len() != sites {
        return Err(Invalid::new(
            place,
            format!("has {} rows, but needs one for each of the {sites} sites", rows.len()),
        ));
    }
    rows.iter().enumerate().try_for_each(|(index, row)| list(row, sites, || format!("{place}[{index}]")))
}
