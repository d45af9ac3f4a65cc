//! Plans as CSV and GeoJSON.

use serde_json::{Value, json};
use sitelab::internal::plan_files::PlanFiles;
use sitelab::internal::{Operation, editing};
use sitelab::{Kind, Metric, Plan, Problem};

use crate::reading::draft;

const AWKWARD: &str = "name,lat,lon,demand\n=1+1,0,0,5\n\"<b>\"\"Q\"\",\",3,4,1\n";
const TOWNS: &str = "name,x,y,demand\nA,0,0,5\nB,10,0,1\nC,50,0,1\nD,90,0,1\nE,100,0,4\n";

fn problem(table: &str) -> Problem {
    Problem::new(draft(table)).unwrap()
}

fn export<T>(problem: &Problem, open: &[usize], down: &[usize], write: impl Fn(PlanFiles) -> T) -> T {
    let operation = Operation::of(problem, &Plan::opening(open), down);
    write(PlanFiles { problem, operation: &operation, label: (!down.is_empty()).then_some("Broken") })
}

fn rows(csv: &str) -> Vec<&str> {
    csv.lines().skip(1).collect()
}

fn features(text: &str) -> Value {
    serde_json::from_str::<Value>(text).unwrap()["features"].take()
}

#[test]
fn names_stay_text_in_csv_and_come_back_whole() {
    let problem = problem(AWKWARD);
    let assignments = export(&problem, &[0], &[], |files| files.assignments_csv());
    assert!(rows(&assignments)[1].starts_with(r#""<b>""Q"",","'=1+1",1,345."#), "{assignments}");
    let read = draft(export(&problem, &[0], &[], |files| files.facilities_csv()));
    assert_eq!((&*read.sites[0].name, read.sites[0].demand), ("=1+1", 6.0));
}

#[test]
fn an_uncovered_customer_has_no_dc_and_adds_to_none() {
    let cover = problem(TOWNS).edited(|draft| (draft.model.kind, draft.model.radius) = (Kind::MaxCover, Some(10.0)));
    let [assignments, facilities] =
        export(&cover.unwrap(), &[0, 4], &[], |files| [files.assignments_csv(), files.facilities_csv()]);
    assert_eq!(rows(&assignments)[1..3], ["B,A,1,10,1,0", "C,,1,,2,"]);
    assert!(rows(&facilities)[0].starts_with("A,0,0,0,1,2,6,0.5,"), "{facilities}");
}

#[test]
fn after_a_failure_the_files_hold_the_rerouting_and_say_so() {
    let [assignments, facilities] =
        export(&problem(TOWNS), &[0, 4], &[4], |files| [files.assignments_csv(), files.facilities_csv()]);
    assert_eq!(rows(&assignments)[4], "E,A,4,100,4,0,Broken");
    assert!(facilities.lines().next().unwrap().ends_with(",failed,plan"));
    assert_eq!(rows(&facilities), ["A,0,0,0,1,5,12,1,0,0,Broken", "E,4,100,0,1,0,0,0,0,1,Broken"]);
}

#[test]
fn geojson_has_a_point_for_each_dc_and_a_line_for_each_customer() {
    let problem = problem(AWKWARD);
    let lines = features(&export(&problem, &[0], &[], |files| files.assignments_geojson().unwrap()));
    assert_eq!(lines[1]["geometry"]["coordinates"], json!([[4.0, 3.0], [0.0, 0.0]]));
    assert_eq!(draft(export(&problem, &[0], &[], |files| files.facilities_geojson(0).unwrap())).sites[0].name, "=1+1");
}

#[test]
fn geojson_is_never_written_from_planar_coordinates() {
    for refusal in
        export(&problem(TOWNS), &[0], &[], |files| [files.facilities_geojson(0), files.assignments_geojson()])
    {
        assert!(refusal.unwrap_err().to_string().contains("these sites have x and y"));
    }
}

#[test]
fn a_line_across_the_antimeridian_is_cut_there() {
    let islands = problem("name,lat,lon\nWest,-10,178\nEast,-20,-172\n");
    let lines = features(&export(&islands, &[1], &[], |files| files.assignments_geojson().unwrap()));
    let halves = json!([[[178.0, -10.0], [180.0, -12.0]], [[-180.0, -12.0], [-172.0, -20.0]]]);
    assert_eq!(lines[0]["geometry"]["coordinates"], halves);
}

#[test]
fn kilometres_change_distances_and_no_cost() {
    let miles = sitelab::example("capitals").unwrap();
    let kilometres = miles.edited(|draft| editing::change_unit(draft, Metric::EARTH_KILOMETRES)).unwrap();
    let [before, after] =
        [miles, kilometres].map(|problem| sitelab::evaluate(&problem, &Plan::opening(&[0, 1, 2, 3, 4])).unwrap());
    assert!((after.objective / before.objective - 1.0).abs() < 1e-12);
    assert!((after.largest_distance / before.largest_distance - 1.6093).abs() < 1e-4);
}
