//! CSV, TSV and their relatives.

use super::number::Mark;
use super::report::Reading;
use super::sheet::{Row, Sheet};
use super::{Fix, layout, quotes};
use crate::problem::Invalid;

/// On a tie, the later wins: a comma is the likeliest to be part of a name or number.
const DELIMITERS: [u8; 4] = *b",|;\t";
const SAMPLE_ROWS: usize = 60;

pub fn sheet(name: &str, text: &str, reading: &mut Reading) -> Result<Sheet, Invalid> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Excel's own way to declare the delimiter.
    let (first, rest) = text.split_once('\n').unwrap_or((&text, ""));
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] = first.trim_matches('"').as_bytes() {
        return whole(name, &format!("\n{rest}"), *delimiter, reading);
    }
    let fit = |sheet: &Sheet| {
        let as_wide = |width: usize| sheet.rows.iter().filter(|row| row.width() == width).count();
        let regular = sheet.rows.iter().filter(|row| row.width() > 1).map(|row| as_wide(row.width())).max();
        (layout::header_score(sheet), regular.unwrap_or(0))
    };
    let fit_with =
        |delimiter| split(name, &text, delimiter, SAMPLE_ROWS, |_, _| true).map_or((0, 0), |sample| fit(&sample));
    // Those that the text lacks all give one column, so one of them stands for the rest.
    let is_used = |delimiter: u8| text.contains(char::from(delimiter));
    let unused = DELIMITERS.into_iter().rfind(|&delimiter| !is_used(delimiter));
    let tried = DELIMITERS.into_iter().filter(|&delimiter| is_used(delimiter) || Some(delimiter) == unused);
    let fits = tried.map(|delimiter| (delimiter, fit_with(delimiter)));
    let (delimiter, (score, regular)) = fits.max_by_key(|&(_, fit)| fit).unwrap_or((b',', (0, 0)));
    if regular == 0 {
        // Columns lined up with spaces, or else a single column.
        for gap in ["  ", " "] {
            if spaced(name, &text, gap, SAMPLE_ROWS)
                .is_ok_and(|sample| fit(&sample).0 > score.max(1) || is_bare(&sample))
            {
                return spaced(name, &text, gap, usize::MAX);
            }
        }
    }
    whole(name, &text, delimiter, reading)
}

/// Whether it is a rectangle of numbers, with no headings.
fn is_bare(sheet: &Sheet) -> bool {
    let width = sheet.rows.first().map_or(0, Row::width);
    width > 1
        && sheet.rows.iter().all(|row| row.width() == width && row.cells().all(|cell| cell.parse::<f64>().is_ok()))
}

fn spaced(name: &str, text: &str, gap: &str, most: usize) -> Result<Sheet, Invalid> {
    let mut sheet = Sheet::new(name, Some(Mark::Point));
    for (index, line) in text.lines().enumerate().take(most) {
        sheet.push(index + 1, line.split(gap).filter(|cell| !cell.trim().is_empty()))?;
    }
    Ok(sheet)
}

/// Up to `most` rows. `has_stray_quotes` is asked about the lines of a quoted cell that seems to hold whole rows.
fn split(
    name: &str,
    text: &str,
    delimiter: u8,
    most: usize,
    mut has_stray_quotes: impl FnMut([usize; 2], &[u8]) -> bool,
) -> Result<Sheet, Invalid> {
    let mut sheet = Sheet::new(name, (delimiter == b',').then_some(Mark::Point));
    let text = without_space_before_quotes(text, delimiter);
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(&text[..]);
    let (mut record, mut widest) = (csv::ByteRecord::new(), 0);
    while sheet.rows.len() < most {
        let start = reader.position().clone();
        if !reader.read_byte_record(&mut record).map_err(|error| Invalid::new(name, format!("is not CSV: {error}")))? {
            break;
        }
        let source = &text[start.byte() as usize..reader.position().byte() as usize];
        let blank_lines = source.iter().take_while(|&&byte| byte == b'\n').count();
        let (number, source) = (start.line() as usize + blank_lines, &source[blank_lines..]);
        let last = || number + source.trim_ascii_end().iter().filter(|&&byte| byte == b'\n').count();
        let width = if widest > 1 { widest } else { record.len().max(2) };
        if quotes::swallow_rows(&record, source, delimiter, width) && has_stray_quotes([number, last()], source) {
            let mut rows = (number..).zip(quotes::line_by_line(source, delimiter)).take(most);
            rows.try_for_each(|(number, cells)| sheet.push(number, cells))?;
        } else {
            widest = widest.max(record.len());
            sheet.push(number, record.iter().map(String::from_utf8_lossy))?;
        }
    }
    Ok(sheet)
}

fn whole(name: &str, text: &str, delimiter: u8, reading: &mut Reading) -> Result<Sheet, Invalid> {
    split(name, text, delimiter, usize::MAX, |[first, last], source| {
        let (place, fixes) = (format!("{name}, row {first}"), [Fix::QuotesAreText, Fix::QuotesSpanLines]);
        if quotes::is_unclosed(source) {
            reading.ask(format!("{place} opens a quotation mark that is never closed."), &fixes[..1]);
            return true;
        }
        let text = format!("{place} opens a quotation mark that closes in row {last}, but the lines look like rows.");
        reading.ask(text, &fixes) != Some(Fix::QuotesSpanLines)
    })
}

/// People type `a, "b, c"`, where the csv crate would take the quotes for part of the text.
fn without_space_before_quotes(text: &str, delimiter: u8) -> Vec<u8> {
    let (mut bytes, mut is_quoted) = (Vec::with_capacity(text.len()), false);
    for byte in text.bytes() {
        if byte == b'"' && !is_quoted {
            let end = bytes.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
            if end == 0 || [delimiter, b'\n'].contains(&bytes[end - 1]) {
                bytes.truncate(end);
            }
        }
        is_quoted ^= byte == b'"';
        bytes.push(byte);
    }
    bytes
}
