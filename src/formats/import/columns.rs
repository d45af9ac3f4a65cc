//! What a column can mean, and the headings that say so.

use serde::{Deserialize, Serialize};

use super::gazetteer::folded;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Meaning {
    #[default]
    Ignore,
    Name,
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
    FixedCost,
    Role,
    /// Yes or no.
    Candidate,
    Radius,
    DemandProbability,
    FailureProbability,
}

/// Each meaning, its label, and its headings with the likeliest first. Those before the bar also count as part of
/// a longer heading, such as "Population 2020".
const MEANINGS: [(Meaning, &str, &str); 19] = [
    (Meaning::Ignore, "Leave out", "|"),
    (
        Meaning::LatLon,
        "Latitude, longitude",
        "lat lon,lat long,lat lng,latitude longitude|latlon,latlng,latlong,coordinates,coords",
    ),
    (Meaning::Lat, "Latitude", "latitude,lat,latitud,breitengrad|breite,latitudine,intptlat"),
    (Meaning::Lon, "Longitude", "longitude,lon,lng,longitud,langengrad|long,lange,longitudine,intptlong"),
    (
        Meaning::FailureProbability,
        "Chance of failing",
        "failure probability,failure prob,chance of failing,probability of failure|failure,failure rate,fail prob",
    ),
    (
        Meaning::DemandProbability,
        "Chance of calling",
        "demand probability,demand prob,chance of calling,call probability|probability,prob",
    ),
    (
        Meaning::FixedCost,
        "Fixed cost",
        "fixed cost,fixed costs,fixed charge,setup cost,set up cost,opening cost,facility cost|fixedcost,cost,fixed,rent,fixkosten",
    ),
    (
        Meaning::Name,
        "Name",
        "name|site,location,customer,facility,warehouse,store,dc,depot,candidate site,label,title,nom,nombre,node",
    ),
    (
        Meaning::Demand,
        "Demand",
        "demand,population,pop,weight|volume,quantity,qty,units,orders,sales,inhabitants,residents,customers,einwohner,bedarf,demanda,demande,poblacion",
    ),
    (Meaning::Radius, "Radius", "radius|"),
    (Meaning::City, "US city", "|city,town,place,city name,city state,city ascii,municipality,stadt,ort,ville,ciudad"),
    (Meaning::State, "US state", "|state,st,state code,state id,state abbr,state name,usps,admin1 code"),
    (Meaning::Zip, "ZIP code", "zip,zipcode,postal code,postcode,zcta|"),
    (Meaning::Country, "Country", "country|nation,land,pays,pais"),
    (Meaning::X, "x", "|x,x coord,x coordinate,xcoord,coord x,point x,easting"),
    (Meaning::Y, "y", "|y,y coord,y coordinate,ycoord,coord y,point y,northing"),
    (Meaning::Z, "z", "|z,z coord,z coordinate,zcoord,coord z"),
    (Meaning::Role, "Role", "|role"),
    (Meaning::Candidate, "May open (yes or no)", "|candidate,is candidate,can open,may open"),
];

/// Words that make a longer heading something else: "Population density" is no demand.
const SPOILERS: [&str; 9] = ["density", "rank", "growth", "per", "share", "change", "variance", "std", "second"];

impl Meaning {
    pub fn all() -> impl Iterator<Item = (Self, &'static str)> {
        MEANINGS.iter().map(|&(meaning, label, _)| (meaning, label))
    }

    pub fn label(self) -> &'static str {
        Self::all().find(|(meaning, _)| *meaning == self).map_or("", |(_, label)| label)
    }

    /// What a heading means, with a rank that is lower for a surer match.
    pub(super) fn of(heading: &str) -> Option<(Self, usize)> {
        let heading = Some(heading).filter(|heading| heading.len() < 100)?;
        let words = words(heading.split(['(', '[']).next().filter(|bare| !bare.trim().is_empty()).unwrap_or(heading));
        let find = |matches: &dyn Fn(&str) -> Option<usize>| {
            MEANINGS.iter().find_map(|&(meaning, _, known)| Some((meaning, matches(known)?)))
        };
        let is_spoilt = words.split(' ').any(|word| SPOILERS.contains(&word))
            && !words.contains(" per year")
            && !words.contains(" per day");
        let padded = format!(" {words} ");
        let within = |known: &str| {
            let mut strong = known.split('|').next()?.split(',').filter(|_| !is_spoilt);
            strong.position(|name| !name.is_empty() && padded.contains(&format!(" {name} "))).map(|rank| 100 + rank)
        };
        find(&|known| known.split(['|', ',']).position(|name| !name.is_empty() && name == words))
            .or_else(|| find(&within))
            .or_else(|| (words == "id" || words.ends_with(" id")).then_some((Self::Name, 200)))
    }

    pub(super) fn is_coordinate(self) -> bool {
        matches!(self, Self::Lat | Self::Lon | Self::LatLon | Self::X | Self::Y | Self::Z)
    }

    pub(super) fn is_numeric(self) -> bool {
        !matches!(
            self,
            Self::Ignore
                | Self::Name
                | Self::City
                | Self::State
                | Self::Zip
                | Self::Country
                | Self::LatLon
                | Self::Role
                | Self::Candidate
        )
    }
}

/// `FixedCost`, `fixed_cost` and `pop2020` as words with spaces between them.
pub(super) fn words(heading: &str) -> String {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in heading.chars() {
        let is_break = (last.is_lowercase() && letter.is_uppercase()) || (last.is_alphabetic() && letter.is_numeric());
        spaced.extend(is_break.then_some(' ').into_iter().chain([letter]));
        last = letter;
    }
    folded(&spaced).replace("admin 1", "admin1")
}

/// A meaning for each heading. Where several fit one meaning, the surest gets it.
pub(super) fn recognise<'a>(headings: impl Iterator<Item = &'a str>) -> Vec<Meaning> {
    let found: Vec<_> = headings.map(Meaning::of).collect();
    let mut meanings = vec![Meaning::Ignore; found.len()];
    let has = |wanted: Meaning| found.iter().flatten().any(|(meaning, _)| *meaning == wanted);
    for (wanted, _) in Meaning::all() {
        let is_outranked = match wanted {
            Meaning::X | Meaning::Y | Meaning::Z | Meaning::LatLon => has(Meaning::Lat) && has(Meaning::Lon),
            _ => false,
        };
        // A city says more than an id.
        let worst = if wanted == Meaning::Name && has(Meaning::City) { 199 } else { usize::MAX };
        let rank = |column: usize| {
            found[column].filter(|&(meaning, rank)| meaning == wanted && rank <= worst).map(|(_, rank)| (rank, column))
        };
        if let Some((_, column)) = (0..found.len()).filter_map(rank).min().filter(|_| !is_outranked) {
            meanings[column] = wanted;
        }
    }
    meanings
}
