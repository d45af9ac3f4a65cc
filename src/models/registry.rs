//! The one match from a [`Kind`](crate::Kind) to its family.
//!
//! It is a macro rather than a table of trait objects, so that the page links only the parts that it calls, and not
//! every solver.

/// Evaluates `$body` with `$family` as the type of this kind's family.
macro_rules! with_family {
    ($kind:expr, $family:ident => $body:expr) => {
        $crate::models::registry::match_kinds!($kind, $family, $body, {
            PMedian => median::PMedian,
            FixedCharge => median::FixedCharge,
            PCenter => cover::PCenter,
            SetCover => cover::SetCover,
            MaxCover => cover::MaxCover,
            ExpectedCover => cover::ExpectedCover,
            OrderedMedian => ordered::OrderedMedian,
            ProbabilisticCenter => probabilistic::ProbabilisticCenter,
            ExpectedFailure => expected_failure::ExpectedFailure,
            WorstFailure => worst_failure::WorstFailure,
            RiskPooling => pooling::RiskPooling,
            BackupCover => cover::BackupCover,
            Dispersion => dispersion::Dispersion,
            Network => network::Network,
            Greenfield => greenfield::Greenfield,
            MarketShare => market::MarketShare,
        })
    };
}

macro_rules! match_kinds {
    ($kind:expr, $family:ident, $body:expr, { $($name:ident => $folder:ident::$type:ident,)* }) => {
        match $kind {
            $($crate::problem::Kind::$name => {
                type $family = $crate::models::$folder::$type;
                $body
            })*
        }
    };
}

/// Evaluates `$body` with the problem's typed settings.
macro_rules! with_settings {
    ($problem:expr, $settings:ident => $body:expr) => {
        $crate::models::registry::with_family!($problem.model.kind, F => {
            let $settings = <F as $crate::models::family::Family>::read($problem).expect("a problem's settings are valid");
            $body
        })
    };
}

pub(crate) use {match_kinds, with_family, with_settings};
