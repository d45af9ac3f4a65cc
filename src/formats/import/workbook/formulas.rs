//! Formulas that a script wrote and no spreadsheet has calculated.

use super::super::Fix;
use super::super::report::Reading;
use super::super::rows::is_total;
use super::tab::{Tab, address};

/// In a workbook that `is_calculated`, a result of 0 is a true one.
pub fn check(name: &str, tab: &Tab, is_calculated: bool, reading: &mut Reading) {
    // A row of totals is no site, so nothing is lost with it.
    let is_data = |&&[row, _]: &&[u32; 2]| {
        let label = tab.row(row).iter().find(|cell| !cell.is_empty());
        !label.is_some_and(|label| is_total(label))
    };
    let placeholders = if is_calculated { &[][..] } else { &tab.with_placeholder };
    let cells: Vec<_> = tab.without_result.iter().chain(placeholders).filter(is_data).collect();
    let Some(&&first) = cells.iter().min() else { return };
    let others = if cells.len() > 1 { format!(", like {} more", cells.len() - 1) } else { String::new() };
    let state = if tab.without_result.is_empty() { "is 0 or empty, as if it was" } else { "is missing, since it was" };
    let text = format!(
        "{name}: cell {} has a formula whose result {state} never calculated{others}. Open the workbook in a \
         spreadsheet, recalculate it and save it.",
        address(first)
    );
    reading.ask(text, &[Fix::StoredResults]);
}
