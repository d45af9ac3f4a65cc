//! Makes a metric of a table of distances and the sites that it is about.

use std::collections::HashSet;

use super::labels::Roster;
use super::routes::{Routes, Side};
use crate::formats::import::entry::{Entry, need_no_service};
use crate::formats::import::report::{Reading, listed, quoted};
use crate::formats::import::vocabulary::{self as lists, has, key, words};
use crate::formats::import::{Fix, Meaning, gazetteer};
use crate::problem::{Invalid, MAX_TABLED_SITES, Metric, Role, Site};

/// For the customers' side and then the candidates': where each site is.
type Places = [Vec<Option<usize>>; 2];

/// Whether the table is about exactly these sites.
pub fn fits(routes: &Routes, sites: &[Site]) -> bool {
    let roster = Roster::new((0..sites.len()).collect(), sites, &[]);
    let [rows, columns] = routes.sides.each_ref().map(|side| roster.best(side).swap_remove(0));
    let is_named = |side: &Side| side.count() <= sites.len() && !side.is_unnamed;
    routes.sides.iter().all(is_named)
        && rows.places.iter().zip(&columns.places).all(|(row, column)| row.or(*column).is_some())
}

/// Adds the sites that only the table names. `entries` are those of `sites`, if they came from tables.
pub fn join(
    mut routes: Routes,
    sites: &mut Vec<Site>,
    entries: &[Entry],
    reading: &mut Reading,
) -> Result<Metric, Invalid> {
    let mut rosters = rosters(sites, entries);
    let are_apart =
        !rosters[1].is_empty() && sites.iter().all(|site| site.role == Role::Customer || site.demand == 0.0);
    let shares_places = shares_places(&routes, are_apart);
    if customer_side(&routes, &rosters, shares_places, reading) == 1 {
        routes.transpose();
    }
    let is_one_set = shares_places && is_half_a_square(&routes);
    if !shares_places && !are_apart {
        rosters[1].clear();
    }
    let mut places = locate(&routes, &rosters, sites.len(), shares_places, reading)?;
    let is_wanting = [0, 1].map(|side| {
        let mut members = rosters[side].iter().flat_map(|roster| &roster.members);
        !members.any(|&site| places[side][site].is_some()) && (side == 1 && !are_apart || rosters[side].is_empty())
    });
    check_found(&routes, &rosters, &places, is_wanting, reading)?;
    // A customer that has no column cannot serve.
    for (site, column) in sites.iter_mut().zip(&places[1]) {
        if column.is_none() && !is_one_set && !are_apart && site.role == Role::Candidate && site.demand > 0.0 {
            site.role = Role::Customer;
        }
    }
    let listed_count = sites.len();
    add_sites(&routes, is_wanting, [shares_places, is_one_set], sites, &mut places);
    if sites.len() > MAX_TABLED_SITES {
        return Err(Invalid::new(&routes.name, "names more sites than the limit of 5,000"));
    }
    if is_wanting[0] && routes.sides[0].demands.is_none() {
        reading.note(format!("{} gives no demands, so each customer has a demand of 1.", routes.name));
    }
    for (index, site) in sites.iter_mut().enumerate() {
        let is_open = |meaning| entries.get(index).is_none_or(|entry| !entry.table.offers(meaning));
        let amount = |amounts: fn(&Side) -> &Option<Vec<f64>>, sides: [usize; 2]| {
            sides.into_iter().find_map(|side| Some(amounts(&routes.sides[side]).as_ref()?[places[side][index]?]))
        };
        if is_open(Meaning::Demand) && (site.demand > 0.0 || (index < listed_count && entries.is_empty())) {
            site.demand = amount(|side| &side.demands, [0, 1]).unwrap_or(site.demand);
        }
        if is_open(Meaning::FixedCost) && site.role != Role::Customer {
            site.fixed_cost = amount(|side| &side.costs, [1, 0]).unwrap_or(site.fixed_cost);
        }
    }
    Ok(metric(&routes, sites, &places, shares_places, reading))
}

/// For the customers and then the candidates, a roster from each table that has some.
fn rosters<'a>(sites: &[Site], entries: &'a [Entry<'a>]) -> [Vec<Roster<'a>>; 2] {
    let is_on = |side: usize, site: usize| match side {
        0 => sites[site].demand > 0.0 || sites[site].role == Role::Customer,
        _ => sites[site].role != Role::Customer,
    };
    let table = |site: usize| entries.get(site).map(|entry| entry.table.index);
    [0, 1].map(|side| {
        let members: Vec<usize> = (0..sites.len()).filter(|&site| is_on(side, site)).collect();
        members
            .chunk_by(|&one, &other| table(one) == table(other))
            .map(|members| Roster::new(members.to_vec(), sites, entries))
            .collect()
    })
}

/// Whether a name on both sides is one place. Customer 2 is not candidate 2, unless they are 0 apart.
fn shares_places(routes: &Routes, are_apart: bool) -> bool {
    let shared = routes.shared();
    let are_numbers = shared.iter().all(|&[row, _]| key(&routes.sides[0].names()[row]).parse::<u64>().is_ok());
    let diagonal: Vec<f64> =
        shared.iter().map(|&[row, column]| routes.distances[row][column]).filter(|one| !one.is_nan()).collect();
    let is_square = routes.sides.iter().all(|side| side.count() == shared.len());
    match &diagonal[..] {
        _ if shared.is_empty() => true,
        [] => !(are_apart && are_numbers),
        _ if diagonal.iter().all(|&distance| distance == 0.0) => true,
        _ => !are_apart && (!are_numbers || is_square),
    }
}

/// Whether each pair is given one way only, so that the first site may have no row and the last no column.
fn is_half_a_square(routes: &Routes) -> bool {
    let (shared, given) = (routes.shared(), |row: usize, column: usize| !routes.distances[row][column].is_nan());
    let is_two_way = |(index, one): (usize, &[usize; 2])| {
        shared[..index].iter().any(|other| given(one[0], other[1]) && given(other[0], one[1]))
    };
    routes.sides.iter().all(|side| 2 * shared.len() >= side.count())
        && routes.distances.iter().flatten().any(|distance| distance.is_nan())
        && !shared.iter().enumerate().any(is_two_way)
}

/// By the sites that each side names, else by its heading, else by its names' words, else by the user's word.
fn customer_side(routes: &Routes, rosters: &[Vec<Roster>; 2], shares_places: bool, reading: &mut Reading) -> usize {
    let fit = |rosters: &[Roster], side: &Side| {
        let found: usize = rosters.iter().map(|roster| roster.best(side)[0].count).sum();
        // A table that fills a side counts for more than one that is lost in it.
        2 * found + usize::from(found == side.count())
    };
    let [straight, reversed] =
        [0, 1].map(|side| fit(&rosters[0], &routes.sides[side]) + fit(&rosters[1], &routes.sides[1 - side]));
    let fixes = [Fix::FromCustomers, Fix::FromCandidates];
    let is_told = reading.chosen(&fixes).is_some();
    let [rows, columns] = routes.sides.each_ref().map(Side::count);
    let is_square = shares_places && routes.shared().len() == rows.max(columns);
    let is_depots = |side: &Side| side.names().iter().take(50).all(|name| has(&words(name), lists::FACILITY));
    let by_names = Some(routes.sides.each_ref().map(is_depots))
        .filter(|[one, other]| one != other)
        .map(|[one, _]| usize::from(one));
    let by_tables = (straight != reversed).then_some(usize::from(reversed > straight));
    let is_one_list = rosters[0].iter().map(|one| &one.members).eq(rosters[1].iter().map(|one| &one.members));
    let sure = match routes.customer_side() {
        // In a square, demands along the top do not turn the routes round.
        _ if is_square && !routes.is_list => Some(0),
        said if is_one_list => said.or(by_fullness(routes, &rosters[0])).or(by_names),
        Some(side) if !shares_places => Some(side),
        said => by_tables.or(said).or(by_names),
    };
    let is_usual = (shares_places && (rows >= columns || is_half_a_square(routes))) || rows > columns;
    if let Some(side) = sure.or(is_usual.then_some(0)).filter(|_| !is_told) {
        return side;
    }
    let [first, second] = routes.sides.each_ref().map(|side| quoted(&side.names()[0]));
    let [these, those] = if routes.is_list { ["origins", "destinations"] } else { ["rows", "columns"] };
    let text = format!(
        "{}: which are the customers? First come {rows} {these}, such as {first}, and then {columns} {those}, such as {second}.",
        routes.name
    );
    usize::from(reading.ask(text, &fixes) == Some(Fix::FromCandidates))
}

/// Where every site has demand, the customers' side names more of them.
fn by_fullness(routes: &Routes, rosters: &[Roster]) -> Option<usize> {
    let [rows, columns] =
        routes.sides.each_ref().map(|side| rosters.iter().map(|roster| roster.best(side)[0].count).sum::<usize>());
    (rows != columns && !is_half_a_square(routes)).then_some(usize::from(columns > rows))
}

fn locate(
    routes: &Routes,
    rosters: &[Vec<Roster>; 2],
    count: usize,
    shares_places: bool,
    reading: &mut Reading,
) -> Result<Places, Invalid> {
    let mut places = [vec![None; count], vec![None; count]];
    for (side, roster) in
        rosters.iter().enumerate().flat_map(|(side, all)| all.iter().map(move |roster| (side, roster)))
    {
        let own = roster.find(&routes.sides[side], &routes.name, reading)?;
        let across = if shares_places { roster.across(&own, &routes.sides[1 - side]) } else { Vec::new() };
        for (member, &site) in roster.members.iter().enumerate() {
            places[side][site] = own.places[member].or(places[side][site]);
            places[1 - side][site] = places[1 - side][site].or(across.get(member).copied().flatten());
        }
    }
    Ok(places)
}

/// Routing tools leave out a site that they cannot reach. Where a name is spare, a slip is the likelier cause.
fn check_found(
    routes: &Routes,
    rosters: &[Vec<Roster>; 2],
    places: &Places,
    is_wanting: [bool; 2],
    reading: &mut Reading,
) -> Result<(), Invalid> {
    let mut seen = HashSet::new();
    for side in (0..2).filter(|&side| !is_wanting[side]) {
        let used: HashSet<usize> = places[side].iter().flatten().copied().collect();
        let names = routes.sides[side].names().iter().enumerate();
        let spare: Vec<&String> = names.filter(|(place, _)| !used.contains(place)).map(|(_, name)| name).collect();
        let mut absent = Vec::new();
        for roster in &rosters[side] {
            for (member, &site) in roster.members.iter().enumerate() {
                if places[0][site].or(places[1][site]).is_none() && seen.insert(site) {
                    absent.push(roster.described(member, if absent.len() < 10 { &spare } else { &[] }));
                }
            }
        }
        let may_be_slip = !routes.is_list || !spare.is_empty();
        if !absent.is_empty() && may_be_slip {
            return Err(Invalid::new(&routes.name, format!("has no row or column for {}", listed(&absent, 10))));
        } else if !absent.is_empty() {
            reading.note(format!("{} has no route for {}.", routes.name, listed(&absent, 10)));
        } else if !spare.is_empty() {
            let names: Vec<String> = spare.iter().map(|name| quoted(name)).collect();
            let what = ["customers", "candidates"][side];
            reading.note(format!(
                "{}: left out, since no table lists them as {what}: {}.",
                routes.name,
                listed(&names, 10)
            ));
        }
    }
    Ok(())
}

/// The sites of each side that no table lists.
fn add_sites(
    routes: &Routes,
    is_wanting: [bool; 2],
    [shares_places, is_one_set]: [bool; 2],
    sites: &mut Vec<Site>,
    places: &mut Places,
) {
    let shared = if shares_places { routes.shared() } else { Vec::new() };
    let is_alone = is_wanting == [true; 2];
    for side in (0..2).filter(|&side| is_wanting[side]) {
        for (place, name) in routes.sides[side].names().iter().enumerate() {
            let twin = shared.iter().find(|pair| pair[side] == place).map(|pair| pair[1 - side]);
            if is_alone && side == 1 && twin.is_some() {
                continue;
            }
            let mut site = Site::new(if routes.sides[side].is_unnamed { format!("Site {name}") } else { name.clone() });
            match side {
                _ if is_alone && (is_one_set || twin.is_some()) => {}
                0 => site.role = Role::Customer,
                _ => need_no_service(&mut site),
            }
            sites.push(site);
            places[side].push(Some(place));
            places[1 - side].push(twin);
        }
    }
}

/// A pair that the table leaves out has no route, unless the table gives its pairs one way only.
fn metric(
    routes: &Routes,
    sites: &[Site],
    [rows, columns]: &Places,
    shares_places: bool,
    reading: &mut Reading,
) -> Metric {
    let given = |from: usize, to: usize| {
        Some(routes.distances[rows[from]?][columns[to]?]).filter(|distance| !distance.is_nan())
    };
    let is_same = |from: usize, to: usize| {
        from == to
            || (shares_places && [rows, columns].iter().any(|side| side[from].is_some() && side[from] == side[to]))
    };
    let those =
        |is_listed: &dyn Fn(usize) -> bool| (0..sites.len()).filter(|&site| is_listed(site)).collect::<Vec<_>>();
    let sides = those(&|site| rows[site].is_some() || sites[site].demand > 0.0);
    let tops = those(&|site| columns[site].is_some() || sites[site].role != Role::Customer);
    let (mut two_way, mut one_way, mut missing) = (0, 0, 0);
    for &from in sides.iter().filter(|&&from| sites[from].demand > 0.0) {
        for &to in tops.iter().filter(|&&to| sites[to].role != Role::Customer && !is_same(from, to)) {
            match (given(from, to), given(to, from)) {
                (Some(f64::INFINITY), _) | (None, None) => missing += 1,
                (Some(_), Some(_)) => two_way += 1,
                (None, Some(_)) => one_way += 1,
                (Some(_), None) => {}
            }
        }
    }
    let name = &routes.name;
    let is_mirrored = if two_way == 0 && one_way > 0 {
        reading.note(format!("{name}: where a distance is given one way only ({one_way} in all), it serves for both."));
        true
    } else if one_way > 0 {
        let (fixes, taken) = match one_way > 2 * two_way {
            true => ([Fix::MirrorGaps, Fix::NoRoute], "take that distance"),
            false => ([Fix::NoRoute, Fix::MirrorGaps], "have no route"),
        };
        let text = format!("{name}: pairs that are given only the other way round ({one_way} in all) {taken}.");
        reading.assume(text, &fixes) == Some(Fix::MirrorGaps)
    } else {
        false
    };
    if missing > 0 {
        reading.note(format!(
            "{name}: pairs of a customer and a candidate with no distance ({missing} in all) have no route."
        ));
    }
    let distance = |from: usize, to: usize| {
        let back = || given(to, from).filter(|_| is_mirrored);
        given(from, to).or_else(back).unwrap_or(if is_same(from, to) { 0.0 } else { f64::INFINITY })
    };
    let matrix = sides.iter().map(|&from| tops.iter().map(|&to| distance(from, to)).collect()).collect();
    let [rows, columns] = [sides, tops].map(|side| (side.len() < sites.len()).then_some(side));
    Metric { rows, columns, unit: routes.unit.clone(), ..Metric::matrix(matrix) }
}

/// Coordinates for the map alone, if every site is a known US city.
pub fn place_if_known(sites: &mut [Site]) {
    let place = |site: &Site| match site.lon.zip(site.lat) {
        Some(at) => Some(at.into()),
        None => gazetteer::locate(&site.name, "").or_else(|| gazetteer::guess(&site.name)).map(|(_, at)| at),
    };
    for (site, [lon, lat]) in sites.iter().map(place).collect::<Option<Vec<_>>>().into_iter().flatten().enumerate() {
        (sites[site].lon, sites[site].lat) = (Some(lon), Some(lat));
    }
}
