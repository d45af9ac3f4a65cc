//! Where each site is in a table of distances, which may be a rectangle and may have gaps.

use super::{Matrix, Metric};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Table {
    distances: Matrix,
    row_of: Vec<Option<u32>>,
    column_of: Vec<Option<u32>>,
    /// The largest distance that is given.
    pub longest: f64,
    /// Whether some pair of sites has no route.
    pub has_gaps: bool,
}

impl Table {
    /// The metric must have been checked.
    pub fn of(metric: &Metric, sites: usize) -> Option<Self> {
        let distances = metric.distances.clone()?;
        let places = |listed: &Option<Vec<usize>>| {
            let mut places = vec![None; sites];
            let listed = listed.clone().unwrap_or_else(|| (0..sites).collect());
            listed.into_iter().zip(0..).for_each(|(site, place)| places[site] = Some(place));
            places
        };
        let given = distances.iter().flatten().filter(|distance| distance.is_finite());
        let (count, longest) =
            given.fold((0, 0.0_f64), |(count, longest), &distance| (count + 1, longest.max(distance)));
        let (row_of, column_of) = (places(&metric.rows), places(&metric.columns));
        Some(Self { distances, row_of, column_of, longest, has_gaps: count < sites * sites })
    }

    #[inline]
    pub fn distance(&self, customer: usize, facility: usize) -> f64 {
        let place = self.row_of[customer].zip(self.column_of[facility]);
        place.map_or(f64::INFINITY, |(row, column)| self.distances[row as usize][column as usize])
    }
}
