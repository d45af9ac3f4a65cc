//! What columns mean, by their headings and values together.

use sitelab::internal::import::Fix;
use sitelab::{Kind, Role};

use crate::reading::{demands, draft, error, report, roles};

/// Three places, with these further headings and cells.
fn table(headings: &str, cells: [&str; 3]) -> String {
    let [a, b, c] = cells;
    format!("name,lat,lon,{headings}\nA,40,-100,{a}\nB,41,-101,{b}\nC,39,-99,{c}\n")
}

#[test]
fn a_usual_word_counts_inside_a_longer_heading() {
    let headers = [
        "Store name,Store latitude,Store longitude,Weekly orders",
        "ShipToName,ShipToLat,ShipToLng,AnnualUnits",
        "Kunde,Breitengrad,Längengrad,Jahresbedarf (Paletten)",
        "Nom du client,Latitude (°),Longitude (°),Demande annuelle",
        "Demand point name,Y (latitude),X (longitude),Demand point weight",
        "firm,centroid_lat,centroid_lon,POP2020",
    ];
    let plain = table("demand", ["5", "9", "2"]);
    for header in headers {
        assert_eq!(draft(plain.replace("name,lat,lon,demand", header)).sites, draft(&plain).sites, "{header}");
    }
}

#[test]
fn identifiers_are_never_demands() {
    for heading in ["demand_id", "DemandID", "Demand point", "Customer number", "Store #", "Year opened"] {
        assert_eq!(demands(&draft(table(heading, ["2001", "2005", "1999"]))), [1.0; 3], "{heading}");
    }
}

#[test]
fn an_unused_number_is_a_question_while_demand_is_missing() {
    for heading in ["Employees", "Population density", "Sales region"] {
        let file = table(heading, ["5", "9", "2"]);
        assert!(error(&file).contains(&format!("Is it \"{heading}\"?")));
        let answers = report(&file, &[]).doubts.remove(0).fixes;
        let read: Vec<_> = answers.iter().map(|&fix| demands(&report(&file, &[fix]).draft.unwrap())).collect();
        assert_eq!(read, [[5.0, 9.0, 2.0], [1.0; 3]]);
    }
    assert_eq!(report(table("demand,Employees", ["1,5", "2,9", "4,2"]), &[]).doubts, []);
}

#[test]
fn columns_with_an_equal_claim_are_a_question() {
    let file = table("Jan units,Feb units", ["1,5", "2,9", "4,2"]);
    assert!(error(&file).contains("which is the demand?"));
    assert_eq!(demands(&report(&file, &[Fix::AddDemands]).draft.unwrap()), [6.0, 11.0, 6.0]);
    assert!(error("old_lat,old_lon,new_lat,new_lon\n40,-100,41,-99\n").contains("which says where the site is?"));
    assert_eq!(draft("DC lat,DC lon,Customer lat,Customer lon\n35,-90,41,-99\n").sites[0].lat, Some(41.0));
}

#[test]
fn words_tell_customers_from_facilities() {
    let columns = [("Type", "Store", "DC"), ("Typ", "Kunde", "Lager"), ("Facility?", "No", "Yes"), ("Kind", "C", "W")];
    for (heading, customer, facility) in columns {
        let [customer, facility] = [format!("5,{customer}"), format!(",{facility}")];
        let read = draft(table(&format!("demand,{heading}"), [&customer, &facility, &facility]));
        assert_eq!(roles(&read), [Role::Customer, Role::Candidate, Role::Candidate], "{heading}");
        assert_eq!(demands(&read), [5.0, 0.0, 0.0]);
    }
    let coded = draft(table("FacilityType", ["0", "1", "2"]));
    assert_eq!(roles(&coded), [Role::Candidate, Role::Open, Role::Rival]);
}

#[test]
fn an_existing_site_stays_open_unless_the_user_lets_it_close() {
    let file = table("demand,Status", ["5,Customer", "0,Existing", "0,Proposed"]);
    let existing = |fixes: &[Fix]| report(&file, fixes).draft.map(|read| (read.sites[1].existing, read.sites[1].role));
    assert_eq!([existing(&[]), existing(&[Fix::FreeExisting])], [Ok((true, Role::Open)), Ok((true, Role::Candidate))]);
    assert!(error(table("demand,Status", ["5,Open", "1,Closed", "2,Open"])).contains("which DCs are open"));
}

#[test]
fn money_has_a_currency_a_multiple_and_a_period() {
    let read = report(table("Units,Rent (k€)", ["1,5", "2,9", "4,2"]), &[]);
    assert_eq!(read.proposed_model, Some(Kind::FixedCharge));
    assert_eq!(read.draft.map(|read| (read.sites[0].fixed_cost, read.currency)), Ok((5000.0, Some("€".into()))));
    let monthly = table("Annual units,Monthly rent", ["1,5", "2,9", "4,2"]);
    assert!(error(&monthly).contains("different periods"));
    assert_eq!(report(&monthly, &[Fix::MakeYearly]).draft.unwrap().sites[0].fixed_cost, 60.0);
    assert!(error(table("Units,Rent", ["1,£5", "2,€9", "4,€2"])).contains("several currencies"));
}

#[test]
fn a_reach_is_not_a_neighbourhood() {
    let file = table("demand,Service radius", ["1,50", "2,90", "4,20"]);
    assert!(error(&file).contains("\"Service radius\" looks like each site's own reach"));
    assert_eq!(report(&file, &[Fix::IgnoreRadius]).draft.unwrap().sites[0].neighbourhood, None);
}

#[test]
fn columns_of_forecasts_are_scenarios() {
    let read = draft(table("Low (25%),Base (50%),High (25%)", ["1,2,3", "4,5,6", "7,8,9"]));
    let scenarios: Vec<_> = read.scenarios.iter().map(|one| (&*one.name, one.probability, one.demand[1])).collect();
    assert_eq!(scenarios, [("Low", 0.25, 4.0), ("Base", 0.5, 5.0), ("High", 0.25, 6.0)]);
    assert_eq!(demands(&read), [2.0, 5.0, 8.0]);
    let baseless = table("demand_low,demand_high", ["1,3", "4,6", "7,9"]);
    assert!(error(&baseless).contains("No scenario is plainly the base case"));
    assert_eq!(demands(&report(&baseless, &[Fix::UseMeanDemand]).draft.unwrap()), [2.0, 5.0, 8.0]);
}
