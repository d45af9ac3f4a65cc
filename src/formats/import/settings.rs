//! A sheet of assumptions: a label, and its value in the next cell.

use super::layout::Table;
use super::marks;
use super::money::currency_in;
use super::number::{Mark, Numeral};
use super::report::{Reading, listed, quoted};
use super::sheet::{Row, Sheet};
use super::units::Unit;
use super::vocabulary::{self as lists, has, is, words};
use crate::problem::Invalid;

const MOST_ROWS: usize = 60;

#[derive(Default)]
pub struct Settings {
    pub transport_rate: Option<f64>,
    /// The unit of distance that the rate is for.
    pub rate_unit: Option<Unit>,
    pub circuity: Option<f64>,
    pub p: Option<usize>,
    pub currency: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Rate,
    Circuity,
    Count,
    Currency,
}

/// The setting that a row gives, and the column of its value.
fn setting(row: &Row) -> Option<(Setting, usize)> {
    let mut filled = (0..row.width().min(10)).filter(|&column| !row.get(column).is_empty());
    let (label, column) = (words(row.get(filled.next()?)), filled.next()?);
    let is_rate = has(
        &label,
        "transport rate,transport cost,transportation cost,freight rate,freight cost,shipping cost,shipping rate,cost per unit,transportkosten,frachtsatz",
    );
    // A cost for a whole truck says nothing without its load.
    let is_of_units = !has(
        &words(&row.cells().take(10).collect::<Vec<_>>().join(" ")),
        "truck,truckload,load,vehicle,trip,total,lkw",
    );
    let setting = match () {
        () if is(&label, "currency,wahrung,devise,moneda") => return Some((Setting::Currency, column)),
        () if is_rate
            && is_of_units
            && (has(&label, "rate,per,pro,frachtsatz") || row.cells().any(|cell| cell.contains('/'))) =>
        {
            Setting::Rate
        }
        () if has(&label, "circuity,detour factor,road factor,umwegfaktor") => Setting::Circuity,
        () if is(&label, "p")
            || (label.starts_with("number of")
                && has(&label, lists::FACILITY)
                && !has(&label, "candidate,candidates,existing,current")) =>
        {
            Setting::Count
        }
        () => return None,
    };
    Numeral::read(row.get(column)).is_number().then_some((setting, column))
}

pub fn are_in(sheet: &Sheet, table: &Table) -> bool {
    let lists_sites = table.guessed.is_empty() && table.meanings.iter().any(|meaning| meaning.is_numeric());
    // Under the heading of a site's own number, "P" is a site's name.
    let is_site = |row: &Row| lists_sites && row.filled().next().is_some_and(|label| is(&words(label), "p"));
    sheet.rows.len() <= MOST_ROWS && sheet.rows.iter().any(|row| setting(row).is_some() && !is_site(row))
}

impl Settings {
    pub fn read(&mut self, table: &Table, reading: &mut Reading) -> Result<(), Invalid> {
        let (mut used, mut unused, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        for row in table.sheet.rows.iter().take(MOST_ROWS) {
            let label = row.filled().next().unwrap_or("");
            let Some((setting, column)) = setting(row) else {
                unused.extend(row.filled().any(|cell| Numeral::read(cell).is_number()).then(|| quoted(label)));
                continue;
            };
            if seen.contains(&setting) {
                return Err(Invalid::new(
                    table.sheet.place(row),
                    format!("gives a setting again, as {}: keep one", quoted(label)),
                ));
            }
            seen.push(setting);
            let cell = row.get(column);
            let mark = if setting == Setting::Currency {
                Mark::Point
            } else {
                marks::decide(table, [(row, column)].into_iter(), Ok(None), reading)
            };
            let number = Numeral::read(cell).under(mark).filter(|&number| number >= 0.0);
            let number = || number.ok_or_else(|| table.unfit(row, column, "a number of 0 or more"));
            match setting {
                Setting::Rate => {
                    self.transport_rate = Some(number()?);
                    self.rate_unit = row.cells().find_map(Unit::in_text);
                    self.currency = self.currency.take().or(row.cells().find_map(currency_in).map(str::to_owned));
                }
                Setting::Circuity => self.circuity = Some(number()?),
                Setting::Count => self.p = Some(number()? as usize),
                Setting::Currency => self.currency = Some(currency_in(cell).unwrap_or(cell).to_owned()),
            }
            used.push(format!("{} is {}", quoted(label), quoted(cell)));
        }
        let others = if unused.is_empty() { String::new() } else { format!(" Not used: {}.", listed(&unused, 10)) };
        reading.note(format!("{}: {}.{others}", table.sheet.name, listed(&used, 10)));
        Ok(())
    }
}
