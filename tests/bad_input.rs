//! Bad input is refused with its place, its value and what is allowed.

use serde_json::{Value, json};

fn good() -> Value {
    json!({"format": 1, "metric": {"kind": "planar"}, "model": {"kind": "p-median", "p": 1}, "sites": [
        {"name": "A", "x": 0, "y": 0}, {"name": "B", "x": 1, "y": 0}, {"name": "C", "x": 2, "y": 0, "role": "customer"}]})
}

#[track_caller]
fn assert_refused(change: impl FnOnce(&mut Value), expected: &str) {
    let mut file = good();
    change(&mut file);
    let message = sitelab::read_problem(file.to_string().as_bytes()).unwrap_err().to_string();
    assert!(expected.split('…').all(|part| message.contains(part)), "{message}");
}

#[test]
fn p_must_suit_the_candidates_and_pins() {
    assert_refused(|file| file["model"]["p"] = json!(0), "model.p is 0, but must be a whole number from 1 to 2");
    assert_refused(|file| file["model"]["p"] = json!(3), "model.p is 3, but must be a whole number from 1 to 2");
    assert_refused(|file| file["model"]["p"] = json!(-1), "model.p is -1, but must be a whole number from 1");
    assert_refused(|file| file["model"]["p"] = json!(1.5), "model.p is 1.5, but must be a whole number");
    assert_refused(|file| file["model"]["p"] = Value::Null, "model.p is missing: the p-median model needs it");
    let pin_two = |file: &mut Value| (0..2).for_each(|site| file["sites"][site]["role"] = json!("open"));
    assert_refused(pin_two, "model.p is 1, but 2 sites are pinned open, so it must be from 2 to 2");
}

#[test]
fn numbers_must_be_in_range() {
    assert_refused(|file| file["sites"][1]["demand"] = json!(-4), "sites[1].demand (B) is -4, but must be 0 or more");
    assert_refused(|file| file["sites"][1]["demand"] = json!(1e300), "is 1e300, but must be a number from 0 to 1e30");
    assert_refused(
        |file| file["sites"][0]["demand_probability"] = json!(1.2),
        "(A) is 1.2, but must be a number from 0 to 1",
    );
    assert_refused(
        |file| file["sites"][0]["failure_probability"] = json!(-0.1),
        "is -0.1, but must be a number from 0 to 1",
    );
    assert_refused(
        |file| file["sites"][0]["neighbourhood"] = json!({"shape": "ball", "radius": -1}),
        "radius (A) is -1",
    );
    assert_refused(|file| file["metric"]["norm"] = json!(0.5), "metric.norm is 0.5, but must be a number of 1 or more");
    assert_refused(|file| file["sites"][0]["x"] = json!("NaN"), "sites[0].x is the text \"NaN\", but must be a number");
    let mut draft = sitelab::Draft::clone(&sitelab::example("capitals").unwrap());
    draft.sites[0].fixed_cost = f64::NAN;
    assert!(sitelab::Problem::new(draft).unwrap_err().to_string().contains("fixed_cost (Sacramento, CA) is NaN"));
}

#[test]
fn the_shape_of_the_file_is_checked() {
    assert_refused(|file| file["sites"] = json!([]), "sites would number 0, but a problem has from 1 to 20,000 sites");
    assert_refused(|file| file["sites"] = json!(vec![&file["sites"][0]; 20_001]), "sites would number 20001");
    assert_refused(
        |file| file["sites"][1]["demnad"] = json!(1),
        "sites[1] has an unknown field \"demnad\"…did you mean \"demand\"?",
    );
    assert_refused(
        |file| file["model"]["kind"] = json!("pmedian"),
        "model.kind is \"pmedian\"…did you mean \"p-median\"?",
    );
    assert_refused(|file| file["metric"]["kind"] = json!("great-circle"), "sites[0].lat (A) is missing");
    assert_refused(
        |file| file["metric"] = json!({"kind": "matrix", "distances": [[0, 1, 2], [1], []]}),
        "distances[1] has 1 values",
    );
    assert_refused(
        |file| (file["format"], file["novelty"]) = (json!(2), json!(1)),
        "format is 2: the file is from a newer Sitelab",
    );
}

#[test]
fn malformed_json_is_located() {
    let message = |text: &str| sitelab::read_problem(text.as_bytes()).unwrap_err().to_string();
    assert!(message("{\n\"sites\": [,]}").contains("not valid JSON: expected value (line 2, column 11"));
    assert!(message("").contains("the text ends"));
    assert!(message(r#"{"transport_rate": 1e999}"#).contains("transport_rate is too large"));
}

#[test]
fn polygons_must_be_convex() {
    let polygon = |vertices: Value| {
        move |file: &mut Value| file["sites"][0]["neighbourhood"] = json!({"shape": "polygon", "vertices": vertices})
    };
    assert_refused(polygon(json!([[0, 0], [4, 0], [1, 1], [0, 4]])), "is not convex: the edge from vertices[1]");
    assert_refused(polygon(json!([[0, 0], [4, 4], [4, 0], [0, 4]])), "is not convex");
    assert_refused(polygon(json!([[0, 0], [1, 1], [2, 2]])), "has no area");
}

#[test]
fn scenarios_must_fit_the_sites_and_sum_to_one() {
    let scenario = |probability: f64, demand: &[u8]| json!({"name": "S", "probability": probability, "demand": demand});
    assert_refused(
        |file| file["scenarios"] = json!([scenario(1.0, &[1, 2])]),
        "scenarios[0].demand has 2 values…each of the 3 sites",
    );
    assert_refused(
        |file| file["scenarios"] = json!(vec![scenario(0.4, &[1, 2, 3]); 2]),
        "sum to 0.8, but they must sum to 1",
    );
    assert_refused(
        |file| file["scenarios"] = json!(vec![scenario(0.0, &[1, 2, 3]); 51]),
        "number 51, but the limit is 50",
    );
}

#[test]
fn a_field_that_the_model_does_not_use_is_kept() {
    let mut file = good();
    file["model"]["radius"] = json!(300.0);
    let problem = sitelab::read_problem(file.to_string().as_bytes()).unwrap();
    assert!(sitelab::write_problem(&problem).contains(r#""radius": 300.0"#));
}
