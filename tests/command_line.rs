//! The `sitelab` program, as scripts use it.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const LINE: &str = r#"{"format": 1, "metric": {"kind": "planar"}, "model": {"kind": "p-median", "p": 1}, "sites": [
    {"name": "West", "x": 0, "y": 0, "demand": 2, "fixed_cost": 9}, {"name": "Mid\u001b[2J", "x": 3, "y": 0, "fixed_cost": 9},
    {"name": "East", "x": 10, "y": 0, "demand": 2, "fixed_cost": 9}]}"#;

/// The exit status, standard output and standard error.
fn run(arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sitelab"));
    let mut child = command
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It may refuse its arguments before it reads.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn solved(arguments: &str, input: &str) -> Value {
    let (status, output, errors) = run(&format!("solve {arguments} --json"), input);
    assert_eq!((status, errors.as_str()), (0, ""));
    serde_json::from_str(&output).unwrap()
}

#[test]
fn export_prints_the_strongest_formulation_or_the_one_named() {
    let export = |more: &str| {
        run(&format!("export example:capitals --model ordered-median --set weights.kind=center{more}"), "")
    };
    assert!(export("").1.contains("k-sum formulation"));
    assert!(export(" --formulation bep").1.ends_with("End\n"));
    let (status, _, errors) = export(" --formulation weak");
    assert!(status == 2 && errors.contains("k-sum, bep, two-index, three-index"), "{errors}");
}

#[test]
fn json_has_the_documented_fields() {
    let result = solved("-", LINE);
    assert_eq!(
        (&result["status"], &result["objective"], &result["bound"]),
        (&json!("optimal"), &json!(20.0), &json!(20.0))
    );
    assert_eq!((&result["open"], &result["assignments"]), (&json!([1]), &json!([[1, 1, 1]])));
    assert!(result["seconds"].is_f64());
}

#[test]
fn flags_override_the_file() {
    assert_eq!(solved("- --p 2", LINE)["open"], json!([0, 2]));
    assert_eq!(solved("- --model fixed-charge", LINE)["objective"], json!(21.0));
    assert_eq!(solved("- --model ordered-median --set weights.kind=center", LINE)["objective"], json!(7.0));
    assert_eq!(solved("- --method greedy --p 2", LINE)["status"], "feasible");
}

/// The model that the flags make of a problem, and the notes on standard error.
fn model(arguments: &str, input: &str) -> (Value, String) {
    let (status, output, errors) = run(&format!("convert {arguments}"), input);
    assert_eq!(status, 0, "{arguments}: {errors}");
    (serde_json::from_str::<Value>(&output).unwrap()["model"].take(), errors)
}

#[test]
fn another_model_takes_the_pages_defaults_and_names_them() {
    let capitals = sitelab::example("capitals").unwrap();
    let own = json!(capitals.model);
    // Market share needs a rival, and no default changes the sites.
    for kind in sitelab::Kind::ALL.into_iter().filter(|&kind| kind != sitelab::Kind::MarketShare) {
        let (found, notes) = model(&format!("example:capitals --model {}", kind.name()), "");
        let mut expected = json!(sitelab::internal::examples::ask(&capitals, kind).model);
        expected
            .as_object_mut()
            .unwrap()
            .extend(own.as_object().unwrap().clone().into_iter().filter(|(field, _)| field != "kind"));
        assert_eq!(found, expected);
        for (field, value) in expected.as_object().unwrap() {
            assert_eq!(notes.contains(&format!(" {field}={value}")), own.get(field).is_none(), "{field}: {notes}");
        }
    }
}

#[test]
fn defaults_never_replace_a_setting() {
    let (pooling, notes) = model("- --model risk-pooling --set beta=7 --set p=null", LINE);
    assert_eq!((&pooling["beta"], &pooling["p"], &pooling["days"]), (&json!(7.0), &Value::Null, &json!(1.0)));
    assert!(!notes.contains("beta"), "{notes}");
    // The page would raise this p to 2.
    assert_eq!(model("- --model worst-failure", LINE).0["p"], 1);
    let without_p = LINE.replace(r#""p-median", "p": 1"#, r#""fixed-charge""#);
    assert_eq!(model("- --model p-center", &without_p).0["p"], 3);
}

#[test]
fn a_default_suits_the_settings_given() {
    let limit = |p| model(&format!("example:capitals --model worst-failure --p {p}"), "").0["limit"].as_f64().unwrap();
    assert!(limit(2) > limit(10));
}

#[test]
fn a_problem_that_lacks_nothing_takes_no_defaults() {
    let own_chances = LINE.replace(r#""fixed_cost""#, r#""failure_probability": 0.1, "fixed_cost""#);
    let (found, notes) = model("- --model expected-failure --set alpha=1 --set penalty=9", &own_chances);
    assert_eq!((&found["failure_probability"], notes.as_str()), (&Value::Null, ""));
}

#[test]
fn the_table_names_the_open_sites_and_cannot_drive_the_terminal() {
    let (status, table, _) = run("solve -", LINE);
    assert!(
        status == 0 && table.contains("Proved optimal") && table.contains("Mid [2J") && table.contains("100%"),
        "{table}"
    );
}

#[test]
fn running_out_of_time_is_a_status() {
    let result = solved("example:cities-1000 --time-limit 0", "");
    assert_eq!((&result["status"], result["open"].as_array().unwrap().len()), (&json!("feasible"), 5));
}

#[test]
fn bad_input_exits_with_2_and_the_cause() {
    for (arguments, input, cause) in [
        ("solve - --p 4", LINE, "model.p is 4, but must be a whole number from 1 to 3"),
        ("solve - --p -1", LINE, "model.p is -1"),
        ("solve - --gap -1", LINE, "gap is -1"),
        ("tradeoff - --model worst-failure --set limit=99 --gap -1", LINE, "gap is -1"),
        ("tradeoff - --model expected-failure --json --gap -1", LINE, "gap is -1"),
        ("tradeoff - --model risk-pooling --gap -1", LINE, "gap is -1"),
        ("solve - --model max-cover --p 4", LINE, "model.p is 4"),
        ("solve - --model max-cover --p 0", LINE, "model.p is 0"),
        ("solve - --model max-cover --set p=null", LINE, "model.p is missing"),
        ("solve - --model risk-pooling --set theta=-1", LINE, "model.theta is -1"),
        ("solve - --set kind=max-cover", LINE, "model.radius is missing"),
        ("solve - --time-limit nan", LINE, "--time-limit is NaN"),
        ("solve - --model p-centre", LINE, "did you mean \"p-center\""),
        ("solve - --method tabu", LINE, "this problem takes one of: exact"),
        ("solve - --set raduis=3", LINE, "did you mean \"radius\""),
        ("solve -", "{\"sites\": [", "not valid JSON"),
        ("solve no-such-file.json", "", "no-such-file.json cannot be read"),
    ] {
        let (status, output, errors) = run(arguments, input);
        assert!(status == 2 && output.is_empty() && errors.contains(cause), "{arguments}: {errors}");
    }
}

#[test]
fn a_shapefile_brings_the_parts_beside_it() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("shapefile");
    let archive = std::io::Cursor::new(include_bytes!("fixtures/shops/sites.zip"));
    zip::ZipArchive::new(archive).unwrap().extract(&folder).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sitelab"));
    let output = command.arg("convert").arg(folder.join("sites.shp")).output().unwrap();
    let problem = sitelab::read_problem(&output.stdout).unwrap();
    assert_eq!((&*problem.title, &*problem.sites[0].name, problem.sites[0].demand), ("sites", "Alder Mart", 310.0));
}

#[test]
fn a_question_names_the_flags_that_answer_it() {
    let file = "name,x,y,Staff\nA,0,0,5\nB,3,4,9\n";
    let (status, _, errors) = run("solve - --p 1", file);
    assert_eq!(status, 2);
    assert!(errors.contains("Answer with --column 'Staff=demand' or --fix no-demand"), "{errors}");
    assert_eq!(solved("- --p 1 --column Staff=demand", file)["objective"], 25.0);
}

#[test]
fn the_unit_converts_a_problem_on_the_globe_and_never_relabels_another() {
    let converted: Value = serde_json::from_str(&run("convert example:capitals --unit km --currency €", "").1).unwrap();
    assert_eq!((&converted["metric"]["earth_radius"], &converted["currency"]), (&json!(6371.0), &json!("€")));
    let (status, _, errors) = run("solve - --unit km", &LINE.replace("\"planar\"", "\"planar\", \"unit\": \"miles\""));
    assert_eq!((status, errors.contains("its own unit, miles")), (2, true));
}
