//! What a column can mean, and the headings that say so.

use std::collections::HashSet;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

pub(super) use super::vocabulary::words;
use super::vocabulary::{self as lists, has, has_any, is};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Meaning {
    #[default]
    Ignore,
    Name,
    /// What other tables know a site by. It names a site that has no name.
    Id,
    City,
    State,
    Zip,
    Country,
    Lat,
    Lon,
    /// Both in one cell, as map sites copy them.
    LatLon,
    X,
    Y,
    Z,
    Demand,
    /// The demand in the scenario that the heading names.
    ScenarioDemand,
    /// The name of the scenario that a row is about.
    Scenario,
    FixedCost,
    Capacity,
    /// For each unit that a site ships.
    HandlingCost,
    Role,
    /// This and the next two are yes or no.
    Candidate,
    Existing,
    Required,
    Radius,
    DemandProbability,
    FailureProbability,
    /// The pull of a store.
    Attraction,
    /// This and the next two are for a from-to list.
    From,
    To,
    Distance,
}

/// Each meaning, its label, and its headings with the likeliest first. Those before the bar also count as part of
/// a longer heading, such as "Ship-to ZIP". `readings` adds what takes more than a list.
const MEANINGS: [(Meaning, &str, &str); 30] = [
    (Meaning::Ignore, "Leave out", "|"),
    (
        Meaning::LatLon,
        "Latitude, longitude",
        "lat lon,lat long,lat lng,latitude longitude,latlon,latlng,latlong|coordinates,coords,coordinate,gps,koordinaten,coordonnees,coordenadas",
    ),
    (
        Meaning::Lat,
        "Latitude",
        "latitude,lat,latitud,breitengrad,latitudine,breedtegraad,широта,纬度,緯度|breite,intptlat",
    ),
    (
        Meaning::Lon,
        "Longitude",
        "longitude,lon,lng,longitud,langengrad,longitudine,lengtegraad,долгота,经度,経度|long,lange,intptlong,intptlon",
    ),
    (
        Meaning::FailureProbability,
        "Chance of failing",
        "failure probability,failure prob,chance of failing,probability of failure|failure,failure rate,fail prob",
    ),
    (
        Meaning::DemandProbability,
        "Probability",
        "demand probability,demand prob,chance of calling,call probability|probability,prob,likelihood,wahrscheinlichkeit,probabilite,probabilidad",
    ),
    (
        Meaning::Zip,
        "ZIP code",
        "zip,zipcode,postal code,postalcode,postcode,post code,zcta,plz,postleitzahl,code postal,codigo postal|postal",
    ),
    (Meaning::Country, "Country", "country|nation,land,pays,pais,paese,iso,iso 2,iso 3,страна"),
    (Meaning::State, "State", "state,province|st,usps,admin1 code"),
    (Meaning::City, "City", "city,town|place,municipality,stadt,ort,ville,ciudad,citta,cidade,plaats,город"),
    (Meaning::X, "x", "x coord,x coordinate,xcoord,coord x,point x,easting|x"),
    (Meaning::Y, "y", "y coord,y coordinate,ycoord,coord y,point y,northing|y"),
    (Meaning::Z, "z", "|z,z coord,z coordinate,zcoord,coord z"),
    (Meaning::Radius, "Radius", "radius|"),
    (Meaning::Attraction, "Attraction of a store", "attraction,attractiveness|"),
    (Meaning::FixedCost, "Fixed cost", "|fixed"),
    (Meaning::Capacity, "Capacity", "|"),
    (Meaning::HandlingCost, "Handling cost for a unit", "|"),
    (Meaning::Demand, "Demand", "|"),
    (Meaning::ScenarioDemand, "Demand in a scenario", "|"),
    (Meaning::Scenario, "Scenario", "|scenario,scenario name,szenario,escenario"),
    (Meaning::Role, "Role or status", "|role"),
    (
        Meaning::Candidate,
        "May open (yes or no)",
        "is candidate,can open,may open,eligible|candidate,candidate site,is facility,is depot,is dc,is warehouse",
    ),
    (Meaning::Required, "Must open (yes or no)", "must open,required,mandatory,forced open|fixed,pinned,keep"),
    (
        Meaning::Existing,
        "Open today (yes or no)",
        "open today,existing,currently open,open now,is open|open,exists,current,bestehend,existant,existente",
    ),
    (Meaning::Name, "Name", "name,kundenname|"),
    (Meaning::Id, "Id", "|id"),
    (Meaning::From, "From", "|"),
    (Meaning::To, "To", "|"),
    (Meaning::Distance, "Distance or time", "|"),
];

/// Every word that can give a heading a meaning. The search for a header tries many cells that have none.
static KNOWN_WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let amounts = [lists::DEMAND, lists::QUANTITY, lists::TAKINGS, lists::FIXED_COST, lists::COST];
    let names = [lists::ID, "unnamed", lists::CUSTOMER, lists::OUTLET, lists::PLACE, lists::FACILITY];
    let phrases = MEANINGS.iter().map(|&(.., known)| known).chain(amounts).chain(names);
    let phrases = phrases.chain([lists::CAPACITY, lists::HANDLING, lists::PLANT]);
    phrases.flat_map(|phrases| phrases.split(['|', ',', ' '])).collect()
});

/// A heading's rank is under this where it is a known heading, whole, and from here where it only holds one.
pub(super) const WITHIN: usize = 100;
/// The rank of a heading that counts only if nothing else does.
pub(super) const FAINT: usize = 200;

impl Meaning {
    pub fn all() -> impl Iterator<Item = (Self, &'static str)> {
        MEANINGS.iter().map(|&(meaning, label, _)| (meaning, label))
    }

    pub fn label(self) -> &'static str {
        Self::all().find(|(meaning, _)| *meaning == self).map_or("", |(_, label)| label)
    }

    /// Whether several columns of a table can have it.
    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Ignore | Self::ScenarioDemand | Self::Role | Self::Distance)
    }

    /// What a heading most likely means, with a rank that is lower for a surer match.
    pub(super) fn of(heading: &str) -> Option<(Self, usize)> {
        readings(heading).first().copied()
    }

    pub(super) fn is_coordinate(self) -> bool {
        matches!(self, Self::Lat | Self::Lon | Self::LatLon | Self::X | Self::Y | Self::Z)
    }

    pub(super) fn is_place(self) -> bool {
        self.is_coordinate() || matches!(self, Self::City | Self::State | Self::Zip | Self::Country)
    }

    pub(super) fn is_demand(self) -> bool {
        matches!(self, Self::Demand | Self::ScenarioDemand)
    }

    pub(super) fn is_yes_or_no(self) -> bool {
        matches!(self, Self::Candidate | Self::Existing | Self::Required)
    }

    /// Whether only the network model uses it.
    pub(super) fn is_of_flows(self) -> bool {
        matches!(self, Self::Capacity | Self::HandlingCost)
    }

    /// Whether it is a number that a site has.
    pub(super) fn is_numeric(self) -> bool {
        (self.is_coordinate() && self != Self::LatLon)
            || self.is_demand()
            || self.is_of_flows()
            || matches!(
                self,
                Self::FixedCost | Self::Radius | Self::Attraction | Self::DemandProbability | Self::FailureProbability
            )
    }
}

/// A heading's words, without what it has in brackets.
pub(super) fn bare_words(heading: &str) -> String {
    words(heading.split(['(', '[']).next().filter(|bare| !bare.trim().is_empty()).unwrap_or(heading))
}

/// Whether a heading is that of an identifier: "Store no.", but not "No. of stores".
pub(super) fn is_id(heading: &str) -> bool {
    let words = bare_words(heading);
    let (first, last) = (words.split(' ').next().unwrap_or(""), words.rsplit(' ').next().unwrap_or(""));
    let is_count = is(last, "no,nr,num,number") && has(&words, lists::QUANTITY);
    (is(last, lists::ID) && !is_count)
        || is(first, "id,unnamed")
        || (heading.ends_with('#') && !has(&words, lists::QUANTITY))
}

/// Whether a heading names a place, although it may start like an amount: "Demand point 3", but not "Demand per site".
pub(super) fn is_about_place(heading: &str) -> bool {
    let words = bare_words(heading);
    let last = words.rsplit(' ').find(|word| word.len() > 1 && word.parse::<u32>().is_err()).unwrap_or("");
    is(last, "point,points,pt,node,zone,site,location,name,area,centre,center") && !has(&words, "at,of,per,by")
}

/// Everything that a heading could mean, the likeliest first. The column's values decide among them.
pub(super) fn readings(heading: &str) -> Vec<(Meaning, usize)> {
    if heading.len() > 150 || !heading.contains(|letter: char| letter.is_alphabetic() || letter == '#') {
        return Vec::new();
    }
    let all = words(heading);
    if !all.split(' ').any(|word| KNOWN_WORDS.contains(word)) && !heading.ends_with('#') {
        return Vec::new();
    }
    let bare = bare_words(heading);
    let is_rate = (has(&all, "per,pro,par,por") || heading.contains('/')) && lists::periods_a_year(&all).is_none();
    let is_spoilt = has(&bare, lists::SPOILERS) || has(&all, lists::CAPACITY);
    let party = if has(&bare, lists::OTHER_PARTY) { 2 } else { usize::from(!has(&bare, lists::RECEIVER)) };
    let mut found = Vec::new();
    for &(meaning, _, known) in &MEANINGS {
        let is_listed = !bare.is_empty() && known.contains(&bare);
        let whole = is_listed.then(|| known.split(['|', ',']).position(|name| name == bare)).flatten();
        let strong = known.split('|').next().unwrap_or("");
        let part = || {
            (!is_spoilt && has(if meaning.is_coordinate() { &all } else { &bare }, strong))
                .then_some(WITHIN + if meaning.is_place() { party } else { 0 })
        };
        found.extend(whole.or_else(part).map(|rank| (meaning, rank)));
    }
    // "Y (latitude)" is in degrees.
    let is_angle = found.iter().any(|(meaning, _)| matches!(meaning, Meaning::Lat | Meaning::Lon));
    found.retain(|(meaning, _)| !(is_angle && matches!(meaning, Meaning::X | Meaning::Y)));
    found.sort_by_key(|&(_, rank)| rank >= WITHIN);

    let mut add = |meaning, list: &str, rank: usize| {
        let rank = if is(&bare, list) { Some(rank) } else { has(&bare, list).then_some(WITHIN + rank) };
        found.extend(rank.map(|rank| (meaning, rank)));
    };
    if is_id(heading) {
        if !has(&bare, lists::ORDER) {
            let is_of_site = has_any(&bare, &[lists::CUSTOMER, lists::OUTLET, lists::FACILITY, "site,location"]);
            found.push((Meaning::Id, if is_of_site { WITHIN } else { WITHIN + 50 }));
        }
        return found;
    }
    if !is_spoilt
        && !has(&bare, lists::DESCRIPTIONS)
        && !has(&all, "per unit,per pallet,per mile,per km,per sq,per sqft,per capita")
    {
        if !is_rate && !has(&bare, lists::VARIABLE) {
            add(Meaning::FixedCost, lists::FIXED_COST, 0);
            add(Meaning::FixedCost, lists::COST, 10);
        }
        if !has_any(&bare, &[lists::COST, lists::FIXED_COST, "probability,prob"])
            && (!is_rate || has(&bare, lists::DEMAND))
        {
            add(Meaning::Demand, lists::DEMAND, if is_about_place(heading) { 30 } else { 0 });
            add(Meaning::Demand, lists::QUANTITY, 10);
            add(Meaning::Demand, lists::TAKINGS, 20);
        }
    }
    if !has_any(&bare, &[lists::SPOILERS, lists::DESCRIPTIONS]) {
        if !has_any(&all, &[lists::NO_THROUGHPUT, lists::COST]) {
            add(Meaning::Capacity, lists::CAPACITY, 0);
        }
        // An amount for a year is not one for a unit.
        if lists::periods_a_year(&all).is_none() && !has_any(&all, &[lists::CAPACITY, "time,days,hours,total,fixed"]) {
            add(Meaning::HandlingCost, lists::HANDLING, 0);
        }
    }
    if !has(&bare, lists::STATUS) {
        for list in [lists::CUSTOMER, lists::OUTLET, lists::PLACE, lists::FACILITY, lists::PLANT] {
            let rank = [lists::FACILITY, lists::PLANT].iter().position(|later| *later == list);
            add(Meaning::Name, list, rank.map_or(10, |rank| 11 + rank));
        }
    }
    for (meaning, list) in [(Meaning::Lon, "long"), (Meaning::X, "x"), (Meaning::Y, "y")] {
        found.extend((bare != list && has(&bare, list)).then_some((meaning, FAINT)));
    }
    found
}

/// How many different things some headings name, by their words alone.
pub(super) fn known<'a>(headings: impl Iterator<Item = &'a str>) -> Vec<Meaning> {
    let mut meanings = Vec::new();
    for (meaning, rank) in headings.take(200).filter_map(Meaning::of) {
        meanings.extend((rank < FAINT && !meanings.contains(&meaning)).then_some(meaning));
    }
    meanings
}
