//! The text files of Daskin's SITATION: id, longitude, latitude, two demands, fixed cost and name, with no header.

use super::number::{Mark, unambiguous};
use super::report::{Reading, quoted};
use super::sheet::Sheet;
use crate::problem::Invalid;

const HEADINGS: [&str; 7] = ["id", "longitude", "latitude", "demand", "second demand", "fixed cost", "name"];

/// `None` if the first line is not in this format.
pub fn sheet(name: &str, text: &str, reading: &mut Reading) -> Result<Option<Sheet>, Invalid> {
    let lines = || text.split(if text.contains('\n') { '\n' } else { '\r' }).enumerate();
    let mut lines = lines().filter(|(_, line)| !line.trim().is_empty()).peekable();
    if lines.peek().and_then(|(_, line)| cells(line)).is_none_or(|cells| cells[6].parse::<f64>().is_ok()) {
        return Ok(None);
    }
    let mut sheet = Sheet::new(name, Some(Mark::Point));
    sheet.push(0, HEADINGS)?;
    for (index, line) in lines {
        let complaint = || format!("is {}, but a SITATION line has six numbers and a name", quoted(line.trim()));
        let cells = cells(line).ok_or_else(|| Invalid::new(format!("{name}, row {}", index + 1), complaint()))?;
        sheet.push(index + 1, cells)?;
    }
    reading.note(format!("{name} was read as a SITATION file, in which longitudes west of Greenwich are positive."));
    Ok(Some(sheet))
}

fn cells(line: &str) -> Option<Vec<String>> {
    let (mut cells, mut rest) = (Vec::new(), line.trim());
    // Without spaces between them, a comma can only be a delimiter.
    let is_csv = line.split(',').take(6).filter(|cell| cell.trim().parse::<f64>().is_ok()).count() >= 5;
    let is_gap = |letter: char| letter.is_whitespace() || (is_csv && letter == ',');
    for column in 0..6 {
        let (cell, after) = rest.split_once(is_gap).unwrap_or((rest, ""));
        let number = cell.replace(',', "").parse::<f64>().ok().filter(|number| number.is_finite());
        let number =
            number.filter(|number| (column > 0 || number.fract() == 0.0) && (column > 2 || !cell.contains(',')))?;
        cells.push(match column {
            1 => unambiguous(-number),
            _ if cell.contains(',') => cell.to_owned(),
            _ => unambiguous(number),
        });
        rest = after.trim_start_matches(is_gap);
    }
    cells.push(rest.trim_matches('"').split_whitespace().collect::<Vec<_>>().join(" "));
    Some(cells)
}
