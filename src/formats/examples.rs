//! The built-in data sets. Links refer to them by name, so a released one never changes: see data/README.md.

use crate::models::suggest_model;
use crate::problem::{
    Draft, Kind, Metric, MetricKind, Model, Neighbourhood, Problem, Role, Site, Weights, WeightsKind, convex_pieces,
};

pub(super) const STATES: &str = include_str!("../../data/states-1.csv");
pub(super) const CITIES: &str = include_str!("../../data/cities-1.csv");
const OUTLINES: &str = include_str!("../../data/state-outlines-1.csv");
const SMALL_TABLE: &str = include_str!("../../data/small-1.csv");

/// The data set on which every method has something to show.
pub const SMALL: &str = "small";

/// The data sets that are each made for one model.
pub const FOR_ONE_MODEL: [&str; 3] = ["network", "hazards", "state-outlines"];

/// The name of another data set, and the change to make to it.
type Variant = (&'static str, fn(&mut Draft));

/// Each data set's name and title.
pub const EXAMPLES: [(&str, &str); 9] = [
    ("states", "49 state centres"),
    ("capitals", "48 state capitals and Washington"),
    ("cities-88", "88 largest US cities"),
    ("cities-150", "150 largest US cities"),
    ("cities-1000", "1,000 largest US cities"),
    (SMALL, "10 cities, for teaching algorithms"),
    ("network", "Capitals with capacities, and two plants"),
    ("hazards", "88 cities, with hurricanes and earthquakes"),
    ("state-outlines", "49 states, each its own neighbourhood"),
];

/// A built-in data set: `states`, `capitals`, `cities-88`, `cities-150`, `cities-1000`, `small`, `network`,
/// `hazards` or `state-outlines`.
pub fn example(name: &str) -> Option<Problem> {
    let (_, title) = EXAMPLES.iter().find(|(known, _)| *known == name)?;
    let variants: [Variant; 3] = [("capitals", add_limits), ("cities-88", add_hazards), ("states", add_outlines)];
    if let Some((base, change)) = FOR_ONE_MODEL.iter().position(|known| *known == name).map(|index| variants[index]) {
        let mut draft = Draft { title: (*title).to_owned(), ..Draft::clone(&*example(base)?) };
        change(&mut draft);
        return Problem::new(draft).ok();
    }
    let (sites, transport_rate, source): (Vec<Site>, _, _) = match name.strip_prefix("cities-") {
        Some(count) => {
            let city = |row: Vec<&str>| site(format!("{}, {}", row[0], row[1]), [row[2], row[3]], row[4], 80.0);
            (rows(CITIES).take(count.parse().ok()?).map(city).collect(), 4e-5, "Cities: GeoNames (CC BY 4.0).")
        }
        None if name == SMALL => {
            let city = |row: Vec<&str>| site(row[0].to_owned(), [row[1], row[2]], row[3], 400.0);
            let sites = rows(SMALL_TABLE).map(|row| Site { fixed_cost: 50_000.0, ..city(row) }).collect();
            (sites, 1.0, "Cities: GeoNames (CC BY 4.0). Demands are made up.")
        }
        None if name == "states" => {
            let radius = |area: &str| (number(area) / std::f64::consts::PI).sqrt().round();
            let state = |row: Vec<&str>| site(row[0].to_owned(), [row[2], row[3]], row[4], radius(row[5]));
            (rows(STATES).map(state).collect(), 1e-5, "Areas and populations (2016): US Census Bureau.")
        }
        None => {
            let capital = |row: Vec<&str>| site(format!("{}, {}", row[7], row[1]), [row[8], row[9]], row[4], 100.0);
            let source = "Data: US Geological Survey, US Census Bureau, GeoNames (CC BY 4.0).";
            (rows(STATES).map(capital).collect(), 1e-5, source)
        }
    };
    let kind = if name == "states" { Kind::OrderedMedian } else { Kind::PMedian };
    // With the median's weights, a DC would rarely press against its rim.
    let (p, k) = if name == SMALL { (3, 5) } else { (5, 10) };
    let weights = Weights { k: Some(k), ..Weights::new(WeightsKind::KCentrum) };
    let model = Model { p: Some(p), failure_probability: Some(0.05), weights: Some(weights), ..Model::new(kind) };
    let mut draft = Draft { transport_rate, ..Draft::new(Metric::new(MetricKind::GreatCircle), sites, model) };
    (draft.title, draft.credit) = ((*title).to_owned(), format!("{source} Costs and probabilities are illustrative."));
    let largest = draft.sites[0].demand;
    for site in &mut draft.sites {
        site.demand_probability = (5.0 + 85.0 * (site.demand / largest).sqrt()).round() / 100.0;
    }
    Problem::new(draft).ok()
}

/// Larger places hold more, and no five hold all the demand.
fn add_limits(draft: &mut Draft) {
    const MILLION: f64 = 1e6;
    for site in &mut draft.sites {
        site.capacity = Some(MILLION * (40.0 + site.demand / MILLION).round());
    }
    for (name, lat, lon, millions) in
        [("Memphis plant", 35.15, -90.05, 230.0), ("Las Vegas plant", 36.17, -115.14, 120.0)]
    {
        let site = Site { lat: Some(lat), lon: Some(lon), capacity: Some(MILLION * millions), ..Site::new(name) };
        draft.sites.push(Site { role: Role::Plant, demand: 0.0, demand_probability: 0.0, ..site });
    }
    let model = &mut draft.model;
    (model.kind, model.p, model.inbound_rate, model.service_distance) = (Kind::Network, None, Some(2e-6), Some(300.0));
}

fn add_hazards(draft: &mut Draft) {
    draft.model.hazards = super::zones::hazards(draft);
    let model = &mut draft.model;
    (model.kind, model.alpha, model.failure_probability, model.penalty) =
        (Kind::ExpectedFailure, Some(0.0), Some(0.01), Some(0.2));
}

fn add_outlines(draft: &mut Draft) {
    let ring = |row: Vec<&str>| {
        let numbers: Vec<f64> = row[1].split(' ').map(number).collect();
        convex_pieces(&numbers.chunks(2).map(|pair| [pair[0], pair[1]]).collect::<Vec<_>>())
    };
    for site in &mut draft.sites {
        let pieces = rows(OUTLINES).filter(|row| row[0] == site.name).flat_map(ring).collect();
        site.neighbourhood = Some(Neighbourhood::Union { pieces });
    }
}

/// The problem under a model that the user has chosen, with settings that show the model's point.
pub fn ask(problem: &Problem, kind: Kind) -> Draft {
    let origin = EXAMPLES.iter().find(|(_, title)| *title == problem.title).and_then(|(name, _)| example(name));
    suggest_model(problem, kind, origin.as_ref().filter(|origin| origin.credit == problem.credit))
}

/// The built-in cities, largest first, each with its `[lon, lat]`.
pub fn cities() -> impl Iterator<Item = (&'static str, [f64; 2])> {
    rows(CITIES).map(|row| (row[0], [number(row[3]), number(row[2])]))
}

/// Hurricane landfalls in each state, by its name (NOAA).
pub fn hurricane_landfalls(state: &str) -> f64 {
    rows(STATES).find(|row| row[0] == state).map_or(0.0, |row| number(row[6]))
}

pub(super) fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split(',').collect())
}

pub(super) fn number(text: &str) -> f64 {
    text.parse().expect("the bundled tables hold plain numbers")
}

fn site(name: String, [lat, lon]: [&str; 2], population: &str, radius: f64) -> Site {
    let demand = number(population);
    Site {
        lat: Some(number(lat)),
        lon: Some(number(lon)),
        demand,
        fixed_cost: 50_000.0 + 100.0 * (demand.sqrt() / 10.0).round(),
        neighbourhood: Some(Neighbourhood::disc(radius)),
        ..Site::new(name)
    }
}
