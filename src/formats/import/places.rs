//! What the user can decide about where rows are, and what the import found of that.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PlaceChoices {
    /// By the key of a [`Misplaced`]. The last for a key counts.
    pub placements: Vec<(String, Placement)>,
}

impl PlaceChoices {
    pub fn placement(&self, key: &str) -> Option<Placement> {
        self.placements.iter().rfind(|(other, _)| other == key).map(|(_, placement)| *placement)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Placement {
    /// `[lon, lat]`, or `[x, y]`.
    At([f64; 2]),
    LeftOut,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PlaceReport {
    /// The sites that have a position so far, for a map while questions are still open.
    pub dots: Vec<Dot>,
    pub is_planar: bool,
    /// A list of places could not be downloaded.
    pub lacks_gazetteer: bool,
    /// They stay listed once the user has placed them, so that the choice can be changed.
    pub misplaced: Vec<Misplaced>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dot {
    pub at: [f64; 2],
    pub demand: f64,
    pub may_open: bool,
}

impl Dot {
    pub fn only_supplies(&self) -> bool {
        self.may_open && self.demand == 0.0
    }
}

/// Rows that name one place which was not found, or a row that lies far from all others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Misplaced {
    pub key: String,
    /// What the first of the rows says, and where in the file it is.
    pub label: String,
    pub why: String,
    pub rows: usize,
    pub demand: f64,
    /// Where the file puts a far row.
    pub stray_at: Option<[f64; 2]>,
    /// The likeliest first.
    pub suggestions: Vec<Suggestion>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Suggestion {
    pub label: String,
    pub at: [f64; 2],
}
