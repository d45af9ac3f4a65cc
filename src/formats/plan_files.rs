//! A plan for other programs: its DCs and assignments as CSV and GeoJSON.

use geojson::{Feature, FeatureCollection, Geometry, JsonObject};
use serde_json::Value;

use super::naming::{facility_name, facility_names, known_fixed_cost};
use super::tables::{Cell, csv};
use crate::analysis::{Operation, Trip};
use crate::problem::{Invalid, Problem, editing};
use crate::solution::{Facility, Flow};

/// A plan as it is shown.
#[derive(Clone, Copy)]
pub struct PlanFiles<'a> {
    pub problem: &'a Problem,
    pub operation: &'a Operation,
    /// Which plan it is, unless it is the solver's with every DC working.
    pub label: Option<&'a str>,
}

/// One customer in one scenario, or the part of its demand that one DC serves.
#[derive(Clone, Copy)]
struct Order {
    scenario: usize,
    customer: usize,
    demand: f64,
    trip: Option<Trip>,
}

/// Cells under their headings.
type Record = Vec<(String, Cell)>;

fn record<const N: usize>(cells: [(&str, Cell); N]) -> Record {
    cells.into_iter().map(|(heading, cell)| (heading.to_owned(), cell)).collect()
}

impl PlanFiles<'_> {
    fn name(self, site: usize) -> Cell {
        self.problem.sites[site].name.as_str().into()
    }

    fn dc_name(self, site: usize) -> Cell {
        Cell::Text(facility_name(self.problem, &self.operation.plan, site))
    }

    fn scenario_name(self, scenario: usize) -> Option<Cell> {
        let name = &self.problem.scenarios.get(scenario).filter(|_| self.operation.trips.len() > 1)?.name;
        Some(name.as_str().into())
    }

    /// With the scenario before it, and which plan it is after it, where those need saying.
    fn framed(self, scenario: usize, cells: Record) -> Record {
        let scenario = self.scenario_name(scenario).map(|name| ("scenario".to_owned(), name));
        let label = self.label.map(|label| ("plan".to_owned(), label.into()));
        scenario.into_iter().chain(cells).chain(label).collect()
    }

    fn orders(self) -> Vec<Order> {
        let of_scenario = |scenario: usize| {
            let shares = self.operation.shares(self.problem, scenario).into_iter();
            shares.map(move |(customer, demand, trip)| Order { scenario, customer, demand, trip })
        };
        (0..self.operation.trips.len()).flat_map(of_scenario).collect()
    }

    /// Where each site's DC would stand, if sites have coordinates.
    fn stands(self) -> Option<Vec<[f64; 2]>> {
        let (mut points, plan) = (editing::coordinates(self.problem)?, &self.operation.plan);
        plan.open.iter().zip(&plan.positions).for_each(|(&site, at)| points[site] = [at[0], at[1]]);
        Some(points)
    }

    fn facility_record(self, facility: &Facility, position: Record) -> Record {
        let mut cells = record([("name", self.dc_name(facility.site)), ("site", Cell::Count(facility.site))]);
        cells.extend(position);
        cells.extend(record([
            ("facilities", Cell::Count(facility.count)),
            ("customers", Cell::Count(facility.customers)),
            ("demand", Cell::Number(facility.demand)),
            ("share_of_demand", Cell::Number(facility.share)),
            ("fixed_cost", known_fixed_cost(self.problem, &self.operation.plan, facility.site).into()),
        ]));
        if self.problem.model.kind.has_flows() {
            let site = &self.problem.sites[facility.site];
            cells.extend(record([
                ("capacity", site.capacity.into()),
                ("handling_cost", Cell::Number(site.handling_cost)),
            ]));
        }
        if !self.operation.failed.is_empty() {
            cells.extend(record([("failed", Cell::Count(facility.has_failed.into()))]));
        }
        cells
    }

    pub fn facilities_csv(self) -> String {
        let [across, up] = if editing::is_geographic(self.problem) { ["lon", "lat"] } else { ["x", "y"] };
        let (stands, mut records) = (self.stands(), Vec::new());
        for scenario in 0..self.operation.trips.len() {
            for facility in self.operation.facilities(self.problem, scenario) {
                let at = stands.as_ref().map(|stands| stands[facility.site]);
                let position = at.map(|[x, y]| record([(across, Cell::Number(x)), (up, Cell::Number(y))]));
                records.push(self.framed(scenario, self.facility_record(&facility, position.unwrap_or_default())));
            }
        }
        table(records)
    }

    /// A customer who goes unserved has no DC and no distance.
    pub fn assignments_csv(self) -> String {
        let distance = format!("distance_{}", self.problem.metric.unit());
        let names = facility_names(self.problem, &self.operation.plan);
        let row = |Order { scenario, customer, demand, trip }| {
            let cells = record([
                ("customer", self.name(customer)),
                ("dc", trip.map_or(Cell::Empty, |trip| names[trip.server].as_str().into())),
                ("demand", Cell::Number(demand)),
                (&distance, trip.map_or(Cell::Empty, |trip| Cell::Number(trip.distance))),
                ("customer_site", Cell::Count(customer)),
                ("dc_site", trip.map_or(Cell::Empty, |trip| Cell::Count(trip.server))),
            ]);
            self.framed(scenario, cells)
        };
        table(self.orders().into_iter().map(row).collect())
    }

    /// What each plant sends to each DC.
    pub fn supplies_csv(self) -> String {
        let distance = format!("distance_{}", self.problem.metric.unit());
        let row = |Flow { from, to, quantity }| {
            let cells = record([
                ("plant", self.name(from)),
                ("dc", self.name(to)),
                ("quantity", Cell::Number(quantity)),
                (&distance, Cell::Number(self.problem.distance(to, from))),
                ("plant_site", Cell::Count(from)),
                ("dc_site", Cell::Count(to)),
            ]);
            self.framed(0, cells)
        };
        table(self.operation.supplies(self.problem).into_iter().map(row).collect())
    }

    /// Every reader of GeoJSON takes its positions for longitude and latitude (RFC 7946, §4).
    fn on_globe(self, points: Option<Vec<[f64; 2]>>) -> Result<Vec<[f64; 2]>, Invalid> {
        let has = if points.is_some() { "x and y" } else { "only distances" };
        points.filter(|_| editing::is_geographic(self.problem)).ok_or_else(|| {
            let complaint = format!("holds longitude and latitude, and these sites have {has}. Export CSV instead");
            Invalid::new("GeoJSON", complaint)
        })
    }

    /// A point for each DC, with what it serves in one scenario.
    pub fn facilities_geojson(self, scenario: usize) -> Result<String, Invalid> {
        let stands = self.on_globe(self.stands())?;
        let feature = |facility: Facility| {
            let properties = self.framed(scenario, self.facility_record(&facility, Record::new()));
            (Geometry::new_point(stands[facility.site]), properties)
        };
        Ok(collection(self.operation.facilities(self.problem, scenario).into_iter().map(feature)))
    }

    /// A line from each customer to its DC, or a point for one who goes unserved.
    pub fn assignments_geojson(self) -> Result<String, Invalid> {
        let (points, stands) = (self.on_globe(editing::coordinates(self.problem))?, self.on_globe(self.stands())?);
        let names = facility_names(self.problem, &self.operation.plan);
        let feature = |Order { scenario, customer, demand, trip }| {
            let from = points[customer];
            let mut properties = record([
                ("customer", self.name(customer)),
                ("dc", trip.map_or(Cell::Empty, |trip| names[trip.server].as_str().into())),
                ("demand", Cell::Number(demand)),
                ("distance", trip.map_or(Cell::Empty, |trip| Cell::Number(trip.distance))),
                ("unit", self.problem.metric.unit().into()),
                ("scenario", self.scenario_name(scenario).unwrap_or(Cell::Empty)),
            ]);
            properties.extend(self.label.map(|label| ("plan".to_owned(), label.into())));
            (trip.map_or_else(|| Geometry::new_point(from), |trip| line(from, stands[trip.server])), properties)
        };
        Ok(collection(self.orders().into_iter().map(feature)))
    }
}

/// The records share their headings.
fn table(records: Vec<Record>) -> String {
    let headings: Vec<String> = records.first().into_iter().flatten().map(|(heading, _)| heading.clone()).collect();
    let rows = records.into_iter().map(|record| record.into_iter().map(|(_, cell)| cell).collect());
    csv(&headings.iter().map(String::as_str).collect::<Vec<_>>(), rows)
}

/// Cut in two where it crosses the antimeridian, or it would be drawn the long way round (RFC 7946, §3.1.9).
fn line(from: [f64; 2], to: [f64; 2]) -> Geometry {
    if (to[0] - from[0]).abs() <= 180.0 {
        return Geometry::new_line_string([from, to]);
    }
    let edge = 180.0 * from[0].signum();
    let (before, after) = ((edge - from[0]).abs(), (edge + to[0]).abs());
    let latitude = from[1] + (to[1] - from[1]) * before / (before + after).max(f64::MIN_POSITIVE);
    Geometry::new_multi_line_string([[from, [edge, latitude]], [[-edge, latitude], to]])
}

fn collection(features: impl Iterator<Item = (Geometry, Record)>) -> String {
    let value = |cell: Cell| match cell {
        Cell::Text(text) => Value::from(text),
        Cell::Number(number) => number.into(),
        Cell::Count(count) => count.into(),
        Cell::Empty => Value::Null,
    };
    let feature = |(geometry, record): (Geometry, Record)| {
        let properties: JsonObject = record.into_iter().map(|(heading, cell)| (heading, value(cell))).collect();
        Feature { geometry: Some(geometry), properties: Some(properties), ..Feature::default() }
    };
    features.map(feature).collect::<FeatureCollection>().to_string() + "\n"
}
