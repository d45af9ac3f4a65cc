//! Exact placement: the best points for given sites and a given allocation, as a cone program (Blanco, §3.3).

use std::borrow::Cow;

use super::cone::{Affine, ConeProgram};
use super::continuous::{ContinuousProblem, Facility};
use crate::problem::{Point, Region, minus};
use crate::search::Search;

/// Larger programs take too long to be worth what they add to the rough placement.
const MOST_TERMS: usize = 12_000;
const MOST_ROUNDS: usize = 8;

/// A half of one round of [`polish`].
#[derive(Clone, Copy)]
pub enum Half {
    Allocated,
    Placed,
}

/// Hears the layout after each half of a round, with each customer's slot in it.
pub type Follower<'a> = &'a mut dyn FnMut(Half, &[Facility], &[usize], &mut Search);

/// Allocates and places in turn until the allocation holds still. Returns the cost.
pub fn polish(continuous: &ContinuousProblem, layout: &mut Vec<Facility>, search: &mut Search) -> f64 {
    polish_followed(continuous, layout, search, &mut |_, _, _, _| ())
}

pub fn polish_followed(
    continuous: &ContinuousProblem,
    layout: &mut Vec<Facility>,
    search: &mut Search,
    follower: Follower,
) -> f64 {
    let (mut slots, mut costs, mut cost) = (Vec::new(), Vec::new(), continuous.cost(layout));
    for _ in 0..MOST_ROUNDS {
        let earlier = slots.clone();
        continuous.allocate(layout, &mut slots, &mut costs);
        follower(Half::Allocated, layout, &slots, search);
        if slots == earlier || search.must_stop() {
            break;
        }
        let allocation: Vec<Serving> = slots.iter().map(|&slot| Serving::By(slot)).collect();
        match place(continuous, layout, &allocation, &[], search)
            .map(|placed| (continuous.cost(&placed.layout), placed.layout))
        {
            Some((new_cost, placed)) if new_cost < cost => (cost, *layout) = (new_cost, placed),
            _ => break,
        }
        follower(Half::Placed, layout, &slots, search);
    }
    cost
}

#[derive(Clone, Copy)]
pub enum Serving {
    /// By the facility in this slot of the layout.
    By(usize),
    /// By some facility, at this cost or more.
    AtLeast(f64),
}

pub struct Placed {
    pub layout: Vec<Facility>,
    /// On every layout with these sites, this allocation and these boxes, where boxes were given.
    pub bound: Option<f64>,
}

/// `allocation` has an entry for each site. `boxes`, if not empty, confines each facility further.
pub fn place(
    continuous: &ContinuousProblem,
    layout: &[Facility],
    allocation: &[Serving],
    boxes: &[[Point; 2]],
    search: &Search,
) -> Option<Placed> {
    let customers: Vec<usize> =
        (0..continuous.sites()).filter(|&customer| continuous.factors[customer] > 0.0).collect();
    // The objective is a sum of sums of the k largest costs, one for each step down in the weights.
    let by_rank = &continuous.weights.by_rank[..customers.len()];
    let steps: Vec<(usize, f64)> =
        (1..by_rank.len()).map(|k| (k, by_rank[k - 1] - by_rank[k])).filter(|step| step.1 > 0.0).collect();
    // Solvers like numbers near 1.
    let heaviest = continuous.factors.iter().copied().fold(0.0, f64::max);
    let distance_now = |&customer: &usize| match allocation[customer] {
        Serving::By(slot) => {
            continuous.norm.length(minus(layout[slot].at, continuous.customers(layout[slot].site)[customer]))
        }
        Serving::AtLeast(cost) => cost / continuous.factors[customer],
    };
    let unit = customers.iter().map(distance_now).fold(0.0, f64::max);
    if unit == 0.0 || by_rank[0] == 0.0 || (steps.len() + 1) * customers.len() > MOST_TERMS {
        return None;
    }
    let (mut program, dimensions) = (ConeProgram::default(), continuous.problem.dimensions());
    // The variables are moves from where the facilities now stand.
    let moves: Vec<Vec<usize>> =
        layout.iter().map(|_| (0..dimensions).map(|_| program.variable(0.0)).collect()).collect();
    let from = |slot: usize, point: Point| -> Vec<Affine> {
        (0..dimensions)
            .map(|axis| Affine::new((layout[slot].at[axis] - point[axis]) / unit, &[(moves[slot][axis], 1.0)]))
            .collect()
    };
    for (slot, facility) in layout.iter().enumerate() {
        // A bound needs all of a union that is in the box. A better plan needs only one piece.
        let whole = &continuous.regions[facility.site];
        let region = match boxes.get(slot) {
            Some(&ends) => whole.convex_within(ends)?,
            None => Cow::Borrowed(whole.piece_at(facility.at)),
        };
        if let Region::Ball { radius, norm } = *region {
            program.within(norm, from(slot, Point::default()), Affine::new((radius / unit).min(1e6), &[]));
        }
        for (end, sign) in boxes.get(slot).into_iter().flat_map(|ends| ends.iter().zip([1.0, -1.0])) {
            from(slot, *end).iter().for_each(|beyond| program.not_negative(Affine::default().plus(sign, beyond)));
        }
        for side in region.sides() {
            let terms = [0, 1].map(|axis| (moves[slot][axis], -side.normal[axis]));
            program.not_negative(Affine::new(-side.excess(facility.at) / unit, &terms));
        }
    }
    let thresholds: Vec<usize> =
        steps.iter().map(|&(k, step)| program.variable(k as f64 * step / by_rank[0])).collect();
    for &customer in &customers {
        let factor = continuous.factors[customer] / heaviest;
        let distance = program.variable(factor * by_rank[by_rank.len() - 1] / by_rank[0]);
        match allocation[customer] {
            Serving::By(slot) => program.within(
                continuous.norm,
                from(slot, continuous.customers(layout[slot].site)[customer]),
                Affine::new(0.0, &[(distance, 1.0)]),
            ),
            Serving::AtLeast(_) => {
                program.not_negative(Affine::new(-distance_now(&customer) / unit, &[(distance, 1.0)]))
            }
        }
        for (&(_, step), &threshold) in steps.iter().zip(&thresholds) {
            let excess = program.variable(step / by_rank[0]);
            program.not_negative(Affine::new(0.0, &[(excess, 1.0)]));
            program.not_negative(Affine::new(0.0, &[(excess, 1.0), (threshold, 1.0), (distance, -factor)]));
        }
    }
    let (values, bound) = program.minimise(search.time_left())?;
    let moved = |(facility, moves): (&Facility, &Vec<usize>)| {
        let at = std::array::from_fn(|axis| {
            facility.at[axis] + moves.get(axis).map_or(0.0, |&variable| unit * values[variable])
        });
        continuous.facility(facility.site, at)
    };
    let bound = bound.map(|bound| continuous.setup_cost(layout) + bound * unit * heaviest * by_rank[0]);
    Some(Placed { layout: layout.iter().zip(&moves).map(moved).collect(), bound })
}
