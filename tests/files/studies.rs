//! Today's network, the report, and the workbook that opens again.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;
use sitelab::internal::import::{Choices, Fix, Report};
use sitelab::internal::study::{Curve, Figure, Findings, Illustrations, Study, report, template, workbook};
use sitelab::internal::tables::Cell;
use sitelab::internal::today::{self, Change};
use sitelab::internal::{Ledger, Operation, editing, price, switch_model, transport_cost};
use sitelab::{Draft, Kind, Plan, Problem, Role, ScenarioMeaning};

use crate::reading::report_of;

/// B and C are open today.
fn towns(model: serde_json::Value) -> Problem {
    let site = |(name, x, demand): (&str, i32, i32)| json!({"name": name, "x": x, "y": 0, "demand": demand, "fixed_cost": 100, "existing": "BC".contains(name)});
    let sites = [("A", 0, 5), ("B", 10, 1), ("C", 50, 1), ("D", 90, 1), ("E", 100, 4)].map(site);
    let metric = json!({"kind": "planar", "unit": "km"});
    let file = json!({"title": "Towns", "currency": "€", "metric": metric, "sites": sites, "model": model});
    sitelab::read_problem(file.to_string().as_bytes()).unwrap()
}

fn fixed_charge() -> Problem {
    towns(json!({"kind": "fixed-charge"}))
}

fn study(problem: &Problem, open: &[usize]) -> Study {
    let (outcome, today) = (price(problem, &Plan::opening(open), &[]), today::priced(problem, &[]));
    let values = [today.as_ref().and_then(|today| today.objective), outcome.objective];
    let figure = Figure { label: "Total cost".into(), unit: "€".into(), values, texts: Default::default() };
    let findings = Findings { plan_name: "Proposed".into(), figures: vec![figure], ..Findings::default() };
    let today = today.map(|today| today.plan);
    Study { problem: Draft::clone(problem), plan: outcome.plan, failed: Vec::new(), today, findings }
}

fn ledger(problem: &Problem, plan: &Plan) -> Ledger {
    Ledger::of(problem, &Operation::of(problem, plan, &[]))
}

type Sheets = Vec<(String, Vec<Vec<Data>>)>;

fn sheets(bytes: &[u8]) -> Sheets {
    let rows = |(name, range): (String, calamine::Range<Data>)| (name, range.rows().map(<[Data]>::to_vec).collect());
    Xlsx::new(Cursor::new(bytes)).unwrap().worksheets().into_iter().map(rows).collect()
}

fn tab<'a>(sheets: &'a mut Sheets, name: &str) -> &'a mut Vec<Vec<Data>> {
    &mut sheets.iter_mut().find(|(other, _)| other == name).unwrap().1
}

fn line(row: &[Data]) -> String {
    row.iter().map(Data::to_string).collect::<Vec<_>>().join("|")
}

/// The export as a spreadsheet would save it after a change, with 15 digits to a number.
fn resaved(problem: &Problem, change: impl FnOnce(&mut Sheets)) -> Vec<u8> {
    let mut sheets = sheets(&workbook(&study(problem, &[0, 4])).unwrap());
    change(&mut sheets);
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, rows) in sheets {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        for (row, cells) in (0..).zip(rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell {
                    Data::Float(number) => sheet.write(row, column, format!("{number:.14e}").parse::<f64>().unwrap()),
                    other => sheet.write(row, column, other.to_string()),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

fn opened(bytes: &[u8], fixes: &[Fix]) -> Report {
    report_of(&[("study.xlsx", bytes)], &Choices { fixes: fixes.to_vec(), ..Choices::default() })
}

#[test]
fn todays_network_is_priced_whatever_p_and_the_pins_say() {
    let problem = towns(json!({"kind": "p-median", "p": 3}));
    let problem = problem.edited(|draft| (draft.sites[0].role, draft.sites[1].role) = (Role::Open, Role::Closed));
    let before = today::priced(&problem.unwrap(), &[]).unwrap();
    assert_eq!((before.plan.open, before.objective, before.reason), (vec![1, 2], Some(290.0), None));
    assert_ne!(before.status, sitelab::Status::Optimal);

    let uncovered = today::priced(&towns(json!({"kind": "set-cover", "radius": 10})), &[]).unwrap();
    assert!(uncovered.reason.is_some());
    let none = fixed_charge().edited(|draft| draft.sites.iter_mut().for_each(|site| site.existing = false));
    assert!(today::priced(&none.unwrap(), &[]).is_none());
}

#[test]
fn a_comparison_says_what_opens_and_closes_and_who_moves() {
    let (problem, plans) = (fixed_charge(), [[1, 2], [1, 4]].map(|open| Plan::opening(&open)));
    assert_eq!(today::changes(&plans[0], &plans[1]), [(Change::Opens, 4), (Change::Closes, 2), (Change::Stays, 1)]);
    let moves = today::moves(&ledger(&problem, &plans[0]), &ledger(&problem, &plans[1]));
    let moves: Vec<_> = moves.iter().map(|[from, to]| (from.customer, to.dc.unwrap(), to.cost - from.cost)).collect();
    assert_eq!(moves, [(4, 4, -200.0), (2, 1, 40.0), (3, 4, -30.0)]);
}

#[test]
fn keeping_todays_sites_pins_them_and_makes_room_in_p() {
    let kept = towns(json!({"kind": "p-median", "p": 1})).edited(|draft| today::let_close(draft, false)).unwrap();
    assert_eq!((today::pinned(&kept), kept.model.p), (vec![1, 2], Some(2)));
    let free = kept.edited(|draft| today::let_close(draft, true)).unwrap();
    assert_eq!((today::pinned(&free), today::sites(&free)), (vec![], vec![1, 2]));
}

#[test]
fn the_ledger_adds_up_to_the_evaluators_transport_cost_in_every_model() {
    let base = towns(json!({"kind": "p-median", "p": 2, "radius": 60})).edited(|draft| {
        editing::add_scenario(draft);
        editing::weigh_scenario(draft, 0, 0.3);
        (draft.scenarios[1].demand, draft.scenarios[1].transport_rate) = (vec![1.0, 0.0, 7.0, 2.0, 3.0], Some(0.5));
        (draft.transport_rate, draft.model.penalty, draft.model.inbound_cost) = (0.7, Some(20.0), Some(0.1));
    });
    for (kind, meaning) in Kind::ALL
        .into_iter()
        .flat_map(|kind| [ScenarioMeaning::Futures, ScenarioMeaning::Products].map(|meaning| (kind, meaning)))
    {
        let mut draft = switch_model(base.as_ref().unwrap(), kind);
        draft.model.scenarios_are = meaning;
        draft.sites[2].role = if kind == Kind::MarketShare { sitelab::Role::Rival } else { draft.sites[2].role };
        let problem = Problem::new(draft).unwrap();
        let operation = Operation::of(&problem, &price(&problem, &Plan::opening(&[0, 4]), &[]).plan, &[]);
        let (ledger, expected) = (Ledger::of(&problem, &operation), transport_cost(&problem, &operation, &[]).unwrap());
        assert!((ledger.transport() - expected).abs() <= 1e-9 * expected, "{kind:?}: {ledger:?} against {expected}");
        // C is 50 km from either DC, and would rather pay the penalty.
        let penalties: Vec<f64> = ledger.unserved().map(|delivery| delivery.cost.round()).collect();
        let left_to_rivals = if kind == Kind::MarketShare { vec![0.0; 5] } else { vec![] };
        assert_eq!(penalties, if kind == Kind::ExpectedFailure { vec![20.0] } else { left_to_rivals }, "{kind:?}");

        let study = study(&problem, &[0, 4]);
        assert!(report(&study, &Illustrations::default()).unwrap().contains(kind.name()));
        assert_eq!(opened(&workbook(&study).unwrap(), &[]).draft.unwrap(), *problem, "{kind:?}");
    }
}

#[test]
fn the_workbooks_totals_agree_with_the_headline() {
    let mut sheets = sheets(&workbook(&study(&fixed_charge(), &[0, 4])).unwrap());
    let mut last = |name: &str| line(tab(&mut sheets, name).last().unwrap());
    assert_eq!(last("DCs"), "Total||5|12|100||70|200|270");
    assert_eq!(last("DCs today"), "Total||5|12|100||290|200|490");
    assert_eq!(last("Customers"), "Total||12||70");
    assert_eq!(last("Against today"), "Total||||12|||290|70");
    assert_eq!(line(&tab(&mut sheets, "Summary")[3]), "Total cost|270|490|-220|€");
    let customers = tab(&mut sheets, "Customers");
    assert_eq!(line(&customers[0]), "Customer|DC|Demand|Distance, km|Transport cost, €");
    assert_eq!(line(&customers[4]), "D|E|1|10|10");
}

#[test]
fn names_stay_text_in_the_workbook_and_the_report() {
    let names = ["=1+1", "<script>alert(1)</script>", "\"><img src=x>", "_x0041_ & \u{1}", "007"];
    let problem = fixed_charge().edited(|draft| {
        draft.sites.iter_mut().zip(names).for_each(|(site, name)| site.name = name.to_owned());
        (draft.title, draft.credit) = ("</title><i>".to_owned(), "<i>".repeat(20_000));
        (draft.currency, draft.metric.unit) = (Some("<i>".to_owned()), Some("<i>".to_owned()));
    });
    let study = study(problem.as_ref().unwrap(), &[0, 4]);
    let bytes = workbook(&study).unwrap();
    let mut book = Xlsx::new(Cursor::new(&bytes)).unwrap();
    assert!(book.sheet_names().iter().all(|name| book.worksheet_formula(name).unwrap().is_empty()));
    assert_eq!(tab(&mut sheets(&bytes), "Customers")[1][0], Data::String("=1+1".to_owned()));
    assert_eq!(opened(&bytes, &[]).draft.unwrap(), *problem.unwrap());

    let curve =
        Curve { measure: "\"><i>".into(), drawing: "<svg></svg>".into(), points: vec![(1, "<i>".into(), true)] };
    let html = report(&study, &Illustrations { curve: Some(curve), ..Illustrations::default() }).unwrap();
    assert!(["<script", "<img", "<i>"].iter().all(|tag| !html.contains(tag)), "{html}");
    assert!(html.contains("&lt;script&gt;alert(1)"));
}

#[test]
fn the_report_has_a_table_for_each_dc_and_only_the_settings_that_count() {
    let problem = towns(json!({"kind": "max-cover", "p": 2, "radius": 15, "holding_cost": 3}));
    let html = report(&study(&problem, &[0, 4]), &Illustrations::default()).unwrap();
    for part in ["<h3>A</h3>", "<h3>E</h3>", "<h3>Unserved</h3>", "<dt>Radius</dt><dd>15 km</dd>", "<td>Closes</td>"] {
        assert!(html.contains(part), "{part} in {html}");
    }
    assert!(!html.contains("Holding cost") && !html.contains("optimal") && !html.contains('$'));
}

#[test]
fn changes_to_sites_and_settings_are_read() {
    let bytes = resaved(&fixed_charge(), |sheets| {
        let sites = tab(sheets, "Sites");
        (sites[1][6], sites[2][2], sites[2][3]) =
            (Data::Float(1.125), Data::String("pinned closed".into()), Data::Empty);
        let mut new = sites.remove(3);
        (new[0], new[1], new[5]) = (Data::Empty, Data::String("F".into()), Data::Float(7.0));
        sites.push(new);
        sites[1..].reverse();
        tab(sheets, "Settings")[3][1] = Data::Float(0.25);
        tab(sheets, "Customers")[1..6].reverse();
    });
    let expected = fixed_charge().edited(|draft| {
        let mut new = draft.sites.remove(2);
        (new.name, new.y) = ("F".into(), Some(7.0));
        draft.sites.push(new);
        (draft.sites[0].demand, draft.sites[1].role, draft.sites[1].existing) = (1.125, Role::Closed, false);
        draft.transport_rate = 0.25;
    });
    let read = opened(&bytes, &[]);
    assert_eq!(read.draft.unwrap(), *expected.unwrap());
    let notes = read.notes.concat();
    assert!(
        ["Demand of \"A\"", "\"F\" is new", "\"C\" is deleted", "Transport rate"].iter().all(|it| notes.contains(it))
    );
}

#[test]
fn changes_that_cannot_be_read_are_asked_about_or_refused() {
    let problem = fixed_charge();
    let complaint = |change: fn(&mut Sheets)| opened(&resaved(&problem, change), &[]).draft.unwrap_err().to_string();
    type Change = fn(&mut Sheets);
    let cases: [(Change, &str); 7] = [
        (|sheets| tab(sheets, "Customers")[1][2] = Data::Float(6.0), "left out: study.xlsx, sheet Customers"),
        (|sheets| sheets.push(("Mine".into(), vec![vec![Data::Float(1.0)]])), "left out: study.xlsx, sheet Mine"),
        (|sheets| tab(sheets, "Sites")[0][6] = Data::String("Units".into()), "column G (Units)"),
        (|sheets| tab(sheets, "Sites")[2][6] = Data::String("lots".into()), "row 3, column G (Demand) is \"lots\""),
        (|sheets| tab(sheets, "Sites")[2][0] = Data::Float(1.0), "used once"),
        (|sheets| tab(sheets, "Sites")[0][0] = Data::Empty, "must have the heading \"Site number\""),
        (|sheets| tab(sheets, "Problem file")[1][0] = Data::String("#AAAA".into()), "changed or damaged"),
    ];
    for (change, expected) in cases {
        assert!(complaint(change).contains(expected), "{expected} in {}", complaint(change));
    }
    assert_eq!(opened(&resaved(&problem, cases[0].0), &[Fix::AcceptColumns]).draft.unwrap(), *problem);
}

#[test]
fn a_table_of_distances_with_gaps_comes_back_whole() {
    let far = |from: usize, to: usize| ((from + to) % 7 != 3).then_some((from * 31 + to * 17) as f64 / 7.0);
    let distances: Vec<Vec<_>> = (0..90).map(|from| (0..90).map(|to| far(from, to)).collect()).collect();
    let sites: Vec<_> = (0..90).map(|site| json!({"name": "Same", "existing": site == 3})).collect();
    let metric = json!({"kind": "matrix", "distances": distances});
    let file = json!({"metric": metric, "sites": sites, "model": {"kind": "p-median", "p": 2}});
    let problem = sitelab::read_problem(file.to_string().as_bytes()).unwrap();
    assert_eq!(opened(&resaved(&problem, |_| ()), &[]).draft.unwrap(), *problem);
}

#[test]
fn the_template_opens_without_a_question() {
    let draft = opened(&template().unwrap(), &[]).draft.unwrap();
    let count = |is_one: fn(&sitelab::Site) -> bool| draft.sites.iter().filter(|site| is_one(site)).count();
    let counts = [count(|site| site.demand > 0.0), count(|site| site.fixed_cost > 0.0), count(|site| site.existing)];
    assert_eq!(counts, [8, 5, 2]);
}

#[test]
fn probabilities_typed_in_order_stay_as_typed() {
    let probabilities = |problem: &Problem| -> Vec<f64> {
        problem.scenarios.iter().map(|scenario| (1000.0 * scenario.probability).round()).collect()
    };
    let mut problem = fixed_charge().edited(|draft| (0..2).for_each(|_| editing::add_scenario(draft))).unwrap();
    assert_eq!(probabilities(&problem), [333.0; 3]);
    for (index, probability) in [0.2, 0.5, 0.3].into_iter().enumerate() {
        problem = problem.edited(|draft| editing::weigh_scenario(draft, index, probability)).unwrap();
    }
    assert_eq!(probabilities(&problem), [200.0, 500.0, 300.0]);
    assert_eq!(
        probabilities(&problem.edited(|draft| editing::weigh_scenario(draft, 1, 0.9)).unwrap()),
        [40.0, 900.0, 60.0]
    );
    assert_eq!(probabilities(&problem.edited(|draft| editing::remove_scenario(draft, 1)).unwrap()), [400.0, 600.0]);
}

#[test]
fn a_currency_is_a_short_symbol_or_code_and_dollars_leave_no_trace() {
    for wrong in ["-", "12", "a very long name", "€\n€"] {
        assert_eq!(fixed_charge().edited(|draft| editing::set_currency(draft, wrong)).unwrap_err().place, "currency");
    }
    let dollars = fixed_charge().edited(|draft| editing::set_currency(draft, " $ ")).unwrap();
    assert!(!sitelab::write_problem(&dollars).contains("currency"));
}

#[test]
fn the_pages_amounts_become_numbers_in_csv_and_its_words_do_not() {
    let numbers = ["€1,234.50", "−€0.25", "12", "0"].map(|text| Cell::of_figure(text, "€").number());
    assert_eq!(numbers, [1234.5, -0.25, 12.0, 0.0].map(Some));
    for text in ["50 km", "1,5", "007", "1e3", "inf", "-5", "12%", ""] {
        assert_eq!(Cell::of_figure(text, "€"), text.into());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_names_and_numbers_come_back_exactly(
        rows in prop::collection::vec((any::<String>(), 0.0..1e9, -1e-3..1e-3, any::<bool>()), 5),
        scenario in any::<String>(),
    ) {
        let problem = fixed_charge().edited(|draft| {
            for (site, (name, demand, y, existing)) in draft.sites.iter_mut().zip(rows) {
                (site.name, site.demand, site.y, site.existing) = (name, demand, Some(y), existing);
            }
            editing::add_scenario(draft);
            draft.scenarios[1].name = scenario;
        }).unwrap();
        let read = opened(&resaved(&problem, |_| ()), &[]);
        prop_assert_eq!(read.draft.unwrap(), Draft::clone(&problem));
        prop_assert!(read.notes.is_empty(), "{:?}", read.notes);
    }

    #[test]
    fn no_change_to_a_cell_makes_the_reader_panic(
        changes in prop::collection::vec((5..8_usize, 0..6_usize, 0..8_usize, "|[0-9]|-1|1e400|[a-z#]{1,4}"), 1..6),
    ) {
        let bytes = resaved(&fixed_charge(), |sheets| {
            for (sheet, row, column, text) in changes {
                if let Some(cell) = sheets[sheet].1.get_mut(row).and_then(|row| row.get_mut(column)) {
                    *cell = Data::String(text);
                }
            }
        });
        if let Err(invalid) = opened(&bytes, &[]).draft.and_then(Problem::new) {
            prop_assert!(!invalid.place.is_empty());
        }
    }
}
