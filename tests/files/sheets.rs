//! Workbooks whose sheets each have a purpose.

use sitelab::internal::import::{Choices, Fix, Report, TableRole};
use sitelab::{Kind, Role};

use crate::books::{Page, xlsx};
use crate::reading::{demands, report, report_of, roles};

const CUSTOMERS: (&str, &str) = ("Customers", "Name|Lat|Lon|Annual Units\nA|40|-100|5\nB|41|-101|9\nTotal|||14");
const CANDIDATES: (&str, &str) = ("Candidates", "Name|Lat|Lon|Annual Rent\nP|39|-99|70\nQ|38|-98|80");

fn book(sheets: &[(&'static str, &str)]) -> Vec<u8> {
    xlsx(&sheets.iter().map(|&(name, text)| Page { name, ..Page::new(text) }).collect::<Vec<_>>())
}

fn opened(sheets: &[(&'static str, &str)]) -> Report {
    report(book(sheets), &[])
}

#[test]
fn an_analysts_workbook_needs_no_answer() {
    let customer = |index: usize| {
        format!(
            "C{index}|Shop {index}|{}|{}|{}|Active\n",
            35 + index % 9,
            -100 - (index / 30) as i32,
            50 + index * 7 % 90
        )
    };
    let status = |index: usize| if index < 3 { "Existing" } else { "Candidate" };
    let site = |index: usize| {
        format!(
            "DC {index}|{}|-104|{}|{}|{}\n",
            35 + index % 9,
            300_000 + index * 999,
            9000 - index * 77,
            status(index)
        )
    };
    let customers = "Customer ID|Customer|Latitude|Longitude|Annual Units|Status\n".to_owned()
        + &(0..282).map(customer).collect::<String>();
    let sites =
        "Site|Latitude|Longitude|Annual Rent|Sq Ft|Status\n".to_owned() + &(0..18).map(site).collect::<String>();
    let read = opened(&[("Notes", "Prepared by|Ann\nVersion|3"), ("Customers", &customers), ("Warehouses", &sites)]);
    assert_eq!((read.totals.rows, read.proposed_model, read.has_rate), (300, Some(Kind::FixedCharge), false));
    let draft = read.draft.unwrap();
    let count = |role| roles(&draft).into_iter().filter(|&one| one == role).count();
    assert_eq!([Role::Customer, Role::Open, Role::Candidate].map(count), [282, 3, 15]);
    assert_eq!(
        (draft.sites[1].demand, draft.sites[283].fixed_cost, draft.sites[283].existing),
        (57.0, 300_999.0, true)
    );
}

#[test]
fn a_site_among_both_the_existing_and_the_candidates_is_one() {
    let draft = opened(&[CUSTOMERS, CANDIDATES, ("Current DCs", "Name\nQ")]).draft.unwrap();
    assert_eq!(roles(&draft), [Role::Customer, Role::Customer, Role::Candidate, Role::Open]);
    assert_eq!((draft.sites[3].existing, draft.sites[3].fixed_cost), (true, 80.0));
}

#[test]
fn orders_on_their_own_sheet_go_to_their_customers() {
    let file = book(&[
        ("Orders", "Order|Customer|Qty\n1|A|2\n2|B|7\n3|A|4\n4|Z|1"),
        ("Customers", "Name|x|y\nA|0|0\nB|1|1\nC|2|2"),
    ]);
    assert!(report(&file, &[]).draft.unwrap_err().complaint.contains("no other table lists: \"Z\""));
    let read = report(&file, &[Fix::SkipUnknown]);
    assert_eq!((read.totals.rows_left_out, read.totals.demand_left_out), (1, 1.0));
    assert_eq!(demands(&read.draft.unwrap()), [6.0, 7.0, 0.0]);
}

#[test]
fn a_sheet_of_scenarios_in_any_layout() {
    let layouts = [
        "Customer|Up|Down\nA|10|2.5\nB|18|4.5\nProbability|0.25|0.75",
        "Scenario|Customer|Demand|Probability\nUp|A|10|0.25\nUp|B|18|0.25\nDown|B|4.5|0.75\nDown|A|2.5|0.75",
        "Scenario|Probability|Factor\nUp|25%|2\nDown|75%|0.5",
        "Name|Probability|Growth\nUp|0.25|100%\nDown|0.75|-50%",
    ];
    for layout in layouts {
        let draft = opened(&[CUSTOMERS, ("Scenarios", layout)]).draft.expect(layout);
        let scenarios: Vec<_> =
            draft.scenarios.iter().map(|one| (&*one.name, one.probability, &one.demand[..])).collect();
        assert_eq!(scenarios, [("Up", 0.25, &[10.0, 18.0][..]), ("Down", 0.75, &[2.5, 4.5][..])], "{layout}");
        assert_eq!(demands(&draft), [5.0, 9.0]);
    }
}

#[test]
fn a_sheet_of_settings_gives_the_terms() {
    let settings = "Transport cost per unit per km|0.2\nCurrency|EUR\nCircuity|1.2\nNumber of DCs|2";
    let read = opened(&[CUSTOMERS, CANDIDATES, ("Inputs", settings)]);
    assert_eq!((read.has_rate, read.proposed_model), (true, Some(Kind::PMedian)));
    let draft = read.draft.unwrap();
    assert_eq!((draft.transport_rate, draft.currency(), draft.metric.unit()), (0.2, "€", "km"));
    assert_eq!((draft.metric.circuity, draft.model.p), (1.2, Some(2)));
}

#[test]
fn a_further_sheet_of_sites_is_a_question_and_others_are_left_out() {
    let ports = ("Ports", "Name|Lat|Lon\nS|37|-97");
    let file = book(&[CUSTOMERS, CANDIDATES, ports]);
    assert!(report(&file, &[]).draft.unwrap_err().complaint.contains("further sheets list sites: t.csv, sheet Ports"));
    let choices = Choices { sheets: vec![("ports".into(), TableRole::Existing)], ..Choices::default() };
    assert!(report_of(&[("t", &file)], &choices).draft.unwrap().sites[4].existing);
    let asides = [("Products", "Name|Weight\nBolt|1\nNut|2"), CUSTOMERS, CANDIDATES, ("Competitors", ports.1)];
    assert_eq!(opened(&asides).draft.unwrap().sites.len(), 4);
}

#[test]
fn hidden_rows_are_a_question_and_are_counted_when_left_out() {
    let file = xlsx(&[Page { hidden_rows: vec![2], ..Page::new(CUSTOMERS.1) }]);
    assert!(report(&file, &[]).draft.unwrap_err().complaint.contains("hidden or filtered out: row 3"));
    assert_eq!(report(&file, &[Fix::ReadHidden]).totals.demand, 14.0);
    let totals = report(&file, &[Fix::SkipHidden]).totals;
    assert_eq!((totals.demand, totals.rows_left_out, totals.demand_left_out), (5.0, 1, 9.0));
}
