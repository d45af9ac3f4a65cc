//! Where a file is ambiguous, the import says so and offers the fix.

use sitelab::Role;
use sitelab::internal::import::{Choices, Fix};

use crate::reading::{CLEAN, draft, error, fixed, report, report_of};

#[test]
fn swapped_coordinates() {
    let swapped = CLEAN.replace("lat,lon", "lon,lat");
    assert!(error(&swapped).contains("look swapped"));
    assert_eq!(fixed(&swapped, Fix::SwapCoordinates), draft(CLEAN).sites);
    // Both ways round are valid here, but one is at sea or on the ice.
    for file in ["lat,lon\n-74,40.7\n-71.1,42.4\n", "lat,lon\n-3.7,40.4\n-0.1,51.5\n-9.1,38.7\n-6.3,53.3\n"] {
        assert!(error(file).contains("look swapped"), "{file}");
        assert!(fixed(file, Fix::KeepCoordinates)[0].lat < Some(0.0));
    }
    assert_eq!(report("lat,lon\n40.4,-3.7\n51.5,-0.1\n-33.9,151.2\n", &[]).doubts, []);
}

#[test]
fn west_positive_longitudes() {
    let mirrored = CLEAN.replace(",-", ",");
    assert!(report(&mirrored, &[]).doubts[0].text.contains("If west is positive"));
    assert_eq!(fixed(&mirrored, Fix::WestPositive), draft(CLEAN).sites);
    assert_eq!(draft(mirrored.replace(",lon,", ",lon (W),")).sites, draft(CLEAN).sites);
}

#[test]
fn a_mark_that_could_be_either() {
    let file = "x;y;demand\n1;2;1.250\n3;4;12\n";
    assert!(
        error(file).contains("row 2, column C (demand) is \"1.250\": 1.25 if the point marks decimals, or 1250 if")
    );
    assert_eq!([Fix::DecimalPoint, Fix::DecimalComma].map(|fix| fixed(file, fix)[0].demand), [1.25, 1250.0]);
    assert_eq!(draft(file.replace(";12", ";12,5")).sites[0].demand, 1250.0);
    assert_eq!(draft(file.replace(';', ",")).sites[0].demand, 1.25);
}

#[test]
fn blanks_and_percentages() {
    let no_demand = CLEAN.replace("17141", "");
    assert!(error(&no_demand).contains("row 3, column D (demand) is blank"));
    assert_eq!(fixed(&no_demand, Fix::BlankIsZero)[1].demand, 0.0);
    assert_eq!(fixed(&CLEAN.replace(",900,", ",n/a,"), Fix::BlankIsCustomer)[1].role, Role::Customer);
    let percentages = "x,y,probability\n0,0,50\n1,1,1\n";
    assert!(error(percentages).contains("is \"50\""));
    assert_eq!(fixed(percentages, Fix::Percentages)[1].demand_probability, 0.01);
}

#[test]
fn columns_without_known_headings() {
    let file = "Reno,39.5,-119.8,7\nBoise,43.6,-116.2,8\n";
    assert!(error(file).contains("column B as Latitude"));
    assert_eq!(fixed(file, Fix::AcceptColumns)[1].demand, 8.0);
    let degrees = "name,x,y\nReno,-119.8,39.5\nBoise,-116.2,43.6\n";
    assert!(error(degrees).contains("could be longitude and latitude"));
    assert_eq!(
        (fixed(degrees, Fix::XyIsLonLat)[0].lat, fixed(degrees, Fix::XyIsPlanar)[0].y),
        (Some(39.5), Some(39.5))
    );
}

#[test]
fn an_unmarked_code_page() {
    let file = b"name,x,y\n\xa3\xf3d\x9f,0,0\n";
    assert_eq!(report(file, &[]).unmarked_files, ["t.csv"]);
    let choices = Choices { encoding: Some("windows-1250".into()), ..Choices::default() };
    assert_eq!(report_of(&[("t", file)], &choices).draft.unwrap().sites[0].name, "Łódź");
}

#[test]
fn scenario_probabilities_that_do_not_sum_to_one() {
    let file = r#"{"metric": {"kind": "planar"}, "model": {"kind": "fixed-charge"}, "sites": [{"name": "A", "x": 0, "y": 0}],
        "scenarios": [{"probability": 0.1, "demand": [1]}, {"probability": 0.3, "demand": [2]}]}"#;
    assert!(error(file).contains("sum to 0.4"));
    assert_eq!(report(file, &[Fix::Normalise]).draft.unwrap().scenarios[0].probability, 0.25);
}
