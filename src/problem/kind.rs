//! The names of the models.

use serde::{Deserialize, Serialize};

macro_rules! kinds {
    ($($(#[$attribute:meta])* $kind:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[$attribute])* #[serde(rename = $name)] $kind,)*
        }

        /// A [`Kind`] that the page can match exhaustively, as it cannot match another crate's open enum.
        #[derive(Clone, Copy)]
        pub enum KnownKind {
            $($kind,)*
        }

        impl Kind {
            #[doc(hidden)]
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$kind),*];

            /// The name in problem files.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }

            #[doc(hidden)]
            pub fn known(self) -> KnownKind {
                match self {
                    $(Self::$kind => KnownKind::$kind,)*
                }
            }
        }
    };
}

kinds! {
    #[default]
    PMedian = "p-median",
    FixedCharge = "fixed-charge",
    PCenter = "p-center",
    SetCover = "set-cover",
    MaxCover = "max-cover",
    ExpectedCover = "expected-cover",
    OrderedMedian = "ordered-median",
    ProbabilisticCenter = "probabilistic-center",
    ExpectedFailure = "expected-failure",
    WorstFailure = "worst-failure",
    RiskPooling = "risk-pooling",
    BackupCover = "backup-cover",
    Dispersion = "dispersion",
    Network = "network",
    Greenfield = "greenfield",
    MarketShare = "market-share",
}
