//! Each customer's candidates within a radius of its own, for problems with no room or no need for a full table.

use crate::problem::{Point, Problem, lowest, sort_by_score};
use crate::search::Search;

/// Lists of `(index, distance)`, end to end. Distances are rounded down, which keeps every bound on them valid.
#[derive(Default)]
pub struct Lists {
    starts: Vec<usize>,
    indices: Vec<u16>,
    distances: Vec<f32>,
}

fn rounded_down(distance: f64) -> f32 {
    let near = distance as f32;
    if f64::from(near) > distance { near.next_down() } else { near }
}

impl Lists {
    pub fn empty(owners: usize) -> Self {
        Self { starts: vec![0; owners + 1], ..Self::default() }
    }

    #[inline]
    pub fn of(&self, owner: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        let span = self.starts[owner]..self.starts[owner + 1];
        self.indices[span.clone()].iter().zip(&self.distances[span]).map(|(&index, &far)| (index.into(), far.into()))
    }

    pub fn entries(&self) -> usize {
        self.indices.len()
    }

    /// For each site, the customers that list it.
    pub fn reversed(&self) -> Self {
        let mut starts = vec![0; self.starts.len()];
        self.indices.iter().for_each(|&site| starts[usize::from(site) + 1] += 1);
        (1..starts.len()).for_each(|site| starts[site] += starts[site - 1]);
        let (mut next, mut indices, mut distances) = (starts.clone(), self.indices.clone(), self.distances.clone());
        for customer in 0..starts.len() - 1 {
            for (site, distance) in self.of(customer) {
                (indices[next[site]], distances[next[site]]) = (customer as u16, distance as f32);
                next[site] += 1;
            }
        }
        Self { starts, indices, distances }
    }
}

/// Sites sorted along the map's longest axis, so that those near a point lie in one strip.
pub struct Strip<'a> {
    problem: &'a Problem,
    axis: usize,
    sites: Vec<(usize, Point)>,
}

impl<'a> Strip<'a> {
    pub fn new(problem: &'a Problem, sites: impl Iterator<Item = usize>) -> Self {
        let mut sites: Vec<(usize, Point)> = sites.map(|site| (site, problem.point(site))).collect();
        let end =
            |axis: usize, pick: fn(f64, f64) -> f64| sites.iter().map(|site| site.1[axis]).reduce(pick).unwrap_or(0.0);
        let axis =
            lowest((0..3).map(|axis| (axis, end(axis, f64::min) - end(axis, f64::max)))).map_or(0, |longest| longest.0);
        sort_by_score(&mut sites, |site| site.1[axis]);
        Self { problem, axis, sites }
    }

    /// Those that are nearer to the customer than the radius.
    pub fn within(&self, customer: usize, radius: f64) -> impl Iterator<Item = (usize, f64)> {
        let (at, reach) = (self.problem.point(customer), self.problem.reach_along_an_axis(radius));
        let [first, last] =
            [-reach, reach].map(|side| self.sites.partition_point(|site| site.1[self.axis] < at[self.axis] + side));
        let is_in_box =
            move |point: &Point| (0..3).fold(true, |is_in, axis| is_in & ((point[axis] - at[axis]).abs() <= reach));
        let boxed = self.sites[first..last].iter().filter(move |site| is_in_box(&site.1));
        boxed.map(move |&(site, _)| (site, self.problem.distance(customer, site))).filter(move |near| near.1 < radius)
    }

    /// The two nearest, each with its distance, starting the search at this radius. With one site, both are that one.
    pub fn two_nearest(&self, customer: usize, guess: f64) -> [(usize, f64); 2] {
        let mut radius = guess.max(f64::MIN_POSITIVE);
        for attempt in 0.. {
            let two = two_lowest(self.within(customer, if attempt < 4 { radius } else { f64::INFINITY }));
            if two[1].1.is_finite() {
                return two;
            } else if attempt == 4 {
                return [two[0]; 2];
            }
            radius *= 2.0;
        }
        unreachable!("the last attempt takes in every site")
    }

    /// Each customer's sites within its radius. All radii shrink alike if the lists would not fit in `most` entries.
    /// `None` if the search must stop first.
    pub fn lists(&self, radii: &mut [f64], most: usize, search: &mut Search) -> Option<Lists> {
        const SAMPLE: usize = 32;
        let estimate = loop {
            let sample = radii.iter().enumerate().step_by(SAMPLE);
            let estimate =
                SAMPLE * sample.map(|(customer, &radius)| self.within(customer, radius).count()).sum::<usize>();
            if estimate <= most || search.must_stop() {
                break estimate;
            }
            radii.iter_mut().for_each(|radius| *radius *= (0.97 * most as f64 / estimate as f64).sqrt());
        };
        // Wasm never returns memory, so lists that grew by doubling would take twice their size.
        let room = estimate + estimate / 4 + radii.len();
        let mut lists =
            Lists { starts: vec![0], indices: Vec::with_capacity(room), distances: Vec::with_capacity(room) };
        for (customer, radius) in radii.iter_mut().enumerate() {
            if customer % 32 == 31 && search.must_stop() {
                return None;
            }
            *radius = if lists.entries() > 2 * most { 0.0 } else { *radius };
            for (site, distance) in self.within(customer, *radius) {
                lists.indices.push(site as u16);
                lists.distances.push(rounded_down(distance));
            }
            lists.starts.push(lists.entries());
        }
        Some(lists)
    }
}

/// Infinitely far, where there are fewer.
#[inline]
pub fn two_lowest(sites: impl Iterator<Item = (usize, f64)>) -> [(usize, f64); 2] {
    sites.fold([(0, f64::INFINITY); 2], |[first, second], next| match () {
        () if next.1 >= second.1 => [first, second],
        () if next.1 < first.1 => [next, first],
        () => [first, next],
    })
}
