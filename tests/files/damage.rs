//! Damaged files end in a problem or a message. `SITELAB_SEEDS=100` tries a hundred times as many.

use shapefile::{Point, Polygon, PolygonRing};
use sitelab::internal::import::Fix;
use sitelab::{Invalid, Problem};

use crate::books::{Page, biff, compound, ods_content, xlsx};
use crate::maps::{UTM, as_kml, dbf, extended_data, points, random_shops, shp};
use crate::random::Dice;
use crate::reading::{report, zipped};

const SCRAPS: [&str; 16] =
    ["", "\n", " ", ",", "\"", "<", "/>", "(", ")", "-", "0", "4294967295", "1e999", "NaN", "é", "EMPTY"];

fn mutated(bytes: &[u8], dice: &mut Dice) -> Vec<u8> {
    let (mut bytes, keeps_length) = (bytes.to_vec(), std::str::from_utf8(bytes).is_err());
    for _ in 0..dice.whole(1, 4) {
        let Some(last) = bytes.len().checked_sub(1) else { break };
        let at = dice.whole(0, last);
        let (end, any) = (bytes.len().min(at + dice.pick(&[1, 1, 2, 4, 30])), dice.whole(0, 255) as u8);
        // A binary file whose length changes is refused too early to show much.
        let kinds = if keeps_length && dice.chance(0.9) { 1 } else { 4 };
        match dice.whole(0, kinds) {
            0 => bytes[at] = any,
            1 => bytes[at..end].fill(dice.pick(&[0, 1, b'9', 0x7f, 0xff])),
            2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            _ => drop(bytes.splice(at..end, dice.pick(&SCRAPS).bytes())),
        }
    }
    bytes
}

/// Gives each doubt its last answer, which for one that is assumed is the other way.
fn answered(file: &[u8]) -> Result<Problem, Invalid> {
    let first = report(file, &[]);
    let fixes: Vec<Fix> = first.doubts.iter().filter_map(|doubt| doubt.fixes.last().copied()).collect();
    if fixes.is_empty() { first } else { report(file, &fixes) }.draft.and_then(Problem::new)
}

/// `wrap` puts the damaged part in its file.
#[track_caller]
fn assert_survives(part: impl AsRef<[u8]>, wrap: impl Fn(&[u8]) -> Vec<u8>) {
    let read = |part: &[u8]| answered(&wrap(part));
    read(part.as_ref()).expect("the sample opens before it is damaged");
    let times: u64 = std::env::var("SITELAB_SEEDS").map_or(1, |times| times.parse().unwrap());
    for seed in 0..150 * times {
        let outcome = read(&mutated(part.as_ref(), &mut Dice::new(seed)));
        assert!(outcome.map_or_else(|error| !error.complaint.is_empty(), |problem| !problem.sites.is_empty()));
    }
}

fn pages() -> [Page; 2] {
    let page = Page::new("Name|Place||Demand\n|Lat|Lon|\nAlder|42|-71|=3\nBirch|41|-74|1\nCedar|40|-75|\nElm|41|-73|2");
    let page = Page { hidden_rows: vec![5], ..page.merged(&[[0, 0, 1, 0], [0, 1, 0, 2], [3, 3, 4, 3]]) };
    [page, Page { name: "Old", is_hidden: true, ..Page::new("none") }]
}

#[test]
fn damaged_text() {
    let samples = [
        "name,wkt\nA,SRID=4326;POINT Z(-90 40 1)\nB,\"GEOMETRYCOLLECTION(POLYGON((-91 40,-90 40,-90 41,-91 40)))\"\n",
        "name,lat,lon,demand,notes\nA,42,-71,1,\"rush\nB,41,-74,2,\nC,40,-75,3,48\"\n",
        "NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 3 4\n2 5 6\nDEMAND_SECTION\n1 2\n2 3\nEOF\n",
        "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n",
        "FILE: a\n2 2 0\n1 5 1 2\n2 5 3 4\n",
        "2 3\n9 10\n9 20\n1 2 3\n4 5 6\n7 8 9\n",
        "1 713\n2 1 120\n1 2 62 3\n2 80 25 14\n",
        "<kml><Folder><name>F</name><Placemark><Polygon><LinearRing><coordinates>-91,40 -90,40 -90,41</coordinates>\
         </LinearRing></Polygon><description>&lt;tr>&lt;td>pop&lt;td>3</description></Placemark></Folder></kml>",
        &as_kml(&random_shops(0), extended_data),
    ];
    samples.iter().for_each(|sample| assert_survives(sample, <[u8]>::to_vec));
}

#[test]
fn damaged_workbooks() {
    assert_survives(ods_content(&pages()), |content| zipped(&[("content.xml", content)]));
    assert_survives(biff(&pages()), |stream| compound("Workbook", stream));
    assert_survives(include_bytes!("../fixtures/shops/sites.xls"), <[u8]>::to_vec);
}

#[test]
fn damaged_xlsx_sheets() {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(xlsx(&pages()))).unwrap();
    let mut text = |name| std::io::read_to_string(archive.by_name(name).unwrap()).unwrap();
    let others = ["_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml"];
    let (others, path) = (others.map(|name| (name, text(name))), "xl/worksheets/sheet1.xml");
    let book = |sheet: &[u8]| {
        let others = others.iter().map(|(name, text)| (*name, text.as_bytes()));
        zipped(&others.chain([(path, sheet)]).collect::<Vec<_>>())
    };
    let sheet = text(path);
    assert_survives(&sheet, book);
    for (address, broken) in
        [("\"B3", "\"B4294967299"), ("\"B3", "\"MWLQKWW3"), ("\"3", "\"4294967299"), ("A1:D6", "A9:D6")]
    {
        let error = answered(&book(sheet.replace(address, broken).as_bytes())).unwrap_err();
        assert!(error.complaint.contains("is no place in a sheet"), "{error}");
    }
}

#[test]
fn damaged_shapefiles() {
    let shops = random_shops(0);
    let ring = || PolygonRing::Outer([(0.0, 0.0), (0.0, 900.0), (900.0, 0.0)].map(|(x, y)| Point::new(x, y)).to_vec());
    let (areas, table) = (shp(shops.iter().map(|_| Polygon::new(ring()))), dbf(&shops));
    let archive =
        |shapes: &[u8], table: &[u8], prj: &[u8]| zipped(&[("s.shp", shapes), ("s.dbf", table), ("s.prj", prj)]);
    assert_survives(points(&shops), |shapes| archive(shapes, &table, b""));
    assert_survives(&areas, |shapes| archive(shapes, &table, UTM.as_bytes()));
    assert_survives(&table, |table| archive(&areas, table, UTM.as_bytes()));
    assert_survives(UTM, |prj| archive(&areas, &table, prj));
    assert_survives(archive(&areas, &table, UTM.as_bytes()), <[u8]>::to_vec);
}
