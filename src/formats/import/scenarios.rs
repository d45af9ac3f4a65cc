//! Scenarios of demand, from columns, from rows that name theirs, or from a list of their own.

use super::amounts::{Numbers, scenario_name};
use super::entry::Entry;
use super::layout::Table;
use super::number::{Mark, Numeral};
use super::report::{Reading, listed, quoted};
use super::vocabulary::{self as lists, has, key, words};
use super::{Fix, Meaning, TableRole, questions, rows};
use crate::problem::{Invalid, MAX_SCENARIOS, Scenario, shown};

const FACTOR: &str = "factor,multiplier,multiple,scale,faktor,facteur";
const GROWTH: &str = "growth,change,uplift,wachstum,croissance,crecimiento";

/// A scenario, before it has demands.
#[derive(Default)]
pub struct Case {
    name: String,
    probability: Option<f64>,
    /// On each site's usual demand.
    factor: Option<f64>,
}

fn column_of(table: &Table, phrases: &str) -> Option<usize> {
    (0..table.titles.len())
        .find(|&column| has(&words(&table.titles[column]), phrases) && table.values(column).are_numbers())
}

/// Whether the table has a row for each scenario.
pub fn is_list(table: &Table) -> bool {
    let is_named = table.has(Meaning::Scenario) || has(&table.name_words(), lists::SCENARIO);
    let names = table.values(table.column(Meaning::Scenario).unwrap_or(0));
    is_named
        && names.distinct() == names.0.len()
        && [lists::PROBABILITY, FACTOR, GROWTH].iter().any(|phrases| column_of(table, phrases).is_some())
        && (table.has(Meaning::Scenario) || table.titles.len() <= 4)
}

/// On a sheet of scenarios, each column of amounts is one, whatever it is called.
pub fn mark_columns(table: &mut Table) {
    if !has(&table.name_words(), lists::SCENARIO)
        || table.has(Meaning::Scenario)
        || !table.sheet.name.contains(", sheet ")
    {
        return;
    }
    for column in std::mem::take(&mut table.guessed) {
        if table.meanings[column].is_numeric() {
            table.meanings[column] = Meaning::Ignore;
        }
    }
    table.rivals.retain(|&(_, meaning)| meaning != Meaning::Demand);
    questions::amounts(table).into_iter().for_each(|column| table.meanings[column] = Meaning::ScenarioDemand);
}

/// The scenarios that the tables name, in order. It gives each entry that has only scenarios its usual demand.
pub fn cases(
    tables: &[(Table, TableRole)],
    entries: &mut [Entry],
    reading: &mut Reading,
) -> Result<Vec<Case>, Invalid> {
    let mut cases: Vec<Case> = Vec::new();
    for (name, _) in entries.iter().flat_map(|entry| &entry.scenarios) {
        if !cases.iter().any(|case| case.name == *name) {
            case(&mut cases, name)?;
        }
    }
    let count = cases.len();
    for (table, role) in tables {
        match role {
            TableRole::Scenarios => read_list(table, &mut cases, reading)?,
            TableRole::Sites | TableRole::Customers | TableRole::Details => {
                read_probabilities(table, &mut cases, reading)?
            }
            _ => {}
        }
    }
    if let Some(case) = cases[count..].iter().find(|case| case.factor.is_none()) {
        return Err(Invalid::new(
            "the scenario",
            format!("{} has no demands: give it a column, or a factor", quoted(&case.name)),
        ));
    }
    if !cases.is_empty() {
        weigh(&mut cases, reading)?;
        let has_usual = |table: &Table| table.has(Meaning::Demand) && !table.has(Meaning::Scenario);
        let is_detailed = tables.iter().any(|(table, role)| *role == TableRole::Details && has_usual(table));
        let mut lacking: Vec<&mut Entry> = entries
            .iter_mut()
            .filter(|entry| !entry.scenarios.is_empty() && !has_usual(entry.table) && !is_detailed)
            .collect();
        give_usual_demands(&mut lacking, &cases, reading);
    }
    Ok(cases)
}

fn case<'c>(cases: &'c mut Vec<Case>, name: &str) -> Result<&'c mut Case, Invalid> {
    let index = cases.iter().position(|case| key(&case.name) == key(name)).unwrap_or(cases.len());
    if index == MAX_SCENARIOS {
        return Err(Invalid::new("the tables", format!("have more scenarios than the limit of {MAX_SCENARIOS}")));
    }
    cases.extend((index == cases.len()).then(|| Case { name: name.to_owned(), ..Case::default() }));
    Ok(&mut cases[index])
}

fn read_list(table: &Table, cases: &mut Vec<Case>, reading: &mut Reading) -> Result<(), Invalid> {
    let names = table.column(Meaning::Scenario).unwrap_or(0);
    let rows: Vec<_> =
        table.rows.iter().filter(|row| row.filled().count() > 1 && !rows::is_total(row.get(names))).collect();
    let [probability, factor, growth] = [lists::PROBABILITY, FACTOR, GROWTH].map(|phrases| {
        column_of(table, phrases).map(|column| (column, Numbers::new(table, &rows, column, Ok(None), reading)))
    });
    for row in rows {
        let case = case(cases, row.get(names))?;
        case.probability = probability.map(|(_, numbers)| numbers.probability(row)).transpose()?;
        if let Some((_, numbers)) = factor {
            case.factor = Some(numbers.within(row, [0.0, 1e6], "a factor of 0 or more")?);
        } else if let Some((column, numbers)) = growth {
            let is_percent =
                table.titles[column].contains('%') && !row.get(column).contains('%') && !table.sheet.is_typed;
            let [whole, most] =
                if is_percent { [100.0, 1e4] } else { [1.0, if row.get(column).contains('%') { 100.0 } else { 2.0 }] };
            case.factor = Some(1.0 + numbers.within(row, [-whole, most], "a percentage, such as 10%")? / whole);
        }
    }
    Ok(())
}

/// From a heading such as "Low (25%)", from a row of their own, or from a column beside the scenario's name.
fn read_probabilities(table: &Table, cases: &mut Vec<Case>, reading: &mut Reading) -> Result<(), Invalid> {
    let row = table
        .has(Meaning::ScenarioDemand)
        .then(|| table.rows.iter().find(|row| rows::is_of_probabilities(table, row)))
        .flatten();
    for column in table.columns(Meaning::ScenarioDemand) {
        let title = &table.titles[column];
        let in_title =
            title.split(['(', ')']).nth(1).filter(|text| text.ends_with('%') && !text.starts_with(['+', '-']));
        let text = row.map(|row| row.get(column)).or(in_title);
        if let Some(probability) = text.and_then(|text| Numeral::read(text).under(Mark::Point)) {
            case(cases, &scenario_name(title))?.probability = Some(probability);
        }
    }
    if let Some((names, column)) = table.column(Meaning::Scenario).zip(table.column(Meaning::DemandProbability)) {
        let mut rows: Vec<_> =
            table.rows.iter().filter(|row| cases.iter().any(|case| case.name == row.get(names))).collect();
        rows.retain(|row| !row.get(column).is_empty());
        let numbers = Numbers::new(table, &rows, column, Ok(None), reading);
        for row in rows {
            let (probability, case) =
                (numbers.probability(row)?, cases.iter_mut().find(|case| case.name == row.get(names)));
            if case.and_then(|case| case.probability.replace(probability)).is_some_and(|before| before != probability) {
                return Err(table.unfit(row, column, "the same in every row of one scenario"));
            }
        }
    }
    Ok(())
}

fn weigh(cases: &mut [Case], reading: &mut Reading) -> Result<(), Invalid> {
    if cases.iter().all(|case| case.probability.is_none()) {
        let names: Vec<String> = cases.iter().map(|case| quoted(&case.name)).collect();
        reading.note(format!(
            "No probabilities are given, so these scenarios are equally likely: {}.",
            listed(&names, 10)
        ));
        cases.iter_mut().for_each(|case| case.probability = Some(1.0));
    } else if let Some(case) = cases.iter().find(|case| case.probability.is_none()) {
        return Err(Invalid::new(
            "the scenario",
            format!("{} has no probability, but others have", quoted(&case.name)),
        ));
    } else {
        let total: f64 = cases.iter().filter_map(|case| case.probability).sum();
        if (total - 1.0).abs() > 1e-6 && (total - 100.0).abs() > 1e-4 {
            let total = shown((total * 1e9).round() / 1e9);
            reading.ask(
                format!("The scenarios have probabilities that sum to {total}, but they must sum to 1."),
                &[Fix::Normalise],
            );
        }
    }
    let total: f64 = cases.iter().filter_map(|case| case.probability).sum();
    cases
        .iter_mut()
        .flat_map(|case| &mut case.probability)
        .for_each(|probability| *probability /= total.max(f64::MIN_POSITIVE));
    Ok(())
}

/// A model without scenarios uses the base case, or with the user's consent the mean.
fn give_usual_demands(entries: &mut [&mut Entry], cases: &[Case], reading: &mut Reading) {
    let Some(table) = entries.first().map(|entry| entry.table) else { return };
    let bases: Vec<&Case> =
        cases.iter().filter(|case| cases.len() == 1 || has(&words(&case.name), lists::BASE_CASE)).collect();
    let mut base = bases.first().copied().filter(|_| bases.len() == 1);
    let uses_scenarios = reading.choices.intended_model.as_deref().is_some_and(|model| model.kind.has_scenarios());
    if let Some(base) = base {
        reading.note(format!("Models without scenarios use the demands of {}.", quoted(&base.name)));
    } else if !uses_scenarios {
        let names: Vec<String> = cases.iter().map(|case| quoted(&case.name)).collect();
        let text = format!(
            "Which demands should a model without scenarios use? No scenario is plainly the base case: {}.",
            listed(&names, 10)
        );
        let offered = table.columns(Meaning::ScenarioDemand).map(|column| (column, table.titles[column].as_str()));
        if let Some(Fix::Column { column, .. }) =
            reading.ask_column(text, table.index, Meaning::Demand, offered, &[Fix::UseMeanDemand])
        {
            base = cases.iter().find(|case| case.name == scenario_name(&table.titles[column]));
        }
    }
    for entry in entries {
        entry.site.demand = 0.0;
        let mean = || cases.iter().map(|case| case.probability.unwrap_or(0.0) * case.demand(entry)).sum();
        entry.site.demand = base.map_or_else(mean, |base| base.demand(entry));
    }
}

impl Case {
    /// A site that no scenario names keeps its usual demand. One that only others name has none in this.
    fn demand(&self, entry: &Entry) -> f64 {
        let is_own = |name: &String| *name == self.name || name.eq_ignore_ascii_case(&self.name);
        let own = entry
            .scenarios
            .iter()
            .filter(|(name, _)| is_own(name))
            .map(|&(_, demand)| demand)
            .reduce(|sum, more| sum + more);
        let is_usual = self.factor.is_some() || entry.scenarios.is_empty();
        own.unwrap_or(if is_usual { entry.site.demand * self.factor.unwrap_or(1.0) } else { 0.0 })
    }

    /// `demands` are those of the problem's sites, of which the first are the entries.
    pub fn scenario(&self, entries: &[Entry], demands: impl Iterator<Item = f64>) -> Scenario {
        let demand = |(site, usual): (usize, f64)| match entries.get(site).filter(|entry| !entry.scenarios.is_empty()) {
            Some(entry) => self.demand(entry),
            None => usual * self.factor.unwrap_or(1.0),
        };
        Scenario::new(&self.name, self.probability.unwrap_or(0.0), demands.enumerate().map(demand).collect())
    }
}
