//! Rows that add up to one customer.

use std::cell::Cell;

use proptest::prelude::*;
use sitelab::internal::import::{Choices, Fix, Source, import_observed};

use crate::reading::{demands, draft, error, report};

#[test]
fn lines_add_up_by_the_zip_code_that_they_go_to() {
    let file = "Order,Origin ZIP,Ship-to ZIP,Miles,Qty\n1,38103,02108,9,5\n2,38103,30303,8,7\n3,60601,2108,7,4\n4,60601,02108-1234,7,-1\n";
    let read = report(file, &[]);
    assert_eq!((read.totals.rows, read.totals.sites, read.totals.demand), (4, 2, 15.0));
    assert_eq!(demands(&read.draft.unwrap()), [8.0, 7.0]);
}

#[test]
fn the_site_limit_applies_after_adding_up_and_progress_is_told() {
    let line = |order: usize| format!("SO-{order},Shop {0},{0},0,2\n", order % 300);
    let file: String = ["Order,Customer,x,y,Quantity\n".to_owned()].into_iter().chain((0..30_000).map(line)).collect();
    let (source, furthest) = (Source { name: "t.csv".into(), bytes: file.into(), role: None }, Cell::new(0));
    let read = import_observed(&[source], &Choices::default(), None, &|progress| furthest.set(progress.rows_read));
    assert_eq!((demands(&read.draft.unwrap()), furthest.get()), (vec![200.0; 300], 20_000));
}

#[test]
fn a_repeated_demand_or_several_years_are_questions() {
    let repeated = "name,x,y,demand\nA,0,0,5\nA,0,0,5\nB,1,1,3\n";
    assert!(error(repeated).contains("Is that its whole demand"));
    let first = |fix| report(repeated, &[fix]).draft.unwrap().sites[0].demand;
    assert_eq!([first(Fix::CountOnce), first(Fix::AddRows)], [5.0, 10.0]);
    assert!(error("name,x,y,demand,year\nA,0,0,5,2023\nA,0,0,6,2024\nB,1,1,3,2024\n").contains("several years"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, failure_persistence: None, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn each_customer_gets_the_sum_of_its_lines(lines in prop::collection::vec((0..6_usize, 1..900_u32), 20..60)) {
        let line = |(order, (shop, count)): (usize, &(usize, u32))| format!("{order};Shop {shop};{shop}00;7;{count}\n");
        let body: String = lines.iter().enumerate().map(line).collect();
        for site in draft(format!("Auftrag;Kunde;x;y;Menge\n{body}")).sites {
            let own = lines.iter().filter(|(shop, _)| site.name == format!("Shop {shop}"));
            prop_assert_eq!(site.demand, own.map(|&(_, count)| f64::from(count)).sum::<f64>());
        }
    }
}
