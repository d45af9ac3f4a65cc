//! What the user can decide about an import.

use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

use super::Meaning;
use super::places::PlaceChoices;
use crate::problem::{Invalid, Kind};

/// The code pages that the page offers. The command line takes any label of the Encoding Standard.
pub const ENCODINGS: [(&str, &str); 9] = [
    ("windows-1252", "Western European"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("macintosh", "Mac Roman"),
    ("shift_jis", "Japanese"),
    ("gbk", "Chinese"),
    ("euc-kr", "Korean"),
];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    /// In the order of the previews.
    pub tables: Vec<TableChoices>,
    /// For every table: a column's heading, or its number from 1, and what it means.
    pub columns: Vec<(String, Meaning)>,
    pub fixes: Vec<Fix>,
    /// For text that is not Unicode.
    pub encoding: Option<String>,
    /// The unit of distance.
    pub unit: Option<String>,
    /// This and the next three replace what the tables say or suggest. A problem file keeps its own.
    pub currency: Option<String>,
    pub transport_rate: Option<f64>,
    pub circuity: Option<f64>,
    pub model: Option<Kind>,
    pub places: PlaceChoices,
}

impl Choices {
    pub(super) fn wants_kilometres(&self) -> bool {
        self.unit.as_deref().is_some_and(|unit| unit == "km" || unit.starts_with("kilomet"))
    }

    /// Which of these fixes the user chose last.
    pub fn answer(&self, fixes: &[Fix]) -> Option<Fix> {
        self.fixes.iter().copied().rfind(|fix| fixes.contains(fix))
    }

    pub(super) fn encoding(&self) -> Result<Option<&'static Encoding>, Invalid> {
        let known = |label: &String| {
            let complaint = format!("is \"{label}\", but must be a code page such as windows-1250 or shift_jis");
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| Invalid::new("the encoding", complaint))
        };
        self.encoding.as_ref().map(known).transpose()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TableChoices {
    pub role: Option<TableRole>,
    /// What each column means. Empty, to go by the headings.
    pub meanings: Vec<Meaning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableRole {
    /// Each has demand and may open, unless a column says otherwise.
    Sites,
    Customers,
    Candidates,
    Distances,
    Skipped,
}

/// An answer to a doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fix {
    KeepCentroids,
    UseNeighbourhoods,
    Unproject,
    KeepProjected,
    SameProjection,
    StoredResults,
    QuotesAreText,
    QuotesSpanLines,
    MergedForEach,
    MergedOnce,
    CostsByCustomer,
    CostsByFacility,
    RoundDown,
    RoundNearest,
    NoRounding,
    SwapCoordinates,
    KeepCoordinates,
    WestPositive,
    EastPositive,
    XyIsLonLat,
    XyIsPlanar,
    DecimalPoint,
    DecimalComma,
    BlankIsZero,
    BlankIsCustomer,
    Percentages,
    SkipUnlocated,
    AcceptColumns,
    Normalise,
    /// One of several columns that could have a meaning, by the indices of its preview and its heading.
    #[serde(rename = "column")]
    Column {
        table: usize,
        column: usize,
        meaning: Meaning,
    },
}

impl Fix {
    pub fn label(self) -> &'static str {
        match self {
            Self::KeepCentroids => "Use their centres",
            Self::UseNeighbourhoods => "Make them neighbourhoods",
            Self::Unproject => "Use latitude and longitude",
            Self::KeepProjected => "Measure on the plane",
            Self::SameProjection => "They are the same",
            Self::StoredResults => "Read the cells as they are",
            Self::QuotesAreText => "Each line is a row",
            Self::QuotesSpanLines => "It is one cell",
            Self::MergedForEach => "Each row has that much",
            Self::MergedOnce => "Count it once, in the first row",
            Self::CostsByCustomer => "By customer",
            Self::CostsByFacility => "By facility",
            Self::RoundDown => "Round down",
            Self::RoundNearest => "Round to the nearest",
            Self::NoRounding => "Do not round",
            Self::SwapCoordinates => "Swap them",
            Self::KeepCoordinates | Self::EastPositive => "Keep them as they are",
            Self::WestPositive => "Change their sign",
            Self::XyIsLonLat => "They are longitude and latitude",
            Self::XyIsPlanar => "They are on a plane",
            Self::DecimalPoint => "The point marks decimals",
            Self::DecimalComma => "The comma marks decimals",
            Self::BlankIsZero => "Blank means 0",
            Self::BlankIsCustomer => "No DC can open there",
            Self::Percentages => "They are percentages",
            Self::SkipUnlocated => "Leave them out",
            Self::AcceptColumns => "That is right",
            Self::Normalise => "Normalise them",
            Self::Column { .. } => "Use this column",
        }
    }
}
