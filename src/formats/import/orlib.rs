//! Beasley's OR-Library: `pmed` graphs and `cap` cost tables.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::entry::need_no_service;
use super::report::{Reading, quoted};
use crate::problem::{Draft, Invalid, Kind, MAX_SITES, Metric, Model, Role, Site};

/// Keeps the search for shortest paths to a few seconds.
const MAX_EDGES_TIMES_NODES: usize = 1_000_000_000;

/// `None` if the text is in neither format.
pub fn read(name: &str, text: &str, reading: &mut Reading) -> Result<Option<Draft>, Invalid> {
    let lines = text.split(if text.contains('\n') { '\n' } else { '\r' }).enumerate();
    let mut tops = lines
        .clone()
        .map(|(_, line)| line.split_whitespace().take(4).collect::<Vec<_>>())
        .filter(|top| !top.is_empty());
    let Some(Ok(counts)) =
        tops.next().map(|top| top.iter().map(|word| word.parse()).collect::<Result<Vec<usize>, _>>())
    else {
        return Ok(None);
    };
    let second = tops.next().unwrap_or_default();
    let words = lines.flat_map(|(index, line)| line.split_whitespace().map(move |word| (index + 1, word)));
    let mut words = Words { name, words: words.skip(counts.len()) };
    let draft = match counts[..] {
        [nodes, edges, p] if second.len() == 3 && second[0].parse::<usize>().is_ok() => {
            pmed(nodes, edges, p, &mut words)?
        }
        [facilities, customers] if second.len() == 2 => {
            reading.note(format!("{name} was read as an OR-Library cap file, without its capacities."));
            cap(facilities, customers, &mut words)?
        }
        _ => return Ok(None),
    };
    if let Some((line, word)) = words.words.next() {
        let complaint = format!("has {}, after all that the first line of an OR-Library file promises", quoted(word));
        return Err(Invalid::new(format!("{name}, row {line}"), complaint));
    }
    Ok(Some(Draft { title: name.to_owned(), ..draft }))
}

struct Words<'a, I> {
    name: &'a str,
    words: I,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Words<'a, I> {
    fn next<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, Invalid> {
        let short = || Invalid::new(self.name, "ends sooner than the first line of an OR-Library file promises");
        let (line, word) = self.words.next().ok_or_else(short)?;
        let place = || format!("{}, row {line}", self.name);
        parse(word).ok_or_else(|| Invalid::new(place(), format!("has {} where it needs {what}", quoted(word))))
    }

    fn cost(&mut self) -> Result<f64, Invalid> {
        self.next("a cost of 0 or more", |word| word.parse().ok().filter(|cost| (0.0..=1e30).contains(cost)))
    }

    fn check_sites(&self, sites: usize) -> Result<(), Invalid> {
        let complaint = || format!("has {sites} sites, but must have from 1 to 5,000");
        if (1..=MAX_SITES).contains(&sites) { Ok(()) } else { Err(Invalid::new(self.name, complaint())) }
    }
}

fn pmed<'a>(
    nodes: usize,
    edges: usize,
    p: usize,
    words: &mut Words<'a, impl Iterator<Item = (usize, &'a str)>>,
) -> Result<Draft, Invalid> {
    words.check_sites(nodes)?;
    if edges.saturating_mul(nodes) > MAX_EDGES_TIMES_NODES {
        let most = MAX_EDGES_TIMES_NODES / nodes;
        return Err(Invalid::new(words.name, format!("has {edges} edges, but with {nodes} nodes the limit is {most}")));
    }
    let (mut costs, wanted) = (BTreeMap::new(), format!("a node from 1 to {nodes}"));
    for _ in 0..edges {
        let mut node =
            || words.next(&wanted, |word| word.parse::<usize>().ok().filter(|node| (1..=nodes).contains(node)));
        let (from, to) = (node()? - 1, node()? - 1);
        // The last cost of a repeated edge counts.
        costs.insert((from.min(to), from.max(to)), words.cost()?);
    }
    let mut neighbours = vec![Vec::new(); nodes];
    for ((from, to), cost) in costs {
        neighbours[from].push((to, cost));
        neighbours[to].push((from, cost));
    }
    if let Some(node) = shortest_paths(&neighbours, 0).iter().position(|distance| distance.is_infinite()) {
        return Err(Invalid::new(words.name, format!("has no path from node 1 to node {}", node + 1)));
    }
    let distances = (0..nodes).map(|from| shortest_paths(&neighbours, from)).collect();
    let sites = (1..=nodes).map(|node| Site::new(format!("Node {node}"))).collect();
    Ok(Draft::new(Metric::matrix(distances), sites, Model { p: Some(p), ..Model::new(Kind::PMedian) }))
}

/// Dijkstra's method. Floats that are not negative sort as their bits do.
fn shortest_paths(neighbours: &[Vec<(usize, f64)>], from: usize) -> Vec<f64> {
    let (mut distances, mut queue) = (vec![f64::INFINITY; neighbours.len()], BinaryHeap::from([Reverse((0, from))]));
    distances[from] = 0.0;
    while let Some(Reverse((bits, node))) = queue.pop() {
        let reached = f64::from_bits(bits);
        for &(next, cost) in if reached > distances[node] { &[][..] } else { &neighbours[node] } {
            if reached + cost < distances[next] {
                distances[next] = reached + cost;
                queue.push(Reverse((distances[next].to_bits(), next)));
            }
        }
    }
    distances
}

/// A cost in the file is for a customer's whole demand, so each customer gets a demand of 1.
fn cap<'a>(
    facilities: usize,
    customers: usize,
    words: &mut Words<'a, impl Iterator<Item = (usize, &'a str)>>,
) -> Result<Draft, Invalid> {
    words.check_sites(facilities.saturating_add(customers))?;
    let (mut sites, mut distances) = (Vec::new(), Vec::new());
    for number in 1..=facilities {
        // The three largest files have the word "capacity" here.
        words.next("a capacity", |_| Some(()))?;
        let mut site = Site { fixed_cost: words.cost()?, ..Site::new(format!("Facility {number}")) };
        need_no_service(&mut site);
        sites.push(site);
    }
    for number in 1..=customers {
        words.cost()?;
        let row = (0..facilities).map(|_| words.cost()).collect::<Result<_, _>>()?;
        sites.push(Site { role: Role::Customer, ..Site::new(format!("Customer {number}")) });
        distances.push(row);
    }
    let (rows, columns) = (Some((facilities..sites.len()).collect()), Some((0..facilities).collect()));
    Ok(Draft::new(Metric { rows, columns, ..Metric::matrix(distances) }, sites, Model::new(Kind::FixedCharge)))
}
