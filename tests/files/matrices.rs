//! Distances from tables and from OR-Library files.

use sitelab::internal::import::Choices;
use sitelab::{Draft, Kind, Options, Problem, Role};

use crate::reading::{draft, error, report_of};

fn distances(draft: &Draft) -> Vec<Vec<f64>> {
    draft.metric.distances.as_deref().unwrap().clone()
}

fn optimum(draft: Draft) -> f64 {
    sitelab::solve(&Problem::new(draft).unwrap(), &Options::default()).unwrap().objective.unwrap()
}

#[test]
fn a_square_table_in_any_shape() {
    let forms = [
        ",A,B,C\nA,0,1200,5\nB,1200,0,7.5\nC,5,7.5,0\n",
        "Travel times\nfrom/to;C;a;B\nA;5;-;1.200\nB;7,5;1.200;-\nC;;5;7,5\nSource: a timetable\n",
        "\tA\tB\tC\nA\nB\t1,200\nC\t5\t7.5\n",
        "from,to,minutes\nA,A,0\nA,B,1200\nB,C,7.5\nC,A,5\n",
    ];
    for form in forms {
        assert_eq!(distances(&draft(form)), [[0.0, 1200.0, 5.0], [1200.0, 0.0, 7.5], [5.0, 7.5, 0.0]], "{form}");
    }
    assert_eq!(draft(forms[3]).metric.unit(), "minutes");
    assert_eq!(distances(&draft("id,1,2\n1,0,3\n2,4,0\n")), [[0.0, 3.0], [4.0, 0.0]]);
}

#[test]
fn faults_in_a_table_are_placed() {
    assert!(error(",A,B\nA,0,1\nB,far,0\nC,1,1\n").contains("row 3, column B (A) is \"far\""));
    assert!(error("from,to,km\nA,B,1\nA,B,2\n").contains("an earlier row gives 1"));
}

#[test]
fn rows_are_customers_and_columns_candidates() {
    let read = draft("miles,P,Q\nA,1,9\nB,2,9\nC,9,4\n");
    assert_eq!(
        read.sites.iter().map(|site| site.role == Role::Customer).collect::<Vec<_>>(),
        [true, true, true, false, false]
    );
    assert_eq!((read.model.p, optimum(read.clone())), (Some(1), 12.0));
    assert_eq!((read.metric.rows.as_deref(), distances(&read)[2].len()), (Some(&[0, 1, 2][..]), 2));
}

#[test]
fn a_customer_that_is_pinned_open_gets_no_invented_distances() {
    let mut read = draft("miles,P,Q\nA,1,9\nB,2,9\nC,9,4\n");
    read.sites[0].role = Role::Open;
    let outcome = sitelab::solve(&Problem::new(read).unwrap(), &Options::default()).unwrap();
    assert_eq!(outcome.status, sitelab::Status::Infeasible);
    assert!(outcome.reason.unwrap().ends_with("none to: A; B; C."));
}

#[test]
fn a_table_joins_sites_by_name() {
    let files: [(&str, &[u8]); 2] =
        [("s.csv", b"name,demand\nBoise,1\nReno,10\n"), ("road miles.csv", b",RENO,Boise\nRENO,0,420\nBoise,425,0\n")];
    let read = report_of(&files, &Choices::default()).draft.unwrap();
    assert_eq!((read.metric.unit(), read.sites[1].lat.map(f64::round)), ("miles", Some(40.0)));
    assert_eq!(optimum(read), 425.0);
    let missing = report_of(&[("s.csv", b"name,demand\nElko,1\nReno,10\n"), files[1]], &Choices::default());
    assert!(missing.draft.unwrap_err().to_string().contains("no row or column for \"Elko\""));
}

#[test]
fn a_pmed_file_gives_shortest_paths_and_the_last_cost_counts() {
    let read = draft(" 3 4 2 \r\n 1 2 1\r\n 2 3 4\r\n 1 3 50\r\n 2 1 6\r\n");
    assert_eq!(
        (read.model.kind, read.model.p, &distances(&read)[0][..]),
        (Kind::PMedian, Some(2), &[0.0, 6.0, 10.0][..])
    );
    assert!(
        error("3 2 1\n1 2 1\n").contains("ends sooner")
            && error("3 1 1\n1 2 1\n").contains("no path from node 1 to node 3")
    );
    assert!(error("2 1 1\n1 7 1\n").contains("row 2 has \"7\" where it needs a node from 1 to 2"));
}

#[test]
fn a_cap_file_is_a_fixed_charge_problem() {
    let read = draft("2 3\ncapacity 10.\n5 30.\n7\n1 50\n8\n2 50\n9\n40\n3\n");
    assert_eq!((read.model.kind, optimum(read)), (Kind::FixedCharge, 46.0));
}
