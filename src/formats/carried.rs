//! The sheets by which an exported workbook carries its problem. The writer and the reader both follow this.
//!
//! One sheet holds the whole problem file. Two more show its usual values, and what the user changes there is read.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use super::tables::Cell;
use super::{MAX_BYTES, json};
use crate::problem::{Draft, Invalid, MetricKind, Role, editing};

pub const SITES: &str = "Sites";
pub const SETTINGS: &str = "Settings";
pub const PROBLEM_FILE: &str = "Problem file";
/// The first cell of the last sheet, by which the reader knows the workbook.
pub const MARK: &str = "Sitelab reads this sheet to open the workbook again. Make changes under Sites and Settings.";
pub const NUMBER: &str = "Site number";
/// Excel's cells hold 32,767 UTF-16 units.
const LETTERS_IN_A_CELL: usize = 16_000;

pub const ROLES: [(Role, &str); 6] = [
    (Role::Candidate, "May open"),
    (Role::Open, "Pinned open"),
    (Role::Closed, "Pinned closed"),
    (Role::Customer, "Customer only"),
    (Role::Plant, "Plant"),
    (Role::Rival, "Rival"),
];

/// What the last sheet holds.
#[derive(Serialize, Deserialize)]
pub struct Cargo {
    /// As text, so that a file from a newer release is refused as any other is.
    pub problem: String,
    /// The name and fingerprint of each sheet of results.
    pub results: Vec<(String, u64)>,
}

impl Cargo {
    /// JSON, deflated, in base64, cut to fit cells.
    pub fn packed(&self) -> Vec<String> {
        let text = serde_json::to_vec(self).expect("it has only text and whole numbers");
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(&text, 3);
        // The prefix keeps a spreadsheet from taking a piece for a number or a formula.
        packed
            .chunks(LETTERS_IN_A_CELL / 4 * 3 - 3)
            .map(|piece| format!("#{}", BASE64_STANDARD.encode(piece)))
            .collect()
    }

    pub fn unpacked<'a>(pieces: impl Iterator<Item = &'a str>, place: &str) -> Result<Self, Invalid> {
        let damaged = || Invalid::new(place, "has been changed or damaged: export the workbook again");
        let mut packed = Vec::new();
        for piece in pieces {
            BASE64_STANDARD.decode_vec(piece.trim_start_matches('#'), &mut packed).map_err(|_| damaged())?;
        }
        let text = decompress_to_vec_zlib_with_limit(&packed, MAX_BYTES).map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => Invalid::new(place, "holds more than the limit of 50 MB, once unpacked"),
            _ => damaged(),
        })?;
        json::parse(&String::from_utf8_lossy(&text)).map_err(|_| damaged())
    }
}

/// Text as a cell can hold it.
pub fn fit_for_cell(text: &str) -> String {
    let is_unwritable = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.chars().take(LETTERS_IN_A_CELL).map(|letter| if is_unwritable(letter) { ' ' } else { letter }).collect()
}

/// Without the spaces that readers trim.
fn bare(text: &str) -> String {
    fit_for_cell(text).replace(|letter: char| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}'), "")
}

/// Whether a cell still says what was written. Spreadsheets keep only 15 digits of a number.
pub fn is_unchanged(written: &Cell, read: &str) -> bool {
    let is_near = |number: f64| read.parse::<f64>().is_ok_and(|read| (read - number).abs() <= 1e-14 * number.abs());
    match written {
        Cell::Text(text) => bare(text) == bare(read),
        Cell::Number(number) => is_near(*number),
        Cell::Count(count) => is_near(*count as f64),
        Cell::Empty => read.is_empty(),
    }
}

/// Changes with what a sheet says, but not with the order of its rows or the last digits of its numbers.
pub fn fingerprint(rows: impl Iterator<Item = impl Iterator<Item = impl AsRef<str>>>) -> u64 {
    let word = |cell: &str| {
        let cell = bare(cell);
        cell.parse::<f64>().map_or(cell, |number| format!("{:.6e}", number + 0.0))
    };
    // FNV-1a, which unlike the standard library's hash is the same in every release.
    let hash = |text: String| {
        text.bytes()
            .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    };
    let lines = rows.map(|row| row.map(|cell| word(cell.as_ref())).collect::<String>());
    lines.filter(|line| !line.is_empty()).map(hash).fold(0, u64::wrapping_add)
}

/// What a cell must be, where it is not.
type Wanted = &'static str;

fn number(text: &str) -> Result<f64, Wanted> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("a number")
}

#[derive(Clone, Copy, PartialEq)]
pub enum SiteColumn {
    Name,
    Role,
    Existing,
    /// 0 for longitude or x, and 1 for latitude or y.
    Axis(usize),
    Demand,
    FixedCost,
    Capacity,
    HandlingCost,
    Attraction,
    Scenario(usize),
}

impl SiteColumn {
    pub fn all(draft: &Draft) -> Vec<Self> {
        let axes: &[usize] = match editing::coordinates(draft) {
            Some(_) if editing::is_geographic(draft) => &[1, 0],
            Some(_) => &[0, 1],
            None => &[],
        };
        let mut columns = vec![Self::Name, Self::Role, Self::Existing];
        columns.extend(axes.iter().copied().map(Self::Axis).chain([Self::Demand, Self::FixedCost]));
        if draft.model.kind.has_flows() || draft.sites.iter().any(|site| site.capacity.is_some()) {
            columns.extend([Self::Capacity, Self::HandlingCost]);
        }
        columns.extend(draft.sites.iter().any(|site| site.role == Role::Rival).then_some(Self::Attraction));
        columns.extend((0..draft.scenarios.len()).map(Self::Scenario));
        columns
    }

    pub fn heading(self, draft: &Draft) -> String {
        match self {
            Self::Name => "Name",
            Self::Role => "Role",
            Self::Existing => "Open today",
            Self::Axis(axis) if editing::is_geographic(draft) => ["Longitude", "Latitude"][axis],
            Self::Axis(axis) => ["x", "y"][axis],
            Self::Demand => "Demand",
            Self::FixedCost => "Fixed cost",
            Self::Capacity => "Capacity",
            Self::HandlingCost => "Handling cost",
            Self::Attraction => "Attraction",
            Self::Scenario(index) => return format!("Demand {}: {}", index + 1, draft.scenarios[index].name),
        }
        .to_owned()
    }

    fn position(draft: &Draft, site: usize) -> [f64; 2] {
        let site = &draft.sites[site];
        let is_planar = draft.metric.kind == MetricKind::Planar || !editing::is_geographic(draft);
        (if is_planar { [site.x, site.y] } else { [site.lon, site.lat] }).map(Option::unwrap_or_default)
    }

    pub fn cell(self, draft: &Draft, index: usize) -> Cell {
        let site = &draft.sites[index];
        match self {
            Self::Name => site.name.as_str().into(),
            Self::Role => ROLES.iter().find(|(role, _)| *role == site.role).map_or(Cell::Empty, |role| role.1.into()),
            Self::Existing => Cell::yes_or_no(site.existing),
            Self::Axis(axis) => Cell::Number(Self::position(draft, index)[axis]),
            Self::Demand => Cell::Number(site.demand),
            Self::FixedCost => Cell::Number(site.fixed_cost),
            Self::Capacity => site.capacity.into(),
            Self::HandlingCost => Cell::Number(site.handling_cost),
            Self::Attraction => Cell::Number(site.attraction),
            Self::Scenario(scenario) => Cell::Number(draft.scenarios[scenario].demand[index]),
        }
    }

    pub fn set(self, draft: &mut Draft, index: usize, text: &str) -> Result<(), Wanted> {
        let site = &mut draft.sites[index];
        match self {
            Self::Name => text.clone_into(&mut site.name),
            Self::Role => {
                let is_named = |(role, name): &&(Role, &str)| {
                    name.eq_ignore_ascii_case(text) || serde_json::json!(role) == text.to_lowercase()
                };
                let named = ROLES.iter().find(is_named);
                site.role = named.ok_or("May open, Pinned open, Pinned closed, Customer only, Plant or Rival")?.0;
            }
            Self::Existing => {
                site.existing = match text.to_lowercase().as_str() {
                    "yes" | "true" | "1" => true,
                    "no" | "false" | "0" | "" => false,
                    _ => return Err("yes or no"),
                }
            }
            Self::Axis(axis) => {
                editing::check_movable(draft).map_err(|_| "as it was, since distances come from a table")?;
                let mut at = Self::position(draft, index);
                at[axis] = number(text)?;
                editing::move_site(draft, index, at);
            }
            Self::Demand => site.demand = number(text)?,
            Self::Attraction => site.attraction = number(text)?,
            Self::FixedCost => site.fixed_cost = number(text)?,
            Self::Capacity => site.capacity = (!text.is_empty()).then(|| number(text)).transpose()?,
            Self::HandlingCost => site.handling_cost = if text.is_empty() { 0.0 } else { number(text)? },
            Self::Scenario(scenario) => draft.scenarios[scenario].demand[index] = number(text)?,
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    Title,
    Currency,
    TransportRate,
    Circuity,
    Count,
    Probability(usize),
}

impl Setting {
    pub fn all(draft: &Draft) -> Vec<Self> {
        let mut settings = vec![Self::Title, Self::Currency, Self::TransportRate];
        settings.extend((draft.metric.kind != MetricKind::Matrix).then_some(Self::Circuity));
        settings.extend(draft.model.facility_count().map(|_| Self::Count));
        settings.extend((0..draft.scenarios.len()).map(Self::Probability));
        settings
    }

    pub fn label(self, draft: &Draft) -> String {
        match self {
            Self::Title => "Title",
            Self::Currency => "Currency",
            Self::TransportRate => "Transport rate",
            Self::Circuity => "Road factor",
            Self::Count => "DCs to open",
            Self::Probability(index) => return format!("Probability {}: {}", index + 1, draft.scenarios[index].name),
        }
        .to_owned()
    }

    pub fn cell(self, draft: &Draft) -> Cell {
        match self {
            Self::Title => draft.title.as_str().into(),
            Self::Currency => draft.currency().into(),
            Self::TransportRate => Cell::Number(draft.transport_rate),
            Self::Circuity => Cell::Number(draft.metric.circuity),
            Self::Count => draft.model.p.map_or(Cell::Empty, Cell::Count),
            Self::Probability(index) => Cell::Number(draft.scenarios[index].probability),
        }
    }

    pub fn set(self, draft: &mut Draft, text: &str) -> Result<(), Wanted> {
        match self {
            Self::Title => text.clone_into(&mut draft.title),
            Self::Currency => editing::set_currency(draft, text),
            Self::TransportRate => draft.transport_rate = number(text)?,
            Self::Circuity => draft.metric.circuity = number(text)?,
            Self::Count => draft.model.p = Some(text.parse().map_err(|_| "a whole number")?),
            Self::Probability(index) => draft.scenarios[index].probability = number(text)?,
        }
        Ok(())
    }
}
