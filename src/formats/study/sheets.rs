//! Writes rows of cells into a workbook. Text is always written as text, so no name becomes a formula.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::grids::Grid;
use crate::formats::carried::fit_for_cell;
use crate::formats::tables::Cell;
use crate::problem::Invalid;

/// In characters.
const WIDTHS: [usize; 2] = [12, 44];

pub(super) fn saved(fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>) -> Result<Vec<u8>, Invalid> {
    let mut workbook = Workbook::new();
    let bytes = fill(&mut workbook).and_then(|()| workbook.save_to_buffer());
    bytes.map_err(|error| Invalid::new("the workbook", format!("could not be written: {error}")))
}

pub(super) fn write(
    sheet: &mut Worksheet,
    row: usize,
    column: usize,
    cell: &Cell,
    format: &Format,
) -> Result<(), XlsxError> {
    let (row, column) = (row as u32, column as u16);
    match (cell, cell.number()) {
        (Cell::Text(text), _) => sheet.write_string_with_format(row, column, fit_for_cell(text), format),
        (_, Some(number)) => sheet.write_number_with_format(row, column, number, format),
        (_, None) => sheet.write_blank(row, column, format),
    }
    .map(drop)
}

pub(super) fn with_decimals(format: Format, decimals: Option<usize>) -> Format {
    match decimals {
        Some(0) => format.set_num_format("#,##0"),
        Some(_) => format.set_num_format("#,##0.00"),
        None => format,
    }
}

/// A sheet with one table, whose headings stay in sight. Results are shown rounded, and data as it is.
pub(super) fn add_grid(workbook: &mut Workbook, name: &str, grid: &Grid, is_rounded: bool) -> Result<(), XlsxError> {
    let sheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0)?;
    for (column, heading) in grid.headings.iter().enumerate() {
        let cells = || grid.rows.iter().map(|row| &row[column]);
        let side = if cells().all(|cell| cell.number().is_none()) { FormatAlign::Left } else { FormatAlign::Right };
        let on_top = Format::new().set_bold().set_border_bottom(FormatBorder::Thin).set_align(side);
        write(sheet, 0, column, &heading.as_str().into(), &on_top)?;
        let format = with_decimals(Format::new(), grid.decimals(column).filter(|_| is_rounded));
        cells().enumerate().try_for_each(|(row, cell)| write(sheet, row + 1, column, cell, &format))?;
        if let Some(total) = grid.totals.get(column) {
            // A blank row keeps the totals out of a sort or a filter.
            write(sheet, grid.rows.len() + 2, column, total, &format.set_bold().set_border_top(FormatBorder::Thin))?;
        }
        let lengths = cells().map(|cell| if let Cell::Text(text) = cell { text.chars().count() } else { 0 });
        let width = lengths.fold(heading.chars().count(), usize::max) + 2;
        sheet.set_column_width(column as u16, width.clamp(WIDTHS[0], WIDTHS[1]) as f64)?;
    }
    Ok(())
}

/// A sheet of lines of text, the first in bold.
pub(super) fn add_lines(workbook: &mut Workbook, name: &str, lines: &[&str]) -> Result<(), XlsxError> {
    let sheet = workbook.add_worksheet().set_name(name)?.set_column_width(0, 110)?;
    let format = |row: usize| if row == 0 { Format::new().set_bold() } else { Format::new() };
    lines.iter().enumerate().try_for_each(|(row, &line)| write(sheet, row, 0, &line.into(), &format(row)))
}
