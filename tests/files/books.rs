//! Writes one workbook as .xlsx, .ods and .xls.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Formula, Workbook};

use crate::reading::zipped;

#[derive(Clone, Default)]
pub struct Page {
    pub name: &'static str,
    /// A cell is a number if it can be. `=12` is a formula whose stored result is 12, and `=` was never calculated.
    pub rows: Vec<Vec<String>>,
    pub is_hidden: bool,
    pub hidden_rows: Vec<u16>,
    /// Top, left, bottom and right, from 0.
    pub merges: Vec<[u16; 4]>,
}

enum Cell<'a> {
    Text(&'a str),
    Number(f64),
    Formula(Option<f64>),
}

impl Page {
    /// From lines whose cells are split by bars.
    pub fn new(text: &str) -> Self {
        let rows = text.lines().map(|line| line.split('|').map(str::to_owned).collect()).collect();
        Self { name: "Sites", rows, ..Self::default() }
    }

    pub fn merged(self, merges: &[[u16; 4]]) -> Self {
        Self { merges: merges.to_vec(), ..self }
    }

    fn cells(&self) -> impl Iterator<Item = (u16, u16, Cell<'_>)> {
        let rows = (0..).zip(&self.rows);
        rows.flat_map(|(row, cells)| (0..).zip(cells).filter_map(move |(at, text)| Some((row, at, cell(text)?))))
    }
}

fn cell(text: &str) -> Option<Cell<'_>> {
    Some(match text.strip_prefix('=') {
        _ if text.is_empty() => return None,
        Some(result) => Cell::Formula(result.parse().ok()),
        None => text.parse().map_or(Cell::Text(text), Cell::Number),
    })
}

pub fn in_every_format(pages: &[Page]) -> [Vec<u8>; 4] {
    let content = ods_content(pages);
    let flat = content.replace("document-content", "document");
    [xlsx(pages), zipped(&[("content.xml", content.as_bytes())]), flat.into(), compound("Workbook", &biff(pages))]
}

pub fn xlsx(pages: &[Page]) -> Vec<u8> {
    let mut book = Workbook::new();
    for page in pages {
        let sheet = book.add_worksheet().set_name(page.name).unwrap();
        sheet.set_active(!page.is_hidden).set_hidden(page.is_hidden);
        for &[top, left, bottom, right] in &page.merges {
            sheet.merge_range(top.into(), left, bottom.into(), right, "", &Format::new()).unwrap();
        }
        for &row in &page.hidden_rows {
            sheet.set_row_hidden(row.into()).unwrap();
        }
        for (row, column, cell) in page.cells() {
            match cell {
                Cell::Text(text) => sheet.write(row.into(), column, text),
                Cell::Number(number) => sheet.write(row.into(), column, number),
                Cell::Formula(result) => {
                    sheet.write(row.into(), column, Formula::new("=Z9").set_result(result.unwrap_or(0.0).to_string()))
                }
            }
            .unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

pub fn ods_content(pages: &[Page]) -> String {
    let mut xml = String::from(
        r#"<?xml version="1.0"?><office:document-content><style:style style:name="off">
        <style:table-properties table:display="false"/></style:style><office:spreadsheet>"#,
    );
    for page in pages {
        let style = if page.is_hidden { "off" } else { "on" };
        xml += &format!(r#"<table:table table:name="{}" table:style-name="{style}">"#, page.name);
        for (row, cells) in (0..).zip(&page.rows) {
            let visibility = if page.hidden_rows.contains(&row) { "collapse" } else { "visible" };
            xml += &format!(r#"<table:table-row table:visibility="{visibility}">"#);
            xml.extend((0..).zip(cells).map(|(column, text)| ods_cell(page, row, column, text)));
            xml += r#"<table:table-cell table:number-columns-repeated="16000"/></table:table-row>"#;
        }
        xml += r#"<table:table-row table:number-rows-repeated="1040000"><table:table-cell/></table:table-row></table:table>"#;
    }
    xml + "</office:spreadsheet></office:document-content>"
}

fn ods_cell(page: &Page, row: u16, column: u16, text: &str) -> String {
    let covers =
        |&&[top, left, bottom, right]: &&[u16; 4]| (top..=bottom).contains(&row) && (left..=right).contains(&column);
    let [rows, columns] = match page.merges.iter().find(covers) {
        Some(&[top, left, bottom, right]) if [top, left] == [row, column] => [bottom - top + 1, right - left + 1],
        Some(_) => return "<table:covered-table-cell/>".to_owned(),
        None => [1, 1],
    };
    let rest = match cell(text) {
        None => ">".to_owned(),
        Some(Cell::Text(text)) => format!("><text:p>{}</text:p>", escaped(text)),
        Some(Cell::Number(number)) => format!(r#"office:value="{number}"><text:p>{number:.0}</text:p>"#),
        Some(Cell::Formula(None)) => r#"table:formula="of:=[.Z9]">"#.to_owned(),
        Some(Cell::Formula(Some(number))) => format!(r#"table:formula="of:=[.Z9]" office:value="{number}">"#),
    };
    format!(
        r#"<table:table-cell table:number-rows-spanned="{rows}" table:number-columns-spanned="{columns}" {rest}</table:table-cell>"#
    )
}

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn record(kind: u16, parts: &[&[u8]]) -> Vec<u8> {
    [words(&[kind, parts.concat().len() as u16]), parts.concat()].concat()
}

/// The stream within an .xls file. Each shared string is split between two records, as long ones are.
pub fn biff(pages: &[Page]) -> Vec<u8> {
    let (mut strings, mut sheets) = (Vec::new(), Vec::new());
    for page in pages {
        let mut sheet = record(0x809, &[&words(&[0x600, 0x10])]);
        sheet.extend(page.hidden_rows.iter().flat_map(|&row| record(0x208, &[&words(&[row, 0, 0, 0, 0, 0, 0x20, 0])])));
        for (row, column, cell) in page.cells() {
            let at = words(&[row, column, 0]);
            sheet.extend(match cell {
                Cell::Text(text) => {
                    strings.extend((!strings.contains(&text)).then_some(text));
                    let index = strings.iter().position(|other| *other == text).unwrap();
                    record(0xfd, &[&at, &(index as u32).to_le_bytes()])
                }
                Cell::Number(number) => record(0x203, &[&at, &number.to_le_bytes()]),
                Cell::Formula(result) => {
                    let result = result.map_or([3, 0, 0, 0, 0, 0, 0xff, 0xff], f64::to_le_bytes);
                    record(0x6, &[&at, &result, &[0; 6], &[3, 0, 0x1e, 1, 0]])
                }
            });
        }
        let merges = page.merges.iter().map(|&[top, left, bottom, right]| words(&[1, top, bottom, left, right]));
        sheet.extend(merges.flat_map(|merge| record(0xe5, &[&merge])));
        sheets.push([sheet, record(0xa, &[])].concat());
    }
    let mut table = record(0xfc, &[&[0; 8]]);
    for text in strings {
        let units: Vec<u16> = text.encode_utf16().collect();
        table.extend(record(0x3c, &[&words(&[units.len() as u16]), &[1], &words(&units[..1])]));
        table.extend(record(0x3c, &[&[1], &words(&units[1..])]).into_iter().filter(|_| units.len() > 1));
    }
    let globals = |mut offset: usize| {
        let mut stream = record(0x809, &[&words(&[0x600, 0x5])]);
        for (page, sheet) in pages.iter().zip(&sheets) {
            let flags = [page.is_hidden.into(), 0, page.name.len() as u8, 0];
            stream.extend(record(0x85, &[&(offset as u32).to_le_bytes(), &flags, page.name.as_bytes()]));
            offset += sheet.len();
        }
        [stream, table.clone(), record(0xa, &[])].concat()
    };
    [globals(globals(0).len()), sheets.concat()].concat()
}

pub fn compound(name: &str, stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}
