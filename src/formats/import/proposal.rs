//! The model, the unit and the money of a problem that came from tables.

use super::layout::Table;
use super::money::currency_in;
use super::report::{Reading, listed, quoted};
use super::settings::Settings;
use super::units::{KM, MILES, Unit};
use super::{Fix, Meaning, TableRole};
use crate::models::ignores_capacities;
use crate::problem::{Draft, Invalid, Kind, Metric, MetricKind, Site, editing};

/// Takes what a sheet of settings and the headings say. The model stays a p-median: another is only proposed.
pub fn complete(mut draft: Draft, tables: &[(Table, TableRole)], reading: &mut Reading) -> Result<Draft, Invalid> {
    let (choices, mut settings) = (reading.choices, Settings::default());
    for (table, _) in tables.iter().filter(|(_, role)| *role == TableRole::Settings) {
        settings.read(table, reading)?;
    }
    let has_radii = draft.sites.iter().any(|site| site.neighbourhood.is_some());
    if draft.metric.kind == MetricKind::GreatCircle && choices.unit.is_none() && !has_radii {
        let radius = |unit| if unit == KM { Metric::EARTH_KILOMETRES } else { Metric::EARTH_MILES };
        draft.metric.earth_radius = settings.rate_unit.map(radius);
    }
    if let Some(circuity) = settings.circuity.filter(|_| draft.metric.kind != MetricKind::Matrix) {
        draft.metric.circuity = circuity;
    }
    let per_unit =
        Unit::named(draft.metric.unit()).zip(settings.rate_unit).and_then(|(own, given)| own.factor_to(given));
    draft.transport_rate = settings.transport_rate.map_or(1.0, |rate| rate * per_unit.unwrap_or(1.0));
    draft.currency = settings.currency.or_else(|| currency(tables, reading));
    draft.model.p = settings.p.or(draft.model.p);
    reading.proposed_model = Some(proposed_model(&draft, settings.p.is_some()));
    reading.has_count = settings.p.is_some();
    // The usual count is the p-median's. A network finds its own.
    if choices.has_flows() == Some(true) {
        (draft.model.kind, draft.model.p) = (Kind::Network, settings.p);
    }
    let is_in_money = tables.iter().any(|(table, role)| *role == TableRole::Distances && table.is_of_costs());
    reading.has_rate = settings.transport_rate.is_some() || is_in_money;
    Ok(draft)
}

/// The one that the columns of costs name, in their headings or cells.
fn currency(tables: &[(Table, TableRole)], reading: &mut Reading) -> Option<String> {
    let mut found = Vec::new();
    for (table, _) in tables.iter().filter(|(_, role)| *role != TableRole::Skipped) {
        for column in table.columns(Meaning::FixedCost) {
            let texts = [table.titles[column].as_str()].into_iter().chain(table.values(column).0);
            let mut own: Vec<&str> = texts.filter_map(currency_in).collect();
            // "Rent (CAD)" says which dollars its cells are in.
            let is_of_dollars = matches!(own.first(), Some(&("CAD" | "AUD" | "MXN")));
            own.retain(|&symbol| !(is_of_dollars && symbol == "$"));
            found.extend(own);
        }
        let is_currency =
            |&column: &usize| table.titles[column].eq_ignore_ascii_case("currency") && table.has(Meaning::FixedCost);
        found.extend(
            table
                .columns(Meaning::Ignore)
                .filter(is_currency)
                .flat_map(|column| table.values(column).0)
                .filter_map(currency_in),
        );
    }
    found.sort_unstable();
    found.dedup();
    if found.len() > 1 && reading.choices.charges_fixed_costs() != Some(false) {
        let names: Vec<String> = found.iter().map(|symbol| quoted(symbol)).collect();
        reading.ask(
            format!("The fixed costs are in several currencies, and are not converted: {}.", listed(&names, 10)),
            &[Fix::SameCurrency],
        );
    }
    found.first().map(|&symbol| symbol.to_owned())
}

/// The model that uses the rarest kind of column.
fn proposed_model(draft: &Draft, has_count: bool) -> Kind {
    let any = |has: fn(&Site) -> bool| draft.sites.iter().any(has);
    let (priced, free): (Vec<&Site>, Vec<&Site>) =
        draft.sites.iter().filter(|site| site.may_open() && !site.existing).partition(|site| site.fixed_cost > 0.0);
    let signs = [
        (ignores_capacities(draft), Kind::Network),
        (any(Site::has_room) && draft.metric.kind != MetricKind::Matrix, Kind::OrderedMedian),
        (any(|site| site.failure_probability.is_some()), Kind::ExpectedFailure),
        (any(|site| site.demand > 0.0 && site.demand_probability < 1.0), Kind::ProbabilisticCenter),
        (draft.scenarios.len() > 1, Kind::RiskPooling),
        // Where most candidates cost nothing, all of those would open.
        (
            any(|site| site.may_open() && site.fixed_cost > 0.0) && priced.len() >= free.len() && !has_count,
            Kind::FixedCharge,
        ),
    ];
    signs.into_iter().find(|(is_shown, _)| *is_shown).map_or(Kind::PMedian, |(_, kind)| kind)
}

/// Has the problem measure in this unit. Distances on the globe are converted. Others can only be given a name.
pub fn measure_in(draft: &mut Draft, unit: &str) -> Result<(), Invalid> {
    let (own, wanted) = (draft.metric.unit().to_owned(), Unit::named(unit));
    if own == unit || (wanted.is_some() && Unit::named(&own) == wanted) {
        return Ok(());
    }
    let refusal = |why: String| Err(Invalid::new("the unit", format!("is {}, but {why}", quoted(unit))));
    match (draft.metric.kind, wanted) {
        (MetricKind::GreatCircle, Some(KM)) => editing::change_unit(draft, Metric::EARTH_KILOMETRES),
        (MetricKind::GreatCircle, Some(MILES)) => editing::change_unit(draft, Metric::EARTH_MILES),
        (MetricKind::GreatCircle, _) => return refusal("on the globe it must be miles or km".to_owned()),
        _ if draft.metric.unit.is_none() => draft.metric.unit = Some(unit.to_owned()),
        _ => return refusal(format!("the file has its own unit, {own}, and is not converted")),
    }
    Ok(())
}
