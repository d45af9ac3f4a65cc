//! A plan for other programs: its DCs and assignments as CSV and GeoJSON.

use serde_json::{Value, json};

use super::tables::{Cell, csv};
use crate::models::pooling::ScenarioTerms;
use crate::models::{Facility, Service, demands, facilities};
use crate::problem::{Invalid, Kind, Problem, editing};
use crate::search::Plan;

/// One customer's trip in one scenario.
struct Trip {
    scenario: usize,
    customer: usize,
    server: usize,
    demand: f64,
    distance: f64,
}

fn trips(problem: &Problem, plan: &Plan) -> Vec<Trip> {
    let terms = if problem.model.kind == Kind::RiskPooling { ScenarioTerms::all(problem) } else { Vec::new() };
    let nearest = Service::among(problem, plan, |_| true).unwrap_or_default();
    let mut trips = Vec::new();
    for (scenario, servers) in plan.assignments.iter().enumerate() {
        for (customer, (&server, demand)) in servers.iter().zip(demands(problem, scenario)).enumerate() {
            let distance =
                terms.get(scenario).map_or(nearest.distance[customer], |terms| terms.distance(customer, server));
            trips.extend((demand > 0.0).then_some(Trip { scenario, customer, server, demand, distance }));
        }
    }
    trips
}

fn scenario_name(problem: &Problem, plan: &Plan, scenario: usize) -> Option<String> {
    problem.scenarios.get(scenario).filter(|_| plan.assignments.len() > 1).map(|scenario| scenario.name.clone())
}

/// Where a DC stands, if sites have coordinates.
fn position(facility: &Facility, points: Option<&Vec<[f64; 2]>>) -> Option<[f64; 2]> {
    facility.position.as_ref().map(|at| [at[0], at[1]]).or(points.map(|points| points[facility.site]))
}

pub fn facilities_csv(problem: &Problem, plan: &Plan) -> String {
    let points = editing::coordinates(problem);
    let axes: &[&str] = if points.is_none() {
        &[]
    } else if editing::is_geographic(problem) {
        &["lon", "lat"]
    } else {
        &["x", "y"]
    };
    let scenario_column = (plan.assignments.len() > 1).then_some("scenario");
    let figures = ["facilities", "customers", "demand", "share_of_demand", "fixed_cost"];
    let columns: Vec<&str> =
        scenario_column.into_iter().chain(["name", "site"]).chain(axes.iter().copied()).chain(figures).collect();
    let rows = (0..plan.assignments.len())
        .flat_map(|scenario| facilities(problem, plan, scenario).into_iter().map(move |one| (scenario, one)));
    let row = |(scenario, facility): (usize, Facility)| {
        let site = &problem.sites[facility.site];
        let figures =
            [facility.count as f64, facility.customers as f64, facility.demand, facility.share, site.fixed_cost];
        let numbers = [facility.site as f64]
            .into_iter()
            .chain(position(&facility, points.as_ref()).into_iter().flatten())
            .chain(figures);
        let texts = scenario_name(problem, plan, scenario).into_iter().chain([site.name.clone()]);
        texts.map(Cell::Text).chain(numbers.map(Cell::Number)).collect()
    };
    csv(&columns, rows.map(row))
}

pub fn assignments_csv(problem: &Problem, plan: &Plan) -> String {
    let distance = format!("distance_{}", problem.metric.unit());
    let scenario_column = (plan.assignments.len() > 1).then_some("scenario");
    let columns: Vec<&str> = scenario_column
        .into_iter()
        .chain(["customer", "dc", "demand", &distance, "customer_site", "dc_site"])
        .collect();
    let row = |trip: Trip| {
        let names = [trip.customer, trip.server].map(|site| problem.sites[site].name.clone());
        let numbers = [trip.demand, trip.distance, trip.customer as f64, trip.server as f64].map(Cell::Number);
        scenario_name(problem, plan, trip.scenario).into_iter().chain(names).map(Cell::Text).chain(numbers).collect()
    };
    csv(&columns, trips(problem, plan).into_iter().map(row))
}

fn points(problem: &Problem) -> Result<Vec<[f64; 2]>, Invalid> {
    editing::coordinates(problem)
        .ok_or_else(|| Invalid::new("GeoJSON", "needs coordinates, and these sites have only distances"))
}

fn collection(features: impl Iterator<Item = (&'static str, Value, Value)>) -> String {
    let feature = |(shape, coordinates, properties)| {
        json!({"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties})
            .to_string()
    };
    format!(
        "{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n",
        features.map(feature).collect::<Vec<_>>().join(",\n")
    )
}

/// A point for each DC, with what it serves in one scenario.
pub fn facilities_geojson(problem: &Problem, plan: &Plan, scenario: usize) -> Result<String, Invalid> {
    let points = points(problem)?;
    Ok(collection(facilities(problem, plan, scenario).iter().map(|facility| {
        let Facility { site, count, customers, demand, share, .. } = facility;
        let properties = json!({
            "name": problem.sites[*site].name, "site": site, "facilities": count, "customers": customers,
            "demand": demand, "share_of_demand": share, "fixed_cost": problem.sites[*site].fixed_cost,
        });
        ("Point", json!(position(facility, Some(&points))), properties)
    })))
}

/// A line from each customer to its DC.
pub fn assignments_geojson(problem: &Problem, plan: &Plan) -> Result<String, Invalid> {
    let points = points(problem)?;
    let mut stands = points.clone();
    plan.open.iter().zip(&plan.positions).for_each(|(&site, at)| stands[site] = [at[0], at[1]]);
    Ok(collection(trips(problem, plan).into_iter().map(|Trip { scenario, customer, server, demand, distance }| {
        let properties = json!({
            "customer": problem.sites[customer].name, "dc": problem.sites[server].name, "demand": demand,
            "distance": distance, "unit": problem.metric.unit(), "scenario": scenario_name(problem, plan, scenario),
        });
        ("LineString", json!([points[customer], stands[server]]), properties)
    })))
}
