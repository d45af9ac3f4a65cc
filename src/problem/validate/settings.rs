//! What the families of models check their settings with.

pub use super::range::{PROBABILITY, Range, count, list};
pub use super::site_place;
use crate::problem::{Draft, Invalid};

pub fn missing(draft: &Draft, field: &str) -> Invalid {
    Invalid::new(format!("model.{field}"), format!("is missing: the {} model needs it", draft.model.kind.name()))
}

/// A number that the model cannot do without.
pub fn required(draft: &Draft, field: &str, value: Option<f64>, range: Range) -> Result<f64, Invalid> {
    let value = value.ok_or_else(|| missing(draft, field))?;
    range.check(value, || format!("model.{field}")).map(|()| value)
}

/// How many of the farthest sites count.
pub fn rank_count(draft: &Draft, k: usize, place: &str) -> Result<usize, Invalid> {
    count(k, draft.sites.len(), "the number of sites", place).map(|()| k)
}
