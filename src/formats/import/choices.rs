//! What the user can decide about an import.

use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

use super::Meaning;
use super::places::PlaceChoices;
use super::units::{KM, Unit};
use crate::problem::{Invalid, Model};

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
    /// A sheet's name, and what it holds.
    pub sheets: Vec<(String, TableRole)>,
    pub fixes: Vec<Fix>,
    /// For text that is not Unicode.
    pub encoding: Option<String>,
    /// The unit of distance.
    pub unit: Option<String>,
    /// The model that the caller will set by itself. It only decides what is worth asking.
    pub intended_model: Option<Box<Model>>,
    /// Whether a table that is named for competitors is read as rivals, rather than left out.
    pub wants_rivals: bool,
    pub places: PlaceChoices,
}

impl Choices {
    pub(super) fn wants_kilometres(&self) -> bool {
        self.unit.as_deref().and_then(Unit::named) == Some(KM)
    }

    /// Whether the model charges fixed costs, if it is known yet.
    pub(super) fn charges_fixed_costs(&self) -> Option<bool> {
        self.intended_model.as_deref().map(Model::charges_fixed_costs)
    }

    /// Whether the model has capacities, if it is known yet.
    pub(super) fn has_flows(&self) -> Option<bool> {
        self.intended_model.as_deref().map(|model| model.kind.has_flows())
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
#[serde(rename_all = "kebab-case")]
pub enum TableRole {
    /// Each has demand and may open, unless a column says otherwise.
    Sites,
    Customers,
    Candidates,
    Distances,
    Skipped,
    /// Candidates that are open today.
    Existing,
    /// Demands or costs of the sites in another table, by name or id.
    Details,
    /// A row for each scenario, with its probability or its factor on demand.
    Scenarios,
    /// A row for each setting, with its value.
    Settings,
    /// Sites that supply the DCs.
    Plants,
    /// Competitors' stores.
    Rivals,
}

impl TableRole {
    pub const ALL: [(Self, &str); 11] = [
        (Self::Sites, "Customers that may also open"),
        (Self::Customers, "Customers only"),
        (Self::Candidates, "Candidate sites only"),
        (Self::Existing, "Sites that are open today"),
        (Self::Plants, "Plants that supply the DCs"),
        (Self::Rivals, "Rivals’ stores"),
        (Self::Distances, "Distances"),
        (Self::Details, "Demands or costs for another table"),
        (Self::Scenarios, "A list of scenarios"),
        (Self::Settings, "Settings"),
        (Self::Skipped, "Nothing: leave it out"),
    ];

    pub(super) fn is_of_facilities(self) -> bool {
        matches!(self, Self::Candidates | Self::Existing) || self.is_of_outsiders()
    }

    /// Whether its sites are neither customers nor ours to open.
    pub(super) fn is_of_outsiders(self) -> bool {
        matches!(self, Self::Plants | Self::Rivals)
    }

    pub(super) fn is_of_sites(self) -> bool {
        self.is_of_facilities() || matches!(self, Self::Sites | Self::Customers)
    }
}

/// An answer to a doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fix {
    TakeSuggestions,
    SkipStrays,
    KeepStrays,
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
    BlankIsUnlimited,
    BlankHoldsNothing,
    Percentages,
    SkipUnlocated,
    AcceptColumns,
    Normalise,
    ReadHidden,
    SkipHidden,
    ReadSheets,
    SkipSheets,
    AddDemands,
    NoDemand,
    AddCosts,
    NoFixedCost,
    CountOnce,
    AddRows,
    SkipUnknown,
    UseMeanDemand,
    MakeYearly,
    KeepPeriods,
    SameCurrency,
    UseCapacity,
    IgnoreCapacity,
    AddCapacities,
    IgnoreRadius,
    RadiusIsRoom,
    UseStatus,
    IgnoreStatus,
    OthersAreCustomers,
    OthersAreCandidates,
    OthersAreClosed,
    OthersExist,
    KeepExisting,
    FreeExisting,
    FromCustomers,
    FromCandidates,
    MatchByOrder,
    NoRoute,
    MirrorGaps,
    NegativeIsNoRoute,
    MarginIsSite,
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
            Self::TakeSuggestions => "Take the first suggestions, and leave out the rest",
            Self::SkipStrays => "Leave the far rows out",
            Self::KeepStrays => "Keep the far rows",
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
            Self::BlankIsUnlimited => "Blank means no limit",
            Self::BlankHoldsNothing => "Blank means no capacity at all",
            Self::Percentages => "They are percentages",
            Self::SkipUnlocated => "Leave them out",
            Self::AcceptColumns => "That is right",
            Self::Normalise => "Normalise them",
            Self::ReadHidden => "Read them too",
            Self::SkipHidden => "Leave them out",
            Self::ReadSheets => "Read them all",
            Self::SkipSheets => "Leave the further sheets out",
            Self::AddDemands => "Add them up",
            Self::NoDemand => "No demand is given",
            Self::AddCosts => "Add them up",
            Self::NoFixedCost => "No fixed cost is given",
            Self::CountOnce => "Count it once",
            Self::AddRows => "Add up the rows",
            Self::SkipUnknown => "Leave them out",
            Self::UseMeanDemand => "Use their mean",
            Self::MakeYearly => "Convert all to a year",
            Self::KeepPeriods => "Take the numbers as they are",
            Self::SameCurrency => "Take the numbers as they are",
            Self::UseCapacity => "Use the capacities",
            Self::AddCapacities => "Add them up",
            Self::IgnoreCapacity => "Go on without capacities",
            Self::IgnoreRadius => "Leave it out",
            Self::RadiusIsRoom => "It is how far a DC may be moved",
            Self::UseStatus => "Yes, use it",
            Self::IgnoreStatus => "No, leave it out",
            Self::OthersAreCustomers => "Customers",
            Self::OthersAreCandidates => "Candidates",
            Self::OthersAreClosed => "Sites that may not open",
            Self::OthersExist => "DCs that are open today",
            Self::KeepExisting => "Keep them open",
            Self::FreeExisting => "Let them close",
            Self::FromCustomers => "The first are the customers",
            Self::FromCandidates => "The first are the candidates",
            Self::MatchByOrder => "Match them by order",
            Self::NoRoute => "There is no route",
            Self::MirrorGaps => "Use the distance of the way back",
            Self::NegativeIsNoRoute => "It means no route",
            Self::MarginIsSite => "It is a site",
            Self::Column { .. } => "Use this column",
        }
    }
}
