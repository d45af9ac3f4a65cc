//! Plans as CSV and GeoJSON.

use serde_json::{Value, json};
use sitelab::internal::{editing, plan_files};
use sitelab::{Metric, Options, Plan, Problem};

use crate::reading::draft;

fn solved() -> (Problem, Plan) {
    let problem = Problem::new(draft("name,x,y,demand\n=1+1,0,0,5\n\"<b>\"\"Q\"\",\",3,4,1\n")).unwrap();
    let plan = sitelab::solve(&problem, &Options::default()).unwrap().plan;
    (problem, plan)
}

#[test]
fn names_stay_text_in_csv_and_come_back_whole() {
    let (problem, plan) = solved();
    let assignments = plan_files::assignments_csv(&problem, &plan);
    assert_eq!(assignments.lines().nth(2), Some(r#""<b>""Q"",","'=1+1",1,5,1,0"#));
    let read = draft(plan_files::facilities_csv(&problem, &plan));
    assert_eq!((&*read.sites[0].name, read.sites[0].demand), ("=1+1", 6.0));
}

#[test]
fn geojson_has_a_point_for_each_dc_and_a_line_for_each_customer() {
    let (problem, plan) = solved();
    let lines: Value = serde_json::from_str(&plan_files::assignments_geojson(&problem, &plan).unwrap()).unwrap();
    assert_eq!(lines["features"][1]["geometry"]["coordinates"], json!([[3.0, 4.0], [0.0, 0.0]]));
    assert_eq!(draft(plan_files::facilities_geojson(&problem, &plan, 0).unwrap()).sites[0].name, "=1+1");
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
