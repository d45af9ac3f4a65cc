//! Workbooks. Each format fills a [`Tab`] for each of its sheets, and all are then treated alike.

mod biff;
mod formulas;
mod merged;
pub mod ods;
mod tab;
pub mod xls;
pub mod xlsx;

use tab::Tab;

use super::number::Mark;
use super::report::Reading;
use super::sheet::Sheet;
use crate::problem::Invalid;

pub fn sheets(name: &str, tabs: Vec<Tab>, reading: &mut Reading) -> Result<Vec<Sheet>, Invalid> {
    let (mut sheets, has_several) = (Vec::new(), tabs.len() > 1);
    let is_calculated = tabs.iter().any(|tab| tab.is_calculated);
    for mut tab in tabs {
        if tab.is_hidden {
            reading.note(format!("{name}: the hidden sheet {} was left out.", tab.name));
            continue;
        }
        let name = if has_several { format!("{name}, sheet {}", tab.name) } else { name.to_owned() };
        formulas::check(&name, &tab, is_calculated, reading);
        merged::resolve(&name, &mut tab, reading)?;
        let mut sheet = Sheet { is_typed: true, ..Sheet::new(&name, Some(Mark::Point)) };
        for (row, cells) in tab.rows {
            sheet.push(row as usize + 1, cells)?;
        }
        for row in &mut sheet.rows {
            row.is_hidden = tab.hidden_rows.contains(&((row.number - 1) as u32));
        }
        sheets.extend((!sheet.rows.is_empty()).then_some(sheet));
    }
    if sheets.is_empty() { Err(Invalid::new("the file", "is an empty workbook")) } else { Ok(sheets) }
}
