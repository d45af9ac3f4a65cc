//! Code pages, stray bytes and quotation marks, and JSON as other programs write it.

use encoding_rs::Encoding;
use sitelab::internal::import::{Choices, Fix};

use crate::maps::{as_csv, random_shops};
use crate::reading::{draft, error, fixed, report, report_of};

const PROBLEM: &str = r#"{"format": 1, "title": "v\" 1.0", "metric": {"kind": "planar"},
    "sites": [{"name": "A", "x": -1.0, "y": 10.05}], "model": {"kind": "p-median", "p": 1}}"#;

fn names(file: impl AsRef<[u8]>) -> Vec<String> {
    draft(file).sites.into_iter().map(|site| site.name).collect()
}

#[test]
fn code_pages_are_detected() {
    let cities = [
        ("windows-1252", ["Zürich", "São Paulo", "Besançon", "Málaga"]),
        ("windows-1250", ["Łódź", "Kraków", "Gdańsk", "Białystok"]),
        ("windows-1250", ["Plzeň", "České Budějovice", "Ústí nad Labem", "Přerov"]),
        ("windows-1250", ["Gdańsk", "Częstochowa", "Kraków", "Lublin"]),
        ("windows-1250", ["Győr", "Gödöllő", "Pécs", "Szeged"]),
        ("windows-1252", ["A Coruña", "Forlì", "Tromsø", "Camões"]),
        ("windows-1251", ["Москва", "Казань", "Самара", "Омск"]),
        ("windows-1253", ["Αθήνα", "Θεσσαλονίκη", "Πάτρα", "Λάρισα"]),
        ("windows-1254", ["İstanbul", "Eskişehir", "Diyarbakır", "Muğla"]),
        ("shift_jis", ["東京", "さいたま", "大阪", "名古屋"]),
        ("gbk", ["北京", "上海", "广州", "深圳"]),
        ("euc-kr", ["서울", "부산", "인천", "대구"]),
    ];
    for (label, cities) in cities {
        let rows: String = cities.iter().zip(1..).map(|(city, x)| format!("{city};{x}000;7;5\r\n")).collect();
        let text = format!("name;x;y;demand\r\n{rows}");
        let (file, encoding, _) = Encoding::for_label(label.as_bytes()).unwrap().encode(&text);
        assert_eq!(names(&file), cities);
        assert!(report(&file, &[]).notes.concat().contains(encoding.name()));
    }
    let chosen = Choices { encoding: Some("macintosh".into()), ..Choices::default() };
    let read = report_of(&[("t", b"name,x,y,demand\nZ\x9frich,1000,2,3\n")], &chosen).draft.unwrap();
    assert_eq!(read.sites[0].name, "Zürich");
}

#[test]
fn one_stray_byte_spoils_no_other_name() {
    for seed in 0..100_u8 {
        let clean = as_csv(&random_shops(seed.into())) + "Zürich,38,-97,1\n";
        let file = [clean.as_bytes(), b"Caf", &[0x9c + seed], b" Bleu,38.5,-97,1\n"].concat();
        assert_eq!(names(&file).split_last().unwrap().1, names(&clean));
        assert!(report(&file, &[]).notes.concat().contains(&format!("first on line {}", clean.lines().count() + 1)));
    }
}

#[test]
fn a_stray_quotation_mark_swallows_no_rows() {
    let table =
        "name,lat,lon,demand,notes\nAlder,42,-71,3,\nBirch,41,-74,1,rush\nCedar,39,-76,4,\nDogwood,40,-75,2,tall\n";
    let strays = [
        table.replace("rush", "\"rush").replace("tall", "48\""),
        table.replace("rush", "\"rush").replace("4,\n", "4,48\"\n"),
        table.replace("Birch", "\"Birch").replace("tall", "48\"").replace(',', ";"),
        table.replace("rush", "\"rush").replace("tall", "\"tall, wide\""),
        table.replace("Alder", "\"Alder"),
        table.replace("Dogwood", "\"Dogwood"),
    ];
    for file in strays {
        assert!(error(&file).contains("opens a quotation mark"), "{file}");
        assert_eq!(fixed(&file, Fix::QuotesAreText), draft(table).sites, "{file}");
    }
    assert_eq!(fixed(&table.replace("rush", "\"rush").replace("tall", "48\""), Fix::QuotesSpanLines).len(), 2);
    for note in ["\"12 Main St,\nSuite 4, Springfield, IL, 62701\"", "\"call\n\nfirst\"", "48\" wide"] {
        assert_eq!(draft(table.replace("rush", note)).sites, draft(table).sites);
    }
}

#[test]
fn whole_numbers_may_have_a_point() {
    let written = PROBLEM.replace(": 1,", ": 1.0,").replace(": 1}", ": 1.000}");
    assert_eq!((draft(&written), &*draft(&written).title), (draft(PROBLEM), "v\" 1.0"));
    assert!(error(PROBLEM.replace(": 1}", ": 1.5}")).contains("model.p is 1.5, but must be a whole number"));
    assert!(error(PROBLEM.replace(": 1,", ": 2.0, \"novelty\": 1,")).contains("newer Sitelab"));
}

#[test]
fn only_near_misses_are_suggested() {
    let complaint = |field: &str| error(PROBLEM.replace("\"x\"", &format!("\"{field}\": 1, \"x\"")));
    for (slip, field) in [("demnad", "demand"), ("fixedCost", "fixed_cost"), ("latitude", "lat"), ("Name", "name")] {
        assert!(complaint(slip).ends_with(&format!("did you mean \"{field}\"?")), "{}", complaint(slip));
    }
    for stranger in ["colour", "population", "id", "w", "zip", "note"] {
        assert!(complaint(stranger).contains("the known ones are name, "), "{}", complaint(stranger));
    }
}
