//! Workbooks. Each test runs on every format.

use sitelab::internal::import::Fix;

use crate::books::{Page, compound, in_every_format, ods_content};
use crate::maps::{as_csv, random_shops};
use crate::reading::{draft, error, report};

const PLAIN: &str = "name|lat|lon|demand\nAlder|42.5|-71.125|310\nBirch|40.75|-74.25|120\nCedar|33.75|-84.5|450";

#[track_caller]
fn assert_reads_as(page: Page, plain: &str) {
    for (format, book) in in_every_format(&[page]).iter().enumerate() {
        assert_eq!(draft(book).sites, draft(plain).sites, "format {format}");
    }
}

fn under(headings: &str) -> Page {
    Page::new(&format!("{headings}\n{}", PLAIN.split_once('\n').unwrap().1))
}

#[test]
fn random_sites_survive_every_workbook() {
    for seed in 0..40 {
        let shops = random_shops(seed);
        let rows = shops.iter().map(|shop| format!("{}|{}|{}|{}\n", shop.name, shop.lat, shop.lon, shop.demand));
        let margin = "\n".repeat(seed as usize % 3);
        assert_reads_as(
            Page::new(&format!("{margin}name|lat|lon|demand\n{}", rows.collect::<String>())),
            &as_csv(&shops),
        );
    }
}

#[test]
fn files_that_other_programs_wrote_agree() {
    let files: [&[u8]; 4] = [
        include_bytes!("../fixtures/shops/sites.xls"),
        include_bytes!("../fixtures/shops/sites.ods"),
        include_bytes!("../fixtures/shops/sites.kml"),
        include_bytes!("../fixtures/shops/sites.zip"),
    ];
    let expected = draft(include_str!("../fixtures/shops/sites.csv")).sites;
    assert_eq!((expected[0].lat, expected[0].lon, expected[0].demand), (Some(42.3576), Some(-71.0637), 310.0));
    files.iter().for_each(|file| assert_eq!(draft(file).sites, expected));
}

#[test]
fn headings_of_several_rows_become_one() {
    let pages = [
        under("Customer|Position||Demand\n|Latitude|Longitude|").merged(&[[0, 0, 1, 0], [0, 1, 0, 2], [0, 3, 1, 3]]),
        under("Customer|Position||Demand\n|Latitude|Longitude|").merged(&[[0, 1, 0, 2]]),
        under("|Position||\nCustomer|Latitude|Longitude|Demand").merged(&[[0, 1, 0, 2]]),
        under("Customer|Position||Demand\nName|Lat|Lon|(units)").merged(&[[0, 1, 0, 2]]),
        under("Our shops|||\n\nName|Where||Demand\n|Lat|Lon|").merged(&[[0, 0, 0, 3], [2, 0, 3, 0], [2, 1, 2, 2]]),
        under("Customer|||Demand\nName|Lat|Lon|2024").merged(&[[0, 0, 0, 2]]),
        under("Our shops|||\n|||\nName|Lat|Lon|Demand").merged(&[[0, 0, 1, 3]]),
        under("Name|Lat|Lon|Demand\n|||").merged(&[[0, 0, 1, 0], [0, 1, 1, 1], [0, 2, 1, 2], [0, 3, 1, 3]]),
    ];
    pages.into_iter().for_each(|page| assert_reads_as(page, PLAIN));
}

#[test]
fn a_cell_merged_down_counts_for_each_row() {
    let page = Page::new("State|City|Demand\nMaine|Bangor|3\n|Portland|1\nGeorgia|Atlanta|4\n|Columbus|2");
    let plain = "State,City,Demand\nMaine,Bangor,3\nMaine,Portland,1\nGeorgia,Atlanta,4\nGeorgia,Columbus,2";
    assert_reads_as(page.merged(&[[1, 0, 2, 0], [3, 0, 4, 0]]), plain);
}

#[test]
fn a_merged_demand_is_a_question() {
    for book in in_every_format(&[Page::new(&PLAIN.replace("120", "")).merged(&[[1, 3, 2, 3]])]) {
        assert!(error(&book).contains("demand in cell D2 is merged over 2 rows"), "{}", error(&book));
        let second = |fix| report(&book, &[fix]).draft.unwrap().sites[1].demand;
        assert_eq!([Fix::MergedForEach, Fix::MergedOnce].map(second), [310.0, 0.0]);
    }
}

#[test]
fn what_is_hidden_is_mentioned() {
    let old = Page { name: "Old", is_hidden: true, ..Page::new(&PLAIN.replace("310", "9")) };
    for book in in_every_format(&[old, Page::new(PLAIN)]) {
        assert_eq!(draft(&book).sites, draft(PLAIN).sites);
        assert!(report(&book, &[]).notes.concat().contains("the hidden sheet Old was left out"));
    }
    for book in in_every_format(&[Page { hidden_rows: vec![2], ..Page::new(PLAIN) }]) {
        assert!(report(&book, &[]).doubts.iter().any(|doubt| doubt.text.contains("hid")));
    }
}

#[test]
fn a_formula_counts_once_it_is_calculated() {
    assert_reads_as(Page::new(&PLAIN.replace("310", "=310").replace("120", "=0")), &PLAIN.replace("120", "0"));
    assert_reads_as(Page::new(&format!("{PLAIN}\nTotal|||=")), PLAIN);
    for stored in ["=", "=0"] {
        for book in in_every_format(&[Page::new(&PLAIN.replace("120", stored).replace("450", stored))]) {
            assert!(
                error(&book).contains("cell D3 has a formula") && error(&book).contains("1 more"),
                "{}",
                error(&book)
            );
        }
    }
}

#[test]
fn comments_and_repeats_in_an_ods_file() {
    let content = ods_content(&[Page::new("name|x|y|demand\nOld Mill|7|3")])
        .replace("document-content", "document")
        .replace(
            "<text:p>Old Mill",
            "<office:annotation><text:p>Ask</text:p></office:annotation><text:p>Old<text:s/>Mill",
        )
        .replace("office:value=\"7\"", "office:value=\"7\" table:number-columns-repeated=\"2\"");
    assert_eq!(draft(content).sites, draft("name,x,y,demand\nOld Mill,7,7,3").sites);
}

#[test]
fn a_workbook_that_cannot_be_read_says_what_to_do() {
    assert!(error(compound("EncryptedPackage", b"secret")).contains("has a password"));
    assert!(error(compound("WordDocument", b"a letter")).contains("holds no workbook"));
    assert!(error("<html><table><tr><td>1</td></tr></table></html>").contains("save it as .xlsx"));
    in_every_format(&[Page::new("")]).iter().for_each(|book| assert!(error(book).contains("empty workbook")));
}

#[test]
fn text_that_is_stored_once_counts_each_time_it_is_used() {
    let page = Page { rows: vec![vec!["n".repeat(4000); 130]; 100], ..Page::new("") };
    for book in [crate::books::xlsx(std::slice::from_ref(&page)), compound("Workbook", &crate::books::biff(&[page]))] {
        assert!(error(book).contains("50 MB"));
    }
    let repeated = ods_content(&[Page::new("name")]).replace("document-content", "document").replace(
        "table:visibility=\"visible\"><table:table-cell",
        "table:number-rows-repeated=\"999999\"><table:table-cell table:number-columns-repeated=\"9999\"",
    );
    assert!(error(repeated).contains("50 MB"));
}
