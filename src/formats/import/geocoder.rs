//! Finds addresses. Where one alone could be several places, the others in its table may settle it.

use std::collections::HashMap;

use super::address::{Address, Qualifier, Search};
use super::cities::{Cities, City, suggestions};
use super::gazetteer::{self, Country, US};
use super::globe::kilometres;
use super::places::Suggestion;
use super::zip_codes;

/// Namesakes nearer than this are as good as one place, in km.
const SAME_PLACE: f64 = 50.0;
/// How far a ZIP code may lie from its city, in km.
const ZIP_REACH: f64 = 120.0;
/// How many times larger a city must be than its namesake to be the one that is meant.
const CLEARLY_LARGER: f64 = 4.0;
/// How many times larger a city abroad must be to cast doubt on one in the country of the other rows.
const FAR_LARGER: f64 = 20.0;
/// In thousands. A row's name that matches a smaller town is more likely a company or a person.
const SMALLEST_FOR_A_NAME: f64 = 15.0;

pub enum Finding {
    ByZip([f64; 2]),
    ByName([f64; 2]),
    /// The largest of its name, for want of a state or a country.
    Guessed(City),
    /// Why, and the places that it could be.
    Unsure(String, Vec<Suggestion>),
    NotFound(String),
}

pub struct Geocoder {
    /// What the addresses that can be read only one way put after their cities.
    qualifiers: Vec<Qualifier>,
    /// The country that most of the cities are in.
    home: Option<Country>,
    /// Whether postcodes without a country are ZIP codes. Those of Germany, France and Mexico look the same.
    has_zip_codes: bool,
}

impl Geocoder {
    pub fn new(addresses: &[Address]) -> Self {
        let mut geocoder = Self { qualifiers: vec![Qualifier::UsState], home: None, has_zip_codes: true };
        for searches in addresses.iter().filter(|address| address.country.is_empty()).map(Address::searches) {
            if let [only] = &searches[..]
                && !geocoder.qualifiers.contains(&only.qualifier)
                && !only.hits().is_empty()
            {
                geocoder.qualifiers.push(only.qualifier);
            }
        }
        geocoder.has_zip_codes = are_zip_codes(addresses);
        let by_name: Vec<_> = addresses.iter().filter(|address| geocoder.zip_of(address).is_none()).collect();
        geocoder.home = geocoder.commonest_country(&by_name).or((by_name.len() < addresses.len()).then_some(US));
        geocoder
    }

    fn commonest_country(&self, addresses: &[&Address]) -> Option<Country> {
        let mut votes = HashMap::<&str, (Country, usize)>::new();
        for address in addresses {
            let namesakes = || if address.is_beside_coordinates { Vec::new() } else { namesakes(address) };
            if let Some(city) = self.hits(address).first().copied().or_else(|| namesakes().first().copied()) {
                votes.entry(city.country.code).or_insert((city.country, 0)).1 += 1;
            }
        }
        let all: usize = votes.values().map(|(_, count)| count).sum();
        votes.into_values().find(|(_, count)| 2 * count > all).map(|(country, _)| country)
    }

    fn zip_of(&self, address: &Address) -> Option<u32> {
        let is_zip = match address.country {
            "" => self.has_zip_codes && !address.is_foreign_postcode,
            country => gazetteer::country(country).is_some_and(Country::has_zip_codes),
        };
        gazetteer::zip_code(address.postcode).filter(|_| is_zip)
    }

    /// The cities that fit the address's own state or country.
    fn hits(&self, address: &Address) -> Vec<City> {
        let searches = address.searches();
        let could_be_state = searches.iter().any(|search| search.qualifier == Qualifier::UsState);
        let is_likely = |search: &&Search| {
            !could_be_state || !address.country.is_empty() || self.qualifiers.contains(&search.qualifier)
        };
        let mut hits: Vec<City> = Vec::new();
        for search in searches.iter().filter(is_likely) {
            if hits.iter().all(|hit| hit.country != search.country) {
                hits.extend(search.hits());
            }
        }
        hits
    }

    pub fn find(&self, address: &Address) -> Finding {
        if !address.country.is_empty() && !gazetteer::is_country(address.country) {
            return Finding::NotFound("its country is not known".to_owned());
        }
        if let Some(prefix) = zip_codes::prefix(address.postcode).filter(|_| address.is_zip_prefix) {
            let unused = || Finding::NotFound(format!("no ZIP code area begins with {prefix:03}"));
            return zip_codes::middle(prefix).map_or_else(unused, Finding::ByZip);
        }
        let Some(zip) = self.zip_of(address) else { return self.find_by_name(address) };
        let cities = if address.is_name { Vec::new() } else { self.hits(address) };
        match zip_codes::position(zip) {
            Some(at) if cities.is_empty() || is_near(&cities, at) => Finding::ByZip(at),
            Some(at) => {
                // The gazetteer lacks the smallest towns, and lists only the largest of a name in each state first.
                let is_namesake =
                    address.searches().iter().any(|search| is_near(&Cities::of(US).named(&search.city), at));
                if is_namesake {
                    return Finding::ByZip(at);
                }
                let both = suggestions(&cities[..1]).into_iter().chain([zip_suggestion((zip, at))]);
                Finding::Unsure("its ZIP code is far from its city".to_owned(), both.collect())
            }
            None => {
                let neighbours = zip_codes::neighbours(zip);
                let is_around = |city: &City| neighbours.iter().any(|&(_, at)| is_near(&[*city], at));
                let bare = || Cities::of(US).named(address.city).into_iter().find(is_around);
                let city = if address.is_name || address.city.is_empty() {
                    None
                } else {
                    cities.first().copied().or_else(bare)
                };
                match city {
                    Some(city) => Finding::ByName(city.at),
                    None => Finding::Unsure(
                        format!("the Census has no area for ZIP code {zip:05}"),
                        neighbours.into_iter().map(zip_suggestion).collect(),
                    ),
                }
            }
        }
    }

    fn find_by_name(&self, address: &Address) -> Finding {
        let hits = self.hits(address);
        if let Some(first) = hits.first() {
            let is_any_in_us = first.country == US && address.searches().iter().all(|search| search.region.is_none());
            return if is_any_in_us { Finding::Guessed(listed(*first)) } else { one_of(&hits, address) };
        }
        let is_in_us = address.country.is_empty() || gazetteer::country(address.country) == Some(US);
        if let Some((_, at)) = gazetteer::state(address.state)
            && address.city.is_empty()
            && address.postcode.is_empty()
            && is_in_us
        {
            return Finding::ByName(at);
        }
        let is_bare = address.country.is_empty() && (address.state.is_empty() || address.searches().is_empty());
        let guess = (is_bare && !address.is_beside_coordinates).then(|| self.guess(address)).flatten();
        guess.unwrap_or_else(|| Finding::NotFound(why_not_found(address).to_owned()))
    }

    /// For a city with no country, and no state that is known.
    fn guess(&self, address: &Address) -> Option<Finding> {
        let is_qualified = !address.state.is_empty() || !address.postcode.is_empty();
        let mut anywhere = namesakes(address);
        if is_qualified {
            // Its state or postcode is none of the US.
            anywhere.retain(|city| city.country != US && self.home != Some(US));
        }
        let at_home = match self.home {
            Some(US) if is_qualified => Vec::new(),
            Some(home) => plausible(Cities::of(home).named(address.city), address),
            None => Vec::new(),
        };
        let unsure = |cities: &[City]| Finding::Unsure("several places have this name".to_owned(), suggestions(cities));
        Some(match (at_home.first(), anywhere.first()) {
            (Some(near), Some(far)) if far.weight > FAR_LARGER * near.weight => unsure(&[*near, *far]),
            (Some(near), _) if near.country == US => Finding::Guessed(listed(*near)),
            (Some(near), _) => match one_of(&at_home, address) {
                Finding::ByName(_) => Finding::Guessed(*near),
                doubtful => doubtful,
            },
            (None, Some(far)) => {
                let is_rival = |city: &City| city.country != far.country && CLEARLY_LARGER * city.weight > far.weight;
                // Among cities of one country, a small town of theirs is as likely as a large one abroad.
                if self.home.is_some() && far.weight < 500.0 {
                    Finding::Unsure("it is not in the country of the other rows".to_owned(), suggestions(&anywhere))
                } else if anywhere.iter().any(is_rival) {
                    unsure(&anywhere)
                } else {
                    Finding::Guessed(listed(*far))
                }
            }
            (None, None) => return None,
        })
    }

    /// What an address that was not found may have meant. This is slow.
    pub fn suggest(&self, address: &Address) -> Vec<Suggestion> {
        if address.city.is_empty() {
            let largest = gazetteer::country(address.country).and_then(|country| Cities::of(country).largest());
            return suggestions(largest.as_slice());
        }
        let searches = address.searches();
        let alike = |search: &Search| Cities::of(search.country).like(&search.city);
        let mut cities: Vec<City> = searches.iter().flat_map(Search::hits).collect();
        cities.extend(searches.iter().flat_map(|search| search.within(alike(search))));
        if address.country.is_empty() || searches.is_empty() {
            cities.extend(namesakes(address));
        }
        cities.extend(searches.iter().flat_map(|search| Cities::of(search.country).named(&search.city)));
        if cities.is_empty() && searches.is_empty() {
            cities = Cities::of(self.home.unwrap_or(US)).like(address.city);
            if self.home.is_none() {
                cities.extend(Cities::major().like(address.city));
                cities.sort_by(|one, other| other.weight.total_cmp(&one.weight));
            }
        }
        let mut distinct: Vec<City> = Vec::new();
        for city in plausible(cities, address).into_iter().take(20) {
            if distinct.iter().all(|other| kilometres(other.at, city.at) > 2.0) {
                distinct.push(city);
            }
        }
        suggestions(&distinct)
    }
}

/// Postcodes are taken as ZIP codes unless the cities beside them, or the codes themselves, speak against it.
fn are_zip_codes(addresses: &[Address]) -> bool {
    let (mut listed, mut unlisted, mut near, mut abroad) = (0, 0, 0, 0);
    let is_open = |address: &&Address| address.country.is_empty() && !address.is_foreign_postcode;
    for address in addresses.iter().filter(is_open) {
        let Some(zip) = gazetteer::zip_code(address.postcode) else { continue };
        if address.searches().iter().any(|search| search.qualifier == Qualifier::UsState && !search.hits().is_empty()) {
            near += 1;
            continue;
        }
        let position = zip_codes::position(zip);
        *(if position.is_some() { &mut listed } else { &mut unlisted }) += 1;
        if !address.is_name && !address.city.is_empty() {
            let at = position.or_else(|| Some(zip_codes::neighbours(zip).first()?.1));
            if at.is_some_and(|at| is_near(&Cities::of(US).named(address.city), at)) {
                near += 1;
            } else {
                abroad += 1;
            }
        }
    }
    // A third of all numbers of five digits are ZIP codes.
    if near + abroad > 0 { near >= abroad } else { listed + unlisted < 4 || listed > unlisted }
}

fn is_near(cities: &[City], at: [f64; 2]) -> bool {
    cities.iter().any(|city| kilometres(city.at, at) < ZIP_REACH)
}

fn zip_suggestion((zip, at): (u32, [f64; 2])) -> Suggestion {
    Suggestion { label: format!("ZIP {zip:05}"), at }
}

/// The US towns and major cities of a name, the largest first.
fn namesakes(address: &Address) -> Vec<City> {
    if address.city.is_empty() {
        return Vec::new();
    }
    let mut cities: Vec<City> =
        [Cities::of(US), Cities::major()].iter().flat_map(|list| list.named(address.city)).collect();
    cities.sort_by(|one, other| other.weight.total_cmp(&one.weight));
    plausible(cities, address)
}

fn plausible(mut cities: Vec<City>, address: &Address) -> Vec<City> {
    let is_bare_name =
        address.is_name && address.state.is_empty() && address.country.is_empty() && !address.city.contains(',');
    cities.retain(|city| !is_bare_name || city.weight >= SMALLEST_FOR_A_NAME);
    cities
}

/// At the position that it has when its state is given.
fn listed(city: City) -> City {
    let place = gazetteer::in_state(city.name, city.region).filter(|_| city.country == US);
    City { at: place.map_or(city.at, |(_, (_, at))| at), ..city }
}

/// The first, unless another could as well be meant.
fn one_of(cities: &[City], address: &Address) -> Finding {
    let first = cities[0];
    // A region or postcode that cannot be checked is often there to mark the smaller of two.
    let is_marked = first.region.is_empty() && !(address.state.is_empty() && address.postcode.is_empty());
    let ratio = if is_marked { FAR_LARGER } else { CLEARLY_LARGER };
    let is_rival = |city: &City| {
        city.country != first.country
            || (ratio * city.weight > first.weight && kilometres(city.at, first.at) > SAME_PLACE)
    };
    if cities.iter().any(is_rival) {
        Finding::Unsure("several places have this name".to_owned(), suggestions(cities))
    } else {
        Finding::ByName(first.at)
    }
}

fn why_not_found(address: &Address) -> &'static str {
    match (address.city.is_empty() || address.is_name, address.postcode.is_empty()) {
        (true, false) => "its postcode is not a US ZIP code, and other countries need a city or coordinates",
        (true, true) if address.city.is_empty() => "it names no city",
        _ if address.is_beside_coordinates => "it has no coordinates",
        _ => "no such city is listed",
    }
}
