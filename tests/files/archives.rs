//! Zip archives of other files.

use sitelab::internal::import::Choices;

use crate::reading::{CLEAN, draft, error, report, report_of, zipped};

#[test]
fn an_archive_opens_as_what_it_holds() {
    let archive = zipped(&[("data/sites.csv", CLEAN.as_bytes()), ("README.txt", b"Our sites"), ("logo.png", b"\0")]);
    assert_eq!(draft(&archive).sites, draft(CLEAN).sites);
    assert!(report(&archive, &[]).notes.concat().contains("not read: \"README.txt\""));
    assert_eq!(draft(zipped(&[("pmed", b"3 2 1\n1 2 5\n2 3 5\n")])).sites.len(), 3);
    assert_eq!(draft(zipped(&[("s.xlsx", include_bytes!("../fixtures/sites.xlsx"))])).sites, draft(CLEAN).sites);
    assert!(error(zipped(&[("a.png", b"\0"), ("b.png", b"\0")])).contains("is a zip archive without a table"));
    assert!(error(&archive[..archive.len() / 2]).contains("damaged"));
}

#[test]
fn archives_within_archives_share_one_limit() {
    let inner = zipped(&[("doc.kml", format!("<kml><Placemark/>{}</kml>", " ".repeat(30_000_000)).as_bytes())]);
    assert!(error(zipped(&[("a.kmz", &inner), ("b.kmz", &inner)])).contains("50 MB, once unpacked"));
    let nested = (0..3).fold(CLEAN.as_bytes().to_vec(), |inner, _| zipped(&[("inner", &inner)]));
    assert!(error(nested).contains("archive within archives"));
}

#[test]
fn an_archive_that_understates_its_size_is_stopped() {
    let mut archive = zipped(&[("s.csv", &vec![b' '; 50_000_100])]);
    while let Some(at) = archive.windows(4).position(|bytes| bytes == 50_000_100_u32.to_le_bytes()) {
        archive[at..at + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    assert!(error(archive).contains("larger than its declared"));
}

#[test]
fn a_workbook_past_the_limit_is_better_as_csv() {
    let book = zipped(&[("xl/a.xml", &vec![b' '; 50_000_001])]);
    let error = report_of(&[("t.xlsx", &book)], &Choices::default()).draft.unwrap_err().to_string();
    assert!(error.contains("50 MB, once unpacked: save the sheets that you need as CSV"), "{error}");
}

#[test]
fn an_archive_has_a_limit_of_files() {
    let names: Vec<String> = (0..1001).map(|number| format!("{number}.csv")).collect();
    let files: Vec<_> = names.iter().map(|name| (name.as_str(), CLEAN.as_bytes())).collect();
    assert!(error(zipped(&files)).contains("more than 1,000 files"));
}
