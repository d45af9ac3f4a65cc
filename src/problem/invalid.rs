//! The error for bad input.

/// Bad input: the place, and what is wrong there.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
#[error("{place} {complaint}")]
#[non_exhaustive]
pub struct Invalid {
    /// A path such as `sites[2].demand (Provo, UT)`, or a row and column.
    pub place: String,
    /// The rest of the sentence, such as `is -1, but must be 0 or more`.
    pub complaint: String,
}

impl Invalid {
    #[doc(hidden)]
    pub fn new(place: impl Into<String>, complaint: impl Into<String>) -> Self {
        Self { place: place.into(), complaint: complaint.into() }
    }
}

/// A number as a message shows it: in full, unless that would take a whole line.
pub(crate) fn shown(value: f64) -> String {
    if value != 0.0 && !(1e-7..1e16).contains(&value.abs()) { format!("{value:e}") } else { value.to_string() }
}
