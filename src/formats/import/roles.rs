//! Gives each site its role, by its table and by the words in its status columns.

use super::columns::bare_words;
use super::entry::{Entry, need_no_service};
use super::report::{Reading, listed, quoted};
use super::standing::{Standing, arcgis_word, has_demand, splits_demand};
use super::values::yes_or_no;
use super::vocabulary::{is, words};
use super::{Fix, Meaning, TableRole};
use crate::problem::{Invalid, Role};

/// Call it before the numbers are read: it takes the usual demand of 1 from the rows that are only facilities.
pub fn read(entries: &mut [Entry], of_table: TableRole, reading: &mut Reading) -> Result<(), Invalid> {
    let Some(table) = entries.first().map(|entry| entry.table) else { return Ok(()) };
    let columns: Vec<usize> = table.columns(Meaning::Role).collect();
    // Under this heading, the words are those of the problem file.
    let own = columns.iter().copied().find(|&column| is(&bare_words(&table.titles[column]), "role"));
    let is_own_word = |entry: &Entry| {
        own.is_some_and(|column| {
            is(words(entry.row.get(column)).trim_start_matches("pinned "), "candidate,may open,open,closed")
        })
    };
    let standing = |entry: &Entry| {
        let of = |&column: &usize| match Standing::of(
            arcgis_word(&table.titles[column], entry.row.get(column)),
            of_table.is_of_facilities(),
        ) {
            Standing::Existing if Some(column) == own && is_own_word(entry) => Standing::Required,
            standing => standing,
        };
        columns.iter().map(of).min().unwrap_or(Standing::Blank)
    };
    let mut standings: Vec<Standing> = entries.iter().map(standing).collect();
    let has_dcs = standings.iter().any(|&standing| standing.is_dc() || standing == Standing::Both)
        || (!of_table.is_of_facilities() && !standings.contains(&Standing::Customer))
        || of_table == TableRole::Customers;
    for (standing, entry) in standings.iter_mut().zip(&*entries) {
        let is_own = own.is_some_and(|column| is(&words(entry.row.get(column)), "plant"));
        *standing = match *standing {
            Standing::Closed => Standing::Closed,
            _ if of_table == TableRole::Plants => Standing::Supplier,
            _ if of_table == TableRole::Rivals => Standing::Foreign,
            Standing::Plant if has_dcs || is_own => Standing::Supplier,
            Standing::Plant => Standing::Candidate,
            standing => standing,
        };
    }
    let is_split = |&demand: &usize| columns.iter().any(|&column| splits_demand(table.rows, column, demand));
    if let Some(demand) =
        table.column(Meaning::Demand).filter(|_| own.is_none() && !of_table.is_of_facilities()).filter(is_split)
    {
        tell_by_demand(entries, &mut standings, demand, reading);
    }
    let is_unsure = |standing: Standing| match standing {
        Standing::Unknown if of_table.is_of_facilities() => {
            standings.iter().any(|&other| other.is_facility() && other != Standing::Candidate)
        }
        Standing::Unknown => of_table != TableRole::Customers,
        Standing::Blank => of_table == TableRole::Sites && own.is_none() && standings.contains(&Standing::Candidate),
        _ => false,
    };
    let unsure: Vec<Standing> =
        [Standing::Unknown, Standing::Blank].into_iter().filter(|&one| is_unsure(one)).collect();
    if let Some((column, site)) = own.zip(standings.iter().position(|&standing| standing == Standing::Unknown)) {
        return Err(entries[site].invalid(column, "candidate, customer, existing, open, closed, plant or rival"));
    }
    let doubtful: Vec<&Entry> =
        entries.iter().zip(&standings).filter(|(_, one)| unsure.contains(one)).map(|(entry, _)| entry).collect();
    let others = ask_about(&doubtful, &columns, of_table, reading);
    let is_mixed = standings.contains(&Standing::Customer) || others == Standing::Customer;
    for (entry, standing) in entries.iter_mut().zip(standings.iter().copied()) {
        let standing = if unsure.contains(&standing) { others } else { standing };
        entry.site.existing =
            standing == Standing::Existing || (of_table == TableRole::Existing && standing > Standing::Closed);
        entry.site.role = match standing {
            Standing::Customer => Role::Customer,
            Standing::Foreign => Role::Rival,
            Standing::Closed => Role::Closed,
            Standing::Supplier => Role::Plant,
            Standing::Required => Role::Open,
            Standing::Unknown | Standing::Blank if of_table == TableRole::Customers => Role::Customer,
            _ => Role::Candidate,
        };
        entry.is_only_facility = of_table.is_of_facilities() || standing <= Standing::Supplier;
        if standing > Standing::Supplier {
            read_flags(entry, standing == Standing::Blank)?;
        }
        entry.may_be_kept = entry.site.existing && !is_own_word(entry);
        let is_flagged = table.has(Meaning::Demand)
            && entry.cell(Meaning::Demand).is_empty()
            && yes_or_no(entry.cell(Meaning::Candidate)) == Some(true);
        if entry.is_only_facility || is_flagged || (is_mixed && standing.is_facility() && !is_own_word(entry)) {
            need_no_service(&mut entry.site);
        }
    }
    let foreign = standings.iter().filter(|&&standing| standing == Standing::Foreign).count();
    if foreign > 0 {
        reading.note(format!(
            "{}: competitors' sites are rivals, which never open for us ({foreign} in all).",
            table.sheet.name
        ));
    }
    Ok(())
}

/// Where the facilities have no demand, a row that has some is a customer, whatever its word.
fn tell_by_demand(entries: &[Entry], standings: &mut [Standing], demand: usize, reading: &mut Reading) {
    let is_served = |(entry, standing): (&Entry, &Standing)| standing.is_facility() && has_demand(entry.row, demand);
    let has_candidates = standings.contains(&Standing::Candidate);
    let is_greenfield = !has_candidates && standings.iter().any(|standing| standing.is_facility());
    if is_greenfield || entries.iter().zip(&*standings).any(is_served) {
        return;
    }
    for (entry, standing) in entries.iter().zip(standings).filter(|(_, standing)| **standing >= Standing::Unknown) {
        if has_demand(entry.row, demand) {
            *standing = Standing::Customer;
        } else if !has_candidates {
            *standing = Standing::Candidate;
        }
    }
    if !has_candidates {
        reading
            .note(format!("{}: the rows with no demand were taken for the candidates.", entries[0].table.sheet.name));
    }
}

fn ask_about(doubtful: &[&Entry], columns: &[usize], of_table: TableRole, reading: &mut Reading) -> Standing {
    let Some(table) = doubtful.first().map(|entry| entry.table) else { return Standing::Blank };
    let word = |entry: &&Entry| {
        columns
            .iter()
            .map(|&column| entry.row.get(column))
            .find(|cell| !cell.is_empty())
            .map_or("blank".to_owned(), quoted)
    };
    let mut found: Vec<String> = doubtful.iter().map(word).collect();
    found.sort();
    found.dedup();
    let titles: Vec<String> = columns.iter().map(|&column| table.title(column)).collect();
    let text =
        format!("{}: what are the rows whose {} is {}?", table.sheet.name, titles.join(" or "), listed(&found, 10));
    let other = if of_table.is_of_facilities() { Fix::OthersAreClosed } else { Fix::OthersAreCustomers };
    match reading.ask(text, &[other, Fix::OthersAreCandidates, Fix::OthersExist]) {
        Some(Fix::OthersAreCustomers) => Standing::Customer,
        Some(Fix::OthersAreClosed) => Standing::Closed,
        Some(Fix::OthersExist) => Standing::Existing,
        _ => Standing::Candidate,
    }
}

/// The columns of yes and no. A status, if the row has one, says more than "may open" does.
fn read_flags(entry: &mut Entry, has_no_status: bool) -> Result<(), Invalid> {
    for meaning in [Meaning::Candidate, Meaning::Existing, Meaning::Required] {
        let Some(column) = entry.table.column(meaning) else { continue };
        let cell = entry.row.get(column);
        // In a column of ticks, a blank is a no.
        let is_ticks = || {
            meaning == Meaning::Candidate
                && entry.table.values(column).mostly(|cell| matches!(cell, "x" | "X" | "✓" | "✔"))
        };
        if super::number::is_blank(cell) && !is_ticks() {
            continue;
        }
        let is_yes = !cell.is_empty() && yes_or_no(cell).ok_or_else(|| entry.invalid(column, "yes or no"))?;
        match meaning {
            Meaning::Candidate if has_no_status => {
                entry.site.role = if is_yes { Role::Candidate } else { Role::Customer }
            }
            Meaning::Existing if is_yes => {
                entry.site.existing = entry.site.role != Role::Customer || has_no_status;
                entry.site.role = if has_no_status { Role::Candidate } else { entry.site.role };
            }
            Meaning::Required if is_yes => entry.site.role = Role::Open,
            _ => {}
        }
    }
    Ok(())
}

/// Pins the sites that are open today, unless the user lets them close.
pub fn keep_existing(entries: &mut [Entry], reading: &mut Reading) {
    let is_kept = |entry: &Entry| entry.may_be_kept && entry.site.role == Role::Candidate;
    let names: Vec<String> =
        entries.iter().filter(|entry| is_kept(entry)).map(|entry| quoted(&entry.site.name)).collect();
    if names.is_empty() {
        return;
    }
    let text = format!("These DCs are open today, and stay open unless you let them close: {}.", listed(&names, 10));
    if reading.assume(text, &[Fix::KeepExisting, Fix::FreeExisting]) == Some(Fix::KeepExisting) {
        entries.iter_mut().filter(|entry| is_kept(entry)).for_each(|entry| entry.site.role = Role::Open);
    }
}
