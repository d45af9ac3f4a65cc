//! Units of distance and time, in headings and in cells.

use super::number::{Mark, Numeral};
use super::vocabulary::{is, words};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub name: &'static str,
    is_time: bool,
    /// In metres or seconds.
    size: f64,
}

pub const MILES: Unit = Unit { name: "miles", is_time: false, size: 1609.344 };
pub const KM: Unit = Unit { name: "km", is_time: false, size: 1000.0 };
const MINUTES: Unit = Unit { name: "minutes", is_time: true, size: 60.0 };

const UNITS: [(Unit, &str); 8] = [
    (MILES, "miles,mile,mi,mileage,meilen,millas"),
    (KM, "km,kms,kilometres,kilometers,kilometre,kilometer,kilometros"),
    (Unit { name: "metres", is_time: false, size: 1.0 }, "metres,meters,metre,meter,metros,m"),
    (Unit { name: "feet", is_time: false, size: 0.3048 }, "feet,ft"),
    (MINUTES, "minutes,minute,min,mins,minuten,minutos"),
    (Unit { name: "hours", is_time: true, size: 3600.0 }, "hours,hour,hrs,hr,stunden,heures,horas,h"),
    (Unit { name: "seconds", is_time: true, size: 1.0 }, "seconds,secs,sec,sekunden,s"),
    (Unit { name: "days", is_time: true, size: 86_400.0 }, "days,day,d"),
];

impl Unit {
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase();
        UNITS.into_iter().find(|(_, names)| is(&name, names)).map(|(unit, _)| unit)
    }

    /// The unit that a heading names. A single letter counts only at its end, as in `distance_m`.
    pub fn in_heading(heading: &str) -> Option<Self> {
        let words = words(heading);
        let (first, last) = words.rsplit_once(' ').unwrap_or(("", ""));
        let by_letter = Self::named(last).filter(|_| !first.is_empty() && is(last, "m,s,h"));
        by_letter.or_else(|| Self::in_text(heading))
    }

    /// The unit that a title or a file's name holds.
    pub fn in_text(text: &str) -> Option<Self> {
        // "min distance" is the least one.
        let words = words(&text.replace('.', " ")).replace("min dist", "dist");
        words.rsplit(' ').filter(|word| word.len() > 1 && !is(word, "day,ft,hour")).find_map(Self::named)
    }

    pub fn is_time(self) -> bool {
        self.is_time
    }

    /// How many of `other` make one of this, if both are lengths or both times.
    pub fn factor_to(self, other: Self) -> Option<f64> {
        (self.is_time == other.is_time).then(|| self.size / other.size)
    }
}

/// A cell that says its own unit: `12.5 km`, or in minutes `1:30`, `1:30:00`, `1 h 30 min` and `PT1H30M`.
///
/// Two numbers with a colon between them are hours and minutes, unless `has_seconds`.
pub fn measured(cell: &str, mark: Mark, has_seconds: bool) -> Option<(f64, Unit)> {
    let text = cell.to_lowercase();
    let text = text.strip_prefix('p').map_or(text.clone(), |period| period.replace('t', ""));
    let (mut rest, mut parts) = (text.trim(), Vec::new());
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (name, after) = after.split_at(after.find(|letter: char| !letter.is_alphabetic()).unwrap_or(after.len()));
        parts.push((number.trim(), name));
        rest = after.trim_start_matches([' ', ',', '.']);
    }
    let is_time = parts.len() > 1 || cell.starts_with(['P', 'p']);
    let part = |&(number, name): &(&str, &str)| match name {
        _ if number.contains(':') => {
            Some((clock(number, has_seconds)?, MINUTES)).filter(|_| is(name, "h") || name.is_empty())
        }
        "" | "m" if is_time => Some((Numeral::read(number).under(mark)?, MINUTES)),
        _ => Some((Numeral::read(number).under(mark)?, Unit::named(name)?)),
    };
    match parts.iter().map(part).collect::<Option<Vec<_>>>()?[..] {
        [] => None,
        [(length, unit)] if !unit.is_time => Some((length, unit)),
        ref times => {
            let minutes = times.iter().map(|(count, unit)| Some(count * unit.factor_to(MINUTES)?));
            Some((minutes.sum::<Option<f64>>()?, MINUTES))
        }
    }
}

/// In minutes.
fn clock(text: &str, has_seconds: bool) -> Option<f64> {
    let number =
        |part: &str| part.parse::<f64>().ok().filter(|_| part.starts_with(|digit: char| digit.is_ascii_digit()));
    let parts = text.split(':').map(number).collect::<Option<Vec<_>>>()?;
    match parts[..] {
        _ if parts[1..].iter().any(|&part| part >= 60.0) => None,
        [minutes, seconds] if has_seconds => Some(minutes + seconds / 60.0),
        [hours, minutes] => Some(60.0 * hours + minutes),
        [hours, minutes, seconds] => Some(60.0 * hours + minutes + seconds / 60.0),
        _ => None,
    }
}

#[test]
fn durations_are_read_in_minutes() {
    for text in
        ["1:30", "01:30:00", "1h30", "1 h 30 min", "1 hour, 30 mins", "PT1H30M", "0 days 01:30:00", "1.5 h", "5400 s"]
    {
        assert_eq!(measured(text, Mark::Point, false), Some((90.0, MINUTES)), "{text}");
    }
    assert_eq!(measured("1:30", Mark::Point, true), Some((1.5, MINUTES)));
    assert_eq!(measured("1,204.5 km", Mark::Point, false), Some((1204.5, KM)));
    for text in ["", "12", "far", "1:75", ":", "1:2:3:4", "3 km 4 h", "Paris", "-1:30"] {
        assert_eq!(measured(text, Mark::Point, false), None, "{text}");
    }
}
