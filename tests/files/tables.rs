//! Tables of sites, as people really save them.

use sitelab::internal::import::{Choices, Fix, Meaning};
use sitelab::{Kind, MetricKind, Role};

use crate::reading::{CLEAN, draft, error, fixed, report, report_of, zipped};

const GEOJSON: &str = include_str!("../fixtures/sites.geojson");

#[test]
fn the_clean_file_is_read_as_written() {
    let read = draft(CLEAN);
    let site = &read.sites[1];
    assert_eq!((read.sites.len(), read.model.kind, read.metric.unit()), (4, Kind::PMedian, "miles"));
    assert_eq!((&*site.name, site.lat, site.lon), ("Cañon City", Some(38.441), Some(-105.243)));
    assert_eq!((site.demand, site.fixed_cost, site.failure_probability), (17141.0, 900.0, Some(0.1)));
}

#[test]
fn every_way_of_saving_it_gives_the_same_sites() {
    let utf16 = |bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let delimited = |delimiter: &str| CLEAN.replace(',', delimiter).replace(&format!("Reno{delimiter}"), "Reno,");
    let spreadsheet = "Western sites, 2024\n\n,,\nSite Name,LATITUDE,Long,Population (2020),Fixed Cost ($),Failure probability (%),\n\
        \"Reno, NV\",39.53 N,119.81 W,\"264,000\",\"$1,200.50\",5%,\n\n Cañon City ,38.441°,W105.243,\"17,141\",$900,10,\n\
        Boise,43.61,−116.2,2.36E+05,\"$15,000\",0%\nO'Fallon,38.811,-90.7,\"1,250\",2 500,25 %\nTotal,,,\"518,391\",,\nSource: a survey\n";
    let european = "Name;Breite;Länge;Einwohner;Fixkosten;failure\nReno, NV;39,53;-119,81;264.000;1.200,50 €;0,05\n\
        Cañon City;38,441;-105,243;17.141;900 €;0,1\nBoise;43,61;-116,2;236.000;15.000 €;0\nO'Fallon;38,811;-90,7;1.250;2.500 €;0,25\n";
    let forms: Vec<Vec<u8>> = vec![
        format!("\u{feff}{CLEAN}").into(),
        utf16(u16::to_le_bytes, &format!("\u{feff}{}", delimited("\t"))),
        utf16(u16::to_be_bytes, CLEAN),
        CLEAN.chars().map(|letter| letter as u8).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        format!("sep=|\n{}", delimited("|")).into(),
        delimited(" , ").replace('\n', "\n  ").into(),
        CLEAN.replace("Boise", &format!("{}\n# a remark\nBoise", CLEAN.lines().next().unwrap())).into(),
        CLEAN
            .replace("-116.2", "(116.2)")
            .replace("-90.7", "90.7-")
            .replace("39.53", "３９．５３")
            .replace("17141", "１７１４１")
            .into(),
        GEOJSON.replace("[-119.81, 39.53]", r#"["-119.81", "39.53"]"#).replace(r#""Feature""#, r#""feature""#).into(),
        spreadsheet.into(),
        european.into(),
        include_bytes!("../fixtures/sites.xlsx").into(),
        GEOJSON.into(),
    ];
    for form in forms {
        assert_eq!(draft(&form).sites, draft(CLEAN).sites, "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn an_error_names_row_column_and_value() {
    let faults = [
        ("17141", "many", "t.csv, row 3, column D (demand) is \"many\", but must be a number of 0 or more"),
        ("17141", "-4", "row 3, column D (demand) is \"-4\""),
        ("43.61", "143.61", "row 4, column B (lat) is \"143.61\", but must be a latitude from -90 to 90"),
        ("43.61", "43.61 E", "row 4, column B (lat) is \"43.61 E\""),
        ("-116.2", "", "row 4, column C (lon) is blank"),
        ("0.25", "250", "row 5, column F (failure_probability) is \"250\", but must be a number from 0 to 1"),
        ("17141", "17,141", "row 3, column G is \"0.1\", but that column has no heading"),
        ("Cañon", "\"Cañon", "row 3 opens a quotation mark that is never closed"),
        (",lon,", ",other,", "has a column for Latitude, but none for Longitude"),
    ];
    for (good, bad, message) in faults {
        for ending in ["\n", "\r\n"] {
            let error = error(CLEAN.replace(good, bad).replace('\n', ending));
            assert!(error.contains(message), "{error}");
        }
    }
    assert!(error(CLEAN.replace("Boise,43.61", "\n\nBoise,x")).contains("row 6, column B"));
    assert!(error(CLEAN.replace("Boise", "Bo\0ise")).contains("NUL byte on line 4"));
    assert!(
        error(GEOJSON.replace("39.53", "NaN")).contains("not valid JSON")
            && error(format!("// A remark\n{GEOJSON}")).contains("not valid JSON")
    );
    assert!(error(" \n").contains("is empty") && error("lat,lon\n").contains("no rows"));
}

#[test]
fn cities_are_located_by_name_and_the_rest_listed() {
    let file = "City,State,Pop\nreno,Nevada,5\nSt Louis,MO,4\nNew York,ny,3\nGotham,FL,2\nPortland,ME,1\n";
    assert!(error(file).contains("\"Gotham, FL\" (t.csv, row 5)"));
    let places: Vec<_> =
        fixed(file, Fix::SkipUnlocated).iter().map(|site| [site.lat, site.lon].map(|at| at.unwrap().round())).collect();
    assert_eq!(places, [[40.0, -120.0], [39.0, -90.0], [41.0, -74.0], [44.0, -70.0]]);
    assert_eq!(draft("name,demand\n\"Boise, ID\",1\nAustin TX,2\n").sites[1].lat.unwrap().round(), 30.0);
    assert!(report("city\nPortland\nDenver\n", &[]).notes.concat().contains("Portland, OR"));
    assert!(error("name,lat,lon\nLyon,45.8,4.8\nParis,,\nNice,43.7,7.3\n").contains("\"Paris\""));
}

#[test]
fn customers_and_candidates_come_in_separate_files() {
    let files: [(&str, &[u8]); 2] =
        [("b.csv", b"name,x,y,fixed cost\nP,0,1,7\nQ,9,1,7\n"), ("a.csv", b"name,x,y,demand\nA,0,0,5\nB,9,0,2\n")];
    let read = report_of(&files, &Choices::default()).draft.unwrap();
    let sites: Vec<_> = read.sites.iter().map(|site| (site.role, site.demand)).collect();
    assert_eq!(sites, [(Role::Candidate, 0.0), (Role::Candidate, 0.0), (Role::Customer, 5.0), (Role::Customer, 2.0)]);
    assert_eq!(read.metric.kind, MetricKind::Planar);
}

#[test]
fn the_user_can_say_what_a_column_means() {
    let file = b"name,lat,lon,pop,Pallets\nA,40,-100,1,7\n";
    assert!(error(file).contains("It could be \"pop\"; \"Pallets\""));
    let with = |column: &str| {
        report_of(&[("t", file)], &Choices { columns: vec![(column.into(), Meaning::Demand)], ..Choices::default() })
            .draft
    };
    assert_eq!([with("pallets"), with("5")].map(|read| read.unwrap().sites[0].demand), [7.0; 2]);
    assert!(with("Boxes").unwrap_err().to_string().contains("Boxes"));
}

#[test]
fn sitation_counts_west_as_positive() {
    let read = draft(
        " 1  121.467 38.567  29,760,021 369365 115800 Sacramento  CA\r\n 2  73.799 42.666  17990455 101082 101800 Albany NY\r\n",
    );
    let site = &read.sites[0];
    assert_eq!(
        (&*site.name, site.lon, site.demand, site.fixed_cost),
        ("Sacramento CA", Some(-121.467), 29_760_021.0, 115_800.0)
    );
    assert!(error("1 121.4 38.5 1 2 3 Here\n2 73.7 42.6 1 There\n").contains("row 2"));
}

#[test]
fn limits_hold() {
    let rows = |count: usize| format!("x,y\n{}", "1,2\n".repeat(count));
    assert_eq!(draft(rows(20_000)).sites.len(), 20_000);
    assert!(error(rows(20_001)).contains("limit is 20,000 sites"));
    assert!(error(vec![b'1'; 50_000_001]).contains("50 MB"));
    assert!(
        error(zipped(&[("xl/a.xml", &vec![b' '; 30_000_000]), ("xl/b.xml", &vec![b' '; 30_000_000])]))
            .contains("50 MB, once unpacked")
    );
    assert!(error(zipped(&[("xl/sharedStrings.xml", b"<sst uniqueCount=\"9999999999999999\">")])).contains("50 MB"));
    assert!(error("5001 1 1\n1 2 3\n").contains("from 1 to 5,000"));
}
