//! What each customer costs at each corner of each cell, by tangent planes.
//!
//! A customer's cost is convex in the facility's position, so its tangent plane at a cell's centre lies under it,
//! by a margin that shrinks with the square of the cell's size. Under tangent planes a site's price is concave in
//! the position, and so is least at a corner.

use std::ops::Range;
use std::rc::Rc;

use wide::f64x4;

use super::ranks::Ranks;
use crate::models::ordered::cell::Cell;
use crate::models::ordered::continuous::ContinuousProblem;
use crate::problem::{Point, dot, lesser, minus};

/// Rows are padded to a multiple of this, and summed in as many SIMD lanes.
pub const LANES: usize = 4;

/// A customer's cost is `plain` plus its rank multiplier times `ranked`.
#[derive(Default)]
pub struct Table {
    pub width: usize,
    plain: Vec<f64>,
    /// Empty for the median.
    ranked: Vec<f64>,
    /// Each cell's rows, one for each corner.
    pub rows: Vec<Range<usize>>,
}

/// How a cost turns into a row's two entries, given the range of the threshold.
pub struct Terms<'a> {
    pub ranks: &'a Ranks,
    pub threshold: [f64; 2],
}

impl Terms<'_> {
    /// The two entries for a cost, on the tangent at `touching`.
    #[inline(always)]
    pub fn at(&self, touching: f64, cost: f64) -> (f64, f64) {
        let ([low, high], plain) = (self.threshold, self.ranks.tail * cost);
        if touching > high {
            (plain + self.ranks.height() * (cost - high), high)
        } else {
            (plain, if touching < low { low } else { cost })
        }
    }

    /// If the threshold is the largest cost, none can be above its range.
    pub fn bars(&self, cost: f64) -> bool {
        self.ranks.step == Some(1) && cost > self.threshold[1]
    }
}

impl Table {
    /// With `flat`, a cell has one row, of each customer's least cost anywhere in it.
    /// A cell is barred to a customer who is sure of a cost below it, by `most`.
    #[inline(never)]
    pub fn fill(
        &mut self,
        continuous: &ContinuousProblem,
        (customers, most): (&[usize], &[f64]),
        cells: &[Rc<Cell>],
        terms: &Terms,
        flat: bool,
    ) {
        self.width = customers.len().next_multiple_of(LANES);
        self.plain.clear();
        self.ranked.clear();
        self.rows.clear();
        let (mut row_count, mut ranked_row) = (0, vec![0.0; self.width]);
        // For each customer: its cost at the centre, the cost's gradient, and whether it is barred.
        let mut tangents: Vec<(f64, Point, bool)> = Vec::new();
        for cell in cells {
            let (radius, places) = (cell.radius(continuous.norm), continuous.customers(cell.site));
            tangents.clear();
            tangents.extend(customers.iter().zip(most).map(|(&customer, most)| {
                let bars = |least: f64| terms.bars(least) || least > most * (1.0 + 1e-9) + 1e-12;
                let (away, factor) = (minus(cell.centre, places[customer]), continuous.factors[customer]);
                let distance = continuous.norm.length(away);
                // Close by, the tangent dips below zero, and the least distance is the better bound.
                if flat || distance < 0.7 * radius {
                    let least = continuous.least_distances(cell.site)[customer];
                    let least = factor * least.max(cell.least_distance(places[customer], continuous.norm));
                    return (least, Point::default(), bars(least));
                }
                let gradient = continuous.norm.gradient(away).map(|part| factor * part);
                let dip =
                    cell.corners.iter().map(|&corner| dot(gradient, minus(corner, cell.centre))).fold(0.0, lesser);
                (factor * distance, gradient, bars(factor * distance + dip))
            }));
            let corners = &cell.corners[..if flat { 1 } else { cell.corners.len() }];
            for &corner in corners {
                let shift = minus(corner, cell.centre);
                let start = self.plain.len();
                self.plain.resize(start + self.width, f64::INFINITY);
                for ((&(cost, gradient, barred), plain), ranked) in
                    tangents.iter().zip(&mut self.plain[start..]).zip(&mut ranked_row)
                {
                    (*plain, *ranked) =
                        if barred { (f64::INFINITY, 0.0) } else { terms.at(cost, cost + dot(gradient, shift)) };
                }
                if terms.ranks.height() > 0.0 {
                    self.ranked.extend_from_slice(&ranked_row);
                }
            }
            self.rows.push(row_count..row_count + corners.len());
            row_count += corners.len();
        }
    }

    /// Each customer's two entries.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (f64, f64)> {
        let entries = row * self.width..(row + 1) * self.width;
        entries.map(|entry| (self.plain[entry], self.ranked.get(entry).copied().unwrap_or(0.0)))
    }

    /// The sum of what customers would pay above their costs, as a negative number.
    #[inline(always)]
    pub fn price(&self, row: usize, paid: &[f64], weights: &[f64]) -> f64 {
        let entries = row * self.width..(row + 1) * self.width;
        let rows = self.plain[entries.clone()].as_chunks::<LANES>().0.iter().zip(paid.as_chunks::<LANES>().0);
        let (mut sums, lanes) = (f64x4::ZERO, |values: &[f64; LANES]| f64x4::new(*values));
        if self.ranked.is_empty() {
            rows.for_each(|(plain, paid)| sums += (lanes(plain) - lanes(paid)).fast_min(f64x4::ZERO));
        } else {
            let ranked = self.ranked[entries].as_chunks::<LANES>().0.iter().zip(weights.as_chunks::<LANES>().0);
            for ((plain, paid), (ranked, weight)) in rows.zip(ranked) {
                sums += (lanes(plain) + lanes(weight) * lanes(ranked) - lanes(paid)).fast_min(f64x4::ZERO);
            }
        }
        sums.reduce_add()
    }
}
