//! The checks that turn a draft into a problem.

mod metric;
mod range;
pub mod settings;

use range::{PROBABILITY, Range};

use super::{
    Draft, FORMAT, Invalid, MAX_SCENARIOS, MetricKind, Neighbourhood, Norm, PerSite, Problem, ScenarioMeaning, Site,
    minus, shown,
};

const MAX_VERTICES: usize = 100;
const MAX_PIECES: usize = 100;
const MAX_CURRENCY: usize = 8;
const LATITUDE: Range = Range::Between(-90.0, 90.0);
const LONGITUDE: Range = Range::Between(-180.0, 180.0);

pub fn draft(draft: &Draft) -> Result<(), Invalid> {
    let sites = draft.sites.len();
    if draft.format != FORMAT {
        return Err(Invalid::new("format", format!("is {}, but this version reads format {FORMAT}", draft.format)));
    }
    Range::NotNegative.check(draft.transport_rate, || "transport_rate".into())?;
    currency(draft.currency())?;
    metric::check(&draft.metric, sites)?;
    for (index, one) in draft.sites.iter().enumerate() {
        site(one, draft.metric.kind, |field| site_place(index, one, field))?;
    }
    scenarios(draft)
}

fn currency(currency: &str) -> Result<(), Invalid> {
    let is_out_of_place = |letter: char| letter.is_control() || letter.is_ascii_digit();
    let is_filler = |letter: char| letter.is_whitespace() || (letter.is_ascii_punctuation() && letter != '$');
    if currency.chars().all(is_filler) || currency.chars().count() > MAX_CURRENCY || currency.contains(is_out_of_place)
    {
        let start: String = currency.chars().take(20).collect();
        let complaint = format!(
            "is {start:?}, but must be a symbol or code such as € or CHF: 1 to {MAX_CURRENCY} characters, no digits"
        );
        return Err(Invalid::new("currency", complaint));
    }
    Ok(())
}

pub fn site_place(index: usize, site: &Site, field: &str) -> String {
    format!("sites[{index}].{field} ({})", site.name.chars().take(60).collect::<String>())
}

fn site(site: &Site, metric: MetricKind, place: impl Fn(&str) -> String) -> Result<(), Invalid> {
    let (on_globe, planar) = (metric == MetricKind::GreatCircle, metric == MetricKind::Planar);
    let fields = [
        ("lat", site.lat, LATITUDE, on_globe),
        ("lon", site.lon, LONGITUDE, on_globe),
        ("x", site.x, Range::Any, planar),
        ("y", site.y, Range::Any, planar),
        ("z", site.z, Range::Any, false),
        ("demand", Some(site.demand), Range::NotNegative, false),
        ("fixed_cost", Some(site.fixed_cost), Range::NotNegative, false),
        ("capacity", site.capacity, Range::NotNegative, false),
        ("handling_cost", Some(site.handling_cost), Range::NotNegative, false),
        ("demand_probability", Some(site.demand_probability), PROBABILITY, false),
        ("failure_probability", site.failure_probability, PROBABILITY, false),
        ("penalty", site.penalty, Range::NotNegative, false),
        ("failure_limit", site.failure_limit, Range::NotNegative, false),
        ("attraction", Some(site.attraction), Range::NotNegative, false),
        ("order_cost", site.order_cost, Range::NotNegative, false),
        ("shipment_cost", site.shipment_cost, Range::NotNegative, false),
        ("inbound_cost", site.inbound_cost, Range::NotNegative, false),
        ("lead_time", site.lead_time, Range::NotNegative, false),
    ];
    for (field, value, range, required) in fields {
        if required && value.is_none() {
            let needs = if planar { "planar metric needs x and y" } else { "great-circle metric needs lat and lon" };
            return Err(Invalid::new(place(field), format!("is missing: a {needs} for every site")));
        }
        range.check_if_given(value, || place(field))?;
    }
    match &site.neighbourhood {
        Some(Neighbourhood::Ball { radius, norm }) => {
            Range::NotNegative.check(*radius, || place("neighbourhood.radius"))?;
            range::norm(*norm, || place("neighbourhood.norm"))
        }
        Some(Neighbourhood::Polygon { vertices }) => {
            corners(vertices, on_globe, ["neighbourhood", ".vertices"], &place)
        }
        Some(Neighbourhood::Union { pieces }) if !(1..=MAX_PIECES).contains(&pieces.len()) => {
            let complaint = format!("has {} pieces, but must have from 1 to {MAX_PIECES}", pieces.len());
            Err(Invalid::new(place("neighbourhood"), complaint))
        }
        Some(Neighbourhood::Union { pieces }) => pieces.iter().enumerate().try_for_each(|(index, piece)| {
            corners(piece, on_globe, [&format!("neighbourhood.pieces[{index}]"), ""], &place)
        }),
        None => Ok(()),
    }
}

fn corners(
    vertices: &[[f64; 2]],
    on_globe: bool,
    [shape, list]: [&str; 2],
    place: &dyn Fn(&str) -> String,
) -> Result<(), Invalid> {
    if !(3..=MAX_VERTICES).contains(&vertices.len()) {
        let complaint = format!("has {} vertices, but must have from 3 to {MAX_VERTICES}", vertices.len());
        return Err(Invalid::new(place(shape), complaint));
    }
    let ranges = if on_globe { [LONGITUDE, LATITUDE] } else { [Range::Any; 2] };
    let mut parts =
        vertices.iter().enumerate().flat_map(|(index, vertex)| [0, 1].map(|axis| (index, axis, vertex[axis])));
    parts.try_for_each(|(index, axis, value)| {
        ranges[axis].check(value, || place(&format!("{shape}{list}[{index}][{axis}]")))
    })
}

/// Convexity is judged in each site's own plane, so it needs the finished problem.
pub fn polygons(problem: &Problem) -> Result<(), Invalid> {
    for (index, site) in problem.sites.iter().enumerate() {
        if let Some(Neighbourhood::Union { .. }) = site.neighbourhood
            && let Some(flat) = problem.region(index).pieces().iter().position(|piece| piece.sides().count() < 3)
        {
            let place = site_place(index, site, &format!("neighbourhood.pieces[{flat}]"));
            return Err(Invalid::new(place, "has no area: its vertices lie on one line"));
        }
        let Some(Neighbourhood::Polygon { vertices }) = &site.neighbourhood else { continue };
        let region = problem.region(index);
        let corners: Vec<_> = vertices.iter().map(|vertex| problem.to_plane(index, vertex)).collect();
        let size = corners.iter().map(|&corner| Norm::EUCLIDEAN.length(minus(corner, corners[0]))).fold(0.0, f64::max);
        // In a convex polygon, each edge lies along a side of the hull.
        let on_hull = |from: usize| {
            let ends = [corners[from], corners[(from + 1) % corners.len()]];
            region.sides().any(|side| ends.iter().all(|&end| side.excess(end).abs() <= 1e-9 * size))
        };
        let complaint = if region.sides().count() < 3 {
            "has no area: its vertices lie on one line".to_owned()
        } else if let Some(from) = (0..corners.len()).find(|&from| !on_hull(from)) {
            format!("is not convex: the edge from vertices[{from}] to the next one cuts inward")
        } else {
            continue;
        };
        return Err(Invalid::new(site_place(index, site, "neighbourhood"), complaint));
    }
    Ok(())
}

fn scenarios(draft: &Draft) -> Result<(), Invalid> {
    let (count, sites) = (draft.scenarios.len(), draft.sites.len());
    if count > MAX_SCENARIOS {
        return Err(Invalid::new("scenarios", format!("number {count}, but the limit is {MAX_SCENARIOS}")));
    }
    for (index, scenario) in draft.scenarios.iter().enumerate() {
        let place = |field: &str| format!("scenarios[{index}].{field}");
        PROBABILITY.check(scenario.probability, || place("probability"))?;
        range::list(&scenario.demand, sites, || place("demand"))?;
        if let Some(rows) = &scenario.distances {
            range::matrix(rows, sites, &place("distances"))?;
        }
        Range::NotNegative.check_if_given(scenario.transport_rate, || place("transport_rate"))?;
        Range::NotNegative.check_if_given(scenario.variance_ratio, || place("variance_ratio"))?;
        for &part in scenario.growth_point.iter().flatten() {
            Range::Any.check(part, || place("growth_point"))?;
        }
        for (field, values) in scenario.per_site() {
            match values {
                Some(PerSite::All(value)) => Range::NotNegative.check(*value, || place(field))?,
                Some(PerSite::Each(values)) => range::list(values, sites, || place(field))?,
                None => {}
            }
        }
    }
    let total: f64 = draft.scenarios.iter().map(|scenario| scenario.probability).sum();
    if count > 0 && draft.model.scenarios_are == ScenarioMeaning::Futures && (total - 1.0).abs() > 1e-6 {
        let total = shown((total * 1e9).round() / 1e9);
        return Err(Invalid::new(
            "scenarios",
            format!("have probabilities that sum to {total}, but they must sum to 1"),
        ));
    }
    Ok(())
}
