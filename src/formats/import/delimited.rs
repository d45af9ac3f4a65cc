//! CSV, TSV and their relatives.

use super::layout;
use super::number::Mark;
use super::sheet::Sheet;
use crate::problem::Invalid;

/// On a tie, the later wins: a comma is the likeliest to be part of a name or number.
const DELIMITERS: [u8; 4] = *b",|;\t";
const SAMPLE_ROWS: usize = 60;

pub fn sheet(name: &str, text: &str) -> Result<Sheet, Invalid> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Excel's own way to declare the delimiter.
    let (first, rest) = text.split_once('\n').unwrap_or((&text, ""));
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] = first.trim_matches('"').as_bytes() {
        return split(name, &format!("\n{rest}"), *delimiter, usize::MAX);
    }
    let fit = |sheet: &Sheet| {
        let as_wide = |width: usize| sheet.rows.iter().filter(|row| row.width() == width).count();
        let regular = sheet.rows.iter().filter(|row| row.width() > 1).map(|row| as_wide(row.width())).max();
        (layout::header_score(sheet), regular.unwrap_or(0))
    };
    let fit_with = |delimiter| split(name, &text, delimiter, SAMPLE_ROWS).map_or((0, 0), |sample| fit(&sample));
    let delimiter = DELIMITERS.into_iter().max_by_key(|&delimiter| fit_with(delimiter)).unwrap_or(b',');
    let (score, regular) = fit_with(delimiter);
    if regular == 0 {
        // Columns lined up with spaces, or else a single column.
        for gap in ["  ", " "] {
            if spaced(name, &text, gap, SAMPLE_ROWS).is_ok_and(|sample| fit(&sample).0 > score.max(1)) {
                return spaced(name, &text, gap, usize::MAX);
            }
        }
    }
    split(name, &text, delimiter, usize::MAX)
}

fn spaced(name: &str, text: &str, gap: &str, most: usize) -> Result<Sheet, Invalid> {
    let mut sheet = Sheet::new(name, Some(Mark::Point));
    for (index, line) in text.lines().enumerate().take(most) {
        sheet.push(index + 1, line.split(gap).filter(|cell| !cell.trim().is_empty()))?;
    }
    Ok(sheet)
}

fn split(name: &str, text: &str, delimiter: u8, most: usize) -> Result<Sheet, Invalid> {
    let mut sheet = Sheet::new(name, (delimiter == b',').then_some(Mark::Point));
    let text = without_space_before_quotes(text, delimiter);
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(&text[..]);
    let mut record = csv::ByteRecord::new();
    while sheet.rows.len() < most {
        let start = reader.position().clone();
        if !reader.read_byte_record(&mut record).map_err(|error| Invalid::new(name, format!("is not CSV: {error}")))? {
            break;
        }
        let source = &text[start.byte() as usize..reader.position().byte() as usize];
        let number = start.line() as usize + source.iter().take_while(|&&byte| byte == b'\n').count();
        // A quote that is never closed would swallow the rows after it.
        let swallows = |cell: &[u8]| {
            let delimiters = cell.iter().filter(|&&byte| byte == delimiter).count();
            cell.contains(&b'\n') && delimiters + 1 >= sheet.rows.last().map_or(2, |row| row.width().max(2))
        };
        if source.iter().filter(|&&byte| byte == b'"').count() % 2 == 1 && record.iter().any(swallows) {
            // A sample only chooses the delimiter, and the rows before the fault can do that.
            if most == SAMPLE_ROWS {
                break;
            }
            return Err(Invalid::new(format!("{name}, row {number}"), "opens a quotation mark that is never closed"));
        }
        sheet.push(number, record.iter().map(String::from_utf8_lossy))?;
    }
    Ok(sheet)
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
