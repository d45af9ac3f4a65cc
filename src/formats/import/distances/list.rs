//! A from-to list: a row for each pair of places.

use std::collections::{HashMap, HashSet};

use super::cells::{Cells, are_measures, is_sum};
use super::routes::{Routes, Side, check_size};
use crate::formats::import::amounts::Numbers;
use crate::formats::import::columns::is_id;
use crate::formats::import::layout::{HEADER_ROWS, Table, first_full_row};
use crate::formats::import::number::is_blank;
use crate::formats::import::recognition::recognise;
use crate::formats::import::report::{Reading, listed};
use crate::formats::import::sheet::{Row, Sheet, unguarded};
use crate::formats::import::units::Unit;
use crate::formats::import::values::is_number;
use crate::formats::import::vocabulary::{self as lists, has, has_any, is, key, position, words};
use crate::formats::import::{Fix, Meaning, questions, rows};
use crate::problem::Invalid;

const MOST_COLUMNS: usize = 40;
/// Words that make a heading a fact about one end, and not its name.
const FACTS: &str =
    "rank,lat,latitude,lon,lng,long,longitude,x,y,angle,type,status,state,country,date,curb,geom,geometry,wkt";

/// `is_said_to_be` lets three columns of any headings pass, if the first two repeat.
pub fn find(sheet: &Sheet, is_said_to_be: bool) -> Option<Table<'_>> {
    let is_header = |&row: &usize| {
        let row = &sheet.rows[row];
        (3..=MOST_COLUMNS).contains(&row.width()) && !row.filled().any(is_number)
    };
    let mut headers = (0..sheet.rows.len().saturating_sub(1).min(HEADER_ROWS)).filter(is_header).take(4);
    let by_headings = headers.find_map(|header| by_headings(Table::under(sheet, Some(header), 0), is_said_to_be));
    by_headings.or_else(|| is_said_to_be.then(|| by_shape(sheet))?)
}

fn is_measure(title: &str) -> bool {
    let words = words(title);
    has(&words, lists::MEASURE)
        && !is_id(title)
        && !has_any(&words, &[lists::FIXED_COST, "rank,date,departure,arrival,speed,mph,name,mode,facility cost"])
}

/// Which end a heading names: 0 and 1 for from and to, 2 and 3 for a customer and a facility.
fn end_of(title: &str) -> Option<usize> {
    let words = words(title);
    let stem = words.trim_end_matches("id").trim_end_matches("name").trim_end_matches(" o").trim_end();
    let words = if stem.contains(' ') || stem.is_empty() { &words } else { stem };
    let is_amount = matches!(Meaning::of(title), Some((Meaning::Demand | Meaning::FixedCost, _)));
    if has_any(words, &[FACTS, lists::CAPACITY])
        || is_measure(title)
        || (is_amount && !has(words, "point,node,zone,site,location,name"))
    {
        return None;
    }
    // A short word counts only at the start: "Code de site" is no origin.
    let says = |list| {
        position(words, list)
            .is_some_and(|at| at == 0 || words[at..].split(' ').next().is_some_and(|word| word.len() > 3))
    };
    let is_customer = has_any(words, &[lists::CUSTOMER, lists::OUTLET, "incident,zone,tract"]);
    let is_facility = has_any(words, &[lists::FACILITY, "plant,station,supply"]);
    [says(lists::ORIGIN), says(lists::DESTINATION), is_customer && !is_facility, is_facility]
        .iter()
        .position(|&is_it| is_it)
}

fn by_headings(mut table: Table<'_>, is_said_to_be: bool) -> Option<Table<'_>> {
    let columns = || 0..table.titles.len();
    let best = |end: usize| {
        let claimants = columns().filter(|&column| end_of(&table.titles[column]) == Some(end));
        // After i and j, d is the distance.
        claimants
            .rev()
            .max_by_key(|&column| (!table.titles[column].eq_ignore_ascii_case("d"), distinct(table.rows, &[column])))
    };
    let mut ends: Vec<(usize, usize)> = (0..4).filter_map(|end| Some((end, best(end)?))).take(2).collect();
    let is_named_twice = ends.len() == 2;
    if ends.len() == 1 {
        let is_label = |&column: &usize| {
            let title = &table.titles[column];
            end_of(title).is_none()
                && (is_id(title)
                    || matches!(Meaning::of(title), Some((Meaning::Name | Meaning::City | Meaning::Zip, _))))
                && distinct(table.rows, &[column]) < table.rows.len().min(SAMPLE)
        };
        ends.push((4, columns().find(is_label)?));
    }
    let [(first_end, first), (second_end, second)] = ends[..] else { return None };
    let [from, to] = match (first_end, second_end) {
        (0, _) | (2, 3) => [first, second],
        (1, _) => [second, first],
        _ => [first.min(second), first.max(second)],
    };
    let found = recognise(&table.titles, table.rows);
    let is_free = |column: usize| column != from && column != to && are_measures(&table, column);
    let mut measures: Vec<usize> =
        columns().filter(|&column| is_free(column) && is_measure(&table.titles[column])).collect();
    if measures.is_empty() {
        let is_value =
            |title: &str| is(&words(title), "value,weight,d,dij,d ij,c,cij") || (is_said_to_be && !is_id(title));
        let is_sure = is_said_to_be || (is_named_twice && table.titles.len() <= 4);
        measures = columns().filter(|&column| is_sure && is_free(column) && is_value(&table.titles[column])).collect();
    }
    // A table of customers may note who serves each today, and a table of orders where each came from.
    let pairs = distinct(table.rows, &[from, to]);
    let has_one_partner = [from, to].iter().any(|&end| distinct(table.rows, &[end]) == pairs);
    let is_own = |column: usize| column != from && column != to && !measures.contains(&column);
    let has_place = columns().any(|column| found.meanings[column].is_place() && is_own(column));
    let has_demand = columns().any(|column| found.meanings[column].is_demand() && is_own(column));
    let repeats = 10 * pairs < 9 * table.rows.len().min(SAMPLE);
    let is_of_orders = table.titles.iter().any(|title| has(&words(title), "order,invoice,shipment,transaction,sku"))
        && found.meanings.iter().any(|meaning| meaning.is_place())
        && found.meanings.iter().any(|meaning| meaning.is_demand());
    let is_of_sites =
        is_of_orders || (has_one_partner && (has_place || has_demand || !is_named_twice)) || (repeats && has_place);
    if measures.is_empty() || (is_of_sites && !is_said_to_be) {
        return None;
    }
    for column in columns().filter(|&column| is_own(column)).collect::<Vec<_>>() {
        if matches!(found.meanings[column], Meaning::Demand | Meaning::FixedCost) {
            table.meanings[column] = found.meanings[column];
        }
    }
    (table.meanings[from], table.meanings[to]) = (Meaning::From, Meaning::To);
    // A GIS adds the length of the straight line that it draws.
    if measures.len() > 1 {
        measures.retain(|&column| !has(&words(&table.titles[column]), "shape"));
    }
    match measures[..] {
        [column] => table.meanings[column] = Meaning::Distance,
        _ => table.rivals = measures.into_iter().map(|column| (column, Meaning::Distance)).collect(),
    }
    Some(table)
}

fn by_shape(sheet: &Sheet) -> Option<Table<'_>> {
    let first = first_full_row(sheet);
    let top = sheet.rows.get(first)?;
    let mut table = Table::under(sheet, (!is_number(top.get(top.width() - 1))).then_some(first), first);
    let start = usize::from(table.headings.len() == 4 && table.values(0).count_rows());
    let repeats = |column: usize| distinct(table.rows, &[column]) < table.rows.len().min(SAMPLE);
    let is_list = table.headings.len() == start + 3
        && repeats(start)
        && repeats(start + 1)
        && distinct(table.rows, &[start, start + 1]) == table.rows.len().min(SAMPLE);
    is_list.then(|| {
        table.meanings[start..].copy_from_slice(&[Meaning::From, Meaning::To, Meaning::Distance]);
        table
    })
}

/// More rows than one origin can have, so that a sample holds at least two.
const SAMPLE: usize = 12_000;

fn distinct(rows: &[Row], columns: &[usize]) -> usize {
    let cells = |row| [columns[0], columns[columns.len() - 1]].map(|column| Row::get(row, column));
    rows.iter().take(SAMPLE).map(cells).collect::<HashSet<_>>().len()
}

/// Whether the column has one value for each place at that end.
fn goes_with(rows: &[Row], column: usize, end: usize) -> bool {
    let mut seen = HashMap::new();
    rows.iter()
        .filter(|row| !is_blank(row.get(column)))
        .all(|row| *seen.entry(row.get(end)).or_insert(row.get(column)) == row.get(column))
}

pub fn settle(table: &mut Table, has_demand_elsewhere: bool, reading: &mut Reading) {
    let told: Vec<usize> = table.columns(Meaning::Distance).filter(|column| table.told.contains(column)).collect();
    if let Some(&chosen) = told.last() {
        let others: Vec<usize> = table.columns(Meaning::Distance).filter(|&column| column != chosen).collect();
        others.into_iter().for_each(|column| table.meanings[column] = Meaning::Ignore);
    }
    if !table.has(Meaning::Distance) {
        choose_measure(table, reading);
    }
    let ends: Vec<usize> = table.columns(Meaning::From).chain(table.columns(Meaning::To)).collect();
    let is_of_an_end = |column: usize| ends.iter().any(|&end| goes_with(table.rows, column, end));
    if has_demand_elsewhere {
        let unused: Vec<usize> = table.columns(Meaning::Demand).collect();
        unused.into_iter().for_each(|column| table.meanings[column] = Meaning::Ignore);
    } else if !table.has(Meaning::Demand) {
        let mut columns = questions::amounts(table);
        columns.retain(|&column| {
            let title = &table.titles[column];
            !is_measure(title) && !has(&words(title), FACTS) && end_of(title).is_none() && is_of_an_end(column)
        });
        questions::choose(table, Meaning::Demand, &columns, [Fix::AddDemands, Fix::NoDemand], reading);
    }
}

/// The total of the others, or the only one in the unit that the user wants, or else the one that they choose.
fn choose_measure(table: &mut Table, reading: &mut Reading) {
    let rivals: Vec<usize> =
        table.rivals.iter().filter(|rival| rival.1 == Meaning::Distance).map(|rival| rival.0).collect();
    let others = |column: usize| rivals.iter().copied().filter(|&other| other != column).collect::<Vec<_>>();
    let only = |passes: &dyn Fn(&str) -> bool| {
        let mut passing = rivals.iter().copied().filter(|&column| passes(&table.titles[column]));
        passing.next().filter(|_| passing.next().is_none())
    };
    let by_unit = reading.choices.unit.as_deref().and_then(Unit::named).and_then(|wanted| {
        let kind = if wanted.is_time() { "time,duration,traveltime,drivetime" } else { "distance,dist,length" };
        only(&|title| Unit::in_heading(title) == Some(wanted)).or_else(|| {
            only(&|title| {
                Unit::in_heading(title).map_or(has(&words(title), kind), |unit| unit.is_time() == wanted.is_time())
            })
        })
    });
    let total = rivals.iter().copied().find(|&column| is_sum(table.rows, column, &others(column)));
    let titles: Vec<String> = rivals.iter().map(|&column| table.title(column)).collect();
    let name = &table.sheet.name;
    if let Some(column) = total.or(by_unit) {
        reading.note(format!("{name}: of {}, the distance is {}.", listed(&titles, 10), table.title(column)));
        table.meanings[column] = Meaning::Distance;
    } else if let Some(&first) = rivals.first() {
        let text = format!("{name}: which is the distance? It could be {}.", listed(&titles, MOST_COLUMNS));
        let offered = rivals.iter().map(|&column| (column, table.titles[column].as_str()));
        match reading.ask_column(text, table.index, Meaning::Distance, offered, &[]) {
            Some(Fix::Column { column, .. }) => table.meanings[column] = Meaning::Distance,
            _ => table.meanings[first] = Meaning::Distance,
        }
    }
}

pub fn read(table: &Table, reading: &mut Reading) -> Result<Routes, Invalid> {
    let name = &table.sheet.name;
    let [from, to, measure] = [Meaning::From, Meaning::To, Meaning::Distance].map(|meaning| {
        table
            .column(meaning)
            .ok_or_else(|| Invalid::new(name, format!("is a from-to list, but has no column for {}", meaning.label())))
    });
    let (ends, measure) = ([from?, to?], measure?);
    let is_data = |row: &&Row| {
        let is_total =
            ends.iter().any(|&end| row.get(end).is_empty()) && row.filled().next().is_some_and(rows::is_total);
        row.filled().count() > 1 && !is_total && !row.cells().eq(table.headings.iter().copied())
    };
    let rows = rows::shown(table, table.rows.iter().filter(is_data).collect(), reading);
    // For each end: the first row of each place, and the place of each row.
    let (mut firsts, mut places) = (<[Vec<&Row>; 2]>::default(), <[Vec<usize>; 2]>::default());
    for (side, &end) in ends.iter().enumerate() {
        let (mut by_text, mut by_key) = (HashMap::new(), HashMap::new());
        for &row in &rows {
            if row.get(end).is_empty() {
                return Err(table.unfit(row, end, "a name or an id"));
            }
            // Two spellings of a name are one place.
            let by_spelling = || *by_key.entry(key(row.get(end))).or_insert(firsts[side].len());
            let place = *by_text.entry(row.get(end)).or_insert_with(by_spelling);
            firsts[side].extend((place == firsts[side].len()).then_some(row));
            places[side].push(place);
        }
    }
    check_size(name, firsts.each_ref().map(Vec::len))?;
    let cells = Cells::new(table, &table.titles[measure], rows.iter().map(|&row| (row, measure)), reading)?;
    let mut distances = vec![vec![f64::NAN; firsts[1].len()]; firsts[0].len()];
    for (index, row) in rows.iter().enumerate() {
        reading.progress(index, rows.len());
        cells.read(row, measure, &mut distances[places[0][index]][places[1][index]], reading)?;
    }
    let sides = [0, 1].map(|side| side_of(table, ends, side, &firsts[side]));
    let mut routes = Routes { name: name.clone(), sides, distances, unit: cells.unit, is_list: true };
    for column in table.columns(Meaning::Demand).chain(table.columns(Meaning::FixedCost)) {
        let is_demand = table.meanings[column] == Meaning::Demand;
        let likelier = routes.customer_side().unwrap_or(0) ^ usize::from(!is_demand);
        let fitting = [likelier, 1 - likelier].into_iter().find(|&side| goes_with(table.rows, column, ends[side]));
        if fitting.is_none() {
            let (title, end) = (table.title(column), table.title(ends[likelier]));
            let text = format!("{name}: {title} differs between the rows of one {end}.");
            let fixes: &[Fix] = if is_demand { &[Fix::AddRows, Fix::NoDemand] } else { &[Fix::NoFixedCost] };
            if reading.ask(text, fixes) != Some(Fix::AddRows) {
                continue;
            }
        }
        let (side, numbers) = (fitting.unwrap_or(likelier), Numbers::new(table, &rows, column, Ok(None), reading));
        let mut amounts = vec![None; firsts[side].len()];
        for (row, &place) in rows.iter().zip(&places[side]).filter(|(row, _)| !is_blank(row.get(column))) {
            let before = amounts[place].filter(|_| fitting.is_none()).unwrap_or(0.0);
            amounts[place] = Some(before + numbers.within(row, [0.0, 1e30], "a number of 0 or more")?);
        }
        if let Some(place) = amounts.iter().position(Option::is_none) {
            numbers.ask_about_blank(firsts[side][place], &[Fix::BlankIsZero], reading);
        }
        let side = &mut routes.sides[side];
        let sums = if is_demand { &mut side.demands } else { &mut side.costs }.get_or_insert(vec![0.0; amounts.len()]);
        sums.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += amount.unwrap_or(0.0));
    }
    Ok(routes)
}

/// An end may have a name beside its id. ArcGIS joins the names of both ends with a dash.
fn side_of(table: &Table, ends: [usize; 2], side: usize, firsts: &[&Row]) -> Side {
    let labels_in = |column: usize| firsts.iter().map(|row| unguarded(row.get(column)).to_owned()).collect::<Vec<_>>();
    let (end, mut labels) = (end_of(&table.titles[ends[side]]), vec![labels_in(ends[side])]);
    for column in table.columns(Meaning::Ignore) {
        let title = &table.titles[column];
        if end.is_some() && end_of(title) == end && goes_with(table.rows, column, ends[side]) {
            labels.push(labels_in(column));
        } else if is(&words(title), "name") && firsts.iter().all(|row| row.get(column).matches(" - ").count() == 1) {
            labels.push(
                firsts.iter().filter_map(|row| row.get(column).split(" - ").nth(side)).map(str::to_owned).collect(),
            );
        }
    }
    labels.sort_by_key(|names| {
        names.iter().collect::<HashSet<_>>().len() < names.len() || names.iter().all(|name| is_number(name))
    });
    Side { heading: words(&table.titles[ends[side]]), labels, ..Side::default() }
}
