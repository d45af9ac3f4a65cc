//! A file or a folder for each family of models: its question, settings, tools, tabs, map layers and formula.
//!
//! The map, the panels and the drawer ask the family, and never look at the kind.

mod center;
mod cover;
mod dispersion;
mod failure;
mod family;
mod greenfield;
mod market;
mod median;
mod network;
mod ordered;
mod pooling;
mod probabilistic;
mod thumbnail;

pub use family::{Family, Formula, Measure, Offer, Program, Question, Tab, Term};
pub use network::ignored_limits;
use sitelab::Kind;
use sitelab::internal::KnownKind;
pub use thumbnail::Thumbnail;

/// The registry.
pub fn of(kind: Kind) -> &'static dyn Family {
    match kind.known() {
        KnownKind::PMedian => &median::PMedian,
        KnownKind::FixedCharge => &median::FixedCharge,
        KnownKind::PCenter => &center::PCenter,
        KnownKind::SetCover => &cover::Covering::Set,
        KnownKind::MaxCover => &cover::Covering::Maximal,
        KnownKind::ExpectedCover => &cover::Covering::Expected,
        KnownKind::OrderedMedian => &ordered::OrderedMedian,
        KnownKind::ProbabilisticCenter => &probabilistic::ProbabilisticCenter,
        KnownKind::ExpectedFailure => &failure::ExpectedFailure,
        KnownKind::WorstFailure => &failure::WorstFailure,
        KnownKind::RiskPooling => &pooling::RiskPooling,
        KnownKind::BackupCover => &cover::Covering::Backup,
        KnownKind::Dispersion => &dispersion::Dispersion,
        KnownKind::Network => &network::Network,
        KnownKind::Greenfield => &greenfield::Greenfield,
        KnownKind::MarketShare => &market::MarketShare,
    }
}
