//! Excel 97 workbooks. Calamine gives the values and the merged cells.

use std::io::{Cursor, Read, Write};

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Xls};
use cfb::{CompoundFile, Version};

use super::super::archive::Budget;
use super::biff::{self, damaged, locked};
use super::tab::{Merge, Tab, text_of};
use crate::formats::MAX_BYTES;
use crate::problem::Invalid;

pub fn is_compound_file(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub fn tabs(bytes: &[u8]) -> Result<Vec<Tab>, Invalid> {
    let (stream, tabs) = biff::checked(&stream(bytes)?)?;
    let mut workbook = Xls::new(packed(&stream).map_err(damaged)?).map_err(damaged)?;
    let (listed, mut budget) = (workbook.sheets_metadata().to_vec(), Budget::new());
    let mut filled = Vec::new();
    for (sheet, tab) in listed.into_iter().zip(tabs).filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet) {
        let mut tab = Tab { name: sheet.name, is_hidden: sheet.visible != SheetVisible::Visible, ..tab };
        let range = workbook.worksheet_range(&tab.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, cell) in range.used_cells() {
            tab.set([top + row as u32, left + column as u32], text(cell), &mut budget)?;
        }
        for merge in workbook.merge_cells_by_sheet_name(&tab.name).map_err(damaged)? {
            let ((top, left), (bottom, right)) = (merge.start, merge.end);
            tab.merges.push(Merge { top, left, bottom, right });
        }
        filled.push(tab);
    }
    Ok(filled)
}

fn text(cell: &Data) -> String {
    match cell {
        Data::Float(number) => text_of(&DataRef::Float(*number)),
        Data::DateTime(time) => text_of(&DataRef::DateTime(*time)),
        other => other.to_string(),
    }
}

fn stream(bytes: &[u8]) -> Result<Vec<u8>, Invalid> {
    let mut file = CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.is_stream("EncryptedPackage") {
        return Err(locked());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let opened = file.open_stream(name.ok_or_else(|| damaged("it holds no workbook"))?).map_err(damaged)?;
    let mut stream = Vec::new();
    opened.take(MAX_BYTES as u64).read_to_end(&mut stream).map_err(damaged)?;
    Ok(stream)
}

/// A file that holds nothing but this stream.
fn packed(stream: &[u8]) -> std::io::Result<Cursor<Vec<u8>>> {
    let mut file = CompoundFile::create_with_version(Version::V3, Cursor::new(Vec::new()))?;
    let mut writer = file.create_stream("Workbook")?;
    writer.write_all(stream)?;
    writer.flush()?;
    drop(writer);
    Ok(Cursor::new(file.into_inner().into_inner()))
}
