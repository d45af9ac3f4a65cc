//! Reads the numbers of sites: demands, costs, probabilities and planar coordinates.

use super::entry::Entry;
use super::layout::Table;
use super::money::multiple_in;
use super::number::{Mark, Numeral, agreed_mark, is_blank};
use super::report::Reading;
use super::sheet::Row;
use super::units::{KM, MILES, Unit};
use super::values::is_unlimited;
use super::vocabulary::{self as lists, has, has_any, words};
use super::{Fix, Meaning, marks};
use crate::problem::{Invalid, MAX_SCENARIOS, Metric, Neighbourhood, Role};

/// A column of numbers, and how to read it.
#[derive(Clone, Copy)]
pub struct Numbers<'a> {
    table: &'a Table<'a>,
    column: usize,
    mark: Mark,
    scale: f64,
}

/// `sites` has the rows of each entry.
pub fn read(entries: &mut [Entry], sites: &[Vec<&Row>], reading: &mut Reading) -> Result<(), Invalid> {
    let table = entries[0].table;
    let rows: Vec<&Row> = sites.iter().flatten().copied().collect();
    let numeric: Vec<usize> = (0..table.meanings.len()).filter(|&column| table.meanings[column].is_numeric()).collect();
    let is_angle = |column: usize| matches!(table.meanings[column], Meaning::Lat | Meaning::Lon);
    let numeral = |row: &Row, column: usize| {
        if is_angle(column) { Numeral::read_angle(row.get(column)).0 } else { Numeral::read(row.get(column)) }
    };
    let evidence =
        agreed_mark(numeric.iter().flat_map(|&column| sites.iter().map(move |lines| numeral(lines[0], column))));
    let needs_service: Vec<bool> = entries.iter().map(|entry| entry.site.demand > 0.0).collect();
    for entry in entries.iter_mut().filter(|entry| entry.site.demand > 0.0) {
        entry.site.demand = if table.has(Meaning::Demand) { 0.0 } else { entry.lines as f64 };
    }
    for column in numeric.into_iter().filter(|&column| !is_angle(column)) {
        let meaning = table.meanings[column];
        // Beside the name of a scenario, it is the scenario's.
        if meaning == Meaning::DemandProbability && table.has(Meaning::Scenario) {
            continue;
        }
        let numbers = Numbers::new(table, &rows, column, evidence, reading);
        let heading = (meaning == Meaning::ScenarioDemand).then(|| scenario_name(&table.titles[column]));
        for ((entry, lines), &needs_service) in entries.iter_mut().zip(sites).zip(&needs_service) {
            if !meaning.is_demand() {
                read_number(entry, numbers, reading)?;
            } else if !entry.is_only_facility {
                add_demand(entry, lines, numbers, heading.as_deref(), needs_service, reading)?;
            }
        }
    }
    for (entry, _) in entries.iter_mut().zip(needs_service).filter(|(_, needs_service)| !needs_service) {
        let has_demand = entry.site.demand > 0.0 || entry.scenarios.iter().any(|&(_, demand)| demand > 0.0);
        if has_demand && !table.has(Meaning::DemandProbability) {
            entry.site.demand_probability = 1.0;
        }
    }
    Ok(())
}

/// "Demand: Boom" is Boom, and "demand_low" is low.
pub fn scenario_name(title: &str) -> String {
    if let Some((_, name)) = title.split_once(':') {
        return name.trim().to_owned();
    }
    let title = title.split_once('(').filter(|(_, rest)| rest.contains('%')).map_or(title, |(name, _)| name.trim());
    let words = words(title);
    let kept: Vec<&str> =
        words.split(' ').filter(|word| !has_any(word, &[lists::DEMAND, lists::QUANTITY, lists::TAKINGS])).collect();
    if kept.len() == words.split(' ').count() || kept.is_empty() { title.to_owned() } else { kept.join(" ") }
}

impl<'a> Numbers<'a> {
    pub fn new(
        table: &'a Table<'a>,
        rows: &[&Row],
        column: usize,
        evidence: Result<Option<Mark>, ()>,
        reading: &mut Reading,
    ) -> Self {
        let mark = marks::decide(table, rows.iter().map(|&row| (row, column)), evidence, reading);
        let mut numbers = Self { table, column, mark, scale: 1.0 };
        numbers.scale = numbers.scale(rows, reading);
        numbers
    }

    /// What the bare numbers are to be multiplied by: the heading may give a unit.
    fn scale(self, rows: &[&Row], reading: &mut Reading) -> f64 {
        let Self { table, column, mark, .. } = self;
        let title = table.titles[column].as_str();
        let scale = match table.meanings[column] {
            Meaning::DemandProbability | Meaning::FailureProbability => {
                let is_large = |row: &&&Row| {
                    Numeral::read(row.get(column)).under(mark).is_some_and(|chance| chance > 1.0 && chance <= 100.0)
                };
                let is_marked = title.contains('%') || has(&words(title), "percent,pct");
                return match rows.iter().find(is_large) {
                    // A workbook stores 5% as 0.05, whatever the heading says.
                    None if is_marked && !table.sheet.is_typed => 0.01,
                    None => 1.0,
                    Some(_) if is_marked => 0.01,
                    Some(row) => {
                        reading
                            .ask(format!("{}.", table.unfit(row, column, "a number from 0 to 1")), &[Fix::Percentages]);
                        0.01
                    }
                };
            }
            Meaning::Demand | Meaning::ScenarioDemand | Meaning::FixedCost => {
                multiple_in(title)
                    * lists::periods_a_year(&words(title)).filter(|_| table.is_made_yearly).unwrap_or(1.0)
            }
            Meaning::Capacity => {
                let periods = lists::periods_a_year(&words(title)).zip(table.demand_periods);
                multiple_in(title) * periods.map_or(1.0, |(own, of_demand)| own / of_demand)
            }
            Meaning::Radius if !table.has(Meaning::X) => {
                let miles = Metric::EARTH_MILES / Metric::EARTH_KILOMETRES;
                match (Unit::in_heading(title), reading.choices.wants_kilometres()) {
                    (Some(MILES), false) | (None, _) => 1.0,
                    (Some(unit), true) => unit.factor_to(KM).unwrap_or(1.0),
                    (Some(unit), false) => unit.factor_to(KM).map_or(1.0, |km| km * miles),
                }
            }
            _ => 1.0,
        };
        if scale != 1.0 {
            let (name, title) = (&table.sheet.name, table.title(column));
            reading.note(format!("{name}: {title} was multiplied by {scale}, for the unit in its heading."));
        }
        scale
    }

    pub fn within(self, row: &Row, [low, high]: [f64; 2], needs: &str) -> Result<f64, Invalid> {
        let cell = row.get(self.column);
        let scaled = |value: f64| match self.scale {
            _ if cell.contains('%') => value,
            0.01 => value / 100.0,
            scale => value * scale,
        };
        let value = Numeral::read(cell).under(self.mark).map(scaled).filter(|value| (low..=high).contains(value));
        value.ok_or_else(|| self.table.unfit(row, self.column, needs))
    }

    pub fn probability(self, row: &Row) -> Result<f64, Invalid> {
        self.within(row, [0.0, 1.0], "a number from 0 to 1, or a percentage")
    }

    pub fn ask_about_blank(self, row: &Row, fixes: &[Fix], reading: &mut Reading) -> Option<Fix> {
        reading.ask(format!("{}.", self.table.unfit(row, self.column, "a number")), fixes)
    }
}

fn add_demand(
    entry: &mut Entry,
    lines: &[&Row],
    numbers: Numbers,
    heading: Option<&str>,
    needs_service: bool,
    reading: &mut Reading,
) -> Result<(), Invalid> {
    const NEEDS: &str = "a number of 0 or more";
    let (table, mut total, mut returned) = (entry.table, 0.0, None);
    let scenario_column = table.column(Meaning::Scenario);
    // Among a customer's orders, a negative line is a return.
    let least = if lines.len() > 1 && scenario_column.is_none() { -1e30 } else { 0.0 };
    for &line in lines {
        let is_blank = is_blank(line.get(numbers.column));
        if is_blank && needs_service {
            numbers.ask_about_blank(line, &[Fix::BlankIsZero], reading);
        }
        let demand = if is_blank { 0.0 } else { numbers.within(line, [least, 1e30], NEEDS)? };
        (total, returned) = (total + demand, returned.or((demand < 0.0).then_some(line)));
        match heading
            .or(scenario_column.map(|column| line.get(column)))
            .filter(|name| !name.is_empty() || needs_service)
        {
            None => entry.site.demand += demand,
            Some(name) => match entry.scenarios.iter().position(|(other, _)| other == name) {
                Some(known) => entry.scenarios[known].1 += demand,
                None if entry.scenarios.len() < MAX_SCENARIOS => entry.scenarios.push((name.to_owned(), demand)),
                None => {
                    return Err(Invalid::new(
                        &table.sheet.name,
                        format!("has more scenarios than the limit of {MAX_SCENARIOS}"),
                    ));
                }
            },
        }
    }
    match returned.filter(|_| total < 0.0) {
        Some(line) => {
            Err(table.unfit(line, numbers.column, "no more of a return than this customer's other rows add up to"))
        }
        None => Ok(()),
    }
}

fn read_number(entry: &mut Entry, numbers: Numbers, reading: &mut Reading) -> Result<(), Invalid> {
    let (row, site, meaning) = (entry.row, &mut entry.site, entry.table.meanings[numbers.column]);
    if is_blank(row.get(numbers.column)) && !meaning.is_coordinate() {
        if meaning == Meaning::Capacity && site.may_open() && reading.choices.has_flows() != Some(false) {
            let text = format!("{}.", entry.table.unfit(row, numbers.column, "a number"));
            let answer = reading.assume(text, &[Fix::BlankIsUnlimited, Fix::BlankHoldsNothing]);
            site.capacity = site.capacity.or((answer == Some(Fix::BlankHoldsNothing)).then_some(0.0));
        }
        if meaning == Meaning::FixedCost && site.may_open() {
            let answer = numbers.ask_about_blank(row, &[Fix::BlankIsZero, Fix::BlankIsCustomer], reading);
            site.role = if answer == Some(Fix::BlankIsCustomer) { Role::Customer } else { site.role };
        }
        return Ok(());
    }
    let any = || numbers.within(row, [-1e30, 1e30], "a number");
    let size = || numbers.within(row, [0.0, 1e30], "a number of 0 or more");
    // A model without flows must not be refused over a column that it does not use.
    if meaning.is_of_flows()
        && let Err(invalid) = size()
    {
        if !is_unlimited(row.get(numbers.column)) {
            if reading.choices.has_flows() == Some(true) {
                return Err(invalid);
            }
            reading.note(format!("{invalid}. It was left out."));
        }
        return Ok(());
    }
    match meaning {
        Meaning::Capacity => site.capacity = Some(site.capacity.unwrap_or(0.0) + size()?),
        Meaning::HandlingCost => site.handling_cost += size()?,
        Meaning::Attraction => site.attraction = size()?,
        Meaning::X => site.x = Some(any()?),
        Meaning::Y => site.y = Some(any()?),
        Meaning::Z => site.z = Some(any()?),
        Meaning::FixedCost => site.fixed_cost += size()?,
        Meaning::Radius => site.neighbourhood = Some(Neighbourhood::disc(size()?)),
        Meaning::DemandProbability => site.demand_probability = numbers.probability(row)?,
        _ => site.failure_probability = Some(numbers.probability(row)?),
    }
    Ok(())
}
