//! A grid of distances, with names along its top and down its side, and perhaps demands or costs in its margins.

use std::collections::HashSet;

use super::cells::{Cells, are_measures, is_measure, is_sum};
use super::routes::{Routes, Side, check_size};
use crate::formats::import::amounts::Numbers;
use crate::formats::import::columns::{FAINT, WITHIN, bare_words, is_about_place, is_id};
use crate::formats::import::layout::{HEADER_ROWS, Table, first_full_row};
use crate::formats::import::money::multiple_in;
use crate::formats::import::number::{Mark, Numeral, is_blank};
use crate::formats::import::report::{Reading, listed, quoted};
use crate::formats::import::sheet::{Row, Sheet, unguarded};
use crate::formats::import::units::Unit;
use crate::formats::import::values::is_number;
use crate::formats::import::vocabulary::{self as lists, has, has_any, is, key, words};
use crate::formats::import::{Fix, Meaning, gazetteer, marks, questions, rows};
use crate::problem::{Invalid, MAX_TABLED_SITES};

/// `known` has the keys of the sites in other tables.
pub fn find<'a>(sheet: &'a Sheet, is_said_to_be: bool, known: &HashSet<String>) -> Option<Table<'a>> {
    let first = first_full_row(sheet);
    let top = sheet.rows.get(first)?;
    if let Some(table) = unnamed(sheet, 0, false).or_else(|| unnamed(sheet, first, is_said_to_be)) {
        return Some(table);
    }
    // The numbers of a later row could pass for names.
    let headers = (first..sheet.rows.len().min(first + 4)).take_while(|&index| {
        index == first || sheet.rows[index - 1].filled().count() < sheet.rows[index].filled().count()
    });
    let mut tables = headers.filter(|_| top.width() > 1).map(|header| under(sheet, header));
    tables.find(|table| is_grid(table, known)).or_else(|| is_said_to_be.then(|| under(sheet, first)))
}

/// A square with zeros down its diagonal, that lacks the names of its rows, its columns or both.
fn unnamed(sheet: &Sheet, first: usize, is_said_to_be: bool) -> Option<Table<'_>> {
    let is_square = |header: usize, start: usize| {
        let rows = &sheet.rows[first + header..];
        let is_zero = |cell: &str| Numeral::read(cell).under(Mark::Point) == Some(0.0);
        rows.len() > 2
            && rows.iter().map(Row::width).max() == Some(start + rows.len())
            && rows.iter().enumerate().all(|(index, row)| is_zero(row.get(start + index)))
    };
    let top = &sheet.rows[first];
    let names_values = top.cells().any(|cell| !is_number(cell) && margin(cell).is_some());
    let shape = [[0, 0], [1, 0], [0, 1]].into_iter().find(|&[header, start]| is_square(header, start) && !names_values);
    let [header, start] = shape.or((is_said_to_be && top.cells().all(is_number)).then_some([0, 0]))?;
    let mut table = Table::under(sheet, (header == 1).then_some(first), first);
    table.meanings.fill(Meaning::Distance);
    table.meanings[..start].fill(Meaning::Name);
    Some(table)
}

/// What a row or column at the edge holds, if its label is no site's: `Ignore` for totals and the like.
///
/// Every word must be known, since "Cedar Supply" and "Smith Sales" are sites.
fn margin(label: &str) -> Option<Meaning> {
    const FILLERS: &str =
        "of,per,in,to,the,a,all,σ,min,max,minimum,maximum,avg,nearest,fixed,site,facility,operating,sum";
    let words = bare_words(label);
    let is_known = |word: &str| {
        let amounts =
            [lists::QUANTITY, lists::TAKINGS, lists::COST, lists::CAPACITY, lists::TOTAL, lists::MEASURE, FILLERS];
        has_any(word, &amounts) || lists::periods_a_year(word).is_some() || (word.len() == 4 && is_number(word))
    };
    let are_known = words.split(' ').all(is_known) && !is_number(label) && !is(&words, "a,site,facility,road,mi,mo");
    match Meaning::of(label) {
        Some((meaning @ (Meaning::Demand | Meaning::FixedCost), _)) => {
            let is_plain = has_any(&words, &[lists::DEMAND, lists::FIXED_COST]) && !is_about_place(label);
            (is_plain || are_known).then_some(meaning)
        }
        Some((meaning, rank)) if rank < WITHIN && meaning != Meaning::Name => Some(Meaning::Ignore),
        Some((meaning, rank)) if rank < FAINT && meaning.is_coordinate() => Some(Meaning::Ignore),
        Some((Meaning::Name, _)) => None,
        _ => (are_known || rows::is_total(label)).then_some(Meaning::Ignore),
    }
}

/// The margin that each label is. "Demand 1" to "Demand 9" are sites, and so is a label that the other side has too.
fn margins(labels: &[&str], across: &[&str]) -> Vec<Option<Meaning>> {
    let across: HashSet<String> = across.iter().map(|label| key(label)).collect();
    let is_lettered = labels.iter().any(|label| label.len() == 1 && !"xyzXYZ".contains(label));
    let is_site = |label: &str| {
        (is_lettered && label.len() == 1)
            || (across.contains(&key(label)) && !(rows::is_total(label) || label == "All" || label == "Σ"))
    };
    let is_near_edge = |place: usize| place < 8 || place + 8 >= labels.len();
    let of = |(place, label): (usize, &&str)| is_near_edge(place).then(|| margin(label).filter(|_| !is_site(label)))?;
    let mut found: Vec<Option<Meaning>> = labels.iter().enumerate().map(of).collect();
    let demands = found.iter().filter(|&&one| one == Some(Meaning::Demand)).count();
    if demands > 1 && !found.iter().enumerate().any(|(place, one)| one.is_none() && is_near_edge(place)) {
        found.iter_mut().filter(|one| **one == Some(Meaning::Demand)).for_each(|one| *one = None);
    }
    found
}

fn under(sheet: &Sheet, header: usize) -> Table<'_> {
    let mut table = Table::under(sheet, Some(header), 0);
    let sample = &table.rows[..table.rows.len().min(HEADER_ROWS)];
    // R leaves out the corner.
    if !sample.is_empty() && sample.iter().all(|row| row.width() == table.headings.len() + 1) {
        table = Table::with_headings(sheet, [""].into_iter().chain(table.headings).collect(), table.rows);
    }
    let width = table.headings.len();
    let first =
        sample.iter().filter_map(|row| row.cells().position(|cell| !cell.is_empty())).min().unwrap_or(0).min(width - 1);
    let is_label = |&column: &usize| {
        let (values, heading) = (table.values(column), table.headings[column]);
        let is_of_ids = is(&words(heading), "name,site") || (is_id(heading) && !heading.contains(char::is_numeric));
        column == first || is_of_ids || (!values.is_empty() && !are_measures(&table, column))
    };
    let start = first + (first..width.min(first + 4)).take_while(is_label).count();
    let is_readable = |&column: &usize| {
        let values = table.values(column);
        !values.are_numbers() && values.distinct() == values.0.len()
    };
    let names = (first..start).find(is_readable).unwrap_or(start - 1);
    let sides: Vec<&str> = table.rows.iter().take(MAX_TABLED_SITES).map(|row| row.get(names)).collect();
    table.meanings[first..start].fill(Meaning::Id);
    table.meanings[names] = Meaning::Name;
    for (column, margin) in (start..).zip(margins(&table.headings[start..], &sides)) {
        let (heading, values) = (table.headings[column], table.values(column));
        let is_of_remarks =
            || !values.is_empty() && !values.0.iter().any(|cell| is_measure(cell)) && !sides.contains(&heading);
        table.meanings[column] = if (heading.is_empty() && values.is_empty()) || is_of_remarks() {
            Meaning::Ignore
        } else {
            margin.unwrap_or(Meaning::Distance)
        };
    }
    let measures: Vec<usize> = table.columns(Meaning::Distance).collect();
    if let Some((&last, parts)) = measures.split_last().filter(|_| measures.len() != table.rows.len()) {
        table.meanings[last] = if is_sum(table.rows, last, parts) { Meaning::Ignore } else { Meaning::Distance };
    }
    table
}

fn label_columns<'t>(table: &'t Table) -> impl Iterator<Item = usize> + 't {
    table.columns(Meaning::Name).chain(table.columns(Meaning::Id))
}

fn corner<'t>(table: &Table<'t>) -> &'t str {
    label_columns(table).max().map_or("", |column| table.headings[column])
}

fn side_keys(table: &Table) -> HashSet<String> {
    label_columns(table)
        .flat_map(|column| table.rows.iter().take(MAX_TABLED_SITES).map(move |row| key(row.get(column))))
        .collect()
}

fn is_grid(table: &Table, known: &HashSet<String>) -> bool {
    let columns: Vec<usize> = table.columns(Meaning::Distance).collect();
    let tops: Vec<&str> = columns.iter().map(|&column| table.headings[column]).collect();
    let is_numeric =
        columns.iter().take(20).all(|&column| table.values(column).is_empty() || are_measures(table, column));
    if tops.len() < 2 || table.rows.is_empty() || !is_numeric {
        return false;
    }
    let are_most = |passes: &dyn Fn(&str) -> bool| {
        let count = tops.iter().filter(|top| passes(top)).count();
        count > 1 && 2 * count > tops.len()
    };
    let sides = side_keys(table);
    // A first row of data is no header, although its numbers may be among the ids.
    if is_number(corner(table)) {
        return false;
    }
    if are_most(&|top| sides.contains(&key(top)))
        && !(tops.iter().all(|top| is_number(top)) && tops.len() < 3 && table.rows.len() > 3)
    {
        return true;
    }
    let is_place = |column: usize| {
        Meaning::of(table.headings[column]).is_some_and(|(meaning, rank)| meaning.is_place() && rank < FAINT)
    };
    let is_located = (0..table.headings.len()).any(|column| {
        table.meanings[column] != Meaning::Distance && is_place(column) && table.meanings[column] != Meaning::Name
    });
    let is_case =
        |top: &str| has_any(&words(top), &[lists::BASE_CASE, lists::OTHER_CASE]) && gazetteer::guess(top).is_none();
    if is_located || tops.iter().all(|top| is_case(top)) || has(&table.name_words(), lists::SCENARIO) {
        return false;
    }
    let corner = corner(table);
    let has_open_corner = corner.is_empty()
        || corner.contains(['\\', '↓'])
        || has_any(&words(corner), &["from,von,origin", lists::MEASURE])
        || Unit::in_heading(corner).is_some();
    let is_amount = |row: &Row| row.filled().next().and_then(margin).is_some_and(Meaning::is_numeric);
    has_open_corner
        || table.rows.iter().take(1).chain(table.rows.iter().rev().take(4)).any(is_amount)
        || has(&table.name_words(), "distance,distances,matrix,entfernungen,distancias,travel times")
        || are_most(&|top| known.contains(&key(top)))
        || (!is_place(label_columns(table).next().unwrap_or(0))
            && tops.iter().take(50).all(|top| has(&words(top), lists::FACILITY) || gazetteer::guess(top).is_some()))
}

/// In a grid that is otherwise square, a column that has no row may be a margin under an unknown heading.
pub fn settle(table: &mut Table, reading: &mut Reading) {
    let demands: Vec<usize> = table.columns(Meaning::Demand).collect();
    if demands.len() > 1 {
        demands.iter().for_each(|&column| table.meanings[column] = Meaning::Ignore);
        questions::choose(table, Meaning::Demand, &demands, [Fix::AddDemands, Fix::NoDemand], reading);
    }
    let sides = side_keys(table);
    let (shared, odd): (Vec<usize>, Vec<usize>) =
        table.columns(Meaning::Distance).partition(|&column| sides.contains(&key(table.headings[column])));
    let is_square =
        shared.len() > 2 && shared.len() == table.rows.iter().filter(|row| row.filled().count() > 1).count();
    let &[column] = &odd[..] else { return };
    if !is_square || table.told.contains(&column) || table.has(Meaning::Demand) {
        return;
    }
    let text = format!("{}: {} has a column but no row. Is it the demand?", table.sheet.name, table.title(column));
    let offered = [(column, table.titles[column].as_str())].into_iter();
    match reading.ask_column(text, table.index, Meaning::Demand, offered, &[Fix::MarginIsSite, Fix::NoDemand]) {
        Some(Fix::MarginIsSite) => {}
        Some(Fix::NoDemand) => table.meanings[column] = Meaning::Ignore,
        _ => table.meanings[column] = Meaning::Demand,
    }
}

pub fn read(table: &Table, reading: &mut Reading) -> Result<Routes, Invalid> {
    let (name, columns) = (&table.sheet.name, table.columns(Meaning::Distance).collect::<Vec<_>>());
    let label =
        |row| label_columns(table).map(|column| Row::get(row, column)).find(|cell| !cell.is_empty()).unwrap_or("");
    let tops: Vec<&str> = columns.iter().map(|&column| table.headings[column]).collect();
    // A note under the table has one cell. So may the row of a triangle or of an island, but it follows at once.
    let full = table
        .rows
        .iter()
        .rposition(|row| row.filled().count() > 1 || tops.contains(&label(row)))
        .map_or(0, |last| last + 1);
    let is_island = |&index: &usize| {
        let (row, text) = (&table.rows[index], label(&table.rows[index]));
        index > 0
            && row.number == table.rows[index - 1].number + 1
            && !text.contains([':', '*', '#'])
            && (1..4).contains(&text.split_whitespace().count())
    };
    let end = full + (full..table.rows.len()).take_while(is_island).count();
    check_size(name, [end.saturating_sub(16).max(end.min(1)), columns.len()])?;
    let all = rows::shown(table, table.rows[..end].iter().collect(), reading);
    if let Some(row) = all.iter().find(|row| row.width() > table.headings.len()) {
        return Err(table.invalid(row, row.width() - 1, "has a distance, but no name at the top".to_owned()));
    }
    let kinds = margins(&all.iter().map(|&row| label(row)).collect::<Vec<_>>(), &tops);
    let rows: Vec<&Row> = all.iter().zip(&kinds).filter(|(_, kind)| kind.is_none()).map(|(&row, _)| row).collect();
    check_size(name, [rows.len(), columns.len()])?;

    let cells = rows.iter().flat_map(|&row| columns.iter().map(move |&column| (row, column)));
    let corners: Vec<&str> = label_columns(table).map(|column| table.headings[column]).collect();
    let cells = Cells::new(table, &corners.join(" "), cells, reading)?;
    let mut distances = vec![vec![f64::NAN; columns.len()]; rows.len()];
    for (row, slots) in rows.iter().zip(&mut distances) {
        columns.iter().zip(slots).try_for_each(|(&column, slot)| cells.read(row, column, slot, reading))?;
    }
    let [mut side, mut top] = sides(table, &rows, &tops);
    side.demands = in_columns(table, &rows, Meaning::Demand, reading)?;
    side.costs = in_columns(table, &rows, Meaning::FixedCost, reading)?;
    let mut unused: Vec<String> = table
        .columns(Meaning::Ignore)
        .filter(|&column| !table.headings[column].is_empty())
        .map(|column| table.title(column))
        .collect();
    for (&row, kind) in all.iter().zip(kinds) {
        let amounts = match kind {
            Some(Meaning::Demand) => &mut top.demands,
            Some(Meaning::FixedCost) => &mut top.costs,
            _ => {
                unused.extend(kind.map(|_| format!("row {}, {}", row.number, quoted(label(row)))));
                continue;
            }
        };
        if amounts.replace(in_row(table, row, label(row), &columns, reading)?).is_some() {
            return Err(Invalid::new(
                table.sheet.place(row),
                "is a second row of demands or costs: keep one, or add them up",
            ));
        }
    }
    if !unused.is_empty() {
        reading.note(format!("{name}: left out, since they are no sites: {}.", listed(&unused, 10)));
    }
    Ok(Routes { name: name.clone(), sides: [side, top], distances, unit: cells.unit, is_list: false })
}

/// In a square, a side without names takes the other's.
fn sides(table: &Table, rows: &[&Row], tops: &[&str]) -> [Side; 2] {
    let labels_in = |column: usize| rows.iter().map(|row| unguarded(row.get(column)).to_owned()).collect();
    let down: Vec<Vec<String>> = label_columns(table).map(labels_in).collect();
    let along: Vec<String> = tops.iter().map(|top| unguarded(top).to_owned()).collect();
    let along = if along.iter().all(String::is_empty) { Vec::new() } else { vec![along] };
    let (above, below) = corner(table).split_once(['\\', '/']).unwrap_or((corner(table), ""));
    let side = |own: &[Vec<String>], other: &[Vec<String>], count: usize, heading: &str| match (own, other) {
        ([], [names, ..]) if names.len() == count => Side { labels: other.to_vec(), ..Side::default() },
        ([], _) => Side::numbered(count),
        _ => Side { heading: words(heading), labels: own.to_vec(), ..Side::default() },
    };
    [side(&down, &along, rows.len(), above), side(&along, &down, tops.len(), below)]
}

fn in_columns(
    table: &Table,
    rows: &[&Row],
    meaning: Meaning,
    reading: &mut Reading,
) -> Result<Option<Vec<f64>>, Invalid> {
    let mut sums = None;
    for column in table.columns(meaning) {
        let numbers = Numbers::new(table, rows, column, Ok(None), reading);
        for (row, sum) in rows.iter().zip(sums.get_or_insert(vec![0.0; rows.len()])) {
            if is_blank(row.get(column)) {
                numbers.ask_about_blank(row, &[Fix::BlankIsZero], reading);
            } else {
                *sum += numbers.within(row, [0.0, 1e30], "a number of 0 or more")?;
            }
        }
    }
    Ok(sums)
}

fn in_row(
    table: &Table,
    row: &Row,
    label: &str,
    columns: &[usize],
    reading: &mut Reading,
) -> Result<Vec<f64>, Invalid> {
    let mark = marks::decide(table, columns.iter().map(|&column| (row, column)), Ok(None), reading);
    let amount = |&column: &usize| {
        let amount = Numeral::read(row.get(column)).under(mark).filter(|&amount| amount >= 0.0);
        Ok(multiple_in(label) * amount.ok_or_else(|| table.unfit(row, column, "a number of 0 or more"))?)
    };
    columns.iter().map(amount).collect()
}
