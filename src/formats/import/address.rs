//! What a row says about where it is, and the ways in which that can be read.

use super::cities::{Cities, City};
use super::gazetteer::{self, Country, US, folded};

/// Each part may be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Address<'a> {
    pub city: &'a str,
    pub state: &'a str,
    pub postcode: &'a str,
    pub country: &'a str,
    /// The city is the row's name, which need not be a place at all.
    pub is_name: bool,
    /// The heading of the postcodes is one that the US does not use.
    pub is_foreign_postcode: bool,
    /// The postcode is the first three digits of a ZIP code.
    pub is_zip_prefix: bool,
    /// Other rows have coordinates, which may be anywhere on earth, so a bare "Paris" is not to be guessed.
    pub is_beside_coordinates: bool,
}

/// What stands after a city's name. `CA`, `DE` and `NL` can each be two of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Qualifier {
    UsState,
    Province,
    Country,
}

/// One reading of an address.
pub struct Search {
    pub city: String,
    pub country: Country,
    pub region: Option<&'static str>,
    pub qualifier: Qualifier,
}

impl Search {
    pub fn hits(&self) -> Vec<City> {
        // The larger US cities need no download.
        match self.region.filter(|_| self.country == US).and_then(|state| gazetteer::in_state(&self.city, state)) {
            Some((name, (region, at))) => vec![City { name, country: US, region, at, weight: f64::MAX }],
            _ => self.within(Cities::of(self.country).named(&self.city)),
        }
    }

    pub fn within(&self, mut cities: Vec<City>) -> Vec<City> {
        cities.retain(|city| self.region.is_none_or(|region| region == city.region));
        cities
    }
}

impl Address<'_> {
    /// With the ZIP code of `Boston, MA 02108` as a part of its own.
    pub fn with_zip_apart(self) -> Self {
        let text = if self.state.is_empty() { self.city } else { self.state };
        let text = [", USA", ", US", ", United States"].iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text);
        let has_state =
            |rest: &str| rest.rsplit([' ', ',']).next().is_some_and(|last| gazetteer::state(last).is_some());
        match text.rsplit_once(' ').map(|(rest, last)| (rest.trim_end_matches([' ', ',']), last)) {
            Some((rest, postcode))
                if self.postcode.is_empty()
                    && postcode.len() >= 5
                    && gazetteer::zip_code(postcode).is_some()
                    && has_state(rest) =>
            {
                if self.state.is_empty() {
                    Self { city: rest, postcode, ..self }
                } else {
                    Self { state: rest, postcode, ..self }
                }
            }
            _ => self,
        }
    }

    pub fn label(&self) -> String {
        let parts = [self.city, self.state, self.postcode, self.country];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }

    /// Every reading that has a country. There is none for a bare name, or for an unknown country.
    pub fn searches(&self) -> Vec<Search> {
        let country = gazetteer::country(self.country);
        if self.city.is_empty() || self.city.len() > 200 || (country.is_none() && !self.country.is_empty()) {
            return Vec::new();
        }
        let mut searches = qualified(self.city, self.state, country);
        if self.state.is_empty() {
            // A street may come first.
            let starts = self.city.match_indices(',').map(|(at, _)| at + 1).take(3);
            searches.extend([0].into_iter().chain(starts).flat_map(|start| split(&self.city[start..], country)));
        }
        let is_whole = |search: &Search| search.city == self.city;
        // In the US a state that is not known is a mistake. Elsewhere most are not listed.
        let is_enough = |country: &Country| *country != US || self.state.is_empty();
        if let Some(country) = country.filter(|country| is_enough(country) && !searches.iter().any(is_whole)) {
            searches.push(Search { city: self.city.to_owned(), country, region: None, qualifier: Qualifier::Country });
        }
        searches
    }
}

/// The readings of a city followed by a state, a province or a country.
fn qualified(city: &str, after: &str, within: Option<Country>) -> Vec<Search> {
    let state = gazetteer::state(after).map(|(code, _)| (US, Some(code), Qualifier::UsState));
    let provinces =
        gazetteer::provinces(after).into_iter().map(|(country, code)| (country, Some(code), Qualifier::Province));
    let country = gazetteer::country(after).map(|country| (country, None, Qualifier::Country));
    // Puerto Rico is a state in an address, and a country in the gazetteer.
    let fits =
        |country: Country| within.is_none_or(|within| within == country || (within == US && country.has_zip_codes()));
    let readings = state.into_iter().chain(provinces).chain(country).filter(|reading| fits(reading.0));
    readings.map(|(country, region, qualifier)| Search { city: city.to_owned(), country, region, qualifier }).collect()
}

/// The readings of `Reno NV`, `Lyon, France` or `London, Ontario, Canada`.
fn split(text: &str, within: Option<Country>) -> Vec<Search> {
    let (words, mut searches) = (folded(text), Vec::new());
    for (at, _) in words.rmatch_indices(' ').take(5) {
        let (city, after) = (&words[..at], &words[at + 1..]);
        for search in qualified(city, after, within) {
            if search.qualifier != Qualifier::Country {
                searches.push(search);
            // Without a comma, the end of "Mercedes AG" is no country.
            } else if text.contains(',') || after.len() > 3 || ["us", "usa", "uk"].contains(&after) {
                let regions = city.rmatch_indices(' ').take(4);
                searches
                    .extend(regions.flat_map(|(at, _)| qualified(&city[..at], &city[at + 1..], Some(search.country))));
                searches.push(search);
            }
        }
    }
    searches
}
