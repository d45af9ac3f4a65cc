//! The workbook: the plan's costs by DC and by customer, and the problem, so that it opens again.

use rust_xlsxwriter::{Format, FormatAlign, Workbook, XlsxError};

use super::assumptions::assumptions;
use super::grids::Grid;
use super::sheets::{add_grid, add_lines, saved, with_decimals, write};
use super::{Books, Figure, Study};
use crate::analysis::today;
use crate::formats::carried::{self, Cargo, Setting, SiteColumn};
use crate::formats::tables::Cell;
use crate::problem::{Draft, Invalid};

const SUMMARY: &str = "Summary";

pub fn workbook(study: &Study) -> Result<Vec<u8>, Invalid> {
    let books = Books::of(study)?;
    let (summary, proposed) = (summary(&books), &books.proposed);
    let mut grids = vec![("DCs", books.dcs(proposed)), ("Customers", books.customers(&proposed.deliveries, true))];
    grids.extend((!proposed.supplies.is_empty()).then(|| ("From plants", books.supplies(proposed))));
    if let Some(before) = &books.today {
        grids.push(("DCs today", books.dcs(before)));
        grids.push(("Against today", books.before_and_after(&today::customers(before, proposed), false)));
    }
    let mut results = vec![(SUMMARY.to_owned(), fingerprint(summary.iter().map(|(row, _)| row)))];
    for (name, grid) in &grids {
        let headings = grid.headings.iter().map(|heading| heading.as_str().into()).collect();
        results.push(((*name).to_owned(), fingerprint([&headings, &grid.totals].into_iter().chain(&grid.rows))));
    }
    let problem = serde_json::to_string(&study.problem).expect("a valid problem has only plain keys");
    let pieces = Cargo { problem, results }.packed();
    let lines: Vec<&str> = [carried::MARK].into_iter().chain(pieces.iter().map(String::as_str)).collect();
    saved(|workbook| {
        add_summary(workbook, &summary)?;
        grids.iter().try_for_each(|(name, grid)| add_grid(workbook, name, grid, true))?;
        add_grid(workbook, carried::SITES, &sites(&study.problem), false)?;
        add_grid(workbook, carried::SETTINGS, &settings(&study.problem), false)?;
        add_lines(workbook, carried::PROBLEM_FILE, &lines)
    })
}

fn fingerprint<'a>(rows: impl Iterator<Item = &'a Vec<Cell>>) -> u64 {
    carried::fingerprint(rows.map(|row| row.iter().map(Cell::plain)))
}

/// Each row, and whether it is a heading.
fn summary(books: &Books) -> Vec<(Vec<Cell>, bool)> {
    let (findings, is_compared) = (&books.study.findings, books.today.is_some());
    let texts = |texts: &[&str], is_heading: bool| (texts.iter().map(|&text| text.into()).collect(), is_heading);
    let figure = |Figure { label, unit, values: [before, after], .. }: &Figure| {
        let mut row = vec![label.as_str().into(), (*after).into()];
        let change = before.zip(*after).map(|(before, after)| after - before);
        row.extend([(*before).into(), change.into()].into_iter().filter(|_| is_compared));
        row.push(unit.as_str().into());
        (row, false)
    };
    let sentences = [&findings.verdict, &findings.standing].into_iter().chain(&findings.caveats);
    let mut rows = vec![texts(&[books.title()], true), texts(&[], false)];
    rows.push(match is_compared {
        true => texts(&["Measure", &findings.plan_name, "Today", "Change", "Unit"], true),
        false => texts(&["Measure", &findings.plan_name, "Unit"], true),
    });
    rows.extend(findings.figures.iter().map(figure).chain([texts(&[], false)]));
    rows.extend(sentences.filter(|text| !text.is_empty()).map(|text| texts(&[text], false)));
    rows.extend([texts(&[], false), texts(&["Assumptions"], true)]);
    rows.extend(assumptions(books).iter().map(|(label, text)| texts(&[label, text], false)));
    rows
}

fn add_summary(workbook: &mut Workbook, rows: &[(Vec<Cell>, bool)]) -> Result<(), XlsxError> {
    let sheet =
        workbook.add_worksheet().set_name(SUMMARY)?.set_column_width(0, 40)?.set_column_range_width(1, 4, 18)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 0);
    for (row, (cells, is_heading)) in rows.iter().enumerate() {
        let numbers = || cells.iter().filter_map(Cell::number);
        let decimals = if numbers().all(|number| number.fract() == 0.0) { 0 } else { 2 };
        let plain = with_decimals(Format::new(), numbers().any(|number| number.abs() >= 1.0).then_some(decimals));
        for (column, cell) in cells.iter().enumerate() {
            let is_over_numbers = column > 0 && column + 1 < cells.len();
            let side = if is_over_numbers { FormatAlign::Right } else { FormatAlign::Left };
            let format = plain.clone().set_align(side);
            write(sheet, row, column, cell, &if *is_heading { format.set_bold() } else { format })?;
        }
    }
    Ok(())
}

fn sites(draft: &Draft) -> Grid {
    let columns = SiteColumn::all(draft);
    let headings = [carried::NUMBER.to_owned()].into_iter().chain(columns.iter().map(|column| column.heading(draft)));
    let row = |site: usize| {
        [Cell::Count(site + 1)].into_iter().chain(columns.iter().map(|column| column.cell(draft, site))).collect()
    };
    Grid { headings: headings.collect(), rows: (0..draft.sites.len()).map(row).collect(), totals: Vec::new() }
}

fn settings(draft: &Draft) -> Grid {
    let row = |setting: Setting| vec![Cell::Text(setting.label(draft)), setting.cell(draft)];
    let rows = Setting::all(draft).into_iter().map(row).collect();
    Grid { headings: vec!["Setting".to_owned(), "Value".to_owned()], rows, totals: Vec::new() }
}
