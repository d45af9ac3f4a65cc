//! Joins the tables that are about the same sites.

use std::collections::{HashMap, HashSet};

use super::entry::{Entry, label_columns};
use super::report::{Reading, listed, quoted};
use super::vocabulary::key;
use super::{Fix, Meaning};
use crate::problem::{Invalid, Role};

/// Gives the entries the demands, scenarios or costs of `details`, which are the rows of one table.
pub fn add(entries: &mut [Entry], details: &[Entry], reading: &mut Reading) -> Result<(), Invalid> {
    let table = details[0].table;
    let gives_demand = table.has(Meaning::Demand) && !table.has(Meaning::Scenario);
    let is_of_customers = table.offers_demand();
    let is_eligible =
        |entry: &Entry| if is_of_customers { !entry.is_only_facility } else { entry.site.role != Role::Customer };
    let owners = owners(entries, details, &is_eligible)?;
    let mut is_given = vec![false; entries.len()];
    let mut unknown = Vec::new();
    for (detail, owner) in details.iter().zip(owners) {
        let Some(owner) = owner else {
            unknown.push(format!("{} (row {})", quoted(&detail.site.name), detail.row.number));
            reading.totals.rows_left_out += detail.lines;
            reading.totals.demand_left_out += if gives_demand { detail.site.demand } else { 0.0 };
            continue;
        };
        let (entry, is_first) = (&mut entries[owner], !std::mem::replace(&mut is_given[owner], true));
        if gives_demand {
            entry.site.demand = detail.site.demand + if is_first { 0.0 } else { entry.site.demand };
            entry.lines = detail.lines + if is_first { 0 } else { entry.lines };
        }
        if table.has(Meaning::FixedCost) {
            entry.site.fixed_cost += detail.site.fixed_cost;
        }
        entry.site.capacity = detail.site.capacity.or(entry.site.capacity);
        entry.site.handling_cost += detail.site.handling_cost;
        entry.scenarios.extend(detail.scenarios.iter().cloned());
    }
    let name = &table.sheet.name;
    if !unknown.is_empty() {
        reading.ask(
            format!("{name} has rows for sites that no other table lists: {}.", listed(&unknown, 10)),
            &[Fix::SkipUnknown],
        );
    }
    let mut lacking = Vec::new();
    for (entry, _) in entries.iter_mut().zip(is_given).filter(|(entry, is_given)| !is_given && is_eligible(entry)) {
        if gives_demand && !entry.table.has(Meaning::Demand) && entry.site.demand > 0.0 {
            entry.site.demand = 0.0;
            lacking.push(quoted(&entry.site.name));
        } else if !is_of_customers
            && table.has(Meaning::FixedCost)
            && !entry.table.has(Meaning::FixedCost)
            && !entry.site.role.is_outsider()
        {
            reading.ask(format!("{name} has no cost for {}.", quoted(&entry.site.name)), &[Fix::BlankIsZero]);
        }
    }
    if !lacking.is_empty() {
        reading.note(format!("{name} has no row for these, so they have no demand: {}.", listed(&lacking, 10)));
    }
    Ok(())
}

/// The entry of each detail, by the pair of columns that matches the most.
fn owners(
    entries: &[Entry],
    details: &[Entry],
    is_eligible: &dyn Fn(&Entry) -> bool,
) -> Result<Vec<Option<usize>>, Invalid> {
    let eligible: Vec<usize> = (0..entries.len()).filter(|&entry| is_eligible(&entries[entry])).collect();
    let own_keys = |column: usize| details.iter().map(|detail| key(detail.label(column))).collect::<Vec<_>>();
    let own_keys: Vec<Vec<String>> = label_columns(details[0].table).into_iter().map(own_keys).collect();
    let mut found: Vec<Vec<usize>> = vec![Vec::new(); details.len()];
    for members in eligible.chunk_by(|&one, &other| entries[one].table.index == entries[other].table.index) {
        let mut best: (usize, Vec<Vec<usize>>) = (0, Vec::new());
        for column in label_columns(entries[members[0]].table) {
            let mut index = HashMap::<String, Vec<usize>>::new();
            for &member in members.iter().filter(|&&member| !entries[member].label(column).is_empty()) {
                index.entry(key(entries[member].label(column))).or_default().push(member);
            }
            for keys in &own_keys {
                let count = keys.iter().filter(|key| index.contains_key(*key)).collect::<HashSet<_>>().len();
                if count > best.0 {
                    best = (
                        count,
                        keys.iter()
                            .map(|key| index.get(key).into_iter().flatten().copied().take(2).collect())
                            .collect(),
                    );
                }
            }
        }
        found.iter_mut().zip(best.1).for_each(|(all, more)| all.extend(more));
    }
    let only = |(detail, owners): (&Entry, Vec<usize>)| match owners[..] {
        [one, other, ..] => {
            let [one, other] = [one, other].map(|owner| entries[owner].table.sheet.place(entries[owner].row));
            let complaint = format!("is about {}, which could be {one} or {other}", quoted(&detail.site.name));
            Err(Invalid::new(detail.table.sheet.place(detail.row), complaint))
        }
        _ => Ok(owners.first().copied()),
    };
    details.iter().zip(found).map(only).collect()
}

/// A site that is open today may also be listed among the candidates. It is then one site.
pub fn merge_existing(entries: &mut Vec<Entry>, reading: &mut Reading) {
    let mut candidates = HashMap::new();
    for (index, entry) in entries.iter().enumerate().filter(|(_, entry)| !entry.site.existing && entry.site.may_open())
    {
        candidates.entry(key(&entry.site.name)).or_insert(index);
    }
    let mut merged = Vec::new();
    for index in 0..entries.len() {
        let today = &entries[index];
        let is_same = |&&other: &&usize| {
            let is_placed_alike = |meaning: Meaning| {
                let [one, other] = [today, &entries[other]].map(|entry| entry.cell(meaning));
                !meaning.is_place() || one.is_empty() || other.is_empty() || one.eq_ignore_ascii_case(other)
            };
            entries[other].table.index != today.table.index && today.table.meanings.iter().copied().all(is_placed_alike)
        };
        let Some(&twin) = today.site.existing.then(|| candidates.get(&key(&today.site.name)).filter(is_same)).flatten()
        else {
            continue;
        };
        let (cost, role) = (today.table.has(Meaning::FixedCost).then_some(today.site.fixed_cost), today.site.role);
        let (capacity, handling) =
            (today.site.capacity, today.table.has(Meaning::HandlingCost).then_some(today.site.handling_cost));
        let twin = &mut entries[twin];
        twin.site.capacity = capacity.or(twin.site.capacity);
        twin.site.handling_cost = handling.unwrap_or(twin.site.handling_cost);
        (twin.site.existing, twin.may_be_kept, twin.site.role) = (true, true, role);
        twin.site.fixed_cost = cost.unwrap_or(twin.site.fixed_cost);
        merged.push(index);
    }
    if !merged.is_empty() {
        let names: Vec<String> =
            merged.into_iter().rev().map(|index| quoted(&entries.remove(index).site.name)).collect();
        reading.note(format!("Listed both as open today and as candidates, and counted once: {}.", listed(&names, 10)));
    }
}
