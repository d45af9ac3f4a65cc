//! Properties: save then open is the identity, and no bytes make a reader panic.

use std::io::Read;
use std::sync::Arc;

use base64::Engine;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use sitelab::internal::import::Fix;
use sitelab::internal::snapshot::{self, Snapshot, View};
use sitelab::internal::{editing, switch_model};
use sitelab::{Kind, Neighbourhood, Plan, Problem, Scenario};

use crate::random::Dice;
use crate::reading::{CLEAN, report, zipped};

const WORKBOOK: &[u8] = include_bytes!("../fixtures/sites.xlsx");
const SAMPLES: [&str; 14] = [
    CLEAN,
    "Order,Customer,x,y,Low,Base,Status\n1,A,0,0,1,2,Store\n2,A,0,0,3,4,Store\n3,P,1,1,,,Existing\n",
    "km,P,Q,Demand\nA,1,NA,5\nB,2,3,6\nC,4,4,1\nRent,7,8\n",
    "customer_id,depot_id,time,units\n1,1,1:30,5\n1,2,2 h,5\n2,1,0:10,6\n3,2,inf,1\n",
    "0,1,2\n1,0,3\n2,3,0\n",
    include_str!("../fixtures/sites.geojson"),
    include_str!("../fixtures/problem-1.json"),
    r#"{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}"#,
    ",A,B\nA,0,1\nB,2,0\nC,3,4\n",
    "from;to;km\nA;B;1,5\nB;C;2\nA;C;3\n",
    "city,state,role\nReno,NV,open\nBoise,ID,\n",
    "3 2 1\n1 2 5\n2 3 5\n",
    "2 1\n1 1\n1 1\n1\n2 3\n",
    "1 121.4 38.5 1 2 3 Here\n2 73.7 42.6 1 2 3 There\n",
];
const SCRAPS: [&str; 20] = [
    "",
    "\n",
    ",",
    ";",
    "\t",
    "\"",
    " ",
    "-",
    "0",
    "99999999999999999999",
    "1e999",
    "é",
    "[",
    "]",
    "[]",
    "}",
    "null",
    "°",
    "W",
    "A",
];

type Splice = (Index, usize, Vec<u8>);

fn splices() -> impl Strategy<Value = Vec<Splice>> {
    let scrap =
        prop_oneof![4 => select(&SCRAPS[..]).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..4)];
    prop::collection::vec((any::<Index>(), prop_oneof![4 => 0..3_usize, 1 => 0..60_usize], scrap), 1..6)
}

fn spliced(bytes: &[u8], splices: &[Splice]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for (at, removed, added) in splices {
        let at = at.index(bytes.len() + 1);
        bytes.splice(at..bytes.len().min(at + removed), added.iter().copied());
    }
    bytes
}

/// It must end in a problem or in a message.
fn read_any(bytes: &[u8]) {
    for fixes in
        [&[][..], &[Fix::AcceptColumns, Fix::SkipUnlocated, Fix::BlankIsZero, Fix::SwapCoordinates, Fix::DecimalComma]]
    {
        let read = report(bytes, fixes).draft.and_then(Problem::new);
        assert!(read.map_or_else(|error| !error.complaint.is_empty(), |problem| !problem.sites.is_empty()));
    }
}

fn link(json: &[u8]) -> String {
    base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(json, 1))
}

fn edited_problem(seed: u64, name: String) -> Problem {
    let mut dice = Dice::new(seed);
    let mut draft = if dice.chance(0.5) {
        dice.draft(Kind::PMedian, 8)
    } else {
        sitelab::Draft::clone(&sitelab::example("capitals").unwrap())
    };
    for _ in 0..if draft.sites.len() > 8 { dice.whole(0, 5) } else { 0 } {
        let site = dice.whole(0, draft.sites.len() - 1);
        match dice.whole(0, 3) {
            0 => editing::remove_site(&mut draft, site),
            1 => editing::add_site(&mut draft, [dice.real(-120.0, -70.0), dice.real(25.0, 49.0)]),
            2 => draft.sites[site].neighbourhood = dice.pick(&[None, Some(Neighbourhood::disc(0.1))]),
            _ => draft.sites.swap(0, site),
        }
    }
    (draft.sites[0].name, draft.sites[0].demand_probability) = (name, dice.probability());
    draft.scenarios = vec![Scenario::new("\"[,]\\", 1.0, draft.sites.iter().map(|_| dice.real(0.0, 1e9)).collect())];
    Problem::new(switch_model(
        &Problem::new(draft).unwrap(),
        dice.pick(&[Kind::PMedian, Kind::RiskPooling, Kind::ExpectedFailure]),
    ))
    .unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn save_then_open_is_the_identity(seed: u64, name in prop::collection::vec(any::<char>(), 0..9)) {
        let problem = Arc::new(edited_problem(seed, name.into_iter().collect()));
        let file = sitelab::write_problem(&problem);
        prop_assert_eq!(&sitelab::read_problem(file.as_bytes()).unwrap(), &*problem);
        prop_assert_eq!(&report(&file, &[]).draft.unwrap(), &**problem);
        let view = View { seed, selected: Some(0), camera: Some([0.1, -7.0, 2.0]), ..View::default() };
        let saved = Snapshot { view, kept: Some((problem.clone(), Plan::opening(&[0]))), ..Snapshot::of(problem) };
        prop_assert_eq!(snapshot::read(&snapshot::write(&saved), "it").unwrap(), saved);
    }

    #[test]
    fn no_text_makes_a_reader_panic(splices in splices(), noise in prop::collection::vec(any::<u8>(), 0..60)) {
        SAMPLES.iter().for_each(|sample| read_any(&spliced(sample.as_bytes(), &splices)));
        read_any(&noise);
    }

    #[test]
    fn no_workbook_makes_the_reader_panic(splices in splices()) {
        read_any(&spliced(WORKBOOK, &splices));
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(WORKBOOK)).unwrap();
        let part = |index| {
            let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
            file.read_to_end(&mut bytes).unwrap();
            (String::from_utf8_lossy(file.name_raw()).into_owned(), bytes)
        };
        let parts: Vec<_> = (0..zip::ZipArchive::new(std::io::Cursor::new(WORKBOOK)).unwrap().len()).map(part).collect();
        for damaged in (0..parts.len()).filter(|&index| parts[index].0.contains("xl/") && !parts[index].0.contains("theme")) {
            let bytes = spliced(&parts[damaged].1, &splices);
            let mut files: Vec<(&str, &[u8])> = parts.iter().map(|(name, bytes)| (&**name, &**bytes)).collect();
            files[damaged].1 = &bytes;
            read_any(&zipped(&files));
        }
    }

    #[test]
    fn no_link_makes_the_reader_panic(splices in splices()) {
        let text = include_str!("../fixtures/link-1.txt").trim();
        let packed = base64::prelude::BASE64_URL_SAFE_NO_PAD.decode(text).unwrap();
        let json = miniz_oxide::inflate::decompress_to_vec_zlib(&packed).unwrap();
        for text in [String::from_utf8_lossy(&spliced(text.as_bytes(), &splices)).into_owned(), link(&spliced(&json, &splices))] {
            prop_assert!(snapshot::read(&text, "it").err().is_none_or(|error| error.place == "it"));
        }
    }
}

#[test]
fn a_link_that_is_cut_newer_or_too_large_says_so() {
    let complaint = |text: &str| snapshot::read(text, "it").unwrap_err().complaint;
    assert!(complaint(&include_str!("../fixtures/link-1.txt")[..200]).contains("cut short"));
    assert!(complaint(&link(br#"{"version": 2, "novelty": 1}"#)).contains("newer Sitelab"));
    assert!(complaint(&link(&vec![b' '; 50_000_001])).contains("limit of 50 MB"));
}
