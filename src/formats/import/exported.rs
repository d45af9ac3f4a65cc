//! A workbook that Sitelab exported. It opens as the problem that it carries, with the user's changes.

use super::Fix;
use super::report::{Reading, listed, quoted};
use super::sheet::{Row, Sheet};
use crate::formats::carried::{self, Cargo, Setting, SiteColumn, is_unchanged};
use crate::formats::json;
use crate::problem::{Draft, Invalid, MAX_SITES, Problem, Site, editing};

/// What the user did to the workbook, in words.
#[derive(Default)]
struct Edits {
    read: Vec<String>,
    unread: Vec<String>,
}

/// `None` for any other workbook.
pub fn draft(sheets: &[Sheet], reading: &mut Reading) -> Result<Option<Draft>, Invalid> {
    let is_carrier = |sheet: &&Sheet| sheet.rows.first().is_some_and(|row| row.get(0) == carried::MARK);
    let Some(carrier) = sheets.iter().find(is_carrier) else { return Ok(None) };
    let cargo = Cargo::unpacked(carrier.rows[1..].iter().map(|row| row.get(0)), &carrier.name)?;
    let exported = Problem::new(json::read_draft(&cargo.problem)?)?;
    let (mut draft, mut edits) = (Draft::clone(&exported), Edits::default());
    for sheet in sheets.iter().filter(|sheet| !std::ptr::eq(*sheet, carrier)) {
        let is_named = |tab: &str| sheet.source == carrier.source && sheet.name.ends_with(&format!(", sheet {tab}"));
        let is_as_written = |(tab, print): &(String, u64)| {
            is_named(tab) && *print == carried::fingerprint(sheet.rows.iter().map(Row::cells))
        };
        if is_named(carried::SITES) {
            read_sites(sheet, &exported, &mut draft, &mut edits)?;
        } else if is_named(carried::SETTINGS) {
            read_settings(sheet, &exported, &mut draft, &mut edits)?;
        } else if !cargo.results.iter().any(is_as_written) {
            edits.unread.push(sheet.name.clone());
        }
    }
    if !edits.read.is_empty() {
        reading.note(format!("Changed since the export: {}.", listed(&edits.read, 8)));
    }
    if !edits.unread.is_empty() {
        let text = format!(
            "In a workbook that Sitelab exported, only its own columns of Sites and rows of Settings are read. \
             These are new or changed, and will be left out: {}.",
            listed(&edits.unread, 5)
        );
        reading.ask(text, &[Fix::AcceptColumns]);
    }
    Ok(Some(draft))
}

fn refusal(sheet: &Sheet, row: &Row, column: usize, heading: &str, wanted: &str) -> Invalid {
    let complaint = format!("is {}, but must be {wanted}", quoted(row.get(column)));
    Invalid::new(sheet.cell_place(row, column, heading), complaint)
}

fn read_settings(sheet: &Sheet, exported: &Draft, draft: &mut Draft, edits: &mut Edits) -> Result<(), Invalid> {
    let settings = Setting::all(exported);
    for row in sheet.rows.iter().filter(|row| row.get(0) != "Setting") {
        let label = row.get(0);
        match settings.iter().find(|setting| is_unchanged(&setting.label(exported).as_str().into(), label)) {
            Some(setting) if is_unchanged(&setting.cell(exported), row.get(1)) => {}
            Some(setting) => {
                setting.set(draft, row.get(1)).map_err(|wanted| refusal(sheet, row, 1, label, wanted))?;
                edits.read.push(label.to_owned());
            }
            None => edits.unread.push(sheet.place(row)),
        }
    }
    Ok(())
}

/// Rows are known by their numbers, so they may be sorted. One without a number is a new site.
fn read_sites(sheet: &Sheet, exported: &Draft, draft: &mut Draft, edits: &mut Edits) -> Result<(), Invalid> {
    let lost = || Invalid::new(&sheet.name, format!("must have the heading \"{}\" in its first row", carried::NUMBER));
    let (headings, rows) = sheet.rows.split_first().ok_or_else(lost)?;
    let numbers = headings.cells().position(|heading| heading == carried::NUMBER).ok_or_else(lost)?;
    if rows.len() > MAX_SITES {
        return Err(Invalid::new(&sheet.name, format!("has {} rows, but the limit is {MAX_SITES} sites", rows.len())));
    }
    let (mut known, mut columns) = (SiteColumn::all(exported), Vec::new());
    for place in (0..sheet.rows.iter().map(Row::width).max().unwrap_or(0)).filter(|&place| place != numbers) {
        let is_it = |column: &SiteColumn| is_unchanged(&column.heading(exported).as_str().into(), headings.get(place));
        match known.iter().position(is_it) {
            Some(index) => columns.push((place, known.remove(index))),
            None if rows.iter().all(|row| row.get(place).is_empty()) => {}
            None => edits.unread.push(sheet.cell_place(headings, place, headings.get(place))),
        }
    }
    let mut is_listed = vec![false; exported.sites.len()];
    for row in rows {
        let is_new = row.get(numbers).is_empty();
        let site = if is_new {
            add_site(draft).map_err(|invalid| Invalid::new(sheet.place(row), format!("is a new site. {invalid}")))?
        } else {
            let site = row.get(numbers).parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            let wanted = "a site's own number, used once, or blank for a new site";
            let site = site.filter(|&site| is_listed.get(site) == Some(&false));
            site.ok_or_else(|| refusal(sheet, row, numbers, carried::NUMBER, wanted))?
        };
        for &(place, column) in &columns {
            if is_new || !is_unchanged(&column.cell(exported, site), row.get(place)) {
                let heading = headings.get(place);
                column
                    .set(draft, site, row.get(place))
                    .map_err(|wanted| refusal(sheet, row, place, heading, wanted))?;
                edits.read.extend((!is_new).then(|| format!("{heading} of {}", quoted(&exported.sites[site].name))));
            }
        }
        match is_listed.get_mut(site) {
            Some(is_listed) => *is_listed = true,
            None => edits.read.push(format!("{} is new", quoted(&draft.sites[site].name))),
        }
    }
    for site in (0..is_listed.len()).rev().filter(|&site| !is_listed[site]) {
        edits.read.push(format!("{} is deleted", quoted(&exported.sites[site].name)));
        editing::remove_site(draft, site);
    }
    Ok(())
}

fn add_site(draft: &mut Draft) -> Result<usize, Invalid> {
    editing::check_movable(draft)?;
    editing::add_site(draft, [0.0; 2]);
    let site = draft.sites.len() - 1;
    draft.sites[site] = Site::new("");
    Ok(site)
}
