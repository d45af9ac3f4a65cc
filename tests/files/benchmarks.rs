//! The layouts of the field's benchmark files, filled with invented numbers.

use sitelab::internal::import::Fix;
use sitelab::{Draft, Kind, Rounding, Sourcing};

use crate::random::Dice;
use crate::reading::{draft, error, report};

fn distances(draft: &Draft) -> Vec<Vec<f64>> {
    draft.metric.distances.as_deref().unwrap().clone()
}

/// With a line break after every `width` numbers, and at the end.
fn wrapped(numbers: impl IntoIterator<Item = f64>, width: usize) -> String {
    let words: Vec<String> = numbers.into_iter().map(|number| format!(" {number}.")).collect();
    words.chunks(width).map(|line| line.concat() + "\r\n").collect()
}

fn tsplib(weights: &str, rest: &str) -> String {
    format!("NAME: three\nCOMMENT : a: b\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : {weights}\n{rest}\nEOF\n")
}

#[test]
fn random_costs_survive_every_layout() {
    for seed in 0..200 {
        let mut dice = Dice::new(seed);
        let (facilities, customers, width) = (dice.whole(2, 9), dice.whole(2, 12), dice.pick(&[7, 10, 1000]));
        let mut numbers = |count: usize| (0..count).map(|_| dice.whole(1, 999) as f64).collect::<Vec<_>>();
        let (fixed, demands) = (numbers(facilities), numbers(customers));
        let costs: Vec<_> = (0..customers).map(|_| numbers(facilities)).collect();
        let of_facility = |facility: usize| costs.iter().map(move |row| row[facility]);
        let top = |capacity: &str| {
            let lines: String = fixed.iter().map(|cost| format!("{capacity} {cost}\n")).collect();
            format!("{facilities} {customers}\n{lines}")
        };
        let by_customer: String = costs
            .iter()
            .zip(&demands)
            .map(|(row, demand)| format!("{demand}\n{}", wrapped(row.clone(), width)))
            .collect();
        let by_facility: String = (0..facilities).map(|facility| wrapped(of_facility(facility), width)).collect();
        let simple = |facility| format!("{} {}{}", facility + 1, fixed[facility], wrapped(of_facility(facility), 1000));
        let files = [
            (top("capacity") + &by_customer, Fix::CostsByCustomer, true),
            (top("0") + &by_customer, Fix::CostsByCustomer, false),
            (top("50") + &wrapped(demands.clone(), width) + &by_facility, Fix::CostsByFacility, true),
            (
                format!("FILE: t\n{facilities} {customers} 0\n{}", (0..facilities).map(simple).collect::<String>()),
                Fix::CostsByFacility,
                false,
            ),
        ];
        for (file, order, has_capacities) in files {
            let mut report = report(&file, &[order, Fix::IgnoreCapacity]);
            let said = report.doubts.pop_if(|doubt| doubt.text.contains("without its capacities"));
            assert_eq!(said.is_some(), has_capacities, "{file}");
            // Only lines that fit both layouts leave a doubt.
            assert!(
                report.doubts.is_empty()
                    || customers <= 3
                    || customers % (facilities + 1) == 0
                    || (facilities + 1) % customers == 0,
                "{file}"
            );
            let read = report.draft.unwrap_or_else(|error| panic!("{error}\n{file}"));
            let read_fixed: Vec<f64> = read.sites[..facilities].iter().map(|site| site.fixed_cost).collect();
            assert_eq!(
                (read.model.kind, &read_fixed, &distances(&read)),
                (Kind::FixedCharge, &fixed, &costs),
                "{file}"
            );
        }
    }
}

#[test]
fn costs_whose_order_does_not_show_are_a_question() {
    let file = "2 3\n9 10\n9 20\n1 2 3 4 5 6 7 8 9\n";
    assert!(error(file).contains("by customer"));
    let first_row = |fix| distances(&report(file, &[fix]).draft.unwrap()).remove(0);
    assert_eq!([Fix::CostsByCustomer, Fix::CostsByFacility].map(first_row), [[2.0, 3.0], [4.0, 7.0]]);
}

#[test]
fn capacities_are_read_where_the_layout_is_known_for_them_or_they_are_asked_for() {
    let cap = "2 3\n9 10\n8 20\n2\n4 6\n4\n8 4\n5\n5 10\n";
    let single = "2 4\n9 10\n8 20\n2 4 5 1\n4 8 5 1\n6 4 10 1\n";
    assert_eq!(draft(cap).model.kind, Kind::FixedCharge);
    for (read, sourcing) in
        [(report(cap, &[Fix::UseCapacity]).draft.unwrap(), Sourcing::Split), (draft(single), Sourcing::Single)]
    {
        assert_eq!((read.model.kind, read.model.sourcing), (Kind::Network, sourcing));
        assert_eq!((read.sites[1].capacity, read.sites[3].demand), (Some(8.0), 4.0));
        assert_eq!(distances(&read)[..3], [[2.0, 3.0], [2.0, 1.0], [1.0, 2.0]]);
    }
    let unstated = report(cap.replace("9 10", "capacity 10"), &[Fix::UseCapacity]).draft.unwrap_err();
    assert!(unstated.to_string().contains("a word in place of its capacities"));
}

#[test]
fn a_pmedcap_file_is_a_capacitated_p_median_of_plain_distances() {
    let one = " 1 713\r\n 3 2 120\r\n 1 2 62 3\r\n 2 80 25 14\r\n 3 36 88 1";
    for file in [one.to_owned(), format!("2\n{one}\n{one}")] {
        let read = draft(&file);
        assert_eq!((read.model.p, read.sites[1].capacity, read.sites[1].demand), (Some(2), Some(120.0), 14.0));
        assert_eq!(distances(&read)[1][0], 86.0 / 14.0);
        let plain = report(&file, &[Fix::IgnoreCapacity]).draft.unwrap();
        assert_eq!((plain.model.kind, plain.metric.rounding), (Kind::PMedian, Some(Rounding::Down)));
        assert_eq!((plain.sites.len(), plain.sites[1].x, plain.sites[1].demand), (3, Some(80.0), 1.0));
    }
}

#[test]
fn tsplib_points_round_down_unless_told_otherwise() {
    let file = tsplib("EUC_2D", "NODE_COORD_SECTION\n1 0 0\n 2 1.5e+01 -2\n3 7 7");
    for file in [file.clone(), file.replace("EOF\n", ""), file.replace('\n', "\r\n").replace(' ', "\t")] {
        let read = draft(&file);
        assert_eq!((read.model.kind, read.metric.rounding), (Kind::PMedian, Some(Rounding::Down)));
        assert_eq!((read.sites[1].x, read.sites[1].y), (Some(15.0), Some(-2.0)));
    }
    let rounding = |fix| report(&file, &[fix]).draft.unwrap().metric.rounding;
    assert_eq!([Fix::RoundNearest, Fix::NoRounding].map(rounding), [Some(Rounding::Nearest), None]);
    assert!(error(file.replace(": 3", ": 2")).contains("row 8 has \"3\", after all"));
    assert!(error(file.replace(": 3", ": 4")).contains("has \"EOF\" where it needs a whole number"));
    assert!(error(file.replace(": 3", ": 20001")).contains("20001 sites"));
    assert!(error(file.replace("EUC_2D", "XRAY1")).contains("\"XRAY1\", which Sitelab does not read"));
}

#[test]
fn tsplib_has_other_measures() {
    let first_row =
        |weights| distances(&draft(tsplib(weights, "NODE_COORD_SECTION\n1 0 0\n2 0 10.30\n3 1 1"))).remove(0);
    assert_eq!(first_row("CEIL_2D"), [0.0, 11.0, 2.0]);
    assert_eq!(first_row("ATT"), [0.0, 4.0, 1.0]);
    // 10° 30′ of the equator, at 111.32 km each.
    assert_eq!(first_row("GEO")[1], 1169.0);
    let tables = [
        ("FULL_MATRIX", "9999 1 2 1 9999 3 2 3 9999"),
        ("UPPER_ROW", "1 2\n3"),
        ("LOWER_ROW", "1\n2 3"),
        ("UPPER_DIAG_ROW", "0 1 2 0 3 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0"),
    ];
    for (format, weights) in tables {
        let file = tsplib("EXPLICIT", &format!("EDGE_WEIGHT_FORMAT: {format}\nEDGE_WEIGHT_SECTION\n{weights}"));
        assert_eq!(distances(&draft(file)), [[0.0, 1.0, 2.0], [1.0, 0.0, 3.0], [2.0, 3.0, 0.0]]);
    }
}

#[test]
fn a_routing_file_keeps_its_demands() {
    let file = tsplib("EUC_2D", "CAPACITY : 9\nNODE_COORD_SECTION\n1 0 0\n2 1 2\n3 7 7\nDEMAND_SECTION\n1 0\n2 5\n3 8");
    assert_eq!(draft(&file).sites[2].demand, 8.0);
    assert!(report(&file, &[]).notes.concat().contains("without its capacity"));
}
