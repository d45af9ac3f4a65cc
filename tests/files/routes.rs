//! From-to lists and grids, as GIS and routing tools write them.

use proptest::prelude::*;
use proptest::sample::select;
use sitelab::internal::import::{Choices, Fix};
use sitelab::{Draft, Role};

use crate::reading::{demands, draft, error, report, report_of, report_of_texts, roles};

const CUSTOMERS: (&str, &str) = ("customers.csv", "id,name,demand\n1,Alder,5\n2,Birch,9\n3,Cedar Supply,2\n");
const DEPOTS: (&str, &str) = ("depots.csv", "id,name\n1,North\n2,South\n");
const NONE: f64 = f64::INFINITY;

fn distances(draft: &Draft) -> Vec<Vec<f64>> {
    draft.metric.distances.as_deref().unwrap().clone()
}

fn joined(routes: &str) -> Result<Draft, String> {
    report_of_texts(&[CUSTOMERS, DEPOTS, ("r.csv", routes)], &[]).draft.map_err(|error| error.to_string())
}

#[test]
fn margins_are_not_sites() {
    let forms = [
        ",P,Q,Demand,Total\nA,1,2,5,3\nB,3,4,9,7\nCedar Supply,5,7,2,12\nFixed cost,70,80\nTotal,9,13\n",
        "Lager;A;B;Cedar Supply;Miete\nP;1;3;5;70\nQ;2;4;7;80\nBedarf;5;9;2\n",
        "from,to,km,rent,units\nP,A,1,70,5\nP,B,3,70,9\nP,Cedar Supply,5,70,2\nQ,A,2,80,5\nQ,B,4,80,9\nQ,Cedar Supply,7,80,2\n",
    ];
    for form in forms {
        let read = draft(form);
        assert_eq!(distances(&read), [[1.0, 2.0], [3.0, 4.0], [5.0, 7.0]], "{form}");
        assert_eq!((demands(&read), read.sites[4].fixed_cost), (vec![5.0, 9.0, 2.0, 0.0, 0.0], 80.0));
    }
    assert!(error(",A,B,C,Zz\nA,0,1,2,50\nB,1,0,3,60\nC,2,3,0,70\n").contains("\"Zz\" has a column but no row"));
}

#[test]
fn a_square_needs_no_names_and_row_numbers_are_none() {
    let forms = [
        "0,4,7\n4,0,5\n7,5,0\n",
        "0\n4,0\n7,5,0\n",
        "A,B,C\n0,4,7\n4,0,5\n7,5,0\n",
        "A,B,C\nA,0,4,7\nB,4,0,5\nC,7,5,0\n",
        ",site,A,B,C\n1,A,0,4,7\n2,B,4,0,5\n3,C,7,5,0\n",
    ];
    for form in forms {
        assert_eq!(distances(&draft(form)), [[0.0, 4.0, 7.0], [4.0, 0.0, 5.0], [7.0, 5.0, 0.0]], "{form}");
    }
}

#[test]
fn of_several_measures_the_total_or_the_wanted_unit_is_taken_and_else_it_asks() {
    let parts = "from,to,entry_cost,network_cost,total_cost\nA,P,1,10,11\nB,P,2,20,22\nC,P,3,40,43\n";
    assert_eq!(distances(&draft(parts)), [[11.0], [22.0], [43.0]]);
    let both = "from,to,duration_s,distance_m\nA,P,60,2000\nB,P,120,5000\n";
    assert!(error(both).contains("which is the distance? It could be \"duration_s\"; \"distance_m\""));
    let measured = |file: &str, unit: &str| {
        report_of(&[("t.csv", file.as_bytes())], &Choices { unit: Some(unit.into()), ..Choices::default() }).draft
    };
    assert_eq!(distances(&measured(both, "km").unwrap()), [[2.0], [5.0]]);
    assert_eq!(distances(&measured("from,to,time\nA,P,1:30\nB,P,2 h 15 min\n", "hours").unwrap()), [[1.5], [2.25]]);
    assert!(measured("from,to,km\nA,P,1\nB,P,2\n", "minutes").unwrap_err().complaint.contains("cannot be converted"));
}

#[test]
fn a_gap_is_no_route_and_never_another_sites_distance() {
    let read = joined("customer_id,facility_id,km\n1,2,4\n2,1,NA\n2,2,6\n3,1,7\n3,2,inf\n").unwrap();
    assert_eq!(distances(&read), [[NONE, 4.0], [NONE, 6.0], [7.0, NONE]]);
    let one_way = ",A,B,C\nA,0,,2\nB,1,0,3\nC,2,3,0\n";
    assert_eq!(distances(&draft(one_way))[0][1], NONE);
    assert_eq!(distances(&report(one_way, &[Fix::MirrorGaps]).draft.unwrap())[0][1], 1.0);
}

#[test]
fn the_customers_side_is_asked_where_nothing_shows_it() {
    let file = "from,to,km\nP,A,1\nP,B,2\nP,C,3\nQ,A,4\nQ,B,5\nQ,C,6\n";
    assert!(error(file).contains("which are the customers?"));
    let read = report(file, &[Fix::FromCandidates]).draft.unwrap();
    assert_eq!((distances(&read)[0].clone(), roles(&read)[2]), (vec![1.0, 4.0], Role::Customer));
}

#[test]
fn spellings_of_one_name_and_a_column_of_remarks_change_nothing() {
    let list = "from,to,km\nA b,P,1\na B.,Q,2\nC,p,3\nC,Q,4\n";
    let grid = ",P,Q,Remarks\nA b,1,2,by ferry\nC,3,4,\n";
    for form in [list, grid] {
        assert_eq!(distances(&draft(form)), [[1.0, 2.0], [3.0, 4.0]], "{form}");
    }
}

#[test]
fn only_a_near_miss_is_suggested() {
    let routes = |name: &str| format!(",North,South\nAlder,1,2\nBirch,3,4\n{name},5,6\n");
    assert!(joined(&routes("Cedar Suply")).unwrap_err().ends_with("\"Cedar Supply\" (did you mean \"Cedar Suply\"?)"));
    assert!(joined(&routes("Dogwood")).unwrap_err().ends_with("no row or column for \"Cedar Supply\""));
}

#[test]
fn sites_of_one_name_stay_apart() {
    let sites = ("s.csv", "name,store_id,x,y\nMain,7,0,0\nAirport,8,5,5\nMain,9,9,9\n");
    let read = |routes| report_of_texts(&[sites, ("r.csv", routes)], &[]).draft;
    assert_eq!(distances(&read(",9,8,7\n9,0,1,2\n8,1,0,3\n7,2,3,0\n").unwrap())[0], [0.0, 3.0, 2.0]);
    assert!(read(",Main,Airport\nMain,0,1\nAirport,1,0\n").unwrap_err().complaint.contains("names \"Main\" once"));
}

#[test]
fn customers_with_the_dc_that_serves_them_are_no_list() {
    let read = draft("Customer,x,y,DC,Miles to DC,Demand\nA,0,0,P,12,5\nB,1,1,P,15,9\nC,2,2,Q,9,2\n");
    assert_eq!((demands(&read), read.metric.distances), (vec![5.0, 9.0, 2.0], None));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 80, failure_persistence: None, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn every_layout_gives_the_same_distances(
        table in prop::array::uniform3(prop::array::uniform2(4..900_u32)),
        header in select(&["", "origin,destination,distance", "InputID,TargetID,Distance", "IN_FID,NEAR_FID,NEAR_DIST", "start_vid,end_vid,agg_cost", "Von,Nach,Entfernung"][..]),
        order in Just((0..6).collect::<Vec<usize>>()).prop_shuffle(),
        is_by_name: bool,
        is_reversed: bool,
    ) {
        let mut sides = [vec!["1", "2", "3"], vec!["1", "2"]];
        if is_by_name {
            sides = [vec!["Alder", "BIRCH", "Cedar.Supply"], vec!["North", "South"]];
        }
        sides.rotate_left(usize::from(is_reversed));
        let [rows, columns] = sides;
        let cell = |row: usize, column: usize| if is_reversed { table[column][row] } else { table[row][column] };
        let routes: String = if header.is_empty() {
            let cells = |row| (0..columns.len()).map(|column| cell(row, column).to_string()).collect::<Vec<_>>().join(",");
            let lines: String = (0..rows.len()).map(|row| format!("{},{}\n", rows[row], cells(row))).collect();
            format!(",{}\n{lines}", columns.join(","))
        } else {
            let pairs = order.iter().map(|pair| (pair / columns.len(), pair % columns.len()));
            let lines: String = pairs.map(|(row, column)| format!("{},{},{}\n", rows[row], columns[column], cell(row, column))).collect();
            format!("{header}\n{lines}")
        };
        prop_assert_eq!(joined(&routes).map(|read| distances(&read)), Ok(table.map(|row| row.map(f64::from).to_vec()).to_vec()), "{}", routes);
    }
}
