//! A workbook to fill in. Its demands and costs are invented.

use super::grids::Grid;
use super::sheets::{add_grid, add_lines, saved};
use crate::formats::tables::Cell;
use crate::problem::Invalid;

/// A name, a latitude, a longitude and an amount.
type Place = (&'static str, f64, f64, f64);

const CUSTOMERS: [Place; 8] = [
    ("Boston store", 42.36, -71.06, 420.0),
    ("Philadelphia store", 39.95, -75.17, 510.0),
    ("Miami store", 25.76, -80.19, 380.0),
    ("Detroit store", 42.33, -83.05, 290.0),
    ("Houston store", 29.76, -95.37, 560.0),
    ("Denver store", 39.74, -104.99, 240.0),
    ("San Diego store", 32.72, -117.16, 610.0),
    ("Seattle store", 47.61, -122.33, 330.0),
];
const CANDIDATES: [Place; 3] = [
    ("Allentown DC", 40.61, -75.49, 310_000.0),
    ("Dallas DC", 32.78, -96.8, 280_000.0),
    ("Reno DC", 39.53, -119.81, 260_000.0),
];
const EXISTING: [Place; 2] = [("Chicago DC", 41.88, -87.63, 390_000.0), ("Atlanta DC", 33.75, -84.39, 340_000.0)];

const READ_ME: [&str; 9] = [
    "How to fill in this workbook",
    "Replace the example rows with your own, save the file, and drop it on Sitelab.",
    "Customers have demand, and never host a distribution centre (DC).",
    "Candidates are the places where a new DC could open.",
    "Existing sites are the DCs that you run today. Delete that sheet if there are none.",
    "For limits, add a Capacity column, in the unit of demand. For plants that supply the DCs, add a sheet called Plants.",
    "Give demand and fixed cost for the same period, such as a year.",
    "Latitude and longitude are in degrees. South and west are negative.",
    "Set the currency and the transport rate in Sitelab.",
];

pub fn template() -> Result<Vec<u8>, Invalid> {
    let grid = |amount: &str, places: &[Place]| {
        let row = |&(name, lat, lon, amount): &Place| {
            [name.into()].into_iter().chain([lat, lon, amount].map(Cell::Number)).collect()
        };
        let headings = ["Name", "Latitude", "Longitude", amount].map(str::to_owned).into();
        Grid { headings, rows: places.iter().map(row).collect(), totals: Vec::new() }
    };
    saved(|workbook| {
        add_grid(workbook, "Customers", &grid("Demand", &CUSTOMERS), false)?;
        add_grid(workbook, "Candidates", &grid("Fixed cost", &CANDIDATES), false)?;
        add_grid(workbook, "Existing sites", &grid("Fixed cost", &EXISTING), false)?;
        add_lines(workbook, "Read me", &READ_ME)
    })
}
