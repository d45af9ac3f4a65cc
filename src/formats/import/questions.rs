//! Asks about the columns of a table of sites that could change the answer, and whose meaning is not sure.

use std::collections::HashMap;

use super::columns::{WITHIN, bare_words, is_about_place, is_id};
use super::layout::Table;
use super::money::currency_in;
use super::recognition::MOST_COLUMNS;
use super::report::{Reading, listed};
use super::standing::{Standing, splits_demand};
use super::vocabulary::{self as lists, has, has_any, is, words};
use super::{Fix, Meaning, TableRole};

/// No more columns than this are offered as answers.
const MOST_OFFERED: usize = 24;

/// `elsewhere` has the meanings that other tables give for the same sites.
pub fn settle(table: &mut Table, role: TableRole, elsewhere: &[Meaning], reading: &mut Reading) {
    if !table.guessed.is_empty() {
        let used = (0..table.meanings.len()).filter(|&column| table.meanings[column] != Meaning::Ignore);
        let guesses: Vec<_> =
            used.map(|column| format!("{} as {}", table.title(column), table.meanings[column].label())).collect();
        let text = format!("{} lacks known headings, so this is a guess: {}.", table.sheet.name, guesses.join(", "));
        reading.ask(text, &[Fix::AcceptColumns]);
    }
    places(table, reading);
    statuses(table, role, reading);
    reach(table, reading);
    if !role.is_of_facilities() && !table.has(Meaning::Demand) {
        demand(table, !elsewhere.contains(&Meaning::Demand), reading);
    }
    years(table, reading);
    let may_open = role != TableRole::Customers && !role.is_of_outsiders();
    if may_open && !table.has(Meaning::FixedCost) && !elsewhere.contains(&Meaning::FixedCost) {
        fixed_cost(table, role, reading);
    }
    flows(table, role, reading);
}

/// Capacities and handling costs, which a customer does not have.
fn flows(table: &mut Table, role: TableRole, reading: &mut Reading) {
    if role == TableRole::Customers {
        table
            .meanings
            .iter_mut()
            .filter(|meaning| meaning.is_of_flows())
            .for_each(|meaning| *meaning = Meaning::Ignore);
        return;
    }
    if !table.has(Meaning::Capacity) && reading.choices.has_flows() != Some(false) {
        let columns = rivals(table, Meaning::Capacity);
        choose(table, Meaning::Capacity, &columns, [Fix::AddCapacities, Fix::IgnoreCapacity], reading);
    }
    let is_unit_cost =
        |&column: &usize| has(&words(&table.titles[column]), lists::UNIT_COST) && table.values(column).are_numbers();
    let is_about_travel = |&column: &usize| has(&words(&table.titles[column]), "mile,km,transport,freight,shipping");
    let column = unused(table).filter(is_unit_cost).find(|column| !is_about_travel(column));
    if let Some(column) = column.filter(|_| role.is_of_facilities() && !table.has(Meaning::HandlingCost)) {
        table.meanings[column] = Meaning::HandlingCost;
    }
}

/// The columns that have no meaning, although the user has not said so.
fn unused<'t>(table: &'t Table) -> impl Iterator<Item = usize> + 't {
    let is_open = |column: &usize| {
        *column < MOST_COLUMNS && !table.told.contains(column) && Some(*column) != table.sheet.id_column
    };
    table.columns(Meaning::Ignore).filter(is_open)
}

/// The unused columns of numbers that could be amounts of something.
pub fn amounts(table: &Table) -> Vec<usize> {
    let is_amount = |&column: &usize| {
        let (title, values) = (&table.titles[column], table.values(column));
        let words = words(title);
        let is_other = is_id(title)
            || is_about_place(title)
            || has_any(&words, &[lists::CAPACITY, lists::STATUS, "radius,miles,km,distance"])
            || is(&words, lists::ORDER)
            || (has(&words, lists::INCIDENTAL) && !has(&words, "per,a"))
            || Meaning::of(title).is_some_and(|(meaning, _)| meaning.is_place());
        let counts_rows = (values.count_rows() || title.is_empty()) && Meaning::of(title).is_none() && column == 0;
        !is_other && !counts_rows && values.are_numbers() && !values.mostly(|cell| cell.starts_with('-'))
    };
    unused(table).filter(is_amount).collect()
}

fn rivals(table: &Table, wanted: Meaning) -> Vec<usize> {
    table.rivals.iter().filter(|&&(_, meaning)| meaning == wanted).map(|&(column, _)| column).collect()
}

fn demand(table: &mut Table, is_needed: bool, reading: &mut Reading) {
    if table.has(Meaning::ScenarioDemand) {
        return;
    }
    let mut columns = rivals(table, Meaning::Demand);
    if columns.is_empty() && is_needed {
        columns = amounts(table);
        columns.retain(|column| !rivals(table, Meaning::FixedCost).contains(column));
    }
    choose(table, Meaning::Demand, &columns, [Fix::AddDemands, Fix::NoDemand], reading);
}

fn fixed_cost(table: &mut Table, role: TableRole, reading: &mut Reading) {
    let is_charged = reading.choices.charges_fixed_costs();
    if is_charged == Some(false) {
        return;
    }
    let mut columns = rivals(table, Meaning::FixedCost);
    if columns.is_empty() && role != TableRole::Details {
        let is_money = |column: usize| {
            currency_in(&table.titles[column]).is_some()
                || table.values(column).mostly(|cell| currency_in(cell).is_some())
        };
        columns = amounts(table);
        columns.retain(|&column| is_charged == Some(true) || (role.is_of_facilities() && is_money(column)));
    }
    choose(table, Meaning::FixedCost, &columns, [Fix::AddCosts, Fix::NoFixedCost], reading);
}

/// Asks which of the columns has a meaning: one, all together, or none.
pub fn choose(table: &mut Table, meaning: Meaning, columns: &[usize], [add, none]: [Fix; 2], reading: &mut Reading) {
    let (name, what) = (&table.sheet.name, meaning.label().to_lowercase());
    let titles: Vec<String> = columns.iter().map(|&column| table.title(column)).collect();
    let (text, others) = match columns {
        [] => return,
        [_] => (format!("{name} has no column that is plainly the {what}. Is it {}?", titles[0]), vec![none]),
        _ => (format!("{name}: which is the {what}? It could be {}.", listed(&titles, MOST_OFFERED)), vec![add, none]),
    };
    let offered = columns.iter().take(MOST_OFFERED).map(|&column| (column, table.titles[column].as_str()));
    match reading.ask_column(text, table.index, meaning, offered, &others) {
        Some(Fix::Column { column, .. }) => table.meanings[column] = meaning,
        Some(answer) if answer == add => columns.iter().for_each(|&column| table.meanings[column] = meaning),
        _ => {}
    }
}

/// A row may have two addresses whose headings do not say which is the site's.
fn places(table: &mut Table, reading: &mut Reading) {
    let meanings = if table.has(Meaning::Lat) { [Meaning::Lat, Meaning::Lon] } else { [Meaning::Zip, Meaning::City] };
    for meaning in meanings {
        let Some(first) = table.column(meaning).filter(|column| !table.told.contains(column)) else { continue };
        let claim = Meaning::of(&table.titles[first]).filter(|&(_, rank)| rank >= WITHIN);
        let is_equal = |&column: &usize| {
            claim.is_some()
                && Meaning::of(&table.titles[column]) == claim
                && !table.values(column).is_empty()
                && table.values(column).0 != table.values(first).0
        };
        let columns: Vec<usize> =
            [first].into_iter().chain(unused(table).filter(is_equal)).take(MOST_OFFERED).collect();
        if columns.len() == 1 {
            continue;
        }
        let titles: Vec<String> = columns.iter().map(|&column| table.title(column)).collect();
        let text = format!(
            "{}: which says where the site is? It could be {}.",
            table.sheet.name,
            listed(&titles, MOST_OFFERED)
        );
        let offered = columns.iter().map(|&column| (column, table.titles[column].as_str()));
        if let Some(Fix::Column { column, .. }) = reading.ask_column(text, table.index, meaning, offered, &[]) {
            table.meanings.swap(first, column);
        }
    }
}

/// Rows for several years would add up to more than a year's demand.
fn years(table: &mut Table, reading: &mut Reading) {
    let is_year = |&column: &usize| {
        let values = table.values(column);
        is(&words(&table.titles[column]), "year,fiscal year,fy,jahr,annee,ano") && values.distinct() > 1
    };
    let Some(column) =
        unused(table).find(is_year).filter(|_| table.has(Meaning::Demand) && !table.has(Meaning::Scenario))
    else {
        return;
    };
    let Some(names) = [Meaning::Name, Meaning::Id, Meaning::Zip].into_iter().find_map(|meaning| table.column(meaning))
    else {
        return;
    };
    let mut firsts = HashMap::new();
    if table.rows.iter().all(|row| *firsts.entry(row.get(names)).or_insert(row.get(column)) == row.get(column)) {
        return;
    }
    let text = format!(
        "{} has rows for several years. Is each {} a scenario, or do they add up?",
        table.sheet.name,
        table.title(column)
    );
    let offered = [(column, table.titles[column].as_str())].into_iter();
    if let Some(Fix::Column { .. }) = reading.ask_column(text, table.index, Meaning::Scenario, offered, &[Fix::AddRows])
    {
        table.meanings[column] = Meaning::Scenario;
    }
}

/// "Open" and "Closed" may be said of customers' accounts as well as of DCs.
fn statuses(table: &mut Table, role: TableRole, reading: &mut Reading) {
    let columns: Vec<usize> = table.columns(Meaning::Role).collect();
    let standings = |column: usize| Standing::all_in(table.rows, column, role.is_of_facilities());
    let tells_customers = columns.iter().any(|&column| standings(column).contains(&Standing::Customer));
    let mut dropped = Vec::new();
    for &column in &columns {
        if role.is_of_facilities() || table.told.contains(&column) || is(&bare_words(&table.titles[column]), "role") {
            continue;
        }
        let names_facilities = || {
            table.rows.iter().take(10_000).any(|row| {
                has_any(&words(row.get(column)), &[lists::FACILITY, lists::PLANT, "proposed,required,competitor"])
            })
        };
        let text = || {
            let title = table.title(column);
            format!("{}: does {title} say which DCs are open or may open?", table.sheet.name)
        };
        let is_split = table.column(Meaning::Demand).is_some_and(|demand| splits_demand(table.rows, column, demand));
        let is_used = match role {
            TableRole::Customers => standings(column).contains(&Standing::Customer) && names_facilities(),
            _ if tells_customers || is_split || !table.offers_demand() || names_facilities() => true,
            _ if standings(column).len() == 1 => false,
            _ => reading.ask(text(), &[Fix::UseStatus, Fix::IgnoreStatus]) != Some(Fix::IgnoreStatus),
        };
        dropped.extend((!is_used).then_some(column));
    }
    let is_of_accounts = |&column: &usize| role == TableRole::Customers && !table.told.contains(&column);
    dropped.extend(table.columns(Meaning::Existing).chain(table.columns(Meaning::Required)).filter(is_of_accounts));
    dropped.into_iter().for_each(|column| table.meanings[column] = Meaning::Ignore);
}

/// How far a site covers is not how far it may be moved, and the covering models have one radius for all.
fn reach(table: &mut Table, reading: &mut Reading) {
    let is_covering = reading.choices.intended_model.as_deref().is_some_and(|model| model.radius.is_some());
    let is_reach = |&column: &usize| {
        let words = words(&table.titles[column]);
        let is_of_service =
            has(&words, "coverage,cover,covering,service,delivery,catchment,response,trade,max,maximum");
        let is_named = has(&words, "reach,range,reichweite")
            || (is_of_service && has(&words, "radius,distance"))
            || is(&words, "coverage");
        let is_at_odds =
            is_covering && table.meanings[column] == Meaning::Radius && !has(&words, "neighbourhood,neighborhood");
        (is_named || is_at_odds) && !table.told.contains(&column) && table.values(column).are_numbers()
    };
    let Some(column) = (0..table.titles.len().min(MOST_COLUMNS)).find(is_reach) else { return };
    let text = format!(
        "{}: {} looks like each site's own reach, but the covering models have one radius for all. A site's own radius is how far its DC may be moved.",
        table.sheet.name,
        table.title(column)
    );
    let answer = reading.ask(text, &[Fix::IgnoreRadius, Fix::RadiusIsRoom]);
    table.meanings[column] = if answer == Some(Fix::RadiusIsRoom) { Meaning::Radius } else { Meaning::Ignore };
}
