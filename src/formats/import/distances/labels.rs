//! Finds the sites of one table among the names or ids on one side of a table of distances.

use std::collections::{HashMap, HashSet};

use super::routes::Side;
use crate::formats::import::entry::{Entry, label_columns};
use crate::formats::import::report::{Reading, listed, quoted};
use crate::formats::import::vocabulary::{key, words};
use crate::formats::import::{Fix, Meaning};
use crate::problem::{Invalid, Site};

/// Sites that are all named in the same way.
pub struct Roster<'a> {
    pub members: Vec<usize>,
    /// Empty for the sites of an open problem.
    entries: Vec<&'a Entry<'a>>,
    names: Vec<String>,
    /// Each way to know the members: the column, if it is one, and their keys.
    ways: Vec<(Option<usize>, Vec<String>)>,
}

/// Where each member is on a side.
pub struct Match {
    pub places: Vec<Option<usize>>,
    /// `None` for the order of the rows.
    way: Option<usize>,
    /// How many different places were found.
    pub count: usize,
}

impl<'a> Roster<'a> {
    pub fn new(members: Vec<usize>, sites: &[Site], entries: &'a [Entry<'a>]) -> Self {
        let entries: Vec<&Entry> = members.iter().filter_map(|&site| entries.get(site)).collect();
        let names: Vec<String> = members.iter().map(|&site| sites[site].name.clone()).collect();
        let mut ways = vec![(None, names.iter().map(|name| key(name)).collect())];
        for column in entries.first().map(|entry| label_columns(entry.table)).unwrap_or_default() {
            ways.push((Some(column), entries.iter().map(|entry| key(entry.label(column))).collect()));
        }
        ways.push((None, names.iter().map(|name| key(name.split(',').next().unwrap_or(name))).collect()));
        Self { members, entries, names, ways }
    }

    fn by(&self, way: usize, labels: &[String]) -> Match {
        let (keys, labels) = (&self.ways[way].1, labels.iter().map(|label| key(label)).collect::<Vec<_>>());
        // Names need not be unique, where the order tells them apart.
        if *keys == labels {
            return Match { places: (0..keys.len()).map(Some).collect(), way: Some(way), count: keys.len() };
        }
        let mut index = HashMap::new();
        for (place, label) in labels.iter().enumerate().filter(|(_, label)| !label.is_empty()) {
            index.entry(label).and_modify(|seen| *seen = None).or_insert(Some(place));
        }
        let places: Vec<Option<usize>> = keys.iter().map(|key| *index.get(key)?).collect();
        Match { count: places.iter().flatten().collect::<HashSet<_>>().len(), places, way: Some(way) }
    }

    /// The matches that find the most. The order of the rows counts if the side only numbers them, and finds more.
    pub fn best(&self, side: &Side) -> Vec<Match> {
        let mut found: Vec<Match> =
            (0..self.ways.len()).flat_map(|way| side.labels.iter().map(move |labels| self.by(way, labels))).collect();
        let most = found.iter().map(|one| one.count).max().unwrap_or(0);
        found.retain(|one| one.count == most);
        let in_order =
            side.labels.iter().find_map(|labels| in_order(labels)).filter(|places| places.len() == self.members.len());
        match in_order.filter(|places| places.len() > most) {
            Some(places) => vec![Match { count: places.len(), places, way: None }],
            None => found,
        }
    }

    /// The one match to use. It asks where two columns of ids fit equally well and disagree.
    pub fn find(&self, side: &Side, source: &str, reading: &mut Reading) -> Result<Match, Invalid> {
        let mut found = self.best(side);
        let (Some(table), true) = (self.entries.first().map(|entry| entry.table), found[0].count > 0) else {
            return Ok(found.swap_remove(0));
        };
        if found[0].way.is_none() {
            let text = format!(
                "{source} only numbers its sites, so they can be matched to {} only by the order of its rows.",
                table.sheet.name
            );
            let has_other_ids = table.has(Meaning::Id) && !side.is_unnamed;
            if has_other_ids {
                reading.ask(text, &[Fix::MatchByOrder])
            } else {
                reading.assume(text, &[Fix::MatchByOrder])
            };
            return Ok(found.swap_remove(0));
        }
        let column = |one: &Match| self.ways[one.way?].0;
        let is_meant = |one: &Match| {
            column(one)
                .is_some_and(|column| table.told.contains(&column) || words(&table.titles[column]) == side.heading)
        };
        let mut chosen = found.iter().position(is_meant);
        if chosen.is_none() && found.iter().any(|one| one.places != found[0].places) {
            let mut columns: Vec<usize> = found.iter().filter_map(column).collect();
            columns.dedup();
            let titles: Vec<String> = columns.iter().map(|&column| table.title(column)).collect();
            let text = format!(
                "Which column of {} does {source} know its rows by? It could be {}.",
                table.sheet.name,
                listed(&titles, 10)
            );
            let offered = columns.iter().map(|&column| (column, table.titles[column].as_str()));
            let answer =
                (columns.len() > 1).then(|| reading.ask_column(text, table.index, Meaning::Id, offered, &[])).flatten();
            if let Some(Fix::Column { column: answer, .. }) = answer {
                chosen = found.iter().position(|one| column(one) == Some(answer));
            }
        }
        let found = found.swap_remove(chosen.unwrap_or(0));
        let is_by_area = found
            .way
            .into_iter()
            .flat_map(|way| self.ways.iter().filter(move |other| other.1 == self.ways[way].1))
            .any(|(column, _)| column.is_some_and(|column| table.meanings[column].is_place()));
        let mut firsts = HashMap::new();
        for (member, place) in found.places.iter().enumerate().filter_map(|(member, place)| Some((member, (*place)?))) {
            let [one, other] = [*firsts.entry(place).or_insert(member), member].map(|member| self.entries[member]);
            if !are_together(one, other, is_by_area) {
                let complaint = format!(
                    "names {} once, but rows {} and {} of {} are different places of that name: give each its own name or id",
                    quoted(&side.names()[place]),
                    one.row.number,
                    other.row.number,
                    table.sheet.name
                );
                return Err(Invalid::new(source, complaint));
            }
        }
        Ok(found)
    }

    /// The members on the other side, known in the same way as on their own.
    pub fn across(&self, own: &Match, side: &Side) -> Vec<Option<usize>> {
        let Some(way) = own.way else { return self.best(side).swap_remove(0).places };
        side.labels
            .iter()
            .map(|labels| self.by(way, labels))
            .max_by_key(|one| one.count)
            .map_or(Vec::new(), |one| one.places)
    }

    /// A member as a message names it, with the label among `spare` that it may be a slip for.
    pub fn described(&self, member: usize, spare: &[&String]) -> String {
        let name = &self.names[member];
        let (own, keys) = (key(name), spare.iter().take(200).map(|label| (key(label), label)));
        let is_near = |other: &str| {
            let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
            digits(other) == digits(&own) && strsim::osa_distance(other, &own) <= own.chars().count() / 4
        };
        match keys.into_iter().find(|(other, _)| is_near(other)) {
            Some((_, label)) if key(label) == own => format!("{}, which it names twice", quoted(name)),
            Some((_, label)) => format!("{} (did you mean {}?)", quoted(name), quoted(label)),
            None => quoted(name),
        }
    }
}

/// For labels that only count, from 0 or 1 and perhaps as `V1` or `Location 1`: where each number is.
fn in_order(labels: &[String]) -> Option<Vec<Option<usize>>> {
    let number = |label: &String| {
        ["V", "X", "Location ", ""].iter().find_map(|prefix| label.strip_prefix(prefix)?.parse::<usize>().ok())
    };
    let numbers: Vec<usize> = labels.iter().map(number).collect::<Option<_>>()?;
    let (first, mut places) = (*numbers.iter().min().filter(|&&first| first < 2)?, vec![None; labels.len()]);
    for (place, number) in numbers.into_iter().enumerate() {
        *places.get_mut(number - first)? = Some(place);
    }
    places.iter().all(Option::is_some).then_some(places)
}

/// Whether two rows can share their distances. Those in one city or ZIP code can, where the table goes by that.
fn are_together(one: &Entry, other: &Entry, is_by_area: bool) -> bool {
    let degrees = if is_by_area { 0.5 } else { 0.001 };
    let [a, b] = [one, other].map(|Entry { site, .. }| site.lon.zip(site.lat));
    match a.zip(b) {
        Some((a, b)) => (a.0 - b.0).abs().max((a.1 - b.1).abs()) < degrees,
        None => {
            let is_same = |&meaning: &Meaning| one.cell(meaning).eq_ignore_ascii_case(other.cell(meaning));
            [Meaning::State, Meaning::Country].iter().all(is_same)
                && (is_by_area || [Meaning::City, Meaning::Zip, Meaning::X, Meaning::Y].iter().all(is_same))
        }
    }
}
