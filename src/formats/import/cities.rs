//! The world's cities by name. A country's list is unpacked and indexed when it is first asked for.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use super::gazetteer::{self, Country, US, spelled_out};
use super::gazetteer_files;
use super::places::Suggestion;

/// How much less a city counts under one of its other names, which include old and rare ones.
const ALIAS_WEIGHT: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct City {
    pub name: &'static str,
    pub country: Country,
    /// GeoNames' code of its state or province, in the US, Canada and Australia.
    pub region: &'static str,
    pub at: [f64; 2],
    /// Thousands of inhabitants, discounted if it was found under another name.
    pub weight: f64,
}

impl City {
    pub fn label(&self) -> String {
        match gazetteer::province_abbreviation(self.country, self.region) {
            _ if self.country == US => format!("{}, {}", self.name, self.region),
            Some(province) => format!("{}, {province}, {}", self.name, self.country.name),
            None => format!("{}, {}", self.name, self.country.name),
        }
    }
}

/// Namesakes in one country are told apart by their positions.
pub fn suggestions(cities: &[City]) -> Vec<Suggestion> {
    let suggest = |city: &City| {
        let (mut label, [lon, lat]) = (city.label(), city.at);
        if cities.iter().filter(|other| other.label() == label).count() > 1 {
            label += &format!(" ({lat:.1}, {lon:.1})");
        }
        Suggestion { label, at: city.at }
    };
    cities.iter().take(4).map(suggest).collect()
}

#[derive(Default)]
pub struct Cities {
    all: Vec<City>,
    /// The index of each city that goes by a name, and whether that is its own.
    by_name: HashMap<String, Vec<(usize, bool)>>,
    /// Each city's own name, spelled out, with the set of its letters.
    spellings: Vec<(String, u64)>,
}

static BY_COUNTRY: LazyLock<HashMap<&str, OnceLock<Cities>>> =
    LazyLock::new(|| gazetteer::country_codes().map(|code| (code, OnceLock::new())).collect());

static MAJOR: LazyLock<Cities> = LazyLock::new(|| Cities::read("major", None));

impl Cities {
    pub fn of(country: Country) -> &'static Self {
        BY_COUNTRY[country.code].get_or_init(|| Self::read(country.file, Some(country)))
    }

    /// Those of 100,000 or more outside the US.
    pub fn major() -> &'static Self {
        &MAJOR
    }

    /// After `#` and its country's code, a line holds a city's name, region, latitude and longitude in hundredths,
    /// thousands of inhabitants, and other names.
    fn read(file: &str, only: Option<Country>) -> Self {
        let mut cities = Self::default();
        let sections = gazetteer_files::text(file).strip_prefix('#').unwrap_or("").split("\n#");
        for (code, lines) in sections.filter_map(|section| section.split_once('\n')) {
            let Some(country) = gazetteer::country(code).filter(|found| only.is_none_or(|only| only == *found)) else {
                continue;
            };
            for row in lines.lines().map(|line| line.split('\t').collect::<Vec<_>>()) {
                let [name, region, lat, lon, thousands, ref aliases @ ..] = row[..] else { continue };
                let [lat, lon, weight] = [lat, lon, thousands].map(|number| number.parse().unwrap_or(0.0));
                cities.add(City { name, country, region, at: [lon / 100.0, lat / 100.0], weight }, aliases);
            }
        }
        cities
    }

    fn add(&mut self, city: City, aliases: &[&str]) {
        let (index, name) = (self.all.len(), spelled_out(city.name));
        let umlauts = [('ä', "ae"), ('ö', "oe"), ('ü', "ue")];
        let without_umlauts = (!city.name.is_ascii())
            .then(|| umlauts.iter().fold(city.name.to_lowercase(), |name, &(from, to)| name.replace(from, to)));
        // "Halle (Saale)" and "Weiden in der Oberpfalz" are mostly written without what tells them from others.
        let short = [" (", "/", " am ", " an der ", " im ", " in der ", " upon "]
            .iter()
            .find_map(|gap| Some(city.name.split_once(gap)?.0));
        let own =
            [name.clone()].into_iter().chain(without_umlauts.as_deref().into_iter().chain(short).map(spelled_out));
        for (key, is_own) in own.map(|key| (key, true)).chain(aliases.iter().map(|alias| (spelled_out(alias), false))) {
            let namesakes = self.by_name.entry(key).or_default();
            if namesakes.last().is_none_or(|last| last.0 != index) {
                namesakes.push((index, is_own));
            }
        }
        self.spellings.push((name.clone(), letters(&name)));
        self.all.push(city);
    }

    /// The weightiest first.
    pub fn named(&self, name: &str) -> Vec<City> {
        let name = spelled_out(name);
        // "New York" is listed as New York City, and "Boise City" as Boise.
        let names = [name.clone(), format!("{name} city"), name.trim_end_matches(" city").to_owned()];
        let weighed = |&(index, is_own): &(usize, bool)| {
            let city = self.all[index];
            City { weight: city.weight * if is_own { 1.0 } else { ALIAS_WEIGHT }, ..city }
        };
        let found = names.iter().find_map(|name| self.by_name.get(name));
        let mut found: Vec<City> = found.into_iter().flatten().map(weighed).collect();
        found.sort_by(|one, other| other.weight.total_cmp(&one.weight));
        found
    }

    /// Those a slip or two of the keyboard away, or whose name goes on from this one. The nearest and largest first.
    pub fn like(&self, name: &str) -> Vec<City> {
        let name = spelled_out(name);
        if name.len() < 3 {
            return Vec::new();
        }
        let (set, most) = (letters(&name), if name.len() < 7 { 1 } else { 2 });
        let slips = |(other, other_set): &(String, u64)| {
            if other.strip_prefix(&name).is_some_and(|rest| rest.starts_with(' ')) {
                return Some(most);
            }
            let may_be_near =
                other.len().abs_diff(name.len()) <= most && (set ^ other_set).count_ones() <= 2 * most as u32;
            may_be_near.then(|| strsim::osa_distance(&name, other)).filter(|&slips| slips <= most)
        };
        let near = self.spellings.iter().zip(&self.all).filter_map(|(spelling, city)| Some((slips(spelling)?, *city)));
        let mut near: Vec<_> = near.collect();
        near.sort_by(|one, other| one.0.cmp(&other.0).then(other.1.weight.total_cmp(&one.1.weight)));
        near.into_iter().map(|(_, city)| city).collect()
    }

    pub fn largest(&self) -> Option<City> {
        self.all.first().copied()
    }
}

fn letters(name: &str) -> u64 {
    name.bytes().fold(0, |set, letter| set | 1 << (letter % 64))
}
