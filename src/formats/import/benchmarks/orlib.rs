//! The p-median files of Beasley's OR-Library: `pmed` graphs and `pmedcap` points.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::super::report::Reading;
use super::costs::{for_one_unit, uses_capacities};
use super::words::Words;
use crate::problem::{Draft, Invalid, Kind, Metric, MetricKind, Model, Rounding, Site, Sourcing};

/// Keeps the search for shortest paths to a few seconds.
const MAX_EDGES_TIMES_NODES: usize = 1_000_000_000;

pub fn pmed(nodes: usize, edges: usize, p: usize, words: &mut Words) -> Result<Draft, Invalid> {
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

/// From its second line on. Its objective is the plain sum of distances: demands only fill the capacities.
pub fn pmedcap(words: &mut Words, reading: &mut Reading) -> Result<Draft, Invalid> {
    let (count, p, capacity) = (words.count()?, words.count()?, words.cost()?);
    words.check_sites(count)?;
    let (mut sites, mut points, mut demands) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..count {
        let (number, x, y) = (words.count()?, words.coordinate()?, words.coordinate()?);
        sites.push(Site { x: Some(x), y: Some(y), ..Site::new(format!("Node {number}")) });
        points.push([x, y]);
        demands.push(words.cost()?);
    }
    if uses_capacities(words.name, "an OR-Library pmedcap file", true, reading) {
        let row = |from: &[f64; 2]| points.iter().map(|to| (from[0] - to[0]).hypot(from[1] - to[1]).floor()).collect();
        let metric = Metric::matrix(for_one_unit(points.iter().map(row).collect(), &demands));
        sites
            .iter_mut()
            .zip(demands)
            .for_each(|(site, demand)| (site.demand, site.capacity) = (demand, Some(capacity)));
        let model = Model { p: Some(p), sourcing: Sourcing::Single, ..Model::new(Kind::Network) };
        return Ok(Draft::new(metric, sites, model));
    }
    let metric = Metric { rounding: Some(Rounding::Down), ..Metric::new(MetricKind::Planar) };
    Ok(Draft::new(metric, sites, Model { p: Some(p), ..Model::new(Kind::PMedian) }))
}
