//! Excel workbooks.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::number::{Mark, unambiguous};
use super::report::Reading;
use super::sheet::Sheet;
use crate::formats::MAX_BYTES;
use crate::problem::Invalid;

pub fn sheets(name: &str, bytes: &[u8], reading: &mut Reading) -> Result<Vec<Sheet>, Invalid> {
    check_unpacked(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let tabs = workbook.sheets_metadata().to_vec();
    let (mut sheets, mut budget) = (Vec::new(), MAX_BYTES);
    for tab in tabs.iter().filter(|tab| tab.typ == SheetType::WorkSheet) {
        if tab.visible != SheetVisible::Visible {
            reading.note(format!("{name}: the hidden sheet {} was left out.", tab.name));
            continue;
        }
        let name = if tabs.len() > 1 { format!("{name}, sheet {}", tab.name) } else { name.to_owned() };
        let mut sheet = Sheet { is_typed: true, ..Sheet::new(&name, Some(Mark::Point)) };
        let mut cells = workbook.worksheet_cells_reader(&tab.name).map_err(damaged)?;
        let (mut number, mut row) = (0, Vec::<String>::new());
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let ((at, column), text) = (cell.get_position(), text_of(cell.get_value()));
            if text.is_empty() {
                continue;
            }
            if at as usize != number {
                sheet.push(number.saturating_add(1), row.drain(..))?;
                number = at as usize;
            }
            // A shared string or a far column costs nothing in the file, and its full size here.
            let column = column.min(16_384) as usize;
            budget = budget.checked_sub(text.len() + column.saturating_sub(row.len())).ok_or_else(too_large)?;
            row.resize(row.len().max(column + 1), String::new());
            row[column] = text;
        }
        sheet.push(number.saturating_add(1), row)?;
        sheets.extend((!sheet.rows.is_empty()).then_some(sheet));
    }
    if sheets.is_empty() { Err(Invalid::new("the file", "is an empty workbook")) } else { Ok(sheets) }
}

fn text_of(cell: &DataRef) -> String {
    match cell {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => unambiguous(*number),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::Bool(truth) => truth.to_string(),
        // Not its serial number: Excel turns a typed 1.5 into the first of May.
        DataRef::DateTime(_) => "a date or time".to_owned(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn damaged(cause: impl std::fmt::Display) -> Invalid {
    Invalid::new("the file", format!("is not an xlsx workbook, or is damaged ({cause})"))
}

fn too_large() -> Invalid {
    Invalid::new("the file", "is larger than the limit of 50 MB, once unpacked")
}

/// An archive can lie about its size, so this unpacks it, but no further than the limit.
fn check_unpacked(bytes: &[u8]) -> Result<(), Invalid> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut budget, mut part) = (MAX_BYTES, Vec::new());
    for index in 0..archive.len() {
        part.clear();
        archive.by_index(index).map_err(damaged)?.take(budget as u64 + 1).read_to_end(&mut part).map_err(damaged)?;
        budget = budget.checked_sub(part.len()).ok_or_else(too_large)?;
        // Calamine reserves memory for as many strings as the file claims to have.
        let claims = |after: &str| {
            let digits = after.trim_start_matches(|letter: char| "=\"'+0".contains(letter) || letter.is_whitespace());
            digits.bytes().take_while(u8::is_ascii_digit).count() > 7
        };
        if String::from_utf8_lossy(&part).split("uniqueCount").skip(1).any(claims) {
            return Err(too_large());
        }
    }
    Ok(())
}
