//! The least-cost flow from plants through a few facilities to many customers, by successive shortest paths.
//!
//! Each customer starts at its cheapest facility. Loads then travel toward a sink on a graph that has no customers:
//! the arc from one facility to another moves the customer that costs least to move.

use crate::problem::lowest;

pub struct Transport<'a> {
    pub demand: &'a [f64],
    pub capacity: Vec<f64>,
    /// By customer and then facility, for one unit. Infinite where there is no route.
    pub outbound: Vec<f64>,
    pub supply: &'a [f64],
    /// By facility and then plant.
    pub inbound: Vec<f64>,
    /// A load this small may be left over a limit.
    pub slack: f64,
}

#[derive(Clone, Copy)]
pub struct Shipment {
    pub from: usize,
    pub to: usize,
    pub quantity: f64,
}

/// As much demand as can be served, at the least cost.
pub struct Shipping {
    pub deliveries: Vec<Shipment>,
    pub supplies: Vec<Shipment>,
    pub unserved: f64,
    /// For each facility: the dual price of a unit that it ships, and the part of that which is due to plants.
    pub prices: Vec<[f64; 2]>,
}

/// Its reverse is the arc beside it.
struct Arc {
    to: usize,
    cost: f64,
    room: f64,
}

#[derive(Clone, Copy)]
enum Hop {
    Along(usize),
    Moving(usize),
}

/// The nodes are the facilities, one more that takes unserved demand, their gates and the plants if any, and the sink.
struct Graph<'a> {
    transport: &'a Transport<'a>,
    facilities: usize,
    /// More than any path costs, so that demand goes unserved only where it must.
    penalty: f64,
    arcs: Vec<Arc>,
    leaving: Vec<Vec<usize>>,
    /// Each node's cost to the sink, which keeps reduced costs from being negative.
    potential: Vec<f64>,
    /// For each facility, its customers with their quantities.
    held: Vec<Vec<(usize, f64)>>,
    /// For each facility, once it is needed: the cheapest customer to move to each other, with the cost.
    moves: Vec<Vec<(usize, f64)>>,
}

impl Transport<'_> {
    /// More than any path or cycle costs for a unit.
    pub fn dearest_path(&self) -> f64 {
        let dearest =
            self.outbound.iter().chain(&self.inbound).filter(|cost| cost.is_finite()).fold(0.0, |a, b| b.max(a));
        (2 * self.capacity.len() + self.supply.len() + 2) as f64 * if dearest > 0.0 { dearest } else { 1.0 }
    }

    pub fn solve(&self) -> Shipping {
        let mut graph = Graph::new(self);
        let loads: Vec<f64> = graph.held.iter().map(|held| held.iter().map(|share| share.1).sum()).collect();
        // The largest go last, so that the others keep their own capacity and are not moved twice.
        let mut order: Vec<usize> = (0..graph.facilities).collect();
        crate::problem::sort_by_score(&mut order, |&facility| loads[facility] - self.capacity[facility]);
        for facility in order {
            let mut load = loads[facility];
            while load > 0.0 {
                let Some(sent) = graph.send(facility, load) else { break };
                load -= sent;
            }
        }
        graph.shipping()
    }
}

impl<'a> Graph<'a> {
    fn new(transport: &'a Transport) -> Self {
        let (facilities, plants) = (transport.capacity.len(), transport.supply.len());
        let (first_gate, first_plant) = (facilities + 1, 2 * facilities + 1);
        let sink = if plants == 0 { first_gate } else { first_plant + plants };
        let mut graph = Self {
            transport,
            facilities,
            penalty: transport.dearest_path(),
            arcs: Vec::new(),
            leaving: vec![Vec::new(); sink + 1],
            potential: vec![0.0; sink + 1],
            held: vec![Vec::new(); facilities + 1],
            moves: vec![Vec::new(); facilities + 1],
        };
        graph.join(facilities, sink, 0.0, f64::INFINITY);
        (0..plants).for_each(|plant| graph.join(first_plant + plant, sink, 0.0, transport.supply[plant]));
        for facility in 0..facilities {
            let gate = if plants == 0 { sink } else { first_gate + facility };
            graph.join(facility, gate, 0.0, transport.capacity[facility]);
            let routes = transport.inbound[facility * plants..][..plants].iter().copied().enumerate();
            let routes = routes.filter(|(_, cost)| cost.is_finite());
            routes.clone().for_each(|(plant, cost)| graph.join(gate, first_plant + plant, cost, f64::INFINITY));
            let least = lowest(routes).map_or(0.0, |(_, cost)| cost);
            (graph.potential[facility], graph.potential[gate]) = (least, least);
        }
        for (customer, &demand) in transport.demand.iter().enumerate().filter(|(_, demand)| **demand > 0.0) {
            let offers =
                (0..=facilities).map(|facility| (facility, graph.cost(customer, facility) + graph.potential[facility]));
            let (cheapest, _) = lowest(offers).expect("demand can always go unserved");
            graph.held[cheapest].push((customer, demand));
        }
        graph
    }

    fn join(&mut self, from: usize, to: usize, cost: f64, room: f64) {
        for (from, to, cost, room) in [(from, to, cost, room), (to, from, -cost, 0.0)] {
            self.leaving[from].push(self.arcs.len());
            self.arcs.push(Arc { to, cost, room });
        }
    }

    #[inline]
    fn cost(&self, customer: usize, facility: usize) -> f64 {
        if facility == self.facilities {
            self.penalty
        } else {
            self.transport.outbound[customer * self.facilities + facility]
        }
    }

    fn cheapest_move(&self, from: usize, to: usize) -> (usize, f64) {
        let costs = self.held[from]
            .iter()
            .map(|&(customer, _)| (customer, self.cost(customer, to) - self.cost(customer, from)));
        lowest(costs).unwrap_or((usize::MAX, f64::INFINITY))
    }

    /// Sends some of a facility's load along the cheapest path. Returns how much, or `None` if the rest may stay.
    fn send(&mut self, source: usize, load: f64) -> Option<f64> {
        if load <= self.transport.slack {
            return None;
        }
        let path = self.cheapest_path(source);
        let room = |&(from, _, hop): &(usize, usize, Hop)| match hop {
            Hop::Along(arc) => self.arcs[arc].room,
            Hop::Moving(customer) => {
                self.held[from].iter().find(|share| share.0 == customer).map_or(0.0, |share| share.1)
            }
        };
        let sent = path.iter().map(room).fold(load, f64::min);
        for (from, to, hop) in path {
            match hop {
                Hop::Along(arc) => {
                    self.arcs[arc].room -= sent;
                    self.arcs[arc ^ 1].room += sent;
                }
                Hop::Moving(customer) => self.shift(customer, from, to, sent),
            }
        }
        Some(sent).filter(|&sent| sent > 0.0)
    }

    /// Dijkstra's algorithm. Each hop comes with the nodes that it joins.
    fn cheapest_path(&mut self, source: usize) -> Vec<(usize, usize, Hop)> {
        let sink = self.leaving.len() - 1;
        let (mut distance, mut reached) = (vec![f64::INFINITY; sink + 1], vec![None; sink + 1]);
        let (mut is_settled, mut node) = (vec![false; sink + 1], source);
        distance[source] = 0.0;
        while node != sink {
            is_settled[node] = true;
            let here = distance[node];
            let mut relax = |potential: &[f64], to: usize, cost: f64, hop: Hop| {
                let through = here + (cost + potential[to] - potential[node]).max(0.0);
                if cost.is_finite() && through < distance[to] && !is_settled[to] {
                    (distance[to], reached[to]) = (through, Some((node, hop)));
                }
                distance[sink] <= here
            };
            let mut is_done = false;
            for &arc in self.leaving[node].iter().filter(|&&arc| self.arcs[arc].room > 0.0) {
                is_done |= relax(&self.potential, self.arcs[arc].to, self.arcs[arc].cost, Hop::Along(arc));
            }
            if node <= self.facilities && !is_done {
                if self.moves[node].is_empty() {
                    self.moves[node] = (0..=self.facilities).map(|to| self.cheapest_move(node, to)).collect();
                }
                for (to, &(customer, cost)) in self.moves[node].iter().enumerate() {
                    relax(&self.potential, to, cost, Hop::Moving(customer));
                }
            }
            // On a tie, the node nearest the sink.
            let waiting = (0..=sink).rev().filter(|&other| !is_settled[other]).map(|other| (other, distance[other]));
            match lowest(waiting) {
                Some((next, far)) if far.is_finite() => node = next,
                _ => return Vec::new(),
            }
        }
        for settled in (0..sink).filter(|&other| is_settled[other]) {
            self.potential[settled] += distance[sink] - distance[settled];
        }
        let mut path = Vec::new();
        while let Some((from, hop)) = reached[node] {
            path.push((from, node, hop));
            node = from;
        }
        path
    }

    fn shift(&mut self, customer: usize, from: usize, to: usize, quantity: f64) {
        let place = self.held[from].iter().position(|share| share.0 == customer).expect("the path found it here");
        self.held[from][place].1 -= quantity;
        if self.held[from][place].1 <= 0.0 {
            self.held[from].swap_remove(place);
            for other in 0..self.moves[from].len() {
                if self.moves[from][other].0 == customer {
                    self.moves[from][other] = self.cheapest_move(from, other);
                }
            }
        }
        if let Some(share) = self.held[to].iter_mut().find(|share| share.0 == customer) {
            share.1 += quantity;
            return;
        }
        self.held[to].push((customer, quantity));
        for other in 0..self.moves[to].len() {
            let cost = self.cost(customer, other) - self.cost(customer, to);
            if cost < self.moves[to][other].1 {
                self.moves[to][other] = (customer, cost);
            }
        }
    }

    fn shipping(self) -> Shipping {
        let (facilities, has_plants) = (self.facilities, !self.transport.supply.is_empty());
        let gate = |facility: usize| facilities + 1 + if has_plants { facility } else { 0 };
        let (mut deliveries, mut supplies) = (Vec::new(), Vec::new());
        for facility in 0..facilities {
            deliveries.extend(self.held[facility].iter().map(|&(to, quantity)| Shipment {
                from: facility,
                to,
                quantity,
            }));
            for &arc in self.leaving[gate(facility)].iter().filter(|&&arc| has_plants && arc % 2 == 0) {
                let (from, quantity) = (self.arcs[arc].to - (2 * facilities + 1), self.arcs[arc ^ 1].room);
                supplies.extend((quantity > 0.0).then_some(Shipment { from, to: facility, quantity }));
            }
        }
        let prices =
            (0..facilities).map(|facility| [self.potential[facility], self.potential[gate(facility)]]).collect();
        Shipping { deliveries, supplies, unserved: self.held[facilities].iter().map(|share| share.1).sum(), prices }
    }
}
