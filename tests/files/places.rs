//! Rows without coordinates are found where they are, or asked about. So are rows far from all others.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sitelab::Site;
use sitelab::internal::import::{Choices, Fix, Misplaced, PlaceChoices, Placement};

use crate::reading::{draft, error, fixed, report, report_of};

type LatLon = [f64; 2];

const BOSTON: LatLon = [42.36, -71.06];
const ATLANTA: LatLon = [33.75, -84.39];
const PARIS: LatLon = [48.86, 2.35];
const MUNICH: LatLon = [48.14, 11.58];
const STORES: &str = "name,lat,lon,demand\nBoston,42.36,-71.06,5\nNewark,40.74,-74.17,5\nAtlanta,33.75,-84.39,5\n\
    Chicago,41.89,-87.62,5\nDenver,39.74,-104.99,5\n";

fn is_at(site: &Site, [lat, lon]: LatLon) -> bool {
    (site.lat.unwrap() - lat).abs() < 0.15 && (site.lon.unwrap() - lon).abs() < 0.15
}

#[track_caller]
fn assert_places(file: &str, places: &[LatLon]) {
    let sites = draft(file).sites;
    assert_eq!(sites.len(), places.len(), "{file}");
    for (site, &place) in sites.iter().zip(places) {
        assert!(is_at(site, place), "{} is at {:?}, {:?}\n{file}", site.name, site.lat, site.lon);
    }
}

#[track_caller]
fn only_misplaced(file: &str) -> Misplaced {
    let report = report(file, &[]);
    assert!(report.draft.is_err(), "nothing was asked about\n{file}");
    let [place] = &report.places.misplaced[..] else { panic!("{:?}\n{:?}", report.places.misplaced, report.draft) };
    place.clone()
}

fn placed(file: &str, placement: Placement) -> Vec<Site> {
    let places = PlaceChoices { placements: vec![(only_misplaced(file).key, placement)] };
    report_of(&[("t.csv", file.as_bytes())], &Choices { places, ..Choices::default() }).draft.unwrap().sites
}

#[test]
fn zip_codes_as_spreadsheets_leave_them() {
    for heading in ["ZIP", "Zip Code", "Postal code"] {
        for zip in ["02108", "2108", "02108-1234", "021081234", "21081234", "2108.0", "'02108", "02108 1234"] {
            assert_places(&format!("name;{heading};demand\nAlder;{zip};3\nCedar;30303;4\n"), &[BOSTON, ATLANTA]);
        }
    }
    assert_places("city;demand\nBoston, MA 02108;3\n1 Main St, Atlanta, GA 30303, USA;4\n", &[BOSTON, ATLANTA]);
}

#[test]
fn a_whole_address_is_placed_by_its_end() {
    let file = "Customer;Address;Units\nA;12 Elm St, Boston, MA 02108;3\nB;1 Main St, Atlanta, GA;4\n";
    assert_places(file, &[BOSTON, ATLANTA]);
    assert_places(&format!("{file}C;8 Rue Cler, Paris, France;5\n"), &[BOSTON, ATLANTA, PARIS]);
}

#[test]
fn three_digits_are_a_prefix_unless_they_can_be_puerto_rico() {
    for (heading, boston) in [("ZIP3", "021"), ("3-digit ZIP", "21"), ("zip", "021"), ("ZIP3", "021xx")] {
        assert_places(&format!("{heading},demand\n{boston},3\n303,4\n"), &[BOSTON, ATLANTA]);
    }
    assert_places("zip3,demand\n606,3\n", &[[41.86, -87.68]]);
    assert_places("zip,demand\n606,3\n30303,4\n", &[[18.16, -66.93], ATLANTA]);
}

#[test]
fn a_zip_code_without_an_area_takes_its_city_or_asks() {
    assert_places("city,state,zip,demand\nAtlanta,GA,30301,3\nBoston,MA,02108,4\n", &[ATLANTA, BOSTON]);
    let file = "name,zip,demand\nBox,30301,3\nAlder,02108,4\n";
    assert_eq!(only_misplaced(file).suggestions[0].label, "ZIP 30303");
    assert!(is_at(&fixed(file, Fix::TakeSuggestions)[0], ATLANTA));
}

#[test]
fn a_zip_code_far_from_its_city_is_asked_about() {
    let place = only_misplaced("city,state,zip,demand\nBoston,MA,30303,3\nReno,NV,89501,4\n");
    assert_eq!(place.suggestions.iter().map(|to| &to.label).collect::<Vec<_>>(), ["Boston, MA", "ZIP 30303"]);
}

#[test]
fn foreign_postcodes_are_not_zip_codes() {
    let berlin = [52.52, 13.41];
    assert_places("city,postal code,country,demand\nBerlin,10115,DE,3\nParis,75001,FR,4\n", &[berlin, PARIS]);
    assert_places("city,postal code,demand\nBerlin,10115,3\nMünchen,80331,4\n", &[berlin, MUNICH]);
    assert!(error("name,PLZ,demand\nAlder,10115,3\nCedar,80331,4\n").contains("not a US ZIP code"));
}

#[test]
fn cities_with_their_countries() {
    for [france, germany] in [["France", "Germany"], ["FR", "DE"], ["fra", "deu"], ["Frankreich", "Deutschland"]] {
        for munich in ["Munich", "München", "Muenchen", "MUNCHEN"] {
            assert_places(&format!("city,country,demand\nParis,{france},3\n{munich},{germany},4\n"), &[PARIS, MUNICH]);
            assert_places(&format!("city;demand\nParis, {france};3\n{munich}, {germany};4\n"), &[PARIS, MUNICH]);
        }
    }
    let file = "city,state,country,demand\nParis,TX,USA,1\nLondon,ON,Canada,2\nLondon,,UK,3\nPerth,WA,Australia,4\n";
    assert_places(file, &[[33.66, -95.56], [42.98, -81.23], [51.51, -0.13], [-31.95, 115.86]]);
}

#[test]
fn bare_names_follow_the_other_rows() {
    assert_places("city,demand\nParis,3\nLyon,4\nMarseille,5\n", &[PARIS, [45.75, 4.85], [43.3, 5.38]]);
    assert_places("city,demand\nBoston,3\nAtlanta,4\nBirmingham,5\n", &[BOSTON, ATLANTA, [33.52, -86.8]]);
}

#[test]
fn a_row_that_is_not_found_can_be_placed_or_left_out() {
    let file = "city,state,demand\nBostn,MA,3\nAtlanta,GA,4\n";
    let place = only_misplaced(file);
    assert_eq!((place.suggestions[0].label.as_str(), place.demand), ("Boston, MA", 3.0));
    assert!(error(file).contains("row 2") && error(file).contains("perhaps Boston, MA"));
    assert!(is_at(&fixed(file, Fix::TakeSuggestions)[0], BOSTON));
    assert!(is_at(&placed(file, Placement::At([-80.0, 35.0]))[0], [35.0, -80.0]));
    assert_eq!(placed(file, Placement::LeftOut), fixed(file, Fix::SkipUnlocated));
    assert_eq!(only_misplaced("city,state,demand\nQwxzvk,MA,3\nAtlanta,GA,4\n").suggestions, []);
    assert!(error("city,country,demand\nParis,Narnia,3\nRome,Italy,4\n").contains("its country is not known"));
}

#[test]
fn a_point_far_from_all_others_is_a_question() {
    assert_eq!(report(STORES, &[]).doubts, []);
    for (position, mend) in [
        ("0,0", None),
        ("39.95,75.17", Some("Change the longitude's sign")),
        ("-39.95,-75.17", Some("Change the latitude's sign")),
        ("-75.17,39.95", Some("Swap latitude and longitude")),
    ] {
        let file = format!("{STORES}Fir,{position},5\n");
        assert!(error(&file).contains("\"Fir\""), "{position}");
        let place = only_misplaced(&file);
        assert_eq!(
            place.suggestions.first().map(|to| (to.label.as_str(), to.at)),
            mend.map(|to| (to, [-75.17, 39.95]))
        );
        assert_eq!([Fix::SkipStrays, Fix::KeepStrays].map(|fix| fixed(&file, fix).len()), [5, 6]);
        assert!(is_at(&placed(&file, Placement::At([-75.17, 39.95]))[5], [39.95, -75.17]));
    }
    assert_eq!(only_misplaced("name,x,y\nA,0,0\nB,3,1\nC,1,4\nD,5,5\nE,2,2\nF,3000,2\n").stray_at, Some([3000.0, 2.0]));
}

#[test]
fn places_that_are_merely_remote_are_kept() {
    let file = format!("{STORES}Honolulu,21.31,-157.86,5\n");
    assert!(report(&file, &[]).doubts[0].text.contains("Honolulu"));
    assert_eq!((draft(&file).sites.len(), fixed(&file, Fix::SkipStrays).len()), (6, 5));
    assert_eq!(
        draft("city,country,demand\nParis,FR,1\nLyon,FR,1\nLille,FR,1\nNantes,FR,1\nTokyo,JP,1\n").sites.len(),
        5
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn each_address_is_placed_or_listed(
        city in "(Paris|Reno|Köln|St\\. Louis)?[ ,]{0,2}\\PC{0,8}",
        state in "(NV|ON|WA|DE)?[a-zé ]{0,3}",
        zip in "[0-9]{0,9}(-[0-9]{4}|–é|\\.0)?",
        country in "(US|France|CA|é)?",
    ) {
        let city = city.replace('"', "");
        let file = format!("name,city,state,zip,country,demand\nA,\"{city}\",{state},{zip},{country},3\nB,Reno,NV,89501,US,4\n");
        let report = report(&file, &[Fix::SkipUnlocated]);
        prop_assert_eq!(report.draft.unwrap().sites.len() + report.places.misplaced.len(), 2);
    }

    #[test]
    fn one_lost_sign_is_found_among_any_us_points(
        points in prop::collection::vec((31.0..47.0, -118.0..-82.0), 15..60),
        row in 0..15_usize,
    ) {
        let line = |(index, &(lat, lon)): (usize, &(f64, f64))| {
            format!("S{index},{lat:.4},{:.4},1\n", if index == row { -lon } else { lon })
        };
        let file = format!("name,lat,lon,demand\n{}", points.iter().enumerate().map(line).collect::<String>());
        let name = format!("\"S{row}\"");
        prop_assert!(only_misplaced(&file).label.starts_with(&name));
    }
}
