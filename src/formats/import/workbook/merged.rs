//! Merged cells: headings of several rows become one row, and a cell beside several rows counts for each.

use std::collections::HashMap;

use super::super::archive::Budget;
use super::super::number::Numeral;
use super::super::report::Reading;
use super::super::{Fix, Meaning};
use super::tab::{Merge, Tab, address};
use crate::problem::Invalid;

/// How far down the headings may start, and how many rows they may take.
const TOP_ROWS: usize = 40;
const MOST_TIERS: u32 = 4;

pub fn resolve(name: &str, tab: &mut Tab, reading: &mut Reading) -> Result<(), Invalid> {
    let mut merges = std::mem::take(&mut tab.merges);
    merges.retain(|merge| merge.top <= merge.bottom && merge.left <= merge.right);
    merges.retain(|merge| !tab.get(merge.top, merge.left).is_empty());
    if merges.is_empty() {
        return Ok(());
    }
    let mut budget = Budget::new();
    let header = first_heading_row(tab, &merges).map(|top| (top, last_heading_row(tab, &merges, top)));
    if let Some((top, bottom)) = header.filter(|(top, bottom)| top < bottom) {
        let headings = joined_headings(tab, &merges, top, bottom, &mut budget)?;
        tab.rows.retain(|row, _| !(top..bottom).contains(row));
        tab.rows.insert(bottom, headings);
    }
    let header = header.map(|(_, bottom)| bottom);
    for merge in merges.iter().filter(|merge| header.is_none_or(|header| merge.top > header)) {
        // A row with nothing of its own only makes the one above it taller.
        let rows: Vec<u32> = tab.rows.range(merge.top..=merge.bottom).skip(1).map(|(&row, _)| row).collect();
        let mut text = tab.get(merge.top, merge.left).to_owned();
        let heading = header.and_then(|header| meaning(tab.get(header, merge.left)));
        if !rows.is_empty() && heading == Some(Meaning::Demand) {
            let (cell, count) = (address([merge.top, merge.left]), rows.len() + 1);
            let doubt = format!("{name}: the demand in cell {cell} is merged over {count} rows.");
            if reading.ask(doubt, &[Fix::MergedForEach, Fix::MergedOnce]) == Some(Fix::MergedOnce) {
                text = "0".to_owned();
            }
        }
        rows.into_iter().try_for_each(|row| tab.set([row, merge.left], text.clone(), &mut budget))?;
    }
    Ok(())
}

fn meaning(heading: &str) -> Option<Meaning> {
    Meaning::of(heading).map(|(meaning, _)| meaning)
}

fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

fn has_numbers(cells: &[String]) -> bool {
    cells.iter().any(|cell| is_number(cell))
}

fn is_number(cell: &str) -> bool {
    Numeral::read(cell).is_number()
}

fn is_year(cell: &str) -> bool {
    cell.parse().is_ok_and(|year: u32| (1990..2100).contains(&year))
}

/// The first row of words that spans most of the table. A title is one cell, and starts at the left.
fn first_heading_row(tab: &Tab, merges: &[Merge]) -> Option<u32> {
    let top = || tab.rows.iter().take(TOP_ROWS);
    let widest = top().map(|(_, cells)| filled(cells)).max()?;
    let left = top().filter_map(|(_, cells)| cells.iter().position(|cell| !cell.is_empty())).min()?;
    let (&row, cells) = top().find(|&(&row, cells)| {
        let spanned = merges.iter().filter(|merge| merge.top == row).map(|merge| (merge.right - merge.left) as usize);
        let spanned = spanned.fold(0, usize::saturating_add);
        match filled(cells) {
            1 => spanned > 0 && cells[left].is_empty() && filled(tab.row(row + 1)) == widest,
            count => count.saturating_add(spanned) > widest / 2,
        }
    })?;
    let is_named = || cells.iter().filter(|cell| meaning(cell).is_some()).count() > 1;
    (!has_numbers(cells) || is_named()).then_some(row)
}

fn last_heading_row(tab: &Tab, merges: &[Merge], top: u32) -> u32 {
    let continues = |row: u32| {
        let (cells, next) = (tab.row(row), tab.row(row + 1));
        let here = || merges.iter().filter(move |merge| merge.top >= top && (merge.top..=merge.bottom).contains(&row));
        let divided: Vec<&Merge> = here()
            .filter(|merge| (merge.left..=merge.right.min(merge.left + 1)).all(|at| !tab.get(row + 1, at).is_empty()))
            .filter(|merge| merge.right > merge.left)
            .take(TOP_ROWS)
            .collect();
        let is_single =
            |&column: &u32| !tab.get(row, column).is_empty() && divided.iter().all(|merge| merge.left != column);
        let singles: Vec<u32> = (0..cells.len() as u32).filter(is_single).collect();
        let has_gaps = !singles.is_empty() && singles.iter().all(|&column| tab.get(row + 1, column).is_empty());
        let is_words = !has_numbers(next) && has_numbers(tab.row(row + 2));
        let is_dated = next.iter().all(|cell| is_year(cell) || !is_number(cell));
        let is_named = next.iter().filter(|cell| meaning(cell).is_some()).count() > 1 && filled(cells) < filled(next);
        here().any(|merge| merge.bottom > row)
            || (!divided.is_empty() && (has_gaps || is_words || (is_named && (is_dated || singles.is_empty()))))
    };
    (top..top + MOST_TIERS).find(|&row| !continues(row)).unwrap_or(top)
}

/// Each column's lowest heading. The one above comes first where it names a quantity, or tells twins apart.
fn joined_headings(
    tab: &Tab,
    merges: &[Merge],
    top: u32,
    bottom: u32,
    budget: &mut Budget,
) -> Result<Vec<String>, Invalid> {
    let width = (top..=bottom).map(|row| tab.row(row).len()).max().unwrap_or(0);
    let mut tiers: Vec<Vec<&str>> = vec![Vec::new(); width];
    let by_corner: HashMap<_, _> = merges.iter().map(|merge| ((merge.top, merge.left as usize), merge)).collect();
    for row in top..=bottom {
        for (column, text) in tab.row(row).iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            let merge = by_corner.get(&(row, column));
            let right = merge.filter(|merge| merge.bottom < bottom).map_or(column, |merge| merge.right as usize);
            for tier in &mut tiers[column..=right.min(width - 1)] {
                budget.spend(text.len() + size_of::<&str>())?;
                tier.push(text.trim());
            }
        }
    }
    let heading = |tier: &Vec<&str>| match tier[..] {
        [] => String::new(),
        [own] => own.to_owned(),
        [.., group, own] => {
            let has_twin = tiers.iter().filter(|other| other.last() == Some(&own)).count() > 1;
            let is_quantity = meaning(group).is_some_and(Meaning::is_numeric) && meaning(own).is_none();
            if has_twin || is_quantity || own.starts_with(['(', '[']) {
                format!("{group} {own}")
            } else {
                own.to_owned()
            }
        }
    };
    Ok(tiers.iter().map(heading).collect())
}
