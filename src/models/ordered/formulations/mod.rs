//! Blanco's four programs for the ordered median with neighbourhoods (§3). Without neighbourhoods they are linear.

mod fixing;
mod norms;

use fixing::Fixing;

use super::settings::OrderedMedian;
use crate::problem::{Neighbourhood, Point, Problem, Region, minus};
use crate::program::{Domain, Formulation, Frame, Link, Program, Sum, Var, name, size, sum};

/// A site, and if its facility can move, its neighbourhood and the variables of its shift.
type Stand = (usize, Option<(Region, Vec<Var>)>);

/// The strongest first.
pub fn all(settings: &OrderedMedian, problem: &Problem) -> Vec<Formulation<OrderedMedian>> {
    let ball_norms = problem.sites.iter().filter_map(|site| match site.neighbourhood {
        Some(Neighbourhood::Ball { norm, .. }) => Some(norm),
        _ => None,
    });
    let is_rational = !settings.has_neighbourhoods
        || ball_norms.chain([problem.norm()]).all(|norm| norms::as_fraction(norm).is_some());
    let never_increase = settings.by_rank(problem.sites.len()).is_sorted_by(|a, b| a >= b);
    let (customers, pairs) = (problem.sites.len() as f64, problem.pairs());
    let (ranks, each) = (customers * customers, if settings.has_neighbourhoods { 5.0 } else { 1.0 });
    let [k_sum, bep] = [
        Formulation::new(["k-sum", "k-sum", "Blanco §3.3"], k_sum, size(each * pairs + ranks / 2.0, 4.0)),
        Formulation::new(["bep", "BEP", "Blanco §3.4"], bep, [each * pairs, 4.0 * each * pairs + 3.0 * ranks]),
    ]
    .map(|convex| convex.needs(never_increase, "needs weights that never increase"));
    let two_index =
        Formulation::new(["two-index", "Two-index", "Blanco §3.2"], two_index, size(each * pairs + ranks, 4.0));
    let three_index = Formulation::new(
        ["three-index", "Three-index", "Blanco §3.1"],
        three_index,
        size(each.min(2.0) * pairs * customers, 4.5),
    );
    [k_sum, bep, two_index, three_index]
        .map(|any| any.needs(is_rational, "needs norms that are simple fractions, such as 1.5"))
        .map(|any| any.needs_routes(problem, problem.customers()))
        .into()
}

/// What a customer pays at one site.
struct Trip {
    least: f64,
    most: f64,
    /// Where the facility can move: the cost from where it stands.
    cost: Option<Sum>,
    /// Whether an optimal plan may need it.
    is_possible: bool,
}

impl Trip {
    /// The cost if `chosen` is 1, and otherwise 0, by McCormick's rows.
    fn if_chosen(&self, program: &mut Program, stem: &str, chosen: Var) -> Sum {
        let Some(cost) = &self.cost else { return chosen * self.least };
        let paid = program.amount(name!("paid", stem));
        program.at_most(name!("pays", stem), cost.clone() - (Sum::from(1.0) - chosen) * self.most, paid);
        program.at_most(name!("pays_least", stem), chosen * self.least, paid);
        paid.into()
    }
}

/// The unit of every variable that holds a customer's cost.
fn cost_unit(settings: &OrderedMedian, frame: &mut Frame) -> f64 {
    let (problem, sites) = (frame.problem, frame.problem.candidates());
    let costs =
        |(customer, factor): (usize, f64)| sites.iter().map(move |&site| factor * problem.distance(customer, site));
    frame.unit("costs", settings.cost_factors(problem).into_iter().enumerate().flat_map(costs))
}

/// The customers whose cost can be above 0, each with a trip to each site of the frame.
fn trips(settings: &OrderedMedian, frame: &mut Frame, unit: f64) -> Vec<(usize, Vec<Trip>)> {
    let (problem, program) = (frame.problem, &mut frame.program);
    let has_room = |site: usize| settings.has_neighbourhoods && problem.sites[site].has_room();
    let stands: Vec<_> =
        frame.sites.iter().map(|&(site, _)| (site, has_room(site).then(|| stand(program, problem, site)))).collect();
    let factors = settings.cost_factors(problem);
    let range = |customer: usize, (site, stand): &Stand| {
        let Some((region, shift)) = stand else { return [factors[customer] * problem.distance(customer, *site); 2] };
        let at = problem.offset(*site, customer);
        let ends = region.bounds(shift.len());
        let farthest_corner: Point =
            std::array::from_fn(|axis| ends.map(|end| minus(end, at)[axis].abs()).into_iter().fold(0.0, f64::max));
        [region.least_distance(at, problem.norm()), problem.norm().length(farthest_corner)]
            .map(|far| factors[customer] * problem.metric.circuity * far)
    };
    let fixing = Fixing::new(settings, problem, frame.known.objective);
    let mut all = Vec::new();
    for customer in (0..factors.len()).filter(|&customer| factors[customer] > 0.0) {
        let ranges: Vec<(usize, [f64; 2])> = stands.iter().map(|stand| (stand.0, range(customer, stand))).collect();
        let ceiling = fixing.most_cost(&ranges);
        let trip = |((site, stand), (_, [least, most])): (&Stand, (usize, [f64; 2]))| {
            let is_possible = least <= ceiling;
            let cost = stand.as_ref().filter(|_| is_possible).map(|(_, shift)| {
                let (at, stem) = (problem.offset(*site, customer), name!("far", customer, site));
                let distance = program.amount(&stem);
                let away = shift.iter().zip(at).map(|(&shift, at)| Sum::from(shift) - at).collect();
                norms::within(program, &stem, problem.norm(), away, distance);
                distance * (factors[customer] * problem.metric.circuity / unit)
            });
            Trip { least: least / unit, most: most / unit, cost, is_possible }
        };
        all.push((customer, stands.iter().zip(ranges).map(trip).collect::<Vec<Trip>>()));
    }
    let trips = || all.iter().flat_map(|(_, trips)| trips);
    program.note_fixing(trips().filter(|trip| trip.is_possible).count(), trips().count());
    all
}

/// Where a facility stands, as a shift from its site within its neighbourhood.
fn stand(program: &mut Program, problem: &Problem, site: usize) -> (Region, Vec<Var>) {
    let region = problem.region(site);
    let shift: Vec<Var> = ["x", "y", "z"][..problem.dimensions()]
        .iter()
        .map(|axis| program.variable(name!("shift", axis, site), Domain::Free))
        .collect();
    if let Region::Ball { radius, norm } = region {
        let radius = program.define(name!("radius", site), Domain::NotNegative, radius);
        norms::within(program, &name!("ball", site), norm, shift.iter().map(|&part| part.into()).collect(), radius);
    } else if let Some(&height) = shift.get(2) {
        program.equal(name!("flat", site), height, 0.0);
    }
    for (index, side) in region.sides().enumerate() {
        program.at_most(
            name!("side", site, index),
            sum(shift.iter().zip(side.normal).map(|(&part, normal)| part * normal)),
            side.limit,
        );
    }
    if let pieces @ [_, _, ..] = region.pieces() {
        let chosen: Vec<Var> = (0..pieces.len()).map(|piece| program.binary(name!("piece", site, piece))).collect();
        program.equal(name!("one_piece", site), sum(chosen.iter().copied()), 1.0);
        for (number, (piece, &is_chosen)) in pieces.iter().zip(&chosen).enumerate() {
            for (index, side) in piece.sides().enumerate() {
                let room = region.corners().map(|corner| side.excess(corner)).fold(0.0, f64::max);
                let across = sum(shift.iter().zip(side.normal).map(|(&part, normal)| part * normal));
                program.at_most(name!("in_piece", site, number, index), across + is_chosen * room, side.limit + room);
            }
        }
    }
    (region, shift)
}

/// Each customer's cost (D), and the most that it can be.
fn costs(settings: &OrderedMedian, frame: &mut Frame, unit: f64) -> Vec<(Var, f64)> {
    let trips = trips(settings, frame, unit);
    let cost = |(customer, trips): (usize, Vec<Trip>)| {
        let possible = frame.sites.iter().zip(trips).filter(|(_, trip)| trip.is_possible);
        let (sites, trips): (Vec<usize>, Vec<Trip>) = possible.map(|(&(site, _), trip)| (site, trip)).unzip();
        let links = frame.assignment(&name!("serve", customer), Domain::Whole(1), |site| sites.contains(&site));
        let paid =
            |(trip, link): (&Trip, &Link)| trip.if_chosen(&mut frame.program, &name!(customer, link.site), link.share);
        let paid = sum(trips.iter().zip(&links).map(paid));
        (
            frame.program.define(name!("cost", customer), Domain::NotNegative, paid),
            trips.iter().map(|trip| trip.most).fold(0.0, f64::max),
        )
    };
    trips.into_iter().map(cost).collect()
}

/// Holds the costs at the ranks in order, and weighs them.
fn weigh_sorted(settings: &OrderedMedian, frame: &mut Frame, sorted: &[Var], unit: f64) {
    sorted.windows(2).enumerate().for_each(|(rank, two)| frame.program.at_most(name!("sort", rank), two[1], two[0]));
    let weighted = sum(sorted.iter().zip(settings.by_rank(sorted.len())).map(|(&cost, weight)| cost * weight));
    frame.program.set_objective(frame.fixed_costs() + weighted * unit);
}

/// A binary for each customer, site and rank (§3.1).
fn three_index(settings: &OrderedMedian, frame: &mut Frame) {
    let unit = cost_unit(settings, frame);
    let trips = trips(settings, frame, unit);
    let (program, count) = (&mut frame.program, trips.len());
    let (mut holders, mut paid) = (vec![Sum::default(); count], vec![Sum::default(); count]);
    for (customer, trips) in &trips {
        let mut served = Sum::default();
        for (trip, &(site, open)) in trips.iter().zip(&frame.sites).filter(|(trip, _)| trip.is_possible) {
            let ranks: Vec<Var> = (0..count).map(|rank| program.binary(name!("serve", customer, site, rank))).collect();
            for (rank, &holds) in ranks.iter().enumerate() {
                holders[rank].terms.push((holds, 1.0));
                paid[rank].terms.extend(trip.if_chosen(program, &name!(customer, site, rank), holds).terms);
            }
            program.at_most(name!("link", customer, site), sum(ranks.iter().copied()), open);
            served = served + sum(ranks);
        }
        program.equal(name!("once", customer), served, 1.0);
    }
    holders.into_iter().enumerate().for_each(|(rank, holders)| program.equal(name!("rank", rank), holders, 1.0));
    let sorted: Vec<Var> = paid
        .into_iter()
        .enumerate()
        .map(|(rank, paid)| program.define(name!("sorted", rank), Domain::NotNegative, paid))
        .collect();
    weigh_sorted(settings, frame, &sorted, unit);
}

/// Binaries for assignments and for ranks, apart (§3.2).
fn two_index(settings: &OrderedMedian, frame: &mut Frame) {
    let unit = cost_unit(settings, frame);
    let costs = costs(settings, frame, unit);
    let (program, count) = (&mut frame.program, costs.len());
    let sorted: Vec<Var> = (0..count).map(|rank| program.amount(name!("sorted", rank))).collect();
    let ranks: Vec<Vec<Var>> =
        (0..count).map(|row| (0..count).map(|rank| program.binary(name!("ranked", row, rank))).collect()).collect();
    for (row, &(cost, most)) in costs.iter().enumerate() {
        program.equal(name!("one_rank", row), sum(ranks[row].iter().copied()), 1.0);
        program.equal(name!("rank", row), sum(ranks.iter().map(|ranks| ranks[row])), 1.0);
        for (rank, &holds) in ranks[row].iter().enumerate() {
            program.at_most(name!("holds", row, rank), Sum::from(cost) - (Sum::from(1.0) - holds) * most, sorted[rank]);
        }
    }
    program.equal("all_costs", sum(sorted.iter().copied()), sum(costs.iter().map(|cost| cost.0)));
    weigh_sorted(settings, frame, &sorted, unit);
}

/// The objective as sums of the k largest costs, one for each step down in the weights (§3.3).
fn k_sum(settings: &OrderedMedian, frame: &mut Frame) {
    let unit = cost_unit(settings, frame);
    let (costs, mut objective) = (costs(settings, frame, unit), frame.fixed_costs());
    let (weights, program) = (settings.by_rank(costs.len()), &mut frame.program);
    for k in 1..=costs.len() {
        let step = weights[k - 1] - weights.get(k).unwrap_or(&0.0);
        if step > 0.0 {
            let threshold = program.amount(name!("threshold", k));
            objective = objective + threshold * (step * k as f64 * unit);
            for (row, &(cost, _)) in costs.iter().enumerate() {
                let excess = program.amount(name!("excess", k, row));
                program.at_most(name!("exceeds", k, row), Sum::from(cost) - threshold, excess);
                objective = objective + excess * (step * unit);
            }
        }
    }
    program.set_objective(objective);
}

/// The dual of matching costs to weights, after Blanco, El Haj Ben Ali and Puerto (§3.4).
fn bep(settings: &OrderedMedian, frame: &mut Frame) {
    let unit = cost_unit(settings, frame);
    let (costs, fixed) = (costs(settings, frame, unit), frame.fixed_costs());
    let weights = settings.by_rank(costs.len());
    let weight_unit = frame.unit("weights", weights.first().copied());
    let program = &mut frame.program;
    let [by_customer, by_rank] = ["customer_price", "rank_price"].map(|stem| {
        (0..costs.len()).map(|index| program.variable(name!(stem, index), Domain::Free)).collect::<Vec<_>>()
    });
    for (row, &(cost, _)) in costs.iter().enumerate() {
        for (rank, &weight) in weights.iter().enumerate() {
            let prices = Sum::from(by_customer[row]) + by_rank[rank];
            program.at_most(name!("match", row, rank), cost * (weight / weight_unit), prices);
        }
    }
    program.set_objective(fixed + (sum(by_customer) + sum(by_rank)) * (unit * weight_unit));
}
