//! Quotation marks in delimited text that open no quoted cell, as in `pallets up to 48"`.

use csv::{ByteRecord, ReaderBuilder};

/// Whether a quoted cell of `record` seems to hold whole rows. `source` is its text, and `width` that of the table.
pub fn swallow_rows(record: &ByteRecord, source: &[u8], delimiter: u8, width: usize) -> bool {
    let fields = |line: &[u8]| line.split(|&byte| byte == delimiter).count();
    let numbers = |line: &[u8]| line.split(|&byte| byte == delimiter).filter(|field| is_number(field)).count();
    let mut long_cells = record.iter().filter(|cell| cell.contains(&b'\n')).peekable();
    long_cells.peek().is_some()
        && (lines(source).filter(|line| fields(line) >= width).count() > 1
            || long_cells
                .flat_map(lines)
                .any(|line| numbers(line) > 1 || (fields(line) >= width && is_unclosed(source))))
}

/// Each line of `source` as a row, blank ones too. In a line with an odd number of marks, they are text.
pub fn line_by_line(source: &[u8], delimiter: u8) -> impl Iterator<Item = Vec<String>> {
    lines(source).map(move |line| {
        let record: ByteRecord = if line.contains(&b'"') && !is_unclosed(line) {
            let reader = ReaderBuilder::new().delimiter(delimiter).has_headers(false).from_reader(line);
            reader.into_byte_records().next().and_then(Result::ok).unwrap_or_default()
        } else {
            line.split(|&byte| byte == delimiter).collect()
        };
        record.iter().map(|cell| String::from_utf8_lossy(cell).trim_start_matches('"').to_owned()).collect()
    })
}

pub fn is_unclosed(source: &[u8]) -> bool {
    source.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n')
}

fn is_number(field: &[u8]) -> bool {
    String::from_utf8_lossy(field).trim().replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite)
}
