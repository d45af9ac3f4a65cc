//! Checks on the settings that the chosen model uses.

use super::range::{self, PROBABILITY, Range};
use super::site_place;
use crate::problem::{Draft, Invalid, Kind, MAX_SITES, MetricKind, Neighbourhood, Role, WeightsKind};

/// Each site with a neighbourhood keeps every customer's place in its own plane.
const MAX_SITES_WITH_NEIGHBOURHOODS: usize = 2_000;
/// Risk pooling keeps a cost for each scenario, customer and site.
const MAX_POOLING_PAIRS: usize = 25_000_000;
const MAX_HEDGE_SETS: usize = 100;

pub fn check(draft: &Draft) -> Result<(), Invalid> {
    facility_count(draft)?;
    let model = &draft.model;
    let need = |field: &str, value: Option<f64>, range: Range| {
        range.check(value.ok_or_else(|| missing(field, model.kind))?, || format!("model.{field}"))
    };
    match model.kind {
        Kind::PMedian | Kind::FixedCharge | Kind::PCenter => Ok(()),
        Kind::SetCover | Kind::MaxCover => need("radius", model.radius, Range::NotNegative),
        Kind::ExpectedCover => {
            need("radius", model.radius, Range::NotNegative)?;
            need("busy_probability", model.busy_probability, PROBABILITY)
        }
        Kind::OrderedMedian => {
            let weights = model.weights.as_ref().ok_or_else(|| missing("weights", model.kind))?;
            match weights.kind {
                WeightsKind::Median | WeightsKind::Center => {}
                WeightsKind::KCentrum => {
                    rank_count(draft, weights.k.ok_or_else(|| missing("weights.k", model.kind))?, "model.weights.k")?;
                }
                WeightsKind::CentDian => need("weights.alpha", weights.alpha, PROBABILITY)?,
                WeightsKind::Custom => {
                    custom_weights(
                        draft,
                        weights.values.as_ref().ok_or_else(|| missing("weights.values", model.kind))?,
                    )?;
                }
            }
            neighbourhoods(draft)
        }
        Kind::ProbabilisticCenter => model.k.map_or(Ok(()), |k| rank_count(draft, k, "model.k")),
        Kind::ExpectedFailure => {
            need("alpha", model.alpha, PROBABILITY)?;
            need("penalty", model.penalty, Range::NotNegative)?;
            let all_have_their_own =
                draft.sites.iter().all(|site| !site.may_open() || site.failure_probability.is_some());
            need("failure_probability", model.failure_probability.or(all_have_their_own.then_some(0.0)), PROBABILITY)
        }
        Kind::WorstFailure => {
            need("limit", model.limit, Range::NotNegative)?;
            hedge_sets(draft)
        }
        Kind::RiskPooling => {
            let fields = [
                ("beta", model.beta),
                ("theta", model.theta),
                ("order_cost", model.order_cost),
                ("shipment_cost", model.shipment_cost),
                ("inbound_cost", model.inbound_cost),
                ("holding_cost", model.holding_cost),
                ("lead_time", model.lead_time),
                ("z", model.z),
                ("days", model.days),
                ("variance_ratio", model.variance_ratio),
            ];
            fields.into_iter().try_for_each(|(field, value)| need(field, value, Range::NotNegative))?;
            Range::NotNegative.check_if_given(model.max_regret, || "model.max_regret".into())?;
            pooling_size(draft)
        }
    }
}

fn missing(field: &str, kind: Kind) -> Invalid {
    Invalid::new(format!("model.{field}"), format!("is missing: the {} model needs it", kind.name()))
}

fn rank_count(draft: &Draft, k: usize, place: &str) -> Result<(), Invalid> {
    range::count(k, draft.sites.len(), "the number of sites", place)
}

fn facility_count(draft: &Draft) -> Result<(), Invalid> {
    let model = &draft.model;
    let candidates = draft.sites.iter().filter(|site| site.may_open()).count();
    let pins = draft.sites.iter().filter(|site| site.role == Role::Open).count();
    if candidates == 0 {
        return Err(Invalid::new(
            "sites",
            "has 0 candidate sites, but needs at least 1: each is a customer or pinned closed",
        ));
    }
    let Some(p) = model.facility_count() else {
        return if model.kind.needs_p() { Err(missing("p", model.kind)) } else { Ok(()) };
    };
    let (most, why) = match (model.kind, model.max_per_site) {
        (Kind::ExpectedCover, Some(each)) => {
            range::count(each, MAX_SITES, "the limit", "model.max_per_site")?;
            ((each * candidates).min(MAX_SITES), "the vehicles that the candidate sites hold")
        }
        (Kind::ExpectedCover, None) => (MAX_SITES, "the limit"),
        _ => (candidates, "the number of candidate sites"),
    };
    range::count(p, most, why, "model.p")?;
    if pins > p {
        let complaint = format!("is {p}, but {pins} sites are pinned open, so it must be from {pins} to {most}");
        return Err(Invalid::new("model.p", complaint));
    }
    Ok(())
}

fn custom_weights(draft: &Draft, values: &[f64]) -> Result<(), Invalid> {
    let (given, sites) = (values.len(), draft.sites.len());
    if given > sites {
        let complaint = format!("has {given} values, but must have at most {sites} (the number of sites)");
        return Err(Invalid::new("model.weights.values", complaint));
    }
    range::list(values, given, || "model.weights.values".into())
}

fn neighbourhoods(draft: &Draft) -> Result<(), Invalid> {
    let solid = draft.metric.kind == MetricKind::Planar && draft.sites.iter().any(|site| site.z.is_some());
    for (index, site) in draft.sites.iter().enumerate().filter(|(_, site)| site.may_open() && site.has_room()) {
        let complaint = if draft.metric.kind == MetricKind::Matrix {
            "needs great-circle or planar distances: a matrix cannot measure from a point between sites"
        } else if solid && matches!(site.neighbourhood, Some(Neighbourhood::Polygon { .. })) {
            "is a polygon, but sites in three dimensions take only balls"
        } else if draft.sites.len() > MAX_SITES_WITH_NEIGHBOURHOODS {
            "would not fit in memory: with neighbourhoods the limit is 2,000 sites"
        } else {
            continue;
        };
        return Err(Invalid::new(site_place(index, site, "neighbourhood"), complaint));
    }
    Ok(())
}

fn hedge_sets(draft: &Draft) -> Result<(), Invalid> {
    let (sets, last) = (&draft.model.hedge_sets, draft.sites.len() - 1);
    if sets.len() > MAX_HEDGE_SETS {
        return Err(Invalid::new(
            "model.hedge_sets",
            format!("has {} sets, but the limit is {MAX_HEDGE_SETS}", sets.len()),
        ));
    }
    for (index, set) in sets.iter().enumerate() {
        if let Some(site) = set.iter().find(|&&site| site > last) {
            let complaint = format!("holds {site}, but a site's index must be from 0 to {last}");
            return Err(Invalid::new(format!("model.hedge_sets[{index}]"), complaint));
        }
    }
    Ok(())
}

fn pooling_size(draft: &Draft) -> Result<(), Invalid> {
    let (sites, scenarios) = (draft.sites.len(), draft.scenarios.len());
    let most = MAX_POOLING_PAIRS / (sites * sites);
    if scenarios > most {
        let complaint = format!(
            "has {scenarios} entries, but with {sites} sites the limit is {most}: more would not fit in memory"
        );
        return Err(Invalid::new("scenarios", complaint));
    }
    Ok(())
}
