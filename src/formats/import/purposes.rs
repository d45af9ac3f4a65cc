//! Says what each sheet is for.

use std::collections::HashSet;

use super::entry::label_columns;
use super::layout::Table;
use super::report::{Reading, listed, quoted};
use super::sheet::Sheet;
use super::vocabulary::{self as lists, has, has_any, key, words};
use super::{Choices, Fix, Meaning, TableRole, distances, questions, scenarios, settings};
use crate::problem::{Invalid, MAX_TABLED_SITES};

pub type Tables<'a> = Vec<(Table<'a>, TableRole)>;

/// The tables with their columns settled, and a preview of each.
pub fn tables<'a>(sheets: &'a [Sheet], reading: &mut Reading) -> Result<Tables<'a>, Invalid> {
    let choices = reading.choices;
    let chosen = |index: usize| chosen_role(choices, index, &sheets[index]);
    if let Some((name, _)) = choices.sheets.iter().find(|(name, _)| !sheets.iter().any(|sheet| is_called(sheet, name)))
    {
        return Err(Invalid::new("the sheet", format!("{} is in none of the files", quoted(name))));
    }
    let mut tables: Tables = sheets.iter().map(|sheet| (Table::find(sheet), TableRole::Sites)).collect();
    let keys: Vec<HashSet<String>> =
        tables.iter().map(|(table, _)| if sheets.len() > 1 { keys_of(table) } else { HashSet::new() }).collect();
    let mut used = Vec::new();
    for (index, (table, role)) in tables.iter_mut().enumerate() {
        let sheet = table.sheet;
        let is_alone = sheets.iter().filter(|other| other.source == sheet.source).count() == 1;
        let said = chosen(index).or(sheet.role.filter(|_| is_alone));
        let known = keys
            .iter()
            .enumerate()
            .filter(|&(other, _)| other != index)
            .flat_map(|(_, keys)| keys.iter().cloned())
            .collect();
        // The command line calls its first file the customers, which a from-to list also names.
        let may_be_distances = chosen(index).is_none_or(|role| role == TableRole::Distances)
            && !sheet.role.is_some_and(TableRole::is_of_facilities)
            && (!sheet.has_features || said == Some(TableRole::Distances));
        let is_said = said == Some(TableRole::Distances);
        if let Some(found) = may_be_distances.then(|| distances::find(sheet, is_said, &known)).flatten() {
            (*table, *role) = (found, TableRole::Distances);
        } else if sheets.len() > 1 && scenarios::is_list(table) {
            *role = TableRole::Scenarios;
        } else if sheets.len() > 1
            && (!table.has_place() || !table.guessed.is_empty())
            && settings::are_in(sheet, table)
        {
            (*table, *role) = (Table::under(sheet, None, 0), TableRole::Settings);
        } else {
            scenarios::mark_columns(table);
        }
        used.extend(table.obey(choices, index));
        if table.has(Meaning::From) && table.has(Meaning::To) {
            *role = TableRole::Distances;
        }
    }
    if let Some(choice) = (0..choices.columns.len()).find(|choice| !used.contains(choice)) {
        return Err(Invalid::new("the column", format!("\"{}\" is in none of the tables", choices.columns[choice].0)));
    }
    mark_details(&mut tables, &keys);
    mark_notes(&mut tables);
    tell_apart(&mut tables);
    ask_about_further_sheets(&mut tables, reading);
    for (index, (table, role)) in tables.iter_mut().enumerate() {
        let is_of_rivals = choices.wants_rivals && table.has_place() && has(&table.name_words(), lists::FOREIGN);
        if is_of_rivals && sheets.len() > 1 && (*role == TableRole::Skipped || role.is_of_sites()) {
            *role = TableRole::Rivals;
        }
        if *role == TableRole::Skipped && chosen(index).is_none() {
            reading.note(format!("{} was left out.", table.sheet.name));
        }
        *role = chosen(index).unwrap_or(*role);
    }
    settle(&mut tables, reading);
    reading.previews.extend(tables.iter().map(|(table, role)| table.preview(*role)));
    Ok(tables)
}

fn is_called(sheet: &Sheet, name: &str) -> bool {
    sheet.name.rsplit(", sheet ").next().is_some_and(|own| own.to_lowercase() == name.to_lowercase())
}

fn chosen_role(choices: &Choices, index: usize, sheet: &Sheet) -> Option<TableRole> {
    let by_name = || choices.sheets.iter().rfind(|(name, _)| is_called(sheet, name)).map(|&(_, role)| role);
    choices.tables.get(index).and_then(|table| table.role).or_else(by_name)
}

fn keys_of(table: &Table) -> HashSet<String> {
    let cells = |column: usize| table.rows.iter().take(MAX_TABLED_SITES).map(move |row| row.get(column));
    let labels: HashSet<&str> =
        label_columns(table).into_iter().flat_map(cells).filter(|cell| !cell.is_empty()).collect();
    labels.into_iter().map(key).collect()
}

/// The role that a table's file was given, or that its name says.
fn named_role(table: &Table) -> Option<TableRole> {
    let name = table.name_words();
    let says = |list| has(&name, list);
    let is_facilities = says(lists::FACILITY) || says("stations");
    let is_customers =
        has_any(&name, &[lists::CUSTOMER, lists::DEMAND, "orders"]) || (says(lists::OUTLET) && table.offers_demand());
    let is_existing = says(lists::EXISTING)
        && !says(lists::PROPOSED)
        && (is_facilities || !table.offers_demand() || table.offers(Meaning::FixedCost));
    let by_name = match () {
        () if is_customers && is_facilities => None,
        () if is_customers => Some(TableRole::Customers),
        () if !is_facilities && table.has_place() && has_any(&name, &[lists::PLANT, lists::SUPPLIER]) => {
            Some(TableRole::Plants)
        }
        () if is_existing => Some(TableRole::Existing),
        () if is_facilities || (says(lists::PROPOSED) && !table.offers_demand()) => Some(TableRole::Candidates),
        () => None,
    };
    match table.sheet.role {
        Some(TableRole::Candidates)
            if matches!(by_name, Some(TableRole::Existing | TableRole::Plants))
                && table.sheet.name.contains(", sheet ") =>
        {
            by_name
        }
        role => role.or(by_name),
    }
}

/// A table that places nothing, and whose names are those of another, adds to that one.
fn mark_details(tables: &mut Tables, keys: &[HashSet<String>]) {
    for index in (0..tables.len()).rev() {
        let (table, role) = &tables[index];
        let is_placed = |table: &Table| {
            table.meanings.iter().enumerate().any(|(column, one)| one.is_place() && !table.guessed.contains(&column))
        };
        let is_facilities = named_role(table).is_some_and(TableRole::is_of_facilities);
        let is_owner = |other: usize| {
            let (owner, role) = &tables[other];
            let lacks = |meaning| table.offers(meaning) && !owner.offers(meaning);
            let adds = table.has(Meaning::ScenarioDemand)
                || table.has(Meaning::Scenario)
                || (lacks(Meaning::Demand)
                    && !owner.offers(Meaning::FixedCost)
                    && !named_role(owner).is_some_and(TableRole::is_of_facilities))
                || ([Meaning::FixedCost, Meaning::Capacity].into_iter().any(lacks)
                    && !is_facilities
                    && named_role(owner) != Some(TableRole::Customers));
            let is_known = |column: usize| table.values(column).mostly(|cell| keys[other].contains(&key(cell)));
            other != index
                && *role == TableRole::Sites
                && (is_placed(owner) || owner.offers_demand() || other < index)
                && adds
                && label_columns(table).into_iter().any(is_known)
        };
        // Beside a table of distances, no table needs places, and customers and candidates may be numbered alike.
        let is_told = table.sheet.role.is_some()
            && tables.iter().filter(|(other, _)| other.sheet.source == table.sheet.source).count() == 1;
        let is_customers_beside_distances = tables.iter().any(|(_, role)| *role == TableRole::Distances)
            && tables.iter().filter(|(_, role)| *role == TableRole::Sites).count() == 2
            && !table.has(Meaning::ScenarioDemand)
            && !table.has(Meaning::Scenario);
        if *role == TableRole::Sites
            && !is_placed(table)
            && !is_told
            && !is_customers_beside_distances
            && (0..tables.len()).any(is_owner)
        {
            tables[index].1 = TableRole::Details;
        }
    }
}

/// In a workbook, the sheets that are not plainly of any use are notes.
fn mark_notes(tables: &mut Tables) {
    let is_clear = |(table, role): &(Table, TableRole)| {
        let is_known = |&column: &usize| table.meanings[column] != Meaning::Ignore && !table.guessed.contains(&column);
        let known = (0..table.meanings.len()).filter(is_known).count() + usize::from(!table.rivals.is_empty());
        let is_named = table.sheet.role.is_none() && named_role(table).is_some();
        *role != TableRole::Sites
            || (!table.rows.is_empty() && (is_named || (known > 1 && (table.has_place() || table.has_names()))))
    };
    let clear: Vec<usize> = tables.iter().filter(|one| is_clear(one)).map(|(table, _)| table.sheet.source).collect();
    let has_distances = tables.iter().any(|(_, role)| *role == TableRole::Distances);
    let is_placed = |table: &Table| table.has_place() && table.guessed.is_empty();
    let placed: Vec<usize> =
        tables.iter().filter(|(table, _)| is_placed(table)).map(|(table, _)| table.sheet.source).collect();
    // A list of products has names and weights, and one of competitors has places.
    let is_aside = |(table, role): &(Table, TableRole)| {
        let is_nowhere = !has_distances && !is_placed(table) && table.offers_demand();
        *role == TableRole::Sites
            && named_role(table).is_none()
            && placed.contains(&table.sheet.source)
            && table.sheet.name.contains(", sheet ")
            && (is_nowhere || (has(&table.name_words(), lists::FOREIGN) && placed.len() > 1))
    };
    for one in tables {
        let is_beside_distances = one.0.sheet.role == Some(TableRole::Distances) && one.1 != TableRole::Distances;
        if is_beside_distances || is_aside(one) || (!is_clear(one) && clear.contains(&one.0.sheet.source)) {
            one.1 = TableRole::Skipped;
        }
    }
}

/// Customers from candidates, where there are both.
fn tell_apart(tables: &mut Tables) {
    let has_distances = tables.iter().any(|(_, role)| *role == TableRole::Distances);
    let has_details = tables.iter().any(|(table, role)| *role == TableRole::Details && table.offers_demand());
    let mut lists: Vec<_> = tables.iter_mut().filter(|(_, role)| *role == TableRole::Sites).collect();
    let has_customers =
        lists.iter().any(|(table, _)| table.offers_demand() || named_role(table) == Some(TableRole::Customers));
    let hint = |table: &Table| {
        let is_customers = table.offers_demand() || (!has_customers && !table.offers(Meaning::FixedCost));
        named_role(table).unwrap_or(if is_customers { TableRole::Customers } else { TableRole::Candidates })
    };
    let mut hints: Vec<TableRole> = lists.iter().map(|(table, _)| hint(table)).collect();
    let may_open = |role: &TableRole| matches!(role, TableRole::Candidates | TableRole::Existing);
    let has_dcs = hints.iter().any(may_open)
        || lists.iter().zip(&hints).any(|((table, _), hint)| {
            *hint != TableRole::Plants && (table.offers(Meaning::FixedCost) || table.offers(Meaning::Capacity))
        });
    // In the plant location problem, the plants are what opens.
    for ((table, _), hint) in lists.iter().zip(&mut hints).filter(|(_, hint)| **hint == TableRole::Plants) {
        if !has_dcs && table.sheet.role != Some(TableRole::Plants) && has(&table.name_words(), lists::PLANT) {
            *hint = TableRole::Candidates;
        }
    }
    let has_both = hints.contains(&TableRole::Customers) && hints.iter().any(may_open);
    let is_alone = lists.len() == 1;
    for ((table, role), hint) in lists.iter_mut().map(|one| &mut **one).zip(hints) {
        let is_only_facilities = hint.is_of_facilities() && has_distances && !has_details && !table.offers_demand();
        if has_both || is_only_facilities || (hint == TableRole::Plants && !is_alone) || table.sheet.role.is_some() {
            *role = hint;
        }
    }
}

/// A further sheet of customers may be another region or another year, and one of places may be ports or plants.
fn ask_about_further_sheets(tables: &mut Tables, reading: &mut Reading) {
    let is_open = |table: &Table| chosen_role(reading.choices, table.index, table.sheet).is_none();
    let is_like = |index: usize, other: usize| {
        let [(table, role), (first, first_role)] = [&tables[index], &tables[other]];
        let is_later = match role {
            TableRole::Sites | TableRole::Customers => other < index,
            TableRole::Candidates => named_role(table).is_none() && (other < index || named_role(first).is_some()),
            _ => false,
        };
        is_later && role == first_role && table.sheet.source == first.sheet.source && is_open(table) && is_open(first)
    };
    let with_first = |index: usize| Some((index, (0..tables.len()).find(|&other| is_like(index, other))?));
    let further: Vec<(usize, usize)> = (0..tables.len()).filter_map(with_first).collect();
    let Some(&(_, first)) = further.first() else { return };
    let names: Vec<String> = further.iter().map(|&(index, _)| tables[index].0.sheet.name.clone()).collect();
    let text = format!("Besides {}, further sheets list sites: {}.", tables[first].0.sheet.name, listed(&names, 10));
    if reading.ask(text, &[Fix::SkipSheets, Fix::ReadSheets]) != Some(Fix::ReadSheets) {
        further.into_iter().for_each(|(index, _)| tables[index].1 = TableRole::Skipped);
    }
}

fn settle(tables: &mut Tables, reading: &mut Reading) {
    let is_given = |tables: &Tables, meaning: Meaning, roles: &[TableRole]| {
        let gives =
            |table: &Table| if meaning == Meaning::Demand { table.offers_demand() } else { table.offers(meaning) };
        tables.iter().any(|(table, role)| roles.contains(role) && gives(table))
    };
    let amounts = [Meaning::Demand, Meaning::FixedCost];
    let elsewhere: Vec<Meaning> = amounts
        .into_iter()
        .filter(|&meaning| is_given(tables, meaning, &[TableRole::Details, TableRole::Distances]))
        .collect();
    let has_demand = is_given(tables, Meaning::Demand, &[TableRole::Sites, TableRole::Customers, TableRole::Details]);
    for (table, role) in tables.iter_mut() {
        match *role {
            TableRole::Distances => distances::settle(table, has_demand, reading),
            TableRole::Details => {
                let others: Vec<Meaning> =
                    amounts.into_iter().filter(|&meaning| table.has_values() && !table.offers(meaning)).collect();
                questions::settle(table, *role, &others, reading);
            }
            role if role.is_of_sites() => questions::settle(table, role, &elsewhere, reading),
            _ => {}
        }
    }
    agree_on_periods(tables, reading);
    let of_demand = |(table, role): &(Table, TableRole)| {
        let column = table.meanings.iter().position(|meaning| meaning.is_demand());
        let column = column.filter(|_| *role != TableRole::Skipped && !role.is_of_facilities())?;
        lists::periods_a_year(&words(&table.titles[column])).map(|count| if table.is_made_yearly { 1.0 } else { count })
    };
    let periods = tables.iter().find_map(of_demand);
    tables.iter_mut().for_each(|(table, _)| table.demand_periods = periods);
}

/// A monthly rent cannot be weighed against a year's transport.
fn agree_on_periods(tables: &mut Tables, reading: &mut Reading) {
    let mut periods = Vec::new();
    for (table, role) in tables.iter().filter(|(_, role)| *role != TableRole::Skipped) {
        let counts = |meaning: Meaning| match meaning {
            Meaning::FixedCost => reading.choices.charges_fixed_costs() != Some(false),
            _ => meaning.is_demand() && !role.is_of_facilities(),
        };
        for column in (0..table.meanings.len()).filter(|&column| counts(table.meanings[column])) {
            periods
                .extend(lists::periods_a_year(&words(&table.titles[column])).map(|count| (count, table.title(column))));
        }
    }
    let Some((_, other)) = periods.iter().find(|(count, _)| *count != periods[0].0) else { return };
    let text = format!("{} and {other} are for different periods.", periods[0].1);
    if reading.ask(text, &[Fix::MakeYearly, Fix::KeepPeriods]) == Some(Fix::MakeYearly) {
        tables.iter_mut().for_each(|(table, _)| table.is_made_yearly = true);
    }
}
